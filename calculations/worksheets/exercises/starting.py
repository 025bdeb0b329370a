"""Whether a locomotive can start its consist on an ascent."""

from calculations.formulas import traction
from calculations.formulas.rounding import at_most
from calculations.text import InputError, Text
from calculations.worksheets import rolling_stock as stock
from calculations.worksheets import units
from calculations.worksheets.dice import Dice
from calculations.worksheets.exercise import VARIANT, Exercise, Section, listed_in
from calculations.worksheets.givens import Given, Row
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Convention, Mistake, Number, RoundedDown, YesNo
from calculations.worksheets.tables import DataTable, Tables

COUNT = Given("wagon_count", Text("Кількість вагонів", "Number of wagons"), "m", units.NONE, "whole", 1, 300)
GRADIENT = Given(
    "gradient_permille",
    Text("Підйом у місці зрушення", "Gradient where the train starts"),
    "i",
    units.PERMILLE,
    least=0,
    most=60,
)

VARIANTS = DataTable(
    name="variants_starting",
    title=Text("Варіанти: зрушення з місця", "Variants: starting"),
    key=("variant",),
    columns=(VARIANT, stock.LOCOMOTIVE, stock.WAGON, COUNT, GRADIENT),
)

_G_SHARE = traction.GRAVITY / traction.GRADE_RESISTANCE

STEPS = (
    Number(
        key="consist_mass",
        label=Text("Маса складу", "Consist mass"),
        symbol="Q",
        unit=units.TONNE,
        formula=r"@wagon_count \cdot @gross_t",
        compute=lambda wagon_count, gross_t: wagon_count * gross_t,
    ),
    Number(
        key="axle_load",
        label=Text("Маса, що припадає на вісь", "Mass on one axle"),
        symbol="q_{0}",
        unit=units.TONNE,
        decimals=1,
        formula=r"\frac{@mass_t}{@axles}",
        note=Text("У прикладі взято вісь локомотива.", "The worked example takes the locomotive's axle."),
        compute=lambda mass_t, axles: mass_t / axles,
        conventions=(
            Convention(
                Text("маса на вісь вагона", "the mass on a wagon's axle"),
                lambda gross_t, wagon_axles: gross_t / wagon_axles,
            ),
            Convention(
                Text("середня маса на вісь усього поїзда", "the mean over all the train's axles"),
                lambda mass_t, axles, consist_mass, wagon_count, wagon_axles: (
                    (mass_t + consist_mass) / (axles + wagon_count * wagon_axles)
                ),
            ),
        ),
    ),
    Number(
        key="starting_resistance",
        label=Text("Питомий опір зрушенню з місця", "Specific resistance to starting"),
        symbol="w_{зр}",
        unit=units.NEWTON_PER_TONNE,
        decimals=2,
        formula=r"\frac{280}{@axle_load + 7}",
        note=Text("Для рухомого складу на роликових підшипниках.", "For rolling stock on roller bearings."),
        compute=lambda axle_load: traction.starting_resistance(axle_load),
    ),
    Number(
        key="max_mass",
        label=Text("Найбільша маса складу за умовою зрушення", "Heaviest consist that can be started"),
        symbol="Q_{зр}",
        unit=units.TONNE,
        formula=r"\frac{@starting_force_n}{@starting_resistance + 10 \cdot @gradient_permille} - @mass_t",
        compute=lambda starting_force_n, mass_t, starting_resistance, gradient_permille: traction.startable_mass(
            starting_force_n, mass_t, starting_resistance, gradient_permille
        ),
        conventions=(
            Convention(
                stock.WEIGHT_BY_G,
                lambda starting_force_n, mass_t, starting_resistance, gradient_permille: traction.startable_mass(
                    starting_force_n / _G_SHARE, mass_t, starting_resistance, gradient_permille
                ),
            ),
            Convention(
                stock.GRADE_BY_G,
                lambda starting_force_n, mass_t, starting_resistance, gradient_permille: traction.startable_mass(
                    starting_force_n, mass_t, starting_resistance, gradient_permille * _G_SHARE
                ),
            ),
        ),
        rounded_down=RoundedDown(stock.DOWN_TO_50, 50, lambda wagon: not wagon.startswith("passenger")),
        mistakes=(
            Mistake(
                "loco_mass_not_subtracted",
                Text(
                    "Не віднято масу локомотива: вийшла маса всього поїзда, а не складу.",
                    "The locomotive's mass is not subtracted: this is the whole train, not the consist.",
                ),
                lambda starting_force_n, starting_resistance, gradient_permille: traction.startable_mass(
                    starting_force_n, 0, starting_resistance, gradient_permille
                ),
            ),
            Mistake(
                "design_force_used",
                Text(
                    "Узято розрахункову силу тяги, а потрібна сила тяги під час зрушення.",
                    "The design force stands where the starting force is needed.",
                ),
                lambda design_force_n, mass_t, starting_resistance, gradient_permille: traction.startable_mass(
                    design_force_n, mass_t, starting_resistance, gradient_permille
                ),
            ),
            Mistake(
                "factor_10_left_out",
                stock.FACTOR_10_LEFT_OUT,
                lambda starting_force_n, mass_t, starting_resistance, gradient_permille: traction.startable_mass(
                    starting_force_n, mass_t, starting_resistance, gradient_permille / 10
                ),
            ),
        ),
    ),
    YesNo(
        key="starts",
        label=Text("Чи зрушить локомотив склад з місця?", "Will the locomotive start the consist?"),
        formula=r"@consist_mass \le @max_mass",
        note=Text("Так, якщо ця умова виконується.", "Yes, if this condition holds."),
        compute=lambda consist_mass, max_mass: at_most(consist_mass, max_mass),
    ),
)

PASSPORT = (stock.LOCO_MASS, stock.LOCO_AXLES, stock.DESIGN_FORCE, stock.STARTING_FORCE)


def _complete(row: Row, tables: Tables) -> Row:
    return stock.passport(tables, row["locomotive"], *PASSPORT) | stock.wagon_givens(tables, row["wagon"])


def _check(givens: Row) -> None:
    if float(Sheet(EXERCISE, givens).solve()["max_mass"]) < 1:
        raise InputError(
            Text(
                "На такому підйомі локомотив не зрушить навіть сам.",
                "On this ascent the locomotive cannot start even by itself.",
            )
        )


def _generate(dice: Dice, tables: Tables) -> Row | None:
    row = {
        **stock.pick_train(dice),
        "wagon_count": dice.whole(36, 90),
        "gradient_permille": dice.stepped(5, 15, 0.1),
    }
    g = {**row, **_complete(row, tables)}
    mass = g["wagon_count"] * g["gross_t"]
    # The train's mean axle load lies between these two, so all three conventions agree.
    margins = [
        traction.startable_mass(
            g["starting_force_n"], g["mass_t"], traction.starting_resistance(load), g["gradient_permille"]
        )
        / mass
        for load in (g["mass_t"] / g["axles"], g["gross_t"] / g["wagon_axles"])
    ]
    return row if min(margins) > 1.04 or max(margins) < 0.96 else None


EXERCISE: Exercise = Exercise(
    name="starting",
    title=Text("Перевірка маси складу на зрушення", "Checking the consist for starting"),
    section=Section.TRACTION,
    order=2,
    statement=Text(
        "Поїзд зупинився на підйомі. Перевірте, чи зможе локомотив зрушити його з місця.",
        "A train has stopped on an ascent. Check whether its locomotive can start it.",
    ),
    givens=(
        stock.LOCOMOTIVE,
        *PASSPORT,
        stock.WAGON_NAME,
        stock.WAGON_MASS,
        stock.WAGON_AXLES,
        COUNT,
        GRADIENT,
    ),
    inputs=(stock.WAGON,),
    steps=STEPS,
    example={"locomotive": "2М62", "wagon": "freight4", "wagon_count": 20, "gradient_permille": 5},
    printed=listed_in(VARIANTS),
    generate=_generate,
    complete=_complete,
    check=_check,
    tables=(stock.LOCOMOTIVES, stock.WAGONS, VARIANTS),
    varied_in_practice=("mass_t", "gross_t"),
)
