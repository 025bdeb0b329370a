"""An exercise laid out for one variant: a flat list of cells, each wired to those that it uses."""

import inspect
import math
from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from calculations.worksheets.exercise import Exercise
from calculations.worksheets.givens import Row
from calculations.worksheets.steps import Arrangement, Function, Step, Table, Value, cell_key


@dataclass(frozen=True)
class Link:
    """A name that stands for an earlier cell, or for a whole column of them."""

    keys: tuple[str, ...]
    step: Step
    is_column: bool = False


@cache
def _parameters(function: Function) -> tuple[tuple[str, bool], ...]:
    parameters = inspect.signature(function).parameters.values()
    return tuple((parameter.name, parameter.default is parameter.empty) for parameter in parameters)


class Rule:
    """A step's function with the givens filled in. It is called with the values of ``inputs``."""

    def __init__(self, function: Function, scope: Row, aliases: Mapping[str, str]) -> None:
        self._function = function
        self._constants: dict[str, Any] = {}
        links: dict[str, Link] = {}
        for name, required in _parameters(function):
            source = aliases.get(name, name)
            if source not in scope:
                if required:
                    raise NameError(f"“{source}” is neither a given nor an earlier step")
            elif isinstance(found := scope[source], Link):
                links[name] = found
            else:
                self._constants[name] = found
        self.inputs = tuple(dict.fromkeys(key for link in links.values() for key in link.keys))
        place = {key: index for index, key in enumerate(self.inputs)}
        self._cells = [(name, place[link.keys[0]]) for name, link in links.items() if not link.is_column]
        self._columns = [(name, [place[k] for k in link.keys]) for name, link in links.items() if link.is_column]

    def __call__(self, values: Sequence[Value] = ()) -> Any:
        arguments = self._constants.copy()
        for name, index in self._cells:
            arguments[name] = values[index]
        for name, indices in self._columns:
            arguments[name] = tuple(values[index] for index in indices)
        return self._function(**arguments)

    def misreading(self, name: str, change: Callable[[Any], Any]) -> "Rule":
        """The same rule, with the argument ``name`` changed on its way in."""
        function, changed = self._function, copy(self)

        def misread(**arguments: Any) -> Any:
            stated = arguments[name] if name in arguments else inspect.signature(function).parameters[name].default
            return function(**arguments | {name: change(stated)})

        changed._function = misread
        return changed


@dataclass(frozen=True, eq=False)
class Cell:
    """One thing to answer: a step, or a cell of a table. ``scope`` is ``None`` in a row that makes no sense."""

    key: str
    step: Step
    scope: Row | None
    table: Table | None = None
    position: int = 0

    def bind(self, function: Function) -> Rule:
        return Rule(function, self.scope or {}, self.step.aliases)

    @cached_property
    def rule(self) -> Rule | None:
        """The reference way to compute the cell, if it has one."""
        return self.bind(self.step.compute) if self.step.compute and self.scope is not None else None


class Sheet:
    """``arrangements`` give the student's own rows of the tables that allow them, by table key."""

    def __init__(self, exercise: Exercise, givens: Row, arrangements: Mapping[str, Arrangement] | None = None) -> None:
        self.exercise = exercise
        self.givens = givens
        self.arrangements = arrangements or {}
        self.steps = steps_for(exercise, givens)
        self.rows: dict[str, Mapping[int, Row | None]] = {}
        self.cells: dict[str, Cell] = {}
        scope: dict[str, Any] = {**givens, "givens": givens}
        for step in self.steps:
            if isinstance(step, Table):
                self.cells.update((cell.key, cell) for cell in self._table_cells(step, scope.copy()))
                scope.update(self._columns(step))
            else:
                self.cells[step.key] = Cell(step.key, step, scope.copy())
                scope[step.key] = Link((step.key,), step)

    def _table_cells(self, table: Table, scope: dict[str, Any]) -> Iterator[Cell]:
        if table.key in self.arrangements:
            self.rows[table.key] = dict(sorted(self.arrangements[table.key].rows.items()))
        else:
            self.rows[table.key] = dict(enumerate(of_givens(table.rows, self.givens, table), 1))
        for position, row in self.rows[table.key].items():
            own: dict[str, Any] = dict(row or {})
            for column in table.columns:
                key = cell_key(table, position, column)
                yield Cell(key, column, None if row is None else ChainMap(own.copy(), scope), table, position)
                own[column.key] = Link((key,), column)

    def _columns(self, table: Table) -> Iterator[tuple[str, Link]]:
        positions = [position for position, row in self.rows[table.key].items() if row is not None]
        for column in table.columns:
            keys = tuple(cell_key(table, position, column) for position in positions)
            yield f"{table.key}__{column.key}", Link(keys, column, is_column=True)

    def solve(self) -> dict[str, Value]:
        """The reference at full precision, by cell key. Raises ``ArithmeticError`` if a step has no value."""
        values: dict[str, Value] = {}
        for key, cell in self.cells.items():
            if rule := cell.rule:
                value = rule([values[name] for name in rule.inputs])
                if not is_value(value):
                    raise ArithmeticError(f"The step {key} of {self.exercise.name} has no value")
                values[key] = value
        return values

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


def is_value(result: Any) -> bool:
    return isinstance(result, str) or (isinstance(result, int | float) and math.isfinite(result))


def of_givens(function: Function, givens: Row, step: Step) -> Any:
    """Call one of a step's functions that use the givens alone."""
    return Rule(function, {**givens, "givens": givens}, step.aliases)()


def steps_for(exercise: Exercise, givens: Row) -> list[Step]:
    """The steps that this variant needs."""
    return [step for step in exercise.steps if step.when is None or of_givens(step.when, givens, step)]


def form_rows(table: Table, givens: Row) -> list[Row]:
    """The rows that a form offers: where the student chooses them, empty ones, whose number tells nothing."""
    if table.layout:
        return [{} for _ in range(of_givens(table.layout.capacity, givens, table))]
    return list(of_givens(table.rows, givens, table))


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
