"""How often a declared slip gets its own name, an undeclared one is explained, and a random number is named."""

import random
import re
from collections import Counter

from calculations.text import NO_TEXT
from calculations.worksheets.registry import all_exercises
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Mistake, Number
from calculations.worksheets.variants import givens_for, printed_names
from grading.marking.marker import mark
from grading.marking.slip_words import SOME_SLIP
from tests import students
from tests.benchmarks import fresh_slips
from tests.benchmarks.listed_slips import SLIPS

RANDOM_ANSWERS_PER_VARIANT = 40


def tally(exercise, rng, variants):
    counts = Counter()
    printed = printed_names(exercise)
    generated = [f"g{number}" for number in range(1, variants + 1)]
    for variant in [*rng.sample(printed, min(variants, len(printed))), *generated]:
        givens = givens_for(exercise, variant)
        for _key, mistake, found in students.classic_slips(exercise, givens, rng.choice(students.HABITS)):
            counts.update(slips=1, named=found.mistake == mistake)
        for explained in listed(exercise, givens, rng):
            counts.update(listed=1, explained=explained)
        for _key, found in random_numbers(exercise, givens, rng):
            counts.update(random=1, misnamed=found.mistake is not None)
    return counts


def random_numbers(exercise, givens, rng):
    """The marks of wrong figures within three times of the right ones, each alone on an honest sheet."""
    honest = students.Student().answers(exercise, givens)
    reference = Sheet(exercise, givens).solve()
    keys = [key for key, value in reference.items() if isinstance(exercise.step_of(key), Number) and value]
    # Any wrong number of an element is truly a mistyped one, so its name is no chance.
    keys = [key for key in keys if exercise.step_of(key).weight]
    for key in rng.choices(keys, k=RANDOM_ANSWERS_PER_VARIANT) if keys else ():
        typed = f"{reference[key] * 3 ** rng.uniform(-1, 1):.{max(exercise.step_of(key).decimals, 0)}f}"
        found = mark(exercise, givens, honest | {key: typed}).marks[key]
        if found.verdict == "wrong":
            yield key, found


def listed(exercise, givens, rng):
    """Whether each listed slip is explained, where it shows and is no declared mistake's figure."""
    cells = Sheet(exercise, givens).cells
    for _name, step, _words, compute in (slip for slip in SLIPS if slip[0] == exercise.name):
        if not (keys := [key for key in cells if re.sub(r"\.\d+\.", ".", key) == step]):
            continue
        key = rng.choice(keys)
        try:
            answers = students.Student(rng.choice(students.HABITS), {key: Mistake("", NO_TEXT, compute)}).answers(
                exercise, givens
            )
        except (ArithmeticError, ValueError):
            continue
        found = mark(exercise, givens, answers).marks[key]
        if found.verdict == "wrong" and found.mistake not in {known.key for known in cells[key].step.mistakes}:
            yield found.mistake is not None


def shares(counts):
    return {
        "classic_slips": counts["slips"],
        "rightly_named_pct": round(100 * counts["named"] / counts["slips"], 2) if counts["slips"] else None,
        "undeclared_slips": counts["listed"],
        "explained_pct": round(100 * counts["explained"] / counts["listed"], 1) if counts["listed"] else None,
        "random_wrong_numbers": counts["random"],
        "named_by_chance_pct": round(100 * counts["misnamed"] / counts["random"], 2),
    }


def of_known_kinds(slips, variants):
    """A name is false if it is of none of the slip's true kinds, and vague if it tells no kind."""
    tallies = {}
    for slip in slips:
        for found in fresh_slips.marks_of(slip, variants):
            named, vague = found.mistake is not None, found.mistake == SOME_SLIP
            false = named and not vague and found.mistake not in slip.kinds.split()
            tallies.setdefault(slip.exercise, Counter()).update(slips=1, named=named, vague=vague, false=false)
    total = sum(tallies.values(), Counter())
    return {
        "labels": "model-written",
        "slips": total["slips"],
        "explained_pct": round(100 * total["named"] / total["slips"], 1),
        "false_pct_of_names": round(100 * total["false"] / total["named"], 1),
        "vague_pct_of_names": round(100 * total["vague"] / total["named"], 1),
        "explained_by_exercise": {name: f"{own['named']} of {own['slips']}" for name, own in sorted(tallies.items())},
    }


def run(variants=2):
    exercises = all_exercises() | fresh_slips.own_files()
    tallies = {name: tally(exercise, random.Random(name), variants) for name, exercise in exercises.items()}
    by_exercise = {name: shares(counts) for name, counts in tallies.items() if counts["random"]}
    halves = {name: of_known_kinds(slips, 3 * variants) for name, slips in fresh_slips.halves().items()}
    return shares(sum(tallies.values(), Counter())) | halves | {"by_exercise": by_exercise}
