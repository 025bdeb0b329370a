"""One slip that shows in several steps or rows. Every figure is worked by hand."""

import pytest

from calculations.worksheets.registry import get_exercise
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import givens_for
from grading.marking import feedback
from grading.marking.marker import mark
from tests.exercise_files import exercise_of, given, number_step


def marked(exercise, answers, variant="example"):
    return mark(exercise, givens_for(exercise, variant), answers).marks


def rows(key, symbol, values):
    return {"key": key, "label": key, "columns": [given(symbol)], "example": [[value] for value in values]}


def table(key, of, formula, decimals=1):
    return {"key": key, "label": key, "rows": of, "columns": [number_step(formula, decimals=decimals)]}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("y = lookup(3; u; w)", 30), ("y = interp(2,5; u; w)", 25), ("y = sum(w·u)", 140), ("y = sum(w)", 2400)],
)
def test_a_symbol_of_two_tables_is_the_column_beside_those_that_it_is_used_with(formula, expected):
    givens = [rows("first", "u", [1, 2, 3]), rows("second", "v", [7, 8, 9])]
    steps = [table("one", "first", "w = 10·u"), table("two", "second", "w = 100·v"), number_step(formula)]
    exercise = exercise_of(givens, steps)
    assert Sheet(exercise, givens_for(exercise, "example")).solve()["y"] == expected


def test_the_freight_train_is_under_power_on_a_descent_gentler_than_its_resistance_at_the_limit():
    exercise = get_exercise("freight-run")
    givens = givens_for(exercise, "g3")

    def power_time(gradient):
        profile = [row | {"gradient_permille": gradient} if row["element"] == 3 else row for row in givens["profile"]]
        return Sheet(exercise, {**givens, "profile": profile}).solve()["power_time"]

    # Coasting at 70 km/h meets 1.90 N/kN. The element is 1450 m long.
    assert power_time(-1.8) == power_time(-0.5) == pytest.approx(power_time(-2) + 0.06 * 1450 / 70)


@pytest.mark.parametrize(
    ("instead", "first", "second", "verdict"),
    [
        ("g = 10", "730", "265", "carried"),
        ("g = 10", "730", "275", "wrong"),
        ("g = 10", "730", "260", "correct"),
        ("g = 10", "716", "265", "wrong"),
        ("g = 1", "73", "26,5", "wrong"),
    ],
)
def test_a_given_taken_at_another_value_throughout_is_one_slip(instead, first, second, verdict):
    mistake = {"key": "other_g", "instead": instead, "explanation": "Не те g."}
    steps = [number_step("G = m·g", decimals=0, mistakes=[mistake]), number_step("p = h·g", decimals=0)]
    exercise = exercise_of([given("m", 73), given("h", 26.5), given("g", 9.81)], steps)
    found = marked(exercise, {"G": first, "p": second})["p"]
    assert (found.verdict, found.origins) == (verdict, ("G",) if verdict == "carried" else ())


def test_a_conclusion_follows_a_wrong_figure_that_happens_to_be_near_in_another_unit():
    # 100 · 4760 / 1646 is 289, and 289 kN would be 29 tf.
    answers = {"actual_force": "1646", "force_per_100t": "289", "provision": "full"}
    assert marked(get_exercise("vu45"), answers, "g3")["provision"].verdict == "correct"


def column(typed):
    exercise = exercise_of(
        [given("c", 2.4), rows("parts", "u", [61, 47, 83, 35])], [table("t", "parts", "y = c + u/2")]
    )
    marks = marked(exercise, {f"t.{row}.y": figure for row, figure in enumerate(typed, 1)})
    return [(found.mistake, feedback.message(exercise, key, found)) for key, found in marks.items()]


def test_a_slip_that_fits_every_row_is_told_alike_in_all():
    # 1.2 + u/2
    (told,) = set(column(["31,7", "24,7", "42,7", "18,7"]))
    assert told[0] is not None


def test_a_guess_that_fits_one_row_of_a_wrong_column_is_not_told():
    # 30.5 is u/2 alone.
    assert column(["30,5", "25,9", "43,9", "19,9"])[0][0] == "term_left_out"
    assert {mistake for mistake, _words in column(["30,5", "29,3", "51,2", "27,7"])} == {None}


def test_an_angle_left_in_radians_is_named():
    exercise = exercise_of([given("x", 31), given("r", 30)], [number_step("a = degrees(arctg(x/r))", decimals=1)])
    assert "в радіанах" in feedback.message(exercise, "a", marked(exercise, {"a": "0,802"})["a"])
