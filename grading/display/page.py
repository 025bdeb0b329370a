"""A worksheet arranged for templates: to fill in, or as marked. It holds only what its reader may see."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from calculations.notation.tree import Node
from calculations.worksheets.exercise import Exercise, Figure
from calculations.worksheets.explain import Printable, method_formula, show_value
from calculations.worksheets.givens import Given, Row
from calculations.worksheets.sheet import Sheet, form_rows
from calculations.worksheets.steps import Choice, Number, Step, Table, cell_key
from grading.display.disclosure import NOTHING_DISCLOSED, Disclosure
from grading.marking import feedback
from grading.marking.answers import Answers, own_sheet, read_all, values_of
from grading.marking.reading import Reading
from grading.marking.result import Mark, Result, Verdict

logger = logging.getLogger(__name__)

_LOSING = ("wrong", "partial")


@dataclass
class Field:
    """One cell. ``tone`` is the verdict as it is shown: ``partial`` and the instructor's word included.

    ``origins`` are the anchor and the label of each cell where a carried slip began. In a form,
    ``earlier`` is this cell of the last attempt, if it lost marks and is not yet changed.
    """

    key: str
    step: Step
    typed: str = ""
    reading: Reading = field(default_factory=Reading)
    tone: str = ""
    verdict: str = ""
    message: str = ""
    comment: str = ""
    reference: str = ""
    origins: Sequence[tuple[str, str]] = ()
    earlier: "Field | None" = None
    carries_no_mark: bool = False

    @property
    def read_as(self) -> str:
        return feedback.reading_message(self.step, self.reading)

    @property
    def reading_line(self) -> str:
        """What stands under the field, both in the page and as the student types."""
        if self.reading.problem or self.reading.value is None:
            return self.read_as
        return _("Прочитано: %(value)s") % {"value": self.read_as}

    @property
    def control_value(self) -> str:
        """What the field's control holds: a choice has one spelling there, however it was given."""
        return next((value for value, _label, chosen in self.options if chosen), self.typed)

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        """A choice's value, its label and whether it is chosen."""
        options = self.step.options if isinstance(self.step, Choice) else {}
        return [
            (str(key).lower() if isinstance(key, bool) else key, str(label), key == self.reading.value)
            for key, label in options.items()
        ]

    @property
    def unit(self) -> str:
        """The step's unit, unless the student typed one."""
        bare = self.typed.strip()[-1:].isdecimal()
        return str(self.step.unit) if bare and isinstance(self.step, Number) else ""

    @property
    def answer(self) -> str:
        """What the student gave, for reading."""
        return self.read_as if isinstance(self.step, Choice) and not self.reading.problem else self.typed


@dataclass
class TableRow:
    position: int
    shown: list[tuple[Given, str]]
    fields: list[Field]


@dataclass
class Block:
    """A step with its method: one field, a table's rows, or a judgement, which has neither to fill in."""

    step: Step
    formula: Printable
    field: Field | None = None
    columns: list[tuple[Step, Printable]] | None = None
    rows: list[TableRow] | None = None
    figures: list[dict[str, Any]] | None = None
    intro: str = ""


class SheetPage:
    """Without a ``result`` it is a form; with one, the marked work, as far as ``disclosure`` allows.

    A form takes the assignment's ``weights``; marked work has those that it was marked with.
    """

    def __init__(
        self,
        exercise: Exercise,
        givens: Row,
        answers: Answers,
        result: Result | None = None,
        disclosure: Disclosure = NOTHING_DISCLOSED,
        overrides: Mapping[str, Mapping[str, str]] | None = None,
        *,
        weights: Mapping[str, int] | None = None,
    ) -> None:
        self._weights = weights or {}
        self.exercise, self.givens, self.answers = exercise, givens, answers
        self.result, self.disclosure, self.overrides = result, disclosure, overrides or {}
        self.readings = read_all(exercise, exercise.known(answers))
        self._plain = Sheet(exercise, givens)
        # Only marked work needs the student's own rows, so a fault in arranging them cannot close the form.
        self.sheet = own_sheet(exercise, givens, self.readings) if result and result.marks else self._plain
        self._reference = self.sheet.solve() if disclosure.solution else {}

    @property
    def form_templates(self) -> list[str]:
        """An exercise may have a form of its own, such as a certificate; most take the common one."""
        return [f"worksheet/forms/{self.exercise.name}.html", "worksheet/form.html"]

    @property
    def extras_templates(self) -> list[str]:
        """What an exercise adds to its task and result pages, such as links to its printed forms."""
        return [f"worksheet/extras/{self.exercise.name}.html", "worksheet/no_extras.html"]

    @property
    def is_computed(self) -> bool:
        return is_computed(self.exercise)

    @cached_property
    def paragraphs(self) -> list[str]:
        return [str(paragraph) for paragraph in self.exercise.paragraphs(self.givens)]

    @cached_property
    def data(self) -> list[tuple[Given, str]]:
        """The statement's single values."""
        return [(given, given.show(self.givens[given.key])) for given in self._stated if given.kind != "rows"]

    @cached_property
    def data_tables(self) -> list[tuple[Given, list[list[tuple[Given, str]]]]]:
        return [
            (given, [shown_values(given.columns, row) for row in self.givens[given.key]])
            for given in self._stated
            if given.kind == "rows"
        ]

    @cached_property
    def statement_figures(self) -> list[dict[str, Any]]:
        return self.figures(None)

    @cached_property
    def blocks(self) -> list[Block]:
        blocks = [block for step in self.sheet.steps for block in self._blocks_of(step)]
        return [replace(b, intro=str(b.step.intro(self.givens))) if b.step.intro else b for b in blocks]

    @cached_property
    def fields(self) -> dict[str, Field]:
        """Every field by key, for a template that lays an exercise out in its own way."""
        singles = [block.field for block in self.blocks if block.field]
        cells = [cell for block in self.blocks for row in block.rows or () for cell in row.fields]
        return {found.key: found for found in singles + cells}

    @property
    def unreadable(self) -> list[tuple[Field, str]]:
        return [
            (found, str(self.exercise.label_of(key))) for key, found in self.fields.items() if found.reading.problem
        ]

    @property
    def slips(self) -> list[tuple[Field, str]]:
        """Where marks were lost by a mistake, as far as that is disclosed."""
        lost = (found for found in self.fields.values() if found.tone in _LOSING)
        return [(found, str(self.exercise.label_of(found.key))) for found in lost]

    @property
    def parts(self) -> list[Step]:
        """The steps that open a part of a long worksheet."""
        return [step for step in self.sheet.steps if step.heading]

    def recall(self, marked: "SheetPage") -> None:
        """Put the slips of an earlier attempt beside the fields that still hold them."""
        for key, found in self.fields.items():
            earlier = marked.fields.get(key)
            if earlier and earlier.tone in (*_LOSING, "carried") and earlier.typed == found.typed:
                found.earlier = earlier

    def figures(self, beside: str | None) -> list[dict[str, Any]]:
        """Drawn from the student's own figures; those of the solution belong to the worked solution."""
        wanted = [f for f in self.exercise.figures if f.beside == beside and not f.solution_only]
        drawn = [draw(figure, self.givens, values_of(self.readings)) for figure in wanted]
        # A form keeps the place of a live figure that has nothing to show yet.
        return [figure for figure in drawn if figure["svg"] or (figure["live"] and self.result is None)]

    @property
    def _stated(self) -> list[Given]:
        return [given for given in self.exercise.givens if self.givens.get(given.key) is not None]

    def _blocks_of(self, step: Step) -> Iterator[Block]:
        if not isinstance(step, Table):
            formula = method_formula(self.sheet.cells[step.key])
            yield Block(step, formula, self._field(step.key, step), figures=self.figures(step.key))
            return
        if step.layout and (judgement := step.layout.judgement):
            formula = method_formula(self._plain.aside(judgement))
            yield Block(judgement, formula, self._field(judgement.key, judgement))
        first_row = [self._plain.cells.get(cell_key(step, 1, column)) for column in step.columns]
        said: set[Node] = set()
        columns = [
            (column, method_formula(cell, said) if cell else None)
            for column, cell in zip(step.columns, first_row, strict=True)
        ]
        yield Block(step, None, columns=columns, rows=self._rows(step), figures=self.figures(step.key))

    def _rows(self, table: Table) -> list[TableRow]:
        rows = [
            TableRow(
                position,
                shown_values(table.shown, row),
                [self._field(cell_key(table, position, column), column) for column in table.columns],
            )
            for position, row in enumerate(form_rows(table, self.givens), 1)
        ]
        if self.result is None or not table.layout:
            return rows
        # The rows that were left out are not shown: their number would give the reference's away.
        return [row for row in rows if any(cell.typed or cell.reference for cell in row.fields)]

    def _carries_no_mark(self, key: str, step: Step) -> bool:
        whole = self.exercise.weighted_steps[key.partition(".")[0]]
        if isinstance(whole, Table) and not step.weight:
            # Such a column says how the table is laid out, which is what the judgement marks.
            return not (whole.layout and whole.layout.judgement)
        if self.result and self.result.marks:
            return key in self.result.marks and not self.result.marks[key].weight
        return not self._weights.get(whole.key, whole.weight)

    def _field(self, key: str, step: Step) -> Field:
        found = Field(key, step, self.answers.get(key, ""), self.readings.get(key, Reading()))
        found.carries_no_mark = self._carries_no_mark(key, step)
        if key in self._reference:
            found.reference = show_value(step, self._reference[key])
        override = self.overrides.get(key)
        found.comment = override["comment"] if override else ""
        if self.result and key in self.result.marks and self.disclosure.verdicts:
            mark = self.result.marks[key]
            found.tone, found.verdict = shown_verdict(mark, overridden=bool(override))
            if self.disclosure.reasons and not override and mark.verdict in (Verdict.WRONG, Verdict.CARRIED):
                found.message = feedback.message(self.exercise, key, mark)
                found.origins = [(_anchor(origin), str(self.exercise.label_of(origin))) for origin in mark.origins]
        return found


def is_computed(exercise: Exercise) -> bool:
    """Written questions have no solution to show and nothing to practise."""
    return any(step.kind != "written" for step in exercise.steps)


def draw(figure: Figure, givens: Row, values: Mapping[str, Any]) -> dict[str, Any]:
    """A figure for a template. Its ``svg`` is empty where there is nothing to draw."""
    try:
        svg = figure.draw(givens, values)
    except Exception:  # No figure that a student types may lock them out of their own work.
        logger.exception("The figure %s could not be drawn", figure.key)
        svg = None
    return {"key": figure.key, "caption": figure.caption, "live": figure.live, "svg": mark_safe(svg or "")}


def _anchor(key: str) -> str:
    return f"cell-{key}" if "." in key else f"step-{key}"


def shown_values(columns: Sequence[Given], row: Row) -> list[tuple[Given, str]]:
    return [(column, column.show(row.get(column.key))) for column in columns]


def shown_verdict(mark: Mark, *, overridden: bool) -> tuple[str, str]:
    """The tone and the words for a mark."""
    if (overridden or mark.verdict is Verdict.WRONG) and 0 < mark.credit < 1:
        return "partial", _("Частково: %(share)s %%") % {"share": round(mark.credit * 100)}
    if overridden:
        return ("correct", _("Зараховано викладачем")) if mark.credit else ("wrong", _("Не зараховано викладачем"))
    return mark.verdict.value, str(feedback.VERDICTS[mark.verdict])
