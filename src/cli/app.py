"""The subcommands and their flags. The work is done in the modules that they import."""

from pathlib import Path
from typing import Annotated

import typer

from .. import __version__
from . import options as flag

app = typer.Typer(
    help="Plan a department's term: who teaches what, when and where.",
    epilog="Exit status: 0 a valid result, 1 no valid plan, 2 bad input or usage.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"horarium {__version__}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exists to give the command its `--version`."""


@app.command()
def solve(
    problem: flag.ProblemPath,
    output: flag.Output = Path("out"),
    as_json: flag.AsJson = False,
    until: flag.Until = 3,
    start: flag.Start = None,
    keep: flag.KeepPart = None,
    pins: flag.Pins = None,
    forbids: flag.Forbids = None,
    solver: flag.SolverChoice = flag.Solver.auto,
    method: flag.MethodChoice = flag.Method.auto,
    time_limit: flag.TimeLimit = 60,
    threads: flag.Threads = None,
    seed: flag.Seed = 0,
    write_models: flag.WriteModels = None,
    iterations: flag.Iterations = None,
    start_temperature: flag.StartTemperature = None,
    end_temperature: flag.EndTemperature = None,
    history: flag.History = None,
) -> None:
    """Choose teachers, times and rooms, and save them as DIR/plan.json. Ctrl-C saves the best so far."""
    from .solve import Request, run_solve
    from .terminal import Terminal

    request = Request(until, start, keep.value if keep else None, pins or [], forbids or [])
    with Terminal(as_json) as terminal:
        effort = terminal.effort(solver.value, method.value, time_limit, threads, seed)
        effort |= {"write_models": write_models, "iterations": iterations, "history": history}
        effort |= {"start_temperature": start_temperature, "end_temperature": end_temperature}
        run_solve(terminal, problem, output, request, effort)


@app.command()
def check(
    problem: flag.ProblemPath,
    plan: Annotated[Path | None, typer.Argument(metavar="[PLAN]", help="A plan to score.")] = None,
    as_json: flag.AsJson = False,
) -> None:
    """Look for mistakes in a problem, or score a plan against it."""
    from .check import run_check
    from .terminal import Terminal

    with Terminal(as_json) as terminal:
        run_check(terminal, problem, plan)


@app.command()
def show(
    problem: flag.ProblemPath,
    plan: flag.PlanPath,
    teacher: Annotated[str | None, typer.Option(metavar="ID", help="This teacher's week.")] = None,
    cohort: Annotated[str | None, typer.Option(metavar="ID", help="This cohort's week.")] = None,
    room: Annotated[str | None, typer.Option(metavar="ID", help="This room's week.")] = None,
) -> None:
    """Print the week of a teacher, a cohort or a room."""
    from .show import run_show
    from .terminal import Terminal

    with Terminal() as terminal:
        run_show(terminal, problem, plan, {"teacher": teacher, "cohort": cohort, "room": room})
