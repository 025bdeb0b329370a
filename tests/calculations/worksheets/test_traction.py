"""The four traction exercises against the guide's examples, and against students who work on paper."""

import hashlib
import json
import random
from decimal import Decimal
from fractions import Fraction

import pytest

from calculations.worksheets.registry import get_exercise
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import givens_for
from grading.marking.marker import mark
from grading.marking.result import Policy
from tests import paper
from tests.students import lost

ALL_72 = [(name, variant) for name in paper.EXERCISES for variant in paper.VARIANTS]
every_variant = pytest.mark.parametrize(("name", "variant"), ALL_72)


def marked(name, variant, answers, **policy):
    exercise = get_exercise(name)
    return mark(exercise, givens_for(exercise, variant), answers, Policy(**policy))


def table(*rows):
    columns = ("first", "last", "length", "gradient", "curve_gradient", "reduced_gradient")
    return {
        f"elements.{position}.{column}": text
        for position, row in enumerate(rows, 1)
        for column, text in zip(columns, row.split(), strict=False)
    }


def steps(name, figures):
    return dict(zip((step.key for step in get_exercise(name).steps), figures.split(), strict=True))


def example_profile(descent, reduced):
    return table(
        "1 1 1000 0 0 0",
        "2 4 5400 −4,67 0 −4,67",
        "5 5 2200 0 0 0",
        "6 7 4000 3,05 0,29 3,34",
        "8 8 3000 6 0 6",
        f"9 10 1400 {descent} 0,6 {reduced}",
        "11 11 1600 −5,1 0 −5,1",
        "12 12 1000 0 0 0",
    )


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("train-mass", steps("train-mass", "23,2 20 10,4 0,47 8,5 4991 62")),
        ("train-mass", steps("train-mass", "23,17692 20 10,44205 0,466667 8,466667 5007,3 62")),
        ("starting", steps("starting", "1600 20 10,37 11587 так")),
        ("starting", steps("starting", "1600 20 10,370370 11586,994 так")),
        ("train-length", steps("train-length", "31 18 812 858 так")),
        ("straightening", example_profile("−2,28", "−1,68")),
        ("straightening", example_profile("−2,29", "−1,69")),
        ("straightening", example_profile("−2,285714", "−1,685714")),
    ],
)
def test_the_worked_examples_score_100_with_no_slack_at_all(name, answers):
    assert lost(marked(name, "example", answers, slack=Decimal(0))) == {}


@every_variant
def test_the_reference_is_what_exact_arithmetic_gives(name, variant):
    exercise = get_exercise(name)
    on_paper = {
        key: text == "True" if text.isalpha() else float(text) for key, text in paper.work(name, variant).items()
    }
    assert Sheet(exercise, givens_for(exercise, variant)).solve() == pytest.approx(on_paper, rel=1e-12, abs=1e-12)


@every_variant
def test_any_mix_of_honest_habits_and_conventions_scores_100(name, variant):
    rng = random.Random(f"{name}{variant}")
    for slack in ("0", "0.002") * 4:
        answers = paper.work(name, variant, rng)
        assert lost(marked(name, variant, answers, slack=Decimal(slack))) == {}, answers


@every_variant
def test_leaving_steps_out_costs_only_those_steps(name, variant):
    rng = random.Random(f"{name}{variant}")
    answers = paper.work(name, variant, rng)
    figures = [key for key in answers if not key.endswith(("first", "last", "starts", "fits"))]
    left_out = set(rng.sample(figures, 2))
    result = marked(name, variant, {key: text for key, text in answers.items() if key not in left_out})
    unsupported = {key for key, found in result.marks.items() if found.reason == "unsupported"}
    assert set(lost(result)) - unsupported == left_out


@every_variant
def test_one_slip_carried_on_correctly_loses_exactly_that_step(name, variant):
    rng = random.Random(f"{name}{variant}")
    keys = [key for key in paper.work(name, variant) if not key.endswith(("first", "last"))]
    options = {"groups": paper.good_groupings(variant)[0]} if name == "straightening" else {}
    for key in rng.sample(keys, 5):
        # Three times: no accepted axle load is that far from another.
        answers = paper.work(name, variant, rng, (key, Fraction(3)), **options)
        assert list(lost(marked(name, variant, answers))) == [key], answers


@pytest.mark.parametrize("variant", paper.VARIANTS)
@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("train-mass", "consist_mass"),
        ("starting", "consist_mass"),
        ("starting", "max_mass"),
        ("train-length", "consist_length"),
        ("train-length", "train_length"),
        ("straightening", "elements.2.length"),
    ],
)
def test_a_mass_or_length_2_percent_off_is_wrong(name, key, variant):
    exact = paper.work(name, variant)
    rounded = {
        k: text if text.isalpha() else f"{float(text):.{get_exercise(name).step_of(k).decimals}f}"
        for k, text in exact.items()
    }
    alone = {k: text for k, text in exact.items() if k.endswith(("first", "last"))}
    for answers in (exact, rounded, alone):
        # A mass 2 % higher is the one for g = 9.81.
        for factor in (0.98, 1.02) if key not in ("max_mass", "consist_mass") else (0.98, 1.06):
            off = answers | {key: f"{float(exact[key]) * factor:.0f}"}
            found = marked(name, variant, off).marks[key]
            # With the counts left out, a length one wagon shorter may be the other convention's.
            # So may a mass with the axle load left out, where a light coach's gives a result 2 % lower.
            is_open = name == "train-length" or (key == "max_mass" and factor < 1 and str(variant) in ("3", "9", "15"))
            assert found.verdict == "wrong" or (is_open and answers is alone), off


@pytest.mark.parametrize("variant", ["12", "14", "16", "17"])
def test_rounding_as_you_go_can_change_the_wagon_count_and_both_counts_are_right(variant):
    class Rounds:
        choice = staticmethod(lambda options: options[0])

    exact, rounded = paper.work("train-mass", variant), paper.work("train-mass", variant, Rounds)
    assert exact["wagon_count"] != rounded["wagon_count"]
    assert marked("train-mass", variant, exact).score == marked("train-mass", variant, rounded).score == 100


@pytest.mark.parametrize("variant", ["7", "10"])
def test_whether_the_train_fits_follows_the_rounding_that_the_student_chose(variant):
    class ToTheNearest:
        choice = staticmethod(lambda options: options[1])

    up, nearest = paper.work("train-length", variant), paper.work("train-length", variant, ToTheNearest)
    assert (up["fits"], nearest["fits"]) == ("False", "True")
    assert marked("train-length", variant, nearest).score == 100
    assert lost(marked("train-length", variant, nearest | {"fits": "ні"})) == {"fits": ("wrong", "disagrees")}
    assert lost(marked("train-length", variant, up | {"fits": "так"})) == {"fits": ("wrong", "disagrees")}


@pytest.mark.parametrize(
    ("name", "key", "figure", "mistake"),
    [
        ("train-mass", "design_gradient", "8", "curve_left_out"),
        ("train-mass", "consist_mass", "5282", "curve_left_out"),  # (506000 − 276·103.2) / 90.4
        ("train-mass", "consist_mass", "26310", "factor_10_left_out"),  # (506000 − 276·31.7) / 18.9
        ("train-mass", "consist_mass", "5304", "loco_resistance_left_out"),  # 506000 / 95.4
        ("train-mass", "consist_mass", "5058", "loco_resistance_left_out"),  # (506000 − 276·85) / 95.4
        ("train-mass", "consist_mass", "8209", "starting_force_used"),  # (813000 − 276·108.2) / 95.4
        ("train-mass", "wagon_resistance", "14,1", "other_wagon_formula"),  # 7 + 141.13 / 20
        ("train-mass", "wagon_resistance", "7,9", "wagon_mass_as_axle_load"),  # 7 + 68.84 / 80
        ("train-mass", "axle_load", "80", "wagon_mass_as_axle_load"),
        ("train-mass", "wagon_count", "63", "count_rounded_up"),
        ("starting", "max_mass", "11827", "loco_mass_not_subtracted"),
        ("starting", "max_mass", "6386", "design_force_used"),  # 400000 / 60.37 − 240
        ("starting", "max_mass", "46214", "factor_10_left_out"),  # 714000 / 15.37 − 240
        ("train-length", "train_length", "848", "margin_left_out"),
        ("train-length", "train_length", "822", "locomotive_left_out"),
        ("straightening", "elements.2.gradient", "-5,4", "plain_mean"),
        ("straightening", "elements.2.gradient", "4,67", "sign_lost"),
        ("straightening", "elements.4.curve_gradient", "1,17", "curve_not_spread"),
        ("straightening", "elements.6.reduced_gradient", "-2,88", "curve_subtracted"),
    ],
)
def test_a_usual_mistake_is_named(name, key, figure, mistake):
    guide = {
        "train-mass": steps("train-mass", "23,2 20 10,4 0,47 8,5 4991 62"),
        "starting": steps("starting", "1600 20 10,37 11587 так"),
        "train-length": steps("train-length", "31 18 812 858 так"),
        "straightening": example_profile("−2,28", "−1,68"),
    }
    found = marked(name, "example", guide[name] | {key: figure}).marks[key]
    assert (found.verdict, found.mistake) == ("wrong", mistake)


def test_every_equally_good_grouping_is_fully_right():
    good = {variant: paper.good_groupings(variant) for variant in paper.VARIANTS}
    assert sum(len(groupings) > 1 for groupings in good.values()) == 11
    for variant, groupings in good.items():
        for groups in groupings:
            assert marked("straightening", variant, paper.work("straightening", variant, groups=groups)).score == 100


def grouped(*groups):
    return marked("straightening", "example", paper.work("straightening", "example", groups=groups))


def test_more_groups_than_needed_earn_a_part_of_the_grouping_and_all_of_the_rows():
    result = grouped((1, 1), (2, 4), (5, 5), (6, 6), (7, 7), (8, 8), (9, 10), (11, 11), (12, 12))
    assert list(lost(result)) == ["grouping"]
    assert (result.marks["grouping"].mistake, result.marks["grouping"].credit) == ("too_many_groups", Fraction(4, 5))


@pytest.mark.parametrize(
    ("groups", "mistake"),
    [
        ([(1, 1), (2, 4), (5, 6), (7, 7), (8, 8), (9, 10), (11, 11), (12, 12)], "group_inadmissible"),
        ([(1, 1), (2, 4), (5, 5), (6, 7), (8, 10), (11, 11), (12, 12)], "ascent_with_descent"),
        ([(1, 1), (2, 4), (5, 5), (6, 7), (8, 8), (9, 10), (11, 12)], "station_joined"),
        ([(1, 1), (2, 4), (5, 5), (6, 7), (8, 8), (9, 10), (10, 11), (12, 12)], "element_repeated"),
        ([(1, 1), (2, 3), (5, 5), (6, 7), (8, 8), (9, 10), (11, 11), (12, 12)], "element_left_out"),
    ],
)
def test_a_faulty_grouping_costs_the_grouping_alone(groups, mistake):
    result = grouped(*groups)
    assert (result.marks["grouping"].mistake, list(lost(result)), result.score) == (mistake, ["grouping"], 70)


@pytest.mark.parametrize("groups", [[(1, 1)], [(1, 1)] * 8, [(1, 12)]])
def test_a_short_or_repeated_table_cannot_earn_a_whole_tables_marks(groups):
    assert grouped(*groups).score < 12


@pytest.mark.parametrize(("gradient", "verdict"), [("2,00", "correct"), ("2,00025", "wrong"), ("1,9", "wrong")])
def test_a_group_is_admissible_with_its_gradient_as_correctly_rounded(gradient, verdict):
    # i′ = 2.00025: for the level element 1000·2.00025 breaks the limit, and 1000·2.00 meets it.
    profile = [
        {"element": n, "length_m": length, "gradient_permille": i, "curve_length_m": None, "curve_radius_m": None}
        for n, (length, i) in enumerate([(1000, 0), (1000, 0), (700, 3.429), (700, 3.429), (1000, 0)], 1)
    ]
    answers = table("1 1", f"2 4 2400 {gradient}", "5 5")
    assert mark(get_exercise("straightening"), {"profile": profile}, answers).marks["grouping"].verdict == verdict


def test_rows_of_zeros_earn_nothing_even_where_a_zero_is_right():
    result = marked("straightening", "example", table(*(f"{n} {n} 0 0 0 0" for n in range(1, 13))))
    assert result.score == 0


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("train-mass", "814fa964d8f202ad"),
        ("starting", "4c25a2ecdc65c829"),
        ("train-length", "2246894fc0901a01"),
        ("straightening", "587b84c7d14b153a"),
    ],
)
def test_generated_variants_never_drift(name, digest):
    """The digests pin what was released: students may hold these variants on paper."""
    givens = [givens_for(get_exercise(name), f"g{number}") for number in (0, 1, 2, 200, 10**20)]
    assert hashlib.sha256(json.dumps(givens, sort_keys=True).encode()).hexdigest()[:16] == digest
