"""What phase 2 hands back: combinations of choices that have no timetable."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..domain.plans import Assignment
from ..solvers.linear import Expr, total
from ..solvers.model import Tag, tag
from .staffing import Staffing


@dataclass(frozen=True)
class Holding:
    """A teacher is a main one of `count` or more of `sections`; if `nothing_else`, of no other that meets."""

    teacher: str
    sections: frozenset[str]
    count: int
    nothing_else: bool = False


NoGood = frozenset[Holding]
"""Holdings that cannot all be true of one assignment."""


def breaks(assignment: Assignment, cut: NoGood) -> bool:
    """Whether all the holdings of a no-good are true of an assignment."""

    def is_true(holding: Holding) -> bool:
        sections = assignment.sections_of(holding.teacher)
        own = [section for section in sections if holding.teacher in assignment.main_teachers(section)]
        has_other = any(section.hours and section.id not in holding.sections for section in own)
        has_enough = sum(section.id in holding.sections for section in own) >= holding.count
        return has_enough and not (holding.nothing_else and has_other)

    return all(map(is_true, cut))


def add_cuts(staffing: Staffing, cuts: Iterable[NoGood]) -> None:
    """A row for each no-good: at least one of its holdings must be false."""
    for cut in cuts:
        holdings = sorted(cut, key=lambda holding: (holding.teacher, sorted(holding.sections)))
        row = tag("cut", teacher=holdings[0].teacher) if holdings else Tag("cut")
        staffing.model.at_least(total(_escapes(staffing, holding, row) for holding in holdings), 1, row)


def _escapes(staffing: Staffing, holding: Holding, row: Tag) -> Expr:
    """Zero where the holding is true, and free to be 1 or more where it is not."""
    options = list(staffing.sections_of(holding.teacher))
    inside = [teaches for section, teaches in options if section.id in holding.sections]
    outside = [x for s, x in options if holding.nothing_else and s.hours and s.id not in holding.sections]
    outside += [piece.taken for piece in staffing.pooled_of[holding.teacher] if holding.nothing_else]
    if len(inside) == holding.count:
        return holding.count - total(inside) + total(outside)
    fewer = staffing.model.binary(row)
    spare = len(inside) - holding.count + 1
    staffing.model.at_most(total(inside) + fewer * max(0, spare), len(inside), row)
    return fewer + total(outside)
