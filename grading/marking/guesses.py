"""Everything that one slip could have made of a step, on the student's own figures."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import combinations
from typing import Any

from calculations.formulas.rounding import exact, round_nearest
from calculations.notation.evaluating import Part, part_of
from calculations.notation.tree import Node, Reach, Ref
from calculations.notation.varying import OTHER, other_cases, remote_variations, variations, with_digits_swapped
from calculations.worksheets import units
from calculations.worksheets.steps import Number
from calculations.worksheets.wiring import Link
from grading.marking.candidates import attempt
from grading.marking.evidence import Evidence
from grading.marking.neighbours import neighbours_of
from grading.marking.trace import Ways

#: A larger formula is not varied.
_MOST_NODES = 150
#: No rare slip has greater odds.
_REMOTE_ODDS = 0.3

#: A figure as it is written, as a calculator keeps it, and at the form's precision.
Habits = Sequence[Any]
_HABITS = 3
_NO_VALUE = (ArithmeticError, LookupError, TypeError, ValueError)


def _as_used(ways: Ways, key: str) -> Habits:
    if (trace := ways.traces.get(key)) is None:
        return (None,) * _HABITS
    if trace.as_used is None:
        values = trace.own.values or (None,)
        written = values[0] if trace.written is None else trace.written
        step = ways.cell.frame.exercise.step_of(key)
        asked = round_nearest(written, step.decimals) if isinstance(step, Number) and written else written
        trace.as_used = (written, values[:2][-1], asked or written)
    return trace.as_used


def gather(ways: Ways, step: Number, figure: float, decimals: int, *, thorough: bool) -> Evidence | None:
    """The rare slips, which are many, are tried only in a ``thorough`` search that has found no usual one."""
    rule = ways.rules[0]
    habits = dict.fromkeys(zip(*(_as_used(ways, key) for key in rule.inputs), strict=True)) or [()]
    if not (right := [value for own in habits if None not in own and (value := attempt(rule, own)) is not None]):
        return None
    evidence = Evidence(figure, max(10.0**-decimals, abs(figure) * 1e-9), right[0])
    for slip, odds, values in _of_the_result(right, decimals):
        if evidence.comes_near(odds, values[0]):
            evidence.weigh(slip, odds, values)
    if rule.tree is not None and rule.tree.size <= _MOST_NODES:
        guesser = _Guesser(ways, step, rule.tree, evidence, rule.most_tries // 4)
        guesser.try_the_usual(right)
        if thorough and not evidence.is_enough and evidence.could_bear_out(_REMOTE_ODDS):
            guesser.try_the_rare()
    return evidence


def _of_the_result(right: Sequence[float], decimals: int) -> Iterator[tuple[str, float, Sequence[float]]]:
    yield "wrong_sign", 2, [-value for value in right]
    for power in (1, -1, 2, -2, 3, -3):
        yield "power_of_ten", 2 / abs(power), [value * 10.0**power for value in right]
    roundings = {f"{value:.{decimals}f}" for value in right}
    for rounded in sorted(roundings):
        swapped = _swapped(Decimal(rounded))
        yield from (("digits_swapped", 4 / len(swapped) / len(roundings), [other]) for other in swapped)


def _swapped(value: Decimal) -> list[float]:
    return list(map(float, with_digits_swapped(value)))


class _Guesser:
    """It computes at most ``tries`` guesses."""

    def __init__(self, ways: Ways, step: Number, tree: Node, evidence: Evidence, tries: int) -> None:
        self._ways, self._cell, self._evidence, self._tries = ways, ways.cell, evidence, tries
        self._tree, self._own, self._whole = tree, part_of(tree), ways.cell.names.tree(str(step.compute))
        self._near = neighbours_of(self._cell.frame.exercise.glossary, self._cell.names, tree, step.unit)
        self._values: dict[str, Habits] = {}
        slots = [{ref.slot: self._value(ref)[habit] for ref in self._whole.refs} for habit in range(_HABITS)]
        self._slots = {habit: own for habit, own in enumerate(slots) if own not in slots[:habit]}
        self._written = slots[0]

    def try_the_usual(self, right: Sequence[float]) -> None:
        for found in variations(self._tree):
            if found.slip != "other_quantity":
                self._try(found.slip, found.odds, found.about, found.compute)
                continue
            for rival, odds in self._near.rivals[found.about[0]]:
                changed = {OTHER.slot: self._value(rival)}
                self._try(found.slip, found.odds * odds, (*found.about, rival), found.compute, changed)
        for found in other_cases(self._whole):
            self._try(found.slip, found.odds, (), part_of(self._cell.bind(found.tree).tree or self._tree))
        for ref in self._tree.refs:
            if all(type(value) in (int, float) for value in self._value(ref)):
                self._mistaken(ref)
                self._miscopied(ref)
        for one, two in combinations(self._near.singles, 2):
            odds = 1.5 if self._near.units[one] is self._near.units[two] else 0.15
            changed = {one.slot: self._value(two), two.slot: self._value(one)}
            self._try("quantities_exchanged", odds, (one, two), self._own, changed)
        for ref in self._near.of_the_results_unit:
            term, odds = self._value(ref)[0], 1.5 / len(self._near.of_the_results_unit)
            if term is not None and self._evidence.comes_near(odds, right[0] + term):
                self._evidence.weigh("term_added", odds, [value + term for value in right], (ref,))
        self._of_columns()

    def try_the_rare(self) -> None:
        strangers = [(ref, {OTHER.slot: self._value(ref)}) for ref in self._near.nearest]
        for found in remote_variations(self._tree):
            if not found.has_other:
                self._try(found.slip, found.odds, found.about, found.compute)
                continue
            for other, changed in strangers:
                self._try(found.slip, found.odds, (*found.about, other), found.compute, changed)

    def _try(
        self, slip: str, odds: float, about: Sequence[Ref], compute: Part, changed: Mapping[str, Habits] | None = None
    ) -> None:
        """Most guesses are far off by the figures as written, and are tried no further."""
        self._tries -= 1
        if self._tries < 0:
            return
        slots = self._written
        if changed:
            slots = slots.copy()
            for slot, habits in changed.items():
                slots[slot] = habits[0]
        try:
            if self._evidence.comes_near(odds, compute(slots, 0)):
                others = (changed or {}).items()
                values = [compute(own | {s: of[n] for s, of in others}, 0) for n, own in self._slots.items()]
                self._evidence.weigh(slip, odds, values, about)
        except _NO_VALUE:
            return

    def _with(self, slip: str, odds: float, ref: Ref, habits: Habits, *about: Ref) -> None:
        self._try(slip, odds, about or (ref,), self._own, {ref.slot: habits})

    def _value(self, ref: Ref) -> Habits:
        if ref.slot not in self._values:
            found = self._cell.find(ref)
            habits: Habits = (found,) * _HABITS
            if isinstance(found, Link):
                cells = [_as_used(self._ways, key) for key in found.keys]
                habits = [tuple(cell[n] for cell in cells) for n in range(_HABITS)] if found.is_column else cells[0]
            self._values[ref.slot] = habits
        return self._values[ref.slot]

    def _mistaken(self, ref: Ref) -> None:
        for rival, odds in self._near.rivals[ref]:
            if None not in (theirs := self._value(rival)):
                self._with("other_quantity", odds, ref, theirs, ref, rival)
                if self._near.units[rival] is self._near.units[ref]:
                    self._with("term_added", odds / 3, ref, list(map(operator.add, self._value(ref), theirs)), rival)
        if ref.owner:
            column = self._value(_column_of(ref))
            for index in (self._cell.position - 2, self._cell.position):
                if 0 <= index < len(column[0]):
                    self._with("other_row", 1, ref, [own[index] for own in column])

    def _miscopied(self, ref: Ref) -> None:
        habits = self._value(ref)
        stated = habits[0]
        for slip, odds, factor in _factors(self._near.units.get(ref), stated < 0):
            self._with(slip, odds, ref, [factor * value for value in habits])
        swapped = _swapped(exact(stated).normalize())
        for other in swapped:
            self._with("figure_miscopied", 0.9 / len(swapped), ref, [other] * _HABITS)
        if stated % 1:
            self._with("figure_rounded", 1, ref, [round_nearest(stated)] * _HABITS)

    def _of_columns(self) -> None:
        columns = {ref: self._value(ref) for ref in self._tree.refs if isinstance(self._value(ref)[0], tuple)}
        for ref, habits in columns.items():
            if all(type(value) in (int, float) for own in habits for value in own) and min(habits[0], default=0) < 0:
                self._with("minus_of_figure_lost", 3, ref, [tuple(map(abs, own)) for own in habits])
        count = max((len(habits[0]) for habits in columns.values()), default=0)
        for row in range(count if count > 1 else 0):
            fewer = {ref.slot: [own[:row] + own[row + 1 :] for own in of] for ref, of in columns.items()}
            more = {ref.slot: [own + own[row : row + 1] for own in of] for ref, of in columns.items()}
            self._try("row_left_out", 3 if row in (0, count - 1) else 6 / count, (), self._own, fewer)
            self._try("row_twice", 1.5 / count, (), self._own, more)


@lru_cache(maxsize=1024)
def _column_of(ref: Ref) -> Ref:
    return replace(ref, reach=Reach.ALL)


@lru_cache(maxsize=256)
def _factors(unit: units.Unit | None, is_negative: bool) -> Sequence[tuple[str, float, float]]:
    """What a figure may have been multiplied by on its way into the formula."""
    found = [("figure_tenfold", 0.6, factor) for factor in (10.0, 0.1)]
    found.append(("minus_of_figure_lost", 3, -1) if is_negative else ("figure_negated", 0.3, -1))
    if unit:
        found += [("figure_in_other_unit", 1, float(unit.factors_to(to)[0])) for to in units.other_units(unit)]
    if unit is units.PERCENT or unit is units.PERMILLE:
        found.append(("figure_in_other_unit", 1.5, float(unit.size)))
    return found
