"""The Pareto front of even loads against preferences.

A limit on the spread alone makes a model that is slow to prove. With the lowest workload also confined to
a narrow band it is quick, so each band is solved by itself, and again only when it might hold the next point.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Unpack

from ..chain.chain import Chain
from ..common.errors import InputError
from ..common.numbers import common_step, tidy
from ..domain.answers import Front, Point
from ..domain.errors import InfeasibleError, TimeLimitError
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..phase1 import Loads, Staffing, balanced_loads, staffing_model
from ..planning.request import Request
from ..portfolio.goals import Goal, other_rules
from ..portfolio.job import Job, Options
from ..portfolio.workers import Workers
from ..scoring import score
from ..solvers.linear import Expr, total
from ..solvers.model import Tag
from ..solvers.ranking import Ranking
from ..text.language import tr
from .parameters import TRADEOFF

_ROW = Tag("tradeoff")


@dataclass(frozen=True)
class _Band:
    """Assignments whose lowest workload is among `lowest_levels`.

    None beats `bound`, which `best` has if it is known.
    """

    lowest_levels: tuple[float, ...] | None
    bound: float = -math.inf
    best: Point | None = None


@dataclass(frozen=True)
class _Stretch:
    """The job of finding the points with a spread from `widest` down to `narrowest`."""

    problem: Problem
    others: float  # the least that the other rules can cost
    step: float
    bands: tuple[_Band, ...]
    widest: float
    narrowest: float = 0

    def __call__(self, job: Job) -> tuple[list[Point], bool]:
        """The points, and whether the stretch was finished."""
        chain, bands, limit = Chain(job, self.problem, 1), list(self.bands), self.widest
        points: list[Point] = []
        try:
            while limit >= self.narrowest and bands:
                bands.sort(key=lambda band: (band.bound, not _within(band.best, limit)))
                best = bands[0].best
                if best and _within(best, limit) and chain.has_timetable(best.plan):
                    points.append(best)
                    limit = tidy(best.load_spread - self.step)
                else:
                    bands[:1] = self.solved(bands[0], limit, job, chain)
        except TimeLimitError:
            return points, False
        return points, True

    def solved(self, band: _Band, limit: float, job: Job, chain: Chain | None = None) -> list[_Band]:
        """The band under this limit, or nothing if that empties it."""

        def pursue(staffing: Staffing, ranking: Ranking) -> None:
            staffing.model.at_most(other_rules(staffing), self.others, _ROW)
            _loads(staffing).confine(limit, band.lowest_levels, _ROW)
            ranking.minimise(_preference(staffing), last=True)

        chain = chain or Chain(job, self.problem, 1)
        incumbent = chain.teachers_for(Goal("tradeoff", pursue), job.limits.share(TRADEOFF.solve_share))
        if incumbent.impossible:
            return []
        if incumbent.plan is None:
            raise TimeLimitError("")
        point = _point(incumbent.plan, incumbent.is_proven)
        return [_Band(band.lowest_levels, point.preference, point)]


def tradeoff(problem: Problem, **options: Unpack[Options]) -> Front:
    """Every assignment with a timetable that no other beats in both `load_spread` and `preference`."""
    job, measured = Job(options), _measured(problem)
    with Workers(job, job.limits.threads) as workers:
        try:
            keenest = Chain(
                job.with_share(0.25), measured, 1, goal=Goal("tradeoff", _keenest)
            ).schedulable_teachers()
        except InfeasibleError:
            Request(problem, with_partial=False)(job)  # raises it again, with its explanation
            raise
        first = _point(keenest, keenest.runs[0].status == "optimal")
        results = workers.run(list(_stretches(first, workers)), tr("Stretches of the front"))
    points = [first, *(point for found, _ in results for point in found)]
    best = {(p.load_spread, p.preference): p for p in points if not any(_beats(other, p) for other in points)}
    front = tuple(replace(p, plan=Assignment(problem, p.plan.teachers)) for _, p in sorted(best.items()))
    return Front(front, all(finished for _, finished in results) and all(point.proven for point in points))


def _keenest(staffing: Staffing, ranking: Ranking) -> None:
    if other_rules(staffing).terms:
        ranking.minimise(other_rules(staffing))
    ranking.minimise(_preference(staffing), last=True)


def _stretches(first: Point, workers: Workers) -> Iterator[_Stretch]:
    """Narrow spreads have most of the points, so their stretches are the shortest."""
    problem, verdict = first.plan.problem, score(first.plan)
    figures = {problem.hour_factor * charge.hours for duty in problem.courses.duties for charge in duty}
    step = common_step([*figures, *(teacher.extra_hours for teacher in problem.teachers.values())])
    steps, bands = round(first.load_spread / step), _bands(_loads(staffing_model(problem)).lowest_levels())
    whole = _Stretch(
        problem, tidy(verdict.cost - first.preference), step, bands, tidy(first.load_spread - step)
    )
    count = 1 if workers.size == 1 else workers.size * TRADEOFF.stretches_a_worker
    if count > 1 and steps:  # what each band can do at all spares every stretch most of them
        found = workers.run(
            [partial(_bounded, whole, band) for band in bands], tr("Bounds"), later=len(bands) * 5
        )
        whole = replace(whole, bands=tuple(band for own in found for band in own))
    for low, high in pairwise(sorted({round(steps * (n / count) ** 2) for n in range(count + 1)})):
        yield replace(whole, widest=tidy((high - 1) * step), narrowest=tidy(low * step))


def _bounded(stretch: _Stretch, band: _Band, job: Job) -> list[_Band]:
    try:
        found = stretch.solved(band, stretch.widest, job)
    except TimeLimitError:
        return [band]
    return found if all(each.best and each.best.proven for each in found) else [band]


def _bands(lowest_levels: Sequence[float] | None) -> tuple[_Band, ...]:
    if lowest_levels is None:
        return (_Band(None),)
    bands, top = [], len(lowest_levels)
    while top > 0:
        size = 1 + (len(lowest_levels) - top) // TRADEOFF.bands_a_doubling
        bands.append(_Band(tuple(lowest_levels[max(0, top - size) : top])))
        top -= size
    return tuple(bands)


def _loads(staffing: Staffing) -> Loads:
    loads = balanced_loads(staffing, staffing.problem.settings_of("load_spread")[0])
    assert loads is not None
    return loads


def _preference(staffing: Staffing) -> Expr:
    return total(cost for tag, cost in staffing.model.costs if tag.rule == "preference")


def _point(plan: Assignment, proven: bool) -> Point:
    rules = score(plan).rules
    return Point(rules["load_spread"].amount, rules["preference"].amount, plan, proven)


def _within(point: Point | None, limit: float) -> bool:
    return point is not None and point.load_spread <= limit


def _beats(one: Point, other: Point) -> bool:
    pairs = (one.load_spread, one.preference), (other.load_spread, other.preference)
    return (
        pairs[0] != pairs[1] and one.load_spread <= other.load_spread and one.preference <= other.preference
    )


def _measured(problem: Problem) -> Problem:
    """With `lowest_load` off, preferences at face value, and the spread measured but not priced."""
    if not problem.settings_of("preference"):
        raise InputError(tr("there is nothing to trade: the rule `preference` is off."))
    spread = next(iter(problem.settings_of("load_spread")), Setting("load_spread", 0))
    if not any(teacher.balanced and spread.covers(teacher.id) for teacher in problem.teachers.values()):
        raise InputError(tr("there is nothing to trade: no teacher is `balanced`."))
    rest = (setting for setting in problem.settings if setting.rule not in ("lowest_load", "load_spread"))
    settings = [replace(s, weight=1) if s.rule == "preference" else s for s in rest]
    return replace(problem, settings=(spread if spread.is_hard else replace(spread, weight=0), *settings))
