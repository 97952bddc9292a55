"""`horarium whatif` and `horarium tradeoff`."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import typer
from rich.console import RenderableType
from rich.text import Text

from ..api.storage import save_plan, save_problem
from ..domain.answers import Outcome
from ..formats.files import file_name
from ..formats.scenario_file import read_scenarios
from ..portfolio.job import Job, Options
from ..reports.comparison import front_rows, scenario_rows, teacher_rows
from ..reports.loads import load_figures
from ..reports.pages import tradeoff_page, whatif_page
from ..reports.terminal_answers import front_chart, rows_table, wide_tables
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


def run_tradeoff(terminal: Terminal, path: Path, folder: Path, options: Options) -> None:
    """Find the Pareto front of workload spread against preference, and write its plans in `folder`."""
    problem = terminal.load(path)
    make_folder(folder)
    with terminal.solving(options) as timed:
        front = tradeoff(problem, **timed)
    entries: list[dict[str, object]] = []
    for number, point in enumerate(front.points, start=1):
        save_plan(point.plan, folder / (name := f"point-{number:02}.json"))
        entries.append(
            {
                "load_spread": point.load_spread,
                "preference": point.preference,
                "plan": name,
                "proven": point.proven,
            }
        )
    _write(terminal, entries, folder / "tradeoff.json")
    write_atomically(folder / "tradeoff.html", tradeoff_page(problem, front))
    if not terminal.as_json:
        charts = [front_chart(terminal.out, front.points)] if len(front.points) > 1 else []
        terminal.print(
            rows_table(terminal.out, front_rows(front)), *charts, Text(tr("Saved in {folder}", folder=folder))
        )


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
    return entry | asdict(load_figures(plan.assignment)) | {"changes": outcome.changes.to_dict()}


def _comparison(terminal: Terminal, outcomes: Sequence[Outcome]) -> Iterator[RenderableType]:
    yield rows_table(terminal.out, scenario_rows(outcomes))
    if any(outcome.feasible and outcome.problem.teachers for outcome in outcomes):
        yield from wide_tables(terminal.out, teacher_rows(outcomes))
    for outcome in outcomes:
        if lines := outcome.remarks():
            yield Text.assemble(
                (outcome.name, "bold" if outcome.feasible else "bold red"), *(f"\n  {x}" for x in lines)
            )


def _write(terminal: Terminal, entries: list[dict[str, object]], path: Path) -> None:
    write_atomically(path, json.dumps(entries, indent=1, ensure_ascii=False) + "\n")
    if terminal.as_json:
        terminal.print_json(entries)
