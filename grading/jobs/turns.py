"""Work of up to a second or so may run inside a request, but in one thread of a web process at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from grading.database.turns import on_waiting


class Turn:
    def __init__(self) -> None:
        self._lock = threading.Lock()

    @contextmanager
    def if_free(self, within_seconds: float = 0) -> Iterator[bool]:
        """Whoever gets ``False`` sends the work to the background, or asks to be asked again."""
        on_waiting.get()()  # What is slow or waits lets the server start on the next request.
        is_free = self._lock.acquire(timeout=within_seconds)
        try:
            yield is_free
        finally:
            if is_free:
                self._lock.release()


SLOW_WORK = Turn()
