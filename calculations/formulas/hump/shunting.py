"""The time that shunting takes, in minutes."""

import math
from collections.abc import Iterable


def half_run_norms(length_m: float) -> tuple[float, float]:
    """a and b of a half-run: straight lines through their values at 50 and 1000 m, level below 50 m.

    >>> [round(norm, 3) for length in (50, 1000) for norm in half_run_norms(length)]
    [0.56, 0.014, 2.1, 0.07]
    """
    share = max(length_m - 50, 0) / 950
    return 0.56 + (2.10 - 0.56) * share, 0.014 + (0.070 - 0.014) * share


def half_run_time(a: float, b: float, wagons: float) -> float:
    """One movement with no change of direction.

    >>> round(half_run_time(0.56, 0.014, 10), 2)
    0.7
    """
    return a + b * wagons


def period_time(operations: Iterable[tuple[float, float]]) -> float:
    """Each operation is the time to push down and the time to pull up; the quicker is done.

    >>> period_time([(3, 4), (5, 4.5)])
    7.5
    """
    return math.fsum(map(min, operations))
