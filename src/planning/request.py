"""One request for a plan: what to start from, to keep and to aim at, turned into a run of the chain."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ..chain.chain import Chain
from ..common.errors import InputError
from ..domain.changes import diff
from ..domain.entities import Pin
from ..domain.errors import InfeasibleError, NoPlanError
from ..domain.plans import Plan, Schedule, up_to
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..explain.explain import explain
from ..explain.shortages import shortages, verdict_of
from ..portfolio.goals import Goal
from ..portfolio.job import Job
from ..scoring import score
from ..text.language import tr
from .keep import overruled, pins_keeping, require_valid, with_pinned_teachers
from .repair import Repair

_KEPT_PHASES = {"teachers": 1, "times": 2}


@dataclass(frozen=True)
class Request:
    """What a caller asks for; calling it gives the plan. `problem` already holds the `new_pins`."""

    problem: Problem
    until: int = 3
    start: Plan | None = None
    keep: str | None = None
    new_pins: tuple[Pin, ...] = ()
    least_change: bool = False
    goal: Goal | None = None
    explain: bool = True
    with_partial: bool = True
    bound: float | None = None  # on the cost of phase 1, if one is known beforehand

    def __post_init__(self) -> None:
        if self.until not in (1, 2, 3):
            raise InputError(tr("the last phase must be 1, 2 or 3, not {until}.", until=self.until))
        if self.least_change and self.start is None:
            raise InputError(tr("least change needs a plan to start from."))
        if self.goal and (self.keep or self.least_change):
            raise InputError(
                tr("leximin and alternatives choose teachers afresh, so they cannot keep or repair them.")
            )
        if self.keep is None:
            return
        if self.keep not in _KEPT_PHASES:
            raise InputError(tr('what to keep must be teachers or times, not "{keep}".', keep=self.keep))
        if self.start is None:
            raise InputError(
                tr("there is no plan whose {keep} could be kept. Give one to start from.", keep=self.keep)
            )
        if self.start.phase < _KEPT_PHASES[self.keep]:
            raise InputError(tr("the plan to start from has no times to keep; it stops at phase 1."))

    def __call__(self, job: Job) -> Plan:
        start = self.start and without_runs(rebased(self.start, self.problem))
        kept = self._kept(start)
        as_it_is = kept if kept and not self._overruled(kept) and not self.least_change else None
        if kept and not overruled(kept, self.new_pins, 1) and not self.least_change:
            require_valid(as_it_is or kept.assignment, self.until)
        with self.explaining(job, kept) as held:
            return self._solved(job, held, as_it_is, start)

    @contextmanager
    def explaining(self, job: Job, kept: Plan | None) -> Iterator[Problem]:
        """Yields the problem with the kept choices pinned, if it passes the counts; explains any dead end."""
        held = self.problem.with_pins(pins_keeping(kept, self.new_pins)) if kept else self.problem
        try:
            if found := shortages(held, self.until):
                raise InfeasibleError(verdict_of(found))
            yield held
        except NoPlanError as error:
            if isinstance(error, InfeasibleError) and self.explain:
                job.announce(error.verdict)
                error.explanation, error.partial = explain(job, held, self.until, self.with_partial)
            error.partial = error.partial and rebased(error.partial, self.problem)
            raise

    def merit(self, plan: Plan) -> tuple[float, ...]:
        """Orders the plans that different seeds gave, the best first."""
        cost, assignment = score(plan).cost, plan.assignment
        if self.least_change and self.start:
            return *diff(self.start, plan).counts, cost
        balanced = (
            teacher.id for teacher in self.problem.teachers.values() if teacher.balanced and self.goal
        )
        return *(-load for load in sorted(map(assignment.workload, balanced))), cost

    def _solved(self, job: Job, held: Problem, kept: Plan | None, start: Plan | None) -> Plan:
        if kept is not None:
            chain = Chain(job, self.problem, self.until, start)
            return (
                chain.from_schedule(kept)
                if isinstance(kept, Schedule)
                else chain.from_assignment(kept.assignment)
            )
        if self.least_change and self.start:
            plan = Repair(job, held, self.until, self.start).run()
        else:
            chain = Chain(job, held, self.until, start, self.goal)
            chain.assume(self.bound)
            plan = chain.from_scratch()
        return plan if held is self.problem else rebased(plan, self.problem)

    def _kept(self, start: Plan | None) -> Plan | None:
        if self.keep is None or start is None or self.start is None:
            return None
        kept = with_pinned_teachers(up_to(start, min(self.until, _KEPT_PHASES[self.keep])), self.new_pins)
        if not self.least_change:
            return kept
        # A repair has nothing to keep for a section that is new, or whose teacher is gone.
        known = {
            s: each
            for s, each in self.problem.sections.items()
            if self.start.teachers.get(s) == start.teachers[s]
        }
        return rebased(kept, replace(self.problem, sections=known))

    def _overruled(self, kept: Plan) -> bool:
        return any(overruled(kept, self.new_pins, phase) for phase in range(1, kept.phase + 1))
