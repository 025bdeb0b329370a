import gc
import random
from types import SimpleNamespace

import pytest
from hypothesis import settings

from calculations.text import follow_language
from scripts.build_hook import compile_translations

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """The compiled catalog is not committed, so it may be missing or older than its source."""
    if not hasattr(config, "workerinput"):
        compile_translations(config.rootpath)


def pytest_collection_finish():
    """What is imported stays to the end, and each full collection of garbage would walk through all of it."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _language_follows_django():
    """The command-line tools set the language for their whole process."""
    from django.utils.translation import get_language

    follow_language(get_language)


@pytest.fixture(autouse=True)
def _seeded_variants(request, monkeypatch):
    """A test is handed the same generated and practice variants in every run."""
    dice = SimpleNamespace(randbelow=random.Random(request.node.nodeid).randrange)
    for module in ("grading.courses.handout", "grading.submissions.practice"):
        monkeypatch.setattr(f"{module}.secrets", dice)


@pytest.fixture
def as_user(db):
    """``as_user(user)`` is a test client on which that user is signed in."""
    from django.test import Client

    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in
