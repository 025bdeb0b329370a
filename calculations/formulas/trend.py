"""Least-squares trends of a six-year series, with t = 1…6.

The normal equations are solved once, in whole numbers, from Σt = 21, Σt² = 91, Σt³ = 441 and
Σt⁴ = 2275. The doctests are the electric fleet's gross tonne-kilometres.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

YEARS = range(1, 7)

#: How many coefficients each trend has.
COEFFICIENTS = {"linear": 2, "parabola": 3, "exponential": 2}


def moment(series: Iterable[float], power: int) -> float:
    """Σ tᵖ·y.

    >>> moment([13487, 13652, 13415, 14125, 15203, 13678], 1)
    295619.0
    """
    return math.fsum(t**power * y for t, y in zip(YEARS, series, strict=True))


def line_slope(sum_y: float, sum_ty: float) -> float:
    """b of y = a + bt.

    >>> round(line_slope(83560, 295619), 2)
    180.51
    """
    return (6 * sum_ty - 21 * sum_y) / 105


def intercept(sum_y: float, b: float, c: float = 0) -> float:
    """a of y = a + bt + ct², from the first normal equation.

    >>> round(intercept(83560, 180.5143), 2)
    13294.87
    """
    return (sum_y - 21 * b - 91 * c) / 6


def parabola_bend(sum_y: float, sum_ty: float, sum_t2y: float) -> float:
    """c of y = a + bt + ct².

    >>> round(parabola_bend(83560, 295619, 1287313), 2)
    -56.96
    """
    return (3 * sum_t2y - 21 * sum_ty + 28 * sum_y) / 112


def parabola_slope(sum_y: float, sum_ty: float, c: float) -> float:
    """b of y = a + bt + ct².

    >>> round(parabola_slope(83560, 295619, -56.9643), 2)
    579.26
    """
    return line_slope(sum_y, sum_ty) - 7 * c


def polynomial(t: float, a: float, b: float, c: float = 0) -> float:
    return a + b * t + c * t**2


def exponential(t: float, start: float, rate: float) -> float:
    return start * math.exp(rate * t)


def residual_squares(series: Iterable[float], fitted: Iterable[float]) -> float:
    """Σ(y − ŷ)².

    >>> residual_squares([1, 2, 4], [1, 3, 2])
    5.0
    """
    return math.fsum((y - estimate) ** 2 for y, estimate in zip(series, fitted, strict=True))


def residual_variance(squares: float, trend: str) -> float:
    """The residual sum of squares for each degree of freedom.

    >>> residual_variance(12, "linear"), residual_variance(12, "parabola")
    (3.0, 4.0)
    """
    return squares / (len(YEARS) - COEFFICIENTS[trend])


@dataclass(frozen=True)
class Fits:
    """(a, b), (a, b, c) and (y₀, k), and the residual sum of squares of each by its name."""

    linear: tuple[float, float]
    parabola: tuple[float, float, float]
    exponential: tuple[float, float]
    squares: dict[str, float]


def fit(series: Sequence[float]) -> Fits:
    """All three trends of a positive series. The exponential is the straight line through ln y.

    >>> round(fit([13487, 13652, 13415, 14125, 15203, 13678]).exponential[1], 5)
    0.01271
    """
    sum_y, sum_ty, sum_t2y = (moment(series, power) for power in range(3))
    sum_z, sum_tz = (moment(map(math.log, series), power) for power in range(2))
    slope, rate = line_slope(sum_y, sum_ty), line_slope(sum_z, sum_tz)
    c = parabola_bend(sum_y, sum_ty, sum_t2y)
    b = parabola_slope(sum_y, sum_ty, c)
    line, curve = (intercept(sum_y, slope), slope), (intercept(sum_y, b, c), b, c)
    growth = (math.exp(intercept(sum_z, rate)), rate)
    squares = {
        "linear": residual_squares(series, (polynomial(t, *line) for t in YEARS)),
        "parabola": residual_squares(series, (polynomial(t, *curve) for t in YEARS)),
        "exponential": residual_squares(series, (exponential(t, *growth) for t in YEARS)),
    }
    return Fits(line, curve, growth, squares)
