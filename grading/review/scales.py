"""From a student's grades to their points so far, and to the total on the 100-point, ECTS and national scales."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

_GOOD, _SATISFACTORY, _FAILED = _("добре"), _("задовільно"), _("незадовільно")
_PASS, _FAIL = pgettext_lazy("pass or fail", "зараховано"), pgettext_lazy("pass or fail", "не зараховано")

#: From the highest ECTS grade to the lowest.
NATIONAL = {
    "A": _("відмінно"),
    "B": _GOOD,
    "C": _GOOD,
    "D": _SATISFACTORY,
    "E": _SATISFACTORY,
    "FX": _FAILED,
    "F": _FAILED,
}

WHOLE_COURSE = Decimal(100)


@dataclass(frozen=True)
class Total:
    points: int
    ects: str
    pass_fail: bool = False

    @property
    def passes(self) -> bool:
        return NATIONAL[self.ects] is not _FAILED

    @property
    def national(self) -> str:
        return str((_PASS if self.passes else _FAIL) if self.pass_fail else NATIONAL[self.ects])


@dataclass(frozen=True)
class SoFar:
    """The points ``earned`` of those that are ``due``, each to one decimal, and their ratio to a whole per cent."""

    earned: Decimal
    due: Decimal
    percent: int


@dataclass(frozen=True)
class Weights:
    """An assignment is worth its part over the ``divisor``. So a third of 100 is exact, and a half is a half."""

    parts: Sequence[Decimal]
    divisor: int = 1

    def points(self, column: int, grade: Decimal = WHOLE_COURSE) -> Decimal:
        return _tenths(self.parts[column] * grade / (100 * self.divisor))


def weights_of(points: Sequence[Decimal | None]) -> Weights:
    """Those that have no points of their own share equally what the others leave of 100."""
    sharers = max(1, sum(own is None for own in points))
    left = max(Decimal(0), WHOLE_COURSE - sum(own for own in points if own))
    return Weights([left if own is None else own * sharers for own in points], sharers)


def total_of(
    grades: Sequence[Decimal | None],
    scale: Mapping[str, int],
    weights: Sequence[Decimal] | None = None,
    pass_fail: bool = False,
) -> Total | None:
    """The weighted mean, with a missing grade as 0, rounded once to a whole point; ``None`` with no grade at all.

    The letter follows the rounded figure, so that a grade sheet never shows 90 beside a B.
    """
    earned, whole = _weighed(grades, [Decimal(1)] * len(grades) if weights is None else weights)
    if not whole or all(grade is None for grade in grades):
        return None
    points = _whole(earned / whole)
    letter = next((letter for letter in NATIONAL if letter in scale and points >= scale[letter]), "F")
    return Total(points, letter, pass_fail)


def so_far(grades: Sequence[Decimal | None], weights: Weights) -> SoFar | None:
    """Of the work that is due; ``None`` where none of it carries points."""
    earned, whole = _weighed(grades, weights.parts)
    if not whole:
        return None
    return SoFar(_tenths(earned / (100 * weights.divisor)), _tenths(whole / weights.divisor), _whole(earned / whole))


def _weighed(grades: Sequence[Decimal | None], weights: Sequence[Decimal]) -> tuple[Decimal, Decimal]:
    earned = sum((grade * weight for grade, weight in zip(grades, weights, strict=True) if grade), Decimal(0))
    return earned, sum(weights, Decimal(0))


def _whole(points: Decimal) -> int:
    return int(points.quantize(Decimal(1), ROUND_HALF_UP))


def _tenths(points: Decimal) -> Decimal:
    return points.quantize(Decimal("0.1"), ROUND_HALF_UP)
