"""Least change: the fewest teachers changed, then lessons moved, then rooms changed, then the least cost."""

from dataclasses import replace
from typing import TypeVar

from ..chain.chain import Chain, Unschedulable
from ..common.numbers import tidy
from ..domain.changes import diff
from ..domain.errors import NoPlanError
from ..domain.meetings import Meeting
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..domain.runs import Run
from ..phase1 import Staffing, lessons_moved
from ..phase2 import Timetable, timetable_model
from ..phase3 import add_rooms, former_rooms, rooms_lost, rooms_model
from ..portfolio.exact import checked
from ..portfolio.goals import Goal
from ..portfolio.incumbent import Incumbent
from ..portfolio.job import Job
from ..portfolio.stage import TimesTask
from ..runtime.limits import Limits, OutOfTime
from ..scoring import score
from ..solvers.linear import Expr, total
from ..solvers.model import Tag
from ..solvers.ranking import NoSolution, Ranking
from .parameters import REPAIR

GOAL = "least_change"

Proved = TypeVar("Proved", Assignment, Schedule, RoomPlan)


class Repair(Chain):
    """The chain with the least change from `old`, which may be of an earlier version of the problem."""

    def __init__(self, job: Job, problem: Problem, until: int, old: Plan) -> None:
        self._old, self._kept = old, without_runs(rebased(old, problem))
        super().__init__(job, problem, until, self._kept, Goal(GOAL, self._pursue))
        self._calendar = problem.calendar
        self._tried: dict[Assignment, Plan] = {}
        self._fewest_moves: float | None = None  # None while the teachers are beyond choice

    def run(self) -> Plan:
        """Phase 1 only bounds the lessons that will move, so it is asked again until a plan meets that."""
        best = self.from_scratch()
        self._tried[best.assignment] = best
        for _ in range(REPAIR.max_assignments):
            if self._is_settled(best) or self._job.limits.is_over(True):
                break
            try:
                plan = self.from_scratch()
            except NoPlanError:
                break
            self._tried[plan.assignment] = plan
            best = min(best, plan, key=self._distance)
        return best if self._is_settled(best) else _unproven_teachers(best)

    def _is_settled(self, plan: Plan) -> bool:
        return self._fewest_moves is None or self._moves(plan) <= self._fewest_moves

    def _moves(self, plan: Plan) -> int:
        return len(
            {self._place(each) for each in self._kept.lessons} - {self._place(each) for each in plan.lessons}
        )

    def _place(self, lesson: Lesson) -> tuple[str, Meeting]:
        return lesson.section, lesson.meeting(self._calendar)

    def _distance(self, plan: Plan) -> tuple[float, ...]:
        return *diff(self._old, plan).counts, score(plan).cost

    def _choose_teachers(self, limits: Limits) -> Incumbent[Assignment]:
        """The old teachers need no model, as long as they are all there and valid."""
        same = Assignment(self._problem, {s: t for s, t in self._kept.teachers.items() if self._is_open(s)})
        complete = all(self._old.teachers.get(s) == t for s, t in same.teachers.items() if self._is_open(s))
        incumbent = Incumbent[Assignment]((1,), goal=GOAL).updated(same, "start")
        if complete and incumbent.plan and not self._cuts:
            return incumbent.bounded(incumbent.cost)
        return super()._choose_teachers(limits)

    def _is_open(self, section: str) -> bool:
        return self._problem.sections[section].is_open

    def _pursue(self, staffing: Staffing, ranking: Ranking) -> None:
        model, row = staffing.model, Tag(GOAL)
        lessons = self._kept.lessons if self._until > 1 else ()
        known = [
            (1 - staffing.changes_from(tried)) * self._moves(plan) for tried, plan in self._tried.items()
        ]
        moves = model.excess([lessons_moved(staffing, lessons), *known], row)
        ranking.minimise(staffing.changes_from(self._old))
        self._fewest_moves = ranking.minimise(moves) if lessons else None
        ranking.minimise(model.objective, last=True)

    def _times_and_rooms(self, assignment: Assignment) -> Plan:
        if assignment in self._tried:
            return self._tried[assignment]
        if self._kept.phase == 1:  # there are no times to keep
            return super()._times_and_rooms(assignment)
        try:
            return self._repaired(assignment)
        except NoSolution as failure:
            if failure.proven:
                dead_ends = self._subproblems.dead_ends(assignment, self._job.limits)
                raise Unschedulable(dead_ends, with_rooms=self._until == 3) from None
        except OutOfTime:
            pass
        raise self._out_of_time(2, assignment)

    def _repaired(self, assignment: Assignment) -> Plan:
        """Times and then rooms; or both in one model, if those times cost rooms that others might not."""
        schedule, fewest_lost = self._times(assignment)
        if self._until == 2:
            return schedule
        try:
            plan, lost = self._rooms_for(schedule)
        except NoSolution as failure:
            if not failure.proven:
                raise
            return self._both(assignment, schedule)
        if lost <= fewest_lost and not self._joint:
            return plan
        if TimesTask(assignment).times_and_rooms().size <= REPAIR.max_joint_model_size:
            try:
                return min(self._both(assignment, plan), plan, key=self._distance)
            except (NoSolution, OutOfTime):
                pass
        return replace(plan, schedule=_unproven(schedule))

    def _times(self, assignment: Assignment) -> tuple[Schedule, float]:
        started, limits = self._now(), self._job.limits.share(REPAIR.times_share if self._until == 3 else 1)
        self._job.watch((2,))
        timetable = timetable_model(assignment, limits)
        model, lost = timetable.model, 0.0
        ranking = Ranking(self._job.engine, model, limits, timetable.encode(self._kept))
        ranking.minimise(self._moved(timetable))
        if self._until == 3:
            rooms_of = former_rooms(model, self._calendar, timetable.chosen, self._kept.lessons)
            lost = ranking.minimise(
                rooms_lost(model, self._calendar, timetable.chosen, rooms_of, self._kept.lessons)
            )
        ranking.minimise(model.objective, last=True)
        return self._recorded(timetable.read(ranking.values), (2,), ranking, started), lost

    def _rooms_for(self, schedule: Schedule) -> tuple[RoomPlan, float]:
        started, limits = self._now(), self._job.limits
        self._job.watch((3,))
        limits = limits if limits.seconds_left > 1 else limits.overtime(1)
        rooming = rooms_model(schedule, limits)
        ranking = Ranking(self._job.engine, rooming.model, limits, rooming.encode(self._kept))
        lost = ranking.minimise(
            rooms_lost(rooming.model, self._calendar, rooming.present, rooming.rooms_of, self._kept.lessons)
        )
        ranking.minimise(rooming.model.objective, last=True)
        plan = RoomPlan(schedule, rooming.read(ranking.values).rooms)
        return self._recorded(plan, (3,), ranking, started), lost

    def _both(self, assignment: Assignment, hint: Plan) -> RoomPlan:
        started, limits = self._now(), self._job.limits
        self._job.watch((2, 3))
        timetable = timetable_model(assignment, limits)
        model, moved = timetable.model, self._moved(timetable)
        rooming = add_rooms(model, assignment, timetable.chosen)
        lost = rooms_lost(model, self._calendar, rooming.present, rooming.rooms_of, self._kept.lessons)
        ranking = Ranking(self._job.engine, model, limits, rooming.encode(hint))
        ranking.minimise(moved)
        ranking.minimise(lost)
        ranking.minimise(model.objective, last=True)
        return self._recorded(rooming.read(ranking.values), (2, 3), ranking, started)

    def _moved(self, timetable: Timetable) -> Expr:
        stays = []
        for section, meeting in dict.fromkeys(map(self._place, self._kept.lessons)):
            agenda = timetable.sections[section]
            stays.append(agenda.lessons(p for p in agenda.at.get(meeting.time, ()) if p.meeting == meeting))
        # Phrased as a sum of flags, so that a plan which moves nothing is seen at once to be the best.
        return total(timetable.model.excess([1 - stay], Tag(GOAL)) for stay in stays)

    def _recorded(self, plan: Proved, phases: tuple[int, ...], ranking: Ranking, started: float) -> Proved:
        cost = tidy(sum(score(checked(plan)).phases[phase] for phase in phases))
        seconds = round(self._now() - started, 2)
        proven = replace(
            plan, run=Run(phases, self._job.engine.name, "optimal", cost, cost, seconds, goal=GOAL)
        )
        return proven if ranking.proven else _unproven(proven)


def _unproven(plan: Proved) -> Proved:
    return replace(plan, run=plan.run and replace(plan.run, status="feasible", bound=None))


def _unproven_teachers(plan: Plan) -> Plan:
    assignment = _unproven(plan.assignment)
    if isinstance(plan, Assignment):
        return assignment
    schedule = replace(plan.schedule, assignment=assignment)
    return schedule if isinstance(plan, Schedule) else replace(plan, schedule=schedule)
