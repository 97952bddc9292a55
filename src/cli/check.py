"""`horarium check`."""

from pathlib import Path

import typer
from rich.text import Text

from ..domain.problem import Problem
from ..explain.shortages import shortages, verdict_of
from ..reports.figures import problem_facts
from ..reports.terminal import verdict
from ..scoring import score
from ..text.language import tr
from .terminal import NO_VALID_PLAN, Terminal


def run_check(terminal: Terminal, problem_path: Path, plan_path: Path | None) -> None:
    """Check a problem, or score a plan of it if one is given. An invalid plan exits with `NO_VALID_PLAN`."""
    problem = terminal.load(problem_path, will_summarise=plan_path is not None)
    if plan_path is None:
        _check_problem(terminal, problem)
        return
    plan = terminal.load_plan(problem, plan_path)
    result = score(plan)
    if terminal.as_json:
        terminal.print_json(result.to_dict())
    else:
        terminal.print_summary(plan, result, verdict(result))
    if not result.feasible:
        raise typer.Exit(NO_VALID_PLAN)


def _check_problem(terminal: Terminal, problem: Problem) -> None:
    found = shortages(problem)
    if terminal.as_json:
        sizes = {kind: len(getattr(problem, kind)) for kind in ("teachers", "sections", "cohorts", "rooms")}
        notes = {"warnings": list(map(str, problem.warnings)), "shortages": [each.message for each in found]}
        terminal.print_json({"valid": not found, "name": problem.name, **sizes, **notes})
    else:
        outcome = ("\n" + verdict_of(found), "red") if found else (" " + tr("No mistakes found."), "green")
        terminal.print(Text.assemble((problem.name, "bold"), f": {problem_facts(problem)}.", outcome))
    if found:
        raise typer.Exit(NO_VALID_PLAN)
