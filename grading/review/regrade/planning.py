"""What a regrade would do to each task. Nothing here writes, so the preview and the regrade share it."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.db import models
from django.forms.models import model_to_dict
from django.utils.translation import gettext_lazy as _

from calculations.catalog.editing import last_edit
from calculations.catalog.tables import current_tables
from calculations.text import InputError
from calculations.worksheets.files.carrying import carried_over
from calculations.worksheets.givens import Row
from calculations.worksheets.variants import givens_for
from grading.courses.models import Assignment, Task
from grading.courses.models.authored import built
from grading.marking.result import RULES_EDITION
from grading.submissions.grades import grade_of
from grading.submissions.marking import mark_submission
from grading.submissions.models import Submission

#: Tasks to a transaction. On SQLite every submit waits for it, so it must last milliseconds.
BATCH = 40


class Data(models.TextChoices):
    """Which givens the attempts are marked against."""

    KEEP = "keep", _("Залишити ті, які видано студентам")
    FAVOURABLE = "favourable", _("Оновити з таблиць, але якщо бал за спробу знизиться, залишити для неї старі дані")
    REFRESH = "refresh", _("Оновити з таблиць і перевірити всі спроби за новими даними")


def is_current(stored: Mapping[str, Any], assignment: Assignment) -> bool:
    """Whether the settings stored with a marking mean the same as the assignment's."""
    if not stored or stored.get("version") != assignment.version_id:
        return False
    policy = assignment.policy
    return (Decimal(stored["slack"]), Decimal(stored["carried_share"])) == (policy.slack, policy.carried_share) and all(
        stored["weights"].get(key, step.weight) == policy.weights.get(key, step.weight)
        for key, step in assignment.exercise.weighted_steps.items()
    )


def has_older_rules(stored: Mapping[str, Any]) -> bool:
    """Whether the marker has changed since a marking with these settings was made."""
    return bool(stored.get("rules", 1) < RULES_EDITION)


def conditions_stamp(assignment: Assignment, data: Data = Data.KEEP, version: str = "") -> str:
    """Changes with the settings, the choice and the tables in use, so that only what was previewed is acted on."""
    edit = None if data == Data.KEEP and not version else last_edit()
    conditions = json.dumps([model_to_dict(assignment), data, edit, version], sort_keys=True, default=str)
    return hashlib.sha256(conditions.encode()).hexdigest()[:16]


@dataclass
class Plan:
    """``task`` and ``submissions`` are as they were read; ``remarked`` pairs each one that changes with its new self.

    ``failed`` counts the attempts that the engine could not mark, and ``kept_old_data`` those that the new
    givens would have cost marks. ``problems`` says, by variant, why the tables give no new givens, and ``unfit``
    why the student's givens do not suit the new version.
    """

    task: Task
    submissions: Sequence[Submission]
    givens: Row
    grade: Decimal | None = None
    remarked: list[tuple[Submission, Submission]] = field(default_factory=list)
    failed: int = 0
    kept_old_data: int = 0
    problems: dict[str, str] = field(default_factory=dict)
    unfit: dict[str, str] = field(default_factory=dict)

    @property
    def changes_anything(self) -> bool:
        return bool(self.remarked) or self.givens != self.task.givens or self.grade != self.task.grade


class Planner:
    """Holds one view of the tables for a whole regrade, which may move the work to another ``version``."""

    def __init__(self, assignment: Assignment, data: Data, version: str = "") -> None:
        self.assignment, self.data = Assignment.objects.get(pk=assignment.pk), data
        self.stamp = conditions_stamp(self.assignment, data, version)
        self.version = version
        self.moves = bool(version) and version != self.assignment.version_id
        if self.moves:
            self.assignment.version_id, declared = version, built(version).exercise.declared
            self.assignment.fixed_givens = {k: v for k, v in self.assignment.fixed_givens.items() if k in declared}
        self._tables = current_tables(self.assignment.course_id)
        self._from_tables = lru_cache(maxsize=256)(self._look_up)

    def batches(self) -> Iterator[list[Plan]]:
        """Every task's plan. No cursor stays open and no batch is kept, so memory is flat."""
        last = 0
        while tasks := list(self.assignment.tasks.filter(pk__gt=last).defer("draft").order_by("pk")[:BATCH]):
            last = tasks[-1].pk
            yield self.plan(tasks)

    def plan(self, tasks: Sequence[Task]) -> list[Plan]:
        submissions = defaultdict(list)
        for submission in Submission.objects.filter(task__in=[task.pk for task in tasks]):
            submissions[submission.task_id].append(submission)
        return [self._plan(task, submissions[task.pk]) for task in tasks]

    def _plan(self, task: Task, submissions: Sequence[Submission]) -> Plan:
        plan = Plan(task, submissions, task.givens)
        plan.givens = self._givens(task, plan)
        after = []
        for old in submissions:
            new = self._remark(old, plan)
            if new is None:
                plan.failed += 1
            elif self._differs(old, new):
                plan.remarked.append((old, new))
            after.append(new or old)
        plan.grade = grade_of(task, after)
        return plan

    def _remark(self, old: Submission, plan: Plan) -> Submission | None:
        givens = self._givens(old, plan)
        if old.variant in plan.unfit:
            return old
        new = self._marked(old, givens)
        if new and self.data == Data.FAVOURABLE and new.givens != (kept := self._kept(old, plan)):
            as_shown = self._marked(old, kept)
            if as_shown is None or as_shown.result.score > new.result.score:
                plan.kept_old_data += 1
                return as_shown
        return new

    def _marked(self, old: Submission, givens: Row) -> Submission | None:
        new = copy(old)
        new.givens = givens
        return new if mark_submission(new, self.assignment) else None

    def _differs(self, old: Submission, new: Submission) -> bool:
        return (
            (old.status, old.score, old.givens) != (new.status, new.score, new.givens)
            or not is_current(old.policy, self.assignment)
            or has_older_rules(old.policy)
            or old.marks != json.loads(json.dumps(new.marks))
        )

    def _givens(self, holder: Task | Submission, plan: Plan) -> Row:
        """An attempt keeps the variant that it answered, though the student may have another by now."""
        found = self._kept(holder, plan) if self.data == Data.KEEP else self._from_tables(holder.variant)
        if isinstance(found, str):
            plan.problems[holder.variant] = found
            return self._kept(holder, plan)
        return found

    def _kept(self, holder: Task | Submission, plan: Plan) -> Row:
        if self.moves:
            try:
                return carried_over(built(self.version), holder.variant, holder.givens, self._tables)
            except InputError as error:
                plan.unfit[holder.variant] = str(error)
        return holder.givens

    def _look_up(self, variant: str) -> Row | str:
        try:
            return givens_for(self.assignment.exercise, variant, self._tables, self.assignment.fixed_givens)
        except InputError as error:
            return str(error)
