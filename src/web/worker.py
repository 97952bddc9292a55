"""The child process that does one task. It reads a request and writes progress and a result, as JSON lines.

A further line on its input means stop and keep the best. The end of its input means that the server is gone.
"""

import contextlib
import json
import os
import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

import psutil

from ..api.solving import solve
from ..common.errors import HorariumError
from ..domain.errors import InfeasibleError, NoPlanError, TimeLimitError
from ..portfolio.job import Options
from ..reports.figures import figure, phase_label
from ..reports.pages import comparison, front_view, render
from ..runtime.progress import Progress
from ..studies.tradeoff import tradeoff
from ..studies.whatif import whatif
from ..text.language import speaking, tr
from .state import State

Message = dict[str, Any]
_LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)  # so that pages come first
_writing = threading.Lock()


def _solve(state: State, request: Message, options: Options) -> Message:
    keep, repair = request["keep"], request["least_change"] and state.plan is not None
    start = state.original_plan if keep or repair else None
    try:
        plan = solve(
            state.problem, until=request["until"], start=start, keep=keep, least_change=repair, **options
        )
    except NoPlanError as error:
        explanation = error.explanation if isinstance(error, InfeasibleError) else None
        failure = {"message": error.args[0], "explanation": explanation and explanation.to_dict()}
        settled = error.partial if isinstance(error, TimeLimitError) else None
        return failure | {"plan": settled and state.with_plan(settled).plan_text}
    return {"plan": state.with_plan(plan).plan_text}


def _whatif(state: State, request: Message, options: Options) -> Message:
    base = None if state.stale else state.plan
    outcomes = whatif(state.problem, request["scenarios"], until=request["until"], base=base, **options)
    choices = [
        {"label": outcome.name, **asdict(State.of(outcome.problem).with_plan(outcome.plan))}
        for outcome in outcomes
        if outcome.plan
    ]
    return {"html": render("comparison.html", **comparison(outcomes)), "choices": choices}


def _tradeoff(state: State, request: Message, options: Options) -> Message:
    front = tradeoff(state.problem, base=state.plan, **options)
    choices = [
        {"label": tr("Point {n}", n=number), "plan_text": state.with_plan(point.plan).plan_text}
        for number, point in enumerate(front.points, start=1)
    ]
    return {
        "html": render("front.html", **front_view(front)),
        "choices": choices,
    }


_KINDS: Mapping[str, Callable[[State, Message, Options], Message]] = {
    "solve": _solve,
    "whatif": _whatif,
    "tradeoff": _tradeoff,
}


def main() -> None:
    """Do the task that the first line of standard input describes, at low priority, and exit."""
    request, stop = json.loads(sys.stdin.readline()), threading.Event()
    threading.Thread(target=_obey, args=(stop,), daemon=True).start()
    psutil.Process().nice(_LOW_PRIORITY)

    def report(progress: Progress) -> None:
        with speaking(request["language"]):
            if progress.phases:
                figures = {"cost": figure(progress.cost), "bound": figure(progress.bound)}
                _send(
                    {
                        "progress": {
                            "label": tr("Phase {label}", label=phase_label(progress.phases)),
                            **figures,
                        }
                    }
                )
            elif label := progress.activity or progress.note:
                _send({"progress": {"label": label}})

    options: Options = {"time_limit": request["time_limit"], "stop": stop, "progress": report}
    with speaking(request["language"]):
        try:
            _send({"result": _KINDS[request["kind"]](State(**request["state"]), request, options)})
        except HorariumError as error:
            _send({"result": {"message": str(error)}})
    _leave()


def _send(message: Message) -> None:
    with _writing:
        try:
            print(json.dumps(message), flush=True)
        except OSError:
            _leave()


def _obey(stop: threading.Event) -> None:
    while os.read(sys.stdin.fileno(), 1):
        stop.set()
    _leave()


def _leave() -> None:
    """At once, and with any processes of its own: a solver's threads would not wait to be asked."""
    for child in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            child.kill()
    os._exit(0)


if __name__ == "__main__":
    main()
