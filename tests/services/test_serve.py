"""Starting a site: from a wheel, after an upgrade, and when something is in the way."""

import ctypes.util
import os
import re
import socket
import sqlite3
import subprocess
import sys
import sysconfig
import zipfile
from contextlib import closing

import pytest

from railcourse.operations import server
from tests.services.processes import ROOT, Installation
from tests.services.visitor import Visitor

pytestmark = pytest.mark.services


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


def test_the_wheel_carries_every_data_file_and_nothing_else(wheel):
    packed = set(zipfile.ZipFile(wheel).namelist())
    homes = {"templates": "railcourse", "static": "railcourse", "fixtures": "calculations"}
    for folder, package in homes.items():
        files = {f"{package}/{file.relative_to(ROOT)}" for file in (ROOT / folder).rglob("*") if file.is_file()}
        assert files
        assert files <= packed
    assert {"railcourse/locale/en/LC_MESSAGES/django.mo", "railcourse/guides/student.md"} <= packed
    assert {name.partition("/")[0] for name in packed if ".dist-info" not in name} == {
        "calculations",
        "grading",
        "railcourse",
    }


@pytest.mark.exhaustive
def test_the_installed_wheel_serves_the_demo_outside_the_checkout(wheel, tmp_path):
    target = tmp_path / "installed"
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--no-compile", "--target", target]
    subprocess.run([*install, wheel], check=True, capture_output=True)
    # Without its site module, Python finds the libraries but not the editable link to the checkout.
    paths = os.pathsep.join([str(target), sysconfig.get_path("purelib")])
    command = (sys.executable, "-S", target / "bin" / "railcourse")
    with Installation(command, PYTHONPATH=paths, RAILCOURSE_DATA=tmp_path / "data").web("--demo") as web:
        assert f"Railcourse is at http://127.0.0.1:{web.port}/" in web.output
        student = Visitor(web.port)
        assert student.sign_in(*re.search(r"(demo-student) +(\w+)", web.output).groups()).status == 302
        task = re.search(r'href="(/tasks/\d+/)"', student.get("/tasks/").text)[1]
        assert 'class="formula"' in student.get(task).text
        assert student.get("/static/site.css").status == 200
        assert "Traceback" not in web.output
    assert web.exit_code == 0


@pytest.mark.exhaustive
def test_a_new_public_site_prints_the_code_that_makes_its_first_instructor(tmp_path):
    installation = Installation(RAILCOURSE_DATA=tmp_path, RAILCOURSE_HOSTS="course.test", RAILCOURSE_HTTPS=0)
    with installation.web("--workers", 1) as web:
        assert f"first instructor at http://course.test:{web.port}/setup/" in web.output
        assert Visitor(web.port).get("/").location == "/setup/"
    assert f"Setup code: {installation.call('grading.accounts.setup.setup_code')}" in web.output
    assert (tmp_path / "secret_key").stat().st_mode & 0o077 == 0
    assert not (tmp_path / "copies").exists()


@pytest.mark.exhaustive
def test_an_upgrade_copies_the_database_before_it_migrates(site):
    site.query("DROP TABLE django_session")
    site.query("DELETE FROM django_migrations WHERE app = 'sessions'")
    with site.web("--workers", 1) as web:
        (copy,) = (site.data / "copies").iterdir()
        assert str(copy) in web.output
    assert site.query("SELECT count(*) FROM django_session") == [(0,)]
    with closing(sqlite3.connect(copy)) as old:
        assert old.execute("SELECT count(*) FROM courses_student").fetchall() == [(30,)]
        assert not old.execute("SELECT name FROM sqlite_master WHERE name = 'django_session'").fetchall()


def refusal(installation, *arguments):
    done = installation.run(*arguments, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert "Traceback" not in done.stderr
    return done.stderr


def test_a_busy_port_is_named_and_no_address_is_printed(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"port {port} is in use" in refusal(Installation(RAILCOURSE_DATA=tmp_path), "serve", "--port", port)


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    message = refusal(Installation(RAILCOURSE_DATA=tmp_path / "file" / "data"), "serve", "--port", 0)
    assert f"cannot write to the data folder {tmp_path}/file/data" in message


def test_a_wrong_database_password_is_reported_and_not_repeated(postgres, tmp_path):
    url = postgres.url("postgres").replace(postgres.password, "mistyped-password")
    message = refusal(Installation(RAILCOURSE_DATA=tmp_path, RAILCOURSE_DATABASE_URL=url), "serve", "--port", 0)
    assert "the database cannot be used" in message
    assert "mistyped-password" not in message


def test_a_missing_pango_is_named_with_the_way_to_install_it(monkeypatch, capsys):
    server.check_pango()
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(ctypes.util, "find_library", lambda name: None if name == "pango-1.0" else name)
    server.check_pango()
    assert "sudo apt-get install libpango-1.0-0\n" in capsys.readouterr().err
