import io
import re
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from grading.accounts.setup import setup_code
from grading.accounts.sign_ins import activation_code, create_accounts, invite_colleague
from grading.courses.models import FailedGuess, User
from grading.courses.names import login_for
from tests import factories
from tests.factories import PASSWORD

pytestmark = pytest.mark.django_db
NEW = {"password": "рейка і шпала", "password_again": "рейка і шпала"}
FIRST = {"full_name": "Перший Викладач", "username": "First", **NEW}
CODE = r"\w{4}-\w{4}-\w{4}"


def sign_in(username, password=PASSWORD, client=None):
    return (client or Client()).post(reverse("sign-in"), {"username": username, "password": password}).status_code


def activate(username, code, **fields):
    return Client().post(reverse("activate"), {"username": username, "code": code, **NEW, **fields})


def newcomer(group=None, name="Коваль Олег"):
    return factories.make_student(group, name, user=create_accounts(names=[name])[0])


def slips(client, group):
    pdf = client.post(reverse("group-slips", args=[group.pk])).content
    return [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]


@pytest.mark.parametrize(
    ("name", "login"),
    [
        ("Згурська Юлія", "zghurska.y"),
        ("Щербак-Їжак Ґ. П.", "shcherbak-izhak.g"),
        ("Знам’янко", "znamianko"),
        ("李", "user"),
    ],
)
def test_a_login_is_the_romanised_surname_and_initial(name, login):
    assert login_for(name) == login


def test_the_first_instructor_needs_no_code_on_the_servers_own_machine_and_is_the_last(client):
    assert client.post(reverse("setup"), FIRST, follow=True).redirect_chain[-1][0] == reverse("courses")
    Client().post(reverse("setup"), FIRST | {"username": "second"})
    assert list(User.objects.values_list("username", "is_instructor")) == [("first", True)]


@pytest.mark.parametrize(
    ("hosts", "meta"), [(["a.test"], {}), ([], {"REMOTE_ADDR": "192.0.2.1"}), ([], {"HTTP_X_FORWARDED_FOR": "::1"})]
)
def test_from_anywhere_else_the_first_instructor_needs_the_code(client, settings, hosts, meta):
    settings.PUBLIC_HOSTS = hosts
    for code in ("", "2222-2222-2222"):
        client.post(reverse("setup"), FIRST | {"code": code}, **meta)
    assert not User.objects.exists()
    client.post(reverse("setup"), FIRST | {"code": setup_code()}, **meta)
    assert User.objects.get().is_instructor


def test_a_code_is_not_stored_is_forgiving_to_type_and_works_once():
    user = newcomer().user
    code = activation_code(user)
    assert code.replace("-", "") not in str(list(User.objects.values())).upper().replace("-", "")
    assert activate(user.username, code, password="12345678", password_again="12345678").context["form"].errors
    assert activate(" Koval.O", code.lower().replace("-", " ").replace("a", "а")).status_code == 302
    assert "code" in activate(user.username, code).context["form"].errors
    assert sign_in(user.username, NEW["password"]) == 302


def test_an_expired_code_and_a_classmates_code_are_refused():
    one, other = create_accounts(names=["Коваль Олег", "Бут Ія"])
    assert activate(one.username, activation_code(other)).status_code == 200
    User.objects.update(activation_expires=timezone.now())
    assert activate(one.username, activation_code(one)).status_code == 200


def test_a_reissued_code_ends_the_old_password_and_sessions(as_user):
    student = factories.make_student()
    session = as_user(student.user)
    page = as_user(student.group.course.instructors.get()).post(reverse("student-code", args=[student.pk]), follow=True)
    assert (sign_in(student.user.username), session.get(reverse("account")).status_code) == (200, 302)
    assert activate(student.user.username, page.context["code"]).status_code == 302


def test_a_co_instructor_cannot_take_a_sign_in_that_opens_another_course(as_user):
    student = newcomer()
    shared = factories.make_student(user=student.user)
    client, code = as_user(shared.group.course.instructors.get()), activation_code(student.user)
    assert code not in client.get(reverse("student-edit", args=[shared.pk])).text
    assert client.get(reverse("student-slip", args=[shared.pk])).status_code == 404
    assert client.post(reverse("group-slips", args=[shared.group_id])).status_code == 302
    assert client.post(reverse("student-code", args=[shared.pk])).status_code == 403
    client.post(reverse("student-code", args=[shared.pk]), {"separate": ""})
    shared.refresh_from_db()
    assert shared.user != student.user
    assert activation_code(User.objects.get(pk=student.user_id)) == code


def test_slips_are_ten_a_page_for_those_with_no_password_and_reprint_the_same_codes(as_user):
    group = factories.make_group()
    factories.make_student(group, "Уже Входив")
    for name in ["<b>Коваль</b> Олег", "Довгопрізвищенко-Багатолітерська " * 5, *["Бут Ія"] * 9]:
        newcomer(group, name)
    client = as_user(group.course.instructors.get())
    pages = slips(client, group)
    codes = [re.findall(r"\b[A-Z2-9]{4}-[A-Z2-9]{4}-[A-Z2-9]{4}\b", page) for page in pages]
    assert list(map(len, codes)) == [10, 1]
    assert "<b>Коваль</b> Олег" in pages[0]
    assert "Уже Входив" not in pages[0]
    assert slips(client, group) == pages
    assert activate("but.i9", codes[1][0]).status_code == 302


def test_guessing_stops_one_sign_in_for_a_while_but_not_the_class_or_its_owners_browser():
    victim, classmate, own_browser = factories.make_user(), factories.make_user(), Client()
    sign_in(victim.username, client=own_browser)
    own_browser.post(reverse("sign-out"))
    assert [sign_in(victim.username.upper(), "guess") for _guess in range(11)] == [200] * 10 + [429]
    assert sign_in(victim.username) == 429
    assert (sign_in(classmate.username), sign_in(victim.username, client=own_browser)) == (302, 302)
    FailedGuess.objects.update(at=F("at") - timedelta(minutes=10))
    assert sign_in(victim.username) == 302


def test_an_unknown_login_is_throttled_like_a_known_one():
    assert [sign_in("nobody") for _guess in range(11)][-2:] == [200, 429]


def test_guessing_codes_stops_one_activation_only():
    victim, classmate = create_accounts(names=["Коваль Олег", "Бут Ія"])
    for _guess in range(10):
        activate(victim.username, "2222-2222-2222")
    assert activate(victim.username, activation_code(victim)).status_code == 429
    assert activate(classmate.username, activation_code(classmate)).status_code == 302


def test_changing_a_password_needs_the_old_one_and_keeps_only_this_session(as_user):
    user = factories.make_user()
    here, elsewhere, url = as_user(user), as_user(user), reverse("account")
    assert "old_password" in here.post(url, NEW | {"old_password": "guess"}).context["form"].errors
    here.post(url, NEW | {"old_password": PASSWORD})
    assert (here.get(url).status_code, elsewhere.get(url).status_code) == (200, 302)
    assert sign_in(user.username, NEW["password"]) == 302


def test_an_invited_colleague_joins_the_course_and_is_then_out_of_the_inviters_hands(as_user):
    course = factories.make_course()
    client = as_user(course.instructors.get())
    page = client.post(reverse("course-instructors", args=[course.pk]), {"full_name": "Новак Ада"}, follow=True)
    assert activate("novak.a", page.context["code"]).status_code == 302
    colleague = course.instructors.get(username="novak.a", is_instructor=True)
    assert client.post(reverse("invitation", args=[colleague.pk])).status_code == 404


def test_the_command_creates_an_instructor_and_resets_a_password(monkeypatch):
    printed = io.StringIO()
    call_command("instructor", "Novak", name="Новак Ада", stdout=printed)
    assert activate("novak", re.search(CODE, printed.getvalue())[0]).status_code == 302
    monkeypatch.setattr("sys.stdin", io.StringIO("інший пароль\n"))
    call_command("instructor", "novak", password_stdin=True, stdout=printed)
    assert (sign_in("novak", NEW["password"]), sign_in("novak", "інший пароль")) == (200, 302)
    with pytest.raises(CommandError, match="is a student"):
        call_command("instructor", factories.make_user().username)


def test_somebody_elses_open_invitation_cannot_be_added_to_a_course(as_user):
    course, invited = factories.make_course(), invite_colleague(full_name="Новак Ада", by=factories.make_instructor())
    as_user(course.instructors.get()).post(reverse("course-instructors", args=[course.pk]), {"instructor": invited.pk})
    assert not invited.courses.exists()
