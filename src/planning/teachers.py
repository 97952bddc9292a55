"""One try at phase 1."""

from collections.abc import Collection
from dataclasses import replace

from ..domain.limits import Limits, OutOfTime
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..phase1 import Cut, staffing_model
from ..solvers.ranking import NoSolution, Ranking
from .attempt import Attempt
from .exact import Optimiser, checked
from .goals import Goal
from .job import Job


def find_teachers(
    job: Job, problem: Problem, cuts: Collection[Cut], limits: Limits, start: Plan | None, goal: Goal | None
) -> Attempt[Assignment]:
    try:
        if goal is not None:
            return _pursued(job, problem, cuts, limits, start, goal)
        return _cheapest(job, problem, cuts, limits, start)
    except OutOfTime:
        return Attempt((1,))
    except NoSolution as failure:
        return Attempt((1,), impossible=failure.proven)


def _cheapest(
    job: Job, problem: Problem, cuts: Collection[Cut], limits: Limits, start: Plan | None
) -> Attempt[Assignment]:
    attempt: Attempt[Assignment] = Attempt((1,))
    # A start holds the engine near itself, which only delays it where an anchor will break the ties anyway.
    optimiser = Optimiser(
        job, lambda limits: staffing_model(problem, cuts, limits), None if job.anchor else start
    )
    optimiser.save(attempt.phases, limits)
    if any(section.is_open for section in problem.sections.values()):
        return optimiser.nearest(optimiser.improve(attempt, job.before_ties(limits)), limits)
    attempt = attempt.offered(Assignment(problem, {}), "given")
    return attempt.bounded(attempt.cost) if attempt.plan else replace(attempt, impossible=True)


def _pursued(
    job: Job, problem: Problem, cuts: Collection[Cut], limits: Limits, start: Plan | None, goal: Goal
) -> Attempt[Assignment]:
    job.watch((1,))
    staffing = staffing_model(problem, cuts, limits)
    ranking = Ranking(job.engine, staffing.model, limits, staffing.encode(start) if start else None)
    goal.pursue(staffing, ranking)
    attempt: Attempt[Assignment] = Attempt((1,), goal=goal.name)
    attempt = attempt.offered(checked(staffing.read(ranking.values)), job.engine.name)
    return attempt.bounded(attempt.cost if ranking.proven else None)
