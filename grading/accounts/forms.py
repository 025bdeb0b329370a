"""Forms that take a password or a code."""

import re
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from grading.accounts.codes import is_same_code
from grading.accounts.setup import setup_code
from grading.accounts.sign_ins import accepts_code
from grading.accounts.throttle import Guesses, password_guesses
from grading.courses.models import User

_AS_TYPED = {"autocapitalize": "none", "autocorrect": "off", "spellcheck": "false"}


class LoginField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput(_AS_TYPED | {"autocomplete": "username"})
        super().__init__(label=_("Логін"), max_length=150, widget=widget, **options)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").lower()


def validate_login(username: str) -> None:
    if not re.fullmatch(r"[\w.@+-]{1,150}", username):
        raise ValidationError(_("Логін може містити лише літери, цифри та знаки . @ + - _"))


def _password_field(label: Any, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=1000, widget=widget, **options)


def _code_field(label: Any, help_text: Any) -> forms.CharField:
    widget = forms.TextInput(_AS_TYPED | {"autocomplete": "off", "autocapitalize": "characters"})
    return forms.CharField(label=label, help_text=help_text, max_length=40, widget=widget)


class SignInForm(AuthenticationForm):
    username = LoginField()
    password = _password_field(_("Пароль"), "current-password")
    error_messages = {"invalid_login": _("Логін або пароль неправильний. Перевірте розкладку клавіатури.")}

    def clean(self) -> dict[str, Any]:
        if self.errors or not self.request:
            return self.cleaned_data
        guesses = password_guesses(self.request, self.cleaned_data["username"])
        guesses.refuse_if_too_many()
        try:
            return super().clean()
        except ValidationError:
            guesses.record_failure()
            raise


class NewPasswordForm(forms.Form):
    password = _password_field(
        _("Новий пароль"), "new-password", help_text=_("Щонайменше 8 знаків, не лише цифри й не схожий на логін.")
    )
    password_again = _password_field(_("Пароль ще раз"), "new-password")

    def check_new_password(self, user: User) -> None:
        password, again = self.cleaned_data.get("password"), self.cleaned_data.get("password_again")
        if password and again and password != again:
            self.add_error("password_again", _("Паролі не збігаються."))
        elif password:
            try:
                validate_password(password, user)
            except ValidationError as error:
                self.add_error("password", error)


class ActivationForm(NewPasswordForm):
    username = LoginField()
    code = _code_field(_("Одноразовий код"), _("Дванадцять знаків із картки, яку дав викладач."))
    field_order = ["username", "code"]
    user: User

    def clean(self) -> None:
        username, code = self.cleaned_data.get("username"), self.cleaned_data.get("code")
        if not username or not code:
            return
        self.user = User.objects.filter(username=username).first() or User(username=username)
        # By the seed too, so that a reissued code starts with a clean count.
        guesses = Guesses("activation", username, self.user.activation_seed)
        guesses.refuse_if_too_many()
        if accepts_code(self.user, code):
            self.check_new_password(self.user)
        else:
            guesses.record_failure()
            self.refuse_code()

    def refuse_code(self) -> None:
        self.add_error("code", _("Код не підходить до цього логіна, вже використаний або прострочений."))


class PasswordChangeForm(NewPasswordForm):
    old_password = _password_field(_("Теперішній пароль"), "current-password")
    field_order = ["old_password"]

    def __init__(self, data: Any, user: User) -> None:
        super().__init__(data)
        self.user = user

    def clean(self) -> None:
        guesses = Guesses("old password", self.user.username)
        guesses.refuse_if_too_many()
        if (old := self.cleaned_data.get("old_password")) and not self.user.check_password(old):
            guesses.record_failure()
            self.add_error("old_password", _("Пароль неправильний."))
        self.check_new_password(self.user)


class SetupForm(NewPasswordForm):
    code = _code_field(_("Код налаштування"), _("Його надрукувала команда railcourse serve під час запуску."))
    full_name = forms.CharField(label=_("Прізвище, ім’я та по батькові"), max_length=200)
    username = LoginField(validators=[validate_login])
    field_order = ["code", "full_name", "username"]

    def __init__(self, data: Any, needs_code: bool) -> None:
        super().__init__(data)
        if not needs_code:
            del self.fields["code"]

    def clean(self) -> None:
        # Not throttled: the code cannot be guessed, and a throttle would let a stranger keep the owner out.
        if (code := self.cleaned_data.get("code")) and not is_same_code(code, setup_code()):
            self.add_error("code", _("Код не підходить."))
        username = self.cleaned_data.get("username", "")
        if not self.errors and User.objects.filter(username=username).exists():
            self.add_error("username", _("Цей логін уже зайнято."))
        self.check_new_password(User(username=username))


class InvitationForm(forms.Form):
    full_name = forms.CharField(label=_("Прізвище, ім’я та по батькові колеги"), max_length=200)
