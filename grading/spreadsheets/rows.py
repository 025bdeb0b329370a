"""What every format is read into, and the limits that hold for all of them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time

from calculations.text import InputError, Text

MOST_BYTES = 5 * 1024 * 1024
MOST_ROWS = 5000
#: Cells further to the right are not read.
MOST_COLUMNS = 256
#: Rows allowed on top of ``MOST_ROWS``, for a title and a header.
TITLE_ROWS = 30

TOO_LARGE = Text("Файл більший за 5 МБ.", "The file is larger than 5 MB.")
TOO_LONG = Text("У таблиці понад {most} рядків.", "The table has more than {most} rows.").format(most=MOST_ROWS)
DAMAGED = Text(
    "Файл пошкоджено або захищено паролем. Збережіть його ще раз як XLSX чи CSV, без пароля.",
    "The file is damaged or protected by a password. Save it again as XLSX or CSV, with no password.",
)

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ud800-\udfff\ufeff]")


class Figure(str):
    """The text of a workbook's number cell, whose dot is surely a decimal mark."""


@dataclass(frozen=True)
class Row:
    """``line`` is the number that the author sees in their editor. Cells are trimmed; the last is not empty."""

    line: int
    cells: tuple[str, ...]

    def cell(self, index: int | None) -> str:
        return self.cells[index] if index is not None and index < len(self.cells) else ""


@dataclass(frozen=True)
class Tab:
    """The rows that are not empty. Only a workbook's sheets have a ``name``."""

    name: str
    rows: tuple[Row, ...]


def collect(name: str, lines: Iterable[tuple[int, Iterable[object]]]) -> Tab:
    """Stops reading ``lines`` as soon as there are too many."""
    rows = []
    for line, values in lines:
        cells = [as_text(value) for value, _column in zip(values, range(MOST_COLUMNS), strict=False)]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, tuple(cells)))
        if len(rows) > MOST_ROWS + TITLE_ROWS:
            raise InputError(TOO_LONG)
    return Tab(as_text(name), tuple(rows))


def as_text(value: object) -> str:
    """A cell on one line. A number has a dot and no needless ``.0``; a date is in ISO form."""
    if value is None or value == "":
        return ""
    if isinstance(value, Figure):
        return value
    if isinstance(value, float):
        return Figure(f"{value:.15g}")
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    text = value.isoformat() if isinstance(value, date | time) else str(value)
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
