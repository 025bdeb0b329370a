from django import template

from grading.display.formulas import wrapping, wrapping_method

register = template.Library()
register.filter("formula", wrapping_method)
register.filter("substitution", wrapping)
