"""The subcommands and their flags. The work is done in the modules that they import."""

from pathlib import Path
from typing import Annotated

import typer

from .. import __version__
from . import options as flag

app = typer.Typer(
    cls=flag.Group,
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


@app.command(cls=flag.Command)
def solve(
    problem: flag.ProblemPath,
    output: flag.Output = Path("out"),
    as_json: flag.AsJson = False,
    until: flag.Until = 3,
    start: flag.Start = None,
    keep: flag.KeepPart = None,
    pins: flag.Pins = None,
    forbids: flag.Forbids = None,
    least_change: flag.LeastChange = False,
    balance: flag.BalanceChoice = flag.Balance.lowest,
    alternatives: flag.Alternatives = None,
    solver: flag.SolverChoice = flag.Solver.auto,
    method: flag.MethodChoice = flag.Method.auto,
    time_limit: flag.TimeLimit = 60,
    threads: flag.Threads = None,
    seed: flag.Seed = 0,
    seeds: flag.Seeds = 1,
    cluster: flag.Cluster = None,
    no_explanation: flag.NoExplanation = False,
    write_models: flag.WriteModels = None,
    iterations: flag.Iterations = None,
    start_temperature: flag.StartTemperature = None,
    end_temperature: flag.EndTemperature = None,
    history: flag.History = None,
    lang: flag.Language = None,
) -> None:
    """Choose teachers, times and rooms, and save the plan and its reports in DIR.

    Ctrl-C saves the best so far.
    """
    from .solve import SolveFlags, run_solve
    from .terminal import Terminal

    aims = (least_change, balance.value, alternatives, seeds, not no_explanation)
    flags = SolveFlags(until, start, keep.value if keep else None, pins or [], forbids or [], *aims)
    with Terminal(as_json, lang) as terminal:
        effort = terminal.effort(solver.value, method.value, time_limit, threads, seed)
        effort |= {"write_models": write_models, "iterations": iterations, "history": history}
        effort |= {"start_temperature": start_temperature, "end_temperature": end_temperature}
        run_solve(terminal, problem, output, flags, effort | {"cluster": cluster})


@app.command(cls=flag.Command)
def check(
    problem: flag.ProblemPath,
    plan: Annotated[Path | None, typer.Argument(metavar="PLAN", help="A plan to score.")] = None,
    as_json: flag.AsJson = False,
    lang: flag.Language = None,
) -> None:
    """Look for mistakes in a problem, or score a plan against it."""
    from .check import run_check
    from .terminal import Terminal

    with Terminal(as_json, lang) as terminal:
        run_check(terminal, problem, plan)


@app.command(cls=flag.Command)
def show(
    problem: flag.ProblemPath,
    plan: flag.PlanPath,
    teacher: Annotated[str | None, typer.Option(metavar="ID", help="This teacher's week.")] = None,
    cohort: Annotated[str | None, typer.Option(metavar="ID", help="This cohort's week.")] = None,
    room: Annotated[str | None, typer.Option(metavar="ID", help="This room's week.")] = None,
    lang: flag.Language = None,
) -> None:
    """Print the week of a teacher, a cohort or a room."""
    from .show import run_show
    from .terminal import Terminal

    with Terminal(lang=lang) as terminal:
        run_show(terminal, problem, plan, {"teacher": teacher, "cohort": cohort, "room": room})


@app.command(cls=flag.Command)
def diff(
    problem: flag.ProblemPath,
    before: Annotated[Path, typer.Argument(metavar="BEFORE", help="The earlier plan.")],
    after: Annotated[Path, typer.Argument(metavar="AFTER", help="The later plan.")],
    as_json: flag.AsJson = False,
    lang: flag.Language = None,
) -> None:
    """List what changed from one plan to another, and whom it touches."""
    from .compare import run_diff
    from .terminal import Terminal

    with Terminal(as_json, lang) as terminal:
        run_diff(terminal, problem, before, after)


@app.command(cls=flag.Command)
def why(
    problem: flag.ProblemPath,
    plan: flag.PlanPath,
    pins: flag.Pins = None,
    forbids: flag.Forbids = None,
    lesson: Annotated[
        str | None,
        typer.Option(metavar="SECTION#N", help="Instead, list this lesson's other times and rooms."),
    ] = None,
    as_json: flag.AsJson = False,
    solver: flag.SolverChoice = flag.Solver.auto,
    time_limit: flag.TimeLimit = 60,
    threads: flag.Threads = None,
    seed: flag.Seed = 0,
    lang: flag.Language = None,
) -> None:
    """Say what a choice would cost and who else would move, or why it is impossible."""
    from .compare import run_why
    from .terminal import Terminal

    with Terminal(as_json, lang) as terminal:
        effort = terminal.effort(solver.value, "auto", time_limit, threads, seed)
        run_why(terminal, (problem, plan), pins or [], forbids or [], lesson, effort)


@app.command(cls=flag.Command)
def whatif(
    problem: flag.ProblemPath,
    scenarios: Annotated[Path, typer.Argument(metavar="SCENARIOS", help="The scenario file.")],
    output: flag.Output = Path("out"),
    as_json: flag.AsJson = False,
    until: flag.Until = 3,
    base: Annotated[
        Path | None, typer.Option("--from", metavar="PLAN", help="Take this plan as the base.")
    ] = None,
    solver: flag.SolverChoice = flag.Solver.auto,
    method: flag.MethodChoice = flag.Method.auto,
    time_limit: flag.TimeLimit = 60,
    threads: flag.Threads = None,
    seed: flag.Seed = 0,
    cluster: flag.Cluster = None,
    lang: flag.Language = None,
) -> None:
    """Solve each scenario and set it beside the base, in DIR/comparison.json."""
    from .studies import run_whatif
    from .terminal import Terminal

    with Terminal(as_json, lang) as terminal:
        effort = terminal.effort(solver.value, method.value, time_limit, threads, seed)
        run_whatif(terminal, (problem, scenarios), output, until, base, effort | {"cluster": cluster})


@app.command(cls=flag.Command)
def tradeoff(
    problem: flag.ProblemPath,
    output: flag.Output = Path("out"),
    as_json: flag.AsJson = False,
    base: Annotated[
        Path | None, typer.Option("--from", metavar="PLAN", help="Take this plan as the base.")
    ] = None,
    solver: flag.SolverChoice = flag.Solver.auto,
    time_limit: flag.TimeLimit = 60,
    threads: flag.Threads = None,
    seed: flag.Seed = 0,
    cluster: flag.Cluster = None,
    lang: flag.Language = None,
) -> None:
    """Show what more even workloads cost in preferences, in DIR/tradeoff.json."""
    from .studies import run_tradeoff
    from .terminal import Terminal

    with Terminal(as_json, lang) as terminal:
        effort = terminal.effort(solver.value, "auto", time_limit, threads, seed)
        run_tradeoff(terminal, problem, output, base, effort | {"cluster": cluster})


@app.command(cls=flag.Command)
def init(
    path: Annotated[
        Path, typer.Argument(metavar="PATH", help="A new .xlsx or .yaml file, or a folder for CSV.")
    ],
    preset: Annotated[str, typer.Option(metavar="NAME", help="ufes, ufrgs, uerj, upe or itc2007.")] = "ufes",
    lang: flag.Language = None,
) -> None:
    """Write a starter problem to edit. It solves as it stands."""
    from .files import run_init
    from .terminal import Terminal

    with Terminal(lang=lang) as terminal:
        run_init(terminal, path, preset)


@app.command(cls=flag.Command)
def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="A problem in any format.")],
    target: Annotated[
        Path, typer.Argument(metavar="OUT", help="A .xlsx or .yaml file, or a folder for CSV.")
    ],
    lang: flag.Language = None,
) -> None:
    """Write a problem in another format, with nothing lost."""
    from .files import run_convert
    from .terminal import Terminal

    with Terminal(lang=lang) as terminal:
        run_convert(terminal, source, target)


@app.command(cls=flag.Command)
def export(
    problem: flag.ProblemPath,
    plan: flag.PlanPath,
    target: Annotated[
        Path,
        typer.Argument(
            metavar="OUT", help=".html, .xlsx, .pdf, .ics, .csv, .json, .sol; or a folder for all."
        ),
    ],
    lang: flag.Language = None,
) -> None:
    """Write a plan as a page, a workbook, a PDF, calendars or CSV."""
    from .files import run_export
    from .terminal import Terminal

    with Terminal(lang=lang) as terminal:
        run_export(terminal, problem, plan, target)


@app.command(cls=flag.Command)
def serve(
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="The port; 0 takes any free one.")
    ] = 8000,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    data: flag.DataFolder = None,
    public_url: Annotated[
        str | None, typer.Option(metavar="URL", help="The address that others use, such as a proxy's.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    lang: flag.Language = None,
) -> None:
    """Start the web application."""
    from .serve import run_serve
    from .terminal import Terminal

    with Terminal(lang=lang):
        run_serve(data, host, port, public_url, not no_browser)


@app.command(cls=flag.Command)
def reset_password(
    username: Annotated[str, typer.Argument(metavar="USER", help="An account of the web application.")],
    data: flag.DataFolder = None,
    lang: flag.Language = None,
) -> None:
    """Give an account a new password, and lift any lock on it."""
    from .serve import run_reset_password
    from .terminal import Terminal

    with Terminal(lang=lang):
        run_reset_password(data, username)
