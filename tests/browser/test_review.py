import pytest
from django.urls import reverse
from playwright.sync_api import expect

from grading.courses.models import Assignment
from tests import factories
from tests.browser.conftest import PHONE
from tests.browser.usability import barriers


@pytest.mark.exhaustive
def test_an_instructor_overrides_regrades_and_marks_an_essay_on_a_phone(visit):
    student = factories.make_student(full_name="Бойко Мар’яна Олегівна")
    course, task = student.group.course, factories.make_task(student=student)
    factories.make_submission(task, axle_load=1.3)
    factories.make_submission(factories.make_task("written-questions", student), {"compressors": "Під тиском."})
    Assignment.objects.filter(pk=task.assignment_id).update(weights={"axle_load": 4})
    page = visit(course.instructors.get(), PHONE, color_scheme="dark")

    page.goto(reverse("gradebook", args=[course.pk]))
    page.get_by_role("link", name="85,71").click()
    page.locator("#step-axle_load").get_by_role("link", name="Змінити оцінку").click()
    page.locator("[name=step-points]").fill("50")
    page.locator("[name=step-comment]").fill("Описка")
    assert not barriers(page)
    page.get_by_role("button", name="Зберегти оцінку").click()
    expect(page.locator("#grade")).to_contain_text("92,86")

    page.get_by_role("link", name="Журнал").click()
    page.get_by_role("link", name="Відкрити чергу").click()
    page.get_by_role("link", name="Почати перевірку").click()
    page.get_by_label("Оцінка, %").fill("70")
    assert not barriers(page)
    page.get_by_role("button", name="Зберегти оцінки").click()

    page.get_by_role("link", name="Журнал").click()
    page.get_by_role("link", name="Перевірити повторно").click()
    page.get_by_role("button", name="Переглянути, що зміниться").click()
    expect(page.get_by_role("row", name="Бойко")).to_contain_text("↓ 80")
    page.get_by_label("Коментар для студента").fill("Нові ваги")
    assert not barriers(page)
    page.get_by_role("button", name="Перевірити повторно").click()

    page.goto(reverse("gradebook", args=[course.pk]))
    cells = page.get_by_role("row", name="Бойко").get_by_role("cell")
    expect(cells).to_have_text(["80", "10", "45 з 100", "45"])
    page.get_by_role("link", name=task.assignment.title).click()
    expect(page.get_by_role("img", name="Розподіл балів")).to_be_visible()
    assert not barriers(page)


def paste(cell, text):
    cell.evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        text,
    )


def test_grades_are_typed_and_pasted_and_a_comment_just_written_is_used_again(visit):
    group = factories.make_group()
    for name in ("Бойко Олег", "Гнатюк Іван", "Яценко Ніна"):
        factories.make_student(group, name)
    first, second = (factories.make_assignment(group.course, own_title=title) for title in ("Перша", "Друга"))
    essay = factories.make_assignment(group.course, "written-questions")
    for task in essay.tasks.all():
        factories.make_submission(task, {"compressors": "Під тиском."})
    page = visit(group.course.instructors.get())

    page.goto(reverse("grades-enter", args=[group.course_id]))
    paste(page.get_by_label("Бойко Олег: Перша"), "70\t4/5\r\n71,5\t\r\n")
    page.get_by_label("Гнатюк Іван: Перша").press("Enter")
    page.keyboard.type("72")
    paste(page.get_by_label("Бойко Олег: Друга"), "Яценко Н.\t92\nГнатюк І.\t91\n")
    expect(page.get_by_text("Підставлено оцінок зі списку: 2")).to_be_visible()
    page.get_by_label("Коментар до всіх змінених оцінок").fill("Контрольна")
    page.get_by_role("button", name="Зберегти оцінки").click()
    expect(page.get_by_text("Змінено оцінок: 6")).to_be_visible()
    assert [[task.grade for task in one.tasks.all()] for one in (first, second)] == [[70, 71.5, 72], [80, 91, 92]]

    page.goto(reverse("written-question", args=[essay.pk, "compressors"]))
    page.get_by_label("Оцінка, %").first.fill("70")
    page.get_by_label("Коментар для студента").first.fill("Бракує розбризкування")
    page.keyboard.press("Tab")
    page.get_by_label("Готовий коментар").last.select_option(label="70 — Бракує розбризкування")
    page.get_by_role("button", name="Зберегти оцінки").click()
    expect(page.get_by_text("Збережено оцінок: 2")).to_be_visible()
    assert [task.grade for task in essay.tasks.all()] == [10, None, 10]
