"""A quick look at what a move would cost, before anything is changed.

Most moves are refused, and making and undoing one takes several times as long as this look. Whatever it
cannot know yet, such as the room that a lesson will find, it takes at its best. It only chooses which moves
are tried: the running cost never comes from here.
"""

from .build import HAS_ROSTERS
from .native import (
    AGENT,
    CELL,
    KIND,
    LESSON,
    SECTION,
    TALLY,
    Record,
    day_of,
    jit,
    number,
    slot_bits,
)
from .records import HARD, HARD_SHIFT, NONE
from .terms import masks_cost, tally_step, week_masks_cost


@jit
def swap_is_too_dear(k: Record, index: int, day: int, start: int, room: int, other: int) -> bool:
    """Whether to refuse a lesson's move, with `other`, if any, going to where the lesson was."""
    lesson = LESSON(k, index)
    if HAS_ROSTERS or not _can_tell(k, lesson):
        return False
    rise = _time_step(k, lesson, day, start) + _room_step(k, lesson, room)
    if other != NONE:
        second = LESSON(k, other)
        alike = second.length == lesson.length and second.start == start and second.section != lesson.section
        if not (alike and _can_tell(k, second)):
            return False
        rise += _time_step(k, second, lesson.day, lesson.start) + _room_step(k, second, NONE)
    return _is_refused(k, rise)


@jit
def room_is_too_dear(k: Record, index: int, room: int, other: int) -> bool:
    """The same for a change of room alone, which leaves `other` to find another."""
    if not _can_tell(k, LESSON(k, index)) or (other != NONE and not _can_tell(k, LESSON(k, other))):
        return False
    rise = _room_step(k, LESSON(k, index), room)
    return _is_refused(k, rise if other == NONE else rise + _room_step(k, LESSON(k, other), NONE))


@jit
def _can_tell(k: Record, lesson: Record) -> bool:
    is_settled = lesson.day != NONE and (lesson.room != NONE or not KIND(k, lesson.kind).needs_room)
    return k.screens != 0 and is_settled and SECTION(k, lesson.section).is_plain != 0


@jit
def _is_refused(k: Record, rise: int) -> bool:
    broken = (rise + HARD // 2) >> HARD_SHIFT
    k.refused = rise - broken * HARD + broken * k.penalty > k.allowance
    return k.refused != 0


@jit
def _time_step(k: Record, lesson: Record, day: int, start: int) -> int:
    section, prices = SECTION(k, lesson.section), KIND(k, lesson.kind).start_prices
    rise = number(k, prices + day * k.n_slots + start) - number(
        k, prices + lesson.day * k.n_slots + lesson.start
    )
    for entry in range(section.agents, section.agents + section.n_agents):
        agent = AGENT(k, number(k, entry))
        if agent.has_day_terms | agent.has_week_terms:
            rise += _agent_step(k, number(k, entry), lesson, day, start)
    if section.day_prices:
        left = (day_of(k, lesson.section, lesson.day).busy == lesson.bits) << lesson.day
        days = section.days & ~left | 1 << day
        rise += number(k, section.day_prices + days) - number(k, section.day_prices + section.days)
    for entry in range(section.time_tallies, section.time_tallies + section.n_time_tallies):
        rise += tally_step(k, number(k, entry), lesson, -1)
        tally_step(k, number(k, entry), lesson, 1)
    return rise


@jit
def _agent_step(k: Record, who: int, lesson: Record, day: int, start: int) -> int:
    agent, bits = AGENT(k, who), slot_bits(start, lesson.length)
    old, new = day_of(k, who, lesson.day), day_of(k, who, day)
    busy, starts, rise = old.busy ^ lesson.bits, old.starts ^ 1 << lesson.start, 0
    if (busy if day == lesson.day else new.busy) & bits:  # both lessons of the swap are its own
        return 0
    if agent.has_day_terms:
        rise -= masks_cost(k, agent, old.busy, old.starts)
        if day == lesson.day:
            rise += masks_cost(k, agent, busy | bits, starts | 1 << start)
        else:
            rise += masks_cost(k, agent, busy, starts) - masks_cost(k, agent, new.busy, new.starts)
            rise += masks_cost(k, agent, new.busy | bits, new.starts | 1 << start)
    if agent.has_week_terms:
        slots = days = slots_after = days_after = 0
        for each in range(k.n_days):
            before = day_of(k, who, each).busy
            after = (busy if each == lesson.day else before) | (bits if each == day else 0)
            slots, days = slots | before, days + (before != 0)
            slots_after, days_after = slots_after | after, days_after + (after != 0)
        rise += week_masks_cost(k, agent, slots_after, days_after) - week_masks_cost(k, agent, slots, days)
    return rise


@jit
def _room_step(k: Record, lesson: Record, room: int) -> int:
    """For a `room` of NONE, the best that any room could do."""
    if lesson.room == NONE or lesson.room == room:
        return 0
    kind, section = KIND(k, lesson.kind), SECTION(k, lesson.section)
    best = number(k, kind.rooms) if room == NONE else room
    rise = number(k, kind.room_prices + best) - number(k, kind.room_prices + lesson.room)
    for entry in range(section.room_tallies, section.room_tallies + section.n_room_tallies):
        tally = TALLY(k, number(k, entry))
        leaves = CELL(k, tally.cells + 1 + lesson.room).value == 1
        enters = room != NONE and CELL(k, tally.cells + 1 + room).value == 0
        rise += tally.weight * (enters - leaves)
    return rise
