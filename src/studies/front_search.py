"""One stretch of the front, by the epsilon-constraint method: the best preference under a falling spread.

A limit on the spread alone makes a model that is slow to prove. With the lowest workload also confined to a
narrow band it is quick. So the bands are searched best first, each only until its bound reaches the best
assignment in hand. Bounds and assignments are kept, and most bands need no solve for the next point.
"""

import copy
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..chain.chain import Chain
from ..common.numbers import tidy
from ..domain.answers import Point
from ..domain.errors import TimeLimitError
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..phase1 import Loads, NoGood, Staffing, balanced_loads, breaks, staffing_model
from ..portfolio.exact import checked
from ..portfolio.goals import other_rules
from ..portfolio.incumbent import TOLERANCE
from ..portfolio.job import Job
from ..runtime.limits import OutOfTime
from ..scoring import score
from ..solvers.engine import Watch
from ..solvers.linear import Expr, total
from ..solvers.model import Tag
from .front_bounds import Bound, least_preference
from .parameters import TRADEOFF

_ROW = Tag("tradeoff")

ANY_LEVEL = 0.0
"""The one level that stands for all, where workloads are too finely graded to list."""


@dataclass(frozen=True)
class Stretch:
    """The job of finding the points with a spread from `widest` down to `narrowest`."""

    problem: Problem
    others: float  # the least that the other rules can cost
    step: float
    levels: tuple[float, ...] | None  # that the lowest workload could be, ascending
    known: tuple[Point, ...]  # valid in phase 1, the most wanted first
    bounds: tuple[Bound, ...]
    cuts: tuple[NoGood, ...]
    widest: float
    narrowest: float = 0

    def __call__(self, job: Job) -> tuple[list[Point], list[Bound]]:
        """The points that have a timetable, and the bounds that were proven on the way."""
        search = _Search(self, job)
        with suppress(TimeLimitError, OutOfTime):
            search.run()
        return search.points, search.bounds


class _Search:
    def __init__(self, stretch: Stretch, job: Job) -> None:
        self._stretch, self._job = stretch, job
        self._chain = Chain(job, stretch.problem, 1)
        self._chain.avoid(stretch.cuts)
        self._candidates, self._bands = list(stretch.known), _bands(stretch.levels or (ANY_LEVEL,))
        self._built: tuple[int, Staffing] | None = None  # the model, and how many cuts it has
        self.points: list[Point] = []
        self.bounds = list(stretch.bounds)

    def run(self) -> None:
        limit = self._stretch.widest
        while limit >= self._stretch.narrowest and (best := self._best_within(limit)):
            if self._chain.has_timetable(best.plan):
                self.points.append(best)
                limit = tidy(best.load_spread - self._stretch.step)
            else:
                others = (point for point in self._candidates if point is not best)
                cuts = self._chain.cuts
                self._candidates = [p for p in others if not any(breaks(p.plan, cut) for cut in cuts)]

    def _best_within(self, limit: float) -> Point | None:
        """Each band that might hold a better candidate gets one solve, the most promising first."""
        untried = list(self._bands)
        while True:
            within = (point for point in self._candidates if point.load_spread <= limit)
            best = min(within, key=lambda point: (point.preference, point.load_spread), default=None)
            to_beat = best.preference if best else math.inf
            least = {level: least_preference(self.bounds, level, limit) for band in untried for level in band}
            hopeful = [level for level in least if least[level] < to_beat - TOLERANCE]
            if not hopeful or (best and self._job.limits.is_over()):
                return best
            near = self._neighbours_level()
            first = min(hopeful, key=lambda level: (least[level], abs(level - near)))
            untried.remove(band := next(band for band in untried if first in band))
            own = [level for level in band if level in hopeful]
            self._solve([level for level in band if own[0] <= level <= own[-1]], limit, least[first], to_beat)

    def _neighbours_level(self) -> float:
        """The lowest workload of the last point, near which the next one most often is."""
        if not self.points:
            return math.inf
        plan = self.points[-1].plan
        return min(plan.workload(t.id) for t in plan.problem.teachers.values() if t.balanced)

    def _solve(self, levels: Sequence[float], limit: float, least: float, to_beat: float) -> None:
        """It ends as soon as the band is shown to be no better than `to_beat`, or reaches its `least`."""
        limits, staffing, watch = self._job.limits, self._fresh_model(), Watch()
        limits.check()
        loads_of(staffing).confine(limit, self._stretch.levels and levels, _ROW)
        watch.has_stalled = lambda: (
            (watch.bound is not None and watch.bound >= to_beat - TOLERANCE)
            or (watch.cost is not None and watch.cost <= least + TOLERANCE)
        )
        model = staffing.model.variant(preference_of(staffing))
        result = self._job.engine.solve(model, limits.share(TRADEOFF.solve_share), None, watch)
        if result.values is not None:
            self._candidates.append(point_of(checked(staffing.read(result.values))))
        if (bound := math.inf if result.status == "infeasible" else result.bound) is not None:
            self.bounds.append(Bound(bound, limit, levels[0], levels[-1]))

    def _fresh_model(self) -> Staffing:
        """A copy of phase 1's model, which is built again only after a new cut."""
        cuts = self._chain.cuts
        if self._built is None or self._built[0] != len(cuts):
            staffing = staffing_model(self._stretch.problem, cuts, self._job.limits)
            staffing.model.at_most(other_rules(staffing), self._stretch.others, _ROW)
            self._built = len(cuts), staffing
        fresh = copy.copy(self._built[1])
        fresh.model = fresh.model.variant()
        return fresh


def _bands(levels: Sequence[float]) -> list[Sequence[float]]:
    """The highest levels, which are the hardest, are each a band. Lower bands grow ever wider."""
    bands, top = [], len(levels)
    while top > 0:
        size = 1 + (len(levels) - top) // TRADEOFF.bands_a_doubling
        bands.append(levels[max(0, top - size) : top])
        top -= size
    return bands


def loads_of(staffing: Staffing) -> Loads:
    """The workloads whose spread is traded."""
    loads = balanced_loads(staffing, staffing.problem.settings_of("load_spread")[0])
    assert loads is not None
    return loads


def preference_of(staffing: Staffing) -> Expr:
    """The model's cost for `preference`."""
    return total(cost for tag, cost in staffing.model.costs if tag.rule == "preference")


def point_of(plan: Assignment) -> Point:
    """An assignment by its two measures, with no claim made for it yet."""
    scope, teachers = plan.problem.settings_of("load_spread")[0], plan.problem.teachers.values()
    loads = [
        plan.workload(teacher.id) for teacher in teachers if teacher.balanced and scope.covers(teacher.id)
    ]
    return Point(tidy(max(loads) - min(loads)), score(plan).rules["preference"].amount, plan, proven=False)
