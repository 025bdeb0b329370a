"""What real students do: the cases of ``cases.jsonl`` (model-labelled), and each habit on the printed variants."""

import json
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from calculations.worksheets import units
from calculations.worksheets.registry import get_exercise
from calculations.worksheets.sheet import Sheet, form_rows
from calculations.worksheets.variants import givens_for, printed_names
from grading.marking import feedback
from grading.marking.answers import flatten
from grading.marking.marker import mark
from grading.marking.result import Policy
from tests import paper, students
from tests.students import Student, lost

CASES = [json.loads(line) for line in Path(__file__).with_name("cases.jsonl").read_text("utf-8").splitlines()]
MASS, STARTING, PROFILE, VU45, CHARTS = map(
    get_exercise, ("train-mass", "starting", "straightening", "vu45", "nomograms")
)
GUIDE = dict(zip((step.key for step in MASS.steps), ["23,2", "20", "10,4", "0,47", "8,5", "4991", "62"], strict=True))


def printed(exercise):
    return [(variant, givens_for(exercise, variant)) for variant in printed_names(exercise)]


def slips(exercise, givens, answers, **policy):
    """The wrong cells, with their mistakes."""
    marks = mark(exercise, givens, answers, Policy(**policy)).marks
    return {key: found.mistake for key, found in marks.items() if found.credit < 1}


def told(exercise, answers, key):
    found = mark(exercise, givens_for(exercise, "example"), answers).marks[key]
    return feedback.message(exercise, key, found)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_a_case_scores_within_its_range(case):
    exercise = get_exercise(case["exercise"])
    givens = givens_for(exercise, case["variant"])
    result = mark(exercise, givens, flatten(exercise, givens, case["answers"]))
    assert case["score_from"] <= result.score <= case["score_to"], lost(result)


@pytest.mark.parametrize(("exercise", "first"), [(MASS, "loco_resistance"), (STARTING, "starting_resistance")])
def test_resistance_in_newtons_per_kilonewton_is_right_with_its_unit_and_one_slip_without(exercise, first):
    for variant, givens in printed(exercise):
        for unit, expected in ((" Н/кН", {}), (" кгс/т", {}), ("", {first: "unit_slip"})):
            answers = students.in_other_unit(exercise, givens, units.NEWTON_PER_TONNE, "0.1", unit)
            assert slips(exercise, givens, answers) == expected, variant


@pytest.mark.parametrize(
    ("name", "asked", "factor"),
    [
        ("rigging", units.NEWTON, "0.001"),
        ("brake-failure", units.KILONEWTON, "1000"),
        ("brake-failure", units.NEWTON_PER_KILONEWTON, "10"),
        ("passenger-run", units.NEWTON_PER_KILONEWTON, "10"),
        ("nomograms", units.METRE, "0.001"),
    ],
)
def test_another_unit_is_one_slip_in_any_exercise(name, asked, factor):
    exercise = get_exercise(name)
    givens = givens_for(exercise, "g1")
    answers = students.in_other_unit(exercise, givens, asked, factor)
    assert list(slips(exercise, givens, answers).values()) == ["unit_slip"]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        # By g = 9.81: 23.177 / 9.81.
        ({"loco_resistance": "2,36 Н/кН"}, {}),
        # At the form's one decimal: (50600 − 276·10.8) / 9.5.
        ({"loco_resistance": "2,3", "wagon_resistance": "1,0", "consist_mass": "5013"}, {}),
        # The bare numbers go into the formula for N/t: (506000 − 276·87.32) / 86.04.
        ({"loco_resistance": "2,32", "wagon_resistance": "1,04", "consist_mass": "5601", "wagon_count": "70"}, {}),
        # Halfway between the two readings is neither.
        (
            {"loco_resistance": "2,32", "wagon_resistance": "1,04", "consist_mass": "5400", "wagon_count": "67"},
            {"consist_mass": None},
        ),
        # The passenger formula on the same scale: (50600 − 276·10.82) / 9.91.
        (
            {"loco_resistance": "2,32", "wagon_resistance": "1,41", "consist_mass": "4805", "wagon_count": "60"},
            {"wagon_resistance": "other_wagon_formula"},
        ),
    ],
)
def test_after_a_slip_of_units_the_later_steps_are_judged_on_what_was_meant(changes, expected):
    unit_slip = {} if "Н" in changes["loco_resistance"] else {"loco_resistance": "unit_slip"}
    assert slips(MASS, givens_for(MASS, "example"), GUIDE | changes) == unit_slip | expected


def test_a_slip_of_units_names_both_units():
    assert "в Н/кН, а потрібно в Н/т" in told(MASS, {"loco_resistance": "2,32"}, "loco_resistance")
    both = {"loco_resistance": "2,32", "wagon_resistance": "1,04"}
    assert "тією самою помилкою в одиницях" in told(MASS, both, "wagon_resistance")


@pytest.mark.parametrize("exercise", [MASS, STARTING], ids=lambda exercise: exercise.name)
def test_g_of_9_81_is_correct_work(exercise):
    for variant, givens in printed(exercise):
        answers = paper.work(exercise.name, variant, random.Random(variant), g=Fraction("9.81"))
        assert slips(exercise, givens, answers) == {}, answers


def test_only_a_freight_consist_may_be_rounded_down_to_50_t():
    refused = 0
    for variant, givens in printed(MASS):
        for g in (10, Fraction("9.81")):
            found = slips(MASS, givens, paper.work("train-mass", variant, g=g, down_to=50))
            assert list(found) in ([[], ["consist_mass"]] if givens["passenger"] else [[]]), variant
            refused += bool(found)
    assert refused
    for mass in ("4900", "4955", "5150"):
        assert "consist_mass" in slips(MASS, givens_for(MASS, "example"), GUIDE | {"consist_mass": mass})


def test_a_forgotten_curve_written_as_zero_costs_one_step():
    (forgotten,) = MASS.step_of("curve_gradient").mistakes
    for variant, givens in printed(MASS):
        answers = Student(slips={"curve_gradient": forgotten}).answers(MASS, givens)
        assert slips(MASS, givens, answers) == {"curve_gradient": "curve_left_out"}, variant


def test_a_miscopied_weight_costs_one_step_whatever_the_header_weighs():
    for variant, givens in printed(VU45):
        answers = Student().answers(VU45, givens | {"train_weight_t": givens["train_weight_t"] + 450})
        assert mark(VU45, givens, answers).score == Decimal("85.71"), variant
    assert mark(VU45, givens, answers, Policy(weights=VU45.assigned_weights)).score == Decimal("87.5")
    assert slips(VU45, givens, answers, weights={"train_weight_t": 1}) == {"train_weight_t": None}


def test_a_weight_that_is_miscopied_but_not_used_costs_no_step_and_an_absurd_one_is_not_carried():
    givens = givens_for(VU45, "example")
    assert slips(VU45, givens, Student().answers(VU45, givens) | {"train_weight_t": "5420"}) == {"train_weight_t": None}
    assert mark(VU45, givens, Student().answers(VU45, givens | {"train_weight_t": 100})).score < 60


def test_the_steepest_ascent_and_descent_may_be_kept_apart():
    longer = 0
    for variant, givens in printed(PROFILE):
        profile = paper.rows("variants_profile", variant=variant)
        gradients = [element["gradient_permille"] for element in profile]
        up, down = (gradients.index(steepest) + 1 for steepest in (max(gradients), min(gradients)))
        for apart in ({up}, {down}, {up, down}):
            groups = paper.greedy(profile, apart)
            assert slips(PROFILE, givens, paper.work("straightening", variant, groups=groups)) == {}, (variant, apart)
            longer += len(groups) > len(paper.greedy(profile))
    assert longer > 10


def test_the_stations_rows_may_be_left_out():
    for variant, givens in printed(PROFILE):
        groups = paper.greedy(paper.rows("variants_profile", variant=variant))[1:-1]
        assert slips(PROFILE, givens, paper.work("straightening", variant, groups=groups)) == {}, variant


def test_one_mistyped_element_number_is_one_small_slip():
    for variant, givens in printed(PROFILE):
        rng, answers = random.Random(variant), Student().answers(PROFILE, givens)
        for key in rng.sample([key for key in answers if key.endswith(("first", "last"))], 4):
            mistyped = answers | {key: str(int(answers[key]) + rng.choice((-1, 1, 10)))}
            result = mark(PROFILE, givens, mistyped)
            assert (list(lost(result)), result.marks[key].mistake) == ([key], "element_mistyped"), (variant, mistyped)
            assert 90 < result.score < 100


def test_a_profile_typed_back_scores_25_at_most():
    for variant, givens in [*printed(PROFILE), *((n, givens_for(PROFILE, f"g{n}")) for n in range(10))]:
        rows = [
            {"first": row["element"], "last": row["element"], "length": row["length_m"], "curve_gradient": 0}
            | dict.fromkeys(("gradient", "reduced_gradient"), row["gradient_permille"])
            for row in givens["profile"]
        ]
        assert mark(PROFILE, givens, flatten(PROFILE, givens, {"elements": rows})).score <= 25, variant


def test_equal_figures_that_are_right_are_no_filler():
    exercise = get_exercise("brake-failure")
    empty_cylinders = {f"shoe_forces.{row}.force": "0" for row in range(5, 9)}
    verdicts = students.verdicts(exercise, givens_for(exercise, "example"), empty_cylinders)
    assert {verdicts[key] for key in empty_cylinders} == {"correct"}


@pytest.mark.parametrize(
    ("overrides", "resistance"),
    [
        ({"wagon": "freight8"}, 11.657),  # 10·(0.7 + (6 + 0.9196 + 1.2298) / 17.5)
        ({"wagon_axles": 6, "gross_t": 126}, 12.659),  # 10·(0.7 + (8 + 2.42 + 1.4641) / 21)
        ({"gross_t": 24}, 22.054),  # 10·(1 + 1.0648 + 0.14055)
    ],
)
def test_each_kind_of_wagon_has_its_own_formula(overrides, resistance):
    givens = givens_for(MASS, "example", overrides=overrides)
    assert Sheet(MASS, givens).solve()["wagon_resistance"] == pytest.approx(resistance, abs=1e-3)
    four_axle = 7 + 68.841 * givens["wagon_axles"] / givens["gross_t"]
    assert slips(MASS, givens, {"wagon_resistance": f"{four_axle:.1f}"})["wagon_resistance"] == "other_wagon_formula"


def test_straight_track_can_be_stated():
    givens = givens_for(MASS, "example", overrides={"curve_radius_m": ""})
    assert "без кривих" in str(MASS.paragraphs(givens)[0])
    straight = {"curve_gradient": "0", "design_gradient": "8", "consist_mass": "5282", "wagon_count": "66"}
    assert slips(MASS, givens, GUIDE | straight) == {}


@pytest.mark.parametrize(
    ("key", "figure", "words"),
    [
        # The guide reads 650 m at 70 km/h; a distance grows about as the square of the speed.
        ("p3_distance", "745", "сусідньої кривої"),
        ("p3_distance", "565", "сусідньої кривої"),
        ("p5_ratio", "0,85", "сусідньої кривої"),
        ("p3_distance", "1000", "ціну поділки"),
        ("p8_friction", "0,1", "надто грубо"),
    ],
)
def test_a_misreading_is_told_what_it_is(key, figure, words):
    assert words in told(CHARTS, {key: figure}, key)


def test_the_legs_add_up_to_the_stated_length():
    exercise = get_exercise("passenger-run")
    for variant in ("example", "g1", "g2"):
        givens = givens_for(exercise, variant)
        legs = form_rows(exercise.step_of("leg_times_1"), givens)
        assert sum(Decimal(str(leg["length_km"])) for leg in legs) == Decimal("132.2")
        assert givens["line_length_km"] == 132.2
