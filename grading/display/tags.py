"""Template filters that typeset, available in every template."""

from functools import lru_cache

from django import template
from django.utils.safestring import SafeString, mark_safe

from calculations.text import language
from calculations.worksheets.explain import Printable
from calculations.worksheets.latex import Latex
from grading.display import latex
from grading.display.typesetting import symbol_html, typeset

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
