"""A locomotive's brake rigging: from the pressure in the cylinder to the force on the shoes."""

from collections.abc import Mapping
from typing import Any

from calculations.charts.rigging import draw_rigging
from calculations.text import InputError, Text
from calculations.worksheets import units
from calculations.worksheets.exercise import Exercise, Figure, Section
from calculations.worksheets.exercises.rigging import locomotives as data
from calculations.worksheets.exercises.rigging.shoes import SHOE_FORCE, SHOE_FORCES
from calculations.worksheets.givens import Row
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Convention, Instead, Mistake, Number

_LEAST_ROD_FORCE_N = 1000


STEPS = (
    Number(
        key="piston_area",
        label=Text("Площа поршня", "Piston area"),
        unit=units.SQUARE_MM,
        formula="F = π·d²/4",
        conventions=(Convention(Text("π = 3,14", "π = 3.14"), "3,14·d²/4"),),
        mistakes=(
            Mistake(
                "diameter_as_radius",
                Text("Діаметр узято за радіус: пропущено ділення на 4.", "The diameter is taken for the radius."),
                "π·d²",
            ),
            Mistake(
                "diameter_not_squared",
                Text("Діаметр не піднесено до квадрата.", "The diameter is not squared."),
                "π·d/4",
            ),
        ),
    ),
    Number(
        key="rod_force",
        label=Text("Зусилля на штоку", "Force on the rod"),
        unit=units.NEWTON,
        formula="P_шт = p·F·0,98 − (P_0 + l·j)",
        note=Text(
            "0,98 — ККД циліндра. У дужках — опір відпускної пружини наприкінці ходу поршня.",
            "0.98 is the cylinder's efficiency. The brackets hold the release spring's force at the end of the stroke.",
        ),
        conventions=(
            Convention(
                Text("тиск без округлення, 1 кгс/см² = 0,0980665 Н/мм²", "the unrounded pressure, at 0.0980665 N/mm²"),
                Instead("p = 0,0980665·pressure_kgf_cm2"),
            ),
            Convention(
                Text("1 кгс/см² = 0,0981 Н/мм²", "1 kgf/cm² = 0.0981 N/mm²"), Instead("p = 0,0981·pressure_kgf_cm2")
            ),
        ),
        mistakes=(
            Mistake(
                "spring_left_out",
                Text("Не віднято опір відпускної пружини.", "The release spring's force is not subtracted."),
                "p·F·0,98",
            ),
            Mistake(
                "stroke_left_out",
                Text(
                    "Віднято лише попереднє стиснення пружини. Під час ходу поршня вона стискається ще більше.",
                    "Only the preload is subtracted. The stroke compresses the spring further.",
                ),
                Instead("l = 0"),
            ),
            Mistake(
                "cylinder_efficiency_left_out",
                Text("Не враховано ККД циліндра.", "The cylinder's efficiency is left out."),
                "p·F − (P_0 + l·j)",
            ),
            Mistake(
                "pressure_not_converted",
                Text(
                    "Тиск підставлено в кгс/см², а до площі в мм² потрібні Н/мм².",
                    "The pressure is in kgf/cm², but an area in mm² needs N/mm².",
                ),
                Instead("p = pressure_kgf_cm2"),
            ),
            Mistake(
                "pressure_divided_by_ten",
                Text(
                    "Тиск у кгс/см² просто поділено на 10. Це надто грубо: 1 кгс — це 9,81 Н.",
                    "The pressure in kgf/cm² is simply divided by 10. That is too coarse: 1 kgf is 9.81 N.",
                ),
                Instead("p = pressure_kgf_cm2/10"),
            ),
        ),
    ),
    SHOE_FORCE,
    SHOE_FORCES,
    Number(
        key="gear_ratio",
        label=Text("Передавальне число", "Gear ratio"),
        decimals=3,
        formula="n = pick(equal_shoes; m·K; sum(K))/P_шт",
        aliases={"equal_shoes": "equal_shoes"},
        note=Text(
            "У скільки разів сума сил на колодках однієї передачі більша за зусилля на штоку.",
            "How many times the forces on one rigging's shoes together exceed the rod's.",
        ),
        mistakes=(
            Mistake(
                "one_shoe_only",
                Text(
                    "Узято силу лише однієї колодки, а потрібна сума для всіх колодок передачі.",
                    "This is the force of one shoe. The sum over all the rigging's shoes is needed.",
                ),
                "pick(equal_shoes; K; lookup(1; shoe; K))/P_шт",
            ),
        ),
    ),
    Number(
        key="total_force",
        label=Text("Сумарне натиснення колодок локомотива", "Total shoe force of the locomotive"),
        unit=units.NEWTON,
        formula="ΣK = P_шт·n·η·z",
        mistakes=(
            Mistake(
                "efficiency_left_out",
                Text("Не враховано ККД важільної передачі.", "The rigging's efficiency is left out."),
                Instead("η = 1"),
            ),
            Mistake(
                "one_rigging_only",
                Text(
                    "Це натиснення однієї передачі. Помножте його на кількість передач локомотива.",
                    "This is the force of one rigging. Multiply it by the locomotive's riggings.",
                ),
                Instead("z = 1"),
            ),
        ),
    ),
    Number(
        key="force_coefficient",
        label=Text("Коефіцієнт сили натиснення", "Shoe force coefficient"),
        decimals=3,
        formula="δ = ΣK/(1000·M·9,81)",
        note=Text("У знаменнику — вага локомотива в ньютонах.", "The denominator is the locomotive's weight in N."),
        mistakes=(
            Mistake(
                "mass_for_weight",
                Text(
                    "Поділено на масу, а потрібна вага: масу множать на 9,81.",
                    "This is divided by the mass. The weight is needed: the mass times 9.81.",
                ),
                "ΣK/(1000·M)",
            ),
            Mistake(
                "weight_in_kilonewtons",
                Text(
                    "Натиснення взято в ньютонах, а вагу — в кілоньютонах.",
                    "The force is in newtons, but the weight in kilonewtons.",
                ),
                "ΣK/(M·9,81)",
            ),
            Mistake(
                "gravity_as_ten",
                Text("Узято g = 10, а тут потрібно 9,81.", "g is taken as 10, but 9.81 is needed here."),
                "ΣK/(1000·M·10)",
            ),
        ),
    ),
)

_TASK = Text(
    "Визначте зусилля на штоку гальмівного циліндра, силу натиснення колодок, передавальне число важільної "
    "передачі, сумарне натиснення колодок локомотива та коефіцієнт сили натиснення.",
    "Find the force on the brake cylinder's rod, the force on the shoes, the rigging's gear ratio, the "
    "locomotive's total shoe force and its shoe force coefficient.",
)
_TEACHING = Text(
    "У задачі використано навчальну схему за зразком важелів {model}. Це не справжня важільна передача "
    "локомотива {series}.",
    "The problem uses the teaching scheme, modelled on the levers of the {model}. It is not the real rigging "
    "of the {series}.",
)


def _statement(givens: Row) -> list[Text]:
    teaching = _TEACHING.format(model=data.TEACHING_SERIES, series=givens["series"])
    return [_TASK, teaching] if givens["teaching"] else [_TASK]


def _draw(givens: Row, values: Mapping[str, Any]) -> str:
    own = Text("Схема {series}", "Scheme of the {series}").format(series=givens["series"])
    title = Text("Навчальна схема", "Teaching scheme") if givens["teaching"] else own
    shoes, arms = data.shoes_of(givens["shoes"]), data.arms_of(givens["arms"])
    return draw_rigging(shoes, arms, givens["cylinder_diameter_mm"], title)


def _check(givens: Row) -> None:
    if float(Sheet(EXERCISE, givens).solve()["rod_force"]) < _LEAST_ROD_FORCE_N:
        raise InputError(
            Text(
                "За такого тиску поршень ледве долає відпускну пружину або не долає її зовсім.",
                "At this pressure the piston hardly overcomes the release spring, if at all.",
            )
        )


SCHEME = Figure("scheme", Text("Схема важільної передачі", "The rigging scheme"), _draw)

EXERCISE: Exercise = Exercise(
    name="rigging",
    title=Text("Гальмівна важільна передача", "Brake rigging"),
    section=Section.BRAKES,
    order=1,
    statement=_statement,
    givens=data.GIVENS,
    inputs=(data.ARM_LENGTHS, data.BRAKED_AXLES, data.SIDES),
    varied_in_practice=("cylinder_diameter_mm",),
    steps=STEPS,
    example={"series": "ВЛ82м", "shoe_material": "cast_iron", "spring_preload_n": 1393.02},
    printed=data.PRINTED,
    generate=data.teaching_row,
    # The arms must brake the locomotive about as hard as real ones do.
    require=("0,3 ≤ δ ≤ 0,7",),
    complete=data.complete,
    check=_check,
    figures=(SCHEME,),
    tables=(data.CYLINDERS, data.MASSES, data.SCHEMES),
    remarks=data.REMARKS,
)
