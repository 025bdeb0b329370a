from grading.courses.models import Assignment
from grading.submissions.practice import pick_variant
from tests.routes import EVERYONE, ITS_STUDENT, ITS_STUDENT_AND_INSTRUCTOR, SIGNED_IN, Route


def a_solved_task(world):
    Assignment.objects.update(solution=Assignment.Solution.NOW)
    return [world.task.pk]


def a_ticket(world):
    return ["train-mass", pick_variant(world.student.user, world.assignment.exercise)]


ROUTES = [
    Route("offline-worker", EVERYONE),
    Route("tasks", SIGNED_IN),
    Route("task", ITS_STUDENT, lambda world: [world.task.pk]),
    Route("task-draft", ITS_STUDENT, lambda world: [world.task.pk], method="post"),
    Route("task-solution", ITS_STUDENT_AND_INSTRUCTOR, a_solved_task),
    Route("submission", ITS_STUDENT_AND_INSTRUCTOR, lambda world: [world.submission.pk]),
    Route("submission-note", ITS_STUDENT_AND_INSTRUCTOR, lambda world: [world.submission.pk]),
    Route("submission-conclusions", ITS_STUDENT, lambda world: [world.submission.pk], method="post", status=302),
    Route("practice", SIGNED_IN),
    Route("practice", SIGNED_IN, lambda world: ["train-mass"], status=302),
    Route("practice-variant", ITS_STUDENT, a_ticket),
    Route("practice-readings", ITS_STUDENT, a_ticket, method="post"),
    Route("practice-solution", ITS_STUDENT, a_ticket),
]
