"""What a try at some phases came to, after the scorer has judged it."""

from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

from ..common.numbers import tidy
from ..domain.plans import Plan, RoomPlan
from ..domain.runs import Feedback, Run
from ..scoring import score
from ..solvers.engine import Watch

Result = TypeVar("Result", bound=Plan)

TOLERANCE = 1e-6
_BOUND_SLACK = 1e-5  # of the cost; an engine proves its bounds in floating point


@dataclass(frozen=True)
class Incumbent(Generic[Result]):
    """The best valid plan so far and the best bound. `impossible` says that there is provably no plan.

    It raises if the two contradict each other, since a model or the kernel then disagrees with the scorer.
    """

    phases: tuple[int, ...]
    plan: Result | None = None
    cost: float = float("inf")
    engine: str = ""
    bound: float | None = None
    impossible: bool = False
    with_rooms: RoomPlan | None = None  # the search gives its timetables rooms, which phase 3 can start from

    goal: str = "cost"

    def __post_init__(self) -> None:
        if self.plan is not None and self.impossible:
            raise RuntimeError("A problem with a valid plan was proven to have none, which is a bug.")
        if self.bound is not None and self.bound > self.cost + _BOUND_SLACK * max(1, abs(self.cost)):
            raise RuntimeError(
                f"A bound of {self.bound} is above a valid plan's cost of {self.cost}, which is a bug."
            )

    @property
    def fullest(self) -> Plan | None:
        """Its plan, with the rooms that the search gave it if there are any."""
        return self.with_rooms or self.plan

    @property
    def is_proven(self) -> bool:
        """Whether its cost meets the bound."""
        return self.bound is not None and self.cost <= self.bound + TOLERANCE

    @property
    def is_settled(self) -> bool:
        """Whether nothing is left to find: it is optimal, or there is no plan."""
        return self.impossible or self.is_proven

    def updated(self, plan: Result, engine: str, or_equal: bool = False) -> Self:
        """With `plan` instead, if the scorer finds it valid and cheaper."""
        verdict = score(plan)
        cost = tidy(sum(verdict.phases[phase] for phase in self.phases))
        better = verdict.feasible and cost < self.cost + (TOLERANCE if or_equal else -TOLERANCE)
        return replace(self, plan=plan, cost=cost, engine=engine, with_rooms=None) if better else self

    def bounded(self, bound: float | None) -> Self:
        """With this bound instead, if it is higher."""
        higher = bound is not None and (self.bound is None or bound > self.bound)
        return replace(self, bound=bound) if higher else self

    def shown(self, watch: Watch) -> Watch:
        """The watch, told what is known so far."""
        if self.plan is not None:
            watch.found(self.cost)
        if self.bound is not None:
            watch.proved(self.bound)
        return watch

    def result(self, seconds: float, feedback: tuple[Feedback, ...] = ()) -> Result:
        """The plan with the record of its run."""
        assert self.plan is not None
        seconds = round(seconds, 2)
        if self.is_proven:
            run = Run(self.phases, self.engine, "optimal", self.cost, self.cost, seconds, feedback)
        else:
            bound = None if self.bound is None else tidy(self.bound)
            run = Run(self.phases, self.engine, "feasible", self.cost, bound, seconds, feedback)
        return replace(self.plan, run=replace(run, goal=self.goal))
