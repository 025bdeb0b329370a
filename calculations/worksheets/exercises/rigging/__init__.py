"""A locomotive's brake rigging: from the pressure in the cylinder to the force on the shoes."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from calculations.charts.rigging import draw_rigging
from calculations.formulas import rigging as formulas
from calculations.text import InputError, Text
from calculations.worksheets import units
from calculations.worksheets.exercise import Exercise, Figure, Section
from calculations.worksheets.exercises.rigging import locomotives as data
from calculations.worksheets.exercises.rigging.shoes import SHOE_FORCE, SHOE_FORCES
from calculations.worksheets.givens import Row
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.steps import Convention, Mistake, Number

_LEAST_ROD_FORCE_N = 1000


def _rod_force(givens: Row, area_mm2: float, **changed: float) -> float:
    known = {**givens, **changed}
    spring = formulas.spring_force(known["spring_preload_n"], known["stroke_mm"], known["spring_rate_n_per_mm"])
    return formulas.rod_force(known["pressure_mpa"], area_mm2, spring)


def _converted(givens: Row, area_mm2: float, factor: float) -> float:
    return _rod_force(givens, area_mm2, pressure_mpa=givens["pressure_kgf_cm2"] * factor)


def _gear_ratio(
    rod_force: float, shoe_count: int, shoe_force: float = 0, shoe_forces__force: Sequence[float] = ()
) -> float:
    """A variant has one of the two steps of the shoes, and the other keeps its default."""
    return (shoe_count * shoe_force + sum(shoe_forces__force)) / rod_force


STEPS = (
    Number(
        key="piston_area",
        label=Text("Площа поршня", "Piston area"),
        symbol="F",
        unit=units.SQUARE_MM,
        formula=r"\frac{\pi \cdot @cylinder_diameter_mm^2}{4}",
        compute=lambda cylinder_diameter_mm: formulas.piston_area(cylinder_diameter_mm),
        conventions=(
            Convention(Text("π = 3,14", "π = 3.14"), lambda cylinder_diameter_mm: 3.14 * cylinder_diameter_mm**2 / 4),
        ),
        mistakes=(
            Mistake(
                "diameter_as_radius",
                Text("Діаметр узято за радіус: пропущено ділення на 4.", "The diameter is taken for the radius."),
                lambda cylinder_diameter_mm: math.pi * cylinder_diameter_mm**2,
            ),
            Mistake(
                "diameter_not_squared",
                Text("Діаметр не піднесено до квадрата.", "The diameter is not squared."),
                lambda cylinder_diameter_mm: math.pi * cylinder_diameter_mm / 4,
            ),
        ),
    ),
    Number(
        key="rod_force",
        label=Text("Зусилля на штоку", "Force on the rod"),
        symbol="P_{шт}",
        unit=units.NEWTON,
        formula=(
            r"@pressure_mpa \cdot @piston_area \cdot 0.98"
            r" - (@spring_preload_n + @stroke_mm \cdot @spring_rate_n_per_mm)"
        ),
        note=Text(
            "0,98 — ККД циліндра. У дужках — опір відпускної пружини наприкінці ходу поршня.",
            "0.98 is the cylinder's efficiency. The brackets hold the release spring's force at the end of the stroke.",
        ),
        compute=lambda givens, piston_area: _rod_force(givens, piston_area),
        conventions=(
            Convention(
                Text("тиск без округлення, 1 кгс/см² = 0,0980665 Н/мм²", "the unrounded pressure, at 0.0980665 N/mm²"),
                lambda givens, piston_area: _converted(givens, piston_area, data.MPA_PER_KGF_CM2),
            ),
            Convention(
                Text("1 кгс/см² = 0,0981 Н/мм²", "1 kgf/cm² = 0.0981 N/mm²"),
                lambda givens, piston_area: _converted(givens, piston_area, 0.0981),
            ),
        ),
        mistakes=(
            Mistake(
                "spring_left_out",
                Text("Не віднято опір відпускної пружини.", "The release spring's force is not subtracted."),
                lambda givens, piston_area: _rod_force(givens, piston_area, spring_preload_n=0, stroke_mm=0),
            ),
            Mistake(
                "stroke_left_out",
                Text(
                    "Віднято лише попереднє стиснення пружини. Під час ходу поршня вона стискається ще більше.",
                    "Only the preload is subtracted. The stroke compresses the spring further.",
                ),
                lambda givens, piston_area: _rod_force(givens, piston_area, stroke_mm=0),
            ),
            Mistake(
                "cylinder_efficiency_left_out",
                Text("Не враховано ККД циліндра.", "The cylinder's efficiency is left out."),
                lambda givens, piston_area: _rod_force(givens, piston_area / formulas.CYLINDER_EFFICIENCY),
            ),
            Mistake(
                "pressure_not_converted",
                Text(
                    "Тиск підставлено в кгс/см², а до площі в мм² потрібні Н/мм².",
                    "The pressure is in kgf/cm², but an area in mm² needs N/mm².",
                ),
                lambda givens, piston_area: _converted(givens, piston_area, 1),
            ),
            Mistake(
                "pressure_divided_by_ten",
                Text(
                    "Тиск у кгс/см² просто поділено на 10. Це надто грубо: 1 кгс — це 9,81 Н.",
                    "The pressure in kgf/cm² is simply divided by 10. That is too coarse: 1 kgf is 9.81 N.",
                ),
                lambda givens, piston_area: _converted(givens, piston_area, 0.1),
            ),
        ),
    ),
    SHOE_FORCE,
    SHOE_FORCES,
    Number(
        key="gear_ratio",
        label=Text("Передавальне число", "Gear ratio"),
        symbol="n",
        decimals=3,
        formula=lambda equal_shoes: (
            r"\frac{@shoe_count \cdot @shoe_force}{@rod_force}"
            if equal_shoes
            else r"\frac{@shoe_forces__force}{@rod_force}"
        ),
        note=Text(
            "У скільки разів сума сил на колодках однієї передачі більша за зусилля на штоку.",
            "How many times the forces on one rigging's shoes together exceed the rod's.",
        ),
        compute=_gear_ratio,
        mistakes=(
            Mistake(
                "one_shoe_only",
                Text(
                    "Узято силу лише однієї колодки, а потрібна сума для всіх колодок передачі.",
                    "This is the force of one shoe. The sum over all the rigging's shoes is needed.",
                ),
                lambda rod_force, shoe_force=0, shoe_forces__force=(): _gear_ratio(
                    rod_force, 1, shoe_force, shoe_forces__force[:1]
                ),
            ),
        ),
    ),
    Number(
        key="total_force",
        label=Text("Сумарне натиснення колодок локомотива", "Total shoe force of the locomotive"),
        symbol="ΣK",
        unit=units.NEWTON,
        formula=r"@rod_force \cdot @gear_ratio \cdot @efficiency \cdot @rigging_count",
        compute=lambda rod_force, gear_ratio, efficiency, rigging_count: (
            rod_force * gear_ratio * efficiency * rigging_count
        ),
        mistakes=(
            Mistake(
                "efficiency_left_out",
                Text("Не враховано ККД важільної передачі.", "The rigging's efficiency is left out."),
                lambda rod_force, gear_ratio, rigging_count: rod_force * gear_ratio * rigging_count,
            ),
            Mistake(
                "one_rigging_only",
                Text(
                    "Це натиснення однієї передачі. Помножте його на кількість передач локомотива.",
                    "This is the force of one rigging. Multiply it by the locomotive's riggings.",
                ),
                lambda rod_force, gear_ratio, efficiency: rod_force * gear_ratio * efficiency,
            ),
        ),
    ),
    Number(
        key="force_coefficient",
        label=Text("Коефіцієнт сили натиснення", "Shoe force coefficient"),
        symbol="δ",
        decimals=3,
        formula=r"\frac{@total_force}{1000 \cdot @mass_t \cdot 9.81}",
        note=Text("У знаменнику — вага локомотива в ньютонах.", "The denominator is the locomotive's weight in N."),
        compute=lambda total_force, mass_t: formulas.force_coefficient(total_force, mass_t),
        mistakes=(
            Mistake(
                "mass_for_weight",
                Text(
                    "Поділено на масу, а потрібна вага: масу множать на 9,81.",
                    "This is divided by the mass. The weight is needed: the mass times 9.81.",
                ),
                lambda total_force, mass_t: total_force / (1000 * mass_t),
            ),
            Mistake(
                "weight_in_kilonewtons",
                Text(
                    "Натиснення взято в ньютонах, а вагу — в кілоньютонах.",
                    "The force is in newtons, but the weight in kilonewtons.",
                ),
                lambda total_force, mass_t: 1000 * formulas.force_coefficient(total_force, mass_t),
            ),
            Mistake(
                "gravity_as_ten",
                Text("Узято g = 10, а тут потрібно 9,81.", "g is taken as 10, but 9.81 is needed here."),
                lambda total_force, mass_t: total_force / (10_000 * mass_t),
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
    givens=(
        data.SERIES,
        data.SERVICE,
        data.MASS,
        data.MATERIAL,
        data.PRESSURE_KGF,
        data.PRESSURE,
        data.DIAMETER,
        data.STROKE,
        data.PRELOAD,
        data.SPRING_RATE,
        data.SHOE_COUNT,
        data.RIGGING_COUNT,
        data.EFFICIENCY,
        data.ARMS,
    ),
    inputs=(data.ARM_LENGTHS, data.BRAKED_AXLES, data.SIDES),
    varied_in_practice=("cylinder_diameter_mm",),
    steps=STEPS,
    example={"series": "ВЛ82м", "shoe_material": "cast_iron", "spring_preload_n": 1393.02},
    printed=data.PRINTED,
    generate=data.generate,
    complete=data.complete,
    check=_check,
    figures=(SCHEME,),
    tables=(data.CYLINDERS, data.MASSES, data.SCHEMES),
    remarks=data.REMARKS,
)
