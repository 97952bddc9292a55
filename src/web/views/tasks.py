"""Starting, watching and stopping a run, and applying a remedy that it found."""

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from ...common.errors import InputError
from ...formats.scenario_file import with_edit
from ...text.language import later, tr
from ..models import Task
from ..runner import RUNNER
from ..state import State
from ..store import StaleVersion, note
from .common import Visit, term_view

_LONGEST_RUN = 3600  # seconds
_KEPT = {1: None, 2: "teachers", 3: "times"}


@require_POST
@term_view
def run(visit: Visit) -> HttpResponse:
    """Queue a task.

    The posted `what` is a phase, `rest` for all after the teachers, `all`, `whatif` or `tradeoff`.
    """
    what = visit.posted.get("what", "")
    time_limit = {"time_limit": visit.number("time_limit", 1, _LONGEST_RUN, 60)}
    if what == "tradeoff":
        RUNNER.submit(visit.term, what, visit.author, time_limit)
    elif what == "whatif":
        scenarios = [scenario.content for scenario in visit.term.scenarios.order_by("pk")]
        if not scenarios:
            raise InputError(tr("Add a scenario first."))
        RUNNER.submit(
            visit.term,
            what,
            visit.author,
            time_limit | {"scenarios": scenarios, "until": visit.number("until", 1, 3, 3)},
        )
    else:
        first, until = {"all": (1, 3), "rest": (2, 3)}.get(what) or (visit.number("what", 1, 3),) * 2
        if first - 1 > (visit.state.plan.phase if visit.state.plan else 0):
            raise InputError(tr("Run the step before this one first."))
        request = {"until": until, "keep": _KEPT[first], "least_change": "least_change" in visit.posted}
        RUNNER.submit(visit.term, "solve", visit.author, time_limit | request)
    return visit.back()


@term_view
def status(visit: Visit, task_id: int) -> HttpResponse:
    """A task's status and progress as JSON, for the page to poll."""
    task = get_object_or_404(visit.term.tasks.defer("result"), pk=task_id)
    return JsonResponse(
        {"status": task.status, "active": task.status in Task.ACTIVE, **RUNNER.progress(task)}
    )


@require_POST
@term_view
def stop(visit: Visit, task_id: int) -> HttpResponse:
    """Stop a task, and go back to the page that asked."""
    RUNNER.stop(get_object_or_404(visit.term.tasks, pk=task_id))
    return visit.back()


@require_POST
@term_view
def apply_remedy(visit: Visit, task_id: int) -> HttpResponse:
    """Make the edit of one remedy as a new version, unless the data has changed since it was verified."""
    task = get_object_or_404(visit.term.tasks, pk=task_id)
    remedies = (task.outcome.get("explanation") or {}).get("remedies", [])
    remedy = remedies[visit.number("remedy", 0, len(remedies) - 1)]
    if not remedy.get("edit") or remedy["withdrawn"]:
        raise Http404

    def remedied(state: State) -> State:
        if state.data_text != task.version.data:
            raise StaleVersion(tr("The data has changed since this remedy was found. Run it again."))
        return state.with_data(State.of(with_edit(state.problem, remedy["edit"])).data, 1)

    visit.change(note(later("Remedy applied: {what}"), what=remedy["message"]), remedied)
    messages.success(visit.request, tr("The data is changed. Run it again to get the plan."))
    return visit.back()
