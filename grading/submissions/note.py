"""The explanatory note: one attempt written out in the student's own figures, to print and hand in."""

from collections.abc import Iterator

import segno
from django.utils.safestring import mark_safe

from grading.display.disclosure import Disclosure
from grading.display.page import SheetPage
from grading.display.workings import write_out
from grading.marking.answers import values_of
from grading.rendering.pdf import Document, compose
from grading.submissions import standing
from grading.submissions.models import Submission
from grading.submissions.visibility import marked_page


def compose_note(submission: Submission, disclosure: Disclosure, check_url: str) -> Document:
    """``check_url`` is where the instructor opens the submission by its code."""
    worksheet = marked_page(submission, disclosure)
    task = submission.task
    written = write_out(worksheet.sheet, values_of(worksheet.readings), solution_figures=worksheet.disclosure.solution)
    code = segno.make(check_url, error="m").svg_inline(omitsize=True, border=0, svgclass="qr", lineclass=None)
    context = {
        "submission": submission,
        "task": task,
        "course": task.assignment.course,
        "instructors": [user.full_name for user in task.assignment.course.instructors.order_by("pk")],
        "worksheet": worksheet,
        "figures": written.figures,
        "steps": [(worked, worksheet.fields.get(worked.step.key)) for worked in written.steps],
        "marks": [(worksheet.exercise.label_of(key), found) for key, found in worksheet.fields.items()],
        "late_outcome": standing.late_outcome(submission),
        "comments": standing.comments_on(task, on_steps=False)[::-1],
        "tables": list(_table_tallies(worksheet)),
        "qr": mark_safe(code),
    }
    return compose("tasks/note/note.html", context, ["note.css"])


def _table_tallies(worksheet: SheetPage) -> Iterator[tuple[str, int, int]]:
    """Each table's name, its right cells and all its cells. The list of marks names only the other cells."""
    for block in worksheet.blocks:
        if tones := [cell.tone for row in block.rows or () for cell in row.fields]:
            yield str(block.step.label), tones.count("correct"), len(tones)
