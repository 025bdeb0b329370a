"""``python -m tests.on_postgres [pytest options]`` starts a PostgreSQL and runs the database's tests on it.

The engine's tests use no database, and those of the browser and of real services are run once.
"""

import os
import signal
import subprocess
import sys

import pytest

from tests.services.processes import Postgres

_DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=[item for item in items if not _uses_only_the_database(item)])
    items[:] = filter(_uses_only_the_database, items)


def _uses_only_the_database(item):
    needs = {mark.name for mark in item.iter_markers()} | set(getattr(item, "fixturenames", ()))
    return bool(needs & {"django_db", *_DATABASE_FIXTURES}) and not needs & {"browser", "services"}


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with Postgres() as postgres:
        variables = os.environ | {"RAILCOURSE_TEST_DATABASE_URL": postgres.url("postgres")}
        command = [sys.executable, "-m", "pytest", "-p", "tests.on_postgres", *sys.argv[1:]]
        sys.exit(subprocess.run(command, env=variables, check=False).returncode)
