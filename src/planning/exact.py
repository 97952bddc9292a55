"""Solving a phase's exact model."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..domain.limits import Limits, OutOfTime
from ..domain.plans import Plan
from ..formats.files import write_atomically
from ..scoring import score
from ..solvers.engine import Outcome
from ..solvers.linear import ZERO
from ..solvers.model import Formulation, Model
from .attempt import Attempt, Result
from .job import Job


def optimise(
    job: Job,
    attempt: Attempt[Result],
    build: Callable[[], Formulation[Result]],
    limits: Limits,
    start: Plan | None = None,
) -> Attempt[Result]:
    """Improve on `attempt` with the model that `build` makes, starting from its plan or else from `start`."""
    engine, watch = job.engine, job.watch(attempt.phases)
    if attempt.plan is not None:
        watch.found(attempt.cost)
    if attempt.bound is not None:
        watch.proved(attempt.bound)
    try:
        formulation = build()
        _save(job, formulation.model, attempt.phases)
        start = attempt.plan or start
        hint = formulation.encode(start) if start else {}
        # Engines make little of a partial hint, so the helper variables are filled in first.
        if hint and (values := _completed(job, formulation.model, hint, limits)):
            hint = dict(enumerate(values))
            attempt = attempt.offered(formulation.read(values), engine.name)
            watch.found(attempt.cost)
        outcome = engine.solve(formulation.model, limits, hint, watch)
    except OutOfTime:
        return attempt
    return _with_outcome(job, attempt, formulation, outcome)


def is_infeasible(job: Job, build: Callable[[], Model], limits: Limits) -> bool:
    """Whether the model is proven to have no solution within the limits."""
    try:
        return job.engine.solve(build().variant(objective=ZERO), limits).status == "infeasible"
    except OutOfTime:
        return False


def _with_outcome(
    job: Job, attempt: Attempt[Result], formulation: Formulation[Result], outcome: Outcome
) -> Attempt[Result]:
    if outcome.status == "infeasible":
        return replace(attempt, impossible=attempt.plan is None)
    if outcome.values is not None:
        plan = formulation.read(outcome.values)
        if broken := score(plan).violations:
            raise RuntimeError(f"The scorer rejected the solver's plan, which is a bug: {broken[0].message}")
        attempt = attempt.offered(plan, job.engine.name)
    return attempt.bounded(outcome.bound)


def _completed(job: Job, model: Model, decisions: dict[int, int], limits: Limits) -> Sequence[int] | None:
    """A value for every variable, if the decisions fit the model."""
    brief = limits.within(max(1, limits.seconds_left / 5))
    return job.engine.solve(model.variant(fixed=decisions), brief).values


def _save(job: Job, model: Model, phases: tuple[int, ...]) -> None:
    if job.model_folder:
        from ..solvers.lp_text import lp_text

        write_atomically(job.model_folder / f"phase{'-'.join(map(str, phases))}.lp", lp_text(model))
