"""A student's givens, taken over into another version of their exercise."""

from typing import Any

from calculations.text import InputError
from calculations.worksheets.files.building import Draft
from calculations.worksheets.files.givens import Datum
from calculations.worksheets.givens import Row
from calculations.worksheets.tables import Tables
from calculations.worksheets.variants import EXAMPLE, completed, givens_for


def carried_over(new: Draft, variant: str, stated: Row, tables: Tables) -> dict[str, Any]:
    """What was ``stated`` stays, a new given comes from the variant of that name, and the derived are derived again.

    Raises :class:`InputError` if that makes no solvable problem.
    """
    try:
        fresh = givens_for(new.exercise, variant, tables)
    except InputError:
        fresh = givens_for(new.exercise, EXAMPLE, tables)
    row = {}
    for datum in new.thrower.data:
        if datum.formula or datum.is_counted:
            continue
        if datum.key in stated and _fits(datum, stated[datum.key]):
            row[datum.key] = _rows(datum, stated, fresh) if datum.columns else stated[datum.key]
        elif datum.is_stated:
            row[datum.key] = fresh[datum.key]
    return completed(new.exercise, row, tables)


def _fits(datum: Datum, value: Any) -> bool:
    if value is None:
        return datum.given.optional
    kinds: dict[str, tuple[type, ...]] = {"rows": (list,), "text": (str,), "flag": (bool,)}
    return type(value) in kinds.get(datum.given.kind, (int, float))


def _rows(datum: Datum, stated: Row, fresh: Row) -> list[Row]:
    others = fresh[datum.key]
    return [
        {
            own.key: row[own.key]
            if own.key in row and _fits(own, row[own.key])
            else others[place % len(others)][own.key]
            for own in datum.columns
            if own.is_stated
        }
        for place, row in enumerate(stated[datum.key])
    ]
