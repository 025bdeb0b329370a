from collections.abc import Mapping
from typing import TypeVar

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from calculations.catalog.editing import change_rows, set_parameter
from calculations.catalog.models import Edit
from calculations.catalog.tables import current_tables
from calculations.text import InputError, Text
from calculations.worksheets.givens import Row
from calculations.worksheets.registry import all_parameters, all_tables
from calculations.worksheets.tables import DataTable
from grading.courses.access import SignedInRequest, instructors_only
from grading.lines.storing import check_not_anothers
from grading.tables.doubts import doubts, row_remarks, row_url
from grading.tables.forms import GivensForm

T = TypeVar("T")
_ROWS_PER_PAGE = 300
_EDITS_SHOWN = 20


@instructors_only
def table_list(request: SignedInRequest) -> HttpResponse:
    return render(request, "tables/list.html", {"tables": all_tables().values()})


@instructors_only
def to_confirm(request: SignedInRequest) -> HttpResponse:
    return render(request, "tables/confirm.html", {"doubts": doubts(current_tables())})


@instructors_only
def table_page(request: SignedInRequest, name: str) -> HttpResponse:
    table = _found(all_tables(), name)
    standings = {remark.row: remark.standing for remark in row_remarks(table)}
    page = Paginator(current_tables().rows(table), _ROWS_PER_PAGE).get_page(request.GET.get("page"))
    columns = [column for column in table.columns if column.key != "note"]
    rows = [
        {
            "name": ", ".join(key := table.key_of(row)),
            "cells": [(column, column.show(row[column.key])) for column in columns],
            "standing": standings.get(key),
            "url": row_url(name, key),
        }
        for row in page
    ]
    edits = [
        (edit, _changes(table, edit)) for edit in Edit.objects.filter(table=name).select_related("by")[:_EDITS_SHOWN]
    ]
    context = {"table": table, "columns": columns, "rows": rows, "page": page, "edits": edits}
    return render(request, "tables/table.html", context)


@instructors_only
def row_page(request: SignedInRequest, name: str) -> HttpResponse:
    """Adds a row or, given its ``key``, changes or deletes one."""
    table, tables = _found(all_tables(), name), current_tables()
    rows = {table.key_of(row): row for row in tables.rows(table)}
    key = tuple(request.GET.getlist("key"))
    if key and key not in rows:
        messages.warning(request, _("Такого рядка в таблиці немає."))
        return redirect("table", name)
    form = GivensForm(table.columns, tables, rows.get(key, {}), request.POST or None, table.key if key else ())
    if request.method == "POST" and form.is_valid():
        try:
            _change(request, table, key, form.cleaned_data, rows)
        except InputError as error:
            form.refuse(error)
        else:
            return _saved(request, "table", name)
    remarks = [remark for remark in row_remarks(table) if remark.row in (key, ())]
    context = {"table": table, "key": ", ".join(key), "form": form, "remarks": remarks}
    return render(request, "tables/row.html", context)


@instructors_only
def parameter_page(request: SignedInRequest, key: str) -> HttpResponse:
    parameter, tables = _found(all_parameters(), key), current_tables()
    form = GivensForm([parameter], tables, {key: tables.parameter(parameter)}, request.POST or None)
    if request.method == "POST" and form.is_valid():
        try:
            set_parameter(parameter=parameter, value=form.cleaned_data[key], by=request.user)
        except InputError as error:
            form.refuse(error)
        else:
            return _saved(request, "to-confirm")
    edits = [
        (edit, [(parameter.label, parameter.show(edit.old), parameter.show(edit.new))])
        for edit in Edit.objects.filter(table="", key=key).select_related("by")[:_EDITS_SHOWN]
    ]
    context = {"parameter": parameter, "default": parameter.show(parameter.default), "form": form, "edits": edits}
    return render(request, "tables/parameter.html", context)


def _change(
    request: SignedInRequest, table: DataTable, key: tuple[str, ...], row: Row, rows: Mapping[tuple[str, ...], Row]
) -> None:
    check_not_anothers(table, row, request.user)
    if key and "delete" in request.POST:
        change_rows(table=table, delete=[key], by=request.user)
    elif not key and table.key_of(row) in rows:
        taken = Text("Такий рядок уже є: відкрийте його, щоб змінити.", "That row exists: open it to change it.")
        raise InputError(taken, table.key[-1])
    else:
        change_rows(table=table, save=[row], by=request.user)


def _saved(request: SignedInRequest, *destination: str) -> HttpResponse:
    messages.success(
        request, _("Збережено. Уже видані завдання не змінилися: оновити їх можна повторною перевіркою завдання.")
    )
    return redirect(*destination)


def _changes(table: DataTable, edit: Edit) -> list[tuple[object, str, str]]:
    old, new = edit.old or {}, edit.new or {}
    changed = (column for column in table.columns if old.get(column.key) != new.get(column.key))
    return [(column.label, column.show(old.get(column.key)), column.show(new.get(column.key))) for column in changed]


def _found(known: Mapping[str, T], name: str) -> T:
    if name not in known:
        raise Http404
    return known[name]
