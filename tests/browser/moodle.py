"""People's steps in the fake Moodle. It is at 127.0.0.1 and Railcourse at localhost: two sites, to a browser."""

from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, press
from tests.factories import PASSWORD


class Visits:
    """Any script error, policy violation or request to a third host fails the test."""

    def __init__(self, browser, url, moodle, **options):
        self.browser, self.url, self.moodle, self.options = browser, url, moodle, options
        self.course = moodle.add_course()
        self.teacher = moodle.enrol(self.course, "Викладач Тестовий", "teacher")
        self._contexts, self._faults = [], []

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for context in self._contexts:
            context.close()
        assert not self._faults

    def window(self, viewport=DESKTOP):
        context = self.browser.new_context(base_url=self.url, viewport=viewport, **self.options)
        context.set_default_timeout(20_000)
        known, faults = (self.url, self.moodle.origin, "data:"), self._faults
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        context.on("request", lambda sent: sent.url.startswith(known) or faults.append(sent.url))
        self._contexts.append(context)
        return context.new_page()

    def framed(self, page, url):
        page.goto(self.moodle.page_url("frame", url=url))
        return page.frame_locator("iframe")

    def launch_url(self, person, activity=None):
        return self.moodle.page_url("launch", user=person.id, course=self.course.id, activity=activity and activity.id)

    def register(self, desk, page):
        """The instructor makes the link, and the administrator pastes it and activates the tool."""
        desk.get_by_role("link", name="Інструменти").click()
        press(desk, "Підключення до Moodle")
        press(desk, "Створити посилання")
        frame = self.framed(
            page, self.moodle.registration_url(desk.get_by_label("Посилання для реєстрації").input_value())
        )
        expect(frame.get_by_role("heading")).to_have_text("Railcourse зареєстровано", timeout=20_000)
        (tool,) = self.moodle.tools.values()
        tool.active = True
        return frame

    def link_a_new_course(self, page, instructor):
        frame = self.framed(page, self.launch_url(self.teacher))
        frame.get_by_label("Логін").fill(instructor.username)
        frame.get_by_label("Пароль").fill(PASSWORD)
        frame.get_by_role("button", name="Далі").click()
        frame.get_by_label("Новий курс").check()
        frame.get_by_role("button", name="Пов’язати").click()
        frame.get_by_role("button", name="Додати до Moodle").wait_for()
        return frame

    def add_to_moodle(self, page):
        page.frame_locator("iframe").get_by_role("button", name="Додати до Moodle").click()
        page.frame_locator("iframe").get_by_text("Content added").wait_for()
        return self.moodle.activities_of(self.course)
