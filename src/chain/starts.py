"""A plan in hand, which the chain gives back if it completes no better one."""

from ..domain.plans import Assignment, Plan, RoomPlan, Schedule
from ..domain.runs import Run
from ..scoring import score


def complete_start(start: Plan | None, until: int, kept: Assignment | None = None) -> Plan | None:
    """The start up to a phase, if it is valid and has the `kept` teachers, with runs that prove nothing."""
    if start is None or start.phase < until or (kept and kept.teachers != start.teachers):
        return None
    if not (verdict := score(start if until > 1 else start.assignment)).feasible:
        return None
    runs = [Run((phase,), "start", "feasible", cost, None, 0) for phase, cost in verdict.phases.items()]
    plan: Plan = Assignment(start.problem, start.teachers, None if kept else runs[0])
    if until > 1:
        plan = Schedule(plan.assignment, start.lessons, runs[1])
    if isinstance(plan, Schedule) and isinstance(start, RoomPlan) and until == 3:
        plan = RoomPlan(plan, start.rooms, runs[2])
    return plan
