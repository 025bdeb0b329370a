"""Weighing guesses at how a wrong figure came about.

Some guess fits many a number by chance, above all a short one. So guesses count only where the figure is
likelier to have come of them than of nothing in particular.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calculations.notation.tree import Ref

#: How many times likelier.
_ENOUGH = 1.4
#: The odds of the slips that no guess makes.
_UNFORESEEN = 20
#: A figure is the slip's result rounded or cut off; or its inputs were rounded in some other way; or something was
#: rounded on the way, which moves it by a share of ``_NEAR`` at most.
_ROUNDED, _CUT_OFF, _OTHER_WAY, _NEARLY, _NEAR = 0.6, 0.15, 0.15, 0.1, 0.002
#: No habit of rounding moves a result by more than this share.
_WITHIN_REACH = 0.05
#: A figure of no particular origin is taken to lie mostly within this many times of the right one.
_STRAY_SPREAD = math.log(3)


@dataclass(frozen=True)
class Fit:
    slip: str
    about: Sequence[Ref]
    weight: float


class Evidence:
    """``unit`` is the figure's last place, and ``right`` what the step gives on the student's own figures."""

    def __init__(self, figure: float, unit: float, right: float) -> None:
        self._figure, self._unit, self._right = figure, unit, right
        self._reach = _WITHIN_REACH * abs(figure) + 2 * unit
        self._all_odds = float(_UNFORESEEN)
        distance = abs(math.log(abs(figure / right))) / _STRAY_SPREAD if right else 1
        self._stray = (1 if figure * right >= 0 else 0.1) * (1 if distance < 1 else 0.2 / distance**2)
        self.fits: list[Fit] = []

    def comes_near(self, odds: float, value: float) -> bool:
        """Counts a guess in, unless its slip would not show, and says whether it is worth weighing."""
        if abs(value - self._right) <= self._unit:
            return False
        self._all_odds += odds
        return abs(value - self._figure) < self._reach

    def weigh(self, slip: str, odds: float, values: Sequence[float], about: Sequence[Ref] = ()) -> None:
        """``values`` has the guess's result for each habit of rounding that makes a difference."""
        figure, unit, size = self._figure, self._unit, abs(self._figure)
        density = 0.0
        for value in values:
            beyond = (value - figure) * math.copysign(1, figure) / unit
            density += (_ROUNDED * (abs(beyond) <= 0.500001) + _CUT_OFF * (-1e-6 <= beyond < 0.999999)) * size / unit
            density += _NEARLY * (abs(value - figure) <= _NEAR * size) / (2 * _NEAR + unit / size)
        spread = max(values) - min(values) + unit / 2
        between = min(values) - spread <= figure <= max(values) + spread
        # Densities are on the logarithm of the figure.
        if likelihood := density / len(values) + _OTHER_WAY * between * size / (3 * spread):
            self.fits.append(Fit(slip, about, odds * likelihood))

    @property
    def is_enough(self) -> bool:
        return self._suffices(sum(fit.weight for fit in self.fits))

    def could_bear_out(self, odds: float) -> bool:
        """Whether the figure has the digits for a guess of these odds, if it fitted."""
        return self._suffices(odds * abs(self._figure) / self._unit)

    def _suffices(self, weight: float) -> bool:
        return weight / self._all_odds >= _ENOUGH * self._stray
