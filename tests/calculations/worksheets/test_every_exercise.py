"""What must hold for any exercise. A new module is tested here without a line of its own."""

import json
import re

import pytest

from calculations.worksheets.explain import explain
from calculations.worksheets.registry import all_exercises
from calculations.worksheets.sheet import Sheet, field_keys
from calculations.worksheets.steps import Choice, Number, YesNo
from calculations.worksheets.variants import givens_for, practice_givens, printed_names
from grading.marking.answers import flatten
from grading.marking.marker import mark
from grading.marking.result import Policy
from tests import students

COMPUTED = [exercise for exercise in all_exercises().values() if any(step.kind != "written" for step in exercise.steps)]
pytestmark = pytest.mark.parametrize("exercise", COMPUTED, ids=lambda exercise: exercise.name)


def is_long(exercise):
    return len(field_keys(exercise, givens_for(exercise, "example"))) > 140


def sample(exercise):
    """Every variant of a short printed list, a spread of a long one, and some generated ones. Fewer of a long sheet."""
    if is_long(exercise):
        return ["example", "g2"]
    printed = printed_names(exercise)
    return ["example", *(printed if len(printed) < 30 else printed[::7]), "g1", "g2", "g3", "g4"]


def is_figure(exercise, key):
    return isinstance(exercise.step_of(key), Number)


def test_the_reference_of_every_printed_variant_scores_100(exercise):
    for variant in ["example", *printed_names(exercise)]:
        givens = givens_for(exercise, variant)
        sheet = Sheet(exercise, givens)
        printed = json.loads(json.dumps(sheet.nest(sheet.solve())))
        assert mark(exercise, givens, flatten(exercise, givens, printed)).score == 100, variant


def test_every_honest_rounding_habit_scores_100(exercise):
    for variant in sample(exercise):
        students.assert_honest_work_scores_100(exercise, givens_for(exercise, variant), variant)


def test_one_slip_carried_on_loses_exactly_that_step(exercise):
    for variant in sample(exercise):
        students.assert_one_slip_costs_one_step(exercise, givens_for(exercise, variant), variant)


def assert_mistakes_are_named(exercise, every):
    variants = [givens_for(exercise, variant) for variant in sample(exercise)[::every]]
    slips = [slip for givens in variants for slip in students.classic_slips(exercise, givens)]
    misnamed = [(key, mistake, found.mistake) for key, mistake, found in slips if found.mistake != mistake]
    assert slips
    assert len(misnamed) <= 0.05 * len(slips), misnamed


def test_usual_mistakes_get_their_names(exercise):
    assert_mistakes_are_named(exercise, every=3)


@pytest.mark.exhaustive
def test_usual_mistakes_get_their_names_on_the_whole_sample(exercise):
    assert_mistakes_are_named(exercise, every=1)


def test_zeros_and_bare_guesses_score_0(exercise):
    for variant in sample(exercise):
        givens = givens_for(exercise, variant)
        sheet = Sheet(exercise, givens)
        # A zero is the honest answer in a few cells, such as the force of an empty brake cylinder.
        rightly_zero = {key for key, value in sheet.solve().items() if not isinstance(value, str) and abs(value) < 1}
        steps = {key: exercise.step_of(key) for key in field_keys(exercise, givens)}
        zeros = {key: "0" for key, step in steps.items() if isinstance(step, Number) and key not in rightly_zero}
        choices = {key: list(step.options) for key, step in steps.items() if isinstance(step, Choice)}
        for turn in range(max(map(len, choices.values()), default=1)):
            guesses = {key: str(options[turn % len(options)]) for key, options in choices.items()}
            assert mark(exercise, givens, guesses).score == 0, (variant, guesses)
            assert mark(exercise, givens, zeros | guesses).score == 0, (variant, guesses)


def test_one_number_in_every_field_scores_0(exercise):
    for variant in ("example", "g1"):
        givens = givens_for(exercise, variant)
        right = [text for key, text in students.Student().answers(exercise, givens).items() if is_figure(exercise, key)]
        if len(right) < 3:
            pytest.skip("Two equal figures may be one honest slip")
        for number in ("0", "1", right[1], right[-1]):
            answers = students.one_number(exercise, givens, number)
            assert mark(exercise, givens, answers, Policy(weights=exercise.assigned_weights)).score == 0, number


def test_the_givens_typed_back_score_25_at_most(exercise):
    for turn, variant in enumerate(sample(exercise)[::3]):
        givens = givens_for(exercise, variant)
        assert mark(exercise, givens, students.givens_typed_back(exercise, givens, turn)).score <= 25, variant


def test_the_worked_solution_and_the_figures_can_be_drawn(exercise):
    for variant in ("example", "g1"):
        givens = givens_for(exercise, variant)
        sheet = Sheet(exercise, givens)
        reference = sheet.solve()
        for working in explain(sheet, reference):
            assert working.result
            assert "@" not in f"{working.formula} {working.substitution}"
        numbers = [key for key in reference if isinstance(exercise.step_of(key), Number)]
        absurd = [dict.fromkeys(numbers, students.Decimal(text)) for text in ("0", "-5", "1e30")]
        for figure in exercise.figures:
            assert figure.draw(givens, reference).startswith("<svg")
            for values in ({}, *absurd):
                assert not re.search(r"\b(nan|inf)\b", figure.draw(givens, values) or "")


@pytest.mark.exhaustive
def test_generated_variants_differ_and_their_outcomes_are_mixed(exercise):
    count = 200
    solutions = [Sheet(exercise, givens_for(exercise, f"g{number}")).solve() for number in range(1, count + 1)]
    assert len({json.dumps(solution) for solution in solutions}) >= 0.95 * count
    for key in (step.key for step in exercise.steps if isinstance(step, YesNo)):
        outcomes = [solution[key] for solution in solutions if key in solution]
        assert 0.15 <= sum(outcomes) / len(outcomes) <= 0.85, key


def test_a_practice_variant_is_not_the_generated_one_of_its_number(exercise):
    assert practice_givens(exercise, 1) == practice_givens(exercise, 1) != givens_for(exercise, "g1")
