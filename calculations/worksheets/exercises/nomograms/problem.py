"""One of the ten problems. It is written with short names, which get its prefix (``p4_``) in the exercise."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from calculations.charts.nomogram import SPEED_STEP_KMH, Nomogram, Reading
from calculations.text import Text
from calculations.worksheets import units
from calculations.worksheets.brake_charts import STEP_NUMERALS
from calculations.worksheets.exercise import Figure
from calculations.worksheets.exercises.nomograms.data import COLUMNS, SHOES
from calculations.worksheets.givens import Given, Row
from calculations.worksheets.sheet import Rule
from calculations.worksheets.steps import CHART_READING, Curves, Function, Number, Step

BRAKING_DISTANCE = Text("Гальмівний шлях", "Braking distance")

#: A distance that is read from a nomogram.
reading = partial(Number, unit=units.METRE, slack=CHART_READING, curves=Curves("speed_kmh", SPEED_STEP_KMH))


@dataclass(frozen=True)
class Chart:
    """``nomogram`` is a function of the givens. Each of the ``readings`` names a ratio and its distance."""

    beside: str
    nomogram: Function
    readings: tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """``columns`` are those of the variant that it uses; the ``statement`` has a field for each."""

    number: int
    title: Text
    columns: tuple[str, ...]
    statement: Text
    steps: tuple[Step, ...]
    charts: tuple[Chart, ...] = ()

    @cached_property
    def keys(self) -> dict[str, str]:
        """The exercise's key for each short name."""
        return {name: f"p{self.number}_{name}" for name in (*self.columns, *(step.key for step in self.steps))}

    @cached_property
    def numbered_steps(self) -> tuple[Step, ...]:
        heading = Text("Задача {n}. {title}", "Problem {n}. {title}").format(n=self.number, title=self.title)
        first, *rest = (replace(step, key=self.keys[step.key], aliases=self.keys) for step in self.steps)
        return (replace(first, heading=heading, intro=self.words), *rest)

    def inputs(self) -> Iterator[Given]:
        for name in self.columns:
            label = Text("{label}, задача {n}", "{label}, problem {n}").format(label=COLUMNS[name].label, n=self.number)
            yield replace(COLUMNS[name], key=self.keys[name], label=label)

    def data(self, givens: Row) -> dict[str, Any]:
        return {name: givens[self.keys[name]] for name in self.columns}

    def paragraph(self, givens: Row) -> Text:
        return self.named(self.words(givens))

    def words(self, givens: Row) -> Text:
        data = self.data(givens)
        words = {"shoes": SHOES.get(data.get("shoes", "")), "step": STEP_NUMERALS.get(data.get("step", 0))}
        return self.statement.format(**data | words)

    def named(self, words: Text) -> Text:
        return Text("Задача {n}. {words}", "Problem {n}. {words}").format(n=self.number, words=words)

    def nomogram(self, chart: Chart, givens: Row) -> Nomogram:
        found: Nomogram = Rule(chart.nomogram, {**givens, "givens": givens}, self.keys)()
        return found

    def readings(self, chart: Chart, givens: Row, values: Mapping[str, Any]) -> list[Reading]:
        known = {**givens, **values}
        pairs = [(known.get(self.keys[ratio]), known.get(self.keys[distance])) for ratio, distance in chart.readings]
        return [(float(ratio), float(distance)) for ratio, distance in pairs if ratio and distance]

    def figures(self) -> Iterator[Figure]:
        """Each chart has its reading traced: the student's own, or the reference's in the solution."""
        caption = Text("Номограма до задачі {n}", "Nomogram for problem {n}").format(n=self.number)
        for chart in self.charts:
            key = self.keys[chart.beside]
            read = tuple(self.keys[name] for pair in chart.readings for name in pair if name not in self.columns)
            yield Figure(f"{key}_chart", caption, partial(self._draw, chart), key, live=True, traces=read)

    def _draw(self, chart: Chart, givens: Row, values: Mapping[str, Any]) -> str | None:
        return self.nomogram(chart, givens).draw(*self.readings(chart, givens, values))
