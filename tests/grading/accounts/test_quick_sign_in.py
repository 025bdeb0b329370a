"""The quick way to a signed-in student lets in nobody whom Django would turn away."""

from datetime import timedelta

import pytest
from django.contrib.auth import BACKEND_SESSION_KEY, middleware
from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone

from grading.courses.models import User
from tests.factories import make_task

pytestmark = pytest.mark.django_db


def from_another_backend(client):
    session = client.session
    session[BACKEND_SESSION_KEY] = "gone.Backend"
    session.save()


ENDINGS = {
    "signed out": lambda client: Session.objects.all().delete(),
    "expired": lambda client: Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1)),
    "damaged": lambda client: Session.objects.update(session_data="x:y:z"),
    "new password": lambda client: User.objects.update(password="another"),
    "switched off": lambda client: User.objects.update(is_active=False),
    "another backend": from_another_backend,
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_sign_in_that_has_ended_saves_no_draft(as_user, ending):
    task = make_task()
    client, url = as_user(task.student.user), reverse("task-draft", args=[task.pk])
    assert client.post(url).status_code == 200
    ENDINGS[ending](client)
    assert client.post(url).status_code == 401


def test_a_good_sign_in_is_not_looked_up_twice(as_user, monkeypatch):
    task = make_task()
    client = as_user(task.student.user)
    monkeypatch.delattr(middleware, "get_user")
    assert client.post(reverse("task-draft", args=[task.pk])).status_code == 200


def test_a_sign_in_from_before_a_change_of_key_is_left_to_django(as_user, settings):
    task = make_task()
    client = as_user(task.student.user)
    settings.SECRET_KEY, settings.SECRET_KEY_FALLBACKS = "new" * 20, [settings.SECRET_KEY]
    assert client.post(reverse("task-draft", args=[task.pk])).status_code == 200
