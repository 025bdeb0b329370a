"""A second slip, and a forgotten password."""

import re

import pytest
from django.test import Client
from django.urls import reverse

from grading.accounts.sign_ins import activation_code, issue_codes
from grading.courses.models import User
from tests import factories
from tests.forms import send
from tests.pages import text_of

NEW = "зовсім новий пароль"


def activate(user, code, password=NEW):
    fields = {"username": user.username, "code": code, "password": password, "password_again": password}
    page = send(Client().get(reverse("activate")), "code", fields)
    return page.wsgi_request.user == user


@pytest.fixture
def first(db):
    return factories.make_student(full_name="Мороз Тарас Ілліч")


@pytest.fixture
def second(db):
    student = factories.make_student(full_name="Мороз Т.")
    issue_codes(users=[student.user])
    return student


def join(client, other, secret=None, **fields):
    fields |= {"username": other.username, "code_or_password": secret or activation_code(other)}
    return send(client.get(reverse("join")), "username", fields)


def test_a_second_slip_joins_the_sign_in_that_the_student_has(first, second):
    task, slip = factories.make_task(student=second), second.user
    page = join(Client(), slip, **{"own-username": first.user.username, "own-password": factories.PASSWORD})
    assert task.assignment.title in text_of(page)
    assert (first.user.enrolments.count(), User.objects.filter(pk=slip.pk).exists()) == (2, False)


def test_two_sign_ins_in_use_are_joined_by_the_password(first, as_user):
    other = factories.make_student(full_name="Тарас Мороз")
    join(as_user(first.user), other.user, factories.PASSWORD)
    assert first.user.enrolments.count() == 2


def test_joining_needs_both_secrets_one_name_and_two_courses(first, second, as_user):
    client, own = as_user(first.user), {"own-username": first.user.username, "own-password": "не той"}
    twin, friend = factories.make_student(first.group, first.full_name), factories.make_student(None, "Мороз Ілля")
    assert "пароль неправильний" in text_of(join(Client(), second.user, **own))
    assert "Код не підходить" in text_of(join(client, second.user, "2222-2222-2222"))
    assert "той самий курс" in text_of(join(client, twin.user, factories.PASSWORD))
    assert "різні імена" in text_of(join(client, friend.user, factories.PASSWORD))
    assert "лише логіни студента" in text_of(join(as_user(factories.make_instructor()), second.user))
    assert first.user.enrolments.count() == 1


def test_a_double_click_on_activation_says_that_the_password_is_set(second):
    fields = {"username": second.user.username, "code": activation_code(second.user)}
    fields |= {"password": NEW, "password_again": NEW}
    Client().post(reverse("activate"), fields)
    assert "Цей пароль уже збережено" in text_of(Client().post(reverse("activate"), fields))


def prepare(opened, password=factories.PASSWORD, **fields):
    page = send(opened("recovery"), "old_password", {"old_password": password, **fields})
    return next(iter(re.findall(r"<code>(\w{4}-\w{4}-\w{4})</code>", page.text)), None)


def test_a_recovery_code_needs_the_password_and_works_once(instructor, opened):
    assert "немає резервного коду" in text_of(opened("courses"))
    assert prepare(opened, "не той") is None
    old, code = prepare(opened), prepare(opened, renew="on")
    assert "немає резервного коду" not in text_of(opened("courses"))
    assert code not in opened("recovery").text
    assert not activate(instructor, old)
    assert activate(instructor, code)
    assert not activate(instructor, code, "ще інший пароль")
    assert opened("courses").status_code == 302


def test_a_new_password_voids_the_recovery_code(instructor, opened):
    code, fields = prepare(opened), {"old_password": factories.PASSWORD, "password": NEW, "password_again": NEW}
    send(opened("account"), "old_password", fields)
    assert not activate(instructor, code, "ще інший пароль")


def test_only_the_trusted_colleague_can_issue_a_code(task, instructor, opened, as_user):
    colleague, url = factories.make_instructor(), reverse("colleague-recovery", args=[instructor.pk])
    task.assignment.course.instructors.add(colleague)
    helper = as_user(colleague)
    assert helper.post(url).status_code == 404
    prepare(opened, colleague=colleague.pk)
    withdrawn = helper.post(url, follow=True).context["code"]
    prepare(opened, colleague="")
    assert not activate(instructor, withdrawn)
    prepare(opened, colleague=colleague.pk)
    code = helper.post(url, follow=True).context["code"]
    assert opened("courses").status_code == 200
    assert activate(instructor, code)
