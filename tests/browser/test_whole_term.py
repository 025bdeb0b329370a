"""An instructor and a student, through the pages alone. The figures are variant 1 of the train mass, worked by hand."""

import csv
import io
import re

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect
from pypdf import PdfReader

from tests import factories
from tests.browser.conftest import PHONE, press

expect.set_options(timeout=20_000)
TITLE = "Маса складу на розрахунковому підйомі"
#: ВЛ60к (138 t, 368 000 N at 43.5 km/h) with 80 t wagons, on 6 ‰ in a curve of 1210 m.
RIGHT = {
    "Основний питомий опір руху локомотива": "29,0",
    "Маса, що припадає на вісь вагона": "20",
    "Основний питомий опір руху вагонів": "13,0",
    "Фіктивний підйом від кривої": "0,58",
    "Розрахунковий підйом": "6,6",
    "Маса складу": "4492",
    "Кількість вагонів у складі": "56",
}
GROUP_LIST = """Список групи ЛГ-31
№;ПІБ;Шифр;Електронна пошта
1;Бойко Мар'яна Олегівна;002417;boiko@example.org
2;Ґудзь Євген Іванович;002418;gudz@example.org
"""


def assign(page):
    press(page, "Призначити вправи")
    page.get_by_label(TITLE).check()
    page.get_by_label("Кількість спроб").fill("2")
    press(page, "Призначити")


def submit(page, answers):
    for label, text in answers.items():
        page.get_by_label(label, exact=True).fill(text)
    press(page, "Надіслати на перевірку")


def open_course(page):
    page.get_by_role("link", name="Курси").first.click()
    press(page, "Тяга поїздів")


def grades_of(page, surname):
    return page.get_by_role("row", name=surname).get_by_role("cell")


def download(page, name):
    with page.expect_download() as started:
        page.get_by_text(name, exact=True).click()
    return started.value.path().read_bytes()


def test_a_named_slip_costs_one_step_and_its_correction_reaches_the_gradebook(visit):
    owner = factories.make_student(full_name="Бойко Мар’яна Олегівна")
    instructor = visit(owner.group.course.instructors.get())
    open_course(instructor)
    assign(instructor)

    student = visit(owner.user, PHONE)
    press(student, TITLE)
    without_the_curve = {"Розрахунковий підйом": "6", "Маса складу": "4873", "Кількість вагонів у складі": "60"}
    submit(student, RIGHT | without_the_curve)
    expect(student.locator(".score")).to_have_text("85,71 / 100")
    expect(student.get_by_text("Не враховано криву")).to_be_visible()
    expect(student.locator(".badge.carried")).to_have_count(2)
    press(instructor, "Журнал")
    expect(grades_of(instructor, "Бойко")).to_have_text(["85,71", "85,7 з 100", "86"])

    press(student, "Як виконати цей крок")
    expect(student.get_by_label("Розрахунковий підйом", exact=True)).to_be_in_viewport()
    submit(student, {label: RIGHT[label] for label in without_the_curve})
    expect(student.get_by_text("Усі кроки зараховано.")).to_be_visible()
    instructor.reload()
    expect(grades_of(instructor, "Бойко")).to_have_text(["100", "100 з 100", "100"])
    grades_of(instructor, "Бойко").get_by_role("link").click()
    expect(instructor.locator("#step-consist_mass")).to_contain_text(re.compile(r"4\s?492.*Еталон", re.DOTALL))


def import_the_group(page):
    page.get_by_label("Назва групи").fill("ЛГ-31")
    press(page, "Додати групу")
    file = {"name": "ЛГ-31.csv", "mimeType": "text/csv", "buffer": GROUP_LIST.encode("cp1251")}
    page.get_by_label("Файл зі списком").set_input_files(file)
    press(page, "Переглянути")
    press(page, "Зберегти список")


def activate_by_the_first_slip(page, slips):
    text = PdfReader(io.BytesIO(slips)).pages[0].extract_text()
    username, code = re.search(r"№ 1.*?Логін\s+(\S+)\s+Одноразовий код.*?\d{4}\s+(\S+)", text, re.DOTALL).groups()
    page.goto("/")
    press(page, "Перший вхід: у мене є одноразовий код")
    page.get_by_label("Логін").fill(username)
    page.get_by_label("Одноразовий код").fill(code)
    page.get_by_label("Новий пароль").fill(factories.PASSWORD)
    page.get_by_label("Пароль ще раз").fill(factories.PASSWORD)
    press(page, "Зберегти пароль і увійти")


def correct_the_passport_and_regrade(page):
    page.get_by_role("link", name="Інструменти").click()
    press(page, "Довідкові таблиці")
    press(page, "Паспорти локомотивів")
    page.get_by_role("link", name="Змінити ВЛ60к").click()
    page.get_by_label("Розрахункова сила тяги").fill("350000")
    press(page, "Зберегти")

    open_course(page)
    press(page, TITLE)
    press(page, "Перевірити повторно")
    page.get_by_label("Оновити з таблиць і перевірити всі спроби за новими даними").check()
    press(page, "Переглянути, що зміниться")
    expect(grades_of(page, "Бойко")).to_have_text(["78,57", "↑ 92,86", "ЛГ-31, № 1"])
    page.get_by_label("Коментар для студента").fill("Виправлено силу тяги")
    press(page, "Перевірити повторно")


@pytest.mark.exhaustive
def test_a_term_runs_from_the_group_list_to_the_exported_grades(visit):
    instructor = visit(factories.make_course().instructors.get())
    open_course(instructor)
    import_the_group(instructor)
    slips = download(instructor, "Картки для входу (PDF)")
    assign(instructor)

    student = visit(viewport=PHONE)
    activate_by_the_first_slip(student, slips)
    press(student, TITLE)
    # One slip of her own, and a tractive force of 350 000 N, which the site's table does not have yet.
    own = {"Основний питомий опір руху локомотива": "31", "Маса складу": "4261", "Кількість вагонів у складі": "53"}
    submit(student, RIGHT | own)
    expect(student.locator(".score")).to_have_text("71,43 / 100")

    press(instructor, "Журнал")
    instructor.get_by_role("link", name="71,43").click()
    instructor.locator("#step-loco_resistance").get_by_role("link", name="Змінити оцінку").click()
    instructor.get_by_label("Зарахувати, % від ваги кроку").fill("50")
    instructor.locator("#override").get_by_label("Коментар для студента").fill("Формула правильна")
    press(instructor, "Зберегти оцінку")
    correct_the_passport_and_regrade(instructor)

    student.reload()
    expect(student.locator(".score")).to_have_text("92,86 / 100")
    expect(student.locator(".mending")).to_contain_text("Формула правильна")
    expect(student.get_by_text("Виправлено силу тяги")).to_be_visible()

    open_course(instructor)
    press(instructor, "Журнал")
    press(instructor, "Показати підсумкові оцінки")
    expect(grades_of(instructor, "Бойко")).to_have_text(["92,86", "93", "A", "відмінно"])
    sheet = load_workbook(io.BytesIO(download(instructor, "Excel (XLSX)"))).active
    assert list(sheet.values)[1:] == [
        ("ЛГ-31", 1, "Бойко Мар’яна Олегівна", "002417", "boiko@example.org", 92.86, 93, "A", "відмінно"),
        ("ЛГ-31", 2, "Ґудзь Євген Іванович", "002418", "gudz@example.org", None, None, None, None),
    ]
    moodle = csv.DictReader(io.StringIO(download(instructor, "CSV для Moodle, за поштою").decode()))
    assert [(row["Email address"], row["ID number"], row[TITLE], row["Course total"]) for row in moodle] == [
        ("boiko@example.org", "002417", "92.86", "93"),
        ("gudz@example.org", "002418", "", ""),
    ]
