"""Threads for requests.

Python's own pool takes its idle threads in turn. Here the last to finish works next, since its stack and its
connection's statements are still in the processor's cache.
"""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any

#: Told in the event loop what the work returned, or else what it raised.
Done = Callable[[Any, BaseException | None], None]
_Inbox = SimpleQueue[tuple[Callable[[], Any], Done]]


class Threads:
    """Used from the event loop. There are as many as have ever been needed at once."""

    def __init__(self) -> None:
        self._idle: list[_Inbox] = []

    def start(self, work: Callable[[], Any], done: Done) -> None:
        inbox = self._idle.pop() if self._idle else self._new()
        inbox.put((work, done))

    def _new(self) -> _Inbox:
        inbox: _Inbox = SimpleQueue()
        threading.Thread(target=self._serve, args=(asyncio.get_running_loop(), inbox), daemon=True).start()
        return inbox

    def _serve(self, loop: asyncio.AbstractEventLoop, inbox: _Inbox) -> None:
        def finish(done: Done, result: Any, error: BaseException | None) -> None:
            self._idle.append(inbox)
            done(result, error)

        def run(work: Callable[[], Any], done: Done) -> None:
            outcome: tuple[Any, BaseException | None]
            try:
                outcome = work(), None
            except BaseException as error:
                outcome = None, error
            with suppress(RuntimeError):  # The server has stopped waiting for it.
                loop.call_soon_threadsafe(finish, done, *outcome)

        while True:
            run(*inbox.get())
