"""Practice variants. The server picks them, and nothing of a practice attempt is stored."""

import secrets
from contextlib import suppress

from django.core import signing
from django.core.cache import cache

from calculations.catalog.tables import current_tables
from calculations.text import InputError, Text
from calculations.worksheets.exercise import Exercise
from calculations.worksheets.givens import Row
from calculations.worksheets.registry import all_exercises
from calculations.worksheets.sheet import Sheet
from calculations.worksheets.variants import practice_givens
from grading.courses.models import Task, User
from grading.display.page import is_computed

_VARIANTS = 1_000_000
_MOST_PICKS = 20
_CACHED_S = 3600


def practice_exercises() -> dict[str, Exercise]:
    return {name: exercise for name, exercise in all_exercises().items() if is_computed(exercise)}


def pick_variant(user: User, exercise: Exercise) -> str:
    """A ticket for a fresh variant. It is signed, so that nobody can ask for data of their own choosing."""
    for _pick in range(_MOST_PICKS):
        ticket = _signer(user, exercise).sign(str(secrets.randbelow(_VARIANTS)))
        if variant_givens(user, exercise, ticket) is not None:
            return ticket
    raise InputError(
        Text(
            "З поточними таблицями не вдалося скласти тренувальний варіант. Повідомте викладача.",
            "No practice variant can be made from the tables as they are. Tell your instructor.",
        )
    )


def variant_givens(user: User, exercise: Exercise, ticket: str) -> Row | None:
    """``None`` for a ticket that is not this person's, and for a variant that would solve one of their tasks.

    That is checked at every use, since a task may be handed out after the ticket.
    """
    with suppress(signing.BadSignature, InputError):
        number = int(_signer(user, exercise).unsign(ticket))
        givens = cache.get_or_set(
            f"practice/{exercise.name}/{number}", lambda: practice_givens(exercise, number, current_tables()), _CACHED_S
        )
        if givens is not None and not _solves_a_task(user, exercise, givens):
            return givens
    return None


def _solves_a_task(user: User, exercise: Exercise, givens: Row) -> bool:
    """Whether most of the answers are the same: data may differ only in a name, or in what the last step uses."""
    tasks = Task.objects.filter(student__user=user, assignment__exercise_name=exercise.name)
    assigned = list(tasks.values_list("givens", flat=True))
    solution = _computed(exercise, givens).items() if assigned else {}.items()
    return any(2 * len(solution & _computed(exercise, own).items()) > len(solution) for own in assigned)


def _computed(exercise: Exercise, givens: Row) -> Row:
    solution = Sheet(exercise, givens).solve()
    return {key: value for key, value in solution.items() if exercise.step_of(key).kind == "number"}


def _signer(user: User, exercise: Exercise) -> signing.Signer:
    return signing.Signer(salt=f"practice/{user.pk}/{exercise.name}", sep=".")
