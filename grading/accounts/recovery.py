"""An instructor's two ways back from a forgotten password. Each is set up beforehand, with the password.

No colleague can take over a sign-in unasked, since grades are signed with it.
"""

import secrets
from datetime import timedelta

from django.utils import timezone

from grading.accounts.codes import derive_code
from grading.courses.models import User

COLLEAGUES_CODE_LIFE = timedelta(days=1)


def recovery_code(user: User) -> str | None:
    """It works once, like an activation code, and does not expire."""
    return derive_code("recovery", f"{user.username} {user.recovery_seed}") if user.recovery_seed else None


def prepare_recovery(*, user: User, colleague: User | None, renew: bool) -> None:
    """A code that the colleague trusted until now has issued stops working."""
    if renew or not user.recovery_seed:
        user.recovery_seed = secrets.token_hex(16)
    user.trusted_colleague, user.activation_seed, user.activation_expires = colleague, "", None
    user.save(update_fields=["recovery_seed", "trusted_colleague", "activation_seed", "activation_expires"])


def issue_for_colleague(*, user: User) -> None:
    """The password goes on working until the code is used."""
    user.activation_seed, user.activation_expires = secrets.token_hex(16), timezone.now() + COLLEAGUES_CODE_LIFE
    user.save(update_fields=["activation_seed", "activation_expires"])
