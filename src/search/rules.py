"""Compiles each rule of phases 2 and 3 into the kernel's weights, curves, tallies and pairs."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, pairwise

from ..common.groups import group, group_many
from ..domain.entities import Section
from ..domain.rules import CATALOGUE, Setting
from ..scoring import with_given_accepted
from .draft import Draft, mask
from .kernel import records

_OTHER_END = {"morning": "night", "night": "morning"}


def add_setting(draft: Draft, setting: Setting) -> None:
    """Compile one setting. What given data amounts to under it is taken off the count of violations."""
    rule, compile_rule = CATALOGUE[setting.rule], RULES[setting.rule]
    compile_rule(draft, setting)
    if getattr(compile_rule, "func", compile_rule) not in (
        _mendable,
        _conflict,
    ):  # which see to it themselves
        draft.accepted += round(sum(setting.accepted.values()) * (draft.units if rule.weekly else 1))


def _per_agent(kind: str, field: str, draft: Draft, setting: Setting) -> None:
    """A rule that the kernel works out from a teacher's or cohort's bit masks, given just its weight."""
    for name, _ in draft.covered(setting, kind):
        draft.weights[kind, name][field] += draft.price(setting)


def _mendable(kind: str, field: str, draft: Draft, setting: Setting) -> None:
    """The same for a rule that further lessons can mend.

    Each holder then keeps its own accepted amount, or what one mends another could spend.
    """
    _per_agent(kind, field, draft, replace(setting, exempt=setting.exempt | set(setting.accepted)))
    for name, amount in setting.accepted.items():
        draft.weights[kind, name][f"{field}_allowed"] = round(amount * draft.units)


def _teacher_limit(field: str, draft: Draft, setting: Setting) -> None:
    for teacher, parties in draft.covered(setting, "teacher"):
        lessons = sum(party.most_lessons for party in parties) if draft.has_rosters else 0
        most = max(len(draft.calendar.days), len(draft.calendar.slots), lessons)
        draft.add_limit(("teacher", teacher), field, most, setting)


def _morning_or_night(draft: Draft, setting: Setting) -> None:
    """A night section closes its teacher's mornings outright, and the reverse.

    The rule counts a teacher once however many lessons break it, which gives a walk no slope to follow.
    """
    _per_agent("teacher", "both_ends", draft, setting)
    for teacher, parties in draft.covered(setting, "teacher"):
        sections = (member.section for party in parties for member in party.spec.members)
        shifts = {section.shift for section in sections if draft.problem.keeps_to_shift(section)}
        for party in parties if setting.binds(teacher) else ():
            draft.closed_shifts[party] |= {_OTHER_END[shift] for shift in shifts if shift in _OTHER_END}


def _per_lesson(draft: Draft, setting: Setting) -> None:
    """A rule that depends on one lesson's layout, start or room alone."""
    draft.unary[setting.rule].append(setting)


def _on_days(amount: Callable[[Setting, Section, list[int]], int], draft: Draft, setting: Setting) -> None:
    """A rule on a section's teaching days, tabulated for every set of days."""
    n_days = len(draft.calendar.days)
    amounts: dict[object, list[int]] = {}
    for section in _movable(draft, setting):
        if (key := (section.hours, section.min_days)) not in amounts:
            amounts[key] = [
                amount(setting, section, days) * draft.price(setting) for days in _day_sets(n_days)
            ]
        draft.add_curve(("section", section.id), "day_prices", 2**n_days - 1, amounts[key].__getitem__)


@cache
def _day_sets(n_days: int) -> list[list[int]]:
    return [[day for day in range(n_days) if bits >> day & 1] for bits in range(2**n_days)]


def _bad_gaps(setting: Setting, section: Section, days: list[int]) -> int:
    applies = setting.hours is None or section.hours in setting.hours
    return applies * sum(not setting.min <= second - first <= setting.max for first, second in pairwise(days))


def _days_short(setting: Setting, section: Section, days: list[int]) -> int:
    return max(0, (section.min_days or 0) - len(days))


def _listed_pairs(setting: Setting, section: Section, days: list[int]) -> int:
    return sum(first in days and second in days for first, second in setting.pairs)


def _movable(draft: Draft, setting: Setting) -> Iterator[Section]:
    return (section for section in draft.sections if setting.covers(section.id) and section.has_free_days)


def _section_tally(counts: int, draft: Draft, setting: Setting) -> None:
    for section in _movable(draft, setting):
        draft.add_tally(counts, setting, draft.of_section.get(section.id, ()))


def _main_cohort_tally(counts: int, draft: Draft, setting: Setting) -> None:
    for cohort, parties in draft.covered(setting, "cohort"):
        draft.add_tally(counts, setting, [party for party in parties if cohort in party.spec.main_cohorts])


def _section_rooms(draft: Draft, setting: Setting) -> None:
    for section, parties in draft.of_section.items():
        if setting.covers(section):
            draft.add_tally(records.ROOMS, setting, parties)


def _teacher_cohort_once(draft: Draft, setting: Setting) -> None:
    for _, parties in draft.covered(setting, "teacher"):
        for shared in group_many(parties, lambda party: party.spec.cohorts).values():
            draft.add_tally(records.LESSONS, setting, shared)


def _meal_break(draft: Draft, setting: Setting) -> None:
    for teacher, _ in draft.covered(setting, "teacher"):
        for pair in setting.pairs:
            draft.meals[teacher] += [mask(pair), draft.price(setting)]


def _cohort_overlap(draft: Draft, setting: Setting) -> None:
    for cohort, parties in draft.covered(setting, "cohort"):
        draft.add_limit(("cohort", cohort), "overlap_curve", sum(p.most_lessons for p in parties), setting)
        if setting.is_hard and setting.max == 1:
            draft.weights["cohort", cohort]["exclusive"] = 1


def _cohort_path(draft: Draft, setting: Setting) -> None:
    for cohort, _ in draft.covered(setting, "cohort"):
        every = (section for section in draft.problem.sections.values() if cohort in section.cohorts)
        parallel = group(every, lambda section: (section.discipline, section.part)).values()
        # A choice that includes a section without lessons never clashes.
        if choices := sorted((c for c in parallel if all(section.hours for section in c)), key=len):
            draft.weights["cohort", cohort]["path"] += draft.price(setting)
            draft.choices[cohort] = choices


def _peak_rooms(draft: Draft, setting: Setting) -> None:
    draft.add_limit(("week", ""), "peak_curve", sum(party.most_lessons for party in draft.parties), setting)


def _conflict(draft: Draft, setting: Setting) -> None:
    problem = draft.problem
    for conflict in problem.conflicts:
        first, second = (("section", section) for section in conflict.sections)
        draft.add_pair(first, second, records.SHARED_SLOTS, draft.price(setting, conflict.weight))
    if setting.accepted:  # the kernel counts a hard pair's slots without the pair's weight
        unweighted = tuple(replace(each, weight=each.weight > 0) for each in problem.conflicts)
        (alike,) = with_given_accepted(replace(problem, conflicts=unweighted, settings=(setting,))).settings
        draft.accepted += round(sum(alike.accepted.values()) * draft.units)


def _campus_change(draft: Draft, setting: Setting) -> None:
    pairs = {
        (first.owner, second.owner): None
        for parties in (*draft.of_teacher.values(), *draft.of_cohort.values())
        for first, second in combinations([party for party in parties if party.spec.campus], 2)
        if first.spec.campus != second.spec.campus
    }
    for pair in pairs:
        draft.add_pair(*pair, records.CAMPUS, draft.price(setting))


def _back_to_back(kind: str, term: int, draft: Draft, setting: Setting) -> None:
    shared = Counter(
        (first.owner, second.owner)
        for _, parties in draft.covered(setting, kind)
        for first, second in combinations_with_replacement(parties, 2)
    )
    for pair, times in shared.items():
        draft.add_pair(*pair, term, draft.price(setting) * times, setting.per)


def _cleaning(draft: Draft, setting: Setting) -> None:
    for room in filter(setting.covers, draft.problem.rooms):
        draft.weights["room", room]["cleaning"] += draft.price(setting)


RULES: Mapping[str, Callable[[Draft, Setting], None]] = {
    **{rule.name: _per_lesson for rule in CATALOGUE.values() if rule.per_lesson},
    "split_cost": _per_lesson,
    "one_lesson_a_day": partial(_section_tally, records.LESSONS),
    "day_gap": partial(_on_days, _bad_gaps),
    "same_start": partial(_section_tally, records.STARTS),
    "min_days": partial(_on_days, _days_short),
    "day_pairs": partial(_on_days, _listed_pairs),
    "conflict": _conflict,
    "teacher_span": partial(_per_agent, "teacher", "span"),
    "teacher_idle": partial(_mendable, "teacher", "idle"),
    "teacher_days": partial(_teacher_limit, "days_curve"),
    "teacher_day_lessons": partial(_teacher_limit, "lessons_curve"),
    "teacher_day_slots": partial(_teacher_limit, "slots_curve"),
    "morning_or_night": _morning_or_night,
    "meal_break": _meal_break,
    "teacher_cohort_once": _teacher_cohort_once,
    "cohort_overlap": _cohort_overlap,
    "cohort_idle": partial(_mendable, "cohort", "idle"),
    "cohort_isolated": partial(_mendable, "cohort", "isolated"),
    "cohort_one_shift": partial(_main_cohort_tally, records.SHIFTS),
    "cohort_path": _cohort_path,
    "campus_change": _campus_change,
    "peak_rooms": _peak_rooms,
    "cohort_rooms": partial(_main_cohort_tally, records.ROOMS),
    "section_rooms": _section_rooms,
    "cohort_walk": partial(_back_to_back, "cohort", records.WALK),
    "teacher_room_change": partial(_back_to_back, "teacher", records.ROOM_CHANGE),
    "cleaning": _cleaning,
}


def add_links(draft: Draft) -> None:
    """Compile `same_time` and `different_days` links as hard terms between pairs of sections."""
    for link in draft.problem.links_of("same_time"):
        for pair in pairwise(("section", section) for section in link.sections):
            draft.add_pair(*pair, records.UNSHARED_SLOTS, records.HARD)
    for link in draft.problem.links_of("different_days"):
        for pair in combinations((("section", section) for section in link.sections), 2):
            draft.add_pair(*pair, records.SHARED_DAYS, records.HARD)
