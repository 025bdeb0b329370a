"""Faults of a site that is only ``railcourse serve`` on SQLite."""

import html
import os
import re
import resource
import signal
from pathlib import Path

import pytest

from tests.services import scenes
from tests.services.processes import Installation, wait_for
from tests.services.visitor import Learner, Visitor, is_acknowledged

pytestmark = pytest.mark.services


def test_every_acknowledged_submit_is_there_once_after_the_server_is_killed(site):
    with site.web() as web, scenes.submitting(web.port, site.crowd.seats[:6]) as acknowledged:
        for _ in range(2):
            scenes.wait_for_more(acknowledged, 25)
            web.kill()
            web.start()
        scenes.wait_for_more(acknowledged, 25)
    scenes.assert_each_is_stored_once(site, acknowledged)


def test_a_full_disk_is_admitted_and_the_answers_can_be_sent_again(site):
    def allow_files_of(size):
        for pid in web.process_ids():
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    with site.web("--workers", 1) as web:
        learner = Learner(web.port, site.crowd.seats[0])
        assert is_acknowledged(learner.submit(0))
        allow_files_of(0)
        refused = learner.submit(1)
        assert refused.status == 503
        assert "Надіслане не збережено" in refused.text
        assert learner.save_draft(learner.answers(1)).status == 503
        assert site.query("SELECT count(*) FROM submissions_submission") == [(1,)]

        allow_files_of(resource.RLIM_INFINITY)
        offered = re.findall(r'<input type="hidden" name="(.*?)" value="(.*?)">', refused.text)
        assert is_acknowledged(learner.post(learner.seat["task_url"], {k: html.unescape(v) for k, v in offered}))
    scenes.assert_each_is_stored_once(site, [(learner.seat["task"], learner.answers(turn)) for turn in (0, 1)])


def runners(web):
    def is_runner(pid):
        try:
            return b"run_jobs" in Path(f"/proc/{pid}/cmdline").read_bytes()
        except OSError:
            return False

    return list(filter(is_runner, web.process_ids()))


@pytest.mark.exhaustive
def test_with_no_broker_jobs_queue_for_a_low_priority_process_and_outlive_its_death(site):
    site.environment["RAILCOURSE_JOBS_AT_ONCE"] = "1"
    site.query(f"UPDATE courses_student SET is_active = false WHERE group_id = {site.crowd.group} AND list_number > 2")
    with site.web() as web:
        instructor = Visitor(web.port, site.crowd.instructor)
        first = scenes.order_task_sheets(instructor, site.crowd)
        scenes.wait_for_job(instructor, first, scenes.RUNNING)
        (runner,) = runners(web)
        os.kill(runner, signal.SIGSTOP)
        second = scenes.order_task_sheets(instructor, site.crowd)
        assert is_acknowledged(Learner(web.port, site.crowd.seats[0]).submit())
        assert runners(web) == [runner]
        assert os.getpriority(os.PRIO_PROCESS, runner) >= 10

        os.kill(runner, signal.SIGKILL)
        scenes.wait_for_job(instructor, first, scenes.FAILED)
        assert "Виконання перервалося" in instructor.get(first).text
        instructor.post(first)
        for job in (first, second):
            scenes.wait_for_job(instructor, job, scenes.DONE)
            assert instructor.get(f"{job}file/").content.startswith(b"%PDF")
        wait_for(lambda: not runners(web), "the idle runner to end")


@pytest.mark.exhaustive
def test_a_submission_that_a_fault_left_unmarked_is_marked_at_the_next_start(site):
    with site.web("--workers", 1) as web:
        assert is_acknowledged(Learner(web.port, site.crowd.seats[0]).submit())
        web.stop()
        site.query("UPDATE submissions_submission SET status = 'unmarked', score = NULL, marks = '[]'")
        site.query("UPDATE courses_task SET grade = NULL")
        web.start()
        wait_for(lambda: site.query("SELECT id FROM courses_task WHERE grade = 100"), "the grade")


@pytest.mark.exhaustive
def test_a_live_backup_is_one_moment_and_carries_the_site_to_postgresql_and_back(site, postgres, tmp_path):
    with site.web() as web, scenes.submitting(web.port, site.crowd.seats[:4]) as acknowledged:
        scenes.wait_for_more(acknowledged, 10)
        before = len(acknowledged)
        site.run("backup", tmp_path / "from-sqlite.zip")
        assert len(acknowledged) > before

    moved = Installation(RAILCOURSE_DATA=tmp_path / "moved", RAILCOURSE_DATABASE_URL=postgres.create_database())
    moved.run("restore", tmp_path / "from-sqlite.zip")
    assert moved.query("SELECT count(*) FROM submissions_submission")[0][0] >= before
    scenes.assert_attempts_are_counted(moved)
    # The students are still signed in, and new rows get ids of their own.
    with moved.web() as web, scenes.submitting(web.port, site.crowd.seats[4:8]) as later:
        scenes.wait_for_more(later, 10)
        archive = moved.run("backup", "-", text=False).stdout
    scenes.assert_each_is_stored_once(moved, later)

    back = Installation(RAILCOURSE_DATA=tmp_path / "back")
    back.run("restore", "-", input=archive, text=False)
    scenes.assert_attempts_are_counted(back)
    first = f"SELECT code, submitted_at, marked_at, score FROM submissions_submission ORDER BY id LIMIT {before}"
    assert back.query(first) == site.query(first)
