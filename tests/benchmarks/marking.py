"""Marking sheets with many slips, against the same papers marked by a released commit."""

import gc
import json
import random
import time

EXERCISES = ("passenger-run", "depot-trend", "nomograms", "brake-failure", "hump-yard", "straightening", "train-mass")


def run(release="7aeedc1", rounds=2):
    from tests.benchmarks.released import both_trees, measured_in

    with both_trees(release) as trees:
        runs = [[measured_in(tree, __file__) for tree in trees] for _ in range(rounds)]
    found = {}
    for name in runs[0][0]:
        before, now = (min(run[side][name] for run in runs) for side in (0, 1))
        found[name] = {"release_ms": round(1000 * before, 1), "now_ms": round(1000 * now, 1)}
    ratio = max(times["now_ms"] for times in found.values()) / max(times["release_ms"] for times in found.values())
    return {"papers": found, "ratio": round(ratio, 2), "target_met": ratio <= 2}


def _in_this_tree():
    """CPU seconds for a paper with a slip in every third figure, each carried on, and for one wrong all through."""
    from calculations.worksheets.registry import get_exercise
    from calculations.worksheets.sheet import Sheet
    from calculations.worksheets.variants import givens_for
    from grading.marking.marker import mark
    from tests.students import Student

    taken = {}
    for name in EXERCISES:
        exercise, rng = get_exercise(name), random.Random(name)
        givens = givens_for(exercise, "example")
        reference = Sheet(exercise, givens).solve()
        steps = {key: exercise.step_of(key) for key in reference}
        keys = [key for key, step in steps.items() if step.kind == "number" and step.weight]
        slips = [{key: rng.uniform(1.05, 1.2) for key in keys[turn % 3 :: 3]} for turn in range(7)]
        honest = Student().answers(exercise, givens)
        kinds = {
            "slips": [Student(slips=own).answers(exercise, givens) for own in slips],
            "all wrong": [
                honest | {key: f"{reference[key] * rng.uniform(1.1, 2):.{steps[key].decimals}f}" for key in keys}
                for _ in slips
            ],
        }
        for kind, papers in kinds.items():
            for paper in papers[:3]:
                mark(exercise, givens, paper)
            gc.collect()
            start = time.process_time()
            for paper in papers[3:]:
                mark(exercise, givens, paper)
            taken[f"{name}, {kind}"] = (time.process_time() - start) / len(papers[3:])
    return taken


if __name__ == "__main__":
    print(json.dumps(_in_this_tree()))
