"""What the rules cost where days have rosters: the terms of `terms`, for each group of alike weeks.

Each group counts at its weight, which is its number of weeks over their common divisor.
"""

from .native import (
    AGENT,
    CELL,
    LESSON,
    PAIR,
    SECTION,
    Record,
    day_of,
    jit,
    number,
    ones,
    slot_bits,
    width,
    zeros_below,
)
from .records import CAMPUS, HARD, SHARED_SLOTS, UNSHARED_SLOTS
from .rosters import listed, n_listed, shared_slots, takes_part
from .terms import alone, distance, has_path, masks_cost, out_of_order, unmet_pins, week_masks_cost


@jit
def lesson_surroundings(k: Record, index: int, day: int) -> int:
    """The cost of every term that a change of the lesson's time, on or off `day`, could alter."""
    row = SECTION(k, LESSON(k, index).section)
    cost = HARD * out_of_order(k, row) if row.ordered else 0
    for entry in range(row.agents, row.agents + row.n_agents):
        who = number(k, entry)
        if who < k.n_sections:
            cost += _section_cost(k, who, day, row)
        else:
            cost += _day_cost(k, who, day) + whole_week_cost(k, who)
    return cost


@jit
def _day_cost(k: Record, who: int, day: int) -> int:
    agent, cost = AGENT(k, who), 0
    if not (agent.has_day_terms or agent.overlap_curve) or not n_listed(k, who, day):
        return 0
    for group in range(k.n_groups):
        busy, shade, count = _masks(k, who, day, group)
        if count:
            own = masks_cost(k, agent, busy, slot_bits(0, min(count, 63)))
            own -= agent.idle * ones(_within(busy) & shade & ~busy)
            if agent.isolated:
                own += agent.isolated * (_isolated(k, who, day, group, busy) - ones(alone(busy)))
            if agent.overlap_curve:
                own += _overlap_cost(k, who, day, group)
            cost += own * number(k, k.group_weights + group)
    return cost


@jit
def _masks(k: Record, who: int, day: int, group: int) -> tuple[int, int, int]:
    """The slots that an agent's lessons count for, those that they shade, and the number of lessons."""
    busy = shade = count = 0
    for place in range(n_listed(k, who, day)):
        lesson = listed(k, who, day, place)
        if lesson.weeks >> group & 1:
            busy, shade, count = busy | lesson.bits, shade | lesson.shade, count + 1
    return busy, shade, count


@jit
def _within(busy: int) -> int:
    """The slots from the first busy one to the last."""
    return slot_bits(zeros_below(busy), width(busy)) if busy else 0


@jit
def _isolated(k: Record, who: int, day: int, group: int, busy: int) -> int:
    count = 0
    for place in range(n_listed(k, who, day)):
        lesson = listed(k, who, day, place)
        count += (lesson.weeks >> group & 1) * ones(lesson.bits & alone(busy))
    return count


@jit
def _overlap_cost(k: Record, who: int, day: int, group: int) -> int:
    """Each slot is priced by the most lessons in any of its atoms. It leaves the depths at zero again."""
    first, last = k.n_atoms, 0
    for place in range(n_listed(k, who, day)):
        lesson = listed(k, who, day, place)
        if lesson.weeks >> group & 1:
            first, last = min(first, lesson.begins), max(last, lesson.ends)
            for atom in range(lesson.begins, lesson.ends):
                CELL(k, k.depths + atom).value += 1
    cost = deepest = 0
    for atom in range(first, last):
        deepest = max(deepest, CELL(k, k.depths + atom).value)
        CELL(k, k.depths + atom).value = 0
        if atom + 1 == last or number(k, k.slot_of_atom + atom + 1) != number(k, k.slot_of_atom + atom):
            cost += number(k, AGENT(k, who).overlap_curve + deepest)
            deepest = 0
    return cost


@jit
def whole_week_cost(k: Record, who: int) -> int:
    """A teacher's span, days and ends of the day; a cohort's path; and any excess over what is accepted."""
    agent, cost, idle, isolated = AGENT(k, who), 0, 0, 0
    if not (agent.has_week_terms or agent.path or agent.idle_allowed or agent.isolated_allowed):
        return 0
    for group in range(k.n_groups):
        weight, slots, days = number(k, k.group_weights + group), 0, 0
        for day in range(k.n_days):
            busy, shade, count = _masks(k, who, day, group)
            slots, days = slots | busy, days + (count > 0)
            if agent.idle_allowed:
                idle += weight * ones(_within(busy) & ~shade)
            if agent.isolated_allowed:
                isolated += weight * _isolated(k, who, day, group, busy)
        cost += weight * week_masks_cost(k, agent, slots, days)
        if agent.path and not has_path(k, agent, group):
            cost += weight * agent.path
    return cost + HARD * (max(0, idle - agent.idle_allowed) + max(0, isolated - agent.isolated_allowed))


@jit
def _section_cost(k: Record, who: int, day: int, row: Record) -> int:
    """The rules on a section's days, its pins, and what it shares with other sections on `day`."""
    section, cost = SECTION(k, who), HARD * unmet_pins(k, who)
    for group in range(k.n_groups if section.day_prices else 0):
        days = 0
        for each in range(k.n_days):
            days |= (_masks(k, who, each, group)[2] > 0) << each
        if days:
            cost += number(k, k.group_weights + group) * number(k, section.day_prices + days)
    for index in range(section.pairs, section.pairs + section.n_pairs):
        pair = PAIR(k, index)
        if pair.other > who or not takes_part(k, row, pair.other):  # else the other code counts the pair
            cost += pair.weight * _pair_amount(k, who, pair, day)
    return cost


@jit
def _pair_amount(k: Record, who: int, pair: Record, day: int) -> int:
    if pair.term == UNSHARED_SLOTS:
        return ones(day_of(k, who, day).busy ^ day_of(k, pair.other, day).busy)
    amount = 0
    for group in range(k.n_groups if n_listed(k, who, day) and n_listed(k, pair.other, day) else 0):
        if pair.term == SHARED_SLOTS:
            own = ones(shared_slots(k, who, pair.other, day, group))
        else:
            own = int(_masks(k, who, day, group)[2] > 0 and _masks(k, pair.other, day, group)[2] > 0)
        amount += own * number(k, k.group_weights + group)
    return amount


@jit
def neighbour_cost(k: Record, lesson: Record, of_rooms: bool) -> int:
    """Between a lesson and those back to back with it: changes of campus, or else of room."""
    row, cost = SECTION(k, lesson.section), 0
    for index in range(row.neighbours, row.neighbours + row.n_neighbours):
        pair = PAIR(k, index)
        for place in range(n_listed(k, pair.other, lesson.day) if (pair.term != CAMPUS) == of_rooms else 0):
            other = listed(k, pair.other, lesson.day, place)
            if lesson.ends <= other.begins < lesson.reach or other.ends <= lesson.begins < other.reach:
                cost += (
                    pair.weight * distance(k, pair, lesson, other) * _weight(k, lesson.weeks & other.weeks)
                )
    return cost


@jit
def _weight(k: Record, weeks: int) -> int:
    weight = 0
    for group in range(k.n_groups):
        weight += (weeks >> group & 1) * number(k, k.group_weights + group)
    return weight


@jit
def cleaning_cost(k: Record, who: int, day: int) -> int:
    """The price of the weeks in which a room is used on this day and has no open slot free."""
    cost = 0
    for group in range(k.n_groups):
        _, shade, count = _masks(k, who, day, group)
        if count and shade | day_of(k, who, day).shut == slot_bits(0, k.n_slots):
            cost += AGENT(k, who).cleaning * number(k, k.group_weights + group)
    return cost
