"""The two tables of variants, and the guide's examples."""

from calculations.formulas.braking import Shoes
from calculations.text import InputError, Text
from calculations.worksheets import units
from calculations.worksheets.exercise import DIGIT
from calculations.worksheets.givens import Given, Row
from calculations.worksheets.tables import DataTable

SHOES = {Shoes.CAST_IRON.value: Text("чавунні", "cast-iron"), Shoes.COMPOSITE.value: Text("композиційні", "composite")}

_BY_PENULTIMATE = (
    Given("wagon_count", Text("Кількість вагонів", "Wagons"), "N", units.WAGONS, "whole", 5, 60),
    Given("shoes", Text("Гальмівні колодки", "Brake shoes"), kind="text", options=SHOES),
    Given("speed_kmh", Text("Початкова швидкість", "Initial speed"), "v_{0}", units.KMH, least=20, most=140),
    Given("axles", Text("Кількість осей поїзда", "Axles in the train"), "n", units.AXLES, "whole", 20, 800),
    Given("braking_time_s", Text("Час гальмування", "Braking time"), "t", units.SECOND, least=20, most=150),
    Given("step", Text("Ступінь гальмування", "Braking step"), kind="whole", least=1, most=3),
)
_BY_LAST = (
    Given("descent_permille", Text("Крутість спуску", "Descent"), "i_{сп}", units.PERMILLE, least=0, most=30),
    Given("speed_from_kmh", Text("Швидкість до гальмування", "Speed before"), "v_{1}", units.KMH, least=20, most=120),
    Given("speed_to_kmh", Text("Швидкість після гальмування", "Speed after"), "v_{2}", units.KMH, least=10, most=110),
    Given("brake_ratio", Text("Гальмівний коефіцієнт", "Brake ratio"), "ϑ", least=0.2, most=0.9),
    Given(
        "braking_distance_m", Text("Гальмівний шлях", "Braking distance"), "S_{0}", units.METRE, least=500, most=3000
    ),
    Given(
        "signal_spacing_m", Text("Відстань між світлофорами", "Signal spacing"), "L", units.METRE, least=400, most=2000
    ),
    Given("ascent_permille", Text("Крутість підйому", "Ascent"), "i_{п}", units.PERMILLE, least=1, most=12),
)
COLUMNS = {column.key: column for column in (*_BY_PENULTIMATE, *_BY_LAST)}


def check_slowing(row: Row) -> None:
    if row["speed_to_kmh"] >= row["speed_from_kmh"]:
        raise InputError(
            Text(
                "Швидкість після гальмування має бути меншою, ніж до нього.",
                "The speed after braking must be less than the speed before it.",
            ),
            "speed_to_kmh",
        )


PENULTIMATE = DataTable(
    name="variants_braking_by_penultimate_digit",
    title=Text("Варіанти: номограми, передостання цифра", "Variants: nomograms, penultimate digit"),
    columns=(DIGIT, *_BY_PENULTIMATE),
)
LAST = DataTable(
    name="variants_braking_by_last_digit",
    title=Text("Варіанти: номограми, остання цифра", "Variants: nomograms, last digit"),
    columns=(DIGIT, *_BY_LAST),
    check=check_slowing,
)

#: A variant feeds one row to all ten problems, but each of the guide's examples has data of its own.
_EXAMPLES: dict[int, Row] = {
    1: {"wagon_count": 23, "speed_kmh": 80, "descent_permille": 10},
    2: {"braking_distance_m": 790, "braking_time_s": 73, "descent_permille": 10},
    3: {"axles": 300, "brake_ratio": 0.35, "speed_kmh": 70},
    4: {"brake_ratio": 0.6, "speed_kmh": 100, "ascent_permille": 6},
    5: {"braking_distance_m": 1300, "descent_permille": 10, "shoes": "cast_iron"},
    6: {"brake_ratio": 0.56, "speed_kmh": 100, "signal_spacing_m": 1000},
    7: {"step": 1, "brake_ratio": 0.35, "speed_from_kmh": 60, "descent_permille": 6},
    8: {"brake_ratio": 0.33, "speed_from_kmh": 60, "speed_to_kmh": 50, "descent_permille": 10},
    9: {"brake_ratio": 0.4, "speed_from_kmh": 50, "speed_to_kmh": 40, "descent_permille": 6},
    10: {"braking_distance_m": 1150, "shoes": "composite"},
}
EXAMPLE = {f"p{number}_{column}": value for number, row in _EXAMPLES.items() for column, value in row.items()}
