from django.urls import reverse
from playwright.sync_api import expect

from tests import factories
from tests.browser.conftest import PHONE


def test_a_student_fills_the_certificate_in_on_a_phone(visit):
    task = factories.make_task("vu45", factories.make_student(record_book="2400"))
    page = visit(task.student.user, PHONE)
    page.goto(reverse("task", args=[task.pk]))
    page.get_by_label("Час видачі").fill("15 год 40 хв")
    expect(page.locator("#r-issue_time")).to_contain_text("15:40")
    for label, typed in {
        "Потрібне натиснення колодок": "1155",
        "Потрібно ручних гальм": "14",
        "Усього (": "1055",
        "Натиснення на 100 т": "30,1",
        "Ручних осей на 100 т": "0,4",
    }.items():
        page.get_by_label(label).fill(typed)
    for position, row in enumerate((("8,5", "50", "425"), ("3,5", "64", "224"), ("7", "58", "406")), 1):
        for column, typed in zip(("Натиснення на вісь", "Кількість осей", "Натиснення колодок"), row, strict=True):
            page.get_by_label(f"{column}, Рядок {position}").fill(typed)
    page.get_by_label("Забезпечення поїзда гальмами").select_option("reduced")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    with page.expect_navigation():
        page.get_by_role("button", name="Надіслати на перевірку").click()
    task.refresh_from_db()
    assert task.grade == 100
