"""`horarium show`."""

from collections.abc import Mapping
from pathlib import Path

import typer
from rich.console import RenderableType
from rich.text import Text

from ..common.errors import InputError, refusal
from ..domain.entities import Cohort, Ref, Room, Teacher
from ..domain.plans import Plan, lessons_of
from ..formats.cursor import Findings
from ..formats.tree import clean
from ..reports.terminal import verdict
from ..reports.terminal_week import week_table
from ..scoring import score
from ..text.language import tr
from ..text.words import named
from .terminal import NO_VALID_PLAN, Terminal


def run_show(
    terminal: Terminal, problem_path: Path, plan_path: Path, wanted: Mapping[str, str | None]
) -> None:
    """Print weekly timetables. `wanted` maps "teacher", "cohort" and "room" each to a name, or to None."""
    owners = [Ref(kind, clean(name)) for kind, name in wanted.items() if name is not None]
    if not owners:
        raise InputError(tr("say whose week to show, with --teacher, --cohort or --room."))
    plan = terminal.load_plan(terminal.load(problem_path), plan_path)
    if plan.phase < (needed := 3 if wanted["room"] else 2):
        lacking = tr("rooms") if needed == 3 else tr("times")
        raise refusal(
            plan_path,
            tr(
                "this plan stops at phase {phase}, so it has no {lacking} to show.",
                phase=plan.phase,
                lacking=lacking,
            ),
        )
    terminal.print(*(_week(terminal, plan, owner) for owner in owners))
    if not (result := score(plan)).feasible:
        terminal.err.print(verdict(result) + Text(" " + tr("`horarium check` lists them.")))
        raise typer.Exit(NO_VALID_PLAN)


def _week(terminal: Terminal, plan: Plan, owner: Ref) -> RenderableType:
    known: Mapping[str, Teacher | Cohort | Room] = getattr(plan.problem, f"{owner.kind}s")
    if owner.id not in known:
        raise InputError(
            tr('unknown {kind} "{word}".', kind=tr(owner.kind), word=owner.id)
            + Findings().suggestion(owner.id, known)
        )
    name = known[owner.id].name
    title = named(owner.kind, owner.id) + (f": {name}" if name else "")
    if not lessons_of(plan, owner):
        return Text(tr("{title} has no lessons.", title=title))
    return week_table(terminal.out, plan, owner, title)
