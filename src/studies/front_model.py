"""The model of phase 1 with every workload held in a window, as the trade-off solves it again and again."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..chain.chain import Chain
from ..common.numbers import tidy
from ..domain.answers import Point
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..phase1 import Loads, Pooling, Staffing, balanced_loads, staffing_model
from ..portfolio.exact import checked
from ..portfolio.goals import other_rules
from ..portfolio.incumbent import TOLERANCE
from ..portfolio.job import Job
from ..scoring import score
from ..solvers.engine import Watch
from ..solvers.linear import Expr, total
from ..solvers.model import Tag
from .parameters import TRADEOFF

_ROW = Tag("tradeoff")

Levels = Sequence[float] | None
"""The workloads at which a window may begin, ascending; None for any."""


@dataclass(frozen=True)
class Draft(Point):
    """A solution of the pooled model, with its `lowest` workload. Its plan lacks the pooled courses."""

    lowest: float = 0


class BandModel:
    """Phase 1 clear of the chain's cuts, with the other rules held at `others`; relaxed, if pooled."""

    def __init__(
        self, job: Job, chain: Chain, problem: Problem, others: float, pooling: Pooling | None = None
    ) -> None:
        self._job, self._chain, self._problem = job, chain, problem
        self._others, self._pooling = others, pooling
        self._built: tuple[int, Staffing] | None = None  # how many cuts it has, and the model

    def solve(self, levels: Levels, width: float, least: float, to_beat: float) -> tuple[list[Point], float]:
        """What it finds, if anything, and a bound on preference in these windows.

        It ends as soon as the bound reaches `to_beat`, or a solution reaches a `least` that is known.
        """
        staffing, watch = self._confined(levels, width), Watch()

        def is_decided() -> bool:
            is_beaten = watch.bound is not None and watch.bound >= to_beat - TOLERANCE
            return is_beaten or (watch.cost is not None and watch.cost <= least + TOLERANCE)

        watch.has_stalled = is_decided
        model, limits = staffing.model.variant(preference_of(staffing)), self._job.limits
        result = self._job.engine.solve(model, limits.share(TRADEOFF.solve_share), None, watch)
        if result.status == "infeasible":
            return [], math.inf
        found = [] if result.values is None else [self._read(staffing, result.values)]
        return found, -math.inf if result.bound is None else result.bound

    def completed(self, draft: Draft) -> list[Point]:
        """An assignment that is as good as the draft in both measures, if one is soon found."""
        staffing, watch = self._confined([draft.lowest], draft.load_spread), Watch()
        staffing.model.at_most(preference_of(staffing), draft.preference, _ROW)
        watch.has_stalled = lambda: watch.has_solution
        hint = {variable: 1 for variable, is_taken in staffing.encode(draft.plan).items() if is_taken}
        model, limits = staffing.model.variant(preference_of(staffing)), self._job.limits
        brief = limits.within(TRADEOFF.completing_share * limits.seconds_left)
        values = self._job.engine.solve(model, brief, hint, watch).values
        return [] if values is None else [self._read(staffing, values)]

    def _confined(self, levels: Levels, width: float) -> Staffing:
        """A copy of the model, which is built again only after a new cut."""
        cuts, limits = self._chain.cuts, self._job.limits
        limits.check()
        if self._built is None or self._built[0] != len(cuts):
            whole = staffing_model(self._problem, cuts, limits, pooling=self._pooling)
            whole.model.at_most(other_rules(whole), self._others, _ROW)
            self._built = len(cuts), whole
        staffing = copy.copy(self._built[1])
        staffing.model = staffing.model.variant()
        loads_of(staffing).confine(width, levels, _ROW)
        return staffing

    def _read(self, staffing: Staffing, values: Sequence[int]) -> Point:
        if self._pooling is None:
            return point_of(checked(staffing.read(values)))
        loads = [workload.value(values) for workload in loads_of(staffing).workloads()]
        spread, preference = tidy(max(loads) - min(loads)), tidy(preference_of(staffing).value(values))
        return Draft(spread, preference, staffing.read(values), proven=False, lowest=tidy(min(loads)))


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
