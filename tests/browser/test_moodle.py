"""From registration to the grade in Moodle, with the real server, which is killed on the way."""

from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE, press
from tests.browser.moodle import Visits
from tests.browser.test_whole_term import RIGHT, TITLE, submit
from tests.browser.usability import barriers
from tests.factories import PASSWORD
from tests.moodle.fake import Moodle
from tests.moodle.serving import Reply
from tests.services.processes import Installation, wait_for

pytestmark = [pytest.mark.browser, pytest.mark.services]


def found_site(desk):
    desk.goto("/setup/")
    typed = {"full_name": "Тестовий Викладач", "username": "teacher"}
    for field in desk.locator("main input:visible").all():
        field.fill(typed.get(field.get_attribute("name"), PASSWORD))
    with desk.expect_navigation():
        desk.keyboard.press("Enter")
    return SimpleNamespace(**typed)


def test_from_registration_through_a_slip_to_the_grade_in_moodle(browser, tmp_path):
    with Moodle() as moodle:
        site = Installation(RAILCOURSE_DATA=tmp_path, RAILCOURSE_MOODLE_HOSTS=moodle.host, RAILCOURSE_LOG_LEVEL="INFO")
        with site.web("--workers", "1") as server, Visits(browser, f"http://localhost:{server.port}", moodle) as visits:
            desk, page = visits.window(), visits.window()
            instructor = found_site(desk)
            visits.register(desk, page).get_by_role("button", name="Повернутися до Moodle").click()
            expect(page.locator("iframe")).to_have_count(0)
            visits.link_a_new_course(page, instructor).get_by_label(TITLE).check()
            (activity,) = visits.add_to_moodle(page)
            assert not page.context.cookies()

            person, phone = moodle.enrol(visits.course, "Бойко Мар’яна Олегівна"), visits.window(PHONE)
            phone.goto(visits.launch_url(person, activity))
            without_the_curve = {"Розрахунковий підйом": "6", "Маса складу": "4873", "Кількість вагонів у складі": "60"}
            submit(phone, RIGHT | without_the_curve)
            expect(phone.locator("main")).to_contain_text("Не враховано криву")
            wait_for(lambda: activity.history == [85.71], "the first grade", 60)

            # Embedded, in a browser that has kept no cookie from the frame.
            frame = visits.framed(page, visits.launch_url(person, activity))
            frame.get_by_text("Бойко Мар’яна Олегівна").wait_for()
            assert not page.context.cookies()
            with page.context.expect_page() as opened:
                frame.get_by_role("button", name="Відкрити завдання").click()
            moodle.outage = Reply("", 503)
            submit(opened.value, RIGHT)
            expect(opened.value.get_by_text("Усі кроки зараховано.")).to_be_visible()
            server.kill()
            assert not [secret for secret in ("eyJ", "PRIVATE KEY", "Traceback") if secret in server.output]

            # The wait that a failed or killed try would leave behind.
            site.query("UPDATE lti_courselink SET paused_until = '2000-01-01'")
            site.query("UPDATE lti_delivery SET due_at = '2000-01-01 00:00:00'")
            moodle.outage = None
            server.start()
            wait_for(lambda: activity.history == [85.71, 100], "the second grade", 60)
            desk.set_viewport_size(PHONE)
            desk.goto("/courses/1/moodle/")
            press(desk, "Перевірити зв’язок і звірити бали")
            expect(desk.get_by_text("Доставлено балів: 1")).to_be_visible()
            expect(desk.locator("#findings .error")).to_have_count(0)
            assert barriers(desk) == []
