"""A regrade's page: choose the data, see whose grade moves, confirm."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from grading.courses.access import SignedInRequest, taught_assignments
from grading.courses.models import Assignment, ExerciseVersion, Student
from grading.jobs.models import Job
from grading.review.forms import PreviewForm, RegradeForm
from grading.review.regrade.planning import Data, conditions_stamp
from grading.review.regrade.running import quick_preview, start_preview, start_regrade
from grading.review.regrade.staleness import stale_assignments
from grading.review.regrade.summary import Summary


@require_http_methods(["GET", "HEAD", "POST"])
def regrade_page(request: SignedInRequest, assignment_id: int) -> HttpResponse:
    assignment = get_object_or_404(taught_assignments(request.user), pk=assignment_id)
    if "confirm" in request.POST:
        return _confirm(request, assignment)
    if request.method != "POST":
        return _finished_preview(request, assignment) if "preview" in request.GET else _page(request, assignment)
    choice = PreviewForm(request.POST)
    if not choice.is_valid():
        return _page(request, assignment, choice=choice)
    data = Data(choice.cleaned_data["data_choice"])
    version = _posted_version(request, assignment)
    stamp = conditions_stamp(assignment, data, version)
    if (summary := quick_preview(assignment, data, version)) is None:
        return redirect("job", start_preview(assignment=assignment, data=data, by=request.user, version=version).pk)
    return _preview_page(request, assignment, data, summary, stamp, version)


def _posted_version(request: SignedInRequest, assignment: Assignment) -> str:
    """The newest, if one was asked for. Should it be newer than the previewed one, the stamps differ."""
    newer = assignment.newer_version if request.POST.get("version") else None
    return newer.pk if newer else ""


def _confirm(request: SignedInRequest, assignment: Assignment) -> HttpResponse:
    form = RegradeForm(request.POST)
    if not form.is_valid():
        return _page(request, assignment, confirmation=form)
    data, comment = Data(form.cleaned_data["data_choice"]), form.cleaned_data["comment"]
    version = _posted_version(request, assignment)
    if form.cleaned_data["stamp"] != conditions_stamp(assignment, data, version):
        messages.warning(request, _("Після перегляду змінено налаштування або таблиці. Перегляньте зміни ще раз."))
        return _page(request, assignment, choice=PreviewForm(initial={"data_choice": data}), comment=comment)
    return redirect(
        "job", start_regrade(assignment=assignment, data=data, by=request.user, comment=comment, version=version).pk
    )


def _finished_preview(request: SignedInRequest, assignment: Assignment) -> HttpResponse:
    try:
        job_id = UUID(request.GET["preview"])
    except ValueError:
        raise Http404 from None
    previews = Job.objects.filter(owner=request.user, function__endswith=".preview_job")
    done = get_object_or_404(previews, pk=job_id, arguments__assignment_id=assignment.pk)
    if not done.data:
        return _page(request, assignment)
    summary = Summary(**done.data["summary"])
    return _preview_page(
        request,
        assignment,
        Data(done.arguments["data"]),
        summary,
        done.data["stamp"],
        done.arguments.get("version", ""),
    )


def _preview_page(
    request: SignedInRequest, assignment: Assignment, data: Data, summary: Summary, stamp: str, version: str
) -> HttpResponse:
    named = [item["task"] for item in summary.moves + summary.lost_overrides]
    tasks = assignment.tasks.filter(pk__in=named).select_related("student__group").defer("givens", "draft")
    students: dict[int, Student] = {task.pk: task.student for task in tasks}

    def with_students(items: list[dict[str, Any]]) -> list[dict[str, Any]]:
        rows = [item | {"student": students[item["task"]]} for item in items if item["task"] in students]
        return sorted(rows, key=lambda row: (row["student"].group_id, row["student"].sort_key))

    target = ExerciseVersion.objects.filter(pk=version).defer("document").first()
    may_confirm = not (summary.unfit or summary.failed) if target else summary.changes_anything
    initial = {"data_choice": data, "stamp": stamp, "comment": request.POST.get("comment", "")}
    return _page(
        request,
        assignment,
        choice=PreviewForm(initial=initial),
        summary=summary,
        moves=with_students(summary.moves),
        lost_overrides=with_students(summary.lost_overrides),
        confirmation=RegradeForm(initial=initial) if may_confirm else None,
        target=target,
        added_steps=[
            step.label
            for step in (target.exercise.steps if target else ())
            if step.key not in assignment.exercise.weighted_steps
        ],
    )


def _page(request: SignedInRequest, assignment: Assignment, **context: Any) -> HttpResponse:
    common = {
        "course": assignment.course,
        "assignment": assignment,
        "stale": stale_assignments([assignment]),
        "newer": assignment.newer_version,
        "choice": PreviewForm(),
    }
    return render(request, "review/regrade.html", common | context)
