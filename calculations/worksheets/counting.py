"""A unit that is a word agrees with its number: 1 вісь, 84 осі, 50 осей, 0,4 осі."""

import re

from calculations.worksheets.units import Unit

#: By the form that follows five: those that follow one, and two to four. The last also follows a fraction.
_FORMS = {"осей": ("вісь", "осі"), "axles": ("axle", "axles")}
_WHOLE = re.compile(r"[\d\s]+")


def unit_after(figure: str, unit: Unit) -> str:
    """``figure`` is as it is printed."""
    if (many := str(unit)) not in _FORMS or not figure.strip()[-1:].isdecimal():
        return many
    one, few = _FORMS[many]
    if not _WHOLE.fullmatch(figure):
        return few
    count = int("".join(figure.split())[-3:])
    if many.isascii():
        return one if figure.strip() == "1" else many
    if 11 <= count % 100 <= 14:
        return many
    return one if count % 10 == 1 else few if 2 <= count % 10 <= 4 else many
