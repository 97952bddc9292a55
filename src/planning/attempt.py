"""What a try at some phases came to, after the scorer has judged it."""

import time
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

from ..domain.numbers import tidy
from ..domain.plans import Assignment, Feedback, RoomPlan, Run, Schedule
from ..scoring import score

Result = TypeVar("Result", Assignment, Schedule, RoomPlan)

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Attempt(Generic[Result]):
    """The best valid plan so far and the best bound. `impossible` says that there is provably no plan."""

    phases: tuple[int, ...]
    plan: Result | None = None
    cost: float = float("inf")
    engine: str = ""
    bound: float | None = None
    impossible: bool = False

    @property
    def is_proven(self) -> bool:
        return self.bound is not None and self.cost <= self.bound + TOLERANCE

    @property
    def is_settled(self) -> bool:
        return self.impossible or self.is_proven

    def offered(self, plan: Result, engine: str) -> Self:
        """With `plan` instead, if the scorer finds it valid and cheaper."""
        verdict = score(plan)
        cost = tidy(sum(verdict.phases[phase] for phase in self.phases))
        better = verdict.feasible and cost < self.cost - TOLERANCE
        return replace(self, plan=plan, cost=cost, engine=engine) if better else self

    def bounded(self, bound: float | None) -> Self:
        higher = bound is not None and (self.bound is None or bound > self.bound)
        return replace(self, bound=bound) if higher else self

    def result(self, started: float, feedback: tuple[Feedback, ...] = ()) -> Result:
        """The plan with the record of its run."""
        assert self.plan is not None
        seconds = round(time.monotonic() - started, 2)
        if self.is_proven:
            run = Run(self.phases, self.engine, "optimal", self.cost, self.cost, seconds, feedback)
        else:
            bound = None if self.bound is None else tidy(self.bound)
            run = Run(self.phases, self.engine, "feasible", self.cost, bound, seconds, feedback)
        return replace(self.plan, run=run)
