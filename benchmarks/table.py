"""A Markdown table of cases, printed row by row as they are solved."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from .markdown import by_phase, heading, line
from .measure import Measurement, measure

_SUFFIXES = (".yaml", ".ctt", ".ectt")
_COLUMNS = ("Case", "Status", "Cost by phase", "Bound", "Seconds", "Million moves/s", "Peak MB")


def cases_in(paths: Iterable[Path]) -> list[Path]:
    files = (file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path]))
    return [file for file in files if file.suffix in _SUFFIXES]


def table(cases: list[Path], seeds: int, options: dict[str, Any]) -> Iterator[str]:
    yield heading(_COLUMNS, words=2)
    results = []
    for case in cases:
        for seed in range(seeds):
            results.append(measure(case, seed=seed, **options))
            name = case.name if case.suffix == ".ectt" else case.stem
            yield line([name + f", seed {seed}" * (seeds > 1), *_cells(results[-1])])
    costs = [result.cost for result in results if result.cost is not None]
    yield f"\nValid plans: {len(costs)} of {len(results)}." + (
        f" Mean cost: {mean(costs):.1f}." if costs else ""
    )


def _cells(result: Measurement) -> list[str]:
    costs, bounds = by_phase(result, "cost"), by_phase(result, "bound")
    speed = f"{result.moves_a_second / 1e6:.1f}" if result.moves_a_second else ""
    return [result.status, costs, bounds, f"{result.seconds:.1f}", speed, f"{result.megabytes:.0f}"]
