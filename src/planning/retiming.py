"""The least change of times and rooms under teachers who are settled."""

from dataclasses import replace
from typing import TypeVar

from ..common.groups import group
from ..common.numbers import ceil, tidy
from ..domain.changes import diff, sittings
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..domain.runs import Run
from ..phase2 import Timetable, timetable_model
from ..phase3 import add_rooms, former_rooms, rooms_lost, rooms_model
from ..phase3.rooming import Rooming
from ..portfolio.exact import checked
from ..portfolio.job import Job
from ..portfolio.stage import TimesTask
from ..runtime.limits import Limits, OutOfTime
from ..scoring import score
from ..solvers.linear import ZERO, Expr, total
from ..solvers.model import Tag
from ..solvers.ranking import NoSolution, Ranking
from .parameters import REPAIR

GOAL = "least_change"
_ROW = Tag(GOAL)

Proved = TypeVar("Proved", Assignment, Schedule, RoomPlan)


class Retiming:
    """Phases 2 to `until` of a repair. Its models count the changes from `old` exactly as `diff` does."""

    def __init__(self, job: Job, problem: Problem, until: int, old: Plan) -> None:
        self._job, self._problem, self._until, self._old = job, problem, until, old
        self._kept = without_runs(rebased(old, problem))
        self._sittings = {s: own for s, own in sittings(old).items() if s in problem.sections}
        self._with_rooms = self._sittings if old.phase == until == 3 else {}

    @property
    def steady_lessons(self) -> list[Lesson]:
        """The old lessons that can stay, since their slots still exist and their weeks are the same."""
        calendar = self._problem.calendar
        return [
            lesson
            for lesson in self._kept.lessons
            if any(
                was.when == calendar.describe(lesson.meeting(calendar))
                for was in self._sittings[lesson.section]
            )
        ]

    @property
    def lesson_count(self) -> int:
        """The old lessons of the sections that are still offered."""
        return sum(map(len, self._sittings.values()))

    def plan_for(self, assignment: Assignment) -> Plan:
        """Times and then rooms; or both in one model, if those times cost rooms that others might not.

        Raises `NoSolution` or `OutOfTime` if it finds none.
        """
        schedule, fewest_lost = self._times(assignment)
        if self._until == 2:
            return schedule
        try:
            plan, lost = self._rooms_for(schedule)
        except NoSolution as failure:
            if not failure.proven:
                raise
            return self._both(assignment, schedule)
        if lost <= fewest_lost and not self._problem.joint:
            return plan
        plan = replace(plan, schedule=unproven(schedule))
        if TimesTask(assignment).times_and_rooms().size > REPAIR.max_joint_model_size:
            return plan
        try:
            return min(self._both(assignment, plan), plan, key=self._distance)
        except (NoSolution, OutOfTime):
            return plan

    def bounds(self, part: Assignment, most_moves: int, limits: Limits) -> tuple[int, int]:
        """Lower bounds for every plan whose teachers include a `part` of an assignment.

        The first is on the lessons moved. The second is on the rooms changed, if at most `most_moves` move.
        """
        timetable = timetable_model(part, limits)
        model, moved = timetable.model, self._moved(timetable)
        lost = self._fewest_lost(timetable)
        model.at_most(moved, most_moves, _ROW)
        hint, found = timetable.encode(self._kept), []
        for objective in (moved, lost):
            result = self._job.engine.solve(model.variant(objective), limits, hint)
            if result.status == "infeasible":
                return most_moves + 1, 0
            found.append(max(0, ceil(result.bound or 0)))
        return found[0], found[1]

    def _distance(self, plan: Plan) -> tuple[float, ...]:
        return *diff(self._old, plan).counts, score(plan).cost

    def _times(self, assignment: Assignment) -> tuple[Schedule, float]:
        limits = self._job.limits.share(REPAIR.times_share if self._until == 3 else 1)
        started = limits.now()
        self._job.watch((2,))
        timetable = timetable_model(assignment, limits)
        ranking = Ranking(self._job.engine, timetable.model, limits, timetable.encode(self._kept))
        ranking.minimise(self._moved(timetable))
        lost = ranking.minimise(self._fewest_lost(timetable))
        self._break_ties(timetable, ranking)
        return self._recorded(timetable.read(ranking.values), (2,), ranking, started), lost

    def _rooms_for(self, schedule: Schedule) -> tuple[RoomPlan, float]:
        started, limits = self._job.limits.now(), self._job.limits
        self._job.watch((3,))
        limits = limits if limits.seconds_left > 1 else limits.overtime(1)
        rooming = rooms_model(schedule, limits)
        ranking = Ranking(self._job.engine, rooming.model, limits, rooming.encode(self._kept))
        lost = ranking.minimise(self._lost(rooming))
        ranking.minimise(rooming.model.objective, last=True)
        plan = RoomPlan(schedule, rooming.read(ranking.values).rooms)
        return self._recorded(plan, (3,), ranking, started), lost

    def _both(self, assignment: Assignment, hint: Plan) -> RoomPlan:
        started, limits = self._job.limits.now(), self._job.limits
        self._job.watch((2, 3))
        timetable = timetable_model(assignment, limits)
        moved, rooming = self._moved(timetable), add_rooms(timetable.model, assignment, timetable.chosen)
        lost = self._lost(rooming)
        ranking = Ranking(self._job.engine, timetable.model, limits, rooming.encode(hint))
        ranking.minimise(moved)
        ranking.minimise(lost)
        self._break_ties(timetable, ranking)
        return self._recorded(rooming.read(ranking.values), (2, 3), ranking, started)

    def _break_ties(self, timetable: Timetable, ranking: Ranking) -> None:
        """A lesson whose weeks were changed counts as moved wherever it is, but had better keep its time."""
        altered = set(self._kept.lessons).difference(self.steady_lessons)
        stays = []
        for lesson in (lesson for lesson in self._kept.lessons if lesson in altered):
            agenda = timetable.sections[lesson.section]
            stays.append(agenda.lessons(p for p in agenda.at.get(lesson.time, ()) if p.time == lesson.time))
        ranking.minimise(total(stays) * -1)
        ranking.minimise(timetable.model.objective, last=True)

    def _moved(self, timetable: Timetable) -> Expr:
        stays, describe = [], self._problem.calendar.describe
        for section, own in self._sittings.items():
            agenda = timetable.sections[section]
            by_time = group(agenda.placements, lambda placement: describe(placement.meeting))
            stays += [agenda.lessons(by_time.pop(was.when, ())) for was in own]
        # Phrased as a sum of flags, so that a plan which moves nothing is seen at once to be the best.
        return total(timetable.model.excess([1 - stay], _ROW) for stay in stays)

    def _fewest_lost(self, timetable: Timetable) -> Expr:
        """A lower bound on the rooms that these times change."""
        if not self._with_rooms:
            return ZERO
        model, chosen = timetable.model, timetable.chosen
        rooms_of = former_rooms(model, self._problem.calendar, chosen, self._with_rooms)
        return rooms_lost(model, self._problem, chosen, rooms_of, self._with_rooms)

    def _lost(self, rooming: Rooming) -> Expr:
        return rooms_lost(rooming.model, self._problem, rooming.present, rooming.rooms_of, self._with_rooms)

    def _recorded(self, plan: Proved, phases: tuple[int, ...], ranking: Ranking, started: float) -> Proved:
        cost = tidy(sum(score(checked(plan)).phases[phase] for phase in phases))
        seconds = round(self._job.limits.now() - started, 2)
        run = Run(phases, self._job.engine.name, "optimal", cost, cost, seconds, goal=GOAL)
        proven = replace(plan, run=run)
        return proven if ranking.proven else unproven(proven)


def unproven(plan: Proved) -> Proved:
    """The plan with no claim for its last phase."""
    return replace(plan, run=plan.run and replace(plan.run, status="feasible", bound=None))
