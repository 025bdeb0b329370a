"""Handing variants out: each student gets a task with its own frozen copy of the givens."""

import math
import re
import secrets
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from operator import attrgetter
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from calculations.catalog.tables import current_tables
from calculations.text import InputError, Text
from calculations.worksheets.exercise import Numbering
from calculations.worksheets.variants import givens_for, printed_names
from grading.courses.models import Assignment, Course, Student, Task
from grading.courses.statistics import refresh_statistics

#: A generated variant may not suit the givens that the instructor has fixed.
_DRAWS = 20
_UNUSABLE = Text("«{title}», варіант {variant}: {cause}", "“{title}”, variant {variant}: {cause}")


class Dealer:
    """Chooses one assignment's variants and works out their givens. It saves nothing.

    That can take seconds, so call it outside a transaction: on SQLite one stops every student's submit.
    """

    def __init__(self, assignment: Assignment, dealt: Iterable[tuple[int, str]] = ()) -> None:
        """``dealt`` has the group and the variant of each task that there already is."""
        self._assignment = assignment
        self._tables = current_tables(assignment.course_id)
        self._names = printed_names(assignment.exercise, self._tables)
        self._givens: dict[str, dict[str, Any]] = {}
        self._taken: dict[int, set[str]] = defaultdict(set)
        for group_id, variant in dealt:
            self._taken[group_id].add(variant)

    def task_for(self, student: Student) -> Task:
        variant = self._printed(student) or self.generated()
        self._taken[student.group_id].add(variant)
        return Task(assignment=self._assignment, student=student, variant=variant, givens=self.givens(variant))

    def givens(self, variant: str) -> dict[str, Any]:
        if variant not in self._givens:
            assignment = self._assignment
            try:
                self._givens[variant] = givens_for(assignment.exercise, variant, self._tables, assignment.fixed_givens)
            except InputError as error:
                raise InputError(_UNUSABLE.format(title=assignment.title, variant=variant, cause=error.text)) from error
        return self._givens[variant]

    def _printed(self, student: Student) -> str | None:
        printed, mode, names = self._assignment.exercise.printed, self._assignment.variants, self._names
        if not printed or not names or mode == Assignment.Variants.GENERATED:
            return None
        if printed.numbering is Numbering.RECORD_BOOK:
            name, repeats = record_book_code(student), False
        else:
            name, repeats = names[(student.list_number - 1) % len(names)], student.list_number > len(names)
        is_own = not repeats and name not in self._taken[student.group_id]
        return name if is_own or mode == Assignment.Variants.PRINTED else None

    def generated(self) -> str:
        """The name of a new variant, which nobody has seen."""
        for _draw in range(_DRAWS):
            name = f"g{100_000 + secrets.randbelow(900_000_000)}"
            with suppress(InputError):
                self.givens(name)
                break
        return name


def check_same_version(dealt_for: Assignment, current: Assignment) -> None:
    """Givens are worked out with no lock held, and a regrade may move the assignment meanwhile."""
    if dealt_for.version_id != current.version_id:
        moved = Text("Завдання щойно перейшло на нову версію. Спробуйте ще раз.", "Its version has changed. Try again.")
        raise InputError(moved)


def students_of(assignment: Assignment) -> QuerySet[Student]:
    """Those who should have a task, in the order in which variants are dealt."""
    students = Student.objects.filter(group__course=assignment.course_id, is_active=True).order_by("list_number", "pk")
    return students.filter(group=assignment.group_id) if assignment.group_id else students


def waiting_for(assignment: Assignment) -> list[Student]:
    """Those who lack a task of the assignment, which need not be saved yet.

    Each copy of the exercise that a student has brought from another group stands in for one of this group's.
    """
    students = students_of(assignment)
    waiting = list(students.exclude(tasks__assignment=assignment) if assignment.pk else students)
    if not assignment.group_id or not waiting:
        return waiting
    same = {"own_title": assignment.own_title} if assignment.is_by_hand else {}
    copies = Assignment.objects.filter(course=assignment.course_id, exercise_name=assignment.exercise_name, **same)
    groups = dict(copies.exclude(group=None).values_list("pk", "group"))
    earlier = {pk for pk, group in groups.items() if group == assignment.group_id and pk < (assignment.pk or math.inf)}
    held: dict[int, set[int]] = defaultdict(set)
    tasks = Task.objects.filter(assignment__in=list(groups), student__group=assignment.group_id)
    for student_id, assignment_id in tasks.values_list("student", "assignment"):
        held[student_id].add(assignment_id)
    return [
        one for one in waiting if sum(groups[pk] != one.group_id for pk in held[one.pk]) <= len(earlier - held[one.pk])
    ]


def hand_out(*, course: Course) -> int:
    """Give every student each task that they lack, and return how many that was. No task is changed.

    A variant that cannot be made raises :class:`InputError`, after all the others have been handed out.
    """
    made, errors = 0, []
    for assignment in course.assignments.all():
        if not (waiting := waiting_for(assignment)):
            continue
        dealer = Dealer(assignment, assignment.tasks.values_list("student__group", "variant"))
        tasks = []
        for student in waiting:
            try:
                tasks.append(dealer.task_for(student))
            except InputError as error:
                errors.append(error)
        made += _store(assignment, tasks)
    # An import of students ends here too.
    transaction.on_commit(refresh_statistics, robust=True)
    if errors:
        raise errors[0]
    return made


@transaction.atomic
def _store(assignment: Assignment, tasks: list[Task]) -> int:
    """Only what is still wanted, since the course may have changed while the givens were worked out."""
    current = Assignment.objects.select_for_update().filter(pk=assignment.pk).first()
    dealt_by = attrgetter("variants", "fixed_givens", "version_id")
    if not current or dealt_by(current) != dealt_by(assignment):
        return 0
    waiting = set(students_of(current).exclude(tasks__assignment=current).values_list("pk", flat=True))
    return len(Task.objects.bulk_create([task for task in tasks if task.student_id in waiting], batch_size=500))


def record_book_code(student: Student) -> str:
    """The last two digits of the record book; for a student who has none, of the number in the list."""
    digits = re.sub("[^0-9]", "", student.record_book) or str(student.list_number)
    return digits[-2:].zfill(2)


def lacks_record_book(student: Student) -> bool:
    return not re.search("[0-9]", student.record_book)


def goes_by_record_book(assignment: Assignment) -> bool:
    printed = assignment.exercise.printed
    coded = printed is not None and printed.numbering is Numbering.RECORD_BOOK
    return coded and assignment.variants != Assignment.Variants.GENERATED
