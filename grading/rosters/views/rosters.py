"""Importing a group list. The preview carries the rows that were read, signed, so nothing is kept in between."""

import csv
import io
from collections import Counter
from dataclasses import astuple
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from calculations.text import language
from grading.courses.access import SignedInRequest, taught_groups
from grading.courses.models import Group
from grading.courses.views.common import hand_out_or_warn, posted
from grading.rosters.entries import Entry, Roster
from grading.rosters.forms import RosterForm
from grading.rosters.importing import import_roster
from grading.rosters.planning import plan_import


def roster_import(request: SignedInRequest, group_id: int) -> HttpResponse:
    group = get_object_or_404(taught_groups(request.user), pk=group_id)
    if "previewed" in request.POST:
        return _confirm(request, group)
    form = RosterForm(posted(request), request.FILES or None, group=group)
    if form.is_valid():
        return _preview(request, group, form.roster)
    context = {"course": group.course, "tab": "course", "group": group, "form": form}
    return render(request, "courses/roster_upload.html", context)


def _confirm(request: SignedInRequest, group: Group) -> HttpResponse:
    try:
        stamp, rows = signing.loads(request.POST["previewed"], salt=f"roster {group.pk}")
    except signing.BadSignature:
        messages.error(request, _("Попередній перегляд застарів. Завантажте список ще раз."))
        return redirect("roster-import", group.pk)
    entries = [Entry(*row) for row in rows]
    withdraw = "withdraw_absent" in request.POST
    plan = import_roster(group=group, entries=entries, by=request.user, stamp=stamp, withdraw_absent=withdraw)
    if plan is None:
        messages.warning(
            request, _("Поки ви переглядали список, група змінилася. Нічого не збережено: перевірте ще раз.")
        )
        return _preview(request, group, Roster(entries))
    messages.success(request, _("Список збережено. Студентів у ньому: %(count)s.") % {"count": len(plan.changes)})
    moved = [change.match.student for change in plan.changes if change.match.student and change.kind == "moved"]
    hand_out_or_warn(request, group.course, moved)
    return redirect("group", group.pk)


def _preview(request: SignedInRequest, group: Group, roster: Roster) -> HttpResponse:
    plan = plan_import(group, roster.entries, request.user)
    rows: dict[int, dict[str, Any]] = {
        change.match.entry.line: {
            "change": change,
            "errors": [*change.match.errors],
            "warnings": [*change.match.warnings],
        }
        for change in plan.changes
    }
    for problem in roster.problems:
        row = rows.setdefault(problem.line, {"change": None, "errors": [], "warnings": []})
        row["errors" if problem.is_error else "warnings"].append(str(problem.text))
    faulty = sum(bool(row["errors"]) for row in rows.values())
    previewed = [plan.stamp, [astuple(entry) for entry in roster.entries]]
    context = {
        "course": group.course,
        "tab": "course",
        "group": group,
        "rows": sorted(rows.items()),
        "kinds": Counter(row["change"].kind for row in rows.values() if row["change"] and not row["errors"]),
        "absent": plan.absent,
        "unread_columns": roster.unread_columns,
        "faulty": faulty,
        "warned": sum(bool(row["warnings"]) for row in rows.values()),
        "previewed": "" if faulty else signing.dumps(previewed, salt=f"roster {group.pk}", compress=True),
        "text": _as_text(roster),
    }
    return render(request, "courses/roster_preview.html", context)


def _as_text(roster: Roster) -> str:
    """The list as it was read, for mending on the page."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", lineterminator="\n")
    writer.writerow(
        ["№", "ПІБ", "Шифр", "Email"] if language() == "uk" else ["No", "Full name", "Record book", "Email"]
    )
    writer.writerows((entry.list_number, entry.full_name, entry.record_book, entry.email) for entry in roster.entries)
    return text.getvalue()
