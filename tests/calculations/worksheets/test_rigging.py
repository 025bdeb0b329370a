import re

import pytest

from calculations.text import InputError
from calculations.worksheets.exercises.rigging import EXERCISE, SCHEME, notation
from calculations.worksheets.exercises.rigging.locomotives import SCHEMES
from calculations.worksheets.explain import explain
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.tables import Tables
from calculations.worksheets.variants import givens_for
from grading.marking.marker import mark
from tests import students

GUIDE = {
    "piston_area": 50645.06,
    "rod_force": 18449.17,
    "shoe_force": 27604.71,
    "gear_ratio": 5.985,
    "total_force": 795011.63,
    "force_coefficient": 0.405,
}
UNEQUAL = {
    "series": "ВЛ-60",
    "shoes": "а/б; а/б · (в+г)/д",
    "arms_mm": None,
    "braked_axles": 2,
    "shoe_sides": 1,
    "rigging_count": 3,
}


def with_scheme(scheme):
    return Tables(lambda table: table.shipped() + ([SCHEMES.clean(scheme)] if table is SCHEMES else []))


def statement(givens):
    return " ".join(paragraph.en for paragraph in EXERCISE.paragraphs(givens))


def labels(givens):
    return re.findall(r">([^<]+)</text>", SCHEME.draw(givens, {}))


def test_the_worked_example_is_reproduced_within_the_error_of_its_pi():
    assert Sheet(EXERCISE, givens_for(EXERCISE, "example")).solve() == pytest.approx(GUIDE, rel=0.0011)


def test_the_guides_figures_score_100():
    assert mark(EXERCISE, givens_for(EXERCISE, "example"), {key: str(x) for key, x in GUIDE.items()}).score == 100


def test_the_example_has_its_own_preload_and_the_variants_the_tables():
    assert [givens_for(EXERCISE, name)["spring_preload_n"] for name in ("example", "40")] == [1393.02, 1240]


@pytest.mark.parametrize(
    ("code", "area", "spring", "accepted", "refused"),
    [
        ("40", 50671, 1747, (0.41, 0.412, 0.4118793, 0.41202, 0.4116), 0.42),
        ("90", 73062, 3277, (0.37, 0.373, 0.3726527, 0.37278), 0.38),
    ],
)
def test_the_rounded_and_the_exact_pressure_are_both_accepted(code, area, spring, accepted, refused):
    def rod(pressure):
        answers = {"piston_area": str(area), "rod_force": f"{pressure * area * 0.98 - spring:.0f}"}
        return mark(EXERCISE, givens_for(EXERCISE, code), answers).marks["rod_force"]

    assert {rod(pressure).verdict for pressure in accepted} == {"correct"}
    assert rod(refused).mistake == "pressure_divided_by_ten"


def test_the_penultimate_digit_picks_the_locomotive_and_the_last_changes_no_figure():
    series = [givens_for(EXERCISE, f"{digit}0")["series"] for digit in range(10)]
    assert series == ["ВЛ60", "ВЛ8", "ВЛ10", "ВЛ11", "ВЛ82м", "ВЛ22", "ВЛ23", "ВЛ82", "ВЛ80", "ЧС2т"]
    even, odd = givens_for(EXERCISE, "36"), givens_for(EXERCISE, "37")
    assert (even["shoe_material"], odd["shoe_material"]) == ("cast_iron", "composite")
    assert Sheet(EXERCISE, even).solve() == Sheet(EXERCISE, odd).solve()


@pytest.mark.parametrize(
    ("code", "gear_ratio", "riggings"),
    [("10", 4 * 950 / 150 * 220 / 450 * 0.866025, 8), ("00", 5.985, 6), ("50", 5.985, 6), ("90", 5.985, 6)],
)
def test_the_teaching_scheme_takes_own_arms_only_where_they_have_the_same_letters(code, gear_ratio, riggings):
    givens = givens_for(EXERCISE, code)
    assert Sheet(EXERCISE, givens).solve()["gear_ratio"] == pytest.approx(gear_ratio, rel=1e-5)
    assert (givens["efficiency"], givens["rigging_count"]) == (0.9, riggings)


def test_the_teaching_scheme_is_never_presented_as_the_real_one():
    borrowed, own = givens_for(EXERCISE, "10"), givens_for(EXERCISE, "40")
    assert "not the real rigging of the ВЛ8" in statement(borrowed)
    assert "Навчальна схема" in labels(borrowed)
    assert "teaching" not in statement(own)
    assert "Схема ВЛ82м" in labels(own)


def test_the_drawing_labels_the_arms_and_the_cylinder():
    assert {"d = 254", "г", "950", "с", "150", "а+б", "450"} <= set(labels(givens_for(EXERCISE, "10")))


def test_an_entered_scheme_with_unequal_shoes_asks_for_each():
    givens = givens_for(EXERCISE, "00", with_scheme(UNEQUAL))
    rod = 0.41 * 99538.22 * 0.98 - 1747
    first, second = rod * 380 / 280 * 0.8660254, rod * 380 / 280 * 231 / 240 * 0.8660254
    sheet = Sheet(EXERCISE, givens)
    assert sheet.solve() == pytest.approx(
        {
            "piston_area": 99538.22,
            "rod_force": rod,
            "shoe_forces.1.force": first,
            "shoe_forces.2.force": second,
            "gear_ratio": (first + second) / rod,
            "total_force": (first + second) * 0.95 * 3,
            "force_coefficient": (first + second) * 0.95 * 3 / (138 * 9810),
        }
    )
    assert "teaching" not in statement(givens)
    assert "(121 + 110) / 240" in str(explain(sheet, sheet.solve())[3].substitution)
    students.assert_honest_work_scores_100(EXERCISE, givens, 1)
    students.assert_one_slip_costs_one_step(EXERCISE, givens, 1)


@pytest.mark.parametrize(
    "written", ["(г/с)(б/а)·а/(а+б)", "г/с * б/а * а/(а+б)", "Г / c  б/a × a/( a + б )", "(г/с)·(б/а)·(а/(а+б))"]
)
def test_a_shoe_is_read_however_its_product_is_written(written):
    assert [notation.write_shoe(shoe) for shoe in notation.read_shoes(written)] == ["г/с · б/а · а/(а+б)"]


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"shoes": "print(1)"}, "shoes", "cannot be read"),
        ({"shoes": "а/б; а/б ·"}, "shoes", "Shoe 2"),
        ({"shoes": "а/б/в"}, "shoes", "cannot be read"),
        ({"shoes": "а/б+в"}, "shoes", "cannot be read"),
        ({"shoes": ";"}, "shoes", "from 1 to 16"),
        ({"shoes": "а/б " * 7}, "shoes", "6 levers at most"),
        ({"arms_mm": "а=100 б=0"}, "arms_mm", "at least 10"),
        ({"arms_mm": "а=100 а=200"}, "arms_mm", "twice"),
        ({"arms_mm": "а=100 б=200"}, "arms_mm", "no length: в, г, д"),
        ({"shoes": "а/б а/б", "arms_mm": "а=3000 б=10"}, "shoes", "from 0.05 to 50"),
    ],
)
def test_a_scheme_that_makes_no_sense_is_refused_with_its_cause(change, field, cause):
    with pytest.raises(InputError) as refusal:
        SCHEMES.clean(UNEQUAL | change)
    assert refusal.value.field == field
    assert cause in refusal.value.text.en


def test_a_spring_that_the_pressure_cannot_overcome_is_refused():
    with pytest.raises(InputError, match="відпускну пружину"):
        givens_for(EXERCISE, "example", overrides={"pressure_kgf_cm2": 1, "spring_preload_n": 9000})


def test_generated_variants_never_drift():
    def outline(name):
        givens = givens_for(EXERCISE, name)
        return givens["series"], givens["arms_mm"], givens["stroke_mm"]

    assert outline("g1") == ("ВЛ60", "а=320 б=380 г=435 д=240 с=195", 120)
    assert outline("g1000") == ("ВЛ10", "а=265 б=235 г=475 д=290 с=185", 100)
