"""The specific forces at three speeds, and the speed that the brakes permit."""

from collections.abc import Sequence
from dataclasses import replace

from calculations.formulas import braking, train
from calculations.formulas.rounding import round_down, round_nearest
from calculations.text import NO_TEXT, Text
from calculations.worksheets import units
from calculations.worksheets.exercises.passenger_run import runs, tables
from calculations.worksheets.exercises.passenger_run.statement import BOTH, of_locomotive
from calculations.worksheets.exercises.passenger_run.train_steps import aliases, for_each
from calculations.worksheets.givens import Row
from calculations.worksheets.steps import CHART_READING, Convention, Curves, Mistake, Number, Table

_UNIT = units.NEWTON_PER_KILONEWTON


def _rows(speeds: Sequence[float], effort: Sequence[Row], top_speed_kmh: float) -> list[Row]:
    """For a slow locomotive the variant's speeds are scaled down to those that it can reach."""
    curve = runs.curve_of(effort, "force_n")
    scale = min(1, min(top_speed_kmh, curve[-1][0]) / max(speeds))
    return [
        {"speed_kmh": speed, "force_n": round_nearest(train.read_curve(curve, speed))}
        for speed in (round_down(speed * scale) for speed in speeds)
    ]


def _traction(
    force_n: float, mass_t: float, loco_resistance: float, consist_mass: float, wagon_resistance: float
) -> float:
    resistance = train.mean_resistance(mass_t, loco_resistance, consist_mass, wagon_resistance)
    return train.specific_force(force_n, mass_t + consist_mass) - resistance


_RESISTANCE_LEFT_OUT = Text("Не додано опір рухові на вибігу.", "The resistance when coasting is left out.")

_COLUMNS = (
    Number(
        key="loco_resistance",
        label=Text("Опір під струмом", "Under power"),
        symbol="w′",
        unit=_UNIT,
        decimals=2,
        formula=r"1.9 + 0.01 \cdot @speed_kmh + 0.0003 \cdot @speed_kmh^2",
        compute=train.locomotive_resistance,
    ),
    Number(
        key="wagon_resistance",
        label=Text("Опір вагонів", "Wagons"),
        symbol="w″",
        unit=_UNIT,
        decimals=2,
        formula=r"0.7 + \frac{8 + 0.16 \cdot @speed_kmh + 0.0023 \cdot @speed_kmh^2}{@axle_load}",
        compute=lambda speed_kmh, axle_load: train.coach_resistance(speed_kmh, axle_load),
        mistakes=(
            Mistake(
                "jointed_track",
                Text(
                    "Це формула для ланкової колії, а на цій дільниці колія безстикова.",
                    "This is the formula for jointed track, and this line's track is welded.",
                ),
                lambda speed_kmh, axle_load: 0.7 + (8 + 0.18 * speed_kmh + 0.003 * speed_kmh**2) / axle_load,
            ),
        ),
    ),
    Number(
        key="idle_resistance",
        label=Text("Опір без струму", "Idling"),
        symbol="w_{х}",
        unit=_UNIT,
        decimals=2,
        formula=r"2.4 + 0.011 \cdot @speed_kmh + 0.00035 \cdot @speed_kmh^2",
        compute=braking.light_engine_resistance,
    ),
    Number(
        key="brake_force",
        label=Text("Гальмівна сила", "Brake force"),
        symbol="b",
        unit=_UNIT,
        decimals=1,
        formula=r"1000 \cdot @brake_ratio \cdot 0.27 \cdot \frac{@speed_kmh + 100}{5 \cdot @speed_kmh + 100}",
        compute=lambda brake_ratio, speed_kmh: braking.brake_force(brake_ratio, speed_kmh),
        conventions=(
            Convention(
                Text("коефіцієнт тертя, округлений до 0,001", "the friction coefficient rounded to 0.001"),
                lambda brake_ratio, speed_kmh: 1000 * brake_ratio * round_nearest(braking.friction(speed_kmh), 3),
            ),
        ),
        mistakes=(
            Mistake(
                "composite_shoes",
                Text("Узято тертя композиційних колодок, а вони чавунні.", "The shoes are cast iron, not composite."),
                lambda brake_ratio, speed_kmh: braking.brake_force(brake_ratio, speed_kmh, braking.Shoes.COMPOSITE),
            ),
        ),
    ),
    Number(
        key="traction",
        label=Text("Тяга", "Traction"),
        symbol="r_{т}",
        unit=_UNIT,
        decimals=2,
        signed=True,
        weight=2,
        formula=(
            r"\frac{@force_n / 9.81 - @mass_t \cdot @loco_resistance - @consist_mass \cdot @wagon_resistance}"
            r"{@mass_t + @consist_mass}"
        ),
        compute=_traction,
        # Taking the resistance off magnifies the 0.1 % between the two figures for g beyond the slack.
        conventions=(
            Convention(
                Text("g = 9,8", "g = 9.8"),
                lambda force_n, mass_t, loco_resistance, consist_mass, wagon_resistance: _traction(
                    force_n * train.GRAVITY / 9.8, mass_t, loco_resistance, consist_mass, wagon_resistance
                ),
            ),
        ),
        mistakes=(
            Mistake(
                "force_in_newtons",
                Text(
                    "Силу тяги не поділено на 9,81, а питомі сили тут віднесено до ваги поїзда.",
                    "The force is not divided by 9.81, though specific forces here are for each kN of weight.",
                ),
                lambda force_n, mass_t, loco_resistance, consist_mass, wagon_resistance: _traction(
                    force_n * train.GRAVITY, mass_t, loco_resistance, consist_mass, wagon_resistance
                ),
            ),
            Mistake(
                "resistance_left_out",
                Text("Від сили тяги не віднято опір рухові.", "The resistance is not taken off the tractive force."),
                lambda force_n, mass_t, consist_mass: train.specific_force(force_n, mass_t + consist_mass),
            ),
        ),
    ),
    Number(
        key="coasting",
        label=Text("Вибіг", "Coasting"),
        symbol="w_{0х}",
        unit=_UNIT,
        decimals=2,
        weight=2,
        formula=(
            r"\frac{@mass_t \cdot @idle_resistance + @consist_mass \cdot @wagon_resistance}"
            r"{@mass_t + @consist_mass}"
        ),
        compute=lambda mass_t, idle_resistance, consist_mass, wagon_resistance: train.mean_resistance(
            mass_t, idle_resistance, consist_mass, wagon_resistance
        ),
        mistakes=(
            Mistake(
                "powered_resistance",
                Text(
                    "На вибігу беруть опір електровоза без струму, а не під струмом.",
                    "When coasting, the locomotive's idling resistance applies, not the one under power.",
                ),
                lambda mass_t, loco_resistance, consist_mass, wagon_resistance: train.mean_resistance(
                    mass_t, loco_resistance, consist_mass, wagon_resistance
                ),
            ),
        ),
    ),
    Number(
        key="service",
        label=Text("Службове гальмування", "Service braking"),
        symbol="r_{сл}",
        unit=_UNIT,
        decimals=1,
        weight=2,
        formula=r"@coasting + 0.5 \cdot @brake_force",
        compute=lambda coasting, brake_force: coasting + train.SERVICE_SHARE * brake_force,
        mistakes=(
            Mistake("resistance_left_out", _RESISTANCE_LEFT_OUT, lambda brake_force: train.SERVICE_SHARE * brake_force),
            Mistake(
                "full_service",
                Text(
                    "Узято повне службове гальмування, 0,8·b. Для зупинки на станції беруть 0,5·b.",
                    "This is full service braking, 0.8·b. A stop at a station takes 0.5·b.",
                ),
                lambda coasting, brake_force: coasting + braking.SHARES["full_service"] * brake_force,
            ),
        ),
    ),
    Number(
        key="emergency",
        label=Text("Екстрене гальмування", "Emergency braking"),
        symbol="r_{е}",
        unit=_UNIT,
        decimals=1,
        weight=2,
        formula="@coasting + @brake_force",
        compute=lambda coasting, brake_force: coasting + brake_force,
        mistakes=(Mistake("resistance_left_out", _RESISTANCE_LEFT_OUT, lambda brake_force: brake_force),),
    ),
)

_NOTES = {
    1: Text(
        "Сповільнювальні сили записуйте зі знаком «плюс». Колія безстикова.",
        "Write the retarding forces as positive. The track is welded.",
    ),
    2: Text("Формули ті самі, що й для першого електровоза.", "The formulas are those of the first locomotive."),
}


def _column(column: Number, number: int) -> Number:
    """The second table does not print the formulas again, but its worked solution still substitutes into them."""
    own = replace(column, aliases=aliases(number))
    return own if number == 1 else replace(own, formula="", working=lambda: column.formula)


STEPS = (
    *(
        Table(
            key=f"forces_{number}",
            heading=Text("Питомі сили", "Specific forces") if number == 1 else NO_TEXT,
            label=of_locomotive(Text("Питомі рівнодійні сили", "Specific resultant forces"), number),
            note=_NOTES[number],
            weight=4,
            aliases=aliases(number),
            rows=_rows,
            shown=(tables.SPEED, tables.FORCE),
            columns=tuple(_column(column, number) for column in _COLUMNS),
        )
        for number in BOTH
    ),
    *for_each(
        "permitted_speed",
        Text("Допустима швидкість за гальмами", "Speed that the brakes permit"),
        heading=Text("Гальмівна задача", "The braking problem"),
        symbol="v_{д#}",
        unit=units.KMH,
        slack=CHART_READING,
        curves=Curves("brake_ratio", 0.1),
        formula=r"v(@brake_ratio;\ @descent_permille;\ @run_braking_distance_m)",
        note=Text(
            "Найбільша швидкість, з якої поїзд зупиняється на найкрутішому спуску в межах розрахункового "
            "гальмівного шляху. Зніміть її з графіка для свого гальмівного коефіцієнта.",
            "The highest speed from which the train stops on the steepest descent within the design braking "
            "distance. Read it from the chart for your brake ratio.",
        ),
        compute=runs.permitted_speed,
        conventions=(
            Convention(
                Text("конструкційна швидкість, якщо вона менша", "the top speed, where that is lower"),
                lambda givens, brake_ratio, top_speed_kmh: min(
                    top_speed_kmh, runs.permitted_speed(givens, brake_ratio)
                ),
            ),
        ),
    ),
)
