from datetime import UTC, datetime, timedelta

from grading.courses.models import Course, Student, User
from grading.lti.faults import Fault
from grading.lti.models import CourseLink
from tests import authors, factories
from tests.forms import send
from tests.moodle.fake import AUTUMN_2026, LTI, ROLE
from tests.moodle.scene import FRAME, HERE, browser, who
from tests.pages import form_of, text_of

NEXT_AUTUMN = AUTUMN_2026 + 365 * 86_400


def test_only_an_instructors_password_links_and_only_their_own_course(unlinked):
    scene, foreign = unlinked, factories.make_course(title="Чужий")
    early = scene.moodle.add_activity(scene.class_, scene.tool)
    assert str(Fault.NOT_LINKED.label) in text_of(scene.click(scene.enrol(), early))
    page = scene.picker()
    assert "Пароль" in text_of(send(page, "password", {"step": "link", "course": scene.course.pk}))
    assert "лише викладач" in text_of(scene.sign_in(page, factories.make_student().user))
    page = scene.sign_in(page)
    assert "Чужий" not in page.text
    send(page, "course", {"course": foreign.pk})
    assert not CourseLink.objects.exists()
    assert not who(page.client)


def test_each_picked_assignment_gets_a_column_own_exercises_too(scene):
    own = authors.make_version(authors.make_own(scene.instructor)).own.name
    page = scene.picker()
    assert "хоча б одне" in text_of(send(page, "step", {"step": "pick"}))
    first, second = scene.pick(page, [scene.assignment], [own])
    made = scene.course.assignments.get(exercise_name=own)
    assert (first.title, second.title) == (scene.assignment.title, made.title)
    assert first.column["scoreMaximum"] == second.column["scoreMaximum"] == 100
    scene.pick(page, exercises=[own])
    assert scene.course.assignments.count() == 2
    assert scene.click(scene.enrol(), second).redirect_chain[-1][0] == f"/tasks/{made.tasks.get().pk}/"


def test_a_moodle_role_gives_nothing_beyond_its_course(scene):
    foreign = factories.make_assignment(factories.make_course(scene.instructor))
    colleague, users = scene.enrol("Колега Тест", role="teacher"), User.objects.count()
    page = scene.click(colleague)
    assert "Відкрити в Railcourse" in text_of(page)
    assert not who(page.client)
    assert not who(scene.click(scene.teacher).client)
    assert "exercises" not in (page := scene.picker(colleague)).context["form"].fields
    assert "JWT" not in send(page, "step", {"step": "pick", "assignments": foreign.pk}).text
    assert str(Fault.TRIAL.label) in text_of(scene.click(colleague, **{f"{LTI}roles": [f"{ROLE}Learner"]}))
    assert User.objects.count() == users

    student = scene.enrol()
    assert scene.picker(student).status_code == 403
    ticket = form_of(scene.click(student, shown=FRAME))
    assert browser().post("/moodle/teach/", ticket, headers={"Origin": HERE}).status_code == 403


def test_a_signed_in_instructor_goes_straight_to_the_assignment_or_the_reviewed_work(scene):
    person, task = scene.entered()
    assert scene.click(scene.teacher, client=scene.desk).redirect_chain[-1][0] == f"/assignments/{scene.assignment.pk}/"
    review = {f"{LTI}message_type": "LtiSubmissionReviewRequest"}
    assert scene.click(person, **review).redirect_chain[-1][0] == f"/tasks/{task.pk}/"
    review[f"{LTI}for_user"] = {"user_id": person.id}
    assert scene.click(scene.teacher, client=scene.desk, **review).redirect_chain[-1][0] == f"/review/{task.pk}/"


def test_an_activity_with_no_content_is_given_one_by_its_teacher(scene):
    bare = scene.moodle.add_activity(scene.class_, scene.tool, column={"scoreMaximum": 20})
    send(scene.click(scene.teacher, bare), "step", {"step": "pick", "assignments": scene.assignment.pk})
    person = scene.enrol()
    scene.click(person, bare)
    factories.make_submission(scene.assignment.tasks.get())
    scene.deliver()
    assert (bare.grade(person).value, scene.activity.grade(person).value) == (20, 100)


def test_a_copy_of_the_moodle_course_never_lands_in_last_years(scene):
    deadline = datetime(2026, 12, 1, 10, tzinfo=UTC)
    scene.course.assignments.update(deadline=deadline, accepts_late=True, late_penalty_pct=0)
    scene.entered()
    copy = scene.moodle.copy(scene.class_, begins=NEXT_AUTUMN)
    (activity,), person = scene.moodle.activities_of(copy), scene.moodle.enrol(copy, "Шевчук Тарас")
    assert str(Fault.NOT_LINKED.label) in text_of(scene.click(person, activity))

    page = scene.sign_in(scene.click(scene.teacher, activity, shown=FRAME))
    send(page, "course", {"course": scene.course.pk})
    assert CourseLink.objects.count() == 1
    assert "Відкрити в Railcourse" in text_of(send(page, "course"))
    assignment = Course.objects.exclude(pk=scene.course.pk).get().assignments.get()
    assert assignment.deadline == deadline + timedelta(days=364)
    assert scene.click(person, activity).redirect_chain[-1][0] == f"/tasks/{assignment.tasks.get().pk}/"
    factories.make_submission(assignment.tasks.get())
    scene.deliver()
    assert (activity.history, scene.activity.history, scene.group.students.count()) == ([100], [], 1)


def test_a_reset_course_admits_nobody_new_until_the_instructor_says(scene):
    old, task = scene.entered()
    scene.class_.begins, new = NEXT_AUTUMN, scene.enrol("Шевчук Тарас")
    assert not who(scene.click(new).client)
    assert who(scene.click(old).client) == task.student.user_id
    assert "очистили для нового набору" in text_of(scene.tab())
    scene.tab(same_intake="")
    assert who(scene.click(new).client)
    Course.objects.update(is_archived=True)
    assert not who(scene.click(scene.enrol("Коваль Олена")).client)
    assert Student.objects.count() == 2


def test_a_course_moved_to_another_registration_keeps_who_is_who(scene):
    person, task = scene.entered()
    scene.tab("settings/", unlink="")
    scene.tool, _platform = scene.connect()
    assert who(scene.link().click(person).client) == task.student.user_id
