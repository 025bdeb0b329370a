import pytest
from django.test import Client
from django.urls import reverse

from tests.factories import make_submission, make_task
from tests.pages import text_of

pytestmark = pytest.mark.django_db
WORDS = "Маса <b>підходить</b>.\r\n\r\nДругий абзац."


@pytest.mark.parametrize(("name", "figures"), [("freight-run", 5), ("passenger-run", 4)])
def test_a_projects_note_has_its_charts_the_students_conclusions_and_the_sources(read_note, as_user, name, figures):
    submission = make_submission(make_task(name, solution="never"))
    empty = read_note(submission, markup_only=True).markup
    assert (empty.count("<figure"), 'class="lines"' in empty) == (figures, True)
    assert all(words in empty for words in ("до курсового проєкту", "Список джерел", "1. Правила тяговых"))

    student = as_user(submission.task.student.user)
    page = student.post(reverse("submission-conclusions", args=[submission.pk]), {"text": WORDS}, follow=True)
    assert "Маса &lt;b&gt;підходить&lt;/b&gt;.\n\nДругий абзац.</textarea>" in page.text
    assert "<p>Маса &lt;b&gt;підходить&lt;/b&gt;.</p>" in read_note(submission, markup_only=True).markup
    assert submission.task.submissions.count() == 1
    instructor = as_user(submission.task.assignment.course.instructors.get())
    assert "Другий абзац" in text_of(instructor.get(reverse("submission", args=[submission.pk])))


def test_conclusions_outlive_a_sign_in_that_ran_out(as_user):
    submission = make_submission(make_task("freight-run"), {"ruling_gradient": "9"})
    student, page = as_user(submission.task.student.user), reverse("submission", args=[submission.pk])
    url, stranger = reverse("submission-conclusions", args=[submission.pk]), Client(enforce_csrf_checks=True)
    stranger.post(url, {"text": "Мої слова", "_key": student.get(page).context["draft_key"]})
    assert stranger.post(url, {"text": "Чужі слова", "_key": "1:2:3"}).url.startswith(reverse("sign-in"))
    assert student.get(page).context["conclusions"] == "Мої слова"
