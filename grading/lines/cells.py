"""Reading the figures of an uploaded table, in whatever unit its header or its cells name."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from calculations.formulas.rounding import exact
from calculations.text import InputError, Text
from calculations.worksheets import units
from calculations.worksheets.givens import Given
from calculations.worksheets.steps import Number
from grading import spreadsheets
from grading.marking.reading import read

_EMPTY = {"", "-", "–", "—", "−"}
_TOTALS = {
    spreadsheets.header_key(word) for word in ("разом", "усього", "всього", "сума", "итого", "всего", "total", "sum")
}
_UNIT_IN_TITLE = re.compile(r"[,(\[]\s*([^,()\[\]]+?)\s*[)\]]?$|[ _]([^ _()\[\]]+)$")
_LIKE_A_UNIT = re.compile(r"[a-zа-яі/]{2,6}")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")

_NO_TABLE = Text(
    "Не знайдено рядка заголовків зі стовпцями {columns}. Звірте свій файл зі зразком.",
    "No header row with the columns {columns} was found. Compare your file with the sample.",
)
_NO_ROWS = Text("Під заголовками немає жодного рядка.", "There is no row below the header.")
_OTHER_UNIT = Text(
    "У рядку {line} стовпець «{title}» має бути в одиницях «{unit}».",
    "On line {line} the column “{title}” must be in {unit}.",
)
_NOT_A_NUMBER = Text(
    "{label}: «{text}» не є числом у потрібних одиницях.", "{label}: “{text}” is not a number in the right unit."
)
_TWO_MEANINGS = Text(
    "{label}: незрозуміло, чи в «{text}» відокремлено тисячі, чи дробову частину. Запишіть тисячі без коми й крапки.",
    "{label}: “{text}” may have a thousands separator or decimals. Write thousands with no comma or dot.",
)
_REQUIRED = Text("{label}: клітинка порожня.", "{label}: the cell is empty.")
_OUT_OF_RANGE = Text(
    "{label}: {value} {unit} — поза межами від {least} до {most}.",
    "{label}: {value} {unit} is not from {least} to {most}.",
)


@dataclass(frozen=True)
class Problem:
    """``line`` is the row's number in the author's editor, or ``None`` for the table as a whole."""

    line: int | None
    text: Text


@dataclass(frozen=True)
class Column:
    """``titles`` and ``units`` (spellings that may follow a title) are separated by bars."""

    given: Given
    titles: str
    units: str = ""

    def synonyms(self) -> list[str]:
        titles = self.titles.split("|")
        return [self.given.key, *titles, *(f"{title} {unit}" for title in titles for unit in self.units.split("|"))]


class Upload:
    """The table of a file, found by its ``needed`` columns. Raises :class:`InputError` if there is none."""

    def __init__(self, found: Sequence[spreadsheets.Tab], columns: Iterable[Column], needed: Collection[Given]) -> None:
        synonyms: Mapping[str, list[str]] = {column.given.key: column.synonyms() for column in columns}
        table = spreadsheets.find_table(found, synonyms, lambda keys: all(given.key in keys for given in needed))
        if table is None:
            names = Text(*(", ".join(f"«{getattr(given.label, lang)}»" for given in needed) for lang in ("uk", "en")))
            raise InputError(_NO_TABLE.format(columns=names))
        self.table = table
        self.rows = [row for row in table.rows if not self._is_aside(row)]
        self._units_row = self.rows.pop(0) if self.rows and self._names_units(self.rows[0], needed) else None
        if not self.rows:
            raise InputError(_NO_ROWS)

    @property
    def unread(self) -> list[str]:
        """The titles that were not understood, so that a lost column of curves does not pass unseen."""
        read_at = set(self.table.columns.values())
        return [title[:60] for index, title in enumerate(self.table.header.cells) if title and index not in read_at]

    def _is_aside(self, row: spreadsheets.Row) -> bool:
        """A total, the header repeated on a new page, or the columns' numbers."""
        cells = [cell for cell in row.cells if cell]
        numbers_columns = cells == [str(place) for place in range(1, len(self.table.header.cells) + 1)]
        return numbers_columns or row.cells == self.table.header.cells or spreadsheets.header_key(cells[0]) in _TOTALS

    def _names_units(self, row: spreadsheets.Row, needed: Collection[Given]) -> bool:
        return not any(re.search("[1-9]", cell) for cell in row.cells) and all(
            not (cell := self.text(row, given).strip("()[]")) or units.find_unit(cell, given.unit) for given in needed
        )

    def text(self, row: spreadsheets.Row, given: Given) -> str:
        cell = self.table.cell(row, given.key)
        return "" if cell in _EMPTY else cell

    def unit(self, given: Given) -> units.Unit | None:
        """The unit that the column's title names, or the row under it, if either does."""
        if not str(given.unit):
            return None
        title = self.table.cell(self.table.header, given.key)
        if self._units_row and (below := self.text(self._units_row, given)):
            title = f"{title}, {below.strip('()[]')}"
        if not (named := _UNIT_IN_TITLE.search(title)):
            return None
        unit = units.find_unit(named[1] or named[2], given.unit)
        if unit is None and not _LIKE_A_UNIT.fullmatch(named[1] or ""):
            return None
        # «%» may be a true per cent, or a «‰» that lost a ring in an old code page.
        if unit is None or unit.quantity != given.unit.quantity or unit is units.PERCENT:
            raise InputError(_OTHER_UNIT.format(line=self.table.header.line, title=title[:60], unit=given.unit.label))
        return unit

    def number(self, row: spreadsheets.Row, given: Given, unit: units.Unit | None = None) -> Any:
        """The cell in the given's unit, or ``None`` for an empty optional one. ``unit`` is the column's."""
        text, unit = self.text(row, given), unit or given.unit
        if not text:
            if given.optional:
                return None
            raise InputError(_REQUIRED.format(label=given.label))
        if unit in (units.METRE, units.NEWTON, units.KILOGRAM_FORCE) and _THOUSANDS_OR_DECIMALS.fullmatch(text):
            raise InputError(_TWO_MEANINGS.format(label=given.label, text=text))
        written = read(Number(key=given.key, label=given.label, unit=unit), text.removesuffix("°")).value
        if not isinstance(written, Decimal) or text.endswith("%"):
            raise InputError(_NOT_A_NUMBER.format(label=given.label, text=text[:40]))
        value = exact(float(written * unit.size / given.unit.size))
        if given.least is not None and given.most is not None and not given.least <= value <= given.most:
            limits = {"unit": given.unit.label, "least": given.least, "most": given.most}
            raise InputError(_OUT_OF_RANGE.format(label=given.label, value=value, **limits))
        return replace(given, least=None, most=None).clean(value)
