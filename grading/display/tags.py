"""Template filters that typeset, available in every template."""

from functools import lru_cache

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from calculations.text import language
from calculations.worksheets.counting import unit_after
from calculations.worksheets.explain import Printable
from calculations.worksheets.givens import Given
from calculations.worksheets.latex import Latex
from calculations.worksheets.steps import Step
from calculations.worksheets.units import Unit
from grading.display import controls, latex, wording
from grading.display.fields import Field
from grading.display.typesetting import symbol_html, typeset
from grading.rendering.tags import unit_after_label

register = template.Library()


@register.filter
def substitution(maths: Printable) -> SafeString:
    if not maths:
        return mark_safe("")
    return mark_safe(latex.typeset(maths.source)) if isinstance(maths, Latex) else typeset(maths)


@register.filter
def formula(maths: Printable) -> SafeString:
    """A method's formulas are few and on every task page, so they are kept."""
    return _kept(maths, language())


@lru_cache(maxsize=2048)
def _kept(maths: Printable, _language: str) -> SafeString:
    return substitution(maths)


@register.filter
def symbol(printed: str) -> SafeString:
    return mark_safe(symbol_html(printed))


@register.filter
def precision(step: Step) -> str:
    return _precision(step, language())


@lru_cache(maxsize=2048)
def _precision(step: Step, _language: str) -> str:
    return wording.precision_of(step)


@register.filter
def unbroken(text: object) -> SafeString:
    return mark_safe(wording.unbroken(str(text)))


@register.filter
def column_name(named: Given | Step) -> SafeString:
    """Its label, symbol and unit, which every row of a table repeats."""
    return _column_name(str(named.label), named.symbol, unit_after_label(named))


@lru_cache(maxsize=2048)
def _column_name(label: str, printed: str, unit: str) -> SafeString:
    unit = unit and format_html(', <span class="unbroken">{}</span>', unit.removeprefix(", "))
    return mark_safe(f"{wording.unbroken(label)} {symbol_html(printed)}".rstrip() + unit)


@register.filter
def control(field: Field) -> SafeString:
    return mark_safe(controls.control(field))


@register.filter
def reading(field: Field) -> SafeString:
    return mark_safe(controls.reading(field))


@register.filter
def after(unit: Unit, figure: str) -> str:
    return unit_after(figure, unit)
