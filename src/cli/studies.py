"""`horarium whatif` and `horarium tradeoff`."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import typer
from rich.console import RenderableType
from rich.text import Text

from ..api.storage import save_plan, save_problem
from ..domain.answers import Front, Outcome
from ..formats.files import file_name
from ..formats.scenario_file import read_scenarios
from ..portfolio.job import Job, Options
from ..reports.comparison import scenario_rows, teacher_rows
from ..reports.gains import gain_lines
from ..reports.loads import load_figures
from ..reports.pages import tradeoff_page, whatif_page
from ..reports.terminal_answers import headed, rows_table, wide_tables
from ..reports.terminal_front import front_summary
from ..runtime.writing import make_folder, write_atomically
from ..scoring import score
from ..studies.tradeoff import tradeoff
from ..studies.whatif import compare
from ..text.language import tr
from .terminal import NO_VALID_PLAN, Terminal


def run_whatif(
    terminal: Terminal,
    paths: tuple[Path, Path],
    folder: Path,
    until: int,
    base: Path | None,
    options: Options,
) -> None:
    """Solve each scenario up to phase `until`, and write the comparison in `folder`.

    `paths` are those of the problem and the scenario file. `base` is a plan of the unchanged problem.
    """
    problem = terminal.load(paths[0])
    scenarios = read_scenarios(problem, paths[1])
    terminal.warn(warning for scenario in scenarios for warning in scenario.problem.warnings)
    start = terminal.load_plan(problem, base) if base else None
    make_folder(folder)
    with terminal.solving(options, announce=False) as timed:
        outcomes = compare(Job(timed), problem, scenarios, until, start)
    entries = [
        _saved(outcome, folder, f"{n:02}-{file_name(outcome.name)}") for n, outcome in enumerate(outcomes)
    ]
    _write(terminal, entries, folder / "comparison.json")
    write_atomically(folder / "comparison.html", whatif_page(outcomes))
    if not terminal.as_json:
        terminal.print(*_comparison(terminal, outcomes), Text(tr("Saved in {folder}", folder=folder)))
    if not any(outcome.feasible for outcome in outcomes):
        raise typer.Exit(NO_VALID_PLAN)


def run_tradeoff(terminal: Terminal, path: Path, folder: Path, base: Path | None, options: Options) -> None:
    """Find the Pareto front of workload spread against preference, and write its plans in `folder`."""
    problem = terminal.load(path)
    in_hand = terminal.load_plan(problem, base) if base else None
    make_folder(folder)
    with terminal.solving(options) as timed:
        front = tradeoff(problem, base=in_hand, **timed)
    entries = [_saved_point(front, n, folder) for n in range(1, len(front.points) + 1)]
    _write(terminal, entries, folder / "tradeoff.json")
    write_atomically(folder / "tradeoff.html", tradeoff_page(problem, front))
    if not terminal.as_json:
        terminal.print(*front_summary(terminal.out, front), Text(tr("Saved in {folder}", folder=folder)))


def _saved_point(front: Front, number: int, folder: Path) -> dict[str, object]:
    """Save the point's plan, and give its entry. The file is a list, so each repeats what is true of all."""
    point, base, name = front.points[number - 1], front.base, f"point-{number:02}.json"
    save_plan(point.plan, folder / name)
    return {
        "load_spread": point.load_spread,
        "preference": point.preference,
        "plan": name,
        "proven": point.proven,
        "complete": front.complete,
        "base": base
        and {"load_spread": base.load_spread, "preference": base.preference, "given": front.base_is_given},
        "effects": [effect.to_dict() for effect in point.effects],
    }


def _saved(outcome: Outcome, folder: Path, name: str) -> dict[str, object]:
    """Save the scenario's problem and plan, and give its entry of the comparison."""
    save_problem(outcome.problem, folder / name / "problem.yaml")
    entry: dict[str, object] = {
        "name": outcome.name,
        "feasible": outcome.feasible,
        "problem": f"{name}/problem.yaml",
    }
    if (plan := outcome.plan) is None:
        (folder / name / "plan.json").unlink(missing_ok=True)  # an earlier run's would pass for this one's
        entry |= {"score": None, "plan": None, "status": "infeasible" if outcome.impossible else "not_found"}
        return entry | {
            "message": outcome.message,
            "explanation": outcome.explanation and outcome.explanation.to_dict(),
        }
    save_plan(plan, folder / name / "plan.json")
    proven = plan.runs and all(run.status == "optimal" for run in plan.runs)
    entry |= {
        "score": score(plan).to_dict(),
        "plan": f"{name}/plan.json",
        "status": "optimal" if proven else "feasible",
    }
    entry |= asdict(load_figures(plan.assignment))
    return entry | {"changes": outcome.changes.to_dict(), "effects": [e.to_dict() for e in outcome.effects]}


def _comparison(terminal: Terminal, outcomes: Sequence[Outcome]) -> Iterator[RenderableType]:
    yield rows_table(terminal.out, scenario_rows(outcomes))
    if any(outcome.feasible and outcome.problem.teachers for outcome in outcomes):
        yield from wide_tables(terminal.out, teacher_rows(outcomes))
    for outcome in outcomes:
        if lines := [*gain_lines(outcome.effects), *outcome.remarks()]:
            yield headed(outcome.name, lines, "bold" if outcome.feasible else "bold red")


def _write(terminal: Terminal, entries: list[dict[str, object]], path: Path) -> None:
    write_atomically(path, json.dumps(entries, indent=1, ensure_ascii=False) + "\n")
    if terminal.as_json:
        terminal.print_json(entries)
