import re
from decimal import Decimal

import pytest

from calculations.worksheets.files import plotting
from calculations.worksheets.files.building import build
from calculations.worksheets.files.loading import load
from calculations.worksheets.files.problems import BadFileError
from calculations.worksheets.registry import library
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import givens_for, practice_givens

FILE = """
format = 1
name = "run"
title = "Хід"
givens = [
  { key = "speed", symbol = "V", label = "Швидкість", example = 60, range = [40, 80, 1], most = 200 },
  { key = "line", label = "Дільниця", example = [[1000, 2], [3000, -4]], columns = [
    { key = "length", symbol = "S", label = "Довжина" }, { key = "gradient", symbol = "i", label = "Ухил" }] },
]
steps = [
  { key = "pace", label = "Темп", formula = "p = 60/V" },
  { key = "times", label = "Час", rows = "line", columns = [
    { key = "time", label = "Час", formula = "Δt = p·S/1000" }] },
]
"""
CHART = '[[charts]]\nkey = "c"\ncaption = "<b>Графік"\nx = { label = "x" }\ny = { label = "y" }\n'


def exercise(more):
    return build(load((FILE + more).encode()), library())


@pytest.fixture
def points(monkeypatch):
    """Of a chart's one curve, on the reference or on a student's ``values``."""
    monkeypatch.setattr(plotting, "draw_curves", lambda _title, _x, _y, curves, _height: curves[0].points)

    def drawn(curve, values=None):
        made = exercise(f"{CHART}curves = [{{ {curve} }}]")
        givens = givens_for(made, "example")
        return made.figures[0].draw(givens, Sheet(made, givens).solve() if values is None else values)

    return drawn


def test_a_curve_runs_down_a_table_or_over_a_variable(points):
    along = 'rows = "line", x = "s = prev(s; 0) + S"'
    assert points('rows = "line", x = "i", y = "Δt"') == [(2, 1), (-4, 3)]
    assert points(f'{along}, y = "t = prev(t; 0) + Δt", from_origin = true') == [(0, 0), (1000, 1), (4000, 4)]
    assert points(f'{along}, y = "i", line = "stairs"') == [(0, 2), (1000, 2), (1000, -4), (4000, -4)]
    assert points('over = "u", from = "0", to = "V", x = "u", y = "u²/sum(Δt)"')[::30] == [(0, 0), (30, 225), (60, 900)]
    assert points('over = "u", from = "−1", to = "1", x = "u", y = "1/u"')[::30] == [(-1, -1), None, (1, 1)]


def test_a_curve_has_the_students_own_figures_and_nothing_for_the_missing_or_absurd(points):
    curve = 'rows = "line", x = "i", y = "Δt"'
    assert points(curve, {"times.2.time": Decimal("7.5")}) == [None, (-4, 7.5)]
    assert points(curve, {"times.1.time": Decimal("1e30")}) is None
    assert points('over = "u", from = "0", to = "p", x = "u", y = "u"', {}) is None


@pytest.mark.parametrize(
    ("curve", "more", "solution_only", "live"),
    [
        ('x = "i", y = "S"', "", False, False),
        ('x = "i", y = "−Δt"', "", False, True),
        ('x = "i", y = "0,06·S/V"', "", True, False),
        ('x = "i", y = "2·Δt"', "solution_only = false", False, True),
        ('x = "i", y = "Δt", line = "dots"', "live = false", False, False),
    ],
)
def test_a_chart_that_computes_waits_for_the_solution(curve, more, solution_only, live):
    made = exercise(f'{CHART}curves = [{{ rows = "line", {curve} }}]\n{more}')
    (figure,), givens = made.figures, givens_for(made, "example")
    assert (figure.solution_only, figure.live) == (solution_only, live)
    svg = figure.draw(givens, Sheet(made, givens).solve())
    assert ("&lt;b&gt;Графік" in svg, "<b>" in svg, svg.count("<path") <= 7) == (True, False, True)


def test_a_profile_has_each_elements_figures():
    chart = '[[charts]]\nkey = "p"\ncaption = "Профіль"\nprofile = { rows = "line", length = "S", gradient = "i" }'
    made = exercise(chart)
    words = re.findall(r">([^<]+)</text>", made.figures[0].draw(givens_for(made, "example"), {}))
    assert words[-6:] == ["1", "2", "1000", "2", "−4", "3000"]


def test_families_keep_their_shares_and_practice_has_its_own():
    made = exercise("""
require = ["or(V = 100; V < 45; V > 149)"]
[[families]]
givens.line = [[[500, 700, 100], { choices = [1, 3] }], [900, 0], [900, 0]]
[[families]]
share = 3
givens.speed = 100
[[families]]
practice = true
givens.speed = [150, 160, 5]
""")
    thrown = [givens_for(made, f"g{number}") for number in range(200)]
    slow = [givens for givens in thrown if givens["speed"] != 100]
    assert 35 <= len(slow) <= 65
    assert {(givens["speed"] < 45, len(givens["line"])) for givens in slow} == {(True, 3)}
    assert {tuple(givens["line"][0].values()) for givens in slow} == {(s, i) for s in (500, 600, 700) for i in (1, 3)}
    assert {practice_givens(made, number)["speed"] for number in range(20)} == {150, 155, 160}


@pytest.mark.parametrize(
    ("more", "field", "words"),
    [
        (f'{CHART}curves = [{{ rows = "line", x = "i", y = "Δs" }}]', "charts[1].curves[1].y", "neither a given"),
        (f'{CHART}curves = [{{ rows = "lines", x = "i", y = "S" }}]', "charts[1].curves[1].rows", "There are: line"),
        (f'{CHART}curves = [{{ rows = "line", x = "i", y = "S > 0" }}]', "charts[1].curves[1].y", "a number"),
        (f'{CHART}beside = "time"\ncurves = [{{ rows = "line", x = "i", y = "S" }}]', "charts[1].beside", "pace"),
        (
            f'{CHART}curves = [{{ over = "2", from = "0", to = "1", x = "V", y = "V" }}]',
            "charts[1].curves[1].over",
            "v",
        ),
        (CHART, "charts[1].curves", "required"),
        (
            f'{CHART}curves = [{{ over = "u", from = "0", to = "1", x = "u", '
            'y = "root(root(a = b; b; 0; 9) = u; a; 0; 9)" }]',
            "charts",
            "operations",
        ),
        ("[[families]]\ngivens.sped = 5", "families[1].givens.sped", "Perhaps speed"),
        ("[[families]]\ngivens.speed = [100, 300, 10]", "families[1].givens.speed", "at most 200"),
        ("[[families]]\ngivens.speed = { choices = [] }", "families[1].givens.speed.choices", "empty"),
        ("[[families]]\ngivens.line = [[100]]", "families[1].givens.line[1]", "length, gradient"),
        ('remarks = [{ text = "?", table = "diesels" }]', "remarks[1].table", "diesel_fuel"),
    ],
)
def test_a_fault_is_named_with_its_place(more, field, words):
    with pytest.raises(BadFileError) as refusal:
        exercise(more)
    assert [(problem.field, words in problem.text.en) for problem in refusal.value.problems] == [(field, True)]
