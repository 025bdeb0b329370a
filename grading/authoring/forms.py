from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from grading.courses.models import OwnExercise, User


class SharingForm(forms.Form):
    colleagues = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label=_("Колеги"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Вони зможуть призначати вправу та робити з неї власні копії. Змінюєте її лише ви."),
    )

    def __init__(self, data: Any, own: OwnExercise) -> None:
        super().__init__(data, initial={"colleagues": own.shared_with.all()})
        colleagues = User.objects.filter(is_instructor=True, is_active=True).exclude(pk=own.author_id)
        self.fields["colleagues"].queryset = colleagues.order_by("full_name")  # type: ignore[attr-defined]


class PublishingForm(forms.Form):
    stamp = forms.CharField(widget=forms.HiddenInput)
    comment = forms.CharField(label=_("Що змінено в цій версії"), max_length=300, required=False)
