"""Tries at phase 1."""

from collections.abc import Collection
from dataclasses import replace

from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..phase1 import NoGood, lowest_load_setting, staffing_model
from ..runtime.limits import Limits, OutOfTime
from ..solvers.ranking import NoSolution, Ranking
from .exact import Optimiser, checked
from .goals import Goal
from .incumbent import Incumbent
from .job import Job
from .levels import LevelSearch


class TeacherFinder:
    """Each try must be given the cuts of those before it, since it builds on what they proved."""

    def __init__(self, job: Job, problem: Problem, start: Plan | None) -> None:
        self._job, self._problem, self._start = job, problem, start
        setting = lowest_load_setting(problem)
        self._levels = LevelSearch(job, problem, setting) if setting else None

    def find(self, cuts: Collection[NoGood], limits: Limits, goal: Goal | None) -> Incumbent[Assignment]:
        try:
            return self._pursued(cuts, limits, goal) if goal else self._cheapest(cuts, limits)
        except OutOfTime:
            return Incumbent((1,))
        except NoSolution as failure:
            return Incumbent((1,), impossible=failure.proven)

    def _cheapest(self, cuts: Collection[NoGood], limits: Limits) -> Incumbent[Assignment]:
        job, problem = self._job, self._problem
        incumbent: Incumbent[Assignment] = Incumbent((1,))
        # A start holds the engine near itself, which only delays it where an anchor will break the ties.
        start = None if job.anchor else self._start
        optimiser = Optimiser(job, lambda limits: staffing_model(problem, cuts, limits), start)
        optimiser.save(incumbent.phases, limits)
        if not any(section.is_open for section in problem.sections.values()):
            incumbent = incumbent.updated(Assignment(problem, {}), "given")
            return (
                incumbent.bounded(incumbent.cost) if incumbent.plan else replace(incumbent, impossible=True)
            )
        before_ties = job.before_ties(limits)
        if self._levels:
            if start and not cuts:  # so that it stays, unless something is better
                incumbent = incumbent.updated(Assignment(problem, start.teachers), job.engine.name)
            incumbent = self._levels.improve(incumbent, cuts, before_ties)
        if not incumbent.is_settled and not before_ties.is_over(incumbent.plan is not None):
            incumbent = optimiser.improve(incumbent, before_ties)
        return optimiser.nearest(incumbent, limits)

    def _pursued(self, cuts: Collection[NoGood], limits: Limits, goal: Goal) -> Incumbent[Assignment]:
        self._job.watch((1,))
        engine, staffing = self._job.engine, staffing_model(self._problem, cuts, limits)
        ranking = Ranking(
            engine, staffing.model, limits, staffing.encode(self._start) if self._start else None
        )
        goal.pursue(staffing, ranking)
        incumbent: Incumbent[Assignment] = Incumbent((1,), goal=goal.name)
        incumbent = incumbent.updated(checked(staffing.read(ranking.values)), engine.name)
        return incumbent.bounded(incumbent.cost if ranking.proven else None)
