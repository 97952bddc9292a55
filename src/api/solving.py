"""The functions that `horarium` exports for solving."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Literal, Unpack, cast

from ..chain.chain import Chain
from ..common.errors import InputError
from ..domain.errors import InfeasibleError, NoPlanError
from ..domain.plans import Assignment, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..formats.relations_reader import parse_pins
from ..planning.keep import require_valid
from ..planning.request import Request
from ..portfolio.goals import LEXIMIN, unlike
from ..portfolio.job import Job, Options
from ..portfolio.workers import Workers
from ..text.language import tr

_BALANCES = {"lowest": None, "leximin": LEXIMIN}
_MOST_JOBS = 1000


def solve(
    problem: Problem,
    *,
    until: int = 3,
    start: Plan | None = None,
    keep: Literal["teachers", "times"] | None = None,
    pins: Iterable[str] = (),
    forbids: Iterable[str] = (),
    least_change: bool = False,
    balance: str = "lowest",
    seeds: int = 1,
    explain: bool = True,
    **options: Unpack[Options],
) -> Plan:
    """Run the phases up to `until` and return the last one's result, checked by the scorer.

    `start` is a plan to start from, and `keep` names the part of it that must stay. `pins` and `forbids`
    are written as on the command line; they win over a kept choice. Raises `InfeasibleError` if it is
    proven that no plan exists, and `TimeLimitError` if none was found in time.
    """
    job, request = Job(options), _request(problem, until, pins, forbids, balance)
    request = replace(request, start=start, keep=keep, least_change=least_change, explain=explain)
    _check_count(seeds)
    return request(job) if seeds == 1 and not options.get("cluster") else _best_of_seeds(job, request, seeds)


def alternatives(
    problem: Problem,
    count: int,
    *,
    until: int = 3,
    pins: Iterable[str] = (),
    forbids: Iterable[str] = (),
    balance: str = "lowest",
    **options: Unpack[Options],
) -> list[Plan]:
    """Plans with `count` different assignments, the best first. Fewer, if no more exist or time runs out."""
    job, request = Job(options), _request(problem, until, pins, forbids, balance)
    _check_count(count)
    plans = [request(job.with_share(1 / count))]
    while len(plans) < count:
        job.activity(tr("Alternative {n} of {count}", n=len(plans) + 1, count=count))
        goal = unlike([plan.assignment for plan in plans], request.goal)
        share = job.for_subproblem(job.limits.share(1 / (count - len(plans))), job.method)
        try:
            plans.append(replace(request, goal=goal, explain=False)(share))
        except InfeasibleError:
            job.note(tr("There is no further assignment."))
            break
        except NoPlanError:
            job.note(tr("Time ran out before a further assignment was found."))
            break
    return plans


def assign_teachers(problem: Problem, **options: Unpack[Options]) -> Assignment:
    """Phase 1 alone."""
    return Request(problem, 1)(Job(options)).assignment


def schedule_lessons(assignment: Assignment, **options: Unpack[Options]) -> Schedule:
    """Phase 2 alone, for these teachers."""
    require_valid(assignment, until=2)
    job = Job(options)
    with Request(assignment.problem, 2).explaining(job, assignment):
        return cast(Schedule, Chain(job, assignment.problem, 2).from_assignment(assignment))


def assign_rooms(schedule: Schedule, **options: Unpack[Options]) -> RoomPlan:
    """Phase 3 alone, for these times. If the problem lists no rooms, no lesson gets one."""
    require_valid(schedule, until=3)
    job = Job(options)
    with Request(schedule.problem).explaining(job, schedule):
        plan = Chain(job, schedule.problem, 3).from_schedule(schedule)
    return plan if isinstance(plan, RoomPlan) else RoomPlan(schedule, {})


def _request(
    problem: Problem, until: int, pins: Iterable[str], forbids: Iterable[str], balance: str
) -> Request:
    if balance not in _BALANCES:
        raise InputError(tr('the balance must be lowest or leximin, not "{balance}".', balance=balance))
    new_pins = parse_pins(problem, pins, forbids)
    return Request(problem.with_pins(new_pins), until, new_pins=new_pins, goal=_BALANCES[balance])


def _check_count(count: int) -> None:
    if not 1 <= count <= _MOST_JOBS:
        text = tr(
            "the number of seeds or alternatives must be from 1 to {most}, not {n}.", most=_MOST_JOBS, n=count
        )
        raise InputError(text)


def _best_of_seeds(job: Job, request: Request, seeds: int) -> Plan:
    # Only the first explains a dead end, which is the same for every seed.
    tasks = [
        partial(_with_seed, replace(request, explain=request.explain and not n), n) for n in range(seeds)
    ]
    with Workers(job, seeds) as workers:
        results = workers.run(tasks, tr("Seeds"))
    if plans := [result for result in results if not isinstance(result, NoPlanError)]:
        return min(plans, key=request.merit)
    errors = cast(list[NoPlanError], results)
    raise next((error for error in errors if isinstance(error, InfeasibleError)), errors[0])


def _with_seed(request: Request, offset: int, job: Job) -> Plan | NoPlanError:
    try:
        return request(job.for_subproblem(replace(job.limits, seed=job.limits.seed + offset), job.method))
    except NoPlanError as error:
        return error
