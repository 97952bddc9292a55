"""A bound on a timetable from each cohort's week solved alone."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from ..domain.plans import Assignment, Plan, Schedule
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..phase2 import cohort_alone, timetable_model
from ..runtime.limits import Limits, OutOfTime
from ..scoring import score
from .job import Job
from .parameters import STRATEGY


def cohorts_stand_apart(problem: Problem) -> bool:
    """Whether cohorts' own rules have a price, and their weeks alone are likely to say much about it."""
    is_priced = any(s.weight and CATALOGUE[s.rule].scope == "cohort" for s in problem.settings_in(2))
    attended = [len(section.cohorts) for section in problem.sections.values() if section.cohorts]
    return is_priced and 0 < sum(attended) <= STRATEGY.max_cohorts_a_section * len(attended)


def cohort_bound(job: Job, incumbent: Plan, limits: Limits) -> float:
    """The sum of what could be proven in time. The cohorts that cost the incumbent most go first."""
    weeks = [_own_week(incumbent, cohort_alone(incumbent.assignment, c)) for c in incumbent.problem.cohorts]
    costs = {id(week): score(week).phases[2] for week in weeks}
    dear = sorted((week for week in weeks if costs[id(week)] > 0), key=lambda week: -costs[id(week)])
    # A Gurobi licence may allow only one solve at a time.
    with ThreadPoolExecutor(1 if job.engine.name == "gurobi" else limits.threads) as pool:
        return sum(pool.map(lambda week: _least_cost(job, week, replace(limits, threads=1)), dear))


def _own_week(plan: Plan, alone: Assignment) -> Schedule:
    return Schedule(
        alone, tuple(lesson for lesson in plan.lessons if lesson.section in alone.problem.sections)
    )


def _least_cost(job: Job, week: Schedule, limits: Limits) -> float:
    try:
        timetable = timetable_model(week.assignment, limits)
    except OutOfTime:
        return 0
    timetable.model.is_compact = True
    return max(0, job.engine.solve(timetable.model, limits, timetable.encode(week)).bound or 0)
