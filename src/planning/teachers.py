"""One try at phase 1."""

from collections.abc import Collection
from dataclasses import replace

from ..domain.limits import Limits, OutOfTime
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..phase1 import Cut, staffing_model
from .attempt import Attempt
from .exact import Optimiser
from .job import Job


def find_teachers(
    job: Job, problem: Problem, cuts: Collection[Cut], limits: Limits, start: Plan | None
) -> Attempt[Assignment]:
    attempt: Attempt[Assignment] = Attempt((1,))
    optimiser = Optimiser(job, lambda limits: staffing_model(problem, cuts, limits), start)
    try:
        optimiser.save(attempt.phases, limits)
    except OutOfTime:
        return attempt
    if any(section.is_open for section in problem.sections.values()):
        return optimiser.improve(attempt, limits)
    attempt = attempt.offered(Assignment(problem, {}), "given")
    return attempt.bounded(attempt.cost) if attempt.plan else replace(attempt, impossible=True)
