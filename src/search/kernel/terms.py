"""What the rules cost for one agent's day or week, one section, or one pair of sections.

The callers take each of these before and after a change, and add the difference to the running cost.
"""

from .build import HAS_ROSTERS
from .native import (
    AGENT,
    CELL,
    LESSON,
    PAIR,
    SECTION,
    TALLY,
    Record,
    day_of,
    holder,
    inlined,
    jit,
    number,
    ones,
    width,
    zeros_below,
)
from .parameters import MOVE
from .records import CAMPUS, HARD, LESSONS, NONE, ROOM_CHANGE, SHARED_SLOTS, SHIFTS, STARTS, UNSHARED_SLOTS
from .rosters import shared_slots

_ALL_BUT_TOP_BIT = (1 << 63) - 1


@jit
def day_cost(k: Record, who: int, day: int) -> int:
    """The terms of one agent's day on a plain grid."""
    agent, today = AGENT(k, who), day_of(k, who, day)
    cost = masks_cost(k, agent, today.busy, today.starts)
    # Where a cohort holds several lessons at once, each of them is isolated.
    slots = alone(today.busy) if agent.isolated and not agent.exclusive else 0
    while slots:
        cost += agent.isolated * (holder(k, who, day, zeros_below(slots)).value - 1)
        slots ^= 1 << zeros_below(slots)
    return cost


@inlined
def masks_cost(k: Record, agent: Record, busy: int, starts: int) -> int:
    """Idle and isolated slots, daily limits and meal breaks."""
    cost = agent.idle * (width(busy) - ones(busy)) + agent.isolated * ones(alone(busy))
    if agent.slots_curve:
        cost += number(k, agent.slots_curve + ones(busy))
    if agent.lessons_curve:
        cost += number(k, agent.lessons_curve + ones(starts))
    for meal in range(agent.meals, agent.meals + 2 * agent.n_meals, 2):
        if busy & number(k, meal) == number(k, meal):
            cost += number(k, meal + 1)
    return cost


@jit
def alone(busy: int) -> int:
    """The busy slots with a free one on either side."""
    return busy & ~(busy << 1) & ~((busy >> 1) & _ALL_BUT_TOP_BIT)


@jit
def week_cost(k: Record, who: int) -> int:
    """The terms of one agent's week on a plain grid."""
    slots = days = 0
    for day in range(k.n_days):
        slots |= day_of(k, who, day).busy
        days += day_of(k, who, day).busy != 0
    return week_masks_cost(k, AGENT(k, who), slots, days)


@jit
def week_masks_cost(k: Record, agent: Record, slots: int, days: int) -> int:
    """A teacher's span, days and ends of the day, given the slots that are used on any day."""
    cost = agent.span * max(0, width(slots) - 1)
    if agent.days_curve:
        cost += number(k, agent.days_curve + days)
    return cost + agent.both_ends if slots & k.morning and slots & k.night else cost


@jit
def path_cost(k: Record, who: int) -> int:
    """It reads the sections' days and not the cohort's, so it is taken along with a section's cost."""
    agent = AGENT(k, who)
    return agent.path if agent.path and not has_path(k, agent, 0) else 0


@jit
def has_path(k: Record, cohort: Record, group: int) -> bool:
    """Backtracks over the cohort's choices, each a range of `numbers` that holds parallel sections."""
    depth = 0
    CELL(k, k.picks).value = number(k, cohort.choices)
    for _ in range(MOVE.max_path_steps):
        pick = CELL(k, k.picks + depth)
        if pick.value == number(k, cohort.choices + depth + 1):
            if depth == 0:
                break
            depth -= 1
            CELL(k, k.picks + depth).value += 1
        elif _clashes_with_picks(k, number(k, pick.value), depth, group):
            pick.value += 1
        elif depth + 1 == cohort.n_choices:
            return True
        else:
            depth += 1
            CELL(k, k.picks + depth).value = number(k, cohort.choices + depth)
    return False


@jit
def _clashes_with_picks(k: Record, section: int, depth: int, group: int) -> bool:
    for earlier in range(depth):
        other = number(k, CELL(k, k.picks + earlier).value)
        for day in range(k.n_days):
            if HAS_ROSTERS:
                shared = shared_slots(k, section, other, day, group)
            else:
                shared = day_of(k, section, day).busy & day_of(k, other, day).busy
            if shared:
                return True
    return False


@jit
def section_cost(k: Record, who: int, day: int) -> int:
    """The rules on a section's days, its pins, and what it shares with other sections on `day`."""
    section = SECTION(k, who)
    cost = number(k, section.day_prices + section.days) if section.day_prices else 0
    for index in range(section.pairs, section.pairs + section.n_pairs):
        pair = PAIR(k, index)
        own, other = day_of(k, who, day).busy, day_of(k, pair.other, day).busy
        if pair.term == SHARED_SLOTS:
            cost += pair.weight * ones(own & other)
        elif pair.term == UNSHARED_SLOTS:
            cost += pair.weight * ones(own ^ other)
        elif own and other:
            cost += pair.weight
    for entry in range(section.agents, section.agents + section.n_agents * section.on_a_path):
        cost += path_cost(k, number(k, entry))
    if section.n_pins or section.ordered:
        cost += HARD * (unmet_pins(k, who) + out_of_order(k, section))
    return cost


@jit
def unmet_pins(k: Record, who: int) -> int:
    """A section's pinned starts without a lesson."""
    section, broken = SECTION(k, who), 0
    for pin in range(section.n_pins):
        met = 0
        for day in range(k.n_days):
            met |= day_of(k, who, day).starts & number(k, section.pins + pin * k.n_days + day)
        broken += met == 0
    return broken


@jit
def out_of_order(k: Record, section: Record) -> int:
    """Numbered lessons that are out of their order in the week."""
    broken = 0
    for index in range(section.first_lesson + 1, section.first_lesson + section.n_lessons * section.ordered):
        before, after = LESSON(k, index - 1), LESSON(k, index)
        if after.day != NONE and before.day * k.n_slots + before.start > after.day * k.n_slots + after.start:
            broken += before.day != NONE
    return broken


@jit
def neighbour_cost(k: Record, lesson: Record, of_rooms: bool) -> int:
    """Between a lesson and those back to back with it: changes of campus, or else of room."""
    section, cost, end = SECTION(k, lesson.section), 0, lesson.start + lesson.length
    for index in range(section.neighbours, section.neighbours + section.n_neighbours):
        pair = PAIR(k, index)
        if (pair.term != CAMPUS) != of_rooms or not day_of(k, pair.other, lesson.day).busy:
            continue
        for slot in (lesson.start - 1, end):
            if 0 <= slot < k.n_slots and holder(k, pair.other, lesson.day, slot).value != NONE:
                other = LESSON(k, holder(k, pair.other, lesson.day, slot).value)
                if other.start == end or other.start + other.length == lesson.start:
                    cost += pair.weight * distance(k, pair, lesson, other)
    return cost


@jit
def distance(k: Record, pair: Record, first: Record, second: Record) -> int:
    """What a pair's term counts between two lessons that are back to back."""
    if pair.term == CAMPUS:
        earlier, later = (first, second) if _is_earlier(k, first, second) else (second, first)
        last_slot = earlier.start + earlier.length - 1
        return int(number(k, k.shift_of + last_slot) == number(k, k.shift_of + later.start))
    if second.room == NONE or second.room == first.room:
        return 0
    if pair.term == ROOM_CHANGE:
        return 1
    apart = abs(AGENT(k, k.first_room + first.room).position - AGENT(k, k.first_room + second.room).position)
    return int(apart / pair.per + 1e-9) if apart > 0 else 0  # a room without a position is at NaN


@jit
def _is_earlier(k: Record, first: Record, second: Record) -> bool:
    return first.begins < second.begins if HAS_ROSTERS else first.start < second.start


@jit
def tally_step(k: Record, index: int, lesson: Record, step: int) -> int:
    """Count a lesson in (1) or out (-1) of a tally, and give the change in cost."""
    tally = TALLY(k, index)
    if HAS_ROSTERS and not tally.weeks & lesson.weeks:
        return 0
    if tally.counts == LESSONS:
        cell = CELL(k, tally.cells + lesson.day)
        cell.value += step
        return step * tally.weight if max(cell.value, cell.value - step) > 1 else 0
    if tally.counts != SHIFTS:
        key = lesson.start if tally.counts == STARTS else lesson.room
        return tally.weight * _count_distinct(k, tally.cells, key, step)
    change, last = 0, number(k, k.shift_of + lesson.start + lesson.length - 1)
    for shift in range(number(k, k.shift_of + lesson.start), last + 1):
        change += _count_distinct(k, tally.cells + 4 * lesson.day, shift, step)
    return tally.weight * change


@inlined
def _count_distinct(k: Record, cells: int, key: int, step: int) -> int:
    """Count a key in or out, and give the change in the number of different keys beyond the first."""
    distinct, cell = CELL(k, cells), CELL(k, cells + 1 + key)
    cell.value += step
    if max(cell.value, cell.value - step) > 1:
        return 0
    distinct.value += step
    return step if max(distinct.value, distinct.value - step) > 1 else 0


@jit
def peak_step(k: Record, lesson: Record, step: int) -> int:
    """Count a lesson in or out of its atoms' loads. A count of atoms by load saves scanning them."""
    before, weeks, begins, ends = k.peak, 1, lesson.start, lesson.start + lesson.length
    if HAS_ROSTERS:
        weeks, begins, ends = lesson.weeks, lesson.begins, lesson.ends
    for group in range(k.n_groups):
        for atom in range(begins, ends if weeks >> group & 1 else begins):
            load = CELL(k, k.loads + (group * k.n_days + lesson.day) * k.n_atoms + atom)
            CELL(k, k.load_counts + load.value).value -= 1
            load.value += step
            CELL(k, k.load_counts + load.value).value += 1
            if load.value > k.peak or CELL(k, k.load_counts + k.peak).value == 0:
                k.peak = load.value
    return number(k, k.peak_curve + k.peak) - number(k, k.peak_curve + before)
