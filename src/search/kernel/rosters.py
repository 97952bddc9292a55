"""Who holds what: the lessons in an agent's day, and which of them stand in another's way.

On a plain grid each slot names its one holder. With rosters, a day lists its lessons, which clash by their
weeks and atoms. `n_places` and `rival` hide that difference from the moves.
"""

from .build import HAS_ROSTERS
from .native import (
    AGENT,
    CELL,
    KIND,
    LESSON,
    SECTION,
    Record,
    day_of,
    holder,
    inlined,
    jit,
    number,
)
from .records import NONE, SPAN


@jit
def roster(k: Record, who: int, day: int) -> int:
    """The cell that holds the number of the agent's lessons on a day. Those follow it."""
    return AGENT(k, who).roster + day * AGENT(k, who).roster_size


@jit
def n_listed(k: Record, who: int, day: int) -> int:
    """How many lessons an agent has on a day, in any weeks."""
    return CELL(k, roster(k, who, day)).value


@jit
def listed(k: Record, who: int, day: int, place: int) -> Record:
    """The lesson at one place of an agent's roster for a day."""
    return LESSON(k, CELL(k, roster(k, who, day) + 1 + place).value)


@jit
def set_span(k: Record, lesson: Record) -> None:
    """Note the weeks and atoms of a lesson that has just been given its start."""
    kind = KIND(k, lesson.kind)
    span = kind.spans + SPAN * lesson.start
    lesson.weeks, lesson.begins, lesson.ends = kind.weeks, number(k, span), number(k, span + 1)
    lesson.reach, lesson.shade = number(k, span + 2), number(k, span + 3)


@jit
def enrol(k: Record, who: int, index: int, step: int) -> None:
    """Put a lesson on an agent's roster (1) or take it off (-1). The day's masks cover all its weeks."""
    day = LESSON(k, index).day
    first, today = roster(k, who, day), day_of(k, who, day)
    count = CELL(k, first)
    if step > 0:
        CELL(k, first + 1 + count.value).value = index
    else:
        place = first + 1
        while CELL(k, place).value != index:
            place += 1
        CELL(k, place).value = CELL(k, first + count.value).value
    count.value += step
    today.busy = today.starts = 0
    for place in range(count.value):
        today.busy |= listed(k, who, day, place).bits
        today.starts |= 1 << listed(k, who, day, place).start


@inlined
def n_places(k: Record, who: int, index: int, day: int) -> int:
    """How many places of an agent's day may hold a rival. To remove rivals, go from the last down."""
    return n_listed(k, who, day) if HAS_ROSTERS else LESSON(k, index).length


@inlined
def rival(k: Record, who: int, index: int, day: int, start: int, place: int) -> int:
    """What the agent holds in one of those places that the lesson would clash with at this time, or NONE."""
    if not HAS_ROSTERS:
        return holder(k, who, day, start + place).value
    other = CELL(k, roster(k, who, day) + 1 + place).value
    return other if _would_clash(k, who, LESSON(k, index), start, LESSON(k, other)) else NONE


@jit
def _would_clash(k: Record, who: int, lesson: Record, start: int, other: Record) -> bool:
    kind = KIND(k, lesson.kind)
    span = kind.spans + SPAN * start
    if not kind.weeks & other.weeks or number(k, span) >= other.ends or other.begins >= number(k, span + 1):
        return False
    return not (_is_given(k, kind, who) and _is_given(k, KIND(k, other.kind), who))


@jit
def _is_given(k: Record, kind: Record, who: int) -> bool:
    found = False
    for entry in range(kind.given, kind.given + kind.n_given):
        found |= number(k, entry) == who
    return found


@jit
def takes_part(k: Record, row: Record, who: int) -> bool:
    """Whether an agent is among those of a row of `sections`."""
    found = False
    for entry in range(row.agents, row.agents + row.n_agents):
        found |= number(k, entry) == who
    return found


@jit
def shared_slots(k: Record, first: int, second: int, day: int, group: int) -> int:
    """The slots under which two sections overlap in a group of weeks, in classes that they do not share."""
    slots = 0
    for place in range(n_listed(k, first, day)):
        one = listed(k, first, day, place)
        for other_place in range(n_listed(k, second, day)):
            other = listed(k, second, day, other_place)
            begins, ends = max(one.begins, other.begins), min(one.ends, other.ends)
            if begins >= ends or not (one.weeks & other.weeks) >> group & 1:
                continue
            if not (
                takes_part(k, SECTION(k, one.section), second)
                or takes_part(k, SECTION(k, other.section), first)
            ):
                for atom in range(begins, ends):
                    slots |= 1 << number(k, k.slot_of_atom + atom)
    return slots
