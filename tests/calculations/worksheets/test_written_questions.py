from calculations.worksheets.registry import get_exercise
from calculations.worksheets.variants import givens_for
from grading.marking.marker import mark

EXERCISE = get_exercise("written-questions")


def test_an_answer_waits_for_the_instructor_and_a_missing_one_is_blank():
    result = mark(EXERCISE, givens_for(EXERCISE, "g1"), {"brake_kinds": "Автоматичні діють у разі розриву магістралі."})
    assert [found.verdict.value for found in result.marks.values()] == ["pending", *["blank"] * 6]
    assert result.score == 0
