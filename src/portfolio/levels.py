"""Phase 1 level by level: the best assignment at each lowest workload, from the highest down."""

import math
from collections.abc import Collection
from contextlib import suppress

from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..phase1 import HeldLevel, NoGood, Staffing, staffing_model
from ..runtime.limits import Limits, OutOfTime
from ..solvers.engine import Watch
from .exact import checked
from .incumbent import TOLERANCE, Incumbent
from .job import Job
from .parameters import LEVELS


class LevelSearch:
    """Phase 1 with `lowest_load` held at one level after another.

    Holding a higher level never makes the other rules cheaper, so a solve bounds all the levels above. Nor
    does a further cut, so the bounds are kept from one try to the next.
    """

    def __init__(self, job: Job, problem: Problem, setting: Setting) -> None:
        self._job, self._problem, self._setting = job, problem, setting
        self._rest: dict[int, float] = {}  # for each level, the least that the other rules cost there
        self._tried: list[int] = []
        self._knows_bottom = False

    def improve(
        self, incumbent: Incumbent[Assignment], cuts: Collection[NoGood], limits: Limits
    ) -> Incumbent[Assignment]:
        """`cuts` must include those of every earlier call."""
        self._tried = []
        with suppress(OutOfTime):
            self._rest = self._rest or dict.fromkeys(self._levels(limits), -math.inf)
            while (level := self._next(incumbent)) is not None and not limits.is_over(
                incumbent.plan is not None
            ):
                incumbent = self._solve(
                    level, staffing_model(self._problem, cuts, limits, level), incumbent, limits
                )
        return incumbent

    def _levels(self, limits: Limits) -> list[int]:
        return HeldLevel(Staffing(self._problem, limits), self._setting).levels()

    def _next(self, incumbent: Incumbent[Assignment]) -> int | None:
        """The highest level that could hold a better plan; but early on the lowest, which bounds them all."""
        hopeful = [level for level in self._rest if self._least(level) < incumbent.cost - TOLERANCE]
        untried = [level for level in hopeful if level not in self._tried]
        if not untried or len(self._tried) >= LEVELS.max_solves:
            return None
        bottom = min(self._rest)
        only_impossible = all(self._rest[level] == math.inf for level in self._tried)
        is_due = not only_impossible or len(self._tried) >= LEVELS.infeasible_before_bottom
        is_useful = bottom not in self._tried and (incumbent.plan is None or not self._knows_bottom)
        return bottom if is_due and is_useful else untried[-1]

    def _solve(
        self, level: int, staffing: Staffing, incumbent: Incumbent[Assignment], limits: Limits
    ) -> Incumbent[Assignment]:
        engine, shown = self._job.engine, incumbent.shown(self._job.watch((1,)))
        self._learn(min(self._rest), staffing.least_cost() + self._reward(level))
        # A level's own bound says nothing of the levels below, so only its costs are shown.
        watch = Watch(lambda cost, _: None if cost is None else shown.found(cost))
        watch.has_solution = incumbent.plan is not None
        last_resort = level == min(self._rest) and incumbent.plan is None
        brief = limits if last_resort else limits.within(limits.seconds_wanted * LEVELS.give_up_share)
        outcome = engine.solve(staffing.model, brief.share(LEVELS.content_share), None, watch)
        self._tried.append(level)
        self._knows_bottom |= level == min(self._rest) and outcome.status == "optimal"
        if outcome.status == "infeasible":
            self._learn(level, math.inf)
        elif outcome.bound is not None:
            self._learn(level, outcome.bound + self._reward(level))
        if outcome.values is not None:
            incumbent = incumbent.updated(checked(staffing.read(outcome.values)), engine.name)
        bound = min(map(self._least, self._rest))
        return Incumbent((1,), impossible=True) if bound == math.inf else incumbent.bounded(bound)

    def _learn(self, level: int, rest: float) -> None:
        self._rest |= {above: max(known, rest) for above, known in self._rest.items() if above >= level}

    def _least(self, level: int) -> float:
        return self._rest[level] - self._reward(level)

    def _reward(self, level: int) -> float:
        return (self._setting.weight or 0) * level
