"""The example in the guide to adding an exercise, run as its reader would."""

import json
import re
import sys
from pathlib import Path

import pytest
from django.urls import reverse

from calculations.worksheets import exercises, steps
from calculations.worksheets.registry import all_exercises
from railcourse.cli import main
from tests import factories
from tests.calculations.worksheets import test_every_exercise as generic

PAGE = (Path(__file__).parents[2] / "docs" / "adding-an-exercise.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


#: The page's module, and the one that the page of release 7aeedc1 had, which pairs Python with LaTeX.
MODULES = {"today": blocks("python")[0], "released": Path(__file__).with_name("released_module.txt").read_text("utf-8")}


@pytest.fixture(params=MODULES)
def edition(request):
    return request.param


@pytest.fixture(autouse=True)
def exercise(edition, tmp_path, monkeypatch):
    (tmp_path / "curve_cant.py").write_text(MODULES[edition], encoding="utf-8")
    monkeypatch.setattr(exercises, "__path__", [*exercises.__path__, str(tmp_path)])
    all_exercises.cache_clear()
    yield all_exercises()["curve-cant"]
    all_exercises.cache_clear()
    del sys.modules[f"{exercises.__name__}.curve_cant"]


def test_the_commands_solve_and_mark_as_the_page_says(edition, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("RAILCOURSE_DATA", str(tmp_path / "no site"))
    monkeypatch.setenv("RAILCOURSE_DATABASE_URL", "")
    monkeypatch.chdir(tmp_path)
    Path("answers.jsonl").write_text(*blocks("json"), encoding="utf-8")
    solve, mark = (command.split()[1:] for command in blocks("sh"))

    assert main(solve) == 0
    assert re.search(r"12,5 · 80²\)? / 800 = 100", capsys.readouterr().out)
    assert main(mark) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["score"] == pytest.approx(66.67, abs=0.005)
    assert {key: (step["verdict"], step["mistake"]) for key, step in result["steps"].items()} == {
        "cant": ("wrong", "power_left_out" if edition == "today" else "speed_not_squared"),
        "runoff": ("carried", None),
        "allowed": ("correct", None),
    }


def test_a_student_gets_a_task_page_and_a_grade(as_user):
    task = factories.make_task("curve-cant")
    client, url = as_user(task.student.user), reverse("task", args=[task.pk])
    assert "Довжина відводу підвищення" in client.get(url).text

    cant = 12.5 * task.givens["speed_kmh"] ** 2 / task.givens["radius_m"]
    client.post(url, {"cant": f"{cant:.1f}", "runoff": f"{cant / 0.8:.0f}", "allowed": str(cant <= 150).lower()})
    assert task.submissions.get().result.score == 100


@pytest.mark.parametrize("name", [name for name in vars(generic) if name.startswith("test_")])
def test_the_example_keeps_the_rules_of_every_exercise(exercise, name):
    getattr(generic, name)(exercise)


def test_every_kind_of_step_is_in_the_reference():
    kinds = {name for name, kind in vars(steps).items() if isinstance(kind, type) and issubclass(kind, steps.Step)}
    assert kinds - set(re.findall(r"^\| `(\w+)` \|", PAGE, re.MULTILINE)) == {"Step"}
