"""From the rows of a group list to its students and their problems. No Django."""

import re
from collections.abc import Sequence
from dataclasses import replace

from calculations.text import InputError, Text
from grading.courses.names import search_key
from grading.rosters.cells import is_name, list_number, read_entry, typed_name
from grading.rosters.columns import roster_table
from grading.rosters.entries import MOST_LIST_NUMBER, Entry, Roster, record_book_key
from grading.rosters.guessing import FOOTER
from grading.spreadsheets import Row, Tab, Table, header_key

#: Unlike a bare «Декан», which may be a surname, this is no student wherever it stands.
_OFFICE = re.compile(r"[\w. ]{1,40} (факультету|групи|кафедри|інституту|курсу|відділення)\b", re.IGNORECASE)

_NO_NUMBER = Text("Немає номера у списку, тому взято вільний.", "There is no list number, so a free one is taken.")
_NO_STUDENTS = Text("У списку немає жодного студента.", "The list has no students.")
_SKIPPED = Text("Рядок пропущено, бо це не студент: «{text}».", "The line is skipped, as it is no student: “{text}”.")
_REPEATED_ROW = Text("Повторює рядок {first}, тому пропущено.", "It repeats line {first} and is skipped.")
_NAMESAKE = Text(
    "Те саме ім’я в рядку {first}: це буде двоє різних студентів.",
    "Line {first} has the same name: they will be two students.",
)
_REPEATS = {
    "record_book": Text("Шифр {value} уже є в рядку {first}.", "The record book {value} is also on line {first}."),
    "email": Text("Адреса {value} уже є в рядку {first}.", "The address {value} is also on line {first}."),
    "list_number": Text(
        "Номер {value} уже є в рядку {first}. Якщо тут кілька груп, завантажте кожну окремо.",
        "The number {value} is also on line {first}. If there are several groups here, import each on its own.",
    ),
}


def read_roster(sheets: Sequence[Tab], group: str = "") -> Roster:
    """Where a file has a sheet or rows for each of several groups, ``group`` picks its own."""
    own_sheets = [sheet for sheet in sheets if group and header_key(sheet.name) == header_key(group)]
    table, title = roster_table(own_sheets or sheets)
    used = set(table.columns.values())
    roster = Roster(
        unread_columns=[title for index, title in enumerate(table.header.cells) if title and index not in used]
    )
    rows = _rows_of_group(table, group)
    for row in title:
        roster.warn(row.line, _SKIPPED, text=_quote(row))
    last_student = max((row.line for row in rows if not _is_aside(table, row)), default=0)
    seen: dict[tuple[str, object], Entry] = {}
    for row in rows:
        if _is_filler(table, row):
            continue
        if _is_aside(table, row) and (row.line > last_student or not _may_be_a_person(typed_name(table, row))):
            roster.warn(row.line, _SKIPPED, text=_quote(row))
        else:
            _add(roster, read_entry(roster, table, row), seen)
    if not roster.entries:
        raise InputError(_NO_STUDENTS)
    _fill_gaps(roster)
    return roster


def _may_be_a_person(name: str) -> bool:
    return is_name(name) and not _OFFICE.match(name)


def _fill_gaps(roster: Roster) -> None:
    """In a numbered list, a row with no number takes the one after its neighbour's, if that is free."""
    used = {entry.list_number for entry in roster.entries}
    if used == {None}:
        return
    refused = {problem.line for problem in roster.problems if problem.is_error}
    previous: int | None = 0
    for index, entry in enumerate(roster.entries):
        if entry.list_number is None and entry.line not in refused:
            if previous is not None and previous < MOST_LIST_NUMBER and previous + 1 not in used:
                roster.entries[index] = replace(entry, list_number=previous + 1)
                used.add(previous + 1)
            roster.warn(entry.line, _NO_NUMBER)
        previous = roster.entries[index].list_number


def _rows_of_group(table: Table, group: str) -> Sequence[Row]:
    groups = {row.line: set(map(header_key, table.cell(row, "group").split(","))) - {""} for row in table.rows}
    named = set().union(*groups.values())
    if not group or len(named) < 2:
        return table.rows
    if header_key(group) not in named:
        several = Text(
            "У списку кілька груп ({names}), але немає групи «{group}». Залиште рядки однієї групи.",
            "The list has several groups ({names}) but not “{group}”. Leave the rows of one group.",
        )
        names = sorted({table.cell(row, "group")[:40] for row in table.rows} - {""})
        raise InputError(several.format(names=", ".join(names[:10]), group=group))
    return [row for row in table.rows if header_key(group) in groups[row.line] or not groups[row.line]]


def _is_filler(table: Table, row: Row) -> bool:
    """A repeated header, a row that numbers the columns, or a numbered row left empty."""
    cells = list(filter(None, row.cells))
    numbers_columns = len(cells) > 1 and cells == [str(number) for number in range(1, len(cells) + 1)]
    if numbers_columns or row.cells == table.header.cells:
        return True
    return cells == [table.cell(row, "list_number")] and list_number(cells[0]) is not None


def _is_aside(table: Table, row: Row) -> bool:
    """A total, a signature or a subheading."""
    if list_number(table.cell(row, "list_number")) and not FOOTER.match(row.cells[0]):
        return False
    cells = list(filter(None, row.cells))
    if _OFFICE.match(typed_name(table, row)):
        return True
    if FOOTER.match(cells[0] if cells else "") and not re.fullmatch(r"(\w+ ){2}\w+(ич|на)", cells[0]):
        is_identified = re.search(r"\d", table.cell(row, "record_book")) or "@" in table.cell(row, "email")
        return not (is_identified and " " in (name := typed_name(table, row)) and is_name(name))
    return not typed_name(table, row) and not table.cell(row, "record_book") and not table.cell(row, "email")


def _quote(row: Row) -> str:
    return " ".join(filter(None, row.cells))[:80]


def _add(roster: Roster, entry: Entry, seen: dict[tuple[str, object], Entry]) -> None:
    keys = {
        "record_book": record_book_key(entry.record_book),
        "email": entry.email,
        "list_number": entry.list_number,
        "full_name": search_key(entry.full_name),
    }
    earlier = {name: seen[name, key] for name, key in keys.items() if key and (name, key) in seen}
    clashes = [name for name in earlier if name in _REPEATS]
    if clashes and _is_repeat(entry, earlier[clashes[0]]):
        roster.warn(entry.line, _REPEATED_ROW, first=earlier[clashes[0]].line)
        return
    for name in clashes:
        roster.refuse(entry.line, _REPEATS[name], value=str(getattr(entry, name)), first=earlier[name].line)
    if "full_name" in earlier:
        roster.warn(entry.line, _NAMESAKE, first=earlier["full_name"].line)
    for name, key in keys.items():
        seen.setdefault((name, key), entry)
    roster.entries.append(entry)


def _is_repeat(entry: Entry, earlier: Entry) -> bool:
    same_name = search_key(entry.full_name) == search_key(earlier.full_name)
    return same_name and (entry.record_book, entry.email) == (earlier.record_book, earlier.email)
