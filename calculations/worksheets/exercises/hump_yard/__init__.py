"""Preparing sorting tracks for humping: closing gaps, collisions, the assignment of tracks and a rank-sum test."""

from collections.abc import Mapping, Sequence
from typing import Any

from calculations.charts import hump as charts
from calculations.text import Text
from calculations.worksheets.exercise import Exercise, Figure, Section
from calculations.worksheets.exercises.hump_yard import choosing, closing, data, variants
from calculations.worksheets.givens import Row

_TASK = Text(
    "Відчепи, що скочуються з гірки, зупиняються, не дійшовши до вагонів на колії, і залишають вікна. Їх усувають "
    "осаджуванням з боку гірки або підтягуванням з боку хвостової горловини. Визначте час на ці маневри та наслідки "
    "співударяння, оберіть найкращу спеціалізацію трьох колій і перевірте, чи відрізняються вікна на двох коліях.",
    "Cuts that roll off the hump stop short of the standing wagons and leave gaps, which are closed by pushing down "
    "from the hump or by pulling up from the far end. Find the time that this takes and the outcome of a collision, "
    "give each of three destinations its best track, and test whether the gaps on two tracks differ.",
)
_SIMULATED = Text(
    "Дані таблиць отримано моделюванням. Ухили колій 1, 2 і 3: {first}; {second} і {third} ‰.",
    "The tables come from a simulation. The slopes of tracks 1, 2 and 3 are {first}, {second} and {third} ‰.",
)
_FROM_GUIDE = Text(
    "Витрати часу в таблиці взято з посібника, тому вони не збігаються з графіком, який дає модель.",
    "The table's costs follow the guide, so they differ from the chart, which comes from the simulation.",
)
_DESTINATION = Text("призначення {number}", "destination {number}")
_LONGEST_DRAWN_TOTAL = 100_000


def _statement(givens: Row) -> Sequence[Text]:
    if "track_slopes" not in givens:
        return _TASK, _FROM_GUIDE
    first, second, third = givens["track_slopes"]
    return _TASK, _SIMULATED.format(first=first, second=second, third=third)


def _draw_costs(givens: Row, values: Mapping[str, Any]) -> str:
    curves = enumerate(givens["cost_curves"], 1)
    return charts.draw_costs({_DESTINATION.format(number=number): curve for number, curve in curves})


def _draw_totals(givens: Row, values: Mapping[str, Any]) -> str | None:
    typed = {"–".join(key): values.get(f"assignments.{row}.total", 0) for row, key in enumerate(choosing.ORDERS, 1)}
    totals = {name: float(total) if 0 < total < _LONGEST_DRAWN_TOTAL else None for name, total in typed.items()}
    return charts.draw_totals(totals, "–".join(values.get("best_assignment", ""))) if any(totals.values()) else None


def _samples(givens: Row) -> dict[object, list[float]]:
    return {column.label: [row[column.key] for row in givens["gaps"]] for column in data.GAPS.columns[1:]}


EXERCISE = Exercise(
    name="hump-yard",
    title=Text("Підготовка сортувальних колій до розпуску", "Preparing sorting tracks for humping"),
    section=Section.PROJECT,
    order=3,
    statement=_statement,
    givens=(*data.SINGLE, data.OPERATIONS, data.COSTS, data.GAPS),
    steps=(*closing.SHUNTING, *closing.COLLISION, *choosing.ASSIGNMENT, *choosing.RANK_SUM),
    example=variants.example,
    generate=variants.generate,
    complete=variants.complete,
    figures=(
        Figure(
            "costs",
            Text(
                "Час на один вагон залежно від ухилу колії за моделлю, з 95-відсотковими довірчими смугами",
                "The simulated time per wagon against the track's slope, with 95 % confidence bands",
            ),
            _draw_costs,
        ),
        Figure("totals", charts.TOTALS, _draw_totals, "best_assignment", live=True),
        Figure(
            "ranks", charts.RANKS, lambda givens, _: charts.draw_ranks(_samples(givens)), "rank_sum", solution_only=True
        ),
        Figure("gaps", charts.GAPS, lambda givens, _: charts.draw_gaps(_samples(givens)), "gaps_differ"),
    ),
    remarks=(*data.REMARKS, *data.SIMULATION_REMARKS),
)
