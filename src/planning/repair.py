"""Least change: the fewest teachers changed, then lessons moved, then rooms changed, then the least cost.

Assignments that change equally few teachers can differ in the lessons and rooms that they change. So this is
a logic-based Benders decomposition with optimality cuts: phase 1 bounds those two counts from below, each
assignment that is tried raises the bounds, and the best plan is proven once it meets them.
"""

from contextlib import suppress
from dataclasses import replace
from itertools import count

from ..chain.chain import Chain, Unschedulable
from ..chain.no_goods import relaxed_assignment
from ..domain.changes import diff
from ..domain.errors import InfeasibleError, TimeLimitError
from ..domain.plans import Assignment, Plan, Schedule
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..phase1 import Staffing, lessons_moved
from ..portfolio.goals import Goal
from ..portfolio.incumbent import Incumbent
from ..portfolio.job import Job
from ..runtime.limits import Limits, OutOfTime
from ..scoring import score
from ..solvers.linear import ZERO, Expr, total
from ..solvers.model import Tag
from ..solvers.ranking import NoSolution, Ranking
from .parameters import REPAIR
from .retiming import GOAL, Retiming, unproven

_ROW = Tag(GOAL)
_Choices = tuple[tuple[str, str], ...]  # each a teacher and a section
_Distance = tuple[float, ...]  # teachers changed, lessons moved, rooms changed, and then costs


class Repair(Chain):
    """The chain with the least change from `old`, which may be of an earlier version of the problem."""

    def __init__(self, job: Job, problem: Problem, until: int, old: Plan) -> None:
        self._old, self._kept = old, without_runs(rebased(old, problem))
        super().__init__(job, problem, until, self._kept, Goal(GOAL, self._pursue))
        self._retiming = Retiming(job, problem, self._until, old)
        self._has_times = min(self._until, old.phase) > 1
        self._tried: dict[Assignment, Plan] = {}
        self._least_with: dict[_Choices, tuple[int, int]] = {}  # the fewest moves and rooms, given these
        self._hoped: tuple[float, float] = 0, 0  # the moves and rooms that phase 1 last reached
        self._bound: _Distance = ()
        self._is_exact = True  # every assignment that was tried has its proven least change

    def run(self) -> Plan:
        """The nearest plan. Its runs are all optimal only if no valid plan has lower counts."""
        patience = self._job.limits.share(REPAIR.proof_share)
        best = latest = self.from_scratch()
        if not self._has_times or self._is_beyond_choice(best.assignment):
            return best
        for tries in count(1):
            self._record(latest)
            limits = self._job.limits if tries <= REPAIR.min_assignments else patience
            if self._meets_bound(best, 4) or limits.is_over(True):
                break
            try:
                self._bound_alike(latest.assignment, best)
                latest = self.from_scratch()
            except TimeLimitError:
                break
            except InfeasibleError as error:
                raise RuntimeError(f"A valid plan is in hand, so this is a bug: {error}") from error
            if latest.assignment in self._tried:  # phase 1 has nothing more to offer
                break
            best = min(best, latest, key=self._distance)
        return best if self._meets_bound(best, 3) else _unproven_teachers(best)

    def _record(self, plan: Plan) -> None:
        self._tried[plan.assignment] = plan
        self._is_exact &= all(run.status == "optimal" for run in plan.runs if 1 not in run.phases)

    def _meets_bound(self, plan: Plan, figures: int) -> bool:
        """Whether the first so many figures of its distance are proven the least."""
        distance = self._distance(plan)
        if distance[:3] < self._bound[:3]:
            raise RuntimeError(f"A repair of {distance} is below its bound of {self._bound}, which is a bug.")
        return distance[:figures] <= self._bound[:figures]

    def _distance(self, plan: Plan) -> _Distance:
        verdict = score(plan)
        return *diff(self._old, plan).counts, verdict.phases[1], verdict.cost

    def _bound_alike(self, assignment: Assignment, best: Plan) -> None:
        """One cut for all who could take the changed sections, from a timetable with those left vacant."""
        choices = tuple(
            (teacher, section.id)
            for section in self._problem.sections.values()
            if section.is_open
            and section.hours
            and self._old.teachers.get(section.id) == assignment.teachers[section.id]
            for teacher in assignment.main_teachers(section)
        )
        if choices not in self._least_with:
            limits = self._job.limits.within(REPAIR.bound_share * self._job.limits.seconds_left)
            most_moves = diff(self._old, best).lessons_moved
            with suppress(OutOfTime):
                part = relaxed_assignment(assignment, list(choices))
                self._least_with[choices] = self._retiming.bounds(part, most_moves, limits)

    def _choose_teachers(self, limits: Limits) -> Incumbent[Assignment]:
        """The old teachers need no model, as long as they are all there and valid."""
        same = Assignment(self._problem, {s: t for s, t in self._kept.teachers.items() if self._is_open(s)})
        if self._is_beyond_choice(same) and not self._cuts:
            incumbent = Incumbent[Assignment]((1,), goal=GOAL).updated(same, "start")
            if incumbent.plan:
                return incumbent.bounded(incumbent.cost)
        incumbent = super()._choose_teachers(limits)
        if incumbent.plan and incumbent.is_proven and self._is_exact:
            self._bound = diff(self._old, incumbent.plan).teachers_changed, *self._hoped, incumbent.cost
        return incumbent

    def _is_beyond_choice(self, assignment: Assignment) -> bool:
        """Whether it is the only assignment that changes no teacher.

        One who also has a lesson of their own in a section could hand the rest to a colleague there unseen.
        """
        return all(
            self._old.teachers.get(section.id) == assignment.teachers[section.id]
            and set(assignment.main_teachers(section)).isdisjoint(section.lesson_teachers)
            for section in self._problem.sections.values()
            if section.is_open
        )

    def _is_open(self, section: str) -> bool:
        return self._problem.sections[section].is_open

    def _pursue(self, staffing: Staffing, ranking: Ranking) -> None:
        moves, rooms = self._least_counts(staffing) if self._has_times else (ZERO, ZERO)
        ranking.minimise(staffing.changes_from(self._old))
        self._hoped = ranking.minimise(moves), ranking.minimise(rooms)
        ranking.minimise(staffing.model.objective, last=True)

    def _least_counts(self, staffing: Staffing) -> tuple[Expr, Expr]:
        """Lower bounds on the lessons moved and the rooms changed, by all that is known so far."""
        sections, steady = self._problem.sections, self._retiming.steady_lessons
        # The first of each cut is 1 where the cut applies, and 0 or less elsewhere.
        cuts = [
            (1 - _differences(staffing, tried), *diff(self._old, plan).counts[1:])
            for tried, plan in self._tried.items()
        ]
        for choices, (moves, rooms) in self._least_with.items():
            undone = total(1 - staffing.main_teachers(sections[s]).get(t, ZERO) for t, s in choices)
            cuts.append((1 - undone, moves, rooms))
        sure = lessons_moved(staffing, steady) + self._retiming.lesson_count - len(steady)
        return (
            staffing.model.excess([sure, *(applies * moves for applies, moves, _ in cuts)], _ROW),
            staffing.model.excess([applies * rooms for applies, _, rooms in cuts], _ROW),
        )

    def _times_and_rooms(self, assignment: Assignment) -> Plan:
        if assignment in self._tried:
            return self._tried[assignment]
        if not self._has_times:
            return super()._times_and_rooms(assignment)
        try:
            return self._retiming.plan_for(assignment)
        except NoSolution as failure:
            if failure.proven:
                dead_ends = self._subproblems.dead_ends(assignment, self._job.limits)
                raise Unschedulable(dead_ends, with_rooms=self._until == 3) from None
        except OutOfTime:
            pass
        raise self._out_of_time(2, assignment)


def _differences(staffing: Staffing, assignment: Assignment) -> Expr:
    """The choices that are not as in the assignment."""
    values = staffing.encode(assignment)
    return Expr({variable: -1 if taken else 1 for variable, taken in values.items()}, sum(values.values()))


def _unproven_teachers(plan: Plan) -> Plan:
    assignment = unproven(plan.assignment)
    if isinstance(plan, Assignment):
        return assignment
    schedule = replace(plan.schedule, assignment=assignment)
    return schedule if isinstance(plan, Schedule) else replace(plan, schedule=schedule)
