"""What phase 1 can be asked for instead of the least cost."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ..common.errors import InputError
from ..domain.plans import Assignment
from ..domain.rules import CATALOGUE, Setting
from ..phase1 import Staffing, balanced_loads, raise_in_turn
from ..solvers.linear import Expr, total
from ..solvers.model import Tag
from ..solvers.ranking import Ranking
from ..text.language import tr

_TRADED = [rule.name for rule in CATALOGUE.values() if rule.balancing]


@dataclass(frozen=True)
class Goal:
    """What phase 1 seeks in place of the least cost. `pursue` minimises in order; a run records `name`."""

    name: str
    pursue: Callable[[Staffing, Ranking], None] = field(repr=False)


def other_rules(staffing: Staffing) -> Expr:
    """The soft rules that are neither preference nor balance, such as `unstaffed`.

    Balance never buys them.
    """
    return total(cost for tag, cost in staffing.model.costs if tag.rule not in _TRADED)


def _leximin(staffing: Staffing, ranking: Ranking) -> None:
    ranking.minimise(other_rules(staffing))
    scope = next(iter(staffing.problem.settings_of("lowest_load")), Setting("lowest_load"))
    if loads := balanced_loads(staffing, scope):
        if loads.levels() is None:
            raise InputError(tr("leximin cannot take workloads this finely graded. Round the `load_hours`."))
        raise_in_turn(loads, ranking)
    ranking.minimise(staffing.model.objective, last=True)


LEXIMIN = Goal("leximin", _leximin)


def unlike(taken: Sequence[Assignment], goal: Goal | None) -> Goal:
    """The best assignment, by the goal or else by cost, that is none of those already taken."""

    def pursue(staffing: Staffing, ranking: Ranking) -> None:
        for assignment in taken:
            staffing.model.at_least(staffing.changes_from(assignment), 1, Tag("alternative"))
        if goal:
            goal.pursue(staffing, ranking)
        else:
            ranking.minimise(staffing.model.objective, last=True)

    return Goal("alternative", pursue)
