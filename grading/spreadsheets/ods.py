"""ODS, read directly: calamine drops the zeros that a cell shows, and expands repeats without a limit."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from grading.spreadsheets.rows import MOST_COLUMNS, Tab, as_text, collect

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "style", "table", "text")
)


def read_ods(content: bytes) -> Iterator[Tab]:
    """``content`` is the archive's ``content.xml``."""
    document = ElementTree.fromstring(content)
    hidden = {
        style.get(f"{_STYLE}name")
        for style in document.iter(f"{_STYLE}style")
        if any(part.get(f"{_TABLE}display") == "false" for part in style)
    }
    return (
        collect(table.get(f"{_TABLE}name", ""), _lines(table))
        for table in document.iter(f"{_TABLE}table")
        if table.get(f"{_TABLE}style-name", "") not in hidden
    )


def _lines(table: ElementTree.Element) -> Iterator[tuple[int, list[str]]]:
    line = 1
    for row in table.iter(f"{_TABLE}table-row"):
        cells: list[str] = []
        for cell in row:
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            cells += [_value(cell)] * min(repeats, MOST_COLUMNS - len(cells))
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if any(map(as_text, set(cells))):
            yield from ((line + copy, cells) for copy in range(repeats))
        line += repeats


def _value(cell: ElementTree.Element) -> str:
    shown = " ".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
    if (number := cell.get(f"{_OFFICE}value")) is None:
        return cell.get(f"{_OFFICE}date-value", shown)
    if cell.get(f"{_OFFICE}value-type") == "percentage":
        return f"{float(number) * 100:.15g}%"
    padded = re.fullmatch("0[0-9]+", shown) and float(shown) == float(number)
    return shown if padded else as_text(float(number))


def _text(element: ElementTree.Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
