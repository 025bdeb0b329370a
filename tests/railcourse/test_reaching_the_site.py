"""Which address ``serve`` opens and prints, and which one the slips carry. Nothing listens beyond loopback here."""

import io
import re
import sys
from contextlib import nullcontext
from types import SimpleNamespace

import ifaddr
import pytest
from django.core.management import call_command
from django.urls import reverse
from pypdf import PdfReader

from grading.accounts.sign_ins import issue_codes
from railcourse import cli
from railcourse.environment import SetupError
from railcourse.management.commands import serve
from railcourse.operations import server
from tests.factories import make_student
from tests.pages import text_of

pytestmark = pytest.mark.django_db
LAPTOP = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "tun0": "198.51.100.7", "wlan0": "192.0.2.20"}

WARNING = re.compile(r"(відкривається|працює)\s+лише\s+на")


@pytest.fixture
def start(monkeypatch, settings):
    """``serve`` up to the moment when it would take requests. Gives the host that it asked for, and its greeting."""
    settings.ALLOWED_HOSTS, settings.SHARED_ADDRESS = ["localhost", "127.0.0.1"], ""
    monkeypatch.setattr(serve, "call_command", lambda *arguments, **options: None)
    monkeypatch.setattr(serve, "schema_lock", nullcontext)

    def start(*arguments, adapters=LAPTOP):
        seen = {}

        def listen(host, port):
            seen["host"] = host
            return SimpleNamespace(getsockname=lambda: (host, port))

        found = [ifaddr.Adapter(name, name, [ifaddr.IP(ip, 24, name)]) for name, ip in adapters.items()]
        monkeypatch.setattr(ifaddr, "get_adapters", lambda: found)
        monkeypatch.setattr(server, "listen", listen)
        monkeypatch.setattr(server, "run", lambda listener, workers, greeting: seen.update(greeting=greeting))
        call_command("serve", *arguments)
        return seen["host"], seen["greeting"]

    return start


@pytest.fixture
def seen_by_instructor(as_user):
    """The group's page, the student's page and the slip, as opened at ``host``."""

    def seen(host):
        student = make_student()
        issue_codes(users=[student.user])
        client = as_user(student.group.course.instructors.get())
        pages = (("group", student.group_id), ("student-edit", student.pk), ("student-slip", student.pk))
        group, own, slip = (client.get(reverse(name, args=[pk]), HTTP_HOST=host) for name, pk in pages)
        return text_of(group), own.text, PdfReader(io.BytesIO(slip.getvalue())).pages[0].extract_text()

    return seen


def test_the_classroom_gets_the_real_networks_address_also_on_slips_printed_at_localhost(start, seen_by_instructor):
    host, greeting = start("--classroom")
    assert host == "0.0.0.0"
    assert greeting.startswith("Railcourse is at http://192.0.2.20:8000/\n")
    assert "other network it is http://198.51.100.7:8000/" in greeting
    assert "172.17" not in greeting
    for text in seen_by_instructor("localhost:8000"):
        assert "http://192.0.2.20:8000/" in text
        assert not WARNING.search(text)


def test_the_classroom_is_answered_at_this_computers_addresses_alone(start, client):
    start("--classroom")
    hosts = ("192.0.2.20:8000", "198.51.100.7:8000", "192.0.2.21:8000")
    assert [client.get("/health/", HTTP_HOST=host).status_code for host in hosts] == [200, 200, 400]


def test_a_loopback_address_never_comes_without_a_warning(start, seen_by_instructor):
    host, greeting = start()
    assert host == "127.0.0.1"
    assert "use --classroom" in greeting
    for text in seen_by_instructor("127.0.0.1:8000"):
        assert WARNING.search(text)


def test_the_classroom_is_refused_with_no_network_or_behind_https(start, settings):
    with pytest.raises(SetupError, match="on no network"):
        start("--classroom", adapters={"lo": "127.0.0.1", "docker0": "172.17.0.1"})
    settings.HTTPS = True
    with pytest.raises(SetupError, match="plain HTTP"):
        start("--classroom")


def test_on_windows_one_sentence_says_where_the_site_can_run(monkeypatch, capsys):
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        assert cli.main(["serve"]) == 1
    (sentence,) = capsys.readouterr().err.splitlines()
    assert "install WSL" in sentence
