from grading.accounts.sign_ins import invite_colleague, issue_codes
from tests import factories
from tests.routes import ANY_INSTRUCTOR, EVERYONE, ITS_INSTRUCTOR, SIGNED_IN, Route


def course(world):
    return [world.course.pk]


def group(world):
    return [world.group.pk]


def student(world):
    return [world.student.pk]


def assignment(world):
    return [world.assignment.pk]


def a_newcomer(world):
    newcomer = factories.make_student(world.group)
    issue_codes(users=[newcomer.user])
    return newcomer


def a_co_instructor(world):
    colleague = factories.make_instructor()
    world.course.instructors.add(colleague)
    return [world.course.pk, colleague.pk]


ROUTES = [
    Route("setup", EVERYONE, status=302),
    Route("sign-in", EVERYONE),
    Route("sign-out", SIGNED_IN, method="post", status=302),
    Route("activate", EVERYONE),
    Route("account", SIGNED_IN),
    Route("join", EVERYONE),
    Route("recovery", ANY_INSTRUCTOR),
    Route(
        "colleague-recovery",
        ITS_INSTRUCTOR,
        lambda world: [factories.make_instructor(trusted_colleague=world.instructor).pk],
    ),
    Route("colleagues", ANY_INSTRUCTOR),
    Route("invitation", ITS_INSTRUCTOR, lambda world: [invite_colleague(full_name="Колега", by=world.instructor).pk]),
    Route("courses", ANY_INSTRUCTOR),
    Route("course-new", ANY_INSTRUCTOR),
    Route("course", ITS_INSTRUCTOR, course),
    Route("course-hand-out", ITS_INSTRUCTOR, course, method="post", status=302),
    Route("course-settings", ITS_INSTRUCTOR, course),
    Route("course-copy", ITS_INSTRUCTOR, course),
    Route("course-delete", ITS_INSTRUCTOR, course),
    Route("course-instructors", ITS_INSTRUCTOR, course),
    Route("course-instructor-remove", ITS_INSTRUCTOR, a_co_instructor, method="post", status=302),
    Route("group-new", ITS_INSTRUCTOR, course),
    Route("group", ITS_INSTRUCTOR, group),
    Route("group-edit", ITS_INSTRUCTOR, group),
    Route("group-delete", ITS_INSTRUCTOR, group),
    Route("group-slips", ITS_INSTRUCTOR, lambda world: [a_newcomer(world).group_id], method="post"),
    Route("roster-import", ITS_INSTRUCTOR, group),
    Route("student-new", ITS_INSTRUCTOR, group),
    Route("student-edit", ITS_INSTRUCTOR, student),
    Route("student-code", ITS_INSTRUCTOR, student, method="post", status=302),
    Route("student-slip", ITS_INSTRUCTOR, lambda world: [a_newcomer(world).pk]),
    Route("student-delete", ITS_INSTRUCTOR, student),
    Route("assignment-new", ITS_INSTRUCTOR, course),
    Route("assignment", ITS_INSTRUCTOR, assignment),
    Route("assignment-variants", ITS_INSTRUCTOR, assignment, method="post", status=302),
    Route("assignment-edit", ITS_INSTRUCTOR, assignment),
    Route("assignment-delete", ITS_INSTRUCTOR, assignment),
    Route("task-terms", ITS_INSTRUCTOR, lambda world: [world.task.pk]),
]
