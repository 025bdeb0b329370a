"""What a student sees while working, and afterwards."""

from playwright.sync_api import expect

from tests.browser.conftest import PHONE
from tests.factories import make_task

expect.set_options(timeout=20_000)


def test_a_grouping_is_drawn_and_read_as_it_is_typed_with_the_keyboard_alone(visit):
    task = make_task("straightening")
    page = visit(task.student.user, PHONE)
    page.goto(f"/tasks/{task.pk}/")
    expect(page.locator("#draft-bar")).to_be_visible()
    page.focus("[name='elements.1.first']")
    page.keyboard.type("2\n4\n4,5 км\n-2.5\n1,2,3")
    expect(page.locator("[data-figure=profile]")).to_contain_text("2–4")
    expect(page.locator("[id='r-elements.1.length']")).to_have_text("Прочитано: 4500 м")
    expect(page.locator("[id='r-elements.1.gradient']")).to_have_text("Прочитано: −2,5 ‰")
    expect(page.locator("[name='elements.1.curve_gradient']")).to_have_attribute("aria-invalid", "true")
    assert not task.submissions.exists()


def test_practice_reads_answers_keeps_them_over_a_reload_and_shows_the_solution(visit):
    page = visit(make_task().student.user)
    page.goto("/practice/train-mass/")
    page.fill("#f-axle_load", "1.5")
    expect(page.locator("#r-axle_load")).to_contain_text("Прочитано: 1,5")
    page.reload()
    expect(page.locator("#f-axle_load")).to_have_value("1.5")
    page.click("[name=_submit]")
    page.get_by_role("link", name="Як виконати цей крок").click()
    expect(page.locator(":target .worked")).to_be_in_viewport()


def test_formulas_stay_legible_on_a_phone(visit):
    task = make_task("straightening", solution="now")
    page = visit(task.student.user, PHONE)
    page.goto(f"/tasks/{task.pk}/solution/")
    page.evaluate("document.querySelectorAll('details').forEach((part) => (part.open = true))")
    edges = page.eval_on_selector_all(".maths", "all => all.map((maths) => maths.getBoundingClientRect().right)")
    assert 0 < max(edges) < PHONE["width"]
