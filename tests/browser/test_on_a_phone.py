import pytest

from tests.browser.conftest import window
from tests.factories import make_task

CLIPPED = """[...document.querySelectorAll(".scroll")]
  .filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.ariaLabel)"""


def opened(visit, name, **options):
    task = make_task(name)
    page = window(visit, task.student.user, **options)
    page.goto(f"/tasks/{task.pk}/")
    return page


@pytest.mark.parametrize("name", ["straightening", "passenger-run"])
def test_the_tables_and_charts_of_a_task_are_shown_whole(visit, name):
    page = opened(visit, name)
    page.evaluate("document.querySelectorAll('details').forEach((part) => (part.open = true))")
    assert page.evaluate(CLIPPED) == []
