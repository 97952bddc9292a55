"""`horarium diff` and `horarium why`."""

from pathlib import Path
from typing import TYPE_CHECKING

import typer

from ..common.errors import InputError
from ..domain.answers import Price
from ..domain.changes import diff
from ..domain.plans import Plan
from ..formats.plan_writer import plan_data
from ..reports.terminal_answers import changes_summary, moves_table, price_summary
from ..studies.moves import moves
from ..text.language import tr
from .terminal import NO_VALID_PLAN, Terminal

if TYPE_CHECKING:
    from ..portfolio.job import Options


def run_diff(terminal: Terminal, problem_path: Path, before: Path, after: Path) -> None:
    """Print what differs between two plans. Either may have been made for an earlier state of the problem."""
    problem = terminal.load(problem_path)
    changes = diff(
        terminal.load_plan(problem, before, outdated=True), terminal.load_plan(problem, after, outdated=True)
    )
    if terminal.as_json:
        terminal.print_json(changes.to_dict())
    else:
        terminal.print(*changes_summary(terminal.out, changes))


def run_why(
    terminal: Terminal,
    paths: tuple[Path, Path],
    pins: list[str],
    forbids: list[str],
    lesson: str | None,
    options: "Options",
) -> None:
    """Price some pins and forbids, or list where one `lesson` could go.

    `paths` are those of the problem and the plan.
    """
    if lesson and (pins or forbids):
        raise InputError(tr("ask about either a --lesson or pins, not both."))
    plan = terminal.load_plan(terminal.load(paths[0]), paths[1])
    if lesson:
        _list_moves(terminal, plan, lesson)
        return
    from ..studies.why import why

    with terminal.solving(options, announce=False) as timed:
        price = why(plan, pins, forbids, **timed)
    if terminal.as_json:
        terminal.print_json(_price_data(price))
    else:
        terminal.print(*price_summary(terminal.out, price))
    if not price.possible:
        raise typer.Exit(NO_VALID_PLAN)


def _price_data(price: Price) -> dict[str, object]:
    if price.plan is None:
        return {"feasible": False, "explanation": price.explanation and price.explanation.to_dict()}
    data = {"feasible": True, "cost": price.cost, "rules": dict(price.rules)}
    return data | {"changes": price.changes.to_dict(), "plan": plan_data(price.plan)}


def _list_moves(terminal: Terminal, plan: Plan, lesson: str) -> None:
    section, _, index = lesson.rpartition("#")
    numbered = lesson not in plan.problem.sections and index.isdecimal()
    found = moves(plan, section, int(index)) if numbered else moves(plan, lesson)
    if not terminal.as_json:
        terminal.print(moves_table(terminal.out, plan, found))
        return
    calendar = plan.problem.calendar
    terminal.print_json(
        [
            {
                "day": calendar.days[move.lesson.day],
                "start": calendar.slots[move.lesson.start].id,
                "room": move.lesson.room,
            }
            | {"cost": move.cost, "rules": dict(move.rules), "obstacles": move.obstacles}
            for move in found
        ]
    )
