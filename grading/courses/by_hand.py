"""A gradebook column that the instructor marks, such as an exam, is an assignment of this exercise with no steps.

So its grades are settled, recorded and exported as all others are.
"""

from calculations.text import NO_TEXT, Text
from calculations.worksheets.exercise import Exercise, Section

BY_HAND = Exercise(
    name="by-hand",
    title=Text("Оцінка викладача", "Instructor's grade"),
    section=Section.OTHER,
    statement=NO_TEXT,
    givens=(),
    steps=(),
    example={},
    generate=lambda _dice, _tables: {},
)
