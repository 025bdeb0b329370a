"""The course's data tables: what each one holds, and a way to look rows up wherever they are kept."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from calculations.text import InputError, Text
from calculations.worksheets.givens import Given, Parameter, Row

_PACKAGE = Path(__file__).resolve().parent.parent

#: A wheel carries the fixtures inside the package; a checkout keeps them at its top level.
FIXTURES = _PACKAGE / "fixtures" if (_PACKAGE / "fixtures").is_dir() else _PACKAGE.parent / "fixtures"

NOTE = Given("note", Text("Примітка", "Note"), kind="text", optional=True)


@dataclass(frozen=True, eq=False, kw_only=True)
class DataTable:
    """A table that ships as ``fixtures/<name>.csv``.

    ``key`` names the columns that identify a row, by default the first. ``check`` raises :class:`InputError`
    for a row whose cells are each valid but do not go together.
    """

    name: str
    title: Text
    key: tuple[str, ...] = ()
    columns: tuple[Given, ...]
    check: Callable[[Row], None] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", self.key or (self.columns[0].key,))

    def clean(self, raw: Row) -> dict[str, Any]:
        row = {column.key: column.clean(raw.get(column.key)) for column in self.columns}
        if self.check:
            self.check(row)
        return row

    def key_of(self, row: Row) -> tuple[str, ...]:
        return tuple(str(row[column]) for column in self.key)

    def shipped(self) -> list[Row]:
        with (FIXTURES / f"{self.name}.csv").open(encoding="utf-8", newline="") as lines:
            return [self.clean(raw) for raw in csv.DictReader(lines)]


class Tables:
    """One consistent view of the tables and parameters. Each table is loaded once, on first use."""

    def __init__(
        self,
        load: Callable[[DataTable], Sequence[Row]] = DataTable.shipped,
        parameters: Mapping[str, Any] | None = None,
    ) -> None:
        self._load = load
        self._parameters = parameters or {}
        self._loaded: dict[str, Sequence[Row]] = {}

    def rows(self, table: DataTable, **equal: Any) -> list[Row]:
        """The rows whose columns have the given values, in the table's order."""
        if table.name not in self._loaded:
            self._loaded[table.name] = self._load(table)
        wanted = [(column, str(value)) for column, value in equal.items()]
        return [row for row in self._loaded[table.name] if all(str(row[c]) == v for c, v in wanted)]

    def row(self, table: DataTable, **equal: Any) -> Row:
        for row in self.rows(table, **equal):
            return row
        raise missing_row(table, ", ".join(map(str, equal.values())))

    def parameter(self, parameter: Parameter) -> Any:
        return self._parameters.get(parameter.key, parameter.default)


def missing_row(table: DataTable, name: str) -> InputError:
    problem = Text("У таблиці «{table}» немає запису «{name}».", "The table “{table}” has no entry “{name}”.")
    return InputError(problem.format(table=table.title, name=name[:40]))


#: The tables as the package ships them.
SHIPPED = Tables()
