import random

import pytest

from calculations.text import InputError
from calculations.worksheets.exercise import CODES
from calculations.worksheets.exercises.nomograms import EXERCISE, PROBLEMS
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Number
from calculations.worksheets.tables import Tables
from calculations.worksheets.variants import givens_for
from grading.marking.marker import mark
from tests import students
from tests.nomogram_reader import DrawnNomogram

EXAMPLE = givens_for(EXERCISE, "example")

#: The guide's examples with its two misprints mended. It prints no φ or tп: those are worked back from its figures.
GUIDE = {
    **{"p1_force": "816", "p1_mass": "1635", "p1_ratio": "0,50", "p1_distance": "750"},
    **{"p2_correction": "+50", "p2_distance": "840", "p3_ratio": "0,315", "p3_distance": "650"},
    **{"p4_level": "680", "p4_descent": "760", "p4_distance": "600", "p5_ratio": "0,78"},
    **{"p6_emergency": "795", "p6_delay": "333", "p6_distance": "1128", "p6_fits": "ні", "p6_speed": "95"},
    **{"p7_distance": "1730", "p8_stop_from": "1400", "p8_stop_to": "975", "p8_friction": "0,108", "p8_time": "12,6"},
    **{"p8_preparation": "175", "p8_distance": "600", "p9_stop_from": "450", "p9_stop_to": "290"},
    **{"p9_friction": "0,126", "p9_time": "8,7", "p9_preparation": "97", "p9_distance": "257", "p10_distance": "1000"},
}
RESULTS = [*(f"p{number}_distance" for number in (1, 2, 3, 4, 6, 7, 8, 9, 10)), "p5_ratio", "p6_fits"]

#: Every digit of both tables, and the codes with the longest and the shortest stops.
SPREAD = [*(f"{digit}{digit}" for digit in range(10)), "04", "16", "65", "78", "g1", "g2"]


def solve(variant, **overrides):
    return Sheet(EXERCISE, givens_for(EXERCISE, variant, overrides=overrides)).solve()


def not_correct(answers, givens=EXAMPLE):
    """The verdicts of the answered steps, but for the correct ones."""
    marks = mark(EXERCISE, givens, answers).marks
    return {key: marks[key].verdict.value for key in answers if marks[key].verdict.value != "correct"}


def work(givens, read):
    """A student who takes ``read(key, true value, values so far)`` from each chart and computes on from that."""
    values = {}
    for key, cell in Sheet(EXERCISE, givens).cells.items():
        rule = cell.rule
        value = rule([values[name] for name in rule.inputs])
        if isinstance(cell.step, Number):
            value = round(read(key, value, values) if cell.step.slack else value, cell.step.decimals)
        values[key] = value
    return {key: str(value) for key, value in values.items()}


def test_the_guides_examples_score_100():
    assert not_correct(GUIDE) == {}
    assert mark(EXERCISE, EXAMPLE, GUIDE).score == 100


def test_the_guides_results_are_right_without_the_steps_on_the_way():
    assert not_correct({key: GUIDE[key] for key in RESULTS}) == {}


def test_the_reference_is_the_models_figure_for_each_example():
    stated = {"p1_distance": 747, "p2_distance": 840, "p3_distance": 651, "p4_distance": 2 * 678 - 749}
    stated |= {"p6_distance": 775 + 333, "p6_speed": 90, "p7_distance": 1673, "p8_distance": 1439 - 937 + 170}
    stated |= {"p9_distance": 434 - 278 + 97, "p10_distance": 1000}
    reference = solve("example")
    assert {key: reference[key] for key in stated} == pytest.approx(stated, abs=1.5)


def test_composite_shoes_need_the_guides_ratio():
    assert round(solve("example", shoes="composite")["p5_ratio"], 2) == 0.28


def test_the_misprint_in_problem_6_is_a_known_difference():
    misprinted = GUIDE | {"p6_delay": "335", "p6_distance": "1130"}
    # In the sum the 2 m are within the slack.
    assert not_correct(misprinted) == {"p6_delay": "wrong"}


def test_the_misprint_in_problem_9_is_a_known_difference():
    misprinted = GUIDE | {"p9_preparation": "86", "p9_distance": "246"}
    assert not_correct(misprinted) == {"p9_preparation": "wrong", "p9_distance": "carried"}


def test_friction_may_be_taken_at_either_speed():
    at_final_speed = {"p8_friction": "0,116", "p8_time": "12,2", "p8_preparation": "169", "p8_distance": "594"}
    assert not_correct(GUIDE | at_final_speed) == {}


def test_a_difference_must_follow_from_the_students_own_readings():
    assert not_correct(GUIDE | {"p8_distance": "640", "p4_distance": "620"}) == dict.fromkeys(
        ("p8_distance", "p4_distance"), "wrong"
    )


@pytest.mark.parametrize(("factor", "verdicts"), [(0.951, {}), (1.049, {}), (0.94, "wrong"), (1.06, "wrong")])
def test_a_reading_has_5_percent_of_slack_and_no_more(factor, verdicts):
    assert not_correct({"p7_distance": f"{1673 * factor:.0f}"}) == (verdicts and {"p7_distance": verdicts})


@pytest.mark.parametrize(("speed", "right"), [(85, False), (90, True), (93, False), (95, True), (100, False)])
def test_the_highest_speed_is_one_that_honest_readings_lead_to(speed, right):
    assert (not_correct(GUIDE | {"p6_speed": str(speed)}) == {}) is right


@pytest.mark.parametrize(("emergency", "fits"), [(720, "так"), (770, "ні")])
def test_near_the_signal_the_conclusion_follows_the_students_own_reading(emergency, fits):
    # The model's 741 + 300 m is 9 m short of the signal.
    answers = {"p6_emergency": str(emergency), "p6_delay": "300", "p6_distance": str(emergency + 300)}
    givens = givens_for(EXERCISE, "15")
    assert not_correct(answers | {"p6_fits": fits}, givens) == {}
    assert not_correct(answers | {"p6_fits": "ні" if fits == "так" else "так"}, givens) == {"p6_fits": "wrong"}


@pytest.mark.parametrize("variant", SPREAD)
def test_a_student_whose_every_reading_is_3_to_5_percent_off_scores_100(variant):
    givens, rng = givens_for(EXERCISE, variant), random.Random(variant)
    for signs in ([1], [-1], [1, -1], [1, -1]):
        answers = work(givens, lambda key, true, _, s=signs: true * (1 + rng.choice(s) * rng.uniform(0.03, 0.05)))
        assert not_correct(answers, givens) == {}, answers


@pytest.mark.parametrize("variant", ["example", *SPREAD])
def test_a_student_who_reads_the_drawn_charts_by_the_nearest_grid_line_scores_100(variant):
    givens = givens_for(EXERCISE, variant)
    charts = {f.beside: DrawnNomogram(f.draw(givens, {})) for f in EXERCISE.figures if not f.solution_only}

    def read(key, true, values):
        problem, _, name = key.partition("_")
        chart = charts[key.replace("stop_to", "stop_from")]
        if problem == "p5":
            return chart.ratio(givens["p5_braking_distance_m"], 140)
        speed = "speed_to" if name == "stop_to" else "speed_from" if problem in ("p7", "p8", "p9") else "speed"
        ratio = values.get(f"{problem}_ratio") or givens[f"{problem}_brake_ratio"]
        return chart.distance(ratio, givens[f"{problem}_{speed}_kmh"])

    assert not_correct(work(givens, read), givens) == {}


def test_a_chart_shows_no_reading_but_the_one_that_it_is_given():
    reference = solve("example")
    for figure in EXERCISE.figures:
        assert "S = " not in figure.draw(EXAMPLE, {})
        assert figure.draw(EXAMPLE, reference) == figure.draw(EXAMPLE, {key: reference[key] for key in figure.traces})
    (traced,) = [f.draw(EXAMPLE, reference) for f in EXERCISE.figures if f.beside == "p8_stop_from"]
    assert "S = 1439 м" in traced
    assert "S = 937 м" in traced


def test_problem_7_sets_the_next_step_only_where_the_stop_exceeds_4000_m():
    givens = {code: givens_for(EXERCISE, code) for code in CODES}
    raised = {code: found["p7_step"] for code, found in givens.items() if found["p7_step"] != found["step"]}
    # Step I (first digit 0, 3, 6 or 9) on 16 ‰, or with the weakest brakes from 80 and 90 km/h.
    assert raised == {first + last: 2 for first in "0369" for last in "134"}
    assert "II ступінь" in str(PROBLEMS[6].paragraph(givens["01"]))


def test_a_code_takes_its_data_from_both_digits():
    reference = solve("12")
    # 28 wagons, 75 s, 250 axles and cast iron; a descent of 9 ‰, ϑ = 0.36 and 1300 m.
    by_hand = {"p1_force": 996, "p1_mass": 1990.43, "p2_distance": 1324.83, "p3_ratio": 0.324, "p10_distance": 1140}
    assert {key: reference[key] for key in by_hand} == pytest.approx(by_hand, abs=0.005)


def test_the_problems_weigh_the_same():
    assert {sum(step.weight for step in problem.steps) for problem in PROBLEMS} == {6}


def test_a_misread_ratio_is_named_and_its_reading_is_followed_through():
    # 0.35 at 70 km/h on the level is 602 m.
    result = mark(EXERCISE, EXAMPLE, GUIDE | {"p3_ratio": "0,35", "p3_distance": "600"})
    assert list(students.lost(result)) == ["p3_ratio"]
    assert result.marks["p3_ratio"].mistake == "length_left_out"


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ({"p8_descent_permille": 25}, "Задача 8. Поїзд не зупиниться"),
        ({"p8_speed_from_kmh": 120}, "Задача 8. Відлік лежить за межами"),
        ({"p5_braking_distance_m": 600}, "Задача 5. Відлік лежить за межами"),
        ({"p9_speed_to_kmh": 50}, "Задача 9. Швидкість після гальмування"),
    ],
)
def test_data_that_cannot_be_solved_are_refused_with_the_problem_and_the_cause(overrides, cause):
    with pytest.raises(InputError, match=cause):
        givens_for(EXERCISE, "example", overrides=overrides)


def test_an_edited_assumption_is_frozen_into_the_givens_and_moves_the_reference():
    givens = givens_for(EXERCISE, "example", Tables(parameters={"pneumatic_delay_s": 5}))
    # One more second at 100 km/h.
    moved = Sheet(EXERCISE, givens).solve()["p6_emergency"] - solve("example")["p6_emergency"]
    assert moved == pytest.approx(100 / 3.6)


def test_generated_variants_never_drift():
    columns = ("wagon_count", "shoes", "speed_kmh", "axles", "descent_permille", "brake_ratio", "signal_spacing_m")
    found = [tuple(givens_for(EXERCISE, name)[column] for column in columns) for name in ("g1", "g2", "g500")]
    assert found == [
        (27, "cast_iron", 55, 300, 10, 0.54, 900),
        (19, "cast_iron", 55, 264, 16, 0.5, 1050),
        (18, "composite", 65, 332, 5, 0.37, 950),
    ]
