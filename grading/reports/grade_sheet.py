"""The grade sheet (відомість): each group's totals, laid out for signing."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.text import InputError, Text
from grading.courses.models import Course, Group
from grading.jobs.running import JobResult, Progress, job
from grading.printing.shelf import printed
from grading.rendering.pdf import compose
from grading.review.gradebook import Line, read_gradebook
from grading.review.scales import NATIONAL


@job
def grade_sheet_job(progress: Progress, course_id: int, group_id: int | None) -> JobResult:
    course = Course.objects.get(pk=course_id)
    group = course.groups.get(pk=group_id) if group_id else None
    lines = read_gradebook(course, group).lines
    if not lines:
        raise InputError(Text("Тут ще немає студентів.", "There are no students here yet."))
    context = {
        "course": course,
        "instructors": course.instructors.order_by("pk"),
        "now": timezone.now(),
        "sheets": [_sheet(found, list(own), course.scale) for found, own in groupby(lines, lambda line: line.group)],
    }
    content = printed(compose("reports/grade_sheet.html", context, ["reports.css"]))
    return JobResult(filename=_("Відомість %(name)s.pdf") % {"name": group or course}, content=content)


def _sheet(group: Group, lines: Sequence[Line], scale: Mapping[str, int]) -> dict[str, Any]:
    counts = Counter(line.total.ects if line.total else None for line in lines)
    tally, most = [], 100
    for letter in NATIONAL:
        least = scale.get(letter, 0)
        tally.append((letter, f"{least}–{most}" if least <= most else "—", counts[letter]))
        most = least - 1
    waits = any(line.waits for line in lines)
    return {"group": group, "lines": lines, "tally": tally, "ungraded": counts[None], "waits": waits}
