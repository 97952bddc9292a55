"""Annealing against late acceptance: cost over time, and the time-to-target plot that UERJ's paper uses."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import Any

from matplotlib.figure import Figure

from .measure import Measurement, measure

METHODS = {"sa": ("Simulated annealing", "#1f6feb", "o"), "lahc": ("Late acceptance", "#d9480f", "s")}
TARGET_MARGIN = 0.2  # the paper's target is this far above the best known cost

Results = Mapping[str, Sequence[Measurement]]


def race(case: Path, runs: int, **effort: Any) -> Results:
    return {m: [measure(case, method=m, seed=seed, **effort) for seed in range(runs)] for m in METHODS}


def time_to(target: float, result: Measurement) -> float | None:
    return next((second for second, cost in result.trace if cost <= target), None)


def summary(results: Results, target: float) -> str:
    lines = [f"| Method | Valid | Best | Median | Worst | Reach {target:g} | Median seconds to it |"]
    lines.append("|---|--:|--:|--:|--:|--:|--:|")
    for method, runs in results.items():
        costs = [run.trace[-1][1] for run in runs if run.trace]
        times = _times(runs, target)
        spread = [f"{pick(costs):g}" if costs else "-" for pick in (min, median, max)]
        reach = [f"{len(times)} of {len(runs)}", f"{median(times):.2f}" if times else "-"]
        lines.append(f"| {' | '.join([method, f'{len(costs)} of {len(runs)}', *spread, *reach])} |")
    return "\n".join(lines)


def draw(results: Results, target: float, title: str, path: Path) -> None:
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    over_time, to_target = figure.subplots(1, 2)
    for method, runs in results.items():
        name, colour, marker = METHODS[method]
        for run in (run for run in runs if run.trace):
            over_time.step(
                *zip(*run.trace, strict=True), where="post", color=colour, alpha=0.4, linewidth=0.8
            )
        # Aiex, Resende and Ribeiro plot the i-th shortest of n times at the probability (i - 1/2) / n.
        times = _times(runs, target)
        chances = [(rank + 0.5) / len(runs) for rank in range(len(times))]
        to_target.plot(times, chances, marker=marker, markersize=4, color=colour, label=name)
    over_time.axhline(target, color="#555", linestyle="--", linewidth=0.8)
    over_time.set(yscale="log")
    over_time.yaxis.set_major_formatter("{x:g}")
    over_time.yaxis.set_minor_formatter(lambda value, _: f"{value:g}" if f"{value:e}"[0] in "2357" else "")
    _label(over_time, f"{title}: best cost so far, one line a run", "Cost")
    _label(to_target, f"Time to a cost of {target:g}", "Share of runs")
    to_target.set(ylim=(0, 1))
    to_target.legend(frameon=False, loc="best")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def _times(runs: Sequence[Measurement], target: float) -> list[float]:
    return sorted(second for run in runs if (second := time_to(target, run)) is not None)


def _label(axes: Any, title: str, quantity: str) -> None:
    axes.set(xlabel="Seconds", ylabel=quantity)
    axes.set_xlim(left=0)
    axes.set_title(title, loc="left", fontsize=11)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
