"""Forms made from a table's declaration. The declaration also validates them."""

from collections.abc import Sequence
from typing import Any

from django import forms

from calculations.text import InputError, number
from calculations.worksheets.givens import Given, Row
from calculations.worksheets.registry import all_tables
from calculations.worksheets.rolling_stock import WAGON_NAME
from calculations.worksheets.tables import Tables


class GivensForm(forms.Form):
    """A field for each of ``givens``. The ``fixed`` ones identify a row that exists, and cannot be changed."""

    def __init__(
        self, givens: Sequence[Given], tables: Tables, values: Row, data: Any = None, fixed: Sequence[str] = ()
    ) -> None:
        initial = {key: number(value) if isinstance(value, int | float) else value for key, value in values.items()}
        super().__init__(data, initial=initial)
        self.givens = givens
        for given in givens:
            label = f"{given.label}, {given.unit}".removesuffix(", ")
            field = forms.CharField(label=label, required=False, disabled=given.key in fixed)
            if choices := _choices(given, tables):
                field.widget = forms.Select(choices=[("", "—"), *choices])
            self.fields[given.key] = field

    def clean(self) -> dict[str, Any]:
        for given in self.givens:
            try:
                if given.key in self.cleaned_data:
                    self.cleaned_data[given.key] = given.clean(self.cleaned_data[given.key])
            except InputError as error:
                self.refuse(error)
        return self.cleaned_data

    def refuse(self, error: InputError) -> None:
        """Without the column's key, which helps only someone who writes JSON or CSV."""
        message = str(error)
        for given in self.givens:
            message = message.replace(f" ({given.key})", "")
        self.add_error(error.field if error.field in self.fields else None, message)


def _choices(given: Given, tables: Tables) -> list[tuple[str, str]]:
    if table := all_tables().get(given.refers_to or ""):
        names = {table.key_of(row)[0]: row.get("name") for row in tables.rows(table)}
        return [(key, f"{WAGON_NAME.show(name)} ({key})" if name else key) for key, name in names.items()]
    return [(key, str(label)) for key, label in given.options.items()]
