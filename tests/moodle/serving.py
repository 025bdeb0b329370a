"""A small HTTP server on loopback, which records what it is asked."""

import json
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Reply:
    """``body`` is HTML, bytes, an iterator of bytes, or else data for JSON. With no ``status`` the line just drops."""

    body: object = b""
    status: int | None = 200
    headers: dict = field(default_factory=dict)


def self_posting(url, fields, target="_self"):
    inputs = "".join(f'<input type="hidden" name="{name}" value="{escape(value)}">' for name, value in fields.items())
    form = f'<form method="post" action="{escape(url)}" target="{target}">{inputs}</form>'
    return f"{form}<script>document.forms[0].submit()</script>"


class Server:
    """``answer(request)`` gives each ``Reply``."""

    def __init__(self, answer=None, tls=None):
        self.requests, self.connections, self.crashes = [], 0, []
        self.answer = answer or self.answer
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), type("Handler", (_Handler,), {"owner": self}))
        self._http.handle_error = lambda *_: None
        if tls:
            self._http.socket = tls.wrap_socket(self._http.socket, server_side=True)
        self.host = f"127.0.0.1:{self._http.server_port}"
        self.origin = f"{'https' if tls else 'http'}://{self.host}"

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self._http.shutdown()
        self._http.server_close()
        assert not self.crashes


class _Handler(BaseHTTPRequestHandler):
    def setup(self):
        self.owner.connections += 1
        super().setup()

    def do_GET(self):
        url, body = urlsplit(self.path), self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        request = SimpleNamespace(method=self.command, path=url.path, headers=self.headers, body=body)
        request.query, request.form = dict(parse_qsl(url.query)), dict(parse_qsl(body))
        self.owner.requests.append(request)
        try:
            reply = self.owner.answer(request)
        except Exception as error:
            self.owner.crashes.append(error)
            raise
        if reply.status:
            with suppress(OSError):
                self._send(reply)

    do_POST = do_GET

    def _send(self, reply):
        body, kind = reply.body, "text/html; charset=utf-8"
        if isinstance(body, dict | list):
            body, kind = json.dumps(body), "application/json"
        self.send_response_only(reply.status)
        for name, value in ({"Content-Type": kind, "Date": self.date_time_string()} | reply.headers).items():
            self.send_header(name, value)
        self.end_headers()
        for chunk in [body.encode()] if isinstance(body, str) else [body] if isinstance(body, bytes) else body:
            self.wfile.write(chunk)

    def log_message(self, *_):
        pass
