"""Browser tabs by the thousand, cheap enough to leave the machine to the server. Each request is a new connection."""

import asyncio
import random
import re
import secrets
import time
from dataclasses import dataclass
from json import loads
from urllib.parse import urlencode
from zlib import decompress

from django.templatetags.static import static

TIMEOUT_S = 60
#: As in ``static/worksheet/form.js`` and ``drafts.js``.
TRUSTED_S, TRIAL_S, RETRY_S = 15, 3, 5


@dataclass
class Reply:
    status: int
    head: str
    body: bytes

    def header(self, name):
        found = re.search(rf"(?im)^{name}: (.*?)\r?$", self.head)
        return found[1] if found else ""

    @property
    def location(self):
        return self.header("location")

    def json(self):
        return loads(decompress(self.body, 31) if self.header("content-encoding") else self.body)


class _Exchange(asyncio.Protocol):
    def __init__(self, request, reply):
        self.request, self.reply, self.parts = request, reply, []
        self.data_received = self.parts.append

    def connection_made(self, transport):
        transport.write(self.request)

    def connection_lost(self, error):
        if not self.reply.done():
            self.reply.set_result(b"".join(self.parts))


class Tab:
    def __init__(self, port, session=""):
        self.port, self.session, self.token = port, session, secrets.token_hex(16)

    async def ask(self, method, path, fields=None, timeout=TIMEOUT_S):
        """Status 0 stands for no reply."""
        body = "" if fields is None else urlencode({"csrfmiddlewaretoken": self.token} | fields)
        request = (
            f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1:{self.port}\r\nOrigin: http://127.0.0.1:{self.port}\r\n"
            "Accept-Encoding: gzip\r\nConnection: close\r\n"
            f"Cookie: csrftoken={self.token}; sessionid={self.session}\r\n"
            f"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {len(body)}\r\n\r\n{body}"
        ).encode()
        loop = asyncio.get_running_loop()
        reply = loop.create_future()
        try:
            async with asyncio.timeout(timeout):
                transport, _ = await loop.create_connection(lambda: _Exchange(request, reply), "127.0.0.1", self.port)
                try:
                    head, _, content = (await reply).partition(b"\r\n\r\n")
                finally:
                    transport.close()
        except OSError:
            return Reply(0, "", b"")
        return Reply(int(head[9:12] or 0), head.decode("latin-1"), content)


class TaskTab(Tab):
    """A task page with its script. ``seat`` comes from ``crowd.enrol``."""

    def __init__(self, port, seat):
        super().__init__(port, seat["session"])
        self.seat, self.dice = seat, random.Random(seat["task"])
        self.page = {"_page": "tab", "_revision": 0, "_sequence": 0, "_key": seat["key"]}
        #: What the form holds, and the part of it that the server has not acknowledged.
        self.typed, self.unsent = {}, {}
        self.heard_at, self.paused_until = time.monotonic(), 0

    def type(self, answers):
        self.typed |= answers
        self.unsent |= answers
        self.page["_sequence"] += 1

    @property
    def draft(self):
        return self.unsent | self.page | {"_brief": ""}

    async def save_draft(self):
        reply = await self.ask("POST", self.seat["draft_url"], self.draft)
        self.heard_at = time.monotonic() if 0 < reply.status < 500 else 0
        if reply.status == 200:
            self.page["_revision"], self.unsent = reply.json()["revision"], {}
        else:
            pause = int(reply.header("retry-after")) * self.dice.uniform(1, 1.5) if reply.status == 429 else RETRY_S
            self.paused_until = time.monotonic() + pause
        return reply

    async def try_connection(self):
        """What the script does before a submit, after a silence."""
        if time.monotonic() - self.heard_at > TRUSTED_S:
            return await self.ask("HEAD", static("worksheet/form.js"), timeout=TRIAL_S)

    async def submit(self):
        self.page["_sequence"] += 1
        form = self.typed | self.page | {"_statement": self.seat["statement"], "_submit": ""}
        reply = await self.ask("POST", self.seat["task_url"], form)
        if reply.status == 302:
            # The next attempt is typed on a new page, which has not been asked to pause.
            self.unsent, self.paused_until, self.heard_at = {}, 0, time.monotonic()
        return reply
