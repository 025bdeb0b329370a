from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from django.test import Client
from django.urls import reverse

from tests import factories


@pytest.fixture
def task(db):
    return factories.make_task(deadline=datetime(2040, 5, 10, 23, 59, tzinfo=ZoneInfo("Europe/Kyiv")))


@pytest.fixture
def instructor(task):
    return task.assignment.course.instructors.get()


@pytest.fixture
def opened(instructor):
    """Opens a page in the instructor's browser, which checks CSRF tokens as the site does."""
    client = Client(enforce_csrf_checks=True)
    client.force_login(instructor)
    return lambda name, *arguments, query="": client.get(reverse(name, args=arguments) + query)
