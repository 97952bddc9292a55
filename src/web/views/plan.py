"""The three steps of a plan, and changing each by hand."""

from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from ...common.errors import InputError
from ...domain.answers import Move
from ...domain.entities import Ref
from ...domain.plans import Lesson, Plan, lessons_of
from ...domain.rules import CATALOGUE
from ...reports.figures import signed
from ...reports.loads import load_figures, vacancies
from ...reports.pages import load_bars
from ...reports.week_grids import WeekGrids
from ...studies.moves import moves
from ...text.language import later, tr
from .. import hand_edits
from ..state import State, fingerprint
from ..store import StaleVersion, note
from .common import Visit, term_view

_VIEWPOINTS = ("cohort", "teacher", "room")
_TEACHER_NOTES = {
    "assign": later("{section} given to {teacher}"),
    "pin": later("{section} pinned to {teacher}"),
    "forbid": later("{section} barred from {teacher}"),
    "release": later("Pins of {section} removed"),
}


@term_view
def teachers(visit: Visit) -> HttpResponse:
    """The screen of phase 1: each teacher's sections and workload, and the vacancies."""
    plan = visit.state.plan
    figures = {"bars": load_bars(plan.assignment), "loads": load_figures(plan.assignment)} if plan else {}
    problem, vacant = visit.state.problem, vacancies(plan.assignment) if plan else []
    pins = (pin for pin in problem.pins if pin.teacher or pin.not_teacher)
    pinned = {code for pin in pins for code in problem.joins.codes(pin.section)}
    return _step(visit, 1, "plan_teachers.html", pinned=pinned, vacancies=vacant, **figures)


@term_view
def times(visit: Visit) -> HttpResponse:
    """The screen of phase 2: the week that the query's `of` names as `kind:id`, or else the first one."""
    plan, week, choices = visit.state.plan, None, {}
    if plan and plan.phase > 1:
        weeks = WeekGrids(plan)
        choices = {kind: list(own) for kind in _VIEWPOINTS if (own := weeks.groups(kind))}
        offered = [f"{kind}:{name}" for kind, names in choices.items() for name in names]
        asked, default = visit.query.get("of", ""), offered[0] if offered else "all:"
        kind, _, name = (asked if asked in offered else default).partition(":")
        lessons = lessons_of(plan, Ref(kind, name)) if name else plan.lessons
        week = weeks.week(kind, name, lessons, whole_day=True)
    return _step(
        visit,
        2,
        "plan_times.html",
        week=week,
        choices=choices,
        pinned=hand_edits.pinned_lessons(plan, "times"),
    )


@term_view
def rooms(visit: Visit) -> HttpResponse:
    """The screen of phase 3: one day, with a row for each room."""
    plan, day = visit.state.plan, visit.number("day", 0, len(visit.state.problem.calendar.days) - 1, 0)
    week = WeekGrids(plan).rooms_on(day) if plan and plan.phase == 3 else None
    return _step(
        visit, 3, "plan_rooms.html", week=week, day=day, pinned=hand_edits.pinned_lessons(plan, "room")
    )


@term_view
def list_moves(visit: Visit) -> HttpResponse:
    """As JSON, the other times that a lesson could take, or the other rooms, with any obstacles."""
    plan = visit.state.plan
    try:
        lesson = _lesson(visit, visit.state)
    except StaleVersion as conflict:
        return JsonResponse({"error": str(conflict)}, status=409)
    assert plan is not None
    wanted = visit.query.get("of") == "rooms"
    found = [move for move in moves(plan, *lesson.key) if (move.lesson.time == lesson.time) == wanted]
    is_stuck = all(move.obstacles for move in found)
    hint = tr("This lesson fits nowhere else. Each ✕ says why.") if is_stuck else ""
    return JsonResponse({"moves": [_described(plan, move) for move in found], "hint": hint})


@require_POST
@term_view
def assign(visit: Visit) -> HttpResponse:
    """Apply a hand edit to a section's teachers."""
    action, section, teacher = (visit.posted.get(name, "") for name in ("action", "section", "teacher"))
    if action not in _TEACHER_NOTES:
        raise Http404

    def edit(state: State) -> State:
        _require_same_plan(visit, state)
        return hand_edits.with_teacher(state, action, section, teacher, visit.posted.get("replaces", ""))

    visit.change(note(_TEACHER_NOTES[action], section=section, teacher=teacher or "-"), edit)
    return visit.back()


@require_POST
@term_view
def place(visit: Visit) -> HttpResponse:
    """Move a lesson by hand, or pin or unpin its time or room."""
    action, section = visit.posted.get("action"), visit.posted.get("section", "")

    def edit(state: State) -> State:
        lesson = _lesson(visit, state)
        if action == "move":
            return hand_edits.with_move(state, lesson, visit.posted.get("target", ""))
        return hand_edits.with_pin(
            state, lesson, "room" if visit.posted.get("of") == "rooms" else "times", action == "pin"
        )

    texts = {"move": later("A lesson of {section} moved"), "pin": later("A lesson of {section} pinned")}
    visit.change(
        note(texts.get(action or "", later("A lesson of {section} unpinned")), section=section), edit
    )
    return visit.back()


def _step(visit: Visit, phase: int, template: str, **context: Any) -> HttpResponse:
    state, last = visit.state, visit.term.tasks.filter(kind="solve").order_by("pk").last()
    is_unmended = last and last.status == "failed" and last.version.data == state.data_text
    failed = last if is_unmended or (last and last.status == "interrupted") else None
    shared = {
        "phase": phase,
        "plan": state.plan,
        "verdict": state.verdict,
        "failed": failed,
        "seen": fingerprint(state.plan_text),
    }
    return visit.page(template, "plan", **shared, **context)


def _require_same_plan(visit: Visit, state: State) -> None:
    if (visit.posted or visit.query).get("seen") != fingerprint(state.plan_text):
        raise StaleVersion(
            tr("The plan has changed since this page was opened, so nothing was done. Try again.")
        )


def _lesson(visit: Visit, state: State) -> Lesson:
    _require_same_plan(visit, state)
    key = (visit.posted or visit.query).get("section"), visit.number("index", 0, 10**6)
    for lesson in state.plan.lessons if state.plan else ():
        if lesson.key == key:
            return lesson
    raise InputError(tr("the plan has no lesson {index} of section {section}.", index=key[1], section=key[0]))


def _described(plan: Plan, move: Move) -> dict[str, object]:
    lesson, calendar = move.lesson, plan.problem.calendar
    place = ", ".join(filter(None, [calendar.describe(lesson.meeting(calendar)), lesson.room]))
    prices = "; ".join(f"{tr(CATALOGUE[rule].summary)} {signed(cost)}" for rule, cost in move.rules.items())
    why = move.obstacles[0][1] if move.obstacles else prices or tr("The cost stays the same.")
    where = {
        "day": lesson.day,
        "start": lesson.start,
        "room": lesson.room,
        "target": hand_edits.target_of(lesson),
    }
    return where | {
        "cost": move.cost,
        "label": "✕" if move.cost is None else signed(move.cost),
        "why": f"{place}: {why}",
    }
