"""A second judge, naive on purpose. It spells a plan out week by week and minute by minute.

It reads only the plain fields of a problem and a plan, and shares no code with the scorer. It expects a plan
to keep the given teachers, to have every given lesson, and to start its lessons inside the calendar.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import combinations, pairwise, permutations, product

from tests.brute_force import blocks, tied_lessons

SHIFTS = {"any": {"morning", "afternoon", "night"}, "day": {"morning", "afternoon"}}
NOBODY = ""  # whom a rule without a scope is counted for


@cache
def exact(number):
    return Fraction(number).limit_denominator(100_000)


def above(amount, limit):
    return 0 if limit is None else max(0, amount - exact(limit))


def beyond_first(items):
    return max(0, len(set(items)) - 1)


def covers(setting, *ids):
    return any((setting.only is None or x in setting.only) and x not in setting.exempt for x in ids)


def is_named(section, names):
    return any(name in names for name in (section.id, section.discipline, section.area))


def can_teach(teacher, section):
    return teacher.can_teach is None or is_named(section, teacher.can_teach | teacher.must_teach)


def own_teachers(section):
    return {teacher for spec in section.lessons or () for teacher in spec.teachers or ()}


def spec_of(section, index):
    return section.lessons[index] if index < len(section.lessons or ()) else None


def week_options(problem, section, spec):
    return (spec and spec.weeks) or section.weeks or [frozenset(range(1, problem.calendar.weeks + 1))]


def has_one_start(spec):
    return spec is not None and len(spec.at or ()) == 1


def slot_minutes(problem):
    """The minutes of each slot. Without clock times, a slot is one minute."""
    slots = problem.calendar.slots
    if any(slot.start is None or slot.end is None for slot in slots):
        return [range(n, n + 1) for n in range(len(slots))]
    return [range(slot.start, slot.end) for slot in slots]


def mean_hours(problem, section, spec):
    """A listed lesson's class hours in an average week of the term."""
    slots = spec.length
    if spec.clock:
        usual = Counter(map(len, slot_minutes(problem))).most_common(1)[0][0]
        slots = max(1, math.floor(Fraction(spec.clock[1] - spec.clock[0], usual) + Fraction(1, 2)))
    options = week_options(problem, section, spec)
    share = Fraction(sum(map(len, options)), len(options) * problem.calendar.weeks)
    return slots * exact(problem.calendar.slot_hours) * share


class Staff:
    """Who teaches what, and the rules of phase 1. With `given_only`, nobody has been chosen for anything."""

    def __init__(self, plan, given_only=False):
        self.problem, self.plan, self.given_only = plan.problem, plan, given_only
        self.sections = plan.problem.sections
        links = [link for link in plan.problem.links if link.kind == "together"]
        whole = blocks(self.sections, [link.sections for link in links if not link.lessons])
        self.courses = [[self.sections[code] for code in codes] for codes in whole]
        keys = [(s.id, n) for s in self.sections.values() for n in range(len(s.lessons or [None]))]
        ties = [list(zip(link.sections, link.lessons, strict=True)) for link in links if link.lessons]
        ties += [[(s.id, n) for s in c] for c in self.courses for n in range(len(c[0].lessons or [None]))]
        self.pieces = blocks(keys, ties)  # joint classes; a section that lists no lessons is one piece

    def course_of(self, section):
        return next(course for course in self.courses if any(s is section for s in course))

    def places(self, section):
        return max(s.teacher_count for s in self.course_of(section) if s.teachers is None)

    def may_be_vacant(self, section):
        settings = [s for s in self.problem.settings if s.rule == "unstaffed" and covers(s, section.id)]
        return bool(settings) and all(setting.weight is not None for setting in settings)

    def chosen(self, section):
        if section.teachers is not None or self.given_only:
            return []
        listed = self.plan.teachers[section.id]
        chosen = [teacher for teacher in listed if teacher not in own_teachers(section)]
        for teacher in listed:
            if (
                teacher not in chosen
                and len(chosen) < self.places(section)
                and not self.may_be_vacant(section)
            ):
                chosen.append(teacher)
        return chosen

    def listed(self, section):
        return {*(section.teachers or ()), *self.chosen(section), *own_teachers(section)}

    def given_in(self, section, index):
        spec = spec_of(section, index)
        return set((section.teachers or ()) if spec is None or spec.teachers is None else spec.teachers)

    def busy_in(self, section, index):
        spec = spec_of(section, index)
        has_own = spec is not None and spec.teachers is not None
        return self.given_in(section, index) | set(() if has_own else self.chosen(section))

    def teaches(self, teacher, section):
        return any(teacher in self.busy_in(section, n) for n in range(len(section.lessons or [None])))

    def weights(self, section):
        """The part of a section's load that each of its pieces stands for."""
        hours = [mean_hours(self.problem, section, spec) for spec in section.lessons or ()] or [Fraction(1)]
        return [own / sum(hours) for own in hours]

    def piece_load(self, section, index):
        return max(exact(s.load_hours) for s in self.course_of(section)) * self.weights(section)[index]

    def charge(self, teacher, section, index):
        if teacher not in self.busy_in(section, index):
            return 0
        if teacher in section.shares:
            weights = self.weights(section)
            taught = sum(w for n, w in enumerate(weights) if teacher in self.busy_in(section, n))
            return exact(section.shares[teacher]) * weights[index] / taught
        is_given = teacher in self.given_in(section, index)
        return self.piece_load(section, index) / (1 if is_given else self.places(section))

    def idle_share(self, teacher, section):
        """A share of a section in none of whose lessons the teacher is."""
        return 0 if self.teaches(teacher, section) else exact(section.shares.get(teacher, 0))

    @cached_property
    def hours(self):
        return {
            teacher: sum(max(self.charge(teacher, self.sections[s], n) for s, n in p) for p in self.pieces)
            + sum(max(self.idle_share(teacher, s) for s in course) for course in self.courses)
            for teacher in self.problem.teachers
        }

    def workloads(self, setting):
        factor, teachers = exact(self.problem.hour_factor), self.problem.teachers.values()
        balanced = (t for t in teachers if t.balanced and covers(setting, t.id))
        return [factor * self.hours[t.id] + exact(t.extra_hours) for t in balanced] or [0]

    def courses_of(self, teacher):
        return [course for course in self.courses if any(teacher.id in self.listed(s) for s in course)]

    def may_be_chosen(self, teacher):
        opened = ([s for s in course if s.teachers is None] for course in self.courses)
        return any(codes and all(can_teach(teacher, s) for s in codes) for codes in opened)

    def amounts(self, setting):
        """By the entity that it is counted for."""
        if setting.rule == "lowest_load":
            return {NOBODY: -math.floor(min(self.workloads(setting)))}
        if setting.rule == "load_spread":
            return {NOBODY: max(self.workloads(setting)) - min(self.workloads(setting))}
        if setting.rule == "unstaffed":
            named = (c for c in self.courses if covers(setting, *(s.id for s in c if s.teachers is None)))
            return {course[0].id: self.unstaffed(course) for course in named}
        teachers = (t for t in self.problem.teachers.values() if covers(setting, t.id))
        return {teacher.id: getattr(self, setting.rule)(setting, teacher) for teacher in teachers}

    def unstaffed(self, course):
        opened = [s for s in course if s.teachers is None]
        if not opened:
            return 0
        specs = [(s, n, spec) for s in opened for n, spec in enumerate(s.lessons or [None])]
        loads = {n: self.piece_load(s, n) for s, n, spec in specs if spec is None or spec.teachers is None}
        places = self.places(opened[0])
        return sum(loads.values()) * max(0, places - len(self.chosen(opened[0]))) / places

    def preference(self, setting, teacher):
        total = 0
        for course in self.courses:
            if taken := [s for s in course if teacher.id in self.chosen(s)]:
                ranks = [n for n, names in enumerate(teacher.prefers) for s in course if is_named(s, names)]
                value = setting.ranks[min(*ranks, len(setting.ranks) - 1)] if ranks else setting.unlisted
                total += exact(value) / self.places(taken[0])
        return total

    def teaching_hours(self, setting, teacher):
        hours = self.hours[teacher.id]
        return above(hours, teacher.max_hours) + above(exact(teacher.min_hours or 0), hours)

    def fill_hours(self, setting, teacher):
        return above(exact(teacher.max_hours or 0), self.hours[teacher.id]) if teacher.fill else 0

    def areas_per_teacher(self, setting, teacher):
        return above(len({course[0].area for course in self.courses_of(teacher)}), teacher.max_areas)

    def sections_per_area(self, setting, teacher):
        areas = Counter(course[0].area for course in self.courses_of(teacher))
        return sum(above(number, setting.max) for number in areas.values())

    def night_sections(self, setting, teacher):
        return above(sum(any(s.shift == "night" for s in c) for c in self.courses_of(teacher)), setting.max)

    def one_section_per_cohort(self, setting, teacher):
        courses = self.courses_of(teacher)
        return sum(
            beyond_first(c[0].discipline for c in courses if any(s.cohorts[:1] == (cohort,) for s in c))
            for cohort in self.problem.cohorts
        )

    def is_staffed(self, section):
        chosen, teachers = self.chosen(section), self.problem.teachers
        bound = {teacher.id for teacher in teachers.values() if is_named(section, teacher.must_teach)}
        least = 0 if self.may_be_vacant(section) else self.places(section)
        able = all(can_teach(teachers[teacher], section) for teacher in chosen)
        return least <= len(chosen) <= self.places(section) and able and bound <= self.listed(section)

    @cached_property
    def parts_a_course(self):
        teams = ((frozenset(self.chosen(s)) for s in c if s.teachers is None) for c in self.courses)
        return any(map(beyond_first, teams))

    def faults(self):
        if not all(self.is_staffed(s) for s in self.sections.values() if s.teachers is None):
            yield "staffing"
        if self.parts_a_course:
            yield "link"
        for link in self.problem.links:
            teams = [self.listed(self.sections[code]) for code in link.sections]
            if link.kind == "same_teacher" and any(teams) and not set.intersection(*teams):
                yield "link"
        for pin in self.problem.pins:
            listed = self.listed(self.sections[pin.section])
            if (pin.teacher and pin.teacher not in listed) or pin.not_teacher & listed:
                yield "pin"


@dataclass(frozen=True, eq=False)
class Class:
    """What takes place at one time in one room, under one code or several."""

    keys: tuple
    sections: tuple
    demands: tuple  # of the codes that take a room
    day: int
    slots: range
    minutes: range
    weeks: frozenset
    room: str | None
    teachers: set
    given_teachers: set
    has_given_time: bool

    @property
    def codes(self):
        return [section.id for section in self.sections]

    @property
    def cohorts(self):
        return {cohort for section in self.sections for cohort in section.cohorts}

    @property
    def main_cohorts(self):
        return {cohort for section in self.sections for cohort in section.cohorts[:1]}

    @property
    def times(self):
        return {(self.day, slot) for slot in self.slots}

    @property
    def campus(self):
        return next((section.campus for section in self.sections if section.campus), None)

    @property
    def students(self):
        stated = [section.students for section in self.sections if section.students is not None]
        return sum(stated) if stated else None

    @property
    def takes_room(self):
        return bool(self.demands)

    @property
    def given_room(self):
        lists = [demand.rooms for demand in self.demands if demand.rooms is not None]
        allowed = frozenset.intersection(*lists) if lists else ()
        return min(allowed) if len(allowed) == 1 else None

    @property
    def is_in_given_room(self):
        return self.room is not None and self.room == self.given_room

    def holders(self, kind):
        return {"teacher": self.teachers, "section": set(self.codes), "room": {self.room} - {None}}[kind]

    def given_holders(self, kind):
        if not self.has_given_time or (kind == "room" and not self.is_in_given_room):
            return set()
        return self.given_teachers if kind == "teacher" else self.holders(kind)


def as_given(problem, lesson):
    """The lesson without a room, and back at its fixed time and in its fixed weeks if it has them."""
    section = problem.sections[lesson.section]
    spec = spec_of(section, lesson.index)
    options = week_options(problem, section, spec)
    lesson = replace(
        lesson, room=None, weeks=tuple(sorted(options[0])) if len(options) == 1 else lesson.weeks
    )
    if not has_one_start(spec):
        return lesson
    (day, start), (begins, ends) = min(spec.at), spec.clock or (None, None)
    return replace(lesson, day=day, start=start, begins=begins, ends=ends)


def classes_of(problem, staff, planned):
    lessons = {lesson.key: lesson for lesson in planned}
    for keys in blocks(lessons, list(tied_lessons(problem, planned))):
        together = defaultdict(list)
        for key in keys:
            together[replace(lessons[key], section="", index=0)].append(key)
        yield from (class_of(problem, staff, lesson, own) for lesson, own in together.items())


def class_of(problem, staff, lesson, keys):
    members = [(problem.sections[code], index) for code, index in keys]
    specs = [(section, spec_of(section, index)) for section, index in members]
    demands = [(spec or section).demand for section, spec in specs]
    grid = slot_minutes(problem)[lesson.start : lesson.start + lesson.length]
    on_grid = range(grid[0].start, max(slot.stop for slot in grid))
    return Class(
        keys=tuple(keys),
        sections=tuple(section for section, _ in members),
        demands=tuple(demand for demand in demands if demand.type != "none"),
        day=lesson.day,
        slots=range(lesson.start, lesson.start + lesson.length),
        minutes=on_grid if lesson.begins is None else range(lesson.begins, lesson.ends),
        weeks=frozenset(lesson.weeks or range(1, problem.calendar.weeks + 1)),
        room=lesson.room,
        teachers=set().union(*(staff.busy_in(*member) for member in members)),
        given_teachers=set().union(*(staff.given_in(*member) for member in members)),
        has_given_time=any(
            has_one_start(spec) and (lesson.day, lesson.start) in spec.at for section, spec in specs
        )
        and all(len(week_options(problem, *pair)) == 1 for pair in specs),
    )


def needs_of(problem, one, teachers):
    """As (feature, count, level)."""
    counts = defaultdict(list)
    for need in (need for demand in one.demands for need in demand.needs):
        counts[need.feature, need.level].append(need.count)
    needs = {(feature, 1 if max(n) == 1 else sum(n), level) for (feature, level), n in counts.items()}
    return needs | {(n.feature, n.count, n.level) for t in teachers for n in problem.teachers[t].needs}


def suits(problem, one, room, teachers):
    needs = needs_of(problem, one, teachers)
    return (
        all(demand.type in (None, room.type) for demand in one.demands)
        and all(demand.rooms is None or room.id in demand.rooms for demand in one.demands)
        and all(not s.campus or not room.campus or s.campus == room.campus for s in one.sections)
        and all(room.features.get(feature, 0) >= n for feature, n, level in needs if level == "required")
    )


def misfit(problem, setting, one):
    """What a rule of fit counts for one class in its room."""
    room = problem.rooms[one.room]
    needs = [(room.features.get(f, 0), n, level) for f, n, level in needs_of(problem, one, one.teachers)]
    if setting.rule == "spare_features":
        return sum((have - count) // count for have, count, _ in needs if have >= count)
    if setting.rule == "missing_features":
        return sum(exact(setting.levels.get(level, 0)) for have, count, level in needs if have < count)
    if room.capacity is None or one.students is None:
        return 0
    if setting.rule == "room_capacity":
        return above(one.students, room.capacity)
    return above(room.capacity, one.students) // exact(setting.per)


FIT_RULES = ("room_capacity", "spare_seats", "spare_features", "missing_features")
DAY_RULES = ("one_lesson_a_day", "day_gap", "same_start", "min_days", "day_pairs")
TERM_RULES = ("split_cost", "same_start", "section_rooms", "cohort_rooms", "peak_rooms")
MAIN_COHORT_RULES = ("cohort_one_shift", "cohort_rooms")
NEVER_ACCEPTED = ("split_cost", "day_gap", "min_days")  # the last two skip a section with nothing to choose


def by_day(classes):
    return [[one for one in classes if one.day == day] for day in {one.day for one in classes}]


def slots_of(classes):
    return {slot for one in classes for slot in one.slots}


def by_minute(classes):
    """The classes of one week that are under way in each minute of each day."""
    return spelled_out(tuple(classes))


@lru_cache(maxsize=64)
def spelled_out(classes):
    found = defaultdict(list)
    for one in classes:
        for minute in one.minutes:
            found[one.day, minute].append(one)
    return found


def overlap(one, other):
    """For two classes of one week."""
    return one.day == other.day and not set(one.minutes).isdisjoint(other.minutes)


class Rules:
    """The rules of phases 2 and 3. Each gets a setting, an entity and that entity's classes of one week."""

    def __init__(self, problem):
        self.problem = problem
        self.grid = slot_minutes(problem)
        self.term = range(1, problem.calendar.weeks + 1)

    def amounts(self, setting, classes):
        """By the entity that it is counted for, over the term."""
        if setting.rule in (*FIT_RULES, "slot_cost"):
            return self.class_amounts(setting, classes)
        rule, amounts = getattr(self, setting.rule), {}
        for name, entity, own in self.entities(setting.rule, classes):
            if not covers(setting, name):
                continue
            if setting.rule in TERM_RULES:
                amounts[name] = rule(setting, entity, own)
            else:
                weeks = ([one for one in own if week in one.weeks] for week in self.term)
                total = sum(rule(setting, entity, week) for week in weeks if week)
                amounts[name] = Fraction(total) / len(self.term)
        return amounts

    def class_amounts(self, setting, classes):
        amounts = Counter()
        for week, one in product(self.term, classes):
            if week in one.weeks and covers(setting, *one.codes):
                amounts[one.keys] += Fraction(self.class_amount(setting, one)) / len(self.term)
        return amounts

    def class_amount(self, setting, one):
        if setting.rule == "slot_cost":
            return sum(exact(setting.costs.get(time, 0)) for time in one.times)
        return misfit(self.problem, setting, one) if one.room else 0

    def entities(self, rule, classes):
        problem = self.problem
        if rule in ("conflict", "campus_change", "peak_rooms"):
            return [(NOBODY, None, classes)]
        if rule == "cleaning":
            return [(n, room, [x for x in classes if x.room == n]) for n, room in problem.rooms.items()]
        if rule.startswith("teacher") or rule in ("morning_or_night", "meal_break"):
            return [(n, t, [x for x in classes if n in x.teachers]) for n, t in problem.teachers.items()]
        if rule in MAIN_COHORT_RULES:
            return [(n, c, [x for x in classes if n in x.main_cohorts]) for n, c in problem.cohorts.items()]
        if rule.startswith("cohort"):
            return [(n, c, [x for x in classes if n in x.cohorts]) for n, c in problem.cohorts.items()]
        sections = (s for s in problem.sections.values() if rule not in DAY_RULES or self.picks_days(s))
        return [(s.id, s, [x for x in classes if s.id in x.codes]) for s in sections]

    def picks_days(self, section):
        return not section.patterns and (
            section.lessons is None or not all(map(has_one_start, section.lessons))
        )

    def shifts(self, classes):
        return {slot.shift for n, slot in enumerate(self.problem.calendar.slots) if n in slots_of(classes)}

    def free_slots(self, classes):
        """For classes of one day."""
        busy, taken = {minute for one in classes for minute in one.minutes}, slots_of(classes)
        return [n for n, minutes in enumerate(self.grid) if n not in taken and busy.isdisjoint(minutes)]

    def back_to_back(self, classes):
        for one, other in permutations(classes, 2):
            ends, begins = one.minutes.stop, other.minutes.start
            slot_between = any(ends <= slot.start and slot.stop <= begins for slot in self.grid)
            if one.day == other.day and ends <= begins and not slot_between:
                yield one, other

    @cached_property
    def period_starts(self):
        firsts = [self.grid[0]]
        for slot in self.grid:
            if slot.start >= firsts[-1].stop:
                firsts.append(slot)
        return [slot.start for slot in firsts]

    def period(self, minute):
        return max(1, sum(start <= minute for start in self.period_starts))

    # Sections

    def split_cost(self, setting, section, classes):
        week = sorted(((one.day, one.slots.start), len(one.slots)) for one in classes)
        costs = [pattern.cost for pattern in section.patterns if list(pattern.lessons) == week]
        if not section.patterns:
            lengths = sorted(length for _, length in week)
            costs = [split.cost for split in section.splits if sorted(split.lengths) == lengths]
        return exact(min(costs, default=0))

    def one_lesson_a_day(self, setting, section, classes):
        return sum(len(day) - 1 for day in by_day(classes))

    def day_gap(self, setting, section, classes):
        if setting.hours is not None and section.hours not in setting.hours:
            return 0
        days = sorted({one.day for one in classes})
        return sum(not setting.min <= second - first <= setting.max for first, second in pairwise(days))

    def same_start(self, setting, section, classes):
        return beyond_first(one.slots.start for one in classes)

    def min_days(self, setting, section, classes):
        return above(section.min_days or 0, len(by_day(classes)))

    def day_pairs(self, setting, section, classes):
        days = {one.day for one in classes}
        return sum(days.issuperset(pair) for pair in setting.pairs)

    def conflict(self, setting, _, classes):
        total = 0
        for conflict in self.problem.conflicts:
            first, second = (
                by_minute(x for x in classes if code in x.codes and other not in x.codes)
                for code, other in permutations(conflict.sections)
            )
            periods = {(day, self.period(minute)) for day, minute in first.keys() & second.keys()}
            total += len(periods) * exact(conflict.weight)
        return total

    # Teachers

    def teacher_span(self, setting, teacher, classes):
        return max(slots_of(classes)) - min(slots_of(classes))

    def teacher_idle(self, setting, _, classes):
        return sum(
            min(slots_of(day)) < slot < max(slots_of(day))
            for day in by_day(classes)
            for slot in self.free_slots(day)
        )

    def teacher_days(self, setting, teacher, classes):
        return above(len(by_day(classes)), setting.max)

    def teacher_day_lessons(self, setting, teacher, classes):
        return sum(above(len(day), setting.max) for day in by_day(classes))

    def teacher_day_slots(self, setting, teacher, classes):
        return sum(above(len(slots_of(day)), setting.max) for day in by_day(classes))

    def teacher_avoid(self, setting, teacher, classes):
        times = [time for one in classes for time in one.times]
        return sum(
            time in teacher.avoid or (bool(teacher.wants) and time not in teacher.wants) for time in times
        )

    def morning_or_night(self, setting, teacher, classes):
        return int({"morning", "night"} <= self.shifts(classes))

    def meal_break(self, setting, teacher, classes):
        return sum(slots_of(day).issuperset(pair) for day in by_day(classes) for pair in setting.pairs)

    def teacher_cohort_once(self, setting, teacher, classes):
        met = Counter((one.day, cohort) for one in classes for cohort in one.cohorts)
        return sum(times - 1 for times in met.values())

    # Cohorts

    cohort_idle = teacher_idle

    def cohort_overlap(self, setting, cohort, classes):
        most = Counter()
        for (day, minute), running in by_minute(classes).items():
            if len(running) > setting.max:
                period = day, self.period(minute)
                most[period] = max(most[period], len(running) - setting.max)
        return most.total()

    def cohort_isolated(self, setting, cohort, classes):
        return sum(
            slots_of(day).isdisjoint({slot - 1, slot + 1})
            for day in by_day(classes)
            for one in day
            for slot in one.slots
        )

    def cohort_one_shift(self, setting, cohort, classes):
        return sum(beyond_first(self.shifts(day)) for day in by_day(classes))

    def cohort_path(self, setting, cohort, classes):
        def clash(code, other):
            first = [x for x in classes if code in x.codes and other not in x.codes]
            second = [x for x in classes if other in x.codes and code not in x.codes]
            return any(overlap(*pair) for pair in product(first, second))

        offers = defaultdict(list)
        for section in self.problem.sections.values():
            if cohort.id in section.cohorts:
                offers[section.discipline, section.part].append(section.id)
        paths = product(*offers.values())
        return int(all(any(clash(*pair) for pair in combinations(path, 2)) for path in paths))

    def campus_change(self, setting, _, classes):
        slots = self.problem.calendar.slots
        return sum(
            slots[min(one.slots[-1], len(slots) - 1)].shift == slots[other.slots[0]].shift
            for one, other in self.back_to_back(classes)
            if one.cohorts & other.cohorts or one.teachers & other.teachers
            if one.campus and other.campus and one.campus != other.campus
        )

    def peak_rooms(self, setting, _, classes):
        weeks = (by_minute(x for x in classes if x.takes_room and week in x.weeks) for week in self.term)
        return above(
            max((len(running) for week in weeks for running in week.values()), default=0), setting.max
        )

    # Rooms

    def section_rooms(self, setting, _, classes):
        return beyond_first(one.room for one in classes if one.room)

    cohort_rooms = section_rooms

    def room_pairs(self, classes):
        rooms = self.problem.rooms
        return [(rooms[a.room], rooms[b.room]) for a, b in self.back_to_back(classes) if a.room and b.room]

    def cohort_walk(self, setting, cohort, classes):
        ends = ((one.position, other.position) for one, other in self.room_pairs(classes))
        return sum(abs(exact(a) - exact(b)) // exact(setting.per) for a, b in ends if None not in (a, b))

    def teacher_room_change(self, setting, teacher, classes):
        return sum(one.id != other.id for one, other in self.room_pairs(classes))

    def cleaning(self, setting, room, classes):
        shut = room.unavailable | self.problem.calendar.closed
        return sum(all((day[0].day, n) in shut for n in self.free_slots(day)) for day in by_day(classes))


STAFF_RULES = (
    *("preference", "lowest_load", "load_spread", "teaching_hours", "fill_hours", "areas_per_teacher"),
    *("sections_per_area", "night_sections", "one_section_per_cohort", "unstaffed"),
)
ROOM_RULES = (*FIT_RULES, "cohort_rooms", "section_rooms", "cohort_walk", "teacher_room_change", "cleaning")


def phase_of(rule):
    return 1 if rule in STAFF_RULES else 3 if rule in ROOM_RULES else 2


class Oracle:
    """The verdict on a plan: `faults` names what makes it invalid, and `amounts` is by rule."""

    def __init__(self, plan):
        self.plan, self.problem = plan, plan.problem
        self.staff, self.rules = Staff(plan), Rules(plan.problem)
        self.classes = list(classes_of(plan.problem, self.staff, plan.lessons))
        self.settings = [s for s in plan.problem.settings if phase_of(s.rule) <= plan.phase]
        self.measured = [(setting, self.measure(setting)) for setting in self.settings]

    def measure(self, setting):
        if setting.rule in STAFF_RULES:
            return self.staff.amounts(setting)
        return self.rules.amounts(setting, self.classes)

    @property
    def amounts(self):
        totals = dict.fromkeys((setting.rule for setting in self.settings), 0)
        for setting, amounts in self.measured:
            totals[setting.rule] += sum(amounts.values())
        return totals

    @property
    def cost(self):
        return sum(exact(setting.weight or 0) * sum(own.values()) for setting, own in self.measured)

    @cached_property
    def faults(self):
        found = {*self.staff.faults(), *self.broken_rules()}
        if self.plan.phase > 1:
            found.update(self.time_faults(), self.pin_faults(), self.link_faults())
        if self.plan.phase == 2 and self.problem.rooms and not self.has_room_supply():
            found.add("room_supply")
        if self.plan.phase == 3:
            found.update(fault for one in self.classes for fault in self.room_faults(one))
        return found

    # Hard rules, and what given data amounts to by itself

    def broken_rules(self):
        for setting, amounts in self.measured:
            if setting.weight is None and any(amounts.values()):
                allowed = self.allowed(setting) if self.problem.accept_given else {}
                if any(amount > allowed.get(entity, 0) for entity, amount in amounts.items()):
                    yield setting.rule

    def allowed(self, setting):
        if setting.rule in STAFF_RULES:
            return self.allowed_staffing(setting)
        if setting.rule in NEVER_ACCEPTED:
            return {}
        amounts = self.rules.amounts(setting, self.given_part(setting.rule))
        moved = {one.keys for one in self.classes if not self.is_left_as_given(setting.rule, one)}
        return {entity: amount for entity, amount in amounts.items() if entity not in moved}

    def is_left_as_given(self, rule, one):
        return one.is_in_given_room if rule in FIT_RULES else one.has_given_time

    def given_part(self, rule):
        timeless = rule in (*FIT_RULES, "section_rooms", "cohort_rooms")
        lessons = [as_given(self.problem, lesson) for lesson in self.plan.lessons]
        classes = classes_of(self.problem, Staff(self.plan, given_only=True), lessons)
        return [replace(one, room=one.given_room) for one in classes if one.has_given_time or timeless]

    def allowed_staffing(self, setting):
        given, teachers = Staff(self.plan, given_only=True), self.problem.teachers
        amounts = given.amounts(setting)
        unsettled = [teacher for teacher in teachers.values() if given.may_be_chosen(teacher)]
        if setting.rule == "unstaffed":
            return {}
        if setting.rule == "load_spread":
            return {} if any(t.balanced and covers(setting, t.id) for t in unsettled) else amounts
        if setting.rule == "fill_hours":
            return amounts | {teacher.id: 0 for teacher in unsettled}
        if setting.rule == "teaching_hours":
            return amounts | {t.id: above(given.hours[t.id], t.max_hours) for t in unsettled}
        return amounts

    # Times

    def lessons_of(self, code):
        return [lesson for lesson in self.plan.lessons if lesson.section == code]

    def time_faults(self):
        for section in self.problem.sections.values():
            if not self.has_its_lessons(section):
                yield "lessons"
            if not self.has_its_weeks(section) or not self.has_a_pattern(section):
                yield "lesson_time"
        for one in self.classes:
            excused = self.problem.accept_given and one.has_given_time
            exists = all(slot < len(self.problem.calendar.slots) for _, slot in one.times)
            if not self.is_at_its_time(one) or not ((excused and exists) or self.is_in_its_shift(one)):
                yield "lesson_time"
            if one.times & self.barred(one, excused):
                yield "availability"
        if any(not is_accepted for is_accepted in self.clashes.values()):
            yield "clash"

    def has_its_lessons(self, section):
        lessons = self.lessons_of(section.id)
        lengths = [lesson.length for lesson in lessons]
        if [lesson.index for lesson in lessons] != list(range(len(lessons))):
            return False
        if section.lessons is not None:
            return lengths == [spec.length for spec in section.lessons]
        options = [[length for _, length in pattern.lessons] for pattern in section.patterns]
        return sorted(lengths) in map(sorted, options or [split.lengths for split in section.splits])

    def has_a_pattern(self, section):
        week = sorted(((x.day, x.start), x.length) for x in self.lessons_of(section.id))
        return not section.patterns or any(week == list(pattern.lessons) for pattern in section.patterns)

    def has_its_weeks(self, section):
        shared = set()
        for lesson in self.lessons_of(section.id):
            spec, weeks = spec_of(section, lesson.index), frozenset(lesson.weeks or self.rules.term)
            if weeks not in week_options(self.problem, section, spec):
                return False
            if not (spec and spec.weeks):
                shared.add(weeks)
        return len(shared) <= 1

    def specs(self, one):
        return [spec for code, n in one.keys if (spec := spec_of(self.problem.sections[code], n))]

    def is_at_its_time(self, one):
        grid = self.rules.grid
        clocks = [range(*spec.clock) for spec in self.specs(one) if spec.clock]
        on_grid = range(
            grid[one.slots.start].start, max(slot.stop for slot in grid[one.slots.start : one.slots.stop])
        )
        starts = all(spec.at is None or (one.day, one.slots.start) in spec.at for spec in self.specs(one))
        return starts and all(one.minutes == minutes for minutes in clocks or [on_grid])

    def is_in_its_shift(self, one):
        shifts, grid = self.rules.shifts([one]), self.rules.grid
        if one.slots.stop > len(grid):
            return False
        typed = any(spec.as_typed and (one.day, one.slots.start) in spec.at for spec in self.specs(one))
        follows = all(grid[a].stop <= grid[b].start for a, b in pairwise(one.slots))
        holds = typed or (follows and (len(shifts) == 1 or self.problem.calendar.across_shifts))
        return holds and all(shifts <= SHIFTS.get(s.shift, {s.shift}) for s in one.sections)

    def barred(self, one, excused):
        problem = self.problem
        if excused:
            return set().union(*(problem.teachers[t].unavailable for t in one.teachers - one.given_teachers))
        people = [*(problem.teachers[t] for t in one.teachers), *(problem.cohorts[c] for c in one.cohorts)]
        return problem.calendar.closed.union(*(each.unavailable for each in (*one.sections, *people)))

    @cached_property
    def moments(self):
        """Every set of classes that is under way in some minute of the term."""
        weeks = (by_minute(one for one in self.classes if week in one.weeks) for week in self.rules.term)
        return {tuple(running) for week in weeks for running in week.values()}

    def clashes_among(self, classes, kinds):
        """Each (kind, holder, class, class), and whether it is accepted."""
        for (one, other), kind in product(combinations(classes, 2), kinds):
            for holder in one.holders(kind) & other.holders(kind):
                is_given = holder in one.given_holders(kind) & other.given_holders(kind)
                yield (kind, holder, one.keys, other.keys), self.problem.accept_given and is_given

    @cached_property
    def clashes(self):
        kinds = ("teacher", "section", "room")
        return dict(clash for running in self.moments for clash in self.clashes_among(running, kinds))

    @property
    def accepted_clashes(self):
        return [clash for clash, is_accepted in self.clashes.items() if is_accepted]

    def pin_faults(self):
        for pin in self.problem.pins:
            lessons = [x for x in self.lessons_of(pin.section) if pin.lesson in (None, x.index)]
            starts = {(x.day, x.start) for x in lessons}
            is_missing = pin.room and pin.lesson is not None and not lessons
            if is_missing or starts & pin.not_times or not all(starts & times for times in pin.times):
                yield "pin"

    def link_faults(self):
        for link in self.problem.links:
            own = [[one for one in self.classes if code in one.codes] for code in link.sections]
            if link.kind == "same_time" and beyond_first(
                frozenset().union(*(x.times for x in c)) for c in own
            ):
                yield "link"
            pairs = (pair for first, second in combinations(own, 2) for pair in product(first, second))
            if link.kind == "different_days" and any(a.day == b.day and a.weeks & b.weeks for a, b in pairs):
                yield "link"
        if self.parts_a_class:
            yield "link"

    @cached_property
    def parts_a_class(self):
        ties = tied_lessons(self.problem, self.plan.lessons)
        present = {lesson.section for lesson in self.plan.lessons}
        joins = (link.sections for link in self.problem.links if link.kind == "together")
        if any(beyond_first(code in present for code in codes) for codes in joins):
            return True
        return not all(any(set(tie) <= set(one.keys) for one in self.classes) for tie in ties)

    # Rooms

    def room_faults(self, one):
        problem = self.problem
        if one.takes_room != bool(one.room):
            yield "room"
        if not one.room:
            return
        room, excused = problem.rooms[one.room], problem.accept_given and one.is_in_given_room
        if not (
            self.suits_chosen_teachers(one, room) if excused else suits(problem, one, room, one.teachers)
        ):
            yield "room"
        if one.times & room.unavailable and not (excused and one.has_given_time):
            yield "availability"
        for pin, (code, index) in product(problem.pins, one.keys):
            applies = pin.section == code and pin.lesson in (None, index)
            if applies and (pin.room not in (None, room.id) or room.id in pin.not_room):
                yield "pin"

    def suits_chosen_teachers(self, one, room):
        added = needs_of(self.problem, one, one.teachers) - needs_of(self.problem, one, one.given_teachers)
        return all(room.features.get(feature, 0) >= n for feature, n, level in added if level == "required")

    def fits(self, one):
        problem = self.problem
        hard = (s for s in problem.settings if s.rule in FIT_RULES and s.weight is None)
        given = problem.accept_given and one.is_in_given_room and replace(one, teachers=one.given_teachers)
        return not any(self.room_faults(one)) and all(
            misfit(problem, setting, one) <= (misfit(problem, setting, given) if given else 0)
            for setting in hard
            if covers(setting, *one.codes)
        )

    def has_room_supply(self):
        housed = {
            one: [there for room in self.problem.rooms if self.fits(there := replace(one, room=room))]
            for one in self.classes
            if one.takes_room
        }
        return all(
            any(
                all(is_accepted for _, is_accepted in self.clashes_among(choice, ["room"]))
                for choice in product(*(housed[one] for one in running if one.takes_room))
            )
            for running in self.moments
        )
