"""The heaviest consist that a locomotive hauls up the ruling ascent."""

from collections.abc import Callable

from calculations.formulas import traction
from calculations.formulas.rounding import at_most, round_down, round_up
from calculations.text import InputError, Text
from calculations.worksheets import rolling_stock as stock
from calculations.worksheets import units
from calculations.worksheets.dice import Dice
from calculations.worksheets.exercise import VARIANT, Exercise, Section, listed_in
from calculations.worksheets.givens import Given, Remark, Row, Standing
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Convention, Mistake, Number, RoundedDown
from calculations.worksheets.tables import DataTable, Tables

GRADIENT = Given(
    "gradient_permille",
    Text("Крутість підйому", "Gradient of the ascent"),
    "i",
    units.PERMILLE,
    least=0,
    most=60,
)
#: Straight track has none.
RADIUS = Given(
    "curve_radius_m", Text("Радіус кривої", "Curve radius"), "R", units.METRE, least=100, most=20_000, optional=True
)

VARIANTS = DataTable(
    name="variants_train_mass",
    title=Text("Варіанти: маса складу", "Variants: train mass"),
    key=("variant",),
    columns=(VARIANT, stock.LOCOMOTIVE, stock.WAGON, GRADIENT, RADIUS),
)

CURVE_LEFT_OUT = Text(
    "Не враховано криву: до крутості підйому треба додати фіктивний підйом від кривої.",
    "The curve is left out: its equivalent gradient must be added to the ascent.",
)
WAGON_MASS_AS_AXLE_LOAD = Text(
    "Узято масу всього вагона, а потрібна маса, що припадає на одну вісь.",
    "The whole wagon's mass stands where the mass on one axle is needed.",
)


_G_SHARE = traction.GRAVITY / traction.GRADE_RESISTANCE

#: For each kind of wagon, its resistance as printed and as computed.
_RESISTANCES: dict[str, tuple[str, Callable[[float, float], float]]] = {
    "passenger": (
        r"7 + \frac{80 + 1.8 \cdot @design_speed_kmh + 0.03 \cdot @design_speed_kmh^2}{@axle_load}",
        traction.passenger_wagon_resistance,
    ),
    "four_axle": (
        r"7 + \frac{30 + @design_speed_kmh + 0.025 \cdot @design_speed_kmh^2}{@axle_load}",
        traction.freight_wagon_resistance,
    ),
    "six_axle": (
        r"7 + \frac{80 + @design_speed_kmh + 0.025 \cdot @design_speed_kmh^2}{@axle_load}",
        traction.six_axle_wagon_resistance,
    ),
    "eight_axle": (
        r"7 + \frac{60 + 0.38 \cdot @design_speed_kmh + 0.021 \cdot @design_speed_kmh^2}{@axle_load}",
        traction.eight_axle_wagon_resistance,
    ),
    "empty": (
        r"10 + 0.44 \cdot @design_speed_kmh + 0.0024 \cdot @design_speed_kmh^2",
        lambda speed_kmh, axle_load_t: traction.empty_wagon_resistance(speed_kmh),
    ),
}


def _kind(givens: Row) -> str:
    if givens["passenger"]:
        return "passenger"
    if at_most(givens["gross_t"] / givens["wagon_axles"], traction.EMPTY_AXLE_LOAD_T):
        return "empty"
    return "eight_axle" if givens["wagon_axles"] >= 8 else "six_axle" if givens["wagon_axles"] >= 6 else "four_axle"


def _resistance(kind: str, speed_kmh: float, axle_load_t: float) -> float:
    return _RESISTANCES[kind][1](speed_kmh, axle_load_t)


def _mass(
    design_force_n: float,
    mass_t: float,
    loco_resistance: float,
    wagon_resistance: float,
    design_gradient: float,
) -> float:
    return traction.consist_mass(design_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient)


STEPS = (
    Number(
        key="loco_resistance",
        label=Text("Основний питомий опір руху локомотива", "Basic specific resistance of the locomotive"),
        symbol="w′",
        unit=units.NEWTON_PER_TONNE,
        decimals=1,
        formula=r"19 + 0.1 \cdot @design_speed_kmh + 0.003 \cdot @design_speed_kmh^2",
        note=Text(
            "Для ланкової колії, у режимі тяги, за розрахункової швидкості.",
            "On jointed track, under power, at the design speed.",
        ),
        compute=lambda design_speed_kmh: traction.locomotive_resistance(design_speed_kmh),
    ),
    Number(
        key="axle_load",
        label=Text("Маса, що припадає на вісь вагона", "Mass on one wagon axle"),
        symbol="q_{0}",
        unit=units.TONNE,
        decimals=1,
        formula=r"\frac{@gross_t}{@wagon_axles}",
        compute=lambda gross_t, wagon_axles: gross_t / wagon_axles,
        mistakes=(Mistake("wagon_mass_as_axle_load", WAGON_MASS_AS_AXLE_LOAD, lambda gross_t: gross_t),),
    ),
    Number(
        key="wagon_resistance",
        label=Text("Основний питомий опір руху вагонів", "Basic specific resistance of the wagons"),
        symbol="w″",
        unit=units.NEWTON_PER_TONNE,
        decimals=1,
        formula=lambda givens: _RESISTANCES[_kind(givens)][0],
        note=Text(
            "Вагони на роликових підшипниках. Формула залежить від типу вагона, кількості осей і завантаження.",
            "Wagons on roller bearings. The formula depends on the wagon's kind, its axles and its load.",
        ),
        compute=lambda givens, design_speed_kmh, axle_load: _resistance(_kind(givens), design_speed_kmh, axle_load),
        mistakes=(
            Mistake(
                "other_wagon_formula",
                Text(
                    "Застосовано формулу для вагонів іншого типу: перевірте, вантажні вони чи пасажирські.",
                    "This is the formula for the other kind of wagon: check whether yours are freight or passenger.",
                ),
                lambda passenger, design_speed_kmh, axle_load: _resistance(
                    "four_axle" if passenger else "passenger", design_speed_kmh, axle_load
                ),
            ),
            Mistake(
                "other_wagon_formula",
                Text(
                    "Це формула для завантажених чотиривісних вагонів. Шестивісні, восьмивісні й порожні мають свої.",
                    "This formula is for loaded four-axle wagons. Six-axle, eight-axle and empty ones have their own.",
                ),
                lambda passenger, design_speed_kmh, axle_load: _resistance(
                    "passenger" if passenger else "four_axle", design_speed_kmh, axle_load
                ),
            ),
            Mistake(
                "wagon_mass_as_axle_load",
                WAGON_MASS_AS_AXLE_LOAD,
                lambda givens, design_speed_kmh, gross_t: _resistance(_kind(givens), design_speed_kmh, gross_t),
            ),
        ),
    ),
    Number(
        key="curve_gradient",
        label=Text("Фіктивний підйом від кривої", "Gradient equivalent to the curve"),
        symbol="i_{кр}",
        unit=units.PERMILLE,
        decimals=2,
        formula=lambda curve_radius_m: r"\frac{700}{@curve_radius_m}" if curve_radius_m else r"\frac{700}{R}",
        note=Text(
            "Криву замінюють підйомом, що чинить такий самий опір. На прямій він дорівнює нулю.",
            "The curve is replaced by an ascent that resists as much. On straight track it is zero.",
        ),
        compute=lambda curve_radius_m: traction.curve_gradient(curve_radius_m) if curve_radius_m else 0,
        mistakes=(Mistake("curve_left_out", CURVE_LEFT_OUT, lambda: 0),),
    ),
    Number(
        key="design_gradient",
        label=Text("Розрахунковий підйом", "Design gradient"),
        symbol="i_{р}",
        unit=units.PERMILLE,
        decimals=1,
        formula="@gradient_permille + @curve_gradient",
        compute=lambda gradient_permille, curve_gradient: gradient_permille + curve_gradient,
        mistakes=(Mistake("curve_left_out", CURVE_LEFT_OUT, lambda gradient_permille: gradient_permille),),
    ),
    Number(
        key="consist_mass",
        label=Text("Маса складу", "Consist mass"),
        symbol="Q",
        unit=units.TONNE,
        formula=(
            r"\frac{@design_force_n - @mass_t \cdot (@loco_resistance + 10 \cdot @design_gradient)}"
            r"{@wagon_resistance + 10 \cdot @design_gradient}"
        ),
        note=Text(
            "На розрахунковому підйомі сила тяги врівноважує опір руху поїзда. "
            "Кожна тисячна підйому додає 10 Н/т опору.",
            "On the design gradient the tractive force balances the train's resistance. "
            "Each per mille of ascent adds 10 N/t.",
        ),
        compute=_mass,
        conventions=(
            Convention(
                stock.WEIGHT_BY_G,
                lambda design_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient: _mass(
                    design_force_n / _G_SHARE, mass_t, loco_resistance, wagon_resistance, design_gradient
                ),
            ),
            Convention(
                stock.GRADE_BY_G,
                lambda design_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient: _mass(
                    design_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient * _G_SHARE
                ),
            ),
        ),
        rounded_down=RoundedDown(stock.DOWN_TO_50, 50, lambda passenger: not passenger),
        mistakes=(
            Mistake(
                "curve_left_out",
                CURVE_LEFT_OUT,
                lambda design_force_n, mass_t, loco_resistance, wagon_resistance, gradient_permille: _mass(
                    design_force_n, mass_t, loco_resistance, wagon_resistance, gradient_permille
                ),
            ),
            Mistake(
                "factor_10_left_out",
                stock.FACTOR_10_LEFT_OUT,
                lambda design_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient: _mass(
                    design_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient / 10
                ),
            ),
            Mistake(
                "loco_resistance_left_out",
                Text(
                    "Не враховано опір руху самого локомотива: на нього йде частина сили тяги.",
                    "The locomotive's own resistance is left out: it takes a part of the tractive force.",
                ),
                lambda design_force_n, wagon_resistance, design_gradient: _mass(
                    design_force_n, 0, 0, wagon_resistance, design_gradient
                ),
            ),
            Mistake(
                "loco_resistance_left_out",
                Text(
                    "У чисельнику пропущено основний опір руху локомотива w′.",
                    "The locomotive's basic resistance w′ is missing from the numerator.",
                ),
                lambda design_force_n, mass_t, wagon_resistance, design_gradient: _mass(
                    design_force_n, mass_t, 0, wagon_resistance, design_gradient
                ),
            ),
            Mistake(
                "starting_force_used",
                Text(
                    "Узято силу тяги під час зрушення, а потрібна розрахункова.",
                    "The starting force stands where the design force is needed.",
                ),
                lambda starting_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient: _mass(
                    starting_force_n, mass_t, loco_resistance, wagon_resistance, design_gradient
                ),
            ),
        ),
    ),
    Number(
        key="wagon_count",
        label=Text("Кількість вагонів у складі", "Wagons in the consist"),
        symbol="m",
        unit=units.WAGONS,
        by_rule=True,
        formula=r"\left\lfloor \frac{@consist_mass}{@gross_t} \right\rfloor",
        note=Text("Округлюють до меншого цілого.", "Rounded down."),
        compute=lambda consist_mass, gross_t: round_down(consist_mass / gross_t),
        mistakes=(
            Mistake(
                "count_rounded_up",
                Text(
                    "Кількість округлено вгору: такий склад був би важчим, ніж може везти локомотив.",
                    "The count is rounded up: that consist would be heavier than the locomotive can haul.",
                ),
                lambda consist_mass, gross_t: round_up(consist_mass / gross_t),
            ),
        ),
    ),
)

PASSPORT = (stock.LOCO_MASS, stock.DESIGN_FORCE, stock.DESIGN_SPEED, stock.STARTING_FORCE)


def _complete(row: Row, tables: Tables) -> Row:
    return {
        **stock.passport(tables, row["locomotive"], *PASSPORT),
        **stock.wagon_givens(tables, row["wagon"]),
        "passenger": stock.carries_passengers(tables, row["wagon"]),
    }


def _check(givens: Row) -> None:
    if float(Sheet(EXERCISE, givens).solve()["wagon_count"]) < 1:
        raise InputError(
            Text(
                "На такому підйомі локомотив не повезе жодного вагона.",
                "On this ascent the locomotive cannot haul a single wagon.",
            )
        )


def _generate(dice: Dice, tables: Tables) -> Row | None:
    row = {
        **stock.pick_train(dice),
        "gradient_permille": dice.stepped(4, 9, 0.1),
        "curve_radius_m": dice.stepped(650, 1500, 10),
    }
    givens = {**row, **_complete(row, tables)}
    wagons = float(Sheet(EXERCISE, givens).solve()["consist_mass"]) / givens["gross_t"]
    return row if 0.15 < wagons % 1 < 0.85 else None


def _statement(givens: Row) -> list[Text]:
    task = Text(
        "Визначте найбільшу масу складу, яку локомотив веде з розрахунковою швидкістю на затяжному "
        "підйомі {track}, і кількість вагонів у цьому складі.",
        "Find the heaviest consist that the locomotive hauls at its design speed up a long ascent "
        "{track}, and the number of wagons in it.",
    )
    curved = givens["curve_radius_m"]
    return [task.format(track=Text("з кривою", "with a curve") if curved else Text("без кривих", "with no curve"))]


EXERCISE: Exercise = Exercise(
    name="train-mass",
    title=Text("Маса складу на розрахунковому підйомі", "Consist mass on the ruling gradient"),
    section=Section.TRACTION,
    order=1,
    statement=_statement,
    givens=(
        stock.LOCOMOTIVE,
        *PASSPORT,
        stock.WAGON_NAME,
        stock.WAGON_MASS,
        stock.WAGON_AXLES,
        GRADIENT,
        RADIUS,
    ),
    inputs=(stock.WAGON,),
    steps=STEPS,
    example={"locomotive": "2ТЕ116", "wagon": "freight4", "gradient_permille": 8, "curve_radius_m": 1500},
    printed=listed_in(VARIANTS),
    generate=_generate,
    complete=_complete,
    check=_check,
    tables=(stock.LOCOMOTIVES, stock.WAGONS, VARIANTS),
    varied_in_practice=("design_speed_kmh", "gross_t"),
    remarks=(
        Remark(
            Standing.ASSUMED,
            Text(
                "Посібник дає опір руху лише завантажених чотиривісних вагонів. Формули для восьмивісних, шестивісних "
                "і порожніх (до 6 т на вісь) узято з опублікованих робіт, дві останні — з одного джерела.",
                "The guide gives the resistance of loaded four-axle wagons only. The formulas for eight-axle, six-axle "
                "and empty ones (up to 6 t an axle) come from published papers, the last two from a single source.",
            ),
        ),
    ),
)
