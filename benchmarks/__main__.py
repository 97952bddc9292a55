"""The benchmark command. Every run uses CP-SAT, one at a time; close other programs first."""

from pathlib import Path
from typing import Annotated

import typer

from .generate import write_campus
from .logbook import Logbook
from .measure import warm_up
from .page import PAGE, TABLES, Page, with_table
from .table import cases_in
from .table import table as table_lines

app = typer.Typer(help=__doc__, no_args_is_help=True, add_completion=False)


@app.command()
def page(
    cases: Annotated[
        Path, typer.Argument(exists=True, file_okay=False, help="The cases with known answers.")
    ],
    only: Annotated[list[str] | None, typer.Option(help=f"Some of: {', '.join(TABLES)}. Repeatable.")] = None,
    resume: Annotated[bool, typer.Option(help="Reuse the solves that an earlier run finished.")] = False,
    folder: Path = Path("out/benchmarks"),
) -> None:
    """Measure the tables of docs/performance.md, print them, and write them into that page."""
    if unknown := set(only or ()) - set(TABLES):
        raise typer.BadParameter(f"there is no table {min(unknown)}", param_hint="--only")
    warm_up()
    maker = Page(cases.resolve(), folder.resolve(), Logbook(folder, resume))
    for name in only or TABLES:
        lines = []
        for line in getattr(maker, name)():
            print(line, flush=True)
            lines.append(line)
        print()
        PAGE.write_text(with_table(PAGE.read_text("utf-8"), name, "\n".join(lines)), "utf-8")


@app.command()
def table(
    paths: Annotated[list[Path], typer.Argument(exists=True, help="Problem files, or folders of them.")],
    method: str = "auto",
    time_limit: float = 60,
    threads: int | None = None,
    seeds: int = 1,
    until: int = 3,
    start: Annotated[Path | None, typer.Option("--from", exists=True, help="A plan to start from.")] = None,
    keep: str | None = None,
) -> None:
    """Print cost, bound, seconds, moves a second and peak memory for each case."""
    warm_up()
    options = {"method": method, "time_limit": time_limit, "threads": threads}
    options |= {"until": until, "start": start, "keep": keep}
    for line in table_lines(cases_in(paths), seeds, options):
        print(line, flush=True)


@app.command()
def generate(
    folder: Path,
    multiple: Annotated[int, typer.Option(min=1, help="How many departments of UFES's size.")] = 1,
    seeds: Annotated[int, typer.Option(min=1, help="How many different problems.")] = 1,
) -> None:
    """Write invented problems into a folder."""
    for seed in range(seeds):
        print(write_campus(folder, multiple, seed))


@app.command()
def compare(
    case: Annotated[Path, typer.Argument(exists=True, dir_okay=False)],
    picture: Path = Path("out/sa-lahc.png"),
    runs: Annotated[int, typer.Option(min=1)] = 30,
    time_limit: float = 2,
    threads: int | None = None,
    target: Annotated[float | None, typer.Option(help="By default, 20% above the best cost found.")] = None,
) -> None:
    """Run annealing and late acceptance with many seeds; draw cost over time and time to target."""
    from .compare import TARGET_MARGIN, draw, race, summary

    warm_up()
    results = race(case, runs, time_limit=time_limit, threads=threads)
    if target is None:
        best = min((run.trace[-1][1] for own in results.values() for run in own if run.trace), default=0)
        target = round(best * (1 + TARGET_MARGIN), 1)
    print(summary(results, target))
    draw(results, target, case.stem, picture)


app(prog_name="python -m benchmarks")
