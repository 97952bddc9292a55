"""The queue of tasks.

One runs at a time, in a child process, so that it has the cores and pages stay quick.
"""

import contextlib
import json
import logging
import queue
import subprocess
import sys
import threading
import time
from dataclasses import asdict, replace
from typing import Any

from django.db import close_old_connections

from ..domain.plans import Assignment, Plan, RoomPlan
from ..text.language import language, later, speaking, tr
from . import store
from .models import Task, Term
from .state import State
from .store import StaleVersion, note

MOST_WAITING = 8
_SOLVED = {1: later("Teachers chosen"), 2: later("Times chosen"), 3: later("Rooms chosen")}


class Runner:
    def __init__(self) -> None:
        self._waiting: queue.Queue[int] = queue.Queue()
        self._admitting = threading.Lock()
        self._children: dict[int, subprocess.Popen[str]] = {}
        self._stopping: set[int] = set()
        self._progress: dict[int, dict[str, Any]] = {}

    def start(self) -> None:
        """Start the thread that works through the queue.

        Tasks that an earlier server left are interrupted.
        """
        Task.objects.filter(status__in=Task.ACTIVE).update(status="interrupted")
        threading.Thread(target=self._work, daemon=True).start()

    def submit(self, term: Term, kind: str, author: str, request: dict[str, Any]) -> None:
        """Queue a task on a term's latest version.

        Raises `StaleVersion` if the term has an active task already, or the queue is full.
        """
        with self._admitting:
            active = Task.objects.filter(status__in=Task.ACTIVE)
            if active.filter(term=term).exists():
                raise StaleVersion(tr("Something is already running for this term. Wait for it, or stop it."))
            if active.count() > MOST_WAITING:
                raise StaleVersion(tr("The queue is full. Try again in a few minutes."))
            text = json.dumps(request | {"language": language()})
            self._waiting.put(
                term.tasks.create(version=store.head(term), kind=kind, author=author, request=text).pk
            )

    def stop(self, task: Task) -> None:
        """Cancel a task that is queued, or ask one that is running to stop."""
        if not Task.objects.filter(pk=task.pk, status="queued").update(status="interrupted"):
            self._stopping.add(task.pk)
            self._pass_stop_on(task.pk)

    def progress(self, task: Task) -> dict[str, Any]:
        """What a task last reported, with the seconds that it has run and its time limit."""
        known = dict(self._progress.get(task.pk) or {"label": tr("Waiting for its turn")})
        seconds = round(time.monotonic() - known.pop("started", time.monotonic()))
        return known | {"seconds": seconds, "limit": json.loads(task.request)["time_limit"]}

    def _work(self) -> None:
        while True:
            number = self._waiting.get()
            try:
                close_old_connections()
                if Task.objects.filter(pk=number, status="queued").update(status="running"):
                    self._run(Task.objects.get(pk=number))
            except Exception:  # whatever went wrong with this task, the next must still get its turn
                logging.getLogger(__name__).exception("Task %s failed", number)
            with contextlib.suppress(Exception):
                Task.objects.filter(pk=number, status="running").update(status="interrupted")

    def _run(self, task: Task) -> None:
        request = json.loads(task.request) | {
            "kind": task.kind,
            "state": asdict(store.state_of(task.version)),
        }
        with speaking(request["language"]):
            result = self._result_of_child(task.pk, request)
            if result is None or not Task.objects.filter(pk=task.pk).exists():
                return
            with store.locked(task.term):
                if plan_text := result.pop("plan", None):
                    _record_plan(task, request, plan_text)
                task.status, task.result = "failed" if "message" in result else "done", json.dumps(result)
                task.save()

    def _result_of_child(self, number: int, request: dict[str, Any]) -> dict[str, Any] | None:
        command, started = [sys.executable, "-m", f"{__package__}.worker"], time.monotonic()
        self._progress[number], result = {"label": tr("Starting"), "started": started}, None
        pipe = subprocess.PIPE
        # In a session of its own, a Ctrl-C at the server does not reach it. The closing pipe ends it instead.
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, encoding="ascii", errors="replace", start_new_session=True
        ) as child:
            assert child.stdin is not None and child.stdout is not None
            try:
                print(json.dumps(request), file=child.stdin, flush=True)
                for line in (line for line in child.stdout if line.startswith("{")):  # a solver may print too
                    message = json.loads(line)
                    result = message.get("result")
                    self._progress[number] = message.get("progress", {}) | {"started": started}
                    if (
                        number not in self._children
                    ):  # only now has it surely read the request, and no further
                        self._children[number] = child
                        self._pass_stop_on(number)
            finally:
                self._children.pop(number, None)
                self._progress.pop(number)
                self._stopping.discard(number)
        return result

    def _pass_stop_on(self, number: int) -> None:
        if number in self._stopping and (child := self._children.get(number)):
            with contextlib.suppress(OSError, ValueError):  # it has just ended
                print(file=child.stdin, flush=True)


def with_solved(before: State, plan_text: str, kept_phases: int = 0) -> State:
    """Later phases of the earlier plan stay, marked as out of date, so that they can be repaired."""
    old, new = before.plan, State(before.data_text, plan_text).plan
    assert new is not None
    if old is None:
        return State(before.data_text, plan_text)
    return State(before.data_text).with_plan(_joined(old, new, kept_phases), new.phase + 1)


def _joined(old: Plan, new: Plan, kept_phases: int) -> Plan:
    """Phase by phase: the new result if it was solved now, else the old one with the record of its run."""
    assignment = old.assignment if kept_phases and old.teachers == new.teachers else new.assignment
    timed = [plan.schedule for plan in (new, old) if not isinstance(plan, Assignment)]
    if not timed:
        return assignment
    schedule = replace(timed[0], assignment=assignment, run=timed[-1 if kept_phases == 2 else 0].run)
    roomed = next((plan for plan in (new, old) if isinstance(plan, RoomPlan)), None)
    return replace(roomed, schedule=schedule) if roomed else schedule


def _record_plan(task: Task, request: dict[str, Any], plan_text: str) -> None:
    """The run is a version with the data that it used. Data that came in meanwhile is put back on top."""
    used, meanwhile = store.state_of(task.version), store.state_of(store.head(task.term))
    solved = with_solved(used, plan_text, {None: 0, "teachers": 1, "times": 2}[request["keep"]])
    reached = min(3, int(solved.stale[:1] or 4) - 1, solved.plan.phase if solved.plan else 1)
    store.change(task.term, task.author, note(_SOLVED[reached]), lambda state: solved)
    if meanwhile.data_text != used.data_text:
        what = note(later("Data that was changed during the run"))
        store.change(task.term, task.author, what, lambda state: state.with_data(meanwhile.data, 1))


RUNNER = Runner()
