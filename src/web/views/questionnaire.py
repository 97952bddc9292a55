"""Teachers' private links, and the form behind each."""

import threading

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from ...domain.entities import Teacher
from ...domain.problem import Problem
from ...text.language import later, tr
from ...text.words import fold, ordinal
from .. import fields as form
from .. import store
from ..fields import FormField
from ..models import Invitation, new_token
from ..state import Data, State
from .common import Visit, term_view

_PAINTED = ("unavailable", "avoid")
_RANKS = 5
# Python's threads share one core, so a crowd of teachers served all at once would starve every other page.
_ONE_AT_A_TIME = threading.Lock()


@term_view
def manage(visit: Visit) -> HttpResponse:
    """Show the teachers' links.

    A POST opens or closes the questionnaire, or makes, renews or revokes links.
    """
    term, teachers = visit.term, visit.state.problem.teachers
    if visit.is_post:
        action, teacher = visit.posted.get("action"), visit.posted.get("teacher")
        if action in ("open", "close"):
            term.questionnaire_open = action == "open"
            term.save(update_fields=("questionnaire_open",))
        elif action == "invite":
            Invitation.objects.bulk_create(
                [Invitation(term=term, teacher=name) for name in teachers], ignore_conflicts=True
            )
        elif teacher in teachers:
            term.invitations.update_or_create(
                teacher=teacher, defaults={"token": new_token() if action == "renew" else None}
            )
        return visit.go("questionnaire")
    invitations = {each.teacher: each for each in term.invitations.all() if each.teacher in teachers}
    return visit.page("questionnaire.html", "questionnaire", invitations=invitations)


@login_not_required
def answer(request: HttpRequest, token: str) -> HttpResponse:
    """The form behind one teacher's private link, which needs no account."""
    invitation = get_object_or_404(Invitation, token=token)
    with _ONE_AT_A_TIME:
        return _answer(request, invitation)


def _answer(request: HttpRequest, invitation: Invitation) -> HttpResponse:
    term, name = invitation.term, invitation.teacher
    state = store.state_of(store.head(term))
    if name not in state.problem.teachers:
        raise Http404
    if not term.questionnaire_open:
        notice = {
            "heading": term.name,
            "text": tr("The questionnaire is closed. To change your answer, ask the coordinator."),
        }
        return render(request, "notice.html", notice, status=403 if request.method == "POST" else 200)
    problem, teacher = state.problem, state.problem.teachers[name]
    if request.method == "POST":
        with store.locked(term):
            what = store.note(later("{name} answered the questionnaire"), name=teacher.name or name)
            store.change(
                term, teacher.name or name, what, lambda latest: _answered(latest, name, request.POST.dict())
            )
            Invitation.objects.filter(pk=invitation.pk).update(answered=timezone.now())
        return redirect(f"{request.path}?saved")
    context = {
        "title": term.name,
        "teacher": teacher,
        "calendar": problem.calendar,
        "fields": _ranks(problem, teacher),
    }
    marks = form.painted(problem.calendar, _record(state.data, name), _PAINTED)
    return render(
        request,
        "answer.html",
        context | {"marks": marks, "states": _PAINTED, "saved": "saved" in request.GET},
    )


def _options(problem: Problem, teacher: Teacher) -> dict[str, list[str]]:
    """Each label on offer, with the names that it stands for: an area, or one of the present choices."""
    areas = {
        section.area for section in problem.sections.values() if section.is_open and teacher.can(section)
    }
    options = {area: [area] for area in areas} | {
        ", ".join(sorted(tied)): sorted(tied) for tied in teacher.prefers if tied
    }
    return dict(sorted(options.items(), key=lambda option: fold(option[0])))


def _ranks(problem: Problem, teacher: Teacher) -> list[FormField]:
    def described(label: str) -> str:
        names = list(dict.fromkeys(s.name for s in problem.sections.values() if s.area == label and s.name))
        return f"{label} ({', '.join(names[:3])}{', …' * (len(names) > 3)})" if names else label

    options = [("", ""), *((label, described(label)) for label in _options(problem, teacher))]
    chosen = [", ".join(sorted(tied)) for tied in teacher.prefers]
    chosen += [""] * (min(_RANKS, len(options) - 1) - len(chosen))
    return [
        FormField(f"prefers.{n}", tr("{nth} choice", nth=ordinal(n + 1)), value, options=options)
        for n, value in enumerate(chosen)
    ]


def _answered(state: State, name: str, posted: form.Posted) -> State:
    """Only these three fields of this one teacher can change, whatever is posted."""
    data, problem = state.data, state.problem
    record = _record(data, name)
    options = _options(problem, problem.teachers[name])
    labels = dict.fromkeys(
        value for key, value in posted.items() if key.startswith("prefers.") and value in options
    )
    changes = {"prefers": [form.rank_of(options[label]) for label in labels] or None}
    changes |= form.times_from(problem.calendar, posted, record, _PAINTED)
    data["teachers"][data["teachers"].index(record)] = form.updated(record, changes)
    return state.with_data(data, 1)


def _record(data: Data, name: str) -> Data:
    for record in data["teachers"]:
        if record["id"] == name:
            return dict(record)
    raise Http404
