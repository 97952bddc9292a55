"""The rules of phase 2 that look at sections, and at the week as a whole."""

from collections.abc import Iterator
from itertools import combinations, permutations

from ..domain.groups import group, group_many
from ..domain.rules import Setting
from ..solvers.linear import total
from ..solvers.model import Tag, tag
from .timetable import Timetable
from .week import Week


def split_cost(timetable: Timetable, setting: Setting) -> None:
    """The price of the chosen layout."""
    for week, row in _covered(timetable, setting):
        timetable.model.charge(setting, total(chosen * layout.cost for layout, chosen in week.layouts), row)


def slot_cost(timetable: Timetable, setting: Setting) -> None:
    """The price of the slots that each placement fills."""
    for week, row in _covered(timetable, setting):
        price = week.agenda.weighted(week.agenda.placements, lambda p: setting.slot_price(*p.time, p.length))
        timetable.model.charge(setting, price, row)


def one_lesson_a_day(timetable: Timetable, setting: Setting) -> None:
    """A day's lessons beyond the first."""
    for week, row in _movable(timetable, setting):
        if week.most_lessons > 1 and not week.has_shapes:
            for placements in week.agenda.on.values():
                timetable.model.charge_excess(setting, row, week.agenda.lessons(placements) - 1)


def day_gap(timetable: Timetable, setting: Setting) -> None:
    """Two teaching days at a wrong distance, with none between them."""
    for week, row in _movable(timetable, setting):
        if week.most_lessons > 1 and (setting.hours is None or week.section.hours in setting.hours):
            for first, second in combinations(sorted(week.agenda.on), 2):
                if not setting.min <= second - first <= setting.max:
                    successive = week.pattern((first, second), off=range(first + 1, second))
                    timetable.model.charge_excess(setting, row, successive)


def same_start(timetable: Timetable, setting: Setting) -> None:
    """A binary for each slot in which a lesson starts on some day."""
    for week, row in _movable(timetable, setting):
        by_start = group(week.agenda.placements, lambda placement: placement.start).values()
        if week.most_lessons > 1 and len(by_start) > 1:
            used = [timetable.uses(placements, row) for placements in by_start]
            for placements, starts in zip(by_start, used, strict=True):
                timetable.model.at_most(week.agenda.lessons(placements), starts * week.most_lessons, row)
            timetable.model.charge_excess(setting, row, total(used) - 1)


def min_days(timetable: Timetable, setting: Setting) -> None:
    """Teaching days short of the minimum."""
    for week, row in _movable(timetable, setting):
        if (wanted := week.section.min_days or 0) > 1:
            timetable.model.charge_excess(setting, row, wanted - total(map(week.meets, week.agenda.on)))


def day_pairs(timetable: Timetable, setting: Setting) -> None:
    """Both days of a listed pair."""
    for week, row in _movable(timetable, setting):
        for pair in setting.pairs if week.most_lessons > 1 else ():
            timetable.model.charge_excess(setting, row, week.pattern(pair))


def conflict(timetable: Timetable, setting: Setting) -> None:
    """Each slot that both sections of a pair fill."""
    for pair in timetable.problem.conflicts:
        first, second = (timetable.weeks[section].agenda for section in pair.sections)
        row = tag(setting.rule, section=pair.sections[0], other=pair.sections[1])
        for time in sorted(first.at.keys() & second.at.keys()):
            both = first.load(time) + second.load(time) - 1
            timetable.model.charge_excess(setting, row, both, times=pair.weight)


def campus_change(timetable: Timetable, setting: Setting) -> None:
    """One section ends where another starts, in one shift, with people in common and on another campus."""
    for here, there in _commutes(timetable):
        first, second = timetable.weeks[here].agenda, timetable.weeks[there].agenda
        starting = group(second.placements, lambda placement: placement.time)
        for (day, slot), ending in group(first.placements, lambda p: (p.day, p.end)).items():
            if (day, slot) in starting and timetable.calendar.in_one_shift(slot - 1, 2):
                both = first.lessons(ending) + second.lessons(starting[day, slot]) - 1
                timetable.model.charge_excess(setting, tag(setting.rule, section=here, other=there), both)


def peak_rooms(timetable: Timetable, setting: Setting) -> None:
    """One integer above the lessons in rooms of every slot."""
    agenda = timetable.in_rooms
    loads = (agenda.load(time) - setting.max for time in agenda.busiest_times)
    timetable.model.charge_excess(setting, Tag(setting.rule), *loads)
    if setting.weight:  # a peak is bounded by counting lessons, which a relaxation does and cores cannot
        timetable.model.is_proven_by_cores = False


def _commutes(timetable: Timetable) -> list[tuple[str, str]]:
    """Ordered pairs of sections on different campuses that share a cohort or a teacher."""
    located = [section for section in timetable.problem.sections.values() if section.campus]
    by_cohort = group_many(located, lambda section: section.cohorts)
    by_teacher = group_many(located, lambda section: timetable.assignment.teachers[section.id])
    pairs = (
        pair for shared in (*by_cohort.values(), *by_teacher.values()) for pair in permutations(shared, 2)
    )
    return list(dict.fromkeys((here.id, there.id) for here, there in pairs if here.campus != there.campus))


def _covered(timetable: Timetable, setting: Setting) -> Iterator[tuple[Week, Tag]]:
    for section, week in timetable.weeks.items():
        if setting.covers(section):
            yield week, tag(setting.rule, section=section)


def _movable(timetable: Timetable, setting: Setting) -> Iterator[tuple[Week, Tag]]:
    return ((week, row) for week, row in _covered(timetable, setting) if not week.section.has_fixed_times)


RULES = (
    split_cost,
    slot_cost,
    one_lesson_a_day,
    day_gap,
    same_start,
    min_days,
    day_pairs,
    conflict,
    campus_change,
    peak_rooms,
)
