import re

import pytest
from django.conf import settings

from railcourse import environment
from railcourse.environment import SetupError


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("RAILCOURSE_HOSTS", "https://course.test", environment.public_hosts),
        ("RAILCOURSE_HOSTS", "course.test:8000", environment.public_hosts),
        ("RAILCOURSE_HOSTS", "https://курс.укр", environment.public_hosts),
        ("RAILCOURSE_HOSTS", "курс..укр", environment.public_hosts),
        ("RAILCOURSE_BROKER_URL", "rediss://broker.test?ssl_cert_reqs=yes", environment.broker_url),
        ("RAILCOURSE_TIME_ZONE", "Kyiv", environment.time_zone),
        ("RAILCOURSE_LOG_LEVEL", "loud", environment.log_level),
        ("RAILCOURSE_BROKER_URL", "localhost:6379", environment.broker_url),
        ("RAILCOURSE_HTTPS", "maybe", lambda: environment.switch("RAILCOURSE_HTTPS", default=True)),
        ("RAILCOURSE_PROXIES", "-1", lambda: environment.whole_number("RAILCOURSE_PROXIES", default=0)),
    ],
)
def test_a_wrong_variable_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(SetupError, match=name):
        read()


@pytest.mark.parametrize("name", ["приклад.укр", "Приклад.УКР", ".укр", "xn--80aikifvh.xn--j1amh"])
def test_a_cyrillic_host_is_reached_by_the_name_that_browsers_send(monkeypatch, settings, client, name):
    monkeypatch.setenv("RAILCOURSE_HOSTS", name)
    settings.ALLOWED_HOSTS = environment.public_hosts()
    assert client.get("/guides/student/", headers={"Host": "xn--80aikifvh.xn--j1amh"}).status_code == 200
    assert client.get("/guides/student/", headers={"Host": "other.test"}).status_code == 400


def test_a_wrong_database_url_is_not_repeated(monkeypatch):
    monkeypatch.setenv("RAILCOURSE_DATABASE_URL", "postgres://user:top/secret@db.test/name")
    with pytest.raises(SetupError, match="percent-encoded") as refusal:
        environment.database_url()
    assert "secret" not in str(refusal.value)


def test_each_data_folder_gets_a_key_of_its_own_and_keeps_it(monkeypatch, tmp_path):
    keys = []
    for folder in ("one", "other", "one"):
        monkeypatch.setenv("RAILCOURSE_DATA", str(tmp_path / folder))
        keys.append(environment.secret_key())
    assert keys[0] == keys[2] != keys[1]
    assert len(keys[0]) >= 50


def test_the_manual_lists_every_variable():
    source = "".join(file.read_text() for file in settings.PACKAGE.rglob("*.py"))
    manual = (settings.PACKAGE.parent / "docs" / "operations.md").read_text()
    assert set(re.findall(r'"(RAILCOURSE_[A-Z_]+)"', source)) == set(re.findall(r"(?m)^\| `(RAILCOURSE_\w+)`", manual))
