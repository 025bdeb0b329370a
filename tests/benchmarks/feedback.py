"""How often a classic slip gets its own name, and how often a random wrong number gets any."""

import random
from collections import Counter

from calculations.worksheets.registry import all_exercises
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Number
from calculations.worksheets.variants import givens_for, printed_names
from grading.marking.marker import mark
from tests import students

RANDOM_ANSWERS_PER_VARIANT = 40


def tally(exercise, rng):
    counts = Counter()
    printed = printed_names(exercise)
    for variant in [*rng.sample(printed, min(18, len(printed))), *(f"g{number}" for number in range(1, 13))]:
        givens = givens_for(exercise, variant)
        for _key, mistake, found in students.classic_slips(exercise, givens, rng.choice(students.HABITS)):
            counts.update(slips=1, named=found.mistake == mistake)
        honest = students.Student().answers(exercise, givens)
        reference = Sheet(exercise, givens).solve()
        keys = [key for key, value in reference.items() if isinstance(exercise.step_of(key), Number) and value]
        # Any wrong number of an element is truly a mistyped one, so its name is no chance.
        keys = [key for key in keys if exercise.step_of(key).weight]
        for key in rng.choices(keys, k=RANDOM_ANSWERS_PER_VARIANT) if keys else ():
            typed = f"{reference[key] * 3 ** rng.uniform(-1, 1):.{max(exercise.step_of(key).decimals, 0)}f}"
            found = mark(exercise, givens, honest | {key: typed}).marks[key]
            if found.verdict == "wrong":
                counts.update(random=1, misnamed=found.mistake is not None)
    return counts


def shares(counts):
    return {
        "classic_slips": counts["slips"],
        "rightly_named_pct": round(100 * counts["named"] / counts["slips"], 2),
        "random_wrong_numbers": counts["random"],
        "named_by_chance_pct": round(100 * counts["misnamed"] / counts["random"], 2),
    }


def run():
    tallies = {name: tally(exercise, random.Random(name)) for name, exercise in all_exercises().items()}
    by_exercise = {name: shares(counts) for name, counts in tallies.items() if counts["slips"]}
    return shares(sum(tallies.values(), Counter())) | {"by_exercise": by_exercise}
