from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.worksheets.units import PERCENT
from grading.courses.models import Course, Group
from grading.rendering.fields import TypedDecimalField
from grading.review.history import percent
from grading.review.overrides import LONGEST_COMMENT
from grading.review.regrade.planning import Data
from grading.review.written import WrittenAnswer


class PointsField(TypedDecimalField):
    """From 0 to 100, to two decimals."""

    def __init__(self, label: Any, **options: Any) -> None:
        widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "points", "autocomplete": "off"})
        super().__init__(PERCENT, label=label, min_value=0, max_value=100, decimal_places=2, widget=widget, **options)


def comment_field(required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=_("Коментар для студента"),
        max_length=LONGEST_COMMENT,
        required=required,
        widget=forms.Textarea(attrs={"rows": 2}),
    )


class OverrideForm(forms.Form):
    """Sets ``points``, or removes the override when it is sent by the ``remove`` button."""

    points = PointsField(_("Бал, від 0 до 100"), required=False)
    comment = comment_field(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.removes = "remove" in self.data
        self.fields["points"].required = self.is_bound and not self.removes


class StepForm(OverrideForm):
    points = PointsField(_("Зарахувати, % від ваги кроку"), required=False)


class ReworkForm(forms.Form):
    lift_override = forms.BooleanField(
        label=_("Зняти оцінку викладача"),
        required=False,
        initial=True,
        help_text=_("Бал відразу визначатимуть спроби. Якщо її залишити, нова спроба бала не змінить."),
    )
    comment = comment_field()


class WrittenForm(forms.Form):
    """An answer that is left without a mark stays in the queue."""

    def __init__(self, answers: Sequence[WrittenAnswer], data: Any = None) -> None:
        super().__init__(data)
        self.answers = answers
        for answer in answers:
            self.fields[f"points-{answer.key}"] = PointsField(_("Оцінка, %"), required=False)
            self.fields[f"comment-{answer.key}"] = comment_field(required=False)
            if answer.earlier:
                self.initial[f"points-{answer.key}"] = percent(answer.earlier["credit"])
                self.initial[f"comment-{answer.key}"] = answer.earlier["comment"]

    def rows(self) -> list[tuple[WrittenAnswer, forms.BoundField, forms.BoundField]]:
        return [(answer, self[f"points-{answer.key}"], self[f"comment-{answer.key}"]) for answer in self.answers]

    def clean(self) -> None:
        self.marks: dict[str, tuple[Decimal, str]] = {}
        for answer, points, comment in self.rows():
            share, words = self.cleaned_data.get(points.name), self.cleaned_data.get(comment.name, "")
            if share is not None:
                self.marks[answer.key] = (share, words)
            elif words and points.name not in self.errors:
                self.add_error(points.name, _("Коментар зберігається разом з оцінкою: впишіть її."))
        if not self.marks and not self.errors:
            self.add_error(None, _("Не вписано жодної оцінки."))


class PreviewForm(forms.Form):
    data_choice = forms.ChoiceField(
        label=_("Вихідні дані"),
        choices=Data.choices,
        initial=Data.KEEP,
        widget=forms.RadioSelect,
        help_text=_("Оновлюйте їх, якщо виправили паспорт локомотива, таблицю варіантів або параметр."),
    )


class RegradeForm(forms.Form):
    data_choice = forms.ChoiceField(choices=Data.choices, widget=forms.HiddenInput)
    stamp = forms.CharField(widget=forms.HiddenInput)
    comment = comment_field()

    def choice_label(self) -> str:
        return str(dict(Data.choices).get(self["data_choice"].value(), "—"))


class GroupForm(forms.Form):
    """Narrows a page to one of the course's groups."""

    group = forms.ModelChoiceField(Group.objects.none(), label=_("Група"), required=False, empty_label=_("Усі групи"))

    def __init__(self, course: Course, data: Any) -> None:
        super().__init__(data)
        self.fields["group"].queryset = course.groups.all()  # type: ignore[attr-defined]

    def chosen(self, name: str) -> Any:
        """A field's value; one that cannot be used narrows nothing, and the form shows why."""
        self.is_valid()
        return self.cleaned_data.get(name)


class GradebookForm(GroupForm):
    q = forms.CharField(label=_("Прізвище або шифр"), required=False, max_length=100, widget=forms.SearchInput)
    left = forms.BooleanField(label=_("З тими, хто вибув"), required=False)
