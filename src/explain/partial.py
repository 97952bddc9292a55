"""The most of a plan that can be had when the whole cannot.

Each phase's own model is made elastic, so that choosing nothing is a solution. It then leaves out the
fewest hours and, for those, has the least cost. No lesson that it does place breaks a rule by being there.
"""

from collections.abc import Callable

from ..chain.teacher_weeks import TeacherSubproblems
from ..domain.plans import Assignment, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..phase1 import NoGood, staffing_model
from ..phase2 import timetable_model
from ..phase3 import rooms_model
from ..portfolio.incumbent import Result
from ..portfolio.job import Job
from ..runtime.limits import Limits, OutOfTime
from ..solvers.linear import Expr, total
from ..solvers.model import Formulation
from ..solvers.ranking import NoSolution, Ranking
from .parameters import EXPLANATION


def best_partial(job: Job, problem: Problem, until: int, limits: Limits) -> Plan | None:
    """None only if time runs out before phase 1 has anything."""
    plan: Plan | None = None
    try:
        plan = assignment = _teachers(job, problem, until, limits.share(0.3))
        if until > 1:
            plan = schedule = _times(job, assignment, limits.share(0.8))
            if min(until, problem.last_phase) == 3:
                plan = _rooms(job, schedule, limits)
    except (OutOfTime, NoSolution):
        pass
    return plan


def _teachers(job: Job, problem: Problem, until: int, limits: Limits) -> Assignment:
    """Loads that fit no week are avoided where they can be, as in a whole solve."""
    subproblems, cuts = TeacherSubproblems(job, problem), set[NoGood]()
    for _ in range(EXPLANATION.max_partial_rounds):
        staffing = staffing_model(problem, sorted(cuts, key=repr), limits)
        vacant = total(
            staffing.vacancies(course) * (problem.courses.open_hours(course) or 1)
            for course in problem.courses.all
            if not all(map(problem.may_go_unstaffed, course.open_sections))
        )
        assignment = _fullest(job, staffing, vacant, limits)
        dead_ends = subproblems.dead_ends(assignment, limits) if until > 1 else []
        # A section that fits no week alone is left out later, whoever teaches it.
        new = {cut for end in dead_ends for cut in end.cuts if sum(holding.count for holding in cut) > 1}
        if new <= cuts or limits.is_over(True):
            break
        cuts |= new
    return assignment


def _times(job: Job, assignment: Assignment, limits: Limits) -> Schedule:
    timetable = timetable_model(assignment, limits)
    placed = total(taken * placement.length for placement, taken in timetable.chosen.items())
    slots = sum(choice.bundle.slots_range(choice.bundle.kinds)[1] for choice in timetable.choices)
    return _fullest(job, timetable, slots - placed, limits, lambda rule: rule == "lessons")


def _rooms(job: Job, schedule: Schedule, limits: Limits) -> RoomPlan:
    rooming = rooms_model(schedule, limits)
    roomless = total((1 - total(rooms.values())) * p.length for p, rooms in rooming.rooms_of.items())
    return RoomPlan(schedule, _fullest(job, rooming, roomless, limits).rooms)


def _fullest(
    job: Job,
    formulation: Formulation[Result],
    left_out: Expr,
    limits: Limits,
    optional: Callable[[str], bool] = lambda rule: False,
) -> Result:
    model = formulation.model
    excused = model.make_elastic(optional)
    ranking = Ranking(job.engine, model, limits)
    ranking.minimise(left_out)
    ranking.hurry(EXPLANATION.partial_cost_seconds)
    ranking.minimise(excused)
    ranking.minimise(model.objective, last=True)
    return formulation.read(ranking.values)
