"""What is known of the times, as rows of phase 1: clashes, days, shifts and counts of free slots."""

from collections.abc import Hashable, Iterator, Mapping

from ..classes.claims import Claim, Limit
from ..classes.known_times import Teaching, known_times
from ..solvers.linear import ONE, ZERO, Expr, total
from ..solvers.model import Tag, tag
from .staffing import Staffing

Use = Mapping[Claim, Mapping[Expr, None]]
"""For each claim on one limit, the choices of which any one makes it."""


def keep_time_limits(staffing: Staffing) -> None:
    """A row for each teacher and each limit that their choices could pass."""
    known, model = known_times(staffing.problem), staffing.model
    for teacher in staffing.problem.teachers:
        if not all(known.fits(teacher, teaching) for teaching in known.of_teacher.get(teacher, ())):
            model.equal(ZERO, 1, tag("availability", teacher=teacher))
        stated: set[Hashable] = set()
        for limit, use in uses(staffing, teacher).items():
            room = known.room(teacher, limit)
            # The slots of one fixed lesson all have the same rivals, so one row serves for them.
            if room is not None and sum(claim.amount for claim in use) > room and _is_new(use, room, stated):
                row = tag(limit.rule, teacher=teacher)
                model.at_most(used(staffing, use, row), room, row)


def uses(staffing: Staffing, teacher: str) -> Mapping[Limit, Use]:
    """What a teacher could claim of each limit, and through which choices."""
    found: dict[Limit, dict[Claim, dict[Expr, None]]] = {}
    for teaching, teaches in teachings(staffing, teacher):
        for claim in teaching.claims:
            found.setdefault(claim.limit, {}).setdefault(claim, {})[teaches] = None
    return found


def used(staffing: Staffing, use: Use, row: Tag) -> Expr:
    """How much of a limit is taken, bounded from below."""
    return total(staffing.model.any_of(choices, row) * claim.amount for claim, choices in use.items())


def teachings(staffing: Staffing, teacher: str) -> Iterator[tuple[Teaching, Expr]]:
    """The classes that a teacher could be busy in, each with the choice that would make it so."""
    known = known_times(staffing.problem)
    yield from ((teaching, ONE) for teaching in known.of_teacher.get(teacher, ()))
    for course, _ in staffing.courses_of[teacher]:
        if teaches := staffing.chosen[course].get(teacher):
            yield from ((teaching, teaches) for teaching in known.of_course.get(course, ()))


def _is_new(use: Use, room: int, stated: set[Hashable]) -> bool:
    key = room, tuple((claim.amount, *choices) for claim, choices in use.items())
    is_new = key not in stated
    stated.add(key)
    return is_new
