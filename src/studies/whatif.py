"""Scenarios, each solved as a job of its own and set beside the base."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Unpack

from ..domain.answers import Outcome, Scenario
from ..domain.changes import diff
from ..domain.effects import effects
from ..domain.errors import InfeasibleError, NoPlanError
from ..domain.plans import Plan, up_to
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..formats.scenario_file import BASE, read_scenarios
from ..planning.request import Request
from ..portfolio.job import Job, Options
from ..portfolio.workers import Workers
from ..scoring import score
from ..text.language import tr

Scenarios = str | os.PathLike[str] | Mapping[str, object] | Sequence[Mapping[str, object]]


def whatif(
    problem: Problem,
    scenarios: Scenarios,
    *,
    until: int = 3,
    base: Plan | None = None,
    **options: Unpack[Options],
) -> list[Outcome]:
    """An outcome for the base and for each scenario. A valid `base` plan is taken as it is, not solved."""
    return compare(Job(options), problem, read_scenarios(problem, scenarios), until, base)


def compare(
    job: Job, problem: Problem, scenarios: Sequence[Scenario], until: int, base: Plan | None
) -> list[Outcome]:
    """Solve the base, unless a valid plan of it is given, and then each scenario with ties toward it."""
    Request(problem, until)  # refuses a bad `until` before anything runs
    with Workers(job, len(scenarios)) as workers:
        rounds = -(-len(scenarios) // workers.size)
        # Every scenario is measured against the base, so that gets two shares of the time.
        first = _base(job.with_share(2 / (rounds + 2)), problem, until, base)
        tasks = [partial(_solved, scenario, until, first.plan) for scenario in scenarios]
        return [first, *workers.run(tasks, tr("Scenarios"))]


def _base(job: Job, problem: Problem, until: int, plan: Plan | None) -> Outcome:
    given = plan and without_runs(up_to(rebased(plan, problem), until))
    if given and given.phase == min(until, problem.last_phase) and score(given).feasible:
        return Outcome(BASE, problem, given)
    return _solved(Scenario(BASE, problem), until, plan, job)


def _solved(scenario: Scenario, until: int, base: Plan | None, job: Job) -> Outcome:
    name, problem = scenario.name, scenario.problem
    job.anchor = base and rebased(base, problem)
    bound = _inherited_bound(base, problem) if base and name != BASE else None
    try:
        plan = Request(problem, until, base, with_partial=False, bound=bound)(job)
    except InfeasibleError as error:
        return Outcome(name, problem, message=error.verdict, impossible=True, explanation=error.explanation)
    except NoPlanError as error:
        return Outcome(name, problem, message=str(error))
    if base is None or name == BASE:
        return Outcome(name, problem, plan)
    return Outcome(name, problem, plan, diff(base, plan), effects=effects(base, plan))


def _inherited_bound(base: Plan, problem: Problem) -> float | None:
    """The base's bound on phase 1, if the scenario only adds pins or reweighs soft rules of later phases.

    Any other change may lower the cost: a leave, for one, raises the lowest workload. So may a pin under
    `accept_given`; and a bound that rests on the base's cuts does not hold until they are found again.
    """
    run, before = base.assignment.run, base.problem
    if run is None or run.feedback or problem.accept_given or not set(before.pins) <= set(problem.pins):
        return None
    return run.bound if _for_phase_1(before) == _for_phase_1(problem) else None


def _for_phase_1(problem: Problem) -> Problem:
    settings = tuple(s for s in problem.settings if s.is_hard or s in problem.settings_in(1))
    return replace(problem, pins=(), settings=settings)
