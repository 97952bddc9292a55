"""The list of terms, starting one, and a term's first page."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from importlib import resources
from pathlib import Path
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from ...common.errors import InputError
from ...domain.explanation import summarised
from ...domain.problem import Problem
from ...explain.shortages import shortages
from ...formats.files import file_name
from ...formats.presets import shipped_presets
from ...formats.problem_file import problem_from_data, read_problem
from ...formats.problem_writer import problem_bytes
from ...formats.sheets.grids import CSV_SUFFIXES
from ...formats.starter import starter_data
from ...text.language import tr
from .. import store
from ..models import Term
from ..runner import RUNNER
from ..state import State
from .common import Visit, attachment, term_view

_EXAMPLES = ("small", "department", "term")


def terms(request: HttpRequest) -> HttpResponse:
    """List the terms, most recently changed first. A POST starts a new one."""
    faults: Sequence[Any] = ()
    if request.method == "POST":
        try:
            problem = _named(_starting_problem(request), request.POST.get("name", "").strip())
            return redirect("term", store.create_term(problem, str(request.user)).pk)
        except InputError as error:
            faults = error.faults
    context = {"terms": Term.objects.order_by("-changed"), "presets": shipped_presets(), "faults": faults}
    return render(request, "terms.html", context, status=400 if faults else 200)


@term_view
def overview(visit: Visit) -> HttpResponse:
    """A term's first page, with any shortages in its data and how many teachers have answered."""
    answered = visit.term.invitations.filter(answered__isnull=False).count()
    return visit.page(
        "overview.html", "overview", shortages=summarised(shortages(visit.state.problem)), answered=answered
    )


@term_view
def download(visit: Visit, ending: str) -> HttpResponse:
    """The term's problem, as a workbook or as YAML."""
    if ending not in ("xlsx", "yaml"):
        raise Http404
    return attachment(
        problem_bytes(visit.state.problem, f".{ending}"), f"{file_name(visit.term.name)}.{ending}"
    )


@require_POST
@term_view
def delete(visit: Visit) -> HttpResponse:
    """Stop a term's tasks and delete it with all its history. The user must have typed its name."""
    if visit.posted.get("name", "").strip() != visit.term.name:
        raise InputError(tr("To delete a term, type its name exactly."))
    for task in visit.term.tasks.all():
        RUNNER.stop(task)
    visit.term.delete()
    return redirect("terms")


def _starting_problem(request: HttpRequest) -> Problem:
    origin, _, which = request.POST.get("start", "").partition(":")
    if origin == "example" and which in _EXAMPLES:
        with resources.as_file(resources.files("horarium.examples") / f"{which}.yaml") as path:
            return read_problem(path)
    if origin == "preset":
        return problem_from_data(starter_data(which, date.today()))
    if origin == "term" and which.isdecimal() and (earlier := Term.objects.filter(pk=which[:9]).first()):
        return problem_from_data(store.state_of(store.head(earlier)).data | {"pins": []})
    if uploads := request.FILES.getlist("file"):
        return _uploaded(uploads)
    raise InputError(tr("Choose a file to upload."))


def _uploaded(uploads: Sequence[Any]) -> Problem:
    """One problem file, or the CSV files of a folder.

    Nothing else on the server's disk is ever read for it.
    """
    with tempfile.TemporaryDirectory() as folder:
        names = {}
        for upload in uploads:
            stem, suffix = Path(upload.name).stem.split(" - ")[-1], Path(upload.name).suffix
            path = Path(folder) / f"{file_name(stem)}.{file_name(suffix)}"
            path.write_bytes(upload.read())
            names[str(path)] = upload.name
        several = len(uploads) > 1 or path.suffix in CSV_SUFFIXES
        try:
            return read_problem(Path(folder) if several else path, preset_files=False)
        except InputError as error:
            raise InputError(
                replace(fault, file=names.get(fault.file or "")) for fault in error.faults
            ) from None


def _named(problem: Problem, name: str) -> Problem:
    return problem_from_data(State.of(problem).data | {"name": name}) if name else problem
