"""The Pareto front of even loads against preferences."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Unpack

from ..chain.chain import Chain
from ..common.errors import InputError
from ..common.numbers import common_step, tidy
from ..domain.answers import Front, Point
from ..domain.changes import diff
from ..domain.effects import effects
from ..domain.errors import InfeasibleError, TimeLimitError
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..domain.rebasing import rebased
from ..domain.rules import Setting
from ..phase1 import Staffing, staffing_model
from ..planning.request import Request
from ..portfolio.exact import checked
from ..portfolio.goals import Goal, other_rules
from ..portfolio.incumbent import TOLERANCE
from ..portfolio.job import Job, Options
from ..portfolio.workers import Workers
from ..scoring import score
from ..solvers.ranking import Ranking
from ..text.language import tr
from .front_bounds import Bound, Proofs
from .front_model import loads_of, point_of, preference_of
from .front_search import ANY_LEVEL, Stretch
from .parameters import TRADEOFF


def tradeoff(problem: Problem, *, base: Plan | None = None, **options: Unpack[Options]) -> Front:
    """Every assignment with a timetable that no other beats in both `load_spread` and `preference`.

    Each is compared with `base` or, without one, with the best assignment under the problem's own weights.
    """
    job, measured = Job(options), _measured(problem)
    with Workers(job, job.limits.threads) as workers:
        chain = Chain(job.with_share(TRADEOFF.first_share), measured, 1, goal=Goal("tradeoff", _keenest))
        try:
            first = point_of(chain.schedulable_teachers())
        except InfeasibleError:
            Request(problem, with_partial=False)(job)  # raises it again, with its explanation
            raise
        in_hand = base or _by_own_weights(job, problem, chain)
        marked = point_of(Assignment(measured, rebased(in_hand, problem).teachers)) if in_hand else None
        whole = _whole_front(first, marked, chain)
        results = workers.run(_stretches(whole, workers.size), tr("Stretches of the front"))
    points = _unbeaten([first, *(point for found, _ in results for point in found)], marked)
    # Unless the first point is proven, nor is the cost of the other rules, on which every bound rests.
    bounds = [*whole.bounds, *(bound for _, found in results for bound in found)] if whole.bounds else []
    proofs = Proofs(bounds, whole.levels or (ANY_LEVEL,), whole.step)
    marked = marked and replace(marked, plan=Assignment(problem, marked.plan.teachers))
    shown = tuple(_shown(point, problem, proofs, marked) for point in points)
    return Front(shown, proofs.is_complete(points), marked, base_is_given=base is not None)


def _keenest(staffing: Staffing, ranking: Ranking) -> None:
    if other_rules(staffing).terms:
        ranking.minimise(other_rules(staffing))
    ranking.minimise(preference_of(staffing), last=True)


def _by_own_weights(job: Job, problem: Problem, learned: Chain) -> Assignment | None:
    """None unless it is soon proven, since a poor plan to compare with would flatter every point."""
    brief = job.limits.within(TRADEOFF.base_share * job.limits.seconds_left)
    chain = Chain(job.for_subproblem(brief), problem, 1)
    chain.avoid(learned.cuts)
    with suppress(TimeLimitError):
        best = chain.schedulable_teachers()
        return best if best.runs[0].status == "optimal" else None
    return None


def _whole_front(first: Point, marked: Point | None, chain: Chain) -> Stretch:
    """All that is narrower than the first point. The plan in hand is a candidate, if it could be a point."""
    problem = first.plan.problem
    figures = {problem.hour_factor * charge.hours for duty in problem.courses.duties for charge in duty}
    step = common_step([*figures, *(teacher.extra_hours for teacher in problem.teachers.values())])
    levels, others = loads_of(staffing_model(problem)).lowest_levels(), _cost_of_others(first)
    is_candidate = marked and score(marked.plan).feasible and _cost_of_others(marked) <= others + TOLERANCE
    return Stretch(
        problem,
        others,
        step,
        levels=tuple(levels) if levels else None,
        known=(marked,) if marked and is_candidate else (),
        bounds=(Bound(first.preference),) if first.plan.runs[0].status == "optimal" else (),
        cuts=chain.cuts,
        widest=tidy(first.load_spread - step),
    )


def _cost_of_others(point: Point) -> float:
    return tidy(score(point.plan).cost - point.preference)


def _stretches(whole: Stretch, count: int) -> list[Stretch]:
    """Narrow spreads have most of the points, and the hardest, so their stretches are the shortest."""
    steps = round(whole.widest / whole.step) + 1
    edges = sorted({round(steps * (n / count) ** TRADEOFF.stretch_growth) for n in range(count + 1)})
    return [
        replace(whole, widest=tidy((high - 1) * whole.step), narrowest=tidy(low * whole.step))
        for low, high in pairwise(edges)
    ]


def _unbeaten(points: Sequence[Point], marked: Point | None) -> list[Point]:
    """The most even first. Of equal points, the one nearest to the plan in hand stays."""

    def order(point: Point) -> tuple[float, ...]:
        return point.load_spread, point.preference, len(diff(marked.plan, point.plan)) if marked else 0

    kept: list[Point] = []
    for point in sorted(points, key=order):
        if not kept or point.preference < kept[-1].preference - TOLERANCE:
            kept.append(point)
    return kept


def _shown(point: Point, problem: Problem, proofs: Proofs, marked: Point | None) -> Point:
    """The point as a plan of the user's own problem, with what is proven of it and whom it affects."""
    plan = checked(Assignment(problem, point.plan.teachers))
    changes = effects(marked.plan, plan) if marked else ()
    return replace(point, plan=plan, proven=proofs.is_efficient(point), effects=changes)


def _measured(problem: Problem) -> Problem:
    """With preferences at face value, and balance not priced. Every hard rule stays.

    The spread that is traded, which is the first soft one if there is any, becomes the first setting.
    """
    if not problem.settings_of("preference"):
        raise InputError(tr("there is nothing to trade: the rule `preference` is off."))
    spreads = sorted(problem.settings_of("load_spread"), key=lambda setting: setting.is_hard)
    spread = replace(next(iter(spreads), Setting("load_spread")), weight=0)
    if not problem.balanced(spread):
        raise InputError(tr("there is nothing to trade: no teacher is `balanced`."))
    rest = (s for s in problem.settings if s.is_hard or s.rule not in ("lowest_load", "load_spread"))
    settings = [replace(s, weight=1) if s.rule == "preference" else s for s in rest]
    return replace(problem, settings=(spread, *settings))
