import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE, press
from tests.browser.usability import barriers
from tests.workbooks import XLS

PASSWORD = "рейка і шпала"


def choose_password(page):
    page.get_by_label("Новий пароль").fill(PASSWORD)
    page.get_by_label("Пароль ще раз").fill(PASSWORD)


@pytest.mark.exhaustive
def test_a_new_site_gets_from_a_deans_list_to_a_signed_in_student_on_a_phone(visit):
    page = visit(viewport=PHONE, color_scheme="dark")
    page.goto("/")
    page.get_by_label("Прізвище").fill("Перший Викладач")
    page.get_by_label("Логін").fill("first")
    choose_password(page)
    assert not barriers(page)
    press(page, "Створити й увійти")
    press(page, "Створити курс")
    page.get_by_label("Назва дисципліни").fill("Тяга поїздів")
    press(page, "Створити курс")
    page.get_by_label("Назва групи").fill("ЛГ-31")
    press(page, "Додати групу")
    page.get_by_label("Файл зі списком").set_input_files({"name": "list.xls", "mimeType": "", "buffer": XLS})
    press(page, "Переглянути")
    assert not barriers(page)
    press(page, "Зберегти список")
    press(page, "Призначити вправи")
    page.locator("[value=train-mass]").check()
    press(page, "Призначити")
    press(page, "ЛГ-31")
    press(page, "Ґудзь Євген Їванович")
    assert not barriers(page)

    student, requested = visit(viewport=PHONE), []
    student.on("request", lambda request: requested.append(request.url))
    student.goto(page.get_by_label("Посилання з кодом").input_value())
    expect(student.get_by_label("Логін")).to_have_value("gudz.y")
    code = student.get_by_label("Одноразовий код").input_value()
    choose_password(student)
    press(student, "Зберегти пароль і увійти")
    expect(student.locator("main a[href^='/tasks/']").first).to_be_visible()
    assert not any(code in url for url in requested)
