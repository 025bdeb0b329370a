"""The traction exercises worked on paper: in exact fractions, from the CSV files, with none of the product's code.

Each function calls ``put(key, value, decimals)``, which writes a figure down and returns the value
that the student goes on with.
"""

import csv
import math
from decimal import Decimal
from fractions import Fraction as F
from pathlib import Path

FIXTURES = Path(__file__).parent.parent / "fixtures"
VARIANTS = [str(number) for number in range(1, 19)]


def rows(name, **equal):
    with (FIXTURES / f"{name}.csv").open(encoding="utf-8") as lines:
        found = [row for row in csv.DictReader(lines) if all(row[key] == value for key, value in equal.items())]
    return [
        {key: F(text) if text.lstrip("-").replace(".", "").isdigit() else text for key, text in row.items()}
        for row in found
    ]


def train(table, variant):
    (row,) = rows(table, variant=variant)
    (loco,) = rows("locomotives", series=row["locomotive"])
    return row, loco, rows("wagons", code=row.get("wagon", "freight4"))[0]


def train_mass(variant, put, choose, g=10, down_to=None):
    row, loco, wagon = train("variants_train_mass", variant)
    v = loco["design_speed_kmh"]
    w1 = put("loco_resistance", 19 + v / 10 + 3 * v * v / 1000, 1)
    q0 = put("axle_load", wagon["gross_t"] / wagon["axles"], 1)
    rolling = 80 + v * 18 / 10 + 3 * v * v / 100 if row["wagon"] == "passenger4" else 30 + v + v * v / 40
    w2 = put("wagon_resistance", 7 + rolling / q0, 1)
    i = put("design_gradient", row["gradient_permille"] + put("curve_gradient", 700 / row["curve_radius_m"], 2), 1)
    mass = (loco["design_force_n"] / g - loco["mass_t"] * (w1 / 10 + i)) / (w2 / 10 + i)
    mass = put("consist_mass", F(mass // down_to * down_to) if down_to else mass, 0)
    put("wagon_count", math.floor(mass / wagon["gross_t"]), None)


def starting(variant, put, choose, g=10):
    row, loco, wagon = train("variants_starting", variant)
    mass = put("consist_mass", row["wagon_count"] * wagon["gross_t"], 0)
    mean = (loco["mass_t"] + mass) / (loco["axles"] + 4 * row["wagon_count"])
    q0 = put("axle_load", choose([loco["mass_t"] / loco["axles"], wagon["gross_t"] / 4, mean]), 1)
    w = put("starting_resistance", 280 / (q0 + 7), 2)
    most = put("max_mass", loco["starting_force_n"] / (g * (w / 10 + row["gradient_permille"])) - loco["mass_t"], 0)
    put("starts", mass <= most, None)


def train_length(variant, put, choose):
    row, loco, _ = train("variants_train_length", variant)
    whole = choose([math.ceil, lambda value: math.floor(value + F(1, 2))])
    n4 = put("wagons_4axle", whole(row["share_4axle_pct"] * row["consist_mass_t"] / 8000), None)
    n8 = put("wagons_8axle", whole(row["share_8axle_pct"] * row["consist_mass_t"] / 14000), None)
    length = put("train_length", loco["length_m"] + put("consist_length", F(14 * n4 + 21 * n8), 0) + 10, 0)
    put("fits", length <= row["track_length_m"], None)


def mean_gradient(group):
    return sum(e["gradient_permille"] * e["length_m"] for e in group) / sum(e["length_m"] for e in group)


def admissible(profile, first, last):
    group = profile[first - 1 : last]
    slopes = [element["gradient_permille"] for element in group]
    if first != last and (first == 1 or last == len(profile) or min(slopes) < 0 < max(slopes)):
        return False
    return all(e["length_m"] * abs(mean_gradient(group) - e["gradient_permille"]) <= 2000 for e in group)


def groupings(profile, first=1):
    """Every admissible grouping, as (first, last) pairs."""
    if first > len(profile):
        yield []
    for last in range(first, len(profile) + 1):
        if admissible(profile, first, last):
            yield from ([(first, last), *rest] for rest in groupings(profile, last + 1))


def greedy(profile, apart=()):
    groups = []
    for element in range(1, len(profile) + 1):
        if groups and element not in apart and element - 1 not in apart and admissible(profile, groups[-1][0], element):
            groups[-1] = (groups[-1][0], element)
        else:
            groups.append((element, element))
    return groups


def good_groupings(variant):
    """The guide's own first, then the others with no more groups."""
    profile = rows("variants_profile", variant=variant)
    reference = greedy(profile)
    return [reference, *(found for found in groupings(profile) if len(found) <= len(reference) and found != reference)]


def straightening(variant, put, choose, groups=None):
    profile = rows("variants_profile", variant=variant)
    for row, (first, last) in enumerate(groups or choose(good_groupings(variant)), 1):
        group, cell = profile[first - 1 : last], f"elements.{row}"
        put(f"{cell}.first", first, None)
        put(f"{cell}.last", last, None)
        length = put(f"{cell}.length", sum(e["length_m"] for e in group), 2)
        gradient = put(f"{cell}.gradient", sum(e["gradient_permille"] * e["length_m"] for e in group) / length, 2)
        turning = sum(e["curve_length_m"] / e["curve_radius_m"] for e in group if e["curve_length_m"])
        put(f"{cell}.reduced_gradient", gradient + put(f"{cell}.curve_gradient", 700 / length * turning, 2), 2)


EXERCISES = {
    "train-mass": train_mass,
    "starting": starting,
    "train-length": train_length,
    "straightening": straightening,
}


def nearest(value, decimals):
    return F(math.floor(abs(value) * 10**decimals + F(1, 2)), 10**decimals) * (-1 if value < 0 else 1)


def truncated(value, decimals):
    return F(math.trunc(value * 10**decimals), 10**decimals)


def written(value):
    return str(value) if isinstance(value, bool) else f"{Decimal(value.numerator) / value.denominator:f}"


def work(exercise, variant, rng=None, slip=None, **options):
    """Typed answers. With ``rng`` each step has a rounding habit of its own; ``slip`` is (key, factor)."""
    answers = {}

    def put(key, value, decimals):
        if slip and key == slip[0]:
            if isinstance(value, bool):
                value = not value
            else:
                value = value + 3 if decimals is None or not value else value * slip[1]
        shown = used = value
        if decimals is not None and rng:
            rounding, digits = rng.choice([nearest, truncated]), decimals + rng.choice([0, 0, 1])
            shown = rounding(value, digits)
            used = rng.choice([shown, value, truncated(value, digits + 1), truncated(value, digits + 2)])
        answers[key] = written(shown)
        return used

    EXERCISES[exercise](variant, put, rng.choice if rng else lambda choices: choices[0], **options)
    return answers
