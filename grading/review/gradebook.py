"""Students × assignments. The page, the exports and the grade sheet are all made from this one table."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from grading.courses.models import Assignment, Course, Group, Student, Task
from grading.courses.names import search_key
from grading.review.scales import Total, total_of
from grading.submissions.models import Submission
from grading.submissions.states import State, state_of

#: What ``state_of`` reads of a task, beside its grade and its assignment.
_PROGRESS = ("returned_for_rework", "extended_deadline", "attempts_used", "draft_revision")


class Entry(NamedTuple):
    """``waits`` says that an attempt has no score yet, so the grade may still move."""

    task_id: int
    state: State
    grade: Decimal | None
    overridden: bool
    waits: bool


@dataclass(frozen=True)
class Line:
    """An entry for each of the gradebook's assignments, or ``None`` where it was not set to this student."""

    student: Student
    group: Group
    entries: Sequence[Entry | None]
    total: Total | None

    @property
    def waits(self) -> bool:
        return any(entry.waits for entry in self.entries if entry)


@dataclass(frozen=True)
class Gradebook:
    """``lines`` go group by group, and by name within a group."""

    course: Course
    assignments: Sequence[Assignment]
    lines: Sequence[Line]

    @property
    def without_email(self) -> int:
        return sum(not line.student.email for line in self.lines)

    @property
    def without_record_book(self) -> int:
        return sum(not line.student.record_book for line in self.lines)


def read_gradebook(course: Course, group: Group | None = None, search: str = "", with_left: bool = False) -> Gradebook:
    """``with_left`` adds the students who have left their group."""
    groups = {found.pk: found for found in course.groups.all()}
    students = list(_students(course, group, search, with_left))
    every = list(course.assignments.all())
    entries = _entries(students, every)
    assignments = [found for found in every if not group or found.group_id in (None, group.pk) or entries.get(found.pk)]
    lines = []
    for student in students:
        own = [entries[assignment.pk].get(student.pk) for assignment in assignments]
        due = [entry.grade for entry in own if entry and (entry.state != State.NOT_OPEN or entry.grade is not None)]
        lines.append(Line(student, groups[student.group_id], own, total_of(due, course.scale)))
    return Gradebook(course, assignments, lines)


def _students(course: Course, group: Group | None, search: str, with_left: bool) -> QuerySet[Student]:
    students = Student.objects.filter(group__course=course).order_by("group", "sort_key", "list_number", "pk")
    if group:
        students = students.filter(group=group)
    if not with_left:
        students = students.filter(is_active=True)
    for word in search.split():
        students = students.filter(Q(search_key__contains=search_key(word)) | Q(record_book__contains=word))
    return students


def _entries(students: Sequence[Student], assignments: Sequence[Assignment]) -> dict[int, dict[int, Entry]]:
    """By assignment and by student."""
    by_id = {assignment.pk: assignment for assignment in assignments}
    # Ids and not subqueries, which on stale statistics PostgreSQL runs again for every row.
    student_ids = [student.pk for student in students]
    tasks = Task.objects.filter(student__in=student_ids, assignment__in=by_id).order_by()
    unscored = Submission.objects.filter(task__student__in=student_ids).exclude(status=Submission.Status.MARKED)
    waiting = set(unscored.order_by().values_list("task", flat=True))
    entries: dict[int, dict[int, Entry]] = defaultdict(dict)

    @cache
    def state(assignment_id: int, graded: bool, *progress: Any) -> State:
        """Most tasks stand alike, and making a model of each would double the time."""
        fields = dict(zip(_PROGRESS, progress, strict=True))
        return state_of(Task(assignment=by_id[assignment_id], grade=0 if graded else None, **fields))

    rows = tasks.values_list("pk", "assignment", "student", "grade", "grade_override", *_PROGRESS)
    for pk, assignment_id, student_id, grade, override, returned, extended, attempts, drafts in rows.iterator():
        standing = state(assignment_id, grade is not None, returned, extended, attempts, min(drafts, 1))
        entries[assignment_id][student_id] = Entry(pk, standing, grade, override is not None, pk in waiting)
    return entries
