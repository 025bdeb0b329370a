from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from grading.accounts.sign_ins import create_accounts
from grading.courses.handout import hand_out
from grading.courses.models import Course, Student, Task, User
from grading.submissions.models import Submission
from tests import factories

KYIV = ZoneInfo("Europe/Kyiv")
SCALE = {"scale-A": 95, "scale-B": 85, "scale-C": 75, "scale-D": 65, "scale-E": 60, "scale-FX": 30}


@pytest.fixture
def group(db):
    return factories.make_group()


@pytest.fixture
def post(group, as_user):
    client = as_user(group.course.instructors.get())

    def send(url_name, *rows, **data):
        return client.post(reverse(url_name, args=[row.pk for row in rows]), data)

    send.client = client
    return send


def test_the_scale_is_saved_only_when_it_descends(group, post):
    refused = post("course-settings", group.course, title="Нова", **SCALE | {"scale-C": 85})
    assert list(refused.context["scale"].errors) == ["C"]
    assert Course.objects.get().title == "Тяга поїздів"
    post("course-settings", group.course, title="Нова", certificate_open="on", **SCALE)
    scale = {"A": 95, "B": 85, "C": 75, "D": 65, "E": 60, "FX": 30}
    assert Course.objects.values_list("title", "certificate_open", "scale").get() == ("Нова", True, scale)


def test_a_group_name_is_used_once_in_a_course(group, post):
    assert "name" in post("group-new", group.course, name=group.name.lower()).context["form"].errors


@pytest.mark.parametrize("with_students", [False, True])
def test_a_copy_shifts_dates_by_the_wall_clock_and_takes_no_work(group, post, with_students):
    deadline = datetime(2026, 10, 21, 18, tzinfo=KYIV)
    task = factories.make_task(student=factories.make_student(group), group=group, deadline=deadline, attempts=5)
    factories.make_submission(task)
    post("course-copy", group.course, title="Копія", shift_days=7, with_students=with_students)
    copy = Course.objects.get(title="Копія").assignments.get()
    assert copy.deadline.isoformat() == "2026-10-28T16:00:00+00:00"
    assert (copy.attempts, copy.group.course, copy.group.name) == (5, copy.course, group.name)
    assert list(copy.tasks.values_list("student__user", "grade")) == [(task.student.user_id, None)] * with_students
    assert Task.objects.get(pk=task.pk).assignment.deadline == deadline


@pytest.mark.parametrize("kind", ["course", "group", "student", "assignment"])
def test_only_what_holds_no_submitted_work_can_be_deleted(group, post, kind):
    def target(task):
        student = task.student
        return {"course": student.group.course, "group": student.group, "student": student}.get(kind, task.assignment)

    worked = factories.make_task(student=factories.make_student(group))
    factories.make_submission(worked)
    idle_group = factories.make_group(factories.make_course(group.course.instructors.get()))
    idle = factories.make_task(student=factories.make_student(idle_group))
    assert "Вилучити не можна" in post(f"{kind}-delete", target(worked)).text
    assert post(f"{kind}-delete", target(idle)).status_code == 302
    assert (list(Task.objects.all()), Submission.objects.count()) == ([worked], 1)
    assert User.objects.filter(pk=idle.student.user_id).exists() == (kind == "assignment")


def test_the_last_instructor_who_can_sign_in_cannot_leave(group, post):
    course, me = group.course, group.course.instructors.get()
    post("course-instructors", course, full_name="Ще Не Входила")
    post("course-instructor-remove", course, me)
    assert me in course.instructors.all()
    post("course-instructors", course, instructor=factories.make_instructor().pk)
    post("course-instructor-remove", course, me)
    assert me not in course.instructors.all()


def test_a_student_added_by_hand_gets_the_next_number_and_the_tasks(group, post):
    factories.make_task(student=factories.make_student(group, record_book="007"))
    clash = post("student-new", group, full_name="Бут Ія", record_book="7", list_number=1)
    assert set(clash.context["form"].errors) == {"record_book", "list_number"}
    post("student-new", group, full_name="Бут  Ія")
    assert Task.objects.values_list("variant", "student__user__username").get(student__full_name="Бут Ія") == (
        "2",
        "but.i",
    )


def test_a_withdrawn_student_keeps_the_work_but_cannot_open_it(group, post, as_user):
    task = factories.make_task(student=factories.make_student(group))
    factories.make_submission(task)
    post("student-edit", task.student, full_name="Бут Ія", list_number=1, group=group.pk)
    assert as_user(task.student.user).get(reverse("task", args=[task.pk])).status_code == 404
    assert Task.objects.get().grade == 100


def test_a_student_cannot_be_moved_to_a_group_of_another_course(group, post):
    moved = post("student-edit", factories.make_student(group), full_name="Бут Ія", group=factories.make_group().pk)
    assert list(moved.context["form"].errors) == ["group"]


def test_names_sort_and_are_found_by_the_ukrainian_alphabet(group, post):
    names = ["Антонюк Ія", "Гуць Ія", "Ґудзь Ія", "Євтух Ія", "Іваненко Мар’яна", "Їжак Ія", "Яремчук Ія"]
    for name in reversed(names):
        factories.make_student(group, name)

    def shown(**query):
        return [one.full_name for one in post.client.get(reverse("group", args=[group.pk]), query).context["students"]]

    assert shown(order="name") == names
    assert shown(q="МАР'ЯНА іван") == ["Іваненко Мар’яна"]


def test_list_pages_make_as_many_queries_for_300_students_as_for_3(group, post):
    assignment = factories.make_assignment(group.course)
    pages = {"courses": [], "course": [group.course_id], "group": [group.pk], "assignment": [assignment.pk]}

    def queries(first, last):
        users = enumerate(create_accounts(names=["Бут Ія"] * (last - first + 1)), first)
        Student.objects.bulk_create(
            Student(group=group, user=user, full_name="Бут", list_number=n) for n, user in users
        )
        hand_out(course=group.course)
        with CaptureQueriesContext(connection) as made:
            assert {post.client.get(reverse(name, args=args)).status_code for name, args in pages.items()} == {200}
        return len(made)

    assert queries(1, 3) == queries(4, 300)


@pytest.mark.parametrize(("shift_days", "warned"), [(7, True), (60, False)])
def test_a_copy_whose_deadlines_have_passed_says_so(group, as_user, shift_days, warned):
    factories.make_assignment(group.course, deadline=timezone.now() - timedelta(days=30))
    page = as_user(group.course.instructors.get()).post(
        reverse("course-copy", args=[group.course_id]), {"title": "Копія", "shift_days": shift_days}, follow=True
    )
    assert ("вже минули" in page.text) == warned
