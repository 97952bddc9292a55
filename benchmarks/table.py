"""A Markdown table of cases, printed row by row as they are solved."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from .measure import Measurement, measure

_SUFFIXES = (".yaml", ".ctt", ".ectt")
_COLUMNS = ("Case", "Status", "Cost by phase", "Bound", "Seconds", "Million moves/s", "Peak MB")


def cases_in(paths: Iterable[Path]) -> list[Path]:
    files = (file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path]))
    return [file for file in files if file.suffix in _SUFFIXES]


def table(cases: list[Path], seeds: int, options: dict[str, Any]) -> Iterator[str]:
    yield _line(_COLUMNS)
    yield _line(["---", "---", *["--:"] * (len(_COLUMNS) - 2)])
    results = []
    for case in cases:
        for seed in range(seeds):
            results.append(measure(case, seed=seed, **options))
            name = case.name if case.suffix == ".ectt" else case.stem
            yield _line([name + f", seed {seed}" * (seeds > 1), *_cells(results[-1])])
    costs = [result.cost for result in results if result.cost is not None]
    yield f"\nValid plans: {len(costs)} of {len(results)}." + (
        f" Mean cost: {mean(costs):.1f}." if costs else ""
    )


def _cells(result: Measurement) -> list[str]:
    runs = [run for run in result.runs if run["engine"] != "given"]
    costs, bounds = (" / ".join(_figure(run[key]) for run in runs) for key in ("cost", "bound"))
    speed = f"{result.moves_a_second / 1e6:.1f}" if result.moves_a_second else ""
    return [result.status, costs, bounds, f"{result.seconds:.1f}", speed, f"{result.megabytes:.0f}"]


def _figure(value: float | None) -> str:
    return "-" if value is None else f"{round(value, 1):.10g}"


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"
