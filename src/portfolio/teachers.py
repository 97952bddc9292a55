"""Phase 1: a search for a first assignment, a model for the best, and then its ties."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from ..common.numbers import floor
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..phase1 import (
    NoGood,
    Outlook,
    Pooling,
    SetPartitioning,
    has_outlook,
    lowest_load_setting,
    staffing_model,
)
from ..runtime.limits import Limits, OutOfTime
from ..solvers.engine import Watch
from ..solvers.ranking import NoSolution, Ranking
from .exact import Optimiser, checked
from .goals import Goal
from .incumbent import Incumbent
from .job import Job
from .levels import LevelSearch
from .parameters import TEACHERS
from .teacher_search import TeacherSearcher

Found = Incumbent[Assignment]


class TeacherFinder:
    """Makes the tries at phase 1. Each must be given the cuts of those before it, whose proofs it builds on.

    With `looks_ahead`, ties go the way of the cheapest timetable, by an estimate of it.
    """

    def __init__(self, job: Job, problem: Problem, start: Plan | None, looks_ahead: bool = False) -> None:
        self._job, self._problem, self.start, self._looks_ahead = job, problem, start, looks_ahead
        self._setting = lowest_load_setting(problem)
        self.bound: float | None = None  # a further cut never lowers it

    def find(self, cuts: Collection[NoGood], limits: Limits, goal: Goal | None) -> Found:
        """The best assignment that the limits allow: by `goal` or, without one, by cost."""
        try:
            return self._pursued(cuts, limits, goal) if goal else self._cheapest(cuts, limits)
        except OutOfTime:
            return Incumbent((1,))
        except NoSolution as failure:
            return Incumbent((1,), impossible=failure.proven)

    @cached_property
    def _pooling(self) -> Pooling:
        return Pooling(self._problem)

    @cached_property
    def _is_pooled(self) -> bool:
        return self._pooling.pays and self._job.method != "exact"

    @cached_property
    def _levels(self) -> LevelSearch | None:
        pooling = self._pooling if self._is_pooled else None
        return LevelSearch(self._job, self._problem, self._setting, pooling) if self._setting else None

    def _cheapest(self, cuts: Collection[NoGood], limits: Limits) -> Found:
        job, problem = self._job, self._problem
        incumbent: Found = Incumbent((1,), bound=self.bound)
        optimiser = Optimiser(job, partial(staffing_model, problem, cuts))
        optimiser.save(incumbent.phases, limits)
        if not any(section.is_open for section in problem.sections.values()):
            given = incumbent.updated(Assignment(problem, {}), "given")
            return given.bounded(given.cost) if given.plan else replace(given, impossible=True)
        searcher, before_ties = TeacherSearcher(job, problem, cuts), job.before_ties(limits)
        start = self._start_teachers
        if (incumbent := searcher.offered(incumbent, start)).plan:  # it stays, unless something is better
            incumbent = replace(incumbent, engine="start")
        with suppress(OutOfTime):
            if job.method != "exact":
                incumbent = searcher.first_plan(incumbent, start, before_ties)
            if self._pooling.whole_size > TEACHERS.min_flow_size and job.method != "exact":
                incumbent = searcher.by_flow(incumbent, before_ties)
            if self._is_pooled:
                incumbent = self._by_pooled_model(incumbent, cuts, searcher, before_ties)
            elif self._pooling.whole_size <= TEACHERS.max_model_size or job.method == "exact":
                incumbent = self._by_whole_model(incumbent, cuts, optimiser, before_ties)
            if job.method != "exact":
                incumbent = searcher.improve(incumbent, before_ties)
        self.bound = incumbent.bound
        return self._among_ties(incumbent, cuts, limits)

    def _by_whole_model(
        self, incumbent: Found, cuts: Collection[NoGood], optimiser: Optimiser[Assignment], limits: Limits
    ) -> Found:
        def adopt(incumbent: Found, assignment: Assignment) -> Found:
            return incumbent.updated(checked(assignment), self._job.engine.name)

        if self._levels and not incumbent.is_settled:
            incumbent = self._levels.improve(incumbent, cuts, limits, adopt)
            incumbent = replace(incumbent, engine=self._job.engine.name) if incumbent.is_proven else incumbent
        if not incumbent.is_settled and not limits.is_over(incumbent.plan is not None):
            incumbent = optimiser.improve(incumbent, limits)
        return incumbent

    def _by_pooled_model(
        self, incumbent: Found, cuts: Collection[NoGood], searcher: TeacherSearcher, limits: Limits
    ) -> Found:
        """The relaxation gives the bound, and the search makes an assignment of each of its solutions."""
        if incumbent.is_settled or self._pooling.size > TEACHERS.max_pooled_size:
            return incumbent
        brief, adopt = (
            limits.within(TEACHERS.pooled_share * limits.seconds_wanted),
            partial(searcher.completed, limits=limits),
        )
        if self._levels:
            return self._levels.improve(incumbent, cuts, brief, adopt)
        with suppress(OutOfTime):
            staffing, watch = staffing_model(self._problem, cuts, brief, pooling=self._pooling), Watch()
            hint = staffing.encode(incumbent.plan) if incumbent.plan else None
            result = self._job.engine.solve(staffing.model, brief, hint, watch)
            incumbent = replace(incumbent.bounded(result.bound), impossible=result.status == "infeasible")
            if result.values is not None:
                incumbent = adopt(incumbent, staffing.read(result.values))
        return incumbent

    def _among_ties(self, incumbent: Found, cuts: Collection[NoGood], limits: Limits) -> Found:
        """Toward the job's anchor if it has one, and else toward the cheapest timetable.

        Only the ties with the same lowest workload are looked at, since that model is far easier.
        """
        job, plan = self._job, incumbent.plan
        if plan is None or self._is_pooled or self._pooling.whole_size > TEACHERS.max_model_size:
            return incumbent
        optimiser = Optimiser(job, partial(staffing_model, self._problem, cuts, level=self._level_of(plan)))
        if job.anchor:
            is_nearest = self._levels and plan in self._levels.nearest
            return incumbent if is_nearest else optimiser.nearest(incumbent, limits)
        is_worth_it = self._looks_ahead and has_outlook(self._problem) and plan != self._start_teachers
        if not is_worth_it or self._pooling.whole_size > TEACHERS.max_ties_size:
            return incumbent
        brief = replace(limits, enough=limits.deadline).within(TEACHERS.ties_share * limits.seconds_left)
        outlook = Outlook(self._problem)
        with suppress(OutOfTime):
            if sets := self._sets_of_ties(plan, incumbent.cost, cuts, brief):  # that model is far easier
                by_sets = Optimiser(job, lambda _: sets)
                return by_sets.among_ties(incumbent, outlook.of_sets, brief.briefly(TEACHERS.ties_seconds))
            brief = brief.briefly(TEACHERS.ties_seconds_without_sets)
            return optimiser.among_ties(incumbent, outlook.of_model, brief)
        return incumbent

    def _sets_of_ties(
        self, plan: Assignment, cost: float, cuts: Collection[NoGood], limits: Limits
    ) -> SetPartitioning | None:
        level = self._level_of(plan)
        partition = self._levels.partition(level, limits) if self._levels and level is not None else None
        return partition.of_ties(cost, cuts, limits) if partition else None

    @property
    def _start_teachers(self) -> Assignment | None:
        return Assignment(self._problem, self.start.teachers) if self.start else None

    def _level_of(self, assignment: Assignment) -> int | None:
        balanced = self._problem.balanced(self._setting) if self._setting else []
        return floor(min(assignment.workload(teacher.id) for teacher in balanced)) if balanced else None

    def _pursued(self, cuts: Collection[NoGood], limits: Limits, goal: Goal) -> Found:
        self._job.watch((1,))
        engine, staffing = self._job.engine, staffing_model(self._problem, cuts, limits)
        ranking = Ranking(engine, staffing.model, limits, staffing.encode(self.start) if self.start else None)
        goal.pursue(staffing, ranking)
        incumbent: Incumbent[Assignment] = Incumbent((1,), goal=goal.name)
        incumbent = incumbent.updated(checked(staffing.read(ranking.values)), engine.name)
        return incumbent.bounded(incumbent.cost if ranking.proven else None)
