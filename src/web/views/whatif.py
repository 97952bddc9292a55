"""Building scenarios by form, showing the last comparison and trade-off, and adopting from them."""

import json

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from ...formats.problem_source import effective_data
from ...formats.scenario_file import read_scenarios
from ...text.language import later, tr
from ..runner import with_solved
from ..state import Data, State
from ..store import StaleVersion, note
from .common import Visit, term_view


@term_view
def scenarios(visit: Visit) -> HttpResponse:
    """Show the scenarios, and the last comparison and trade-off. A POST adds or removes a scenario."""
    term, problem = visit.term, visit.state.problem
    if "remove" in visit.posted:
        term.scenarios.filter(pk=visit.number("remove", 0, 10**9)).delete()
    elif visit.is_post:
        record, others = _scenario(visit), [scenario.content["name"] for scenario in term.scenarios.all()]
        read_scenarios(problem, [*({"name": name} for name in others if name == record["name"]), record])
        term.scenarios.create(record=json.dumps(record))
    if visit.is_post:
        return visit.go("whatif")
    last = {kind: term.tasks.filter(kind=kind).order_by("pk").last() for kind in ("whatif", "tradeoff")}
    roles = list(dict.fromkeys(["regular", *(effective_data(problem).get("roles") or {})]))
    return visit.page(
        "what_if.html", "whatif", scenarios=term.scenarios.order_by("pk"), last=last, roles=roles
    )


@require_POST
@term_view
def adopt(visit: Visit, task_id: int) -> HttpResponse:
    """Make one result of a what-if or trade-off the term's own, unless the data has changed since it ran."""
    task = get_object_or_404(visit.term.tasks, pk=task_id)
    choices = task.outcome.get("choices", [])
    choice = choices[visit.number("choice", 0, len(choices) - 1)]

    def adopted(state: State) -> State:
        if state.data_text != task.version.data:
            raise StaleVersion(
                tr(
                    "The data has changed since this was worked out, and adopting it would undo that. "
                    "Run it again."
                )
            )
        return with_solved(
            State(choice.get("data_text", state.data_text), state.plan_text), choice["plan_text"]
        )

    visit.change(note(later("Adopted: {name}"), name=choice["label"]), adopted)
    return visit.go("plan_teachers", said=tr("Adopted: {name}", name=choice["label"]))


def _scenario(visit: Visit) -> Data:
    kind, teacher, hours, rule = (
        visit.posted.get(key, "").strip() for key in ("kind", "teacher", "hours", "rule")
    )
    known = visit.state.problem.teachers.get(teacher)
    who = known.name if known and known.name else teacher
    if kind == "leave":
        return {"name": tr("{name} on leave", name=who), "remove": {"teachers": [teacher]}}
    if kind == "hire":
        hired = {"id": teacher, "role": visit.posted.get("role", "regular"), "max_hours": hours or None}
        return {"name": tr("Hire {name}", name=teacher), "add": {"teachers": [hired]}}
    if kind == "extra":
        return {
            "name": tr("{name} with {n} extra hours", name=who, n=hours),
            "set": {"teachers": {teacher: {"extra_hours": hours}}},
        }
    if kind == "weight":
        weight = visit.posted.get("weight", "").strip()
        return {"name": f"{rule} = {weight}", "set": {"rules": {rule: weight}}}
    raise Http404
