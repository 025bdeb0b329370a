"""The commands and settings of docker-compose.yml, on a real PostgreSQL, Redis and worker, and their faults."""

import json
import re
import secrets
import signal
import subprocess
import sys
from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest
import yaml

from tests.factories import PASSWORD
from tests.services import scenes
from tests.services.processes import ROOT, Installation, Redis, wait_for
from tests.services.visitor import Learner, Visitor, is_acknowledged

pytestmark = pytest.mark.services

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PROXIED = {"Host": "course.test", "Origin": "https://course.test", "X-Forwarded-Proto": "https"}


def test_the_compose_file_fits_the_schema():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml"]
    done = subprocess.run(check, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_the_stack_has_health_checks_no_root_and_no_secret_of_its_own():
    assert all("healthcheck" in service and "container_name" not in service for service in SERVICES.values())
    assert SERVICES["web"]["environment"]["RAILCOURSE_SECRET_KEY"].startswith("${RAILCOURSE_SECRET_KEY:?")
    assert SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith("${POSTGRES_PASSWORD:?")
    assert re.findall(r"(?m)^USER (.*)", (ROOT / "Dockerfile").read_text()) == ["railcourse"]


@pytest.fixture(scope="module")
def stack(postgres, tmp_path_factory):
    """Two web servers, started at the same moment on an empty database, and a worker. They share no folder."""
    dot_env = {
        "RAILCOURSE_SECRET_KEY": secrets.token_hex(32),
        "RAILCOURSE_HOSTS": "course.test",
        "RAILCOURSE_JOB_SILENCE_SECONDS": "4",
        "RAILCOURSE_JOBS_AT_ONCE": "1",
        "RAILCOURSE_RATE_LIMIT": "100000",
        "RAILCOURSE_LOG_LEVEL": "INFO",
        "POSTGRES_PASSWORD": postgres.password,
    }
    database, redis = postgres.create_database().partition("@")[2], Redis()

    def container(service):
        variables = {
            name: re.sub(r"\$\{(\w+).*?\}", lambda found: dot_env.get(found[1], ""), value)
            .replace("postgres:5432/railcourse", database)
            .replace("redis://redis:6379/0", redis.url)
            for name, value in SERVICES[service]["environment"].items()
        }
        return Installation(RAILCOURSE_DATA=tmp_path_factory.mktemp(service), **variables)

    assert SERVICES["web"]["command"][:2] == ["railcourse", "serve"]
    assert SERVICES["worker"]["command"][:2] == ["railcourse", "worker"]
    alive_file, installation = tmp_path_factory.mktemp("worker") / "alive", container("web")
    webs = [own.web(*SERVICES["web"]["command"][2:]) for own in (installation, container("web"))]
    worker = container("worker").worker(*SERVICES["worker"]["command"][2:], "--alive-file", alive_file)
    with ExitStack() as running:
        running.enter_context(redis)
        for service in (*webs, worker):
            running.callback(service.launch().kill)
        for service in (*webs, worker):
            service.wait_until_ready()
        yield SimpleNamespace(
            installation=installation, webs=webs, port=webs[0].port, worker=worker, redis=redis, alive_file=alive_file
        )


def enrol(stack, count):
    crowd = SimpleNamespace(**stack.installation.call("tests.services.crowd.enrol", count=count))
    return crowd, Visitor(stack.port, crowd.instructor, PROXIED)


def health(stack):
    reply = Visitor(stack.port).get("/health/")
    return reply.status, json.loads(reply.text)["status"]


@pytest.mark.exhaustive
def test_the_deployment_check_is_clean(stack):
    assert "no issues" in stack.installation.run("check", "--deploy", "--fail-level", "WARNING").stdout


@pytest.mark.exhaustive
def test_the_health_checks_of_the_compose_file_pass(stack, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    _kind, _python, *arguments = SERVICES["web"]["healthcheck"]["test"]
    subprocess.run([sys.executable, *(part.replace(":8000", f":{stack.port}") for part in arguments)], check=True)
    check = SERVICES["worker"]["healthcheck"]["test"][1].replace("/tmp/worker-alive", str(stack.alive_file))
    stack.alive_file.unlink(missing_ok=True)
    wait_for(lambda: subprocess.run(check, shell=True, capture_output=True).returncode == 0, "a sign of life")


@pytest.mark.exhaustive
def test_behind_the_proxy_everything_goes_by_https(stack):
    plain = Visitor(stack.port, headers={"Host": "course.test"}).get("/sign-in/")
    assert (plain.status, plain.location) == (301, "https://course.test/sign-in/")
    secure = Visitor(stack.port, headers=PROXIED).get("/sign-in/")
    assert "max-age=31536000" in secure.headers["Strict-Transport-Security"]
    assert "Secure" in secure.headers["Set-Cookie"]
    assert Visitor(stack.port, headers=PROXIED | {"Host": "other.test"}).get("/sign-in/").status == 400


@pytest.mark.exhaustive
def test_a_group_pdf_fails_visibly_when_its_worker_is_killed_and_any_web_server_has_the_rerun(stack):
    crowd, instructor = enrol(stack, 4)
    job = scenes.order_task_sheets(instructor, crowd)
    scenes.wait_for_job(instructor, job, scenes.RUNNING)
    stack.worker.kill()
    scenes.wait_for_job(instructor, job, scenes.FAILED)
    assert instructor.get(f"{job}file/").status == 404
    stack.worker.start()
    instructor.post(job)
    scenes.wait_for_job(instructor, job, scenes.DONE)
    assert Visitor(stack.webs[1].port, crowd.instructor, PROXIED).get(f"{job}file/").content.startswith(b"%PDF")


@pytest.mark.exhaustive
def test_a_worker_killed_in_the_middle_of_a_regrade_leaves_no_grade_half_applied(stack):
    crowd, instructor = enrol(stack, 50)
    query = stack.installation.query
    for seat in crowd.seats:
        one_step = {"design_gradient": seat["answers"][0]["design_gradient"]}
        assert is_acknowledged(Learner(stack.port, seat | {"answers": [one_step]}, PROXIED).submit())
    # The one step that each has answered comes to weigh more than all the rest.
    query(f"""UPDATE courses_assignment SET weights = '{{"design_gradient": 100}}' WHERE id = {crowd.assignment}""")

    def states():
        return query(
            "SELECT task.grade = work.score, work.policy -> 'weights' ? 'design_gradient',"
            " (SELECT count(*) FROM submissions_supersededmarking WHERE submission_id = work.id),"
            " (SELECT count(*) FROM submissions_gradechange WHERE task_id = task.id AND cause = 'regrade'),"
            " task.grade > 50"
            " FROM courses_task task JOIN submissions_submission work ON work.task_id = task.id"
            f" WHERE assignment_id = {crowd.assignment}"
        )

    untouched, regraded = (True, False, 0, 0, False), (True, True, 1, 1, True)
    assert set(states()) == {untouched}
    page = f"/assignments/{crowd.assignment}/regrade/"
    preview = instructor.post(page, {"data_choice": "keep"}).location
    scenes.wait_for_job(instructor, preview, scenes.DONE)
    stamp = re.search(r'name="stamp" value="(.*?)"', instructor.get(f"{page}?preview={preview.split('/')[2]}").text)[1]
    with closing(stack.installation.connect()) as holder:
        # With the last submission held, the regrade stops inside its last transaction.
        holder.execute(f"SELECT 1 FROM submissions_submission WHERE task_id = {crowd.seats[-1]['task']} FOR UPDATE")
        job = instructor.post(
            page, {"confirm": "", "data_choice": "keep", "stamp": stamp, "comment": "Допуск"}
        ).location
        wait_for(lambda: query("SELECT 1 FROM pg_locks WHERE NOT granted"), "the regrade to reach it")
        stack.worker.kill()
    scenes.wait_for_job(instructor, job, scenes.FAILED)
    assert set(states()) == {untouched, regraded}

    # The rerun finds Redis but no worker, so a web server stands in.
    instructor.post(job)
    scenes.wait_for_job(instructor, job, scenes.DONE)
    stack.worker.start()
    assert set(states()) == {regraded}


@pytest.mark.parametrize("fault", ["stopped", "frozen"])
@pytest.mark.exhaustive
def test_without_redis_students_sign_in_and_get_marks_and_jobs_still_run(stack, fault):
    crowd, instructor = enrol(stack, 1)
    stack.redis.kill() if fault == "stopped" else stack.redis.signal(signal.SIGSTOP)
    try:
        assert health(stack) == (200, "degraded")
        learner = Learner(stack.port, crowd.seats[0] | {"session": None}, PROXIED)
        assert learner.sign_in(learner.seat["username"], PASSWORD).status == 302
        assert re.search(r'class="score[^>]*>\s*100', learner.get(learner.submit().location).text)
        job = scenes.order_task_sheets(instructor, crowd)
        scenes.wait_for_job(instructor, job, scenes.DONE)
    finally:
        stack.redis.start() if fault == "stopped" else stack.redis.signal(signal.SIGCONT)
    assert health(stack) == (200, "ok")
    logs = "".join(service.output for service in (*stack.webs, stack.worker))
    assert f"The broker did not take job {job.split('/')[2]}" in logs
    assert not [secret for secret in (PASSWORD, stack.redis.password, learner.cookies["sessionid"]) if secret in logs]


@pytest.mark.exhaustive
def test_the_site_and_the_worker_recover_by_themselves_when_postgresql_restarts(stack, postgres):
    crowd, instructor = enrol(stack, 4)
    with scenes.submitting(stack.port, crowd.seats[1:], PROXIED) as acknowledged:
        scenes.wait_for_more(acknowledged, 15)
        postgres.stop()
        try:
            assert health(stack) == (503, "down")
            refused = Learner(stack.port, crowd.seats[0], PROXIED).submit()
            assert refused.status == 503
            assert "Надіслане не збережено" in refused.text
        finally:
            postgres.start()
        scenes.wait_for_more(acknowledged, 15)
    scenes.assert_each_is_stored_once(stack.installation, acknowledged)
    assert health(stack) == (200, "ok")
    scenes.wait_for_job(instructor, scenes.order_task_sheets(instructor, crowd), scenes.DONE)
    assert postgres.password not in stack.webs[0].output + stack.worker.output
