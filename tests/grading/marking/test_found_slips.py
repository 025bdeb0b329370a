"""Slips that nobody declared. Every wrong figure here is worked by hand on the example's data."""

import re
from decimal import Decimal

import pytest

from calculations.notation.varying import gaps, variations
from calculations.worksheets.registry import all_exercises, get_exercise
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.units import PERCENT
from calculations.worksheets.variants import givens_for
from grading.marking import feedback, miswriting, slip_words
from grading.marking.marker import mark
from grading.marking.result import Result
from tests.exercise_files import exercise_of, given, number_step

GUIDE = {
    "loco_resistance": "23,2",
    "axle_load": "20",
    "wagon_resistance": "10,4",
    "curve_gradient": "0,47",
    "design_gradient": "8,5",
}


def marked(exercise, answers):
    result = Result.from_json(mark(exercise, givens_for(exercise, "example"), answers).to_json())
    return {
        key: (found.verdict, found.mistake, feedback.message(exercise, key, found))
        for key, found in result.marks.items()
    }


@pytest.mark.parametrize(
    ("key", "typed", "kind", "words"),
    [
        # 19 + 2.42 + 0.003 · 24.2
        ("loco_resistance", "21,49", "power_left_out", "Схоже, V не піднесено до квадрата."),
        # 19 + 0.003 · 585.64
        ("loco_resistance", "20,8", "term_left_out", "пропущено доданок із V"),
        # 1500 / 700
        ("curve_gradient", "2,14", "fraction_inverted", "чисельник і знаменник"),
        # 476136.8 / 10.4 + 85
        ("consist_mass", "45867", "bracket_lost", "Схоже, загублено дужки в знаменнику."),
        # (506000 + 29863.2) / 95.4
        ("consist_mass", "5617", "sign_turned", "доданок із P додано"),
        # 476136.8 / (23.2 + 85)
        ("consist_mass", "4401", "other_quantity", "замість w″ підставлено w′"),
        ("consist_mass", "4919", "digits_swapped", "дві сусідні цифри"),
        ("consist_mass", "-4991", "wrong_sign", "знак"),
        # (506000 − 276 · 23.2) / 10.4
        ("consist_mass", "48038", "term_left_out", "Схоже, в обчисленні не враховано iр."),
        # (506000 − 2 · 29863.2) / 95.4
        ("consist_mass", "4678", "formula_slip", "Схоже, помилка там, де у формулі стоїть P."),
        # 476136.8 / (10.4 + 850)
        ("consist_mass", "553", "wrong_constant", "коефіцієнті"),
    ],
)
def test_a_slip_is_told_in_plain_words(key, typed, kind, words):
    verdict, mistake, message = marked(get_exercise("train-mass"), GUIDE | {key: typed})[key]
    assert (verdict, mistake, words in message) == ("wrong", kind, True), message


def test_the_formula_is_varied_on_the_students_own_figures():
    # With iр = 9.9: (506000 + 276 · 122.2) / 109.4.
    found = marked(get_exercise("train-mass"), GUIDE | {"design_gradient": "9,9", "consist_mass": "4934"})
    assert found["consist_mass"][1] == "sign_turned"


def test_a_declared_mistake_comes_first():
    # Leaving q undivided is also a divisor left out.
    assert marked(get_exercise("train-mass"), {"axle_load": "80"})["axle_load"][1] == "wagon_mass_as_axle_load"


def test_where_several_readings_fit_less_is_said():
    # 21.4 is 19 + 0.1V, and as nearly 19 + 0.1V + 0.003V or 19 + 0.1V + (0.003V)².
    _, mistake, message = marked(get_exercise("train-mass"), {"loco_resistance": "21,4"})["loco_resistance"]
    assert (mistake, message) == ("formula_slip", "Схоже, помилка там, де у формулі стоїть V.")


def test_a_stray_figure_gets_no_name():
    assert marked(get_exercise("train-mass"), GUIDE | {"consist_mass": "3777"})["consist_mass"][1] is None


def cant(**first):
    return exercise_of(
        [given("V", 80), given("R", 800)],
        [number_step("h = 12,5·V²/R", decimals=2, **first), number_step("l = h/0,8", decimals=2)],
    )


def test_a_found_slip_is_carried_however_far_off():
    found = marked(cant(), {"h": "1,25", "l": "1,56"})
    assert [found["h"][:2], found["l"][0]] == [("wrong", "power_left_out"), "carried"]


def test_a_formula_that_is_to_be_recalled_is_not_given_away():
    assert marked(cant(recalled=True), {"h": "1,25"})["h"][2] == "Схоже, пропущено піднесення до степеня."


def test_a_wrong_figure_in_a_step_with_a_root_is_marked():
    # y² + y = 30 at 5, and y² − y = 30 at 6.
    exercise = exercise_of([given("c", 30)], [number_step("x = root(y² + y = c; y; 0; 100)", decimals=3)])
    assert marked(exercise, {"x": "6"})["x"][:2] == ("wrong", "sign_turned")


WAGONS = [
    given(symbol, example, unit=unit)
    for symbol, example, unit in (
        *(("l_4", 14.7, "м"), ("l_8", 20.2, "м"), ("q_4", 83, "т"), ("q_8", 161, "т")),
        *(("n_4", 37, "ваг."), ("n_8", 13, "ваг."), ("v", 47, "км/год"), ("u", 63, "км/год")),
    )
]


@pytest.mark.parametrize(
    ("formula", "typed", "words"),
    [
        # 83 · 37 + 161 · 13
        ("y = l_4·n_4 + l_8·n_8", "5164", "замість l₄ підставлено q₄"),
        # 806.5, with a carry lost
        ("y = l_4·n_4 + l_8·n_8", "796,5", "описка або помилка в арифметиці"),
        # 2 · 83 · 37
        ("y = q_4·n_4", "6142", "числовий множник"),
        # 750 · 47 / 83
        ("y = 700·v/q_4", "424,7", "неправильно переписано числовий коефіцієнт"),
        # 1000 · 83 / √(3 · 47)
        ("y = 1000·q_4/(√3·v)", "6989,9", "перевірте дужки"),
        # 161 · (2.4 + 0.00035 · 47²)
        ("y = q_8·w(v)", "510,9", "формулу для іншого випадку"),
        # 161 · (1.9 + 0.0003 · 63²) + 47
        ("y = q_8·w(v) + v", "544,6", "замість v підставлено u"),
    ],
)
def test_slips_in_an_instructors_own_file(formula, typed, words):
    # The last two namesakes are never used: one is faulty, and one is too heavy to try.
    where = ["w(x) = 1,9 + 0,0003·x²", "w_х(x) = 2,4 + 0,00035·x²", "w_1(x) = root(x)"]
    where.append("w_2(x) = root(root(root(a + b + c = x; c; −999; 999) = 1; b; −99; 99) = 1; a; −9; 99)")
    exercise = exercise_of(WAGONS, [number_step(formula, decimals=1)], where=where)
    assert words in marked(exercise, {"y": typed})["y"][2]


@pytest.mark.parametrize(("key", "right"), [("loco_resistance", 23.2), ("wagon_resistance", 10.4)])
def test_few_of_all_the_short_figures_get_a_name(key, right):
    exercise = get_exercise("train-mass")
    givens = givens_for(exercise, "example")
    strays = [f"{right * 3 ** (step / 75):.1f}" for step in range(-75, 76)]
    found = [mark(exercise, givens, {"axle_load": "20", key: typed}).marks[key].is_found for typed in strays]
    assert 0 < sum(found) <= 0.05 * len(strays)


def test_a_row_left_out_of_a_total_is_found():
    table = {"key": "parts", "label": "x", "columns": [given("S")], "example": [[1210], [835], [402]]}
    found = marked(exercise_of([table], [number_step("L = sum(S)")]), {"L": "2045"})
    assert found["L"][1:] == ("row_left_out", "Схоже, пропущено один рядок таблиці.")


def test_every_slip_has_words_that_hold_no_figure_in_either_language():
    slips = set()
    for exercise in all_exercises().values():
        for cell in Sheet(exercise, givens_for(exercise, "example")).cells.values():
            if cell.position < 2 and cell.rule and cell.rule.tree and cell.step.kind == "number":
                slips |= {found.slip for found in variations(cell.rule.tree) + gaps(cell.rule.tree)}
    numbers = [*miswriting.of_an_answer([123.4], 1), *miswriting.rarely_of_an_answer(123.4, 1)]
    numbers += [*miswriting.of_a_constant(Decimal("9.81")), *miswriting.rarely_of_a_constant(Decimal(700))]
    numbers += [*miswriting.of_a_quantity((12.5,) * 3, PERCENT), *miswriting.rarely_of_a_quantity(12)]
    slips |= {slip for slip, _odds, _habits in numbers}
    assert slips <= slip_words.KIND_OF.keys()
    for slip, kind in slip_words.KIND_OF.items():
        for about in ((), ("q_{0}", "w′")):
            words = slip_words.found_words(kind, slip, about)
            assert not re.search(r"[0-9{}]", words.uk + words.en), words
            assert not re.search("[а-яі]", words.en), words
