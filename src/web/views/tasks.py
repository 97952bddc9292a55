"""Starting, watching and stopping a run."""

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from ...common.errors import InputError
from ...text.language import tr
from ..models import Task
from ..runner import RUNNER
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
