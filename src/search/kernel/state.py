"""Giving a lesson a time or a room and taking them away, with the running cost kept right.

Whatever holds one lesson at a time never holds two: callers test that first. A lesson may instead be left
without a time or a room, each at the price of its `absence`, which is at least one hard violation.
"""

from . import weekly
from .build import HAS_ROSTERS
from .native import (
    AGENT,
    CHANGE,
    KIND,
    LESSON,
    SECTION,
    Record,
    day_of,
    holder,
    inlined,
    jit,
    number,
    slot_bits,
)
from .records import NONE
from .rosters import enrol, set_span
from .terms import day_cost, neighbour_cost, peak_step, section_cost, tally_step, week_cost


@jit
def begin_move(k: Record) -> None:
    """Empty the journal, so that `undo` comes back to here."""
    k.move += 1
    k.n_changes = 0
    k.cost_before = k.cost


@jit
def remember(k: Record, index: int) -> None:
    """Put a lesson in the journal before the move first changes it."""
    lesson = LESSON(k, index)
    if lesson.touched != k.move:
        lesson.touched = k.move
        change = CHANGE(k, k.n_changes)
        change.lesson, change.kind, change.room = index, lesson.kind, lesson.room
        change.day, change.start = lesson.day, lesson.start
        k.n_changes += 1


@jit
def undo(k: Record) -> None:
    """Go back to before the move. The cost is known, so nothing is priced."""
    for position in range(k.n_changes):
        change = CHANGE(k, position)
        lesson = LESSON(k, change.lesson)
        if lesson.room != NONE:
            _switch_room(k, change.lesson, NONE, False)
        moved = lesson.day != change.day or lesson.start != change.start or lesson.kind != change.kind
        if moved and lesson.day != NONE:
            _switch_time(k, change.lesson, NONE, 0, False)
    for position in range(k.n_changes):
        change = CHANGE(k, position)
        if LESSON(k, change.lesson).day == NONE:
            set_kind(k, change.lesson, change.kind)
            if change.day != NONE:
                _switch_time(k, change.lesson, change.day, change.start, False)
        if change.room != NONE:
            _switch_room(k, change.lesson, change.room, False)
    k.cost = k.cost_before
    k.n_changes = 0


@jit
def unseat(k: Record, index: int) -> None:
    """Take away a lesson's room, if it has one."""
    remember(k, index)
    if LESSON(k, index).room != NONE:
        _switch_room(k, index, NONE, True)


@jit
def lift(k: Record, index: int) -> None:
    """Take away a lesson's room and time."""
    unseat(k, index)
    if LESSON(k, index).day != NONE:
        _switch_time(k, index, NONE, 0, True)


@jit
def drop(k: Record, index: int, day: int, start: int) -> None:
    """Give a time to a lesson that was lifted."""
    _switch_time(k, index, day, start, True)


@jit
def seat(k: Record, index: int, room: int) -> None:
    """Give a room, or NONE, to a lesson that was unseated."""
    if room != NONE:
        _switch_room(k, index, room, True)


@jit
def set_kind(k: Record, index: int, kind: int) -> None:
    """Change the kind of a lesson that was lifted."""
    lesson = LESSON(k, index)
    if kind != lesson.kind:
        k.cost += _unplaced_cost(k, kind) - _unplaced_cost(k, lesson.kind)
        lesson.kind = kind
        lesson.length = 0 if kind == NONE else KIND(k, kind).length


@jit
def _unplaced_cost(k: Record, kind: int) -> int:
    return 0 if kind == NONE else KIND(k, kind).price + KIND(k, kind).absence * (1 + KIND(k, kind).needs_room)


@inlined
def _switch_time(k: Record, index: int, day: int, start: int, priced: bool) -> None:
    """Put an unplaced lesson at a time or, if `day` is NONE, take a placed one away from its time."""
    if HAS_ROSTERS:
        _switch_time_on_rosters(k, index, day, start, priced)
    else:
        _switch_time_on_grid(k, index, day, start, priced)


@jit
def _switch_time_on_rosters(k: Record, index: int, day: int, start: int, priced: bool) -> None:
    lesson = LESSON(k, index)
    row, kind, step = SECTION(k, lesson.section), KIND(k, lesson.kind), -1 if day == NONE else 1
    today = max(day, lesson.day)
    cost = -weekly.lesson_surroundings(k, index, today) if priced else 0
    if step > 0:
        lesson.day, lesson.start, lesson.bits = day, start, slot_bits(start, lesson.length)
        set_span(k, lesson)
    for entry in range(row.agents, row.agents + row.n_agents):
        enrol(k, number(k, entry), index, step)
    cost += _counted(k, lesson, row, kind, step)
    if priced and row.n_neighbours:
        cost += step * weekly.neighbour_cost(k, lesson, False)
    lesson.day = day
    if priced:
        k.cost += cost + weekly.lesson_surroundings(k, index, today)


@inlined
def _counted(k: Record, lesson: Record, section: Record, kind: Record, step: int) -> int:
    """Count a lesson in or out of its tallies and the peak. Gives the change, with its own price."""
    cost = step * (number(k, kind.start_prices + lesson.day * k.n_slots + lesson.start) - kind.absence)
    for entry in range(section.time_tallies, section.time_tallies + section.n_time_tallies):
        cost += tally_step(k, number(k, entry), lesson, step)
    if k.peak_curve and kind.fills_room:
        cost += peak_step(k, lesson, step)
    return cost


@jit
def _switch_time_on_grid(k: Record, index: int, day: int, start: int, priced: bool) -> None:
    lesson = LESSON(k, index)
    section, kind, step = SECTION(k, lesson.section), KIND(k, lesson.kind), -1 if day == NONE else 1
    today = max(day, lesson.day)
    cost = -section_cost(k, lesson.section, today) if priced else 0
    if step > 0:
        lesson.day, lesson.start, lesson.bits = day, start, slot_bits(start, lesson.length)
    for entry in range(section.agents, section.agents + section.n_agents):
        cost += _switch_agent(k, number(k, entry), index, step, priced)
    cost += _counted(k, lesson, section, kind, step)
    if priced and section.n_neighbours:
        cost += step * neighbour_cost(k, lesson, False)
    section.days = section.days & ~(1 << today) | (day_of(k, lesson.section, today).busy != 0) << today
    lesson.day = day
    if priced:
        k.cost += cost + section_cost(k, lesson.section, today)


@jit
def _switch_agent(k: Record, who: int, index: int, step: int, priced: bool) -> int:
    agent, lesson = AGENT(k, who), LESSON(k, index)
    by_day, by_week = priced and agent.has_day_terms != 0, priced and agent.has_week_terms != 0
    cost = -day_cost(k, who, lesson.day) if by_day else 0
    if by_week:
        cost -= week_cost(k, who)
    if agent.exclusive:
        _hold(k, who, index, step)
    else:
        cost += _crowd(k, who, lesson, step)
    if by_week:
        cost += week_cost(k, who)
    return cost + day_cost(k, who, lesson.day) if by_day else cost


@jit
def _hold(k: Record, who: int, index: int, step: int) -> None:
    lesson = LESSON(k, index)
    today, held = day_of(k, who, lesson.day), index if step > 0 else NONE
    today.busy ^= lesson.bits
    today.starts ^= 1 << lesson.start
    holder(k, who, lesson.day, lesson.start).value = held
    slot = 1
    while slot < lesson.length:
        holder(k, who, lesson.day, lesson.start + slot).value = held
        slot += 1


@jit
def _crowd(k: Record, who: int, lesson: Record, step: int) -> int:
    """Count a lesson in or out of a cohort that can hold several, and give the change in its overlap."""
    curve, today, cost = AGENT(k, who).overlap_curve, day_of(k, who, lesson.day), 0
    for slot in range(lesson.start, lesson.start + lesson.length):
        count = holder(k, who, lesson.day, slot)
        count.value += step
        today.busy = today.busy & ~(1 << slot) | (count.value > 0) << slot
        if curve:
            cost += number(k, curve + count.value) - number(k, curve + count.value - step)
    return cost


@jit
def _switch_room(k: Record, index: int, room: int, priced: bool) -> None:
    """Put a placed lesson in a room or, if `room` is NONE, take it out of its room."""
    lesson = LESSON(k, index)
    section, step = SECTION(k, lesson.section), -1 if room == NONE else 1
    lesson.room = max(room, lesson.room)
    who = k.first_room + lesson.room
    kind = KIND(k, lesson.kind)
    k.cost += step * (number(k, kind.room_prices + lesson.room) - kind.absence)
    if HAS_ROSTERS:
        k.cost += _seat_on_roster(k, who, index, step, priced)
    else:
        k.cost += step * _seat_on_grid(k, who, index, step, priced)
    for entry in range(section.room_tallies, section.room_tallies + section.n_room_tallies):
        k.cost += tally_step(k, number(k, entry), lesson, step)
    lesson.room = room


@inlined
def _seat_on_grid(k: Record, who: int, index: int, step: int, priced: bool) -> int:
    """Gives what the lesson's being in the room adds to the cost of walks and cleaning."""
    lesson, cost = LESSON(k, index), 0
    _hold(k, who, index, step)
    if priced and SECTION(k, lesson.section).n_neighbours:
        cost += neighbour_cost(k, lesson, True)
    if AGENT(k, who).cleaning:
        today = day_of(k, who, lesson.day)
        if today.busy | lesson.bits | today.shut == slot_bits(0, k.n_slots):
            cost += AGENT(k, who).cleaning
    return cost


@jit
def _seat_on_roster(k: Record, who: int, index: int, step: int, priced: bool) -> int:
    """Gives the change in the cost of walks and cleaning."""
    lesson, cleans = LESSON(k, index), priced and AGENT(k, who).cleaning != 0
    cost = -weekly.cleaning_cost(k, who, lesson.day) if cleans else 0
    enrol(k, who, index, step)
    if priced and SECTION(k, lesson.section).n_neighbours:
        cost += step * weekly.neighbour_cost(k, lesson, True)
    return cost + weekly.cleaning_cost(k, who, lesson.day) if cleans else cost
