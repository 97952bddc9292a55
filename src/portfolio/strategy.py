"""Sharing a stage's time between the search and the exact model, as `--method` asks."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Generic

from ..domain.plans import Plan
from ..runtime.limits import Limits, OutOfTime
from .cohort_bound import cohort_bound, cohorts_stand_apart
from .exact import Optimiser
from .incumbent import TOLERANCE, Incumbent, Result
from .job import Job
from .parameters import STRATEGY
from .searching import Searcher, has_kernel, ready_kernel
from .stage import Stage


def solve_stage(
    job: Job, stage: Stage[Result], incumbent: Incumbent[Result], limits: Limits, start: Plan | None
) -> Incumbent[Result]:
    """The best that the job's method can make of `incumbent` within the limits."""
    if start is not None and start.phase < stage.phases[0]:
        start = None
    strategy = _Strategy(job, stage, job.before_ties(limits), start)
    if start is not None:
        incumbent = incumbent.updated(stage.adopt(start), "start")
    try:
        incumbent = strategy.run(incumbent)
        return (
            strategy.exact.nearest(incumbent, limits)
            if job.anchor and stage.size <= STRATEGY.max_model_size
            else incumbent
        )
    except OutOfTime:
        return strategy.incumbent


class _Strategy(Generic[Result]):
    incumbent: Incumbent[Result]

    def __init__(self, job: Job, stage: Stage[Result], limits: Limits, start: Plan | None) -> None:
        self._job, self._stage, self._limits = job, stage, limits
        self._problem = stage.given.problem
        self.exact = Optimiser(job, stage.formulate, start)
        self._searcher = Searcher(job, stage, start)

    def run(self, incumbent: Incumbent[Result]) -> Incumbent[Result]:
        self.incumbent, method = incumbent, self._job.method
        self.exact.save(incumbent.phases, self._limits)
        if method in ("colouring", "cycles") and 2 not in incumbent.phases:  # they are methods for times
            method = "sa" if self._job.tuning.iterations else "auto"
        if method == "exact":
            self._optimise(self._limits)
        elif method == "auto":
            self._take_turns()
        elif self._job.tuning.iterations:
            self._count_moves(method)
        else:
            self._find_any(method, STRATEGY.first_turn_seconds + self._building_seconds)
            self._search(method, self._limits)
        return self.incumbent

    def _count_moves(self, method: str) -> None:
        """The search for its number of moves. If it finds nothing, the model says whether a plan exists."""
        self._search(method, self._limits)
        if self.incumbent.plan is None and not self._is_done and self._stage.size <= STRATEGY.max_model_size:
            self.incumbent = self.exact.first_plan(self.incumbent, self._limits)
            if self.incumbent.plan is not None:
                self._search(method, self._limits)

    def _take_turns(self) -> None:
        """A short search, the exact model for as long as it closes the gap, and a long search."""
        limits, size = self._limits, self._stage.size
        has_bounds = bool(self.incumbent.bound)  # only the teachers' weeks give one this early
        is_provable = size <= max(
            STRATEGY.provable_size, STRATEGY.provable_size_a_second * limits.seconds_wanted
        )
        if is_provable and limits.threads == 1:
            self._prove_repeatably()
        elif is_provable and not has_kernel(self._problem):
            self._optimise(limits.within(STRATEGY.seconds_before_compiling))
        elif self._is_tiny:
            self._optimise(limits.within(STRATEGY.quick_proof_seconds))
        self._find_any("sa", 0.5 + self._building_seconds)
        if is_provable:
            if limits.threads > 1:
                self._first_search()
                self._optimise(limits, patience=self._patience)
            self._bound_by_cohorts()
        elif has_bounds and limits.threads > 1 and self._fits_beside_the_search:
            self._first_search()
            if not self._is_done and self._is_near_a_proof:
                self._side_by_side()
        self._search("sa", limits)

    def _prove_repeatably(self) -> None:
        """The same turns measured in moves and in the engine's own work, so that no clock shapes the plan."""
        limits = self._limits.within(self._limits.seconds_wanted)
        if self._is_tiny:
            self._optimise(replace(limits, work=STRATEGY.quick_proof_seconds))
        for turn, (moves, work) in enumerate(STRATEGY.repeatable_turns):
            if not self._is_done and (turn == 0 or self._is_near_a_proof):
                self.incumbent = self._searcher.improve(
                    self.incumbent, "sa", limits, moves=moves * self._stage.size
                )
                self._optimise(replace(limits.within(limits.seconds_left / 2), work=work))

    def _first_search(self) -> None:
        share = STRATEGY.first_search_share * self._limits.seconds_wanted
        self._search(
            "sa", self._limits.within(min(share, STRATEGY.first_search_seconds_a_decision * self._stage.size))
        )

    @property
    def _is_tiny(self) -> bool:
        """Whether a proof is likely before a search is under way. Rooms alone are easy at a larger size."""
        return self._stage.size <= (
            STRATEGY.tiny_model_size if 2 in self._stage.phases else STRATEGY.provable_size
        )

    @property
    def _is_near_a_proof(self) -> bool:
        return (self.incumbent.bound or 0) >= (1 - STRATEGY.max_gap_for_proof) * self.incumbent.cost

    @property
    def _fits_beside_the_search(self) -> bool:
        in_time = STRATEGY.parallel_size_a_second * self._limits.seconds_wanted
        return self._stage.size <= min(STRATEGY.max_parallel_model_size, in_time)

    @property
    def _building_seconds(self) -> float:
        return self._stage.size / STRATEGY.decisions_built_a_second

    @property
    def _patience(self) -> float:
        return max(STRATEGY.min_patience_seconds, STRATEGY.patience_share * self._limits.seconds_wanted)

    def _bound_by_cohorts(self) -> None:
        """Where the whole model stalls, its cohorts may each be proven alone."""
        plan, limits = self.incumbent.plan, self._limits
        if plan and not self._is_done and 2 in self._stage.phases and cohorts_stand_apart(self._problem):
            brief = limits.within(STRATEGY.cohorts_share * limits.seconds_wanted)
            self.incumbent = self.incumbent.bounded(cohort_bound(self._job, plan, brief))

    def _side_by_side(self) -> None:
        """Half of the threads try for a proof while the others search, so that a failed try costs little."""
        limits, incumbent, over = self._limits, self.incumbent, threading.Event()
        provers, watch = limits.threads // 2, self._job.watch(incumbent.phases)
        watch.has_stalled = lambda: (watch.cost or 0) <= (watch.bound or 0) + TOLERANCE
        others = replace(limits, threads=limits.threads - provers, stop=over)
        with ThreadPoolExecutor(1) as pool:
            search = pool.submit(self._searcher.improve, incumbent, "sa", others, watch)
            try:
                proved = self.exact.improve(incumbent, replace(limits, threads=provers), watch=watch)
            finally:
                over.set()
        assert proved.plan is not None
        self.incumbent = (
            search.result().updated(proved.plan, proved.engine, proved.is_proven).bounded(proved.bound)
        )

    def _find_any(self, method: str, seconds: float) -> None:
        """Colouring and the exact model in ever longer turns, since only the model can show there is none."""
        if not self._is_done:
            ready_kernel(self._job, self._problem)
        if self._deserves_grace:
            ready_kernel(self._job, self._problem)
            self.incumbent = self._searcher.first_plan(
                self.incumbent, method, self._limits.overtime(STRATEGY.grace_seconds)
            )
        while self.incumbent.plan is None and not self._is_done:
            self.incumbent = self._searcher.first_plan(self.incumbent, method, self._limits.within(seconds))
            if self.incumbent.plan is None and self._stage.size <= STRATEGY.max_model_size:
                self.incumbent = self.exact.first_plan(self.incumbent, self._limits.within(seconds))
            seconds *= 2

    def _search(self, method: str, limits: Limits) -> None:
        if not self._is_done:
            self.incumbent = self._searcher.improve(self.incumbent, method, limits)

    def _optimise(self, limits: Limits, patience: float | None = None) -> None:
        if not self._is_done:
            self.incumbent = self.exact.improve(self.incumbent, limits, patience)

    @property
    def _deserves_grace(self) -> bool:
        """Whether a short limit went on starting up, before the search could place anything."""
        lacks_plan = (
            self.incumbent.plan is None and not self.incumbent.impossible and 2 in self.incumbent.phases
        )
        left = self._limits.deadline - self._limits.now()
        return (
            lacks_plan
            and -STRATEGY.latest_grace_seconds < left < STRATEGY.grace_seconds
            and not self._limits.stop.is_set()
            and has_kernel(self._problem)
        )

    @property
    def _is_done(self) -> bool:
        return self.incumbent.is_settled or self._limits.is_over(self.incumbent.plan is not None)
