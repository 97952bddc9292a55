"""`horarium solve`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import typer
from rich.text import Text

from ..domain.errors import InputError, NoPlanError, TimeLimitError
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..formats import itc
from ..formats.files import make_folder, read_bytes, write_atomically
from ..formats.plan_file import plan_data, read_outdated_plan
from ..planning.api import solve
from ..planning.job import Options
from ..planning.storage import load_plan, save_plan
from ..reports.figures import PHASE_NAMES
from ..reports.terminal import summary, verdict
from ..scoring import score
from .terminal import NO_VALID_PLAN, Terminal


@dataclass(frozen=True)
class Request:
    until: int
    start: Path | None
    keep: Literal["teachers", "times"] | None
    pins: list[str]
    forbids: list[str]


def run_solve(terminal: Terminal, path: Path, folder: Path, request: Request, options: Options) -> None:
    if request.keep and request.start is None:
        raise InputError(f"--keep {request.keep} needs --from PLAN, the plan to keep them from.")
    problem = terminal.load(path)
    start = _start(terminal, problem, request)
    make_folder(folder)  # better to fail now than after a minute's work
    try:
        with terminal.solving(options) as timed:
            plan = solve(
                problem,
                until=request.until,
                start=start,
                keep=request.keep,
                pins=request.pins,
                forbids=request.forbids,
                **timed,
            )
    except NoPlanError as error:
        if error.partial and isinstance(error, TimeLimitError) and terminal.stop.is_set():
            _save_interrupted(terminal, error.partial, folder)
            raise typer.Exit(NO_VALID_PLAN) from None
        if error.partial:
            save_plan(error.partial, folder / "partial.json")
            terminal.err.print(Text(f"What was settled is in {folder / 'partial.json'}.", "dim"))
        raise
    if terminal.stop.is_set():
        terminal.err.print("Stopped early, with the best plan so far.")
    _save(terminal, plan, folder / "plan.json")
    if path.suffix.lower() in itc.SUFFIXES and plan.phase == 3:
        save_plan(plan, folder / "plan.sol")


def _start(terminal: Terminal, problem: Problem, request: Request) -> Plan | None:
    """A plan that is only a starting point may be older than the problem. One that is kept must match it."""
    if request.start is None:
        return None
    if request.keep:
        return load_plan(problem, request.start)
    plan, warnings = read_outdated_plan(problem, request.start)
    terminal.warn(warnings)
    return plan


def _save(terminal: Terminal, plan: Plan, path: Path) -> None:
    save_plan(plan, path)
    if terminal.as_json:
        terminal.print_json(plan_data(plan))
    else:
        result = score(plan)
        terminal.print(*summary(terminal.out, plan, result), verdict(result) + Text(f" Saved as {path}"))


def _save_interrupted(terminal: Terminal, plan: Plan, folder: Path) -> None:
    """Save the phases that were finished, without losing an earlier plan that may have had them all."""
    path = folder / "plan.json"
    note = (
        f"Stopped before any {PHASE_NAMES[plan.phase + 1]} were found; the plan ends at phase {plan.phase}."
    )
    if path.is_file():
        write_atomically(folder / "plan.previous.json", read_bytes(path))
        note += f" The earlier one is now {folder / 'plan.previous.json'}."
    terminal.err.print(Text(note, "yellow"))
    _save(terminal, plan, path)
