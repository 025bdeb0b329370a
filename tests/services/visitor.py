"""A browser without the browser: cookies, forms and one kept-alive connection, cheap enough to make load with."""

import gzip
import http.client
import secrets
import select
from dataclasses import dataclass
from urllib.parse import urlencode


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def content(self):
        return gzip.decompress(self.body) if self.headers["Content-Encoding"] == "gzip" else self.body

    @property
    def text(self):
        return self.content.decode()

    @property
    def location(self):
        return self.headers["Location"] or ""


class Visitor:
    def __init__(self, port, session=None, headers=()):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        self.cookies = {"csrftoken": secrets.token_hex(16)} | ({"sessionid": session} if session else {})
        self.headers = {"Accept-Encoding": "gzip", "Origin": f"http://127.0.0.1:{port}"} | dict(headers)

    def get(self, path):
        return self._ask("GET", path, None, {})

    def post(self, path, fields=()):
        body = urlencode({"csrfmiddlewaretoken": self.cookies["csrftoken"]} | dict(fields)).encode()
        return self._ask("POST", path, body, {"Content-Type": "application/x-www-form-urlencoded"})

    def sign_in(self, username, password):
        return self.post("/sign-in/", {"username": username, "password": password})

    def close(self):
        self.connection.close()

    def _ask(self, method, path, body, headers):
        if self.connection.sock and _is_closed(self.connection.sock):
            self.close()
        cookies = "; ".join(f"{name}={value}" for name, value in self.cookies.items())
        try:
            self.connection.request(method, path, body, self.headers | headers | {"Cookie": cookies})
            response = self.connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        except (OSError, http.client.HTTPException):
            self.close()
            raise
        for cookie in reply.headers.get_all("Set-Cookie", ()):
            name, _, value = cookie.partition(";")[0].partition("=")
            self.cookies[name] = value
        return reply


def _is_closed(idle_socket):
    poll = select.poll()
    poll.register(idle_socket, select.POLLIN)
    return bool(poll.poll(0))


class Learner(Visitor):
    """A signed-in student with the task page open. ``seat`` comes from ``crowd.enrol``."""

    def __init__(self, port, seat, headers=()):
        super().__init__(port, seat["session"], headers)
        self.seat = seat
        self.page = {"_page": "tab", "_revision": 0, "_statement": seat["statement"], "_key": seat["key"]}

    def answers(self, turn):
        """Never the same as in the turn before, which the site would take for a double click."""
        return self.seat["answers"][turn % len(self.seat["answers"])]

    def submit(self, turn=0):
        return self.post(self.seat["task_url"], self.page | self.answers(turn) | {"_submit": ""})

    def save_draft(self, answers):
        return self.post(self.seat["draft_url"], self.page | answers)


def is_acknowledged(reply):
    return reply.status == 302 and reply.location.startswith("/submissions/")
