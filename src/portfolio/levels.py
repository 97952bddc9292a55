"""Phase 1 level by level: the best assignment at each lowest workload, from the highest down."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..phase1 import HeldLevel, NoGood, Pooling, Staffing, staffing_model
from ..runtime.limits import Limits, OutOfTime
from ..search.teachers.seats import Seats
from ..solvers.engine import SolveResult, Watch
from .incumbent import TOLERANCE, Incumbent
from .job import Job
from .nearness import has_whole_costs, solve_near
from .parameters import LEVELS

if TYPE_CHECKING:
    from .partitioning import Partition

Adopt = Callable[[Incumbent[Assignment], Assignment], Incumbent[Assignment]]


class LevelSearch:
    """Phase 1 with `lowest_load` held at one level after another.

    Holding a higher level never makes the other rules cheaper, so a solve bounds all the levels above. Nor
    does a further cut, so the bounds are kept from one try to the next.
    """

    def __init__(self, job: Job, problem: Problem, setting: Setting, pooling: Pooling | None) -> None:
        self._partitions: dict[int, Partition | None] = {}
        self._job, self._problem, self._setting, self._pooling = job, problem, setting, pooling
        self._rest: dict[int, float] = {}  # for each level, the least that the other rules cost there
        self._tried: list[int] = []
        self._knows_bottom = False
        self.nearest: list[Assignment] = []  # each is, of the best at its level, the nearest to the anchor

    def improve(
        self, incumbent: Incumbent[Assignment], cuts: Collection[NoGood], limits: Limits, adopt: Adopt
    ) -> Incumbent[Assignment]:
        """`cuts` must include those of every earlier call. `adopt` takes each solution into the incumbent."""
        self._tried = []
        with suppress(OutOfTime):
            self._rest = self._rest or dict.fromkeys(self._levels(limits), -math.inf)
            while (level := self._next(incumbent)) is not None:
                if limits.is_over(incumbent.plan is not None):
                    break
                incumbent = self._solve(level, cuts, incumbent, limits, adopt)
        return incumbent

    def _levels(self, limits: Limits) -> list[int]:
        return HeldLevel(Staffing(self._problem, limits, self._pooling), self._setting).levels()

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
        self,
        level: int,
        cuts: Collection[NoGood],
        incumbent: Incumbent[Assignment],
        limits: Limits,
        adopt: Adopt,
    ) -> Incumbent[Assignment]:
        self._tried.append(level)
        is_last_resort = level == min(self._rest) and incumbent.plan is None
        own = limits if is_last_resort else limits.within(limits.seconds_wanted * LEVELS.give_up_share)
        with suppress(OutOfTime):
            for found, bound in self._steps(level, cuts, incumbent, own.share(LEVELS.content_share)):
                self._learn(level, bound + self._reward(level))
                incumbent = incumbent if found is None else adopt(incumbent, found)
                least = min(map(self._least, self._rest))
                incumbent = (
                    replace(incumbent, impossible=True) if least == math.inf else incumbent.bounded(least)
                )
                if self._least(level) >= incumbent.cost - TOLERANCE:
                    break
        return incumbent

    def _steps(
        self, level: int, cuts: Collection[NoGood], incumbent: Incumbent[Assignment], limits: Limits
    ) -> Iterator[tuple[Assignment | None, float]]:
        """The usual model for a moment, then set partitioning, then the usual model for the time left.

        Each step gives what it found, if anything, and a bound for the level.
        """
        staffing, best = staffing_model(self._problem, cuts, limits, level, self._pooling), incumbent
        self._learn(min(self._rest), staffing.least_cost() + self._reward(level))
        yield None, -math.inf
        if not self._pooling and len(staffing.chosen) <= LEVELS.max_partitioned_seats:
            if not self._partitions.get(level):
                result = self._run(staffing, best, limits.briefly(self._seconds_before_listing))
                yield (step := self._step(level, staffing, result))
                if result.status == "optimal":
                    return
                best = best.updated(step[0], "") if step[0] else best
            if partition := self.partition(level, limits):
                for found, bound in partition.solutions(self._job.engine, cuts, limits, best.cost):
                    yield found, bound
                    best = best.updated(found, "") if found else best
        if not limits.is_over(best.plan is not None):
            yield self._step(level, staffing, self._run(staffing, best, limits))

    @property
    def _seconds_before_listing(self) -> float:
        sections = self._problem.sections.values()
        has_times = any(section.is_open and section.hours and section.has_fixed_times for section in sections)
        return LEVELS.quick_seconds if has_times else LEVELS.patient_seconds

    def _run(self, staffing: Staffing, incumbent: Incumbent[Assignment], limits: Limits) -> SolveResult:
        shown = incumbent.shown(self._job.watch((1,)))
        # A level's own bound says nothing of the levels below, so only its costs are shown, if they are real.
        watch = Watch(lambda cost, _: None if cost is None or self._pooling else shown.found(cost))
        watch.has_solution = incumbent.plan is not None
        anchor, is_small = self._job.anchor, len(staffing.chosen) <= LEVELS.max_partitioned_seats
        if anchor is None or self._pooling or not is_small or not has_whole_costs(staffing):
            return self._job.engine.solve(staffing.model, limits, None, watch)
        result = solve_near(self._job.engine, staffing, anchor, limits, watch)
        if result.status == "optimal" and result.values is not None:
            self.nearest.append(staffing.read(result.values))
        return result

    def _step(self, level: int, staffing: Staffing, result: SolveResult) -> tuple[Assignment | None, float]:
        self._knows_bottom |= level == min(self._rest) and result.status == "optimal"
        return None if result.values is None else staffing.read(result.values), result.least

    def partition(self, level: int, limits: Limits) -> "Partition | None":
        """The sets of seats at a level, if they can be listed. They are listed once."""
        from .partitioning import partition_at  # needs NumPy, which most runs of phase 1 should not wait for

        if level not in self._partitions:
            self._partitions[level] = partition_at(Seats(self._problem), self._setting, level, limits)
        return self._partitions[level]

    def _learn(self, level: int, rest: float) -> None:
        self._rest |= {above: max(known, rest) for above, known in self._rest.items() if above >= level}

    def _least(self, level: int) -> float:
        return self._rest[level] - self._reward(level)

    def _reward(self, level: int) -> float:
        return (self._setting.weight or 0) * level
