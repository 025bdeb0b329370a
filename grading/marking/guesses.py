"""Everything that one slip could have made of a step, on the student's own figures."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from itertools import chain, combinations, islice
from typing import Any

from calculations.formulas.rounding import exact, round_nearest
from calculations.notation.evaluating import compiled
from calculations.notation.tree import Kind, Node, Reach, Ref
from calculations.notation.varying import OTHER, other_cases, remote_variations, variations, with_digits_swapped
from calculations.worksheets import units
from calculations.worksheets.steps import Number
from calculations.worksheets.wiring import Link
from grading.marking.candidates import attempt
from grading.marking.trace import Ways

#: A larger formula is not varied.
_MOST_NODES = 150
_MOST_RIVALS = 8
#: No rare slip has greater odds.
REMOTE_ODDS = 0.3

#: A figure as it is written, as a calculator keeps it, and at the form's precision.
Habits = tuple[Any, ...]
_HABITS = 3


@dataclass(frozen=True)
class Guess:
    """``values`` has one for each habit that makes a difference."""

    slip: str
    odds: float
    values: Sequence[float]
    about: Sequence[Ref] = ()


def _as_used(ways: Ways, key: str) -> Habits:
    if (trace := ways.traces.get(key)) is None or not trace.own:
        return (None,) * _HABITS
    written = trace.own.values[0] if trace.written is None else trace.written
    step = ways.cell.frame.exercise.step_of(key)
    asked = round_nearest(written, step.decimals) if isinstance(step, Number) else written
    return written, trace.own.values[:2][-1], asked or written


def right_values(ways: Ways) -> list[float]:
    """What the step gives, when done rightly, on the student's figures."""
    rule = ways.rules[0]
    habits = dict.fromkeys(zip(*(_as_used(ways, key) for key in rule.inputs), strict=True)) or [()]
    return [value for habit in habits if None not in habit and (value := attempt(rule, habit)) is not None]


def stages(ways: Ways, step: Number, right: Sequence[float], decimals: int) -> Iterator[Iterable[Guess]]:
    """The usual slips, and then the rare ones, which are many."""
    rule = ways.rules[0]
    if rule.tree is None or rule.tree.size > _MOST_NODES:
        yield _of_the_result(right, decimals)
        return
    formula = _Formula(ways, step, rule.tree)
    yield chain(_of_the_result(right, decimals), islice(formula.guesses(), rule.most_tries // 4))
    yield islice(formula.remote_guesses(), rule.most_tries // 8)


def _of_the_result(right: Sequence[float], decimals: int) -> Iterator[Guess]:
    yield Guess("wrong_sign", 2, [-value for value in right])
    for power in (1, -1, 2, -2, 3, -3):
        yield Guess("power_of_ten", 2 / abs(power), [value * 10.0**power for value in right])
    roundings = {Decimal(f"{round_nearest(value, decimals):.{decimals}f}") for value in right}
    for rounded in sorted(roundings):
        swapped = list(with_digits_swapped(rounded))
        yield from (Guess("digits_swapped", 4 / len(swapped) / len(roundings), [float(other)]) for other in swapped)


class _Formula:
    def __init__(self, ways: Ways, step: Number, tree: Node) -> None:
        self._ways, self._cell, self._step, self._tree = ways, ways.cell, step, tree
        self._whole = self._cell.names.tree(str(step.compute))
        self._found = {ref: self._value(ref) for ref in self._whole.refs}
        slots = [{ref.slot: habits[habit] for ref, habits in self._found.items()} for habit in range(_HABITS)]
        self._slots = {habit: own for habit, own in enumerate(slots) if own not in slots[:habit]}
        self._rivals = {ref: self._rivals_of(ref) for ref in tree.refs}

    def guesses(self) -> Iterator[Guess]:
        for found in variations(self._tree):
            if found.slip != "other_quantity":
                yield Guess(found.slip, found.odds, self._values(found.tree), found.about)
                continue
            for rival, odds, habits in self._rivals[found.about[0]]:
                yield Guess(
                    found.slip, found.odds * odds, self._values(found.tree, {OTHER: habits}), (*found.about, rival)
                )
        for found in other_cases(self._whole):
            yield Guess(found.slip, found.odds, self._values(self._cell.bind(found.tree).tree))
        for ref in self._tree.refs:
            if type(self._found[ref][0]) in (int, float):
                yield from self._mistaken(ref)
                yield from self._miscopied(ref)
        yield from self._exchanged()
        yield from self._with_a_term_more()
        yield from self._of_columns()

    def remote_guesses(self) -> Iterator[Guess]:
        for found in remote_variations(self._tree):
            if OTHER not in found.tree.refs:
                yield Guess(found.slip, found.odds, self._values(found.tree), found.about)
                continue
            for other, habits in self._strangers:
                yield Guess(found.slip, found.odds, self._values(found.tree, {OTHER: habits}), (*found.about, other))

    @cached_property
    def _strangers(self) -> list[tuple[Ref, Habits]]:
        """The nearest steps, and the nearest givens."""
        nearest = (
            ref
            for is_given in (False, True)
            for ref in islice((ref for ref, _unit in self._neighbours if ref.is_given is is_given), _MOST_RIVALS)
        )
        return [(ref, habits) for ref in nearest if None not in (habits := self._value(ref))]

    def _value(self, ref: Ref) -> Habits:
        found = self._cell.find(ref)
        if not isinstance(found, Link):
            return (found,) * _HABITS
        cells = [_as_used(self._ways, key) for key in found.keys]
        return tuple(tuple(cell[n] for cell in cells) for n in range(_HABITS)) if found.is_column else cells[0]

    def _values(self, tree: Node | None = None, changed: Mapping[Ref, Sequence[Any]] | None = None) -> list[float]:
        values, compute = [], compiled(tree or self._tree)
        for habit, slots in self._slots.items():
            if changed:
                slots = slots | {ref.slot: habits[habit] for ref, habits in changed.items()}
            try:
                values.append(compute(**slots))
            except (ArithmeticError, LookupError):
                continue
        return values

    def _with(self, slip: str, odds: float, ref: Ref, habits: Sequence[Any], *about: Ref) -> Guess:
        return Guess(slip, odds, self._values(changed={ref: habits}), about or (ref,))

    def _unit(self, ref: Ref) -> units.Unit | None:
        declared = self._cell.frame.exercise.glossary.declared(ref)
        return getattr(declared, "unit", None) if ref.kind is Kind.NUMBER else None

    @cached_property
    def _neighbours(self) -> list[tuple[Ref, units.Unit]]:
        """The figures at hand, the nearest first."""
        named = (found.ref for found in reversed(self._cell.names.at_hand) if found.symbol)
        return [(ref, unit) for ref in named if (unit := self._unit(ref))]

    def _rivals_of(self, ref: Ref) -> list[tuple[Ref, float, Habits]]:
        """The quantities that could be taken for this one: of its unit, or with its letter."""
        if (unit := self._unit(ref)) is None or ref.reach is not Reach.HERE:
            return []
        rivals = []
        for other, theirs in self._neighbours:
            same_letter = other.symbol[0].casefold() == ref.symbol[0].casefold()
            if (theirs is unit or same_letter) and other.slot != ref.slot:
                rivals.append((other, (2 if theirs is unit else 0.7) * (1.5 if same_letter else 1)))
        rivals = sorted(rivals, key=lambda rival: -rival[1])[:_MOST_RIVALS]
        valued = ((other, odds / len(rivals) ** 0.5, self._value(other)) for other, odds in rivals)
        return [rival for rival in valued if None not in rival[2]]

    def _mistaken(self, ref: Ref) -> Iterator[Guess]:
        for rival, odds, habits in self._rivals[ref]:
            yield self._with("other_quantity", odds, ref, habits, ref, rival)
            if self._unit(rival) is self._unit(ref) and None not in self._found[ref]:
                yield self._with("term_added", odds / 3, ref, list(map(operator.add, self._found[ref], habits)), rival)
        if ref.owner:
            column = self._value(replace(ref, reach=Reach.ALL))
            for index in (self._cell.position - 2, self._cell.position):
                if 0 <= index < len(column[0]):
                    yield self._with("other_row", 1, ref, [own[index] for own in column])

    def _miscopied(self, ref: Ref) -> Iterator[Guess]:
        stated = self._found[ref][0]
        for slip, odds, factor in _factors(self._unit(ref), stated):
            yield self._with(slip, odds, ref, [factor * (value or 0) for value in self._found[ref]])
        swapped = list(with_digits_swapped(exact(stated).normalize()))
        yield from (
            self._with("figure_miscopied", 0.9 / len(swapped), ref, [float(other)] * _HABITS) for other in swapped
        )
        if stated % 1:
            yield self._with("figure_rounded", 1, ref, [round_nearest(stated)] * _HABITS)

    def _exchanged(self) -> Iterator[Guess]:
        singles = [ref for ref in self._tree.refs if ref.reach is Reach.HERE and self._unit(ref)][:_MOST_RIVALS]
        for one, two in combinations(singles, 2):
            values = self._values(changed={one: self._found[two], two: self._found[one]})
            yield Guess("quantities_exchanged", 1.5 if self._unit(one) is self._unit(two) else 0.15, values, (one, two))

    def _with_a_term_more(self) -> Iterator[Guess]:
        """Such as the locomotive's mass, added to the consist's."""
        unused = ((ref, unit) for ref, unit in self._neighbours if ref not in self._found)
        others, right = [ref for ref, unit in unused if unit.label and unit is self._step.unit], self._values()
        for ref in others[:_MOST_RIVALS]:
            if None not in (terms := self._value(ref)):
                yield Guess("term_added", 1.5 / len(others), [value + terms[0] for value in right], (ref,))

    def _of_columns(self) -> Iterator[Guess]:
        columns = {ref: self._found[ref] for ref in self._tree.refs if isinstance(self._found[ref][0], tuple)}
        for ref, habits in columns.items():
            if all(type(value) in (int, float) for own in habits for value in own) and min(habits[0], default=0) < 0:
                yield self._with("minus_of_figure_lost", 3, ref, [tuple(map(abs, own)) for own in habits])
        count = max((len(habits[0]) for habits in columns.values()), default=0)
        for row in range(count if count > 1 else 0):
            fewer = {ref: [own[:row] + own[row + 1 :] for own in habits] for ref, habits in columns.items()}
            more = {ref: [own + own[row : row + 1] for own in habits] for ref, habits in columns.items()}
            yield Guess("row_left_out", 3 if row in (0, count - 1) else 6 / count, self._values(changed=fewer))
            yield Guess("row_twice", 1.5 / count, self._values(changed=more))


def _factors(unit: units.Unit | None, stated: float) -> Iterator[tuple[str, float, float]]:
    """What a figure may have been multiplied by on its way into the formula."""
    yield from (("figure_tenfold", 0.6, factor) for factor in (10.0, 0.1))
    yield "minus_of_figure_lost" if stated < 0 else "figure_negated", 3 if stated < 0 else 0.3, -1.0
    if unit:
        yield from (("figure_in_other_unit", 1, float(unit.factors_to(to)[0])) for to in units.other_units(unit))
    if unit is units.PERCENT or unit is units.PERMILLE:
        yield "figure_in_other_unit", 1.5, float(unit.size)
