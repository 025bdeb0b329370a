"""Explaining a wrong figure that is no declared mistake, by varying the step's formula."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from calculations.formulas.rounding import decimals_of
from calculations.worksheets.steps import Number
from grading.marking.evidence import Fit
from grading.marking.figures import any_digits
from grading.marking.guesses import gather
from grading.marking.result import Mark, Reason
from grading.marking.slip_words import KIND_OF, SOME_SLIP
from grading.marking.trace import Trace, Ways
from grading.marking.window import Window

#: The share of the evidence that one reading needs to be named, and not just its kind or none.
_MAJORITY = 0.6
_MOST_DECIMALS = 12
#: On one sheet. Past these the work is no attempt at the method, and a search only takes time.
_MOST_SEARCHES, _MOST_THOROUGH = 16, 6

#: These say something true of the whole figure, which is then carried or not as any other wrong one is.
_OF_THE_WHOLE = {"wrong_sign": Reason.SIGN, "power_of_ten": Reason.POWER_OF_TEN}
_LOOKED_INTO = (None, Reason.NOT_WHOLE, *_OF_THE_WHOLE.values())


def look_into(wrong: Mark, trace: Trace, ways: Ways, written: Any, searches: Iterator[int]) -> tuple[Mark, Trace]:
    """With the slip that gives the figure, if there is one. ``searches`` counts those of the sheet.

    A slip in the formula is carried, however far off. A chart's reading has its own advice.
    """
    step = ways.cell.step
    if not isinstance(step, Number) or (step.slack and step.slack.advice):
        return wrong, trace
    if not written or wrong.mistake or wrong.reason not in _LOOKED_INTO:
        return wrong, trace
    if (search := next(searches)) >= _MOST_SEARCHES:
        return wrong, trace
    decimals = min(max(decimals_of(written), step.decimals), _MOST_DECIMALS)
    evidence = gather(ways, step, float(written), decimals, thorough=search < _MOST_THOROUGH)
    if not evidence or not evidence.is_enough:
        return wrong, trace
    found = _named(wrong, evidence.fits, hidden=step.recalled)
    if trace.degenerate and found.mistake not in _OF_THE_WHOLE:
        carried = any_digits(Window(written, step, Decimal(0)))
        trace = Trace(trace.find_honest, lambda: carried, (ways.cell.key,), float(written))
    return found, trace


def _named(wrong: Mark, fits: Sequence[Fit], *, hidden: bool) -> Mark:
    """Where several readings fit, or the formula is ``hidden`` from the student, it says less."""

    def agreed(aspect: Callable[[Fit], Any]) -> Any:
        shares: dict[Any, float] = defaultdict(float)
        for fit in fits:
            shares[aspect(fit)] += fit.weight
        return next((found for found, share in shares.items() if share >= _MAJORITY * sum(shares.values())), None)

    if not hidden and (reading := agreed(lambda fit: (fit.slip, *(ref.symbol for ref in fit.about)))):
        return replace(wrong, mistake=KIND_OF[reading[0]], detail={"found": reading[0], "about": list(reading[1:])})
    wholes = (fit.slip for fit in fits if fit.slip in _OF_THE_WHOLE)
    if kind := agreed(lambda fit: KIND_OF[fit.slip]) or next(wholes, None):
        return replace(wrong, mistake=kind, detail={"found": ""})
    symbol = None if hidden else agreed(lambda fit: fit.about[0].symbol if fit.about else None)
    return replace(wrong, mistake=SOME_SLIP, detail={"found": SOME_SLIP, "about": [symbol] if symbol else []})
