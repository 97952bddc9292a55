"""One try at each phase, or at times and rooms together. Feedback between them is the chain's job."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ..domain.limits import Limits
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..phase1 import Cut, staffing_model
from ..phase2 import Timetable, bound_teacher_shares, timetable_model
from ..phase3 import add_rooms, rooms_model
from ..solvers.model import Formulation
from .attempt import Attempt
from .exact import optimise
from .job import Job


@dataclass(frozen=True)
class TimesTask:
    """An assignment to schedule, with what is known about it.

    `bounds` are on teachers' shares of the cost. `ruled_out` are sets of lesson times that left no rooms.
    With `rooms_too`, the model has the hard rules of phase 3 in it, so that its timetable cannot lack rooms.
    """

    assignment: Assignment
    bounds: Mapping[str, float]
    ruled_out: tuple[Sequence[Lesson], ...] = ()
    rooms_too: bool = False

    def timetable(self, limits: Limits) -> Timetable:
        timetable = timetable_model(self.assignment, limits)
        bound_teacher_shares(timetable, self.bounds)
        for lessons in self.ruled_out:
            timetable.rule_out(lessons)
        if self.rooms_too:
            problem = self.assignment.problem
            hard = replace(
                problem, settings=tuple(setting for setting in problem.settings if setting.is_hard)
            )
            add_rooms(timetable.model, replace(self.assignment, problem=hard), timetable.chosen)
        return timetable

    def joint(self, limits: Limits) -> Formulation[RoomPlan]:
        timetable = replace(self, rooms_too=False).timetable(limits)
        return add_rooms(timetable.model, self.assignment, timetable.chosen)


def find_teachers(
    job: Job, problem: Problem, cuts: Collection[Cut], limits: Limits, start: Plan | None
) -> Attempt[Assignment]:
    attempt: Attempt[Assignment] = Attempt((1,))
    return optimise(job, attempt, lambda: staffing_model(problem, cuts, limits), limits, start)


def find_times(job: Job, task: TimesTask, limits: Limits, start: Plan | None) -> Attempt[Schedule]:
    attempt: Attempt[Schedule] = Attempt((2,))
    return optimise(job, attempt, lambda: task.timetable(limits), limits, _reaching(start, 2))


def find_rooms(job: Job, schedule: Schedule, limits: Limits, start: Plan | None) -> Attempt[RoomPlan]:
    attempt: Attempt[RoomPlan] = Attempt((3,))
    attempt = optimise(job, attempt, lambda: rooms_model(schedule, limits), limits, _reaching(start, 3))
    return replace(attempt, plan=attempt.plan and replace(attempt.plan, schedule=schedule))


def improve_jointly(job: Job, task: TimesTask, plan: RoomPlan, limits: Limits) -> Attempt[RoomPlan]:
    """Trade times against rooms, from a plan that was made one phase after the other."""
    times, rooms = plan.schedule.run, plan.run
    assert times is not None and rooms is not None
    attempt: Attempt[RoomPlan] = Attempt((2, 3))
    attempt = attempt.offered(replace(plan, schedule=replace(plan.schedule, run=None)), rooms.engine)
    attempt = attempt.bounded(times.bound)  # rooms never cost less than nothing
    if attempt.is_proven:
        return attempt
    return optimise(job, attempt, lambda: task.joint(limits), limits)


def _reaching(start: Plan | None, phase: int) -> Plan | None:
    return start if start and start.phase >= phase else None
