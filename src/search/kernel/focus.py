"""Where the last few hard violations are, so that the repair spends its moves there and not everywhere."""

from .build import HAS_ROSTERS
from .native import CELL, KIND, LESSON, SECTION, Record, jit, number
from .records import HARD, HARD_SHIFT, NONE
from .state import begin_move, lift, undo
from .terms import path_cost, week_cost
from .weekly import whole_week_cost


@jit
def refocus(k: Record) -> None:
    """List the lessons that share a section, teacher or cohort with one that is at fault."""
    begin_move(k)
    mark, k.n_focus = k.move, 0
    for entry in range(k.movable, k.movable + k.n_movable):
        section = SECTION(k, LESSON(k, number(k, entry)).section)
        at_fault = _is_at_fault(k, number(k, entry))
        for place in range(section.agents, section.agents + section.n_agents):
            who = number(k, place)
            if at_fault or _week_cost(k, who) >= HARD:
                CELL(k, k.marks + who).value = mark
    for entry in range(k.movable, k.movable + k.n_movable):
        section = SECTION(k, LESSON(k, number(k, entry)).section)
        for place in range(section.agents, section.agents + section.n_agents):
            if CELL(k, k.marks + number(k, place)).value == mark:
                CELL(k, k.focus + k.n_focus).value = number(k, entry)
                k.n_focus += 1
                break


@jit
def _week_cost(k: Record, who: int) -> int:
    return whole_week_cost(k, who) if HAS_ROSTERS else week_cost(k, who) + path_cost(k, who)


@jit
def _is_at_fault(k: Record, index: int) -> bool:
    """Whether taking the lesson out adds fewer violations than a lost time and a lost room would."""
    if LESSON(k, index).kind == NONE:
        return False
    begin_move(k)
    lift(k, index)
    added = (k.cost >> HARD_SHIFT) - (k.cost_before >> HARD_SHIFT)
    undo(k)
    return added < (2 if KIND(k, LESSON(k, index).kind).needs_room else 1)
