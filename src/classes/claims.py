"""What one class is sure to take of its teacher's week, under each rule that limits that week."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from ..domain.atoms import Atoms
from ..domain.meetings import Meeting
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting
from ..domain.weeks import Weeks

CLASH, FREE_SLOTS = "clash", "availability"
"""The fixed requirements that set a limit: one class in an atom, and no more slots than are free."""


class Limit(NamedTuple):
    """One count that a rule keeps of each teacher in some weeks. `key` tells it from the rule's others."""

    rule: str
    weeks: Weeks
    key: Hashable = None


class Claim(NamedTuple):
    """So much of a limit. All claims on the same `item`, such as a day, count as one."""

    limit: Limit
    item: Hashable
    amount: int = 1


def allowed(setting: Setting, limit: Limit) -> int | None:
    """How much of one of its rule's limits a setting lets a teacher have, or None if it sets none."""
    if "pairs" in CATALOGUE[setting.rule].parameters:
        return 1 if isinstance(limit.key, tuple) and limit.key[1] in setting.pairs else None
    return setting.max if "max" in CATALOGUE[setting.rule].parameters else 1


def class_claims(
    problem: Problem,
    atoms: Atoms,
    options: Collection[Meeting],
    weeks: Weeks,
    cohorts: Sequence[str],
    windows: Sequence[frozenset[int]],
) -> Iterator[Claim]:
    """What a class claims in some weeks at all its `options`. An item of None is the class itself."""
    for atom in set.intersection(*(set(atoms.of(meeting)) for meeting in options)):
        yield Claim(Limit(CLASH, weeks, atom), None)
    reach = {slot for meeting in options for _, slot in meeting.times}
    for window in (window for window in windows if reach <= window):
        yield Claim(Limit(FREE_SLOTS, weeks, window), None, next(iter(options)).length)
    for shift in {"morning", "night"}.intersection(*map(problem.calendar.shifts_of, options)):
        yield Claim(Limit("morning_or_night", weeks), shift)
    if len(days := {meeting.day for meeting in options}) == 1:
        slots = set.intersection(*(set(range(meeting.start, meeting.end)) for meeting in options))
        yield from _claims_on_a_day(problem, weeks, days.pop(), slots, cohorts)


def _claims_on_a_day(
    problem: Problem, weeks: Weeks, day: int, slots: Collection[int], cohorts: Sequence[str]
) -> Iterator[Claim]:
    yield Claim(Limit("teacher_days", weeks), day)
    yield Claim(Limit("teacher_day_lessons", weeks, day), None)
    yield from (Claim(Limit("teacher_day_slots", weeks, day), slot) for slot in slots)
    yield from (Claim(Limit("teacher_cohort_once", weeks, (day, cohort)), None) for cohort in cohorts)
    for pair in {pair for setting in problem.settings_of("meal_break") for pair in setting.pairs}:
        yield from (Claim(Limit("meal_break", weeks, (day, pair)), slot) for slot in pair if slot in slots)
