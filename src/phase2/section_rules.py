"""The rules of phase 2 that look at sections, and at the week as a whole."""

from collections.abc import Iterator
from itertools import combinations, permutations

from ..classes.placements import Edges, party_of
from ..common.groups import group, group_many
from ..domain.atoms import Atom
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag, tag
from .agenda import Agenda
from .section_days import SectionDays
from .timetable import Timetable


def split_cost(timetable: Timetable, setting: Setting) -> None:
    """The price of the chosen layout."""
    for choice in timetable.choices:
        price = total(chosen * layout.cost for layout, chosen in choice.layouts)
        for section in filter(setting.covers, choice.bundle.sections):
            timetable.model.charge(setting, price, tag(setting.rule, section=section))


def slot_cost(timetable: Timetable, setting: Setting) -> None:
    """The price of the slots that each placement fills. A joint class pays it under its first code."""
    for kind, placements in group(timetable.chosen, lambda placement: placement.kind).items():
        if kind.spec.is_covered_by(setting) and not (setting.is_hard and kind.spec.has_given_time):
            price = total(timetable.chosen[p] * setting.slot_price(p.times) for p in placements)
            share = setting.scaled(timetable.calendar.share([kind.weeks]))
            timetable.model.charge(share, price, tag(setting.rule, section=kind.spec.sections[0]))


def one_lesson_a_day(timetable: Timetable, setting: Setting) -> None:
    """A day's lessons beyond the first."""
    for week, share, row in _free_weeks(timetable, setting):
        if week.most_lessons > 1 and not week.has_shapes:
            for placements in week.agenda.on.values():
                timetable.model.charge_excess(share, row, week.agenda.lessons(placements) - 1)


def day_gap(timetable: Timetable, setting: Setting) -> None:
    """Two teaching days at a wrong distance, with none between them."""
    for week, share, row in _free_weeks(timetable, setting):
        if week.most_lessons > 1 and (setting.hours is None or week.section.hours in setting.hours):
            for first, second in combinations(sorted(week.agenda.on), 2):
                if not setting.min <= second - first <= setting.max:
                    successive = week.pattern((first, second), off=range(first + 1, second))
                    timetable.model.charge_excess(share, row, successive)


def same_start(timetable: Timetable, setting: Setting) -> None:
    """A binary for each slot in which a lesson starts on some day."""
    for section in timetable.problem.sections.values():
        if not (setting.covers(section.id) and section.has_free_days and section.most_lessons > 1):
            continue
        agenda, row = timetable.sections[section.id], tag(setting.rule, section=section.id)
        by_start = group(agenda.placements, lambda placement: placement.start).values()
        if len(by_start) > 1:
            used = [timetable.uses(placements, row) for placements in by_start]
            for placements, starts in zip(by_start, used, strict=True):
                timetable.model.at_most(agenda.lessons(placements), starts * section.most_lessons, row)
            timetable.model.charge_excess(setting, row, total(used) - 1)


def min_days(timetable: Timetable, setting: Setting) -> None:
    """Teaching days short of the minimum."""
    for week, share, row in _free_weeks(timetable, setting):
        if (wanted := week.section.min_days or 0) > 1:
            days = total(map(week.meets, week.agenda.on))
            timetable.model.charge_excess(share, row, week.meets_at_all() * wanted - days)


def day_pairs(timetable: Timetable, setting: Setting) -> None:
    """Both days of a listed pair."""
    for week, share, row in _free_weeks(timetable, setting):
        for pair in setting.pairs if week.most_lessons > 1 else ():
            timetable.model.charge_excess(share, row, week.pattern(pair))


def conflict(timetable: Timetable, setting: Setting) -> None:
    """Each slot in which both sections of a pair meet at once, in classes of their own."""
    for pair in timetable.problem.conflicts:
        one, other = pair.sections
        apart = [timetable.sections[one].without(other), timetable.sections[other].without(one)]
        row = tag(setting.rule, section=one, other=other)
        for first, second in timetable.side_by_side(apart):
            shared = sorted(first.during.keys() & second.during.keys())
            for atoms in group(shared, timetable.atoms.time).values():
                overlaps = [_both_meet(timetable.model, first, second, atom, row) for atom in atoms]
                timetable.model.charge_excess(setting.scaled(first.share), row, *overlaps, times=pair.weight)


def campus_change(timetable: Timetable, setting: Setting) -> None:
    """One class ends where another starts, in one shift, with people in common and on another campus."""
    calendar, chosen = timetable.calendar, timetable.chosen
    for here, there in _commutes(timetable):
        row = tag(setting.rule, section=here.spec.sections[0], other=there.spec.sections[0])
        for ending, starting in here.followed_by(there):
            first, second = ending[0].meeting, starting[0].meeting
            if calendar.keeps_shift(first, second):
                both = total(chosen[placement] for placement in (*ending, *starting)) - 1
                share = setting.scaled(calendar.share([first.weeks & second.weeks]))
                timetable.model.charge_excess(share, row, both)


def peak_rooms(timetable: Timetable, setting: Setting) -> None:
    """One integer above the classes in rooms at every moment of every week."""
    weeks = timetable.in_rooms.by_week
    loads = (agenda.load_during(atom) - setting.max for agenda in weeks for atom in agenda.busiest_atoms)
    timetable.model.charge_excess(setting, Tag(setting.rule), *loads)
    if setting.weight:  # a peak is bounded by counting lessons, which a relaxation does and cores cannot
        timetable.model.is_proven_by_cores = False


def _both_meet(model: Model, first: Agenda, second: Agenda, atom: Atom, row: Tag) -> Expr:
    """1 if both agendas have a class in the atom, else 0 or less."""
    one, other = (model.any_of(agenda.flags(agenda.during[atom]), row) for agenda in (first, second))
    return one + other - 1


def _commutes(timetable: Timetable) -> list[tuple[Edges, Edges]]:
    """Ordered pairs of parties on different campuses that share a cohort or a teacher."""
    located = (placement for placement in timetable.chosen if placement.spec.campus)
    parties = [Edges(placements) for placements in group(located, party_of).values()]
    by_cohort = group_many(parties, lambda party: party.spec.cohorts)
    by_teacher = group_many(parties, lambda party: party.spec.teachers)
    pairs = (
        pair for shared in (*by_cohort.values(), *by_teacher.values()) for pair in permutations(shared, 2)
    )
    return list(dict.fromkeys(pair for pair in pairs if pair[0].spec.campus != pair[1].spec.campus))


def _free_weeks(timetable: Timetable, setting: Setting) -> Iterator[tuple[SectionDays, Setting, Tag]]:
    """The sections to which a rule on days applies, week by week, with the setting at the weeks' share."""
    for name, weeks in timetable.weeks.items():
        if setting.covers(name) and timetable.problem.sections[name].has_free_days:
            for week in weeks:
                yield week, setting.scaled(week.agenda.share), tag(setting.rule, section=name)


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
