"""What the site asks of the PostgreSQL and the Redis that it is given."""

import secrets
import subprocess
from urllib.parse import urlencode

import psycopg
import pytest
from celery import Celery
from kombu.exceptions import OperationalError

from railcourse import environment
from railcourse.operations import health
from tests.services.processes import ROOT, Installation, Service, free_port

pytestmark = pytest.mark.services

BACKUP = ROOT / "tests/upgrade/releases/7aeedc1/backup.zip"


@pytest.mark.parametrize(
    ("encoding", "command"), [("SQL_ASCII", ["serve", "--port", "0"]), ("WIN1251", ["restore", BACKUP])]
)
@pytest.mark.exhaustive
def test_a_database_that_is_not_utf8_is_refused_in_one_sentence(postgres, tmp_path, encoding, command):
    name = f"site_{secrets.token_hex(4)}"
    with psycopg.connect(postgres.url("postgres"), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE template0")
    site = Installation(RAILCOURSE_DATA=tmp_path, RAILCOURSE_DATABASE_URL=postgres.url(name))
    refusal = site.run(*command, check=False)
    assert refusal.returncode == 1
    assert f"is in {encoding}, and Railcourse needs one in UTF8" in refusal.stderr.splitlines()[-1]
    assert "Traceback" not in refusal.stderr
    assert not site.query("SELECT 1 FROM pg_tables WHERE schemaname = 'public'")


@pytest.mark.exhaustive
def test_a_restore_leaves_postgresql_knowing_its_tables(postgres, tmp_path):
    site = Installation(RAILCOURSE_DATA=tmp_path, RAILCOURSE_DATABASE_URL=postgres.create_database())
    site.run("restore", BACKUP)
    analysed = {name for (name,) in site.query("SELECT tablename FROM pg_stats WHERE schemaname = 'public'")}
    assert analysed >= {"courses_student", "courses_task", "submissions_submission"}


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    """Its certificate is signed by itself, for the name ``localhost`` alone."""
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem"
    names = "-subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run(f"{certify} {names}".split(), cwd=folder, check=True, capture_output=True)
    tls = f"--port 0 --tls-port {port} --tls-cert-file cert.pem --tls-key-file key.pem --tls-auth-clients no"
    with Service(["redis-server", "--bind", "127.0.0.1", "--save", "", *tls.split()], "Ready to accept", cwd=folder):
        yield port, folder / "cert.pem"


@pytest.mark.parametrize(
    ("host", "trusted", "options", "connects"),
    [
        ("localhost", False, {}, False),
        ("localhost", True, {}, True),
        ("127.0.0.1", True, {}, False),
        ("127.0.0.1", False, {"ssl_cert_reqs": "CERT_NONE"}, True),
    ],
)
def test_a_tls_broker_must_prove_its_name(tls_redis, monkeypatch, settings, host, trusted, options, connects):
    port, certificate = tls_redis
    query = urlencode(options | ({"ssl_ca_certs": certificate} if trusted else {}))
    monkeypatch.setenv("RAILCOURSE_BROKER_URL", f"rediss://{host}:{port}/0?{query}")
    settings.CELERY_BROKER_URL = environment.broker_url()
    assert (health._broker() == "ok") == connects
    with Celery(broker=environment.broker_url(), set_as_current=False).connection_for_write() as connection:
        if connects:
            assert connection.ensure_connection(max_retries=0).connected
        else:
            with pytest.raises(OperationalError, match="CERTIFICATE_VERIFY_FAILED"):
                connection.ensure_connection(max_retries=0)
