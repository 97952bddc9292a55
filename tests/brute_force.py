"""Every plan of a tiny problem, enumerated without the product's own idea of what is allowed."""

import math
from dataclasses import replace
from itertools import combinations, islice, permutations, product

from horarium import Assignment, Lesson, RoomPlan, Schedule, score

STRAYS = 3
"""How many plans are added that break a join, or a section's choice of pattern or of weeks."""


class TooLarge(Exception):
    pass


def combinations_of(options, most):
    if math.prod(map(len, options)) > most:
        raise TooLarge
    return product(*options)


def assignments(problem, most=2000):
    open_sections = [section for section in problem.sections.values() if section.is_open]
    largest = max((section.teacher_count for section in open_sections), default=1)
    teams = [team for size in range(largest + 1) for team in combinations(problem.teachers, size)]
    options = [[team for team in teams if len(team) <= team_size(problem, s)] for s in open_sections]
    for chosen in combinations_of(options, most):
        yield Assignment(problem, {s.id: team for s, team in zip(open_sections, chosen, strict=True)})


def team_size(problem, section):
    whole = [link.sections for link in together(problem) if not link.lessons]
    codes = next(block for block in blocks(problem.sections, whole) if section.id in block)
    return max(problem.sections[code].teacher_count for code in codes)


def together(problem):
    return [link for link in problem.links if link.kind == "together"]


def blocks(items, ties):
    """The items in groups that the ties connect, in the order in which they came."""
    block = {item: {item} for item in items}
    for tie in ties:
        merged = set().union(*(block.get(item, ()) for item in tie))
        block.update(dict.fromkeys(merged, merged))
    return list(dict.fromkeys(tuple(other for other in block if other in block[item]) for item in block))


def tied_lessons(problem, lessons):
    """The keys that each `together` link ties, as far as both its ends are among `lessons`."""
    present = {lesson.section for lesson in lessons}
    for link in together(problem):
        if link.lessons:
            yield [key for key in zip(link.sections, link.lessons, strict=True) if key[0] in present]
        else:
            for index in {lesson.index for lesson in lessons if lesson.section in link.sections}:
                yield [(code, index) for code in link.sections if code in present]


def keeps_joins(problem, lessons):
    when = {x.key: (x.time, x.length, x.weeks, x.begins, x.ends) for x in lessons}
    return all(len({when.get(key) for key in tie}) <= 1 for tie in tied_lessons(problem, lessons))


def is_held(problem, spec):
    """Whether a lesson is tried at its fixed time alone, barred or not."""
    return len(spec.at or ()) == 1 and bool(spec.clock or spec.as_typed or problem.accept_given)


def places(problem, section, index, length):
    if section.lessons and is_held(problem, spec := section.lessons[index]):
        begins, ends = spec.clock or (None, None)
        return [Lesson(section.id, index, *min(spec.at), length, begins=begins, ends=ends)]
    free = set(problem.calendar.times) - section.unavailable
    lessons = (Lesson(section.id, index, *time, length) for time in sorted(free))
    return [lesson for lesson in lessons if free.issuperset(lesson.times)]


def layouts(problem, section):
    """The days and slots of its lessons, whatever their weeks."""
    for pattern in section.patterns:
        yield tuple(Lesson(section.id, n, *time, length) for n, (time, length) in enumerate(pattern.lessons))
    if section.patterns:
        return
    if section.lessons is None:
        orders = {order for split in section.splits for order in permutations(split.lengths)}
    else:
        orders = {tuple(spec.length for spec in section.lessons)}
    for order in sorted(orders):
        for week in product(*(places(problem, section, n, length) for n, length in enumerate(order))):
            starts = [lesson.time for lesson in week]
            if section.lessons is not None or starts == sorted(starts):
                yield week


def with_weeks(problem, section, layout):
    """One choice for the section, and one for each lesson that has weeks of its own."""
    term = [frozenset(range(1, problem.calendar.weeks + 1))]
    own = [spec.weeks for spec in section.lessons] if section.lessons else [()] * len(layout)
    shared = section.weeks or term
    for chosen in dict.fromkeys(c for one in shared for c in product(*(sets or [one] for sets in own))):
        numbers = (None if weeks in term else tuple(sorted(weeks)) for weeks in chosen)
        yield tuple(x if n is None else replace(x, weeks=n) for x, n in zip(layout, numbers, strict=True))


def weeks(problem, section):
    """Every way to place the section's lessons in slots that it is not itself barred from."""
    held = {n for n, spec in enumerate(section.lessons or ()) if is_held(problem, spec)}
    for layout in layouts(problem, section):
        for week in with_weeks(problem, section, layout):
            starts = [(lesson.time, lesson.weeks) for lesson in week if lesson.index not in held]
            if len(set(starts)) == len(starts):
                yield week


def joint_weeks(problem, options, most):
    """The ways to place sections that share classes, with each class at one time."""
    found = options[0]
    for further in options[1:]:
        pairs = (first + second for first, second in combinations_of([found, further], 30 * most))
        found = [lessons for lessons in pairs if keeps_joins(problem, lessons)]
    return found


def schedules(assignment, most=300):
    problem = assignment.problem
    own = {section.id: list(weeks(problem, section)) for section in problem.sections.values()}
    joined = blocks(problem.sections, [link.sections for link in together(problem)])
    options = [joint_weeks(problem, [own[code] for code in block], most) for block in joined]
    plans = [sum(chosen, ()) for chosen in combinations_of(options, most)]
    for lessons in plans + stray_times(problem, plans, own):
        yield Schedule(assignment, lessons)


def stray_times(problem, plans, own):
    spread = plans[:: max(1, len(plans) // STRAYS)]
    kinds = (
        (stray for plan in spread for stray in islice(parted(problem, plan, own), 1)),
        (stray for plan in spread for stray in islice(mixed(problem, plan, own), 1)),
    )
    return [stray for kind in kinds for stray in islice(kind, STRAYS)]


def parted(problem, plan, own):
    """The plan with one code of a joint class elsewhere."""
    for code in (link.sections[0] for link in together(problem)):
        others = tuple(lesson for lesson in plan if lesson.section != code)
        yield from (others + week for week in own[code] if not keeps_joins(problem, others + week))


def mixed(problem, plan, own):
    """The plan with a first lesson from another pattern or choice of weeks than the rest of its section."""
    for section in problem.sections.values():
        if section.patterns or len(section.weeks) > 1:
            others = tuple(lesson for lesson in plan if lesson.section != section.id)
            rest = tuple(lesson for lesson in plan if lesson.section == section.id)[1:]
            blends = (week[:1] + rest for week in own[section.id])
            yield from (others + week for week in blends if week not in own[section.id])


def takes_room(problem, key):
    section = problem.sections[key[0]]
    return (section.lessons[key[1]] if section.lessons else section).demand.takes_room


def room_plans(schedule, most=1000):
    problem, lessons = schedule.problem, schedule.lessons
    classes = blocks([lesson.key for lesson in lessons], list(tied_lessons(problem, lessons)))
    classes = [keys for keys in classes if any(takes_room(problem, key) for key in keys)]
    plans = [
        {key: room for keys, room in zip(classes, chosen, strict=True) for key in keys}
        for chosen in combinations_of([list(problem.rooms)] * len(classes), most)
    ]
    strays = (
        plan | {keys[-1]: room}
        for plan in plans[:: max(1, len(plans) // STRAYS)]
        for keys in classes
        for room in problem.rooms
        if len(keys) > 1 and room != plan[keys[0]]
    )
    for rooms in (*plans, *islice(strays, STRAYS)):
        yield RoomPlan(schedule, rooms)


def valid(plans):
    return (plan for plan in plans if score(plan).feasible)
