"""An exercise laid out for one variant: a flat list of cells, each wired to those that it uses."""

import math
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from calculations.formulas.rounding import exact
from calculations.notation.tree import Node, Reach, Ref
from calculations.text import NO_TEXT
from calculations.worksheets.exercise import Exercise, NoValueError
from calculations.worksheets.givens import Row
from calculations.worksheets.glossary import Names, with_definitions
from calculations.worksheets.steps import Arrangement, Function, Instead, Number, Step, Table, Value, Way, cell_key
from calculations.worksheets.wiring import FormulaRule, Link, Rule, as_argument, column_value, given_value


@dataclass(frozen=True, eq=False)
class Cell:
    """One thing to answer: a step, or a cell of a table. ``scope`` is ``None`` in a row that makes no sense."""

    key: str
    step: Step
    scope: Row | None
    frame: "Frame" = field(repr=False)
    table: Table | None = None
    position: int = 0

    @property
    def common_names(self) -> Names:
        """Those that are the same in every variant and row."""
        return self.frame.exercise.glossary.at(self.step, self.table.key if self.table else "")

    @cached_property
    def names(self) -> Names:
        defines = self.step.defines
        return with_definitions(self.common_names, tuple(self.bind(defines)())) if defines else self.common_names

    def bind(self, way: Way | Node) -> Rule:
        """A function, or a formula's text or linked tree."""
        if callable(way):
            return Rule(way, self.scope or {}, self.step.aliases)
        first_row = not self.table or self.position == self.frame.positions[self.table.key][0]
        if isinstance(way, Instead):
            way = self.names.changed(self.names.tree(str(self.step.compute)), way.replacements)
        rule = FormulaRule(self.names.tree(way) if isinstance(way, str) else way, self.find, first_row=first_row)
        rule.most_tries = self.frame.exercise.most_tries
        return rule.only_positive() if isinstance(self.step, Number) and self.step.positive else rule

    def find(self, ref: Ref) -> Any:
        """What a name in a formula stands for: a :class:`Link`, a value, or ``None`` if the variant lacks it."""
        frame = self.frame
        if ref.owner not in frame.positions:
            if ref.is_given:
                return given_value(ref, frame.givens, self.position)
            return None if ref.owner else as_argument((self.scope or {}).get(ref.key))
        positions = frame.positions[ref.owner]
        index = positions.index(self.position) if self.position in positions else -1
        column = frame.exercise.glossary.declared(ref)
        if not isinstance(column, Step):
            return column_value(ref, [frame.rows[ref.owner][position] or {} for position in positions], index)
        if ref.reach is Reach.ALL:
            return Link(tuple(f"{ref.owner}.{position}.{ref.key}" for position in positions), column, is_column=True)
        index -= ref.reach is Reach.ABOVE
        return Link((f"{ref.owner}.{positions[index]}.{ref.key}",), column) if index >= 0 else None

    @cached_property
    def rule(self) -> Rule | None:
        """The reference way to compute the cell, if it has one."""
        return self.bind(self.step.compute) if self.step.compute and self.scope is not None else None


@dataclass
class Frame:
    """What a sheet's cells share. ``positions`` has each table's rows that make sense."""

    exercise: Exercise
    givens: Row
    rows: dict[str, Mapping[int, Row | None]] = field(default_factory=dict)
    positions: dict[str, list[int]] = field(default_factory=dict)


class Sheet:
    """``arrangements`` give the student's own rows of the tables that allow them, by table key."""

    def __init__(self, exercise: Exercise, givens: Row, arrangements: Mapping[str, Arrangement] | None = None) -> None:
        self.exercise = exercise
        self.givens = givens
        self.arrangements = arrangements or {}
        self.steps = steps_for(exercise, givens)
        self.frame = Frame(exercise, givens)
        self.rows = self.frame.rows
        self.cells: dict[str, Cell] = {}
        scope: dict[str, Any] = {**givens, "givens": givens}
        for step in self.steps:
            if isinstance(step, Table):
                self.cells.update((cell.key, cell) for cell in self._table_cells(step, scope.copy()))
                scope.update(self._columns(step))
            else:
                self.cells[step.key] = Cell(step.key, step, scope.copy(), self.frame)
                scope[step.key] = Link((step.key,), step)
        self._scope = scope

    def _table_cells(self, table: Table, scope: dict[str, Any]) -> Iterator[Cell]:
        if table.key in self.arrangements:
            self.rows[table.key] = dict(sorted(self.arrangements[table.key].rows.items()))
        else:
            self.rows[table.key] = dict(enumerate(reference_rows(table, self.givens), 1))
        self.frame.positions[table.key] = [place for place, row in self.rows[table.key].items() if row is not None]
        for position, row in self.rows[table.key].items():
            own: dict[str, Any] = dict(row or {})
            for column in table.columns:
                key = cell_key(table, position, column)
                yield Cell(
                    key, column, None if row is None else ChainMap(own.copy(), scope), self.frame, table, position
                )
                own[column.key] = Link((key,), column)

    def _columns(self, table: Table) -> Iterator[tuple[str, Link]]:
        positions = self.frame.positions[table.key]
        for column in table.columns:
            keys = tuple(cell_key(table, position, column) for position in positions)
            yield f"{table.key}__{column.key}", Link(keys, column, is_column=True)

    def solve(self) -> dict[str, Value]:
        """The reference at full precision, by cell key. Raises :class:`NoValueError`."""
        values: dict[str, Value] = {}
        for key, cell in self.cells.items():
            if rule := cell.rule:
                try:
                    values[key] = rule([values[name] for name in rule.inputs])
                except ArithmeticError as error:
                    raise NoValueError(key) from error
                if not is_value(values[key]):
                    raise NoValueError(key)
                if isinstance(cell.step, Number) and cell.step.by_rule and isinstance(value := values[key], float):
                    values[key] = float(exact(value))
        return values

    def aside(self, step: Step) -> Cell:
        """A cell that has no field, and sees the whole sheet."""
        return Cell(step.key, step, self._scope, self.frame)

    def value_of(self, tree: Node, values: Mapping[str, Value]) -> Any:
        """A formula that is no step, on the cells' ``values``. Raises ``ArithmeticError``."""
        rule = self.aside(_NO_STEP).bind(tree)
        return rule([values[name] for name in rule.inputs])

    def nest(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Values by step key, with each table as a list of rows."""
        nested: dict[str, Any] = {}
        for step in self.steps:
            if isinstance(step, Table):
                nested[step.key] = [
                    {given.key: (row or {}).get(given.key) for given in step.shown}
                    | {column.key: values.get(cell_key(step, position, column)) for column in step.columns}
                    for position, row in self.rows[step.key].items()
                ]
            elif step.key in values:
                nested[step.key] = values[step.key]
        return nested


_NO_STEP = Step(key="", label=NO_TEXT)


def is_value(result: Any) -> bool:
    return isinstance(result, str) or (isinstance(result, int | float) and math.isfinite(result))


def of_givens(function: Function, givens: Row, step: Step) -> Any:
    """Call one of a step's functions that use the givens alone."""
    return Rule(function, {**givens, "givens": givens}, step.aliases)()


def reference_rows(table: Table, givens: Row) -> Sequence[Row]:
    rows: Sequence[Row] = givens[table.rows] if isinstance(table.rows, str) else of_givens(table.rows, givens, table)
    return rows


def steps_for(exercise: Exercise, givens: Row) -> list[Step]:
    """The steps that this variant needs."""
    return [step for step in exercise.steps if step.when is None or of_givens(step.when, givens, step)]


def form_rows(table: Table, givens: Row) -> list[Row]:
    """The rows that a form offers: where the student chooses them, empty ones, whose number tells nothing."""
    if table.layout:
        return [{} for _ in range(of_givens(table.layout.capacity, givens, table))]
    return list(reference_rows(table, givens))


def field_keys(exercise: Exercise, givens: Row) -> list[str]:
    """The key of every field of the form."""
    keys: list[str] = []
    for step in steps_for(exercise, givens):
        if isinstance(step, Table):
            positions = range(1, len(form_rows(step, givens)) + 1)
            keys += [cell_key(step, position, column) for position in positions for column in step.columns]
        else:
            keys.append(step.key)
    return keys
