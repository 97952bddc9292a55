"""The benchmark command. With no argument, it solves a few generated departments.

Every run uses CP-SAT, one at a time; close other programs first.
"""

from pathlib import Path
from typing import Annotated

import typer

from .generate import open_to_all, times_first, write, write_campus
from .logbook import Logbook
from .measure import warm_up
from .page import PAGE, TABLES, Page, with_table
from .table import cases_in
from .table import table as table_lines

app = typer.Typer(help=__doc__, add_completion=False)

_FOLDER = Path("out/benchmarks")
_DEPARTMENTS = 3  # generated when no case is named


@app.callback(invoke_without_command=True)
def main(context: typer.Context) -> None:
    if context.invoked_subcommand is None:
        table()


@app.command()
def page(
    cases: Annotated[
        Path | None,
        typer.Argument(exists=True, file_okay=False, help="A folder of cases. Those it lacks are skipped."),
    ] = None,
    only: Annotated[list[str] | None, typer.Option(help=f"Some of: {', '.join(TABLES)}. Repeatable.")] = None,
    resume: Annotated[bool, typer.Option(help="Reuse the solves that an earlier run finished.")] = False,
    folder: Path = _FOLDER,
) -> None:
    """Measure the tables of docs/performance.md, print them, and write the whole ones into that page."""
    if unknown := set(only or ()) - set(TABLES):
        raise typer.BadParameter(f"there is no table {min(unknown)}", param_hint="--only")
    warm_up()
    log = Logbook(folder, resume)
    for name in only or TABLES:
        maker = Page(cases and cases.resolve(), folder.resolve(), log)
        lines = []
        for line in getattr(maker, name)():
            print(line, flush=True)
            lines.append(line)
        print()
        if maker.lacking:
            lacking = ", ".join(sorted(maker.lacking))
            typer.echo(f"The page keeps its table {name}, since these were not found: {lacking}.", err=True)
        else:
            PAGE.write_text(with_table(PAGE.read_text("utf-8"), name, "\n".join(lines)), "utf-8")


@app.command()
def table(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(exists=True, help="Problem files, or folders of them. By default, generated ones."),
    ] = None,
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
    cases = cases_in(paths) if paths else [write_campus(_FOLDER, 1, seed) for seed in range(_DEPARTMENTS)]
    for line in table_lines(cases, seeds, options):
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


@app.command("generate-times-first")
def generate_times_first(folder: Path, share: float = 1, seeds: int = 1) -> None:
    """Write invented departments in which this share of the sections have their times."""
    for seed in range(seeds):
        print(write(folder / f"times-first-{share:g}-{seed}.yaml", times_first(seed, share)))


@app.command("generate-open")
def generate_open(folder: Path, sections: int = 2000, seed: int = 0) -> None:
    """Write an invented problem whose sections are open to every teacher."""
    print(write(folder / f"open-{sections}-{seed}.yaml", open_to_all(sections, seed)))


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


if __name__ == "__main__":
    app(prog_name="python -m benchmarks")
