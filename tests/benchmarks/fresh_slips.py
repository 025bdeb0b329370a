"""Slips whose true kinds are known, in two halves: one that the search may learn from, and one held out."""

import random
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from calculations.text import NO_TEXT
from calculations.worksheets.files.building import build
from calculations.worksheets.files.loading import load
from calculations.worksheets.registry import all_exercises, library
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Mistake
from calculations.worksheets.variants import givens_for
from grading.marking.marker import mark
from tests import students

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class Slip:
    exercise: str
    step: str
    words: str
    kinds: str
    done: str


@cache
def own_files():
    """Exercises such as an instructor might write."""
    files = sorted((_HERE / "own_files").glob("*.toml"))
    return {file.stem: build(load(file.read_bytes()), library()) for file in files}


def halves():
    lines = (_HERE / "fresh_slips.txt").read_text(encoding="utf-8").splitlines()
    slips = [Slip(*line.split(" | ")) for line in lines if not line.startswith("#")]
    random.Random(12).shuffle(slips)
    return {"learnt_from": slips[::2], "held_out": slips[1::2]}


def marks_of(slip, variants):
    """The slip's mark on each variant where it shows and is no declared mistake's figure."""
    exercise, rng = (all_exercises() | own_files())[slip.exercise], random.Random(slip.words)
    for number in range(1, variants + 1):
        givens = givens_for(exercise, f"g{number}")
        cells = Sheet(exercise, givens).cells
        key = rng.choice([key for key in cells if re.sub(r"\.\d+\.", ".", key) == slip.step])
        try:
            answers = _answers(exercise, givens, key, slip.done, rng.choice(students.HABITS))
        except ArithmeticError:
            continue
        found = mark(exercise, givens, answers).marks[key]
        if found.verdict == "wrong" and found.mistake not in {known.key for known in cells[key].step.mistakes}:
            yield found


def _answers(exercise, givens, key, done, habit):
    if not (miswritten := re.fullmatch(r"(swap|digit) (\d)", done)):
        return students.Student(habit, {key: Mistake("", NO_TEXT, done)}).answers(exercise, givens)
    answers = students.Student(habit).answers(exercise, givens)
    text = list(answers[key])
    digits = [index for index, sign in enumerate(text) if sign.isdigit()][int(miswritten[2]) :]
    if miswritten[1] == "digit":
        text[digits[0]] = str((int(text[digits[0]]) + 5) % 10)
    elif len(digits) > 1:
        text[digits[0]], text[digits[1]] = text[digits[1]], text[digits[0]]
    return answers | {key: "".join(text)}
