"""Makes a small site with a release's own code, and records what that release showed of it. All of it is demo data.

Run it with the Python of a checkout of the release, from the root of that checkout:

    .venv/bin/python PATH/tests/upgrade/make_site.py PATH/tests/upgrade/releases/COMMIT

The imports are those of 7aeedc1. The files of a release are made once and never again.
"""

# ruff: noqa: I001  (some of the modules are the release's own, and are no longer here)

import json
import lzma
import os
import sqlite3
import sys
import tempfile
from contextlib import closing, suppress
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

PASSWORD = "демонстраційний пароль"
PAST, FUTURE = datetime(2026, 10, 1, 15, tzinfo=UTC), datetime(2099, 6, 1, 15, tzinfo=UTC)


def make_course():
    """Three students have every exercise: one is right, one slips, and one has only a draft."""
    from calculations.worksheets.registry import all_exercises
    from grading.review.overrides import override_grade, override_step, return_for_rework
    from grading.submissions.drafts import Page, save_draft
    from tests import factories

    instructor = factories.make_instructor(username="demo-instructor", full_name="Демо Викладач")
    course = factories.make_course(instructor, title="Тяга поїздів (демо)", term="демонстраційні дані")
    group = factories.make_group(course, name="ДЕМО-31")
    for place in (1, 2, 3):
        user = factories.make_user(username=f"demo-student-{place}", full_name=f"Демо Студент {place}")
        factories.make_student(group, user.full_name, user=user, record_book=f"2400{place * 27}")
    for turn, name in enumerate(all_exercises()):
        terms = {"deadline": PAST, "accepts_late": True} if turn % 4 == 3 else {"deadline": FUTURE}
        variants = "generated" if turn % 3 == 2 else "printed"
        assignment = factories.make_assignment(course, name, solution="when_finished", variants=variants, **terms)
        right, slipped, drafted = assignment.tasks.order_by("student__list_number")
        factories.make_submission(right, answers_of(right))
        submission = factories.make_submission(slipped, answers_of(slipped, slips=True))
        key = list(submission.result.marks)[-1]
        override_step(submission=submission, key=key, credit_pct=Decimal(50), comment="Пів бала (демо)", by=instructor)
        if turn % 2:
            return_for_rework(task=slipped, comment="Доопрацюйте (демо)", by=instructor)
        half = list(answers_of(drafted).items())
        save_draft(task=drafted, answers=dict(half[: len(half) // 2 + 1]), page=Page("tab", 0, 1))
        override_grade(task=drafted, grade=Decimal("61.5") + turn, comment="Здано на папері (демо)", by=instructor)
    return course, instructor


def answers_of(task, slips=False):
    from calculations.worksheets.sheet import Sheet
    from tests import factories

    cells = Sheet(task.assignment.exercise, task.givens).cells
    written = {key: "Демонстраційна відповідь." for key, cell in cells.items() if cell.step.compute is None}
    for key, cell in cells.items():
        if slips and cell.step.kind == "number" and cell.step.weight:
            with suppress(ArithmeticError, ValueError):
                return factories.answers_for(task, **{key: 1.3}) | written
    return factories.answers_for(task) | written


def use_the_tools(course, instructor):
    """An edited table and parameter, a regrade, and finished jobs. Returns the addresses of the jobs' pages."""
    from calculations.catalog.editing import change_rows, set_parameter
    from calculations.catalog.tables import stored_rows
    from calculations.worksheets.exercises.brake_failure import CRITICAL_EXCESS
    from calculations.worksheets.rolling_stock import LOCOMOTIVES
    from grading.jobs.models import Job
    from grading.review.regrade.planning import Data
    from grading.review.regrade.running import start_preview, start_regrade
    from grading.workbench.hump.forms import sample_plan
    from grading.workbench.hump.runs import start_run

    rows = [row | {"length_m": row["length_m"] + 1} for row in stored_rows(LOCOMOTIVES)]
    change_rows(table=LOCOMOTIVES, by=instructor, save=rows)
    set_parameter(parameter=CRITICAL_EXCESS, value=round(CRITICAL_EXCESS.default * 1.1, 2), by=instructor)
    assignment = course.assignments.get(exercise_name="train-length")
    start_preview(assignment=assignment, data=Data.REFRESH, by=instructor)
    start_regrade(assignment=assignment, data=Data.REFRESH, by=instructor, comment="Нові довжини (демо)")
    start_run(owner=instructor, plan=sample_plan(3))
    signed_in(instructor).post(f"/courses/{course.pk}/grade-sheet/")
    jobs = list(Job.objects.order_by("created_at"))
    assert [job.status for job in jobs] == ["done"] * 4
    files = [f"/jobs/{job.pk}/file/" for job in jobs if job.filename]
    return [f"/jobs/{job.pk}/" for job in jobs] + [job.next_url for job in jobs] + files


def signed_in(user):
    from django.test import Client

    client = Client(headers={"Host": "localhost"})
    client.force_login(user)
    return client


def record(course, instructor, job_pages):
    """The pages that opened for each person, and the figures that the release gave."""
    from grading.api.tokens import issue_token
    from grading.courses.models import Task, User
    from grading.submissions.drafts import draft_answers

    tasks = list(Task.objects.all())
    own = [f"/courses/{course.pk}/{page}" for page in ("", "gradebook/", "written/", "insight/", "grades/csv/")]
    own += [f"/groups/{course.groups.get().pk}/", "/tables/locomotives/", "/hump/", *job_pages]
    own += [f"/assignments/{found.pk}/" for found in course.assignments.all()]
    asked = {instructor.username: own + [f"/review/{task.pk}/" for task in tasks]}
    for task in tasks:
        pages = asked.setdefault(task.student.user.username, ["/tasks/"])
        pages += [f"/tasks/{task.pk}/", f"/tasks/{task.pk}/solution/"]
        pages += [f"/submissions/{found.pk}/" for found in task.submissions.all()]
    opened = {}
    for username, pages in asked.items():
        client = signed_in(User.objects.get(username=username))
        statuses = {page: client.get(page).status_code for page in pages}
        assert all(status == 200 or "solution" in page for page, status in statuses.items()), statuses
        opened[username] = [page for page, status in statuses.items() if status == 200]
    client = signed_in(instructor)
    token = issue_token(user=instructor, name="демо")
    api = {"Authorization": f"Bearer {token}"}
    replies = [f"/api/v1/courses/{course.pk}/grades/", "/api/v1/tasks/", "/api/v1/submissions/"]
    return {
        "password": PASSWORD,
        "token": token,
        "pages": opened,
        "api": {address: client.get(address, headers=api).json()["results"] for address in replies},
        "drafts": {task.pk: draft_answers(task) for task in tasks if not task.attempts_used},
        "verdicts": {
            found.pk: {key: [mark.verdict, str(mark.credit)] for key, mark in found.result.marks.items()}
            for task in tasks
            for found in task.submissions.all()
        },
    }


def main(target, data):
    sys.path.insert(0, str(Path.cwd()))
    for name in [name for name in os.environ if name.startswith("RAILCOURSE_")]:
        del os.environ[name]
    os.environ |= {"DJANGO_SETTINGS_MODULE": "railcourse.settings", "RAILCOURSE_DATA": str(data)}
    os.environ["RAILCOURSE_SECRET_KEY"] = "demo data: the key of a site that exists only in the tests"

    import django
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection

    django.setup()
    from tests import factories

    settings.JOBS_RUN_INLINE, factories.PASSWORD = True, PASSWORD
    call_command("migrate", verbosity=0)
    course, instructor = make_course()
    seen = record(course, instructor, use_the_tools(course, instructor))
    target.mkdir(parents=True, exist_ok=True)
    call_command("backup", str(target / "backup.zip"))
    connection.close()
    with closing(sqlite3.connect(data / "railcourse.sqlite3")) as database:
        database.execute("VACUUM")
    (target / "railcourse.sqlite3.xz").write_bytes(lzma.compress((data / "railcourse.sqlite3").read_bytes()))
    (target / "seen.json.xz").write_bytes(lzma.compress(json.dumps(seen, ensure_ascii=False).encode()))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
