"""Django keeps a request's language, time zone and connection where a coroutine could find them too.

No view here is a coroutine, and a long page asks for its language hundreds of times, which took 4 % of a rush.
"""

import threading

from asgiref.local import Local
from django.db import connections
from django.urls import base as urls
from django.utils import timezone
from django.utils.translation import trans_real

PLACES = (
    (trans_real, "_active"),
    (timezone, "_active"),
    (urls, "_prefixes"),
    (urls, "_urlconfs"),
    (connections, "_connections"),
)


def keep_by_thread() -> None:
    """Before any request, with the connections closed. What a later Django keeps otherwise is left alone."""
    for owner, name in PLACES:
        if isinstance(getattr(owner, name, None), Local):
            setattr(owner, name, threading.local())
