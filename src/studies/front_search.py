"""One stretch of the front, by the epsilon-constraint method: the best preference under a falling spread.

A limit on the spread alone makes a model that is slow to prove. With the lowest workload also confined to a
narrow band it is quick. So the bands are searched best first, each only until its bound reaches the best
assignment in hand. Bounds and assignments are kept, and most bands need no solve for the next point.

Where teachers rank few of the courses, the pooled relaxation is searched first. It is several times quicker
and its bound is most often exact, so the whole model has only to complete its best draft.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from ..chain.chain import Chain
from ..common.numbers import tidy
from ..domain.answers import Point
from ..domain.errors import TimeLimitError
from ..domain.problem import Problem
from ..phase1 import NoGood, Pooling, breaks
from ..portfolio.incumbent import TOLERANCE
from ..portfolio.job import Job
from ..runtime.limits import OutOfTime
from .front_bounds import Bound, least_preference
from .front_model import BandModel, Draft
from .parameters import TRADEOFF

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
        self._bands = _bands(stretch.levels or (ANY_LEVEL,))
        pooling = Pooling(stretch.problem)
        is_smaller = pooling.pools and pooling.size * TRADEOFF.min_pooling_gain <= pooling.whole_size
        self._whole = BandModel(job, self._chain, stretch.problem, stretch.others)
        self._pooled = (
            BandModel(job, self._chain, stretch.problem, stretch.others, pooling) if is_smaller else None
        )
        self._candidates = list(stretch.known)
        self._drafts: list[Point] = []
        self.points: list[Point] = []
        self.bounds = list(stretch.bounds)

    def run(self) -> None:
        limit = self._stretch.widest
        while limit >= self._stretch.narrowest and (best := self._best_within(limit)):
            if self._chain.has_timetable(best.plan):
                self.points.append(best)
                limit = tidy(best.load_spread - self._stretch.step)
            else:
                others, cuts = (point for point in self._candidates if point is not best), self._chain.cuts
                self._candidates = [p for p in others if not any(breaks(p.plan, cut) for cut in cuts)]

    def _best_within(self, limit: float) -> Point | None:
        draft = self._pooled and self._search(self._pooled, limit, self._drafts)
        if isinstance(draft, Draft):
            self._drafts.remove(draft)
            self._candidates += self._whole.completed(draft)
        return self._search(self._whole, limit, self._candidates)

    def _search(self, model: BandModel, limit: float, found: list[Point]) -> Point | None:
        """The best of the candidates and of `found`, to which each band that might beat them adds a solve."""
        untried = list(self._bands)
        while True:
            within = (point for point in (*self._candidates, *found) if point.load_spread <= limit)
            best = min(
                within, key=lambda p: (p.preference, isinstance(p, Draft), p.load_spread), default=None
            )
            to_beat = best.preference if best else math.inf
            least = {level: least_preference(self.bounds, level, limit) for band in untried for level in band}
            hopeful = [level for level in least if least[level] < to_beat - TOLERANCE]
            if not hopeful or (best and self._job.limits.is_over()):
                return best
            near = self._neighbours_level()
            first = min(hopeful, key=lambda level: (least[level], abs(level - near)))
            untried.remove(band := next(band for band in untried if first in band))
            own = [level for level in band if level in hopeful]
            levels = [level for level in band if own[0] <= level <= own[-1]]
            solutions, bound = model.solve(self._stretch.levels and levels, limit, least[first], to_beat)
            found += solutions
            self.bounds.append(Bound(bound, limit, levels[0], levels[-1]))

    def _neighbours_level(self) -> float:
        """The lowest workload of the last point, near which the next one most often is."""
        if not self.points:
            return math.inf
        plan = self.points[-1].plan
        return min(plan.workload(t.id) for t in plan.problem.teachers.values() if t.balanced)


def _bands(levels: Sequence[float]) -> list[Sequence[float]]:
    """The highest levels, which are the hardest, are each a band. Lower bands grow ever wider."""
    bands, top = [], len(levels)
    while top > 0:
        size = 1 + (len(levels) - top) // TRADEOFF.bands_a_doubling
        bands.append(levels[max(0, top - size) : top])
        top -= size
    return bands
