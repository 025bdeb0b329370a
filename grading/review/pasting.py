"""Finding whose grade each line of a pasted list is. A line that might be either of two students' is nobody's."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from django.utils.translation import gettext as _

from grading.courses.models import Student
from grading.courses.names import search_key

#: In a line with no tabs, the grade is what it ends with.
_LAST_WORD = re.compile(
    r"(.*?)[\s:,–—-]*?(?:^|\s)((?:\d[\d.,]*\s*(?:/|з|із|зі)\s*)?\d[\d.,]*\s*%?|(?:не\s*)?за[рл]\w*\.?|зв\.?|звільнен\w+|[–—-])",
    re.IGNORECASE,
)
_LONGEST_LINE = 300


@dataclass
class Pasted:
    """``grades`` are by student, as written. ``left`` has each line that was not used, with the reason."""

    grades: dict[int, str] = field(default_factory=dict)
    left: list[tuple[str, str]] = field(default_factory=list)


def read_pasted(text: str, students: Sequence[Student]) -> Pasted:
    """A line ends with the grade. Grades with no names are taken in order, if there is one for every student."""
    lines = [line[:_LONGEST_LINE] for line in text.replace("\0", "").splitlines()]
    rows = [_cells(line) for line in lines]
    if not any(cell for row in rows for cell in row[:-1]):
        return _in_order([row[-1] for row in rows], students)
    found, claims = Pasted(), defaultdict(list)
    for line, (*about, grade) in zip(lines, rows, strict=True):
        shown = " ".join(line.split())
        if not shown:
            continue
        if not grade:
            found.left.append((shown, _("немає оцінки")))
        elif len(matches := _whose(about, students)) == 1:
            claims[matches[0].pk].append((shown, grade))
        elif matches:
            found.left.append((shown, _("таких студентів кілька: допишіть ім’я або шифр")))
        else:
            found.left.append((shown, _("такого студента в цьому списку немає")))
    for student_id, claimed in claims.items():
        if len({grade for _shown, grade in claimed}) == 1:
            found.grades[student_id] = claimed[0][1]
        else:
            found.left += [(shown, _("цьому студентові вписано різні оцінки")) for shown, _grade in claimed]
    return found


def _cells(line: str) -> list[str]:
    if "\t" in line or ";" in line:
        return [cell.strip().strip('"') for cell in line.split("\t" if "\t" in line else ";")]
    parts = _LAST_WORD.fullmatch(line.strip())
    return [parts[1], parts[2]] if parts else [line.strip(), ""]


def _in_order(grades: list[str], students: Sequence[Student]) -> Pasted:
    while len(grades) > len(students) and not grades[-1]:
        grades.pop()
    if len(grades) == len(students):
        return Pasted({student.pk: grade for student, grade in zip(students, grades, strict=True) if grade})
    counts = _("рядків — %(lines)s, а студентів — %(students)s; щоб не сплутати, чия де оцінка, додайте прізвища")
    return Pasted(left=[(", ".join(grades[:5]) + ", …", counts % {"lines": len(grades), "students": len(students)})])


def _whose(cells: Sequence[str], students: Sequence[Student]) -> list[Student]:
    """The name decides. A record book or an email tells namesakes apart, and serves alone where there is no name."""
    tokens = {token.casefold() for cell in cells for token in (cell, *cell.split())}
    by_code = [one for one in students if tokens & {one.record_book.casefold(), one.email.casefold()} - {""}]
    # A word with a digit or an at sign is a group, a number or an address.
    words = _words(" ".join(word for cell in cells for word in cell.split() if not re.search(r"[\d@]", word)))
    if not words:
        return by_code
    named = [one for one in students if _is_named(words, _words(one.full_name))]
    return [one for one in named if one in by_code] or named


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W\d_]+", search_key(name)))


def _is_named(written: Sequence[str], name: Sequence[str]) -> bool:
    """The surname in full, before or after the other names, which may be initials or be left out."""
    if not name or name[0] not in written:
        return False
    others = list(written)
    others.remove(name[0])
    return all(word in (own, own[0]) for word, own in zip(others, name[1:], strict=False))
