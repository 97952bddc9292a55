"""Lifting the least loaded teacher, then the second least, and so on."""

from collections.abc import Mapping, Sequence

from ..solvers.linear import ONE, Expr, total
from ..solvers.model import Tag
from ..solvers.parameters import FORMULATION
from ..solvers.ranking import Ranking
from .balance import Loads, climb

_ROW = Tag("leximin")


def raise_in_turn(loads: Loads, ranking: Ranking) -> None:
    """Raise the lowest workload of those who are not yet stuck, find how few must stay on it, and repeat.

    Who is stuck is left to the solver each time. Fixing that would lose optima in which two swap places.
    """
    levels = loads.levels() or []
    loads.count_hours()
    lowest = -ranking.minimise(loads.lowest(levels, _ROW) * -1)
    while ranking.proven and (
        higher := [level for level in levels if level > lowest][: FORMULATION.max_leximin_rungs]
    ):
        rises = {teacher.id: loads.model.binary(_ROW) for teacher in loads.teachers}
        for teacher in loads.teachers:
            needed = rises[teacher.id] * loads.hours_to_reach(teacher, higher[0])
            loads.model.at_least(loads.hours[teacher.id], needed, _ROW)
        if ranking.minimise(total(ONE - rise for rise in rises.values())) == len(rises):
            return
        lowest = -ranking.minimise(_lowest_of(loads, rises, higher) * -1)


def _lowest_of(loads: Loads, rises: Mapping[str, Expr], levels: Sequence[float]) -> Expr:
    """The highest of the levels that every teacher who rises reaches."""
    rungs = loads.ladder(len(levels) - 1, _ROW)
    for teacher in loads.teachers:
        needs = [loads.hours_to_reach(teacher, level) for level in levels]
        excuse = (1 - rises[teacher.id]) * needs[-1]
        loads.model.at_least(loads.hours[teacher.id] + excuse, climb(needs, rungs), _ROW)
    return climb(levels, rungs)
