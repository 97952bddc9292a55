"""Running the search on a stage, with the kernel made ready and the result judged."""

from dataclasses import replace
from typing import TYPE_CHECKING, Generic

from ..domain.plans import Plan
from ..domain.problem import Problem
from ..runtime.limits import Limits, OutOfTime
from ..search import loader
from ..solvers.engine import Watch
from ..text.language import tr
from .exact import checked
from .incumbent import Incumbent, Result
from .job import Job
from .stage import Stage

if TYPE_CHECKING:
    from ..search.space import Space


class Searcher(Generic[Result]):
    """The search side of a solve. It compiles its stage once, and goes on from where its last turn ended."""

    def __init__(self, job: Job, stage: Stage[Result], start: Plan | None) -> None:
        self._job, self._stage, self._start = job, stage, start
        self._space: Space | None = None

    def first_plan(self, incumbent: Incumbent[Result], method: str, limits: Limits) -> Incumbent[Result]:
        """Every method starts by colouring, and that start is counted as the method's own."""
        better = self.improve(incumbent, "colouring", limits)
        return replace(better, engine=method) if better.plan else better

    def improve(
        self,
        incumbent: Incumbent[Result],
        method: str,
        limits: Limits,
        watch: Watch | None = None,
        moves: int | None = None,
    ) -> Incumbent[Result]:
        """The incumbent after a turn of `method`, with the search's own bound.

        A turn of so many `moves` is repeatable, whereas one by the clock is not.
        """
        from ..search.run import search  # needs NumPy, which a run without search should not wait for

        try:
            space = self._ready(limits)
        except OutOfTime:
            return incumbent
        if space.is_infeasible:
            return incumbent
        incumbent = incumbent.bounded(space.bound)
        if incumbent.is_proven or limits.is_over(incumbent.plan is not None):
            return incumbent
        watch = incumbent.shown(watch or self._job.watch(incumbent.phases))
        start = incumbent.fullest or self._start
        tuning = replace(self._job.tuning, iterations=moves) if moves else self._job.tuning
        found = search(space, method, limits, tuning, start, incumbent.bound or 0, watch.found)
        self._job.count_moves(found.moves, found.seconds)
        self._start = found.plan
        if not found.is_valid:
            return incumbent
        # An explanation may take away what was accepted as given, and the kernel then counts too few faults.
        is_exact = not any(setting.accepted for setting in space.problem.settings)
        plan = self._stage.adopt(found.plan)
        better = incumbent.updated(checked(plan) if is_exact else plan, method)
        return incumbent if better is incumbent else replace(better, with_rooms=found.plan)

    def _ready(self, limits: Limits) -> "Space":
        from ..search.space import Space

        if self._space is None:
            self._space = Space(self._stage.given, self._stage.phases, limits)
        if not self._space.is_infeasible:
            ready_kernel(self._job, self._stage.given.problem)
        return self._space


def has_kernel(problem: Problem) -> bool:
    """Whether the kernel that this problem needs has been compiled."""
    return loader.is_compiled(not problem.is_plain)


def ready_kernel(job: Job, problem: Problem) -> None:
    """Compile the kernel if this is its first use, without charging that to the time limit, and load it."""
    if not has_kernel(problem):
        job.limits.check()
        job.note(
            tr("Compiling the search kernel. This happens once, and is not counted in the time limit."),
            always=True,
        )
        with job.limits.now.paused():
            loader.compile_apart(not problem.is_plain, job.limits.stop)
    loader.kernel(not problem.is_plain)
