"""Explaining a wrong figure that is no declared mistake, by varying the step's formula.

Some variation fits many a number by chance, above all a short one. So a slip is named only where the figure is
several times likelier to have come of it than of nothing in particular.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calculations.formulas.rounding import decimals_of
from calculations.worksheets.steps import Number
from grading.marking.figures import any_digits
from grading.marking.guesses import REMOTE_ODDS, Guess, right_values, stages
from grading.marking.result import Mark, Reason
from grading.marking.slip_words import KIND_OF, SOME_SLIP
from grading.marking.trace import Trace, Ways
from grading.marking.window import Window

#: How many times likelier.
_EVIDENCE = 1.4
#: The odds of the slips that no variation makes.
_UNFORESEEN = 20
#: The share of the evidence that one reading needs to be named, and not just its kind or none.
_MAJORITY = 0.6
#: A figure is the slip's result rounded or cut off; or its inputs were rounded in some third way; or something was
#: rounded on the way, which moves it by a share of ``_NEAR`` at most.
_ROUNDED, _CUT_OFF, _THIRD_WAY, _NEARLY, _NEAR = 0.6, 0.15, 0.15, 0.1, 0.002
#: A figure of no particular origin is taken to lie mostly within this many times of the right one.
_STRAY_SPREAD = math.log(3)

#: These say something true of the whole figure, and the marker treats them as it does any other wrong one.
_OF_THE_WHOLE = {"wrong_sign": Reason.SIGN, "power_of_ten": Reason.POWER_OF_TEN}
_LOOKED_INTO = (None, Reason.NOT_WHOLE, *_OF_THE_WHOLE.values())


def look_into(wrong: Mark, trace: Trace, ways: Ways, written: Decimal) -> tuple[Mark, Trace]:
    """With the slip that gives the figure, if there is one. A slip in the formula is carried, however far off."""
    step = ways.cell.step
    # A chart's reading has its own advice.
    if wrong.mistake or wrong.reason not in _LOOKED_INTO or not written or not isinstance(step, Number):
        return wrong, trace
    found = wrong if step.slack and step.slack.advice else _explained(wrong, ways, step, written)
    if trace.degenerate and found.mistake and found.mistake not in _OF_THE_WHOLE:
        carried = any_digits(Window(written, step, Decimal(0)))
        trace = Trace(trace.find_honest, lambda: carried, (ways.cell.key,), float(written))
    return found, trace


def _explained(wrong: Mark, ways: Ways, step: Number, written: Decimal) -> Mark:
    if not (right := right_values(ways)):
        return wrong
    figure, decimals = float(written), min(max(decimals_of(written), step.decimals), 12)
    unit = max(10.0**-decimals, abs(figure) * 1e-9)
    needed, total = _EVIDENCE * _stray(figure, right[0]), float(_UNFORESEEN)
    fitting: list[tuple[Guess, float]] = []
    for stage in stages(ways, step, right, decimals):
        for guess in stage:
            if guess.values and abs(guess.values[0] - right[0]) > unit:
                total += guess.odds
                if abs(guess.values[0] - figure) < abs(figure) and (
                    likelihood := _likelihood(guess.values, figure, unit)
                ):
                    fitting.append((guess, guess.odds * likelihood))
        if sum(weight for _guess, weight in fitting) / total >= needed:
            return _named(wrong, fitting, hidden=step.recalled)
        if REMOTE_ODDS * abs(figure) / unit / total < needed:
            break  # The figure has too few digits to bear out a rare slip.
    return wrong


def _likelihood(values: Sequence[float], figure: float, unit: float) -> float:
    """As a density on the logarithm of the figure, like :func:`_stray`."""
    size, density = abs(figure), 0.0
    for value in values:
        beyond = (value - figure) * math.copysign(1, figure) / unit
        density += (_ROUNDED * (abs(beyond) <= 0.500001) + _CUT_OFF * (-1e-6 <= beyond < 0.999999)) * size / unit
        density += _NEARLY * (abs(value - figure) <= _NEAR * size) / (2 * _NEAR + unit / size)
    reach = max(values) - min(values) + unit / 2
    between = min(values) - reach <= figure <= max(values) + reach
    return density / len(values) + _THIRD_WAY * between * size / (3 * reach)


def _stray(figure: float, right: float) -> float:
    distance = abs(math.log(abs(figure / right))) / _STRAY_SPREAD if right else 1
    return (1 if figure * right >= 0 else 0.1) * (1 if distance < 1 else 0.2 / distance**2)


def _named(wrong: Mark, fitting: Sequence[tuple[Guess, float]], *, hidden: bool) -> Mark:
    """Where several readings fit, or the formula is ``hidden`` from the student, it says less."""

    def agreed(aspect: Callable[[Guess], Any]) -> Any:
        shares: dict[Any, float] = defaultdict(float)
        for guess, weight in fitting:
            shares[aspect(guess)] += weight
        return next((found for found, share in shares.items() if share >= _MAJORITY * sum(shares.values())), None)

    if not hidden and (reading := agreed(lambda guess: (guess.slip, *(ref.symbol for ref in guess.about)))):
        return replace(wrong, mistake=KIND_OF[reading[0]], detail={"found": reading[0], "about": list(reading[1:])})
    wholes = (guess.slip for guess, _weight in fitting if guess.slip in _OF_THE_WHOLE)
    if kind := agreed(lambda guess: KIND_OF[guess.slip]) or next(wholes, None):
        return replace(wrong, mistake=kind, detail={"found": ""})
    symbol = None if hidden else agreed(lambda guess: guess.about[0].symbol if guess.about else None)
    return replace(wrong, mistake=SOME_SLIP, detail={"found": SOME_SLIP, "about": [symbol] if symbol else []})
