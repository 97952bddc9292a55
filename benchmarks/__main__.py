"""The benchmark command. Every run uses CP-SAT, one at a time; close other programs first."""

from pathlib import Path
from typing import Annotated

import typer
import yaml

from .generate import campus
from .measure import measure, warm_up
from .table import cases_in
from .table import table as table_lines

app = typer.Typer(help=__doc__, no_args_is_help=True, add_completion=False)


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
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(seeds):
        text = yaml.safe_dump(campus(multiple, seed), sort_keys=False, default_flow_style=None, width=10**6)
        path = folder / f"ufes-x{multiple}-{seed}.yaml"
        path.write_text(f"# Invented data.\n{text}", "utf-8")
        print(path)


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
    from .compare import METHODS, TARGET_MARGIN, draw, summary

    warm_up()
    effort = {"time_limit": time_limit, "threads": threads}
    results = {m: [measure(case, method=m, seed=seed, **effort) for seed in range(runs)] for m in METHODS}
    if target is None:
        best = min((run.trace[-1][1] for own in results.values() for run in own if run.trace), default=0)
        target = round(best * (1 + TARGET_MARGIN), 1)
    print(summary(results, target))
    draw(results, target, case.stem, picture)


@app.command()
def web(case: Annotated[Path, typer.Argument(exists=True, dir_okay=False)]) -> None:
    """Time the web application's pages on this case while a solve is running."""
    from .web import web_table

    warm_up()
    for line in web_table(case):
        print(line, flush=True)


app(prog_name="python -m benchmarks")
