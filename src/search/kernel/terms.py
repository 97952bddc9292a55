"""What the rules cost for one agent's day or week, one section, or one pair of sections.

The callers take each of these before and after a change, and add the difference to the running cost.
"""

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
from .records import CAMPUS, HARD, LESSONS, NONE, ROOM_CHANGE, SHARED_SLOTS, SHIFTS, STARTS, UNSHARED_SLOTS

_ALL_BUT_TOP_BIT = (1 << 63) - 1
_MOST_PATH_STEPS = 20_000


@jit
def day_cost(k: Record, who: int, day: int) -> int:
    agent, today = AGENT(k, who), day_of(k, who, day)
    cost = masks_cost(k, agent, today.busy, today.starts)
    # Where a cohort holds several lessons at once, each of them is isolated.
    alone = _alone(today.busy) if agent.isolated and not agent.exclusive else 0
    while alone:
        cost += agent.isolated * (holder(k, who, day, zeros_below(alone)).value - 1)
        alone ^= 1 << zeros_below(alone)
    return cost


@inlined
def masks_cost(k: Record, agent: Record, busy: int, starts: int) -> int:
    """Idle and isolated slots, daily limits and meal breaks."""
    cost = agent.idle * (width(busy) - ones(busy)) + agent.isolated * ones(_alone(busy))
    if agent.slots_curve:
        cost += number(k, agent.slots_curve + ones(busy))
    if agent.lessons_curve:
        cost += number(k, agent.lessons_curve + ones(starts))
    for meal in range(agent.meals, agent.meals + 2 * agent.n_meals, 2):
        if busy & number(k, meal) == number(k, meal):
            cost += number(k, meal + 1)
    return cost


@jit
def _alone(busy: int) -> int:
    return busy & ~(busy << 1) & ~((busy >> 1) & _ALL_BUT_TOP_BIT)


@jit
def week_cost(k: Record, who: int) -> int:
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
    return agent.path if agent.path and not _has_path(k, agent) else 0


@jit
def _has_path(k: Record, cohort: Record) -> bool:
    """Backtracks over the cohort's choices, each a range of `numbers` that holds parallel sections."""
    depth = 0
    CELL(k, k.picks).value = number(k, cohort.choices)
    for _ in range(_MOST_PATH_STEPS):
        pick = CELL(k, k.picks + depth)
        if pick.value == number(k, cohort.choices + depth + 1):
            if depth == 0:
                break
            depth -= 1
            CELL(k, k.picks + depth).value += 1
        elif _clashes_with_picks(k, number(k, pick.value), depth):
            pick.value += 1
        elif depth + 1 == cohort.n_choices:
            return True
        else:
            depth += 1
            CELL(k, k.picks + depth).value = number(k, cohort.choices + depth)
    return False


@jit
def _clashes_with_picks(k: Record, section: int, depth: int) -> bool:
    for earlier in range(depth):
        other = number(k, CELL(k, k.picks + earlier).value)
        for day in range(k.n_days):
            if day_of(k, section, day).busy & day_of(k, other, day).busy:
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
        cost += HARD * _broken_pins(k, who)
    return cost


@jit
def _broken_pins(k: Record, who: int) -> int:
    """Pinned starts without a lesson, and numbered lessons that are out of their order."""
    section, broken = SECTION(k, who), 0
    for pin in range(section.n_pins):
        met = 0
        for day in range(k.n_days):
            met |= day_of(k, who, day).starts & number(k, section.pins + pin * k.n_days + day)
        broken += met == 0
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
                    cost += pair.weight * _distance(k, pair, lesson, other)
    return cost


@jit
def _distance(k: Record, pair: Record, first: Record, second: Record) -> int:
    if pair.term == CAMPUS:
        return int(number(k, k.shift_of + first.start) == number(k, k.shift_of + second.start))
    if second.room == NONE or second.room == first.room:
        return 0
    if pair.term == ROOM_CHANGE:
        return 1
    apart = abs(AGENT(k, k.first_room + first.room).position - AGENT(k, k.first_room + second.room).position)
    return int(apart / pair.per + 1e-9) if apart > 0 else 0  # a room without a position is at NaN


@jit
def tally_step(k: Record, index: int, lesson: Record, step: int) -> int:
    """Count a lesson in (1) or out (-1) of a tally, and give the change in cost."""
    tally = TALLY(k, index)
    if tally.counts == LESSONS:
        cell = CELL(k, tally.cells + lesson.day)
        cell.value += step
        return step * tally.weight if max(cell.value, cell.value - step) > 1 else 0
    cells, key = tally.cells, lesson.start if tally.counts == STARTS else lesson.room
    if tally.counts == SHIFTS:
        cells, key = cells + 4 * lesson.day, number(k, k.shift_of + lesson.start)
    distinct, cell = CELL(k, cells), CELL(k, cells + 1 + key)
    cell.value += step
    if max(cell.value, cell.value - step) > 1:
        return 0
    distinct.value += step
    return step * tally.weight if max(distinct.value, distinct.value - step) > 1 else 0


@jit
def peak_step(k: Record, lesson: Record, step: int) -> int:
    """Count a lesson in or out of its slots' loads. A count of slots by load saves scanning them."""
    before = k.peak
    for slot in range(lesson.start, lesson.start + lesson.length):
        load = CELL(k, k.loads + lesson.day * k.n_slots + slot)
        CELL(k, k.load_counts + load.value).value -= 1
        load.value += step
        CELL(k, k.load_counts + load.value).value += 1
        if load.value > k.peak or CELL(k, k.load_counts + k.peak).value == 0:
            k.peak = load.value
    return number(k, k.peak_curve + k.peak) - number(k, k.peak_curve + before)
