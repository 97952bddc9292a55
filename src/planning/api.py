"""The functions that `horarium` exports for solving."""

from collections.abc import Iterable
from typing import Literal, Unpack, cast

from ..domain.entities import Pin
from ..domain.errors import InputError, NoPlanError
from ..domain.plans import Assignment, Plan, RoomPlan, Schedule, up_to
from ..domain.problem import Problem
from ..formats.relations_reader import parse_pins
from .chain import Chain
from .job import Job, Options
from .keep import overruled, pins_keeping, rebased, require_valid, with_pinned_teachers, without_runs

_KEPT_PHASES = {"teachers": 1, "times": 2}


def solve(
    problem: Problem,
    *,
    until: int = 3,
    start: Plan | None = None,
    keep: Literal["teachers", "times"] | None = None,
    pins: Iterable[str] = (),
    forbids: Iterable[str] = (),
    **options: Unpack[Options],
) -> Plan:
    """Run the phases up to `until` and return the last one's result, checked by the scorer.

    `start` is a plan to start from, and `keep` names the part of it that must stay. `pins` and `forbids`
    are written as on the command line; they win over a kept choice. Raises `InfeasibleError` if it is
    proven that no plan exists, and `TimeLimitError` if none was found in time.
    """
    job = Job(options)
    if until not in (1, 2, 3):
        raise InputError(f"the last phase must be 1, 2 or 3, not {until}.")
    new_pins = parse_pins(problem, pins, forbids)
    problem = problem.with_pins(new_pins)
    start = start and without_runs(rebased(start, problem))
    if keep is None:
        return Chain(job, problem, until, start).from_scratch()
    return _keeping(job, _kept_part(start, keep, until), new_pins, until, start)


def assign_teachers(problem: Problem, **options: Unpack[Options]) -> Assignment:
    """Phase 1 alone."""
    return Chain(Job(options), problem, 1).from_scratch().assignment


def schedule_lessons(assignment: Assignment, **options: Unpack[Options]) -> Schedule:
    """Phase 2 alone, for these teachers."""
    require_valid(assignment)
    return cast(Schedule, Chain(Job(options), assignment.problem, 2).from_assignment(assignment))


def assign_rooms(schedule: Schedule, **options: Unpack[Options]) -> RoomPlan:
    """Phase 3 alone, for these times. If the problem lists no rooms, no lesson gets one."""
    require_valid(schedule)
    plan = Chain(Job(options), schedule.problem, 3).from_schedule(schedule)
    return plan if isinstance(plan, RoomPlan) else RoomPlan(schedule, {})


def _kept_part(start: Plan | None, keep: str, until: int) -> Plan:
    if keep not in _KEPT_PHASES:
        raise InputError(f'what to keep must be teachers or times, not "{keep}".')
    if start is None:
        raise InputError(f"there is no plan whose {keep} could be kept. Give one to start from.")
    if start.phase < _KEPT_PHASES[keep]:
        raise InputError("the plan to start from has no times to keep; it stops at phase 1.")
    return up_to(start, min(until, _KEPT_PHASES[keep]))


def _keeping(job: Job, kept: Plan, new_pins: tuple[Pin, ...], until: int, start: Plan | None) -> Plan:
    problem, kept = kept.problem, with_pinned_teachers(kept, new_pins)
    new_teachers = overruled(kept, new_pins, 1)
    if not new_teachers and not (kept.phase == 2 and overruled(kept, new_pins, 2)):
        require_valid(kept)
        chain = Chain(job, problem, until, start)
        return (
            chain.from_schedule(kept)
            if isinstance(kept, Schedule)
            else chain.from_assignment(kept.assignment)
        )
    held = problem.with_pins(pins_keeping(kept, new_pins))
    chain = Chain(job, held, until, start)
    try:
        if new_teachers:
            return rebased(chain.from_scratch(), problem)
        require_valid(kept.assignment)
        return rebased(chain.from_assignment(rebased(kept, held).assignment), problem)
    except NoPlanError as error:
        error.partial = error.partial and rebased(error.partial, problem)
        raise
