from itertools import islice

import pytest

from calculations.worksheets.registry import all_exercises, get_exercise
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import givens_for
from calculations.worksheets.what_if import what_ifs


@pytest.mark.parametrize("name", [name for name in all_exercises() if name != "written-questions"])
def test_every_exercise_has_questions_that_solving_the_changed_variant_anew_confirms(name):
    exercise = get_exercise(name)
    givens = givens_for(exercise, "g5")
    questions = list(islice(what_ifs(exercise, givens, "seed"), 3))
    assert len(questions) == 3
    for question in questions:
        changed, values = Sheet(exercise, question.place.changed(givens, question.new)), {}
        for key, cell in changed.cells.items():
            if cell.rule and question.cell.key not in values:
                values[key] = cell.rule([values[name] for name in cell.rule.inputs])
        assert values[question.cell.key] == question.answer != question.was
        # One step is enough: all that it starts from is as it was.
        assert {key: values[key] for key in question.known} == question.known


def test_the_answers_are_those_of_the_guides_formulas():
    exercise = get_exercise("train-mass")
    givens = givens_for(exercise, "example")
    asked = {(one.place.given.key, one.cell.key): one for one in what_ifs(exercise, givens, "seed")}
    load, curve = asked["gross_t", "axle_load"], asked["curve_radius_m", "curve_gradient"]
    assert load.answer == pytest.approx(load.new / 4)
    assert curve.answer == pytest.approx(700 / curve.new)
    # The speed enters the mass of the consist only through the resistances, which would be three steps.
    assert ("design_speed_kmh", "consist_mass") not in asked


def test_a_row_of_the_students_own_layout_is_named_by_its_ends():
    exercise = get_exercise("straightening")
    question = next(what_ifs(exercise, givens_for(exercise, "example"), "seed"))
    row = question.cell.key.rpartition(".")[0]
    assert question.known[f"{row}.first"] <= question.place.row <= question.known[f"{row}.last"]


def test_written_questions_have_none():
    exercise = get_exercise("written-questions")
    assert list(what_ifs(exercise, givens_for(exercise, "g1"), "seed")) == []
