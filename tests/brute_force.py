"""Every plan of a tiny problem, enumerated without the product's own idea of what is allowed."""

import math
from itertools import permutations, product

from horarium import Assignment, Lesson, RoomPlan, Schedule, score


class TooLarge(Exception):
    pass


def combinations_of(options, most):
    if math.prod(map(len, options)) > most:
        raise TooLarge
    return product(*options)


def assignments(problem, most=2000):
    open_sections = [section.id for section in problem.sections.values() if section.is_open]
    options = [(), *((teacher,) for teacher in problem.teachers)]
    for chosen in combinations_of([options] * len(open_sections), most):
        yield Assignment(problem, dict(zip(open_sections, chosen, strict=True)))


def weeks(problem, section):
    """Every way to place the section's lessons in slots that it is not itself barred from."""
    if section.lessons is None:
        orders = {order for split in section.splits for order in permutations(split.lengths)}
    else:
        orders = {tuple(spec.length for spec in section.lessons)}
    free = set(problem.calendar.times) - section.unavailable
    for order in sorted(orders):
        options = [
            [Lesson(section.id, n, *time, length) for time in sorted(free)] for n, length in enumerate(order)
        ]
        for week in product(*([x for x in lessons if free.issuperset(x.times)] for lessons in options)):
            starts = [lesson.time for lesson in week]
            if len(set(starts)) == len(starts) and (section.lessons is not None or starts == sorted(starts)):
                yield week


def schedules(assignment, most=300):
    options = [list(weeks(assignment.problem, section)) for section in assignment.problem.sections.values()]
    for chosen in combinations_of(options, most):
        yield Schedule(assignment, sum(chosen, ()))


def room_plans(schedule, most=1000):
    sections = schedule.problem.sections
    keys = [x.key for x in schedule.lessons if sections[x.section].spec(x.index, x.length).demand.takes_room]
    for chosen in combinations_of([list(schedule.problem.rooms)] * len(keys), most):
        yield RoomPlan(schedule, dict(zip(keys, chosen, strict=True)))


def valid(plans):
    return (plan for plan in plans if score(plan).feasible)
