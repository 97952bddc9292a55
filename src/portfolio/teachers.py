"""Tries at phase 1."""

from collections.abc import Collection
from dataclasses import replace

from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..phase1 import Cut, floor_setting, staffing_model
from ..runtime.limits import Limits, OutOfTime
from ..solvers.ranking import NoSolution, Ranking
from .exact import Optimiser, checked
from .goals import Goal
from .incumbent import Attempt
from .job import Job
from .levels import Descent


class TeacherFinder:
    """Each try must be given the cuts of those before it, since it builds on what they proved."""

    def __init__(self, job: Job, problem: Problem, start: Plan | None) -> None:
        self._job, self._problem, self._start = job, problem, start
        setting = floor_setting(problem)
        self._descent = Descent(job, problem, setting) if setting else None

    def find(self, cuts: Collection[Cut], limits: Limits, goal: Goal | None) -> Attempt[Assignment]:
        try:
            return self._pursued(cuts, limits, goal) if goal else self._cheapest(cuts, limits)
        except OutOfTime:
            return Attempt((1,))
        except NoSolution as failure:
            return Attempt((1,), impossible=failure.proven)

    def _cheapest(self, cuts: Collection[Cut], limits: Limits) -> Attempt[Assignment]:
        job, problem = self._job, self._problem
        attempt: Attempt[Assignment] = Attempt((1,))
        # A start holds the engine near itself, which only delays it where an anchor will break the ties.
        start = None if job.anchor else self._start
        optimiser = Optimiser(job, lambda limits: staffing_model(problem, cuts, limits), start)
        optimiser.save(attempt.phases, limits)
        if not any(section.is_open for section in problem.sections.values()):
            attempt = attempt.offered(Assignment(problem, {}), "given")
            return attempt.bounded(attempt.cost) if attempt.plan else replace(attempt, impossible=True)
        before_ties = job.before_ties(limits)
        if self._descent:
            if start and not cuts:  # so that it stays, unless something is better
                attempt = attempt.offered(Assignment(problem, start.teachers), job.engine.name)
            attempt = self._descent.improve(attempt, cuts, before_ties)
        if not attempt.is_settled and not before_ties.is_over(attempt.plan is not None):
            attempt = optimiser.improve(attempt, before_ties)
        return optimiser.nearest(attempt, limits)

    def _pursued(self, cuts: Collection[Cut], limits: Limits, goal: Goal) -> Attempt[Assignment]:
        self._job.watch((1,))
        engine, staffing = self._job.engine, staffing_model(self._problem, cuts, limits)
        ranking = Ranking(
            engine, staffing.model, limits, staffing.encode(self._start) if self._start else None
        )
        goal.pursue(staffing, ranking)
        attempt: Attempt[Assignment] = Attempt((1,), goal=goal.name)
        attempt = attempt.offered(checked(staffing.read(ranking.values)), engine.name)
        return attempt.bounded(attempt.cost if ranking.proven else None)
