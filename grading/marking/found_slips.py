"""Explaining a wrong figure that is no declared mistake, by varying the step's formula."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import count
from typing import Any

from calculations.formulas.rounding import decimals_of
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Number
from grading.marking.evidence import Fit
from grading.marking.figures import any_digits
from grading.marking.guesses import gather
from grading.marking.result import Mark, Reason
from grading.marking.slip_words import KIND_OF, SOME_FACTOR, SOME_SLIP
from grading.marking.trace import Trace, Ways
from grading.marking.window import Window

#: The share of the evidence that one reading needs to be named, and not just its kind or none.
_MAJORITY = 0.65
_MOST_DECIMALS = 12
#: On one sheet. Past these the work is no attempt at the method, and a search only takes time.
_MOST_SEARCHES, _MOST_THOROUGH = 16, 6
#: So many wrong cells of a column are compared with each other, and this share of them stands for all.
_FEWEST_ROWS, _NEARLY_ALL = 3, 0.75

#: These say something true of the whole figure, which is then carried or not as any other wrong one is.
_OF_THE_WHOLE = {"wrong_sign": Reason.SIGN, "power_of_ten": Reason.POWER_OF_TEN}
#: In a product these cannot be told apart.
_OF_A_FACTOR = ("doubled", "figure_tenfold", "figure_in_other_unit", "constant_tenfold", "constant_miscopied")
_LOOKED_INTO = (None, Reason.NOT_WHOLE, *_OF_THE_WHOLE.values())


class Search:
    """The search of one sheet."""

    def __init__(self) -> None:
        self._searches = count()
        #: For each column, the guesses that fit each of its wrong cells, be they enough or not.
        self._columns: dict[tuple[str, str], dict[str, Sequence[Fit]]] = defaultdict(dict)
        self._dead_ends: set[str] = set()

    def look_into(self, wrong: Mark, trace: Trace, ways: Ways, written: Any) -> tuple[Mark, Trace]:
        """With the slip that gives the figure, if there is one.

        A slip in the formula is carried, however far off. A chart's reading has its own advice.
        """
        cell, step = ways.cell, ways.cell.step
        if not isinstance(step, Number) or (step.slack and step.slack.advice):
            return wrong, trace
        if not written or wrong.mistake or wrong.reason not in _LOOKED_INTO:
            return wrong, trace
        if (search := next(self._searches)) >= _MOST_SEARCHES:
            return wrong, trace
        decimals = min(max(decimals_of(written), step.decimals), _MOST_DECIMALS)
        evidence = gather(ways, step, float(written), decimals, thorough=search < _MOST_THOROUGH)
        if evidence and cell.table:
            self._columns[cell.table.key, step.key][cell.key] = evidence.fits
        if not evidence or not evidence.is_enough:
            if trace.degenerate:
                self._dead_ends.add(cell.key)
            return wrong, trace
        found = _named(wrong, evidence.fits, hidden=step.recalled)
        if trace.degenerate and found.mistake not in _OF_THE_WHOLE:
            carried = any_digits(Window(written, step, Decimal(0)))
            trace = Trace(trace.find_honest, lambda: carried, (cell.key,), float(written))
        return found, trace

    def down_columns(self, sheet: Sheet, marks: Mapping[str, Mark]) -> Iterator[tuple[str, Mark]]:
        """Other words, at the same credit, for the cells of a column that is worked with one slip throughout.

        A guess that fits nearly every row is that slip. Failing that, one that fits here and there is chance.
        """
        for fits in self._columns.values():
            if len(fits) < _FEWEST_ROWS:
                continue
            step = sheet.cells[next(iter(fits))].step
            rows = Counter(reading for own in fits.values() for reading in set(map(_reading, own)))
            most = max(rows.values(), default=0)
            if most >= _NEARLY_ALL * len(fits):
                common = {key: [fit for fit in own if rows[_reading(fit)] == most] for key, own in fits.items()}
                pooled = [fit for own in common.values() for fit in own]
                named = (key for key, own in common.items() if own and key not in self._dead_ends)
                yield from ((key, _named(marks[key], pooled, hidden=step.recalled)) for key in named)
                continue
            explained = [key for key in fits if marks[key].is_found]
            length = sum(cell.step is step for cell in sheet.cells.values())
            if 2 * len(fits) > length and len(explained) < _NEARLY_ALL * len(fits):
                yield from ((key, replace(marks[key], mistake=None, detail={})) for key in explained)


def _reading(fit: Fit) -> tuple[str, ...]:
    return fit.slip, *(ref.symbol for ref in fit.about)


def _named(wrong: Mark, fits: Sequence[Fit], *, hidden: bool) -> Mark:
    """Where several readings fit, or the formula is ``hidden`` from the student, it says less."""

    def agreed(aspect: Callable[[Fit], Any]) -> Any:
        shares: dict[Any, float] = defaultdict(float)
        for fit in fits:
            shares[aspect(fit)] += fit.weight
        return next((found for found, share in shares.items() if share >= _MAJORITY * sum(shares.values())), None)

    if not hidden and (reading := agreed(_reading)):
        return replace(wrong, mistake=KIND_OF[reading[0]], detail={"found": reading[0], "about": list(reading[1:])})
    wholes = (fit.slip for fit in fits if fit.slip in _OF_THE_WHOLE)
    if kind := agreed(lambda fit: None if fit.slip == "doubled" else KIND_OF[fit.slip]) or next(wholes, None):
        return replace(wrong, mistake=kind, detail={"found": ""})
    symbol = None if hidden else agreed(lambda fit: fit.about[0].symbol if fit.about else None)
    slip = SOME_FACTOR if not symbol and agreed(lambda fit: fit.slip in _OF_A_FACTOR) else SOME_SLIP
    return replace(wrong, mistake=SOME_SLIP, detail={"found": slip, "about": [symbol] if symbol else []})
