"""XLSX through openpyxl, which unlike calamine tells a cell's number format."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from calculations.text import InputError, Text
from grading.spreadsheets.rows import MOST_COLUMNS, Tab, collect

#: In the whole workbook, with the empty ones that openpyxl makes up to fill the gaps.
_MOST_CELLS = 3_000_000
_TOO_WIDE = Text(
    "У файлі забагато клітинок, зокрема порожніх. Скопіюйте таблицю в нову книгу або збережіть як CSV.",
    "The file has too many cells, counting empty ones. Copy the table into a new workbook, or save it as CSV.",
)
_ZERO_PADDED = re.compile(r"0{2,30}(?=;|$)")


def read_xlsx(data: bytes) -> Iterator[Tab]:
    import openpyxl

    with warnings.catch_warnings(action="ignore", category=UserWarning):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    allowance = [_MOST_CELLS]
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield collect(sheet.title, _lines(sheet, allowance))


def _lines(sheet: Any, allowance: list[int]) -> Iterator[tuple[int, list[object]]]:
    # Some programs state a size that is too small, and openpyxl would stop there.
    sheet.reset_dimensions()
    for line, cells in enumerate(sheet.iter_rows(), 1):
        allowance[0] -= 1 + len(cells)
        if allowance[0] < 0:
            raise InputError(_TOO_WIDE)
        if cells:
            yield line, [_value(cell) for cell in cells[:MOST_COLUMNS]]


def _value(cell: Any) -> object:
    if isinstance(cell.value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{cell.value * 100:.15g}%"
    whole = isinstance(cell.value, int | float) and float(cell.value).is_integer()
    if whole and (zeros := _ZERO_PADDED.match(cell.number_format or "")):
        return str(int(cell.value)).zfill(len(zeros[0]))
    return cell.value
