"""Uvicorn in a process that Gunicorn has forked and watches over."""

import asyncio
import logging
import os
import sys
from typing import Any

import uvloop
from gunicorn.workers.base import Worker
from uvicorn import Config, Server
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from railcourse.operations.web import gateway

LONGEST_HEAD_BYTES = 64 * 1024
#: Python's own 5 ms is how long a write would wait for a slow page after each statement, with the database locked.
_THREAD_SWITCH_S = 0.0005


class WebWorker(Worker):
    def run(self) -> None:
        sys.setswitchinterval(_THREAD_SWITCH_S)
        uvloop.run(self._serve())

    async def _serve(self) -> None:
        server = Server(configure(self.wsgi))
        serving = asyncio.create_task(server.serve([listener.sock for listener in self.sockets]))
        while not serving.done():
            self.notify()
            if not self.alive or self.ppid != os.getppid():
                server.should_exit = True
            await asyncio.wait([serving], timeout=0.5)
        await serving


def configure(application: gateway.Wsgi) -> Config:
    logging.getLogger("uvicorn.error").setLevel(logging.ERROR)
    return Config(
        gateway.Gateway(application),
        interface="asgi3",
        http=_BoundedHead,
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        # Django alone decides whether to believe a proxy.
        proxy_headers=False,
        timeout_keep_alive=int(gateway.SILENCE_S),
        timeout_graceful_shutdown=10,
    )


class _BoundedHead(HttpToolsProtocol):
    """Uvicorn itself would wait for a request's headers for ever, and take any amount of them."""

    _timer: asyncio.TimerHandle | None = None
    _head_bytes = 0

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._await_head()

    def connection_lost(self, exc: Exception | None) -> None:
        self._stop_waiting()
        super().connection_lost(exc)

    def data_received(self, data: bytes) -> None:
        super().data_received(data)
        if self._timer:
            self._head_bytes += len(data)
            if self._head_bytes > LONGEST_HEAD_BYTES and not self.transport.is_closing():
                self.send_400_response("The request's headers are too long.")

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._await_head()

    def on_headers_complete(self) -> None:
        self._stop_waiting()
        super().on_headers_complete()

    def _await_head(self) -> None:
        self._timer = self._timer or self.loop.call_later(gateway.SILENCE_S, self.transport.close)

    def _stop_waiting(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer, self._head_bytes = None, 0
