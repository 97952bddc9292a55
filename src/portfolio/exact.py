"""Solving a phase's exact model."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Generic

from ..domain.changes import diff
from ..domain.plans import Plan, up_to
from ..runtime.limits import Limits, OutOfTime
from ..runtime.writing import write_atomically
from ..scoring import score
from ..solvers.engine import SolveResult, Watch
from ..solvers.linear import ZERO, Expr
from ..solvers.model import Formulation, Model, Tag
from .incumbent import Incumbent, Result
from .job import Job
from .parameters import STRATEGY


class Optimiser(Generic[Result]):
    """The exact side of a solve. It builds its model once, and starts from the incumbent or else `start`."""

    def __init__(
        self, job: Job, formulate: Callable[[Limits], Formulation[Result]], start: Plan | None = None
    ) -> None:
        self._job, self._formulate, self._start = job, formulate, start
        self._built: Formulation[Result] | None = None

    def improve(
        self,
        incumbent: Incumbent[Result],
        limits: Limits,
        patience: float | None = None,
        watch: Watch | None = None,
    ) -> Incumbent[Result]:
        """With `patience`, it gives up after so many seconds without headway."""
        engine, watch = self._job.engine, incumbent.shown(watch or self._job.watch(incumbent.phases))
        try:
            formulation = self._formulation(limits)
        except OutOfTime:
            return incumbent
        model, start = formulation.model, incumbent.plan or self._start
        hint = formulation.encode(start) if start else {}
        # Engines make little of a partial hint, so the helper variables are filled in first.
        if hint and (values := self._completed(model, hint, limits)):
            model, hint = model.capped(model.objective.value(values)), dict(enumerate(values))
            incumbent = incumbent.updated(formulation.read(values), engine.name)
            incumbent.shown(watch)
        if patience is not None:
            watch.has_stalled = _stall_test(watch, limits, patience)
        return self._judged(incumbent, formulation, engine.solve(model, limits, hint, watch))

    def first_plan(self, incumbent: Incumbent[Result], limits: Limits) -> Incumbent[Result]:
        """Any valid plan, or the proof that there is none. Both come sooner without the objective."""
        try:
            formulation = self._formulation(limits)
        except OutOfTime:
            return incumbent
        outcome = self._job.engine.solve(formulation.model.variant(objective=ZERO), limits)
        return self._judged(incumbent, formulation, replace(outcome, bound=None))

    def nearest(self, incumbent: Incumbent[Result], limits: Limits) -> Incumbent[Result]:
        """Of the plans that cost no more, the one that shares most with the job's anchor, if it has one."""
        anchor, plan = self._job.anchor, incumbent.plan
        if anchor is None or plan is None or not diff(up_to(anchor, plan.phase), plan):
            return incumbent

        def unshared(formulation: Formulation[Result]) -> Expr:
            return Expr({variable: -1 for variable, value in formulation.encode(anchor).items() if value})

        return self.among_ties(incumbent, unshared, limits.within(limits.seconds_wanted))

    def among_ties(
        self, incumbent: Incumbent[Result], second: Callable[[Any], Expr], limits: Limits
    ) -> Incumbent[Result]:
        """Of the plans that cost no more than the incumbent, one that is lowest in a `second` objective.

        `second` is given the formulation, to which it may add helper variables.
        """
        assert incumbent.plan is not None
        try:
            formulation = self._formulation(limits)
            objective = second(formulation)
        except OutOfTime:
            return incumbent
        model = formulation.model.variant(objective)
        model.at_most(formulation.model.objective, incumbent.cost, Tag("tie"))
        hint = self._completed(model, formulation.encode(incumbent.plan), limits) or ()
        values = self._job.engine.solve(model, limits, dict(enumerate(hint))).values
        if values is None or (hint and objective.value(values) >= objective.value(hint)):
            return incumbent
        return incumbent.updated(checked(formulation.read(values)), incumbent.engine, or_equal=True)

    def save(self, phases: tuple[int, ...], limits: Limits) -> None:
        """Write the model as an LP file, if the job asks for that."""
        if folder := self._job.model_folder:
            from ..solvers.lp_text import lp_text

            text = lp_text(self._formulation(limits).model)
            write_atomically(folder / f"phase{'-'.join(map(str, phases))}.lp", text)

    def _formulation(self, limits: Limits) -> Formulation[Result]:
        self._built = self._built or self._formulate(limits)
        return self._built

    def _completed(self, model: Model, decisions: dict[int, int], limits: Limits) -> Sequence[int] | None:
        """A value for every variable, if the decisions fit the model."""
        brief = limits.within(max(1, limits.seconds_left / 5))
        return self._job.engine.solve(model.variant(fixed=decisions), brief).values

    def _judged(
        self, incumbent: Incumbent[Result], formulation: Formulation[Result], outcome: SolveResult
    ) -> Incumbent[Result]:
        if outcome.status == "infeasible":
            return replace(incumbent, impossible=True)
        if outcome.values is not None:
            incumbent = incumbent.updated(checked(formulation.read(outcome.values)), self._job.engine.name)
        incumbent = incumbent.bounded(outcome.bound)
        return replace(incumbent, engine=self._job.engine.name) if incumbent.is_proven else incumbent


def checked(plan: Result) -> Result:
    """The plan, once the scorer has found it valid. An engine's plan that is not is a bug, and is raised."""
    if broken := score(plan).violations:
        raise RuntimeError(f"The scorer rejected the solver's plan, which is a bug: {broken[0].message}")
    return plan


def is_infeasible(job: Job, build: Callable[[], Model], limits: Limits) -> bool:
    """Whether the model is proven to have no solution within the limits."""
    try:
        return job.engine.solve(build().variant(objective=ZERO), limits).status == "infeasible"
    except OutOfTime:
        return False


def _stall_test(watch: Watch, limits: Limits, patience: float) -> Callable[[], bool]:
    marked, since = math.inf, limits.now()

    def has_stalled() -> bool:
        nonlocal marked, since
        if watch.cost is None:
            return False
        gap = watch.cost - (watch.bound or 0)
        if gap < marked * STRATEGY.headway:
            marked, since = gap, limits.now()
        return limits.now() - since > patience * (
            STRATEGY.near_patience if gap <= STRATEGY.near_gap * watch.cost else 1
        )

    return has_stalled
