"""The geometry of the charts. The templates draw it as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..domain.answers import Front, Outcome, Point
from .comparison import base_name
from .figures import figure
from .loads import load_figures


@dataclass(frozen=True)
class Axis:
    """Maps values onto the pixels from `start` to `end`, with round ticks that enclose them all."""

    ticks: Sequence[float]
    start: float
    end: float

    @classmethod
    def over(cls, values: Sequence[float], start: float, end: float) -> "Axis":
        """An axis of about six steps that encloses `values`. A step is 1, 2 or 5 times a power of ten."""
        low, high = min(values), max(values)
        rough = (high - low or 1) / 6
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        first = math.floor(low / step)
        return cls([n * step for n in range(first, max(first + 1, math.ceil(high / step)) + 1)], start, end)

    def at(self, value: float) -> float:
        """The pixel at which a value lies."""
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + share * (self.end - self.start), 1)


class Scatter(NamedTuple):
    """The points of a trade-off, with workload spread on `x` and preference on `y`, and the plan in hand."""

    x: Axis
    y: Axis
    points: Sequence[Point]
    base: Point | None
    base_name: str


class Ranges(NamedTuple):
    """For each scenario with a plan: its name, its lowest and highest workload, and everybody's."""

    x: Axis
    rows: Sequence[tuple[str, float, float, Sequence[tuple[str, float]]]]


def front_scatter(front: Front) -> Scatter:
    """The chart of a trade-off, on which down and to the left is better."""
    shown = [*front.points, *filter(None, [front.base])]
    x = Axis.over([point.load_spread for point in shown], 70, 740)
    y = Axis.over([point.preference for point in shown], 350, 24)
    return Scatter(x, y, front.points, front.base, base_name(front))


def load_ranges(outcomes: Sequence[Outcome]) -> Ranges | None:
    """The chart that compares the scenarios' workloads, or None if none has both a plan and teachers."""
    rows = []
    for outcome in outcomes:
        if outcome.plan and outcome.problem.teachers:
            loads, teachers = load_figures(outcome.plan.assignment), outcome.problem.teachers.values()
            shown = [teacher for teacher in teachers if teacher.balanced] or teachers
            dots = []
            for teacher in shown:
                workload = loads.teachers[teacher.id]["workload"]
                dots.append((f"{teacher.name or teacher.id}: {figure(workload)}", workload))
            rows.append((outcome.name, loads.lowest, loads.highest, dots))
    if not rows:
        return None
    extremes = [load for _, lowest, highest, _ in rows for load in (lowest, highest)]
    return Ranges(Axis.over(extremes, 220, 740), rows)
