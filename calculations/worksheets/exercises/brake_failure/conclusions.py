"""The standard distance, and the two questions that rest on it. The options of each exclude one another."""

from calculations.charts.nomogram import SPEED_STEP_KMH
from calculations.formulas.rounding import at_most
from calculations.text import Text
from calculations.worksheets import brake_charts, units
from calculations.worksheets.givens import Row
from calculations.worksheets.steps import CHART_READING, Choice, Curves, Mistake, Number

STANDARD_FORCE_TF = 10


def standard_ratio(givens: Row) -> float:
    return float(STANDARD_FORCE_TF * givens["axles"] / givens["mass_t"])


def _fault_class(braking_distance: float, standard_distance: float, critical_excess: float) -> str:
    if at_most(braking_distance, standard_distance):
        return "minor"
    return "major" if at_most(braking_distance, critical_excess * standard_distance) else "critical"


STEPS = (
    Number(
        key="standard_distance",
        label=Text("Нормативний гальмівний шлях", "Standard braking distance"),
        heading=Text("Висновок експерта", "The expert's conclusion"),
        symbol="S_{н}",
        unit=units.METRE,
        slack=CHART_READING,
        curves=Curves("speed_kmh", SPEED_STEP_KMH),
        formula=r"S\left(\frac{10 \cdot @axles}{@mass_t};\ @speed_kmh\right)",
        note=Text(
            "За номограмою, для нормативного натиснення 10 тс на вісь. Відлік може відхилятися до 5 %.",
            "From the nomogram, for the standard force of 10 tf on each axle. A reading may be up to 5 % off.",
        ),
        compute=lambda givens, descent_permille, speed_kmh: brake_charts.LIGHT_ENGINE.on(-descent_permille).distance(
            standard_ratio(givens), speed_kmh
        ),
    ),
    Choice(
        key="state",
        label=Text("У якому технічному стані гальма?", "What state are the brakes in?"),
        note=Text(
            "За ДСТУ 2860-94 справний об’єкт здатний виконувати всі задані функції, працездатний — усі потрібні. "
            "Гальма працездатні, якщо зупиняють локомотив у межах нормативного шляху.",
            "By ДСТУ 2860-94 a sound object can perform every function set for it, and an operable one every "
            "required function. Brakes are operable if they stop the locomotive within the standard distance.",
        ),
        options={
            "sound": Text("справні й працездатні", "sound and operable"),
            "faulty_operable": Text("несправні, але працездатні", "faulty but operable"),
            "faulty": Text("несправні й непрацездатні", "faulty and inoperable"),
        },
        compute=lambda braking_distance, standard_distance: (
            "faulty_operable" if at_most(braking_distance, standard_distance) else "faulty"
        ),
        mistakes=(
            Mistake(
                "fault_overlooked",
                Text(
                    "Гальма, циліндри яких не тримають заданого тиску, не є справними, хоч би яким був шлях.",
                    "Brakes whose cylinders do not hold the set pressure are not sound, whatever the distance.",
                ),
                lambda: "sound",
            ),
        ),
    ),
    Choice(
        key="fault_class",
        label=Text("Який найтяжчий клас несправності за її наслідками?", "What is the fault's gravest class?"),
        note=Text(
            "Незначна несправність не порушує жодної потрібної функції, значна порушує хоча б одну, критична може "
            "призвести до травмування людей або великих збитків. Межу критичної задано в умові.",
            "A minor fault costs no required function, a major one at least one, and a critical one can injure "
            "people or do great damage. The statement says where a fault becomes critical.",
        ),
        options={
            "minor": Text("незначна", "minor"),
            "major": Text("значна, але не критична", "major but not critical"),
            "critical": Text("критична", "critical"),
        },
        compute=_fault_class,
    ),
)
