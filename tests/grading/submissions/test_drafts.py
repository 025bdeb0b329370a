from itertools import permutations

import pytest
from django.test import Client
from django.urls import reverse

from grading.submissions.attempts import Outcome, submit
from grading.submissions.drafts import Conflict, Page, draft_answers, save_draft
from tests.factories import PASSWORD, answers_for, make_student, make_task
from tests.pages import form_of, text_of

pytestmark = pytest.mark.django_db


def saved(task):
    task.refresh_from_db()
    return draft_answers(task)


@pytest.mark.parametrize("older", ["", "7"])
def test_an_older_page_cannot_replace_newer_text_but_saves_its_other_fields(older):
    task = make_task()
    save_draft(task=task, answers={"axle_load": "42"}, page=Page("new", 0))
    conflicts = save_draft(task=task, answers={"axle_load": older, "wagon_count": "5"}, page=Page("old", 0))
    assert (conflicts, saved(task)) == ([Conflict("axle_load", "42", older)], {"axle_load": "42", "wagon_count": "5"})


def test_a_page_that_has_shown_the_text_may_clear_it():
    task = make_task()
    save_draft(task=task, answers={"axle_load": "42"}, page=Page("one", 0))
    assert not save_draft(task=task, answers={"axle_load": ""}, page=Page("two", task.draft_revision))
    assert saved(task) == {}


@pytest.mark.parametrize(("texts", "left"), [(("1", "12", "1"), {"axle_load": "1"}), (("1", "12", ""), {})])
def test_the_last_edit_wins_in_whatever_order_the_requests_arrive(texts, left):
    student = make_student()
    for order in permutations(enumerate(texts, 1)):
        task = make_task(student=student)
        for sequence, text in order:
            save_draft(task=task, answers={"axle_load": text}, page=Page("tab", 0, sequence))
        assert saved(task) == left, order


def test_an_older_page_spends_no_attempt_however_often_its_form_is_resent():
    task = make_task()
    save_draft(task=task, answers={"axle_load": "42"}, page=Page("new", 0))
    outcomes = [submit(task=task, answers={"wagon_count": "5"}, page=Page("old", 0, 1)).outcome for _ in range(2)]
    assert outcomes == [Outcome.CONFLICT] * 2


def test_line_ends_alone_make_no_conflict():
    task = make_task("written-questions")
    save_draft(task=task, answers={"riggings": "а\nб"}, page=Page("script", 0))
    assert not save_draft(task=task, answers={"riggings": "а\r\nб"}, page=Page("form", 0))


def test_the_reply_says_how_each_field_is_read(as_user):
    task = make_task()
    typed = {"consist_mass": "4 991.5", "axle_load": "20000 кг", "wagon_count": "1,2,3", "unknown": "1"}
    posted = typed | {"_revision": "-x", "_sequence": "9" * 99}
    reply = as_user(task.student.user).post(reverse("task-draft", args=[task.pk]), posted).json()
    assert reply["readings"]["consist_mass"] == "Прочитано: 4991,5\xa0т"
    assert reply["readings"]["axle_load"].startswith("Прочитано: 20\xa0т")
    assert reply["unreadable"] == ["wagon_count"]
    assert set(saved(task)) == {"consist_mass", "axle_load", "wagon_count"}


def test_a_brief_reply_covers_what_was_posted_and_what_another_page_wrote_since(as_user):
    task = make_task()
    save_draft(task=task, answers={"consist_mass": "4991"}, page=Page("this", 0))
    save_draft(task=task, answers={"wagon_count": "56"}, page=Page("other", 1))
    posted = {"axle_load": "20", "_page": "this", "_revision": 1, "_brief": ""}
    reply = as_user(task.student.user).post(reverse("task-draft", args=[task.pk]), posted).json()
    assert reply["answers"] == {"axle_load": "20", "wagon_count": "56"}
    assert set(reply["fields"]) == set(reply["readings"]) == {"axle_load", "wagon_count"}


@pytest.fixture
def opened():
    """A task, a client that enforces CSRF, the task's address and its form, filled in."""
    task = make_task()
    client, url = Client(enforce_csrf_checks=True), reverse("task", args=[task.pk])
    client.force_login(task.student.user)
    return task, client, url, form_of(client.get(url)) | answers_for(task) | {"_submit": ""}


def test_a_submit_with_a_stale_csrf_token_is_kept_and_can_be_sent_again(opened):
    task, client, url, form = opened
    page = client.post(url, form | {"csrfmiddlewaretoken": "x" * 64}, follow=True)
    assert "надішліть їх ще раз" in text_of(page)
    assert not task.submissions.exists()
    client.post(url, form_of(page) | {"_submit": ""})
    assert task.submissions.get().score == 100


def test_a_submit_after_the_sign_in_expired_is_there_after_signing_in(opened):
    task, client, url, form = opened
    client.cookies.clear()
    sign_in = client.post(url, form, follow=True)
    assert "Сеанс завершився" in text_of(sign_in)
    credentials = {"username": task.student.user.username, "password": PASSWORD}
    page = client.post(reverse("sign-in"), form_of(sign_in) | credentials, follow=True)
    assert form_of(page).items() >= answers_for(task).items()
    assert not task.submissions.exists()


def test_a_page_with_no_sign_in_cannot_read_the_newer_text_that_it_conflicts_with(opened):
    task, client, url, form = opened
    save_draft(task=task, answers={"axle_load": "424242"}, page=Page("new", 0))
    client.cookies.clear()
    told = text_of(client.post(url, form, follow=True))
    assert "залишено новішу відповідь" in told
    assert "424242" not in told
    assert saved(task)["axle_load"] == "424242"


@pytest.mark.parametrize("name", ["task", "task-draft"])
def test_a_post_with_neither_token_nor_key_is_refused(opened, name):
    task, client, _url, form = opened
    forged = form | {"csrfmiddlewaretoken": "", "_key": "1:2:3"}
    assert client.post(reverse(name, args=[task.pk]), forged).status_code == 403
    assert saved(task) == {}


def test_a_key_opens_no_other_task_and_dies_with_the_password(opened):
    task, _client, url, form = opened
    other = make_task(student=task.student)
    Client().post(reverse("task", args=[other.pk]), form)
    task.student.user.set_password("інший")
    task.student.user.save()
    Client().post(url, form)
    assert saved(task) == saved(other) == {}


@pytest.mark.parametrize("is_stale", [False, True])
def test_the_token_in_a_drafts_reply_sends_the_form(opened, is_stale):
    task, client, url, form = opened
    token = {"csrfmiddlewaretoken": "x" * 64} if is_stale else {}
    reply = client.post(reverse("task-draft", args=[task.pk]), form | token).json()
    client.post(url, form | {"csrfmiddlewaretoken": reply["csrf"], "_revision": reply["revision"]})
    assert task.submissions.get().score == 100
