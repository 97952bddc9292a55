"""Compiles each rule of phases 2 and 3 into the kernel's weights, curves, tallies and pairs."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from itertools import combinations, combinations_with_replacement, pairwise

from ..domain.entities import Section
from ..domain.groups import group
from ..domain.room_fit import MISFIT
from ..domain.rules import Setting
from .draft import Draft, mask
from .kernel import records

_OTHER_END = {"morning": "night", "night": "morning"}


def _per_agent(kind: str, field: str, draft: Draft, setting: Setting) -> None:
    """A rule that the kernel works out from a teacher's or cohort's bit masks, given just its weight."""
    for name, _ in draft.covered(setting, kind):
        draft.weights[kind, name][field] += draft.price(setting)


def _teacher_limit(field: str, draft: Draft, setting: Setting) -> None:
    most = max(len(draft.calendar.days), len(draft.calendar.slots))
    for teacher, _ in draft.covered(setting, "teacher"):
        draft.add_limit(("teacher", teacher), field, most, setting)


def _morning_or_night(draft: Draft, setting: Setting) -> None:
    """A night section closes its teacher's mornings outright, and the reverse.

    The rule counts a teacher once however many lessons break it, which gives a walk no slope to follow.
    """
    _per_agent("teacher", "both_ends", draft, setting)
    for _, sections in draft.covered(setting, "teacher") if setting.is_hard else ():
        closed = {_OTHER_END[section.shift] for section in sections if section.shift in _OTHER_END}
        for section in sections:
            draft.closed_shifts[section.id] |= closed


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
    return (
        section for section in draft.sections if setting.covers(section.id) and not section.has_fixed_times
    )


def _section_tally(counts: int, draft: Draft, setting: Setting) -> None:
    for section in _movable(draft, setting):
        draft.add_tally(counts, setting, [section])


def _main_cohort_tally(counts: int, draft: Draft, setting: Setting) -> None:
    for cohort, sections in draft.covered(setting, "cohort"):
        draft.add_tally(counts, setting, [section for section in sections if section.main_cohort == cohort])


def _section_rooms(draft: Draft, setting: Setting) -> None:
    for section in draft.sections:
        if setting.covers(section.id):
            draft.add_tally(records.ROOMS, setting, [section])


def _teacher_cohort_once(draft: Draft, setting: Setting) -> None:
    for _, sections in draft.covered(setting, "teacher"):
        for cohort in dict.fromkeys(cohort for section in sections for cohort in section.cohorts):
            draft.add_tally(records.LESSONS, setting, [s for s in sections if cohort in s.cohorts])


def _meal_break(draft: Draft, setting: Setting) -> None:
    for teacher, _ in draft.covered(setting, "teacher"):
        for pair in setting.pairs:
            draft.meals[teacher] += [mask(pair), draft.price(setting)]


def _cohort_overlap(draft: Draft, setting: Setting) -> None:
    for cohort, sections in draft.covered(setting, "cohort"):
        draft.add_limit(("cohort", cohort), "overlap_curve", len(sections), setting)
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
    draft.add_limit(("week", ""), "peak_curve", len(draft.sections), setting)


def _conflict(draft: Draft, setting: Setting) -> None:
    for conflict in draft.problem.conflicts:
        draft.add_pair(*conflict.sections, records.SHARED_SLOTS, draft.price(setting, conflict.weight))


def _campus_change(draft: Draft, setting: Setting) -> None:
    pairs = {
        (first.id, second.id): None
        for sections in (*draft.of_teacher.values(), *draft.of_cohort.values())
        for first, second in combinations([section for section in sections if section.campus], 2)
        if first.campus != second.campus
    }
    for pair in pairs:
        draft.add_pair(*pair, records.CAMPUS, draft.price(setting))


def _back_to_back(kind: str, term: int, draft: Draft, setting: Setting) -> None:
    shared = Counter(
        (first.id, second.id)
        for _, sections in draft.covered(setting, kind)
        for first, second in combinations_with_replacement(sections, 2)
    )
    for pair, times in shared.items():
        draft.add_pair(*pair, term, draft.price(setting) * times, setting.per)


def _cleaning(draft: Draft, setting: Setting) -> None:
    for room in filter(setting.covers, draft.problem.rooms):
        draft.weights["room", room]["cleaning"] += draft.price(setting)


RULES: Mapping[str, Callable[[Draft, Setting], None]] = {
    **dict.fromkeys(("split_cost", "slot_cost", "teacher_avoid", *MISFIT), _per_lesson),
    "one_lesson_a_day": partial(_section_tally, records.LESSONS),
    "day_gap": partial(_on_days, _bad_gaps),
    "same_start": partial(_section_tally, records.STARTS),
    "min_days": partial(_on_days, _days_short),
    "day_pairs": partial(_on_days, _listed_pairs),
    "conflict": _conflict,
    "teacher_span": partial(_per_agent, "teacher", "span"),
    "teacher_idle": partial(_per_agent, "teacher", "idle"),
    "teacher_days": partial(_teacher_limit, "days_curve"),
    "teacher_day_lessons": partial(_teacher_limit, "lessons_curve"),
    "teacher_day_slots": partial(_teacher_limit, "slots_curve"),
    "morning_or_night": _morning_or_night,
    "meal_break": _meal_break,
    "teacher_cohort_once": _teacher_cohort_once,
    "cohort_overlap": _cohort_overlap,
    "cohort_idle": partial(_per_agent, "cohort", "idle"),
    "cohort_isolated": partial(_per_agent, "cohort", "isolated"),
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
    for link in draft.problem.links_of("same_time"):
        for pair in pairwise(link.sections):
            draft.add_pair(*pair, records.UNSHARED_SLOTS, records.HARD)
    for link in draft.problem.links_of("different_days"):
        for pair in combinations(link.sections, 2):
            draft.add_pair(*pair, records.SHARED_DAYS, records.HARD)
