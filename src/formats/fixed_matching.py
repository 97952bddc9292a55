"""Matches the lessons in a plan file to a section's fixed times, which say more than their numbers do.

Plans of earlier releases number such lessons as they were typed, and cut them wherever the shift changes.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise

from ..domain.calendar import Calendar
from ..domain.entities import LessonSpec, Section
from ..domain.meetings import Time
from ..domain.plans import Lesson
from ..text.language import tr
from .calendar_reader import shift_by_clock
from .cursor import Cursor
from .fixed_times import start_of


def matched_to_fixed(
    at: Cursor, calendar: Calendar, section: Section, lessons: Sequence[Lesson]
) -> list[Lesson]:
    """The lessons, renumbered. One that is at none of the fixed times keeps its number where it can."""
    specs = dict(enumerate(section.lessons or ()))
    placed: dict[int, Lesson] = {}
    strays = []
    for lesson in lessons:
        if lesson.index in specs and _is_at(calendar, section, specs[lesson.index], lesson):
            placed[lesson.index] = lesson
        else:
            strays.append(lesson)
    if not strays:
        return list(lessons)
    for index, spec in specs.items():
        found = (lesson for lesson in strays if _is_at(calendar, section, spec, lesson))
        if index not in placed and (match := next(found, None)):
            strays.remove(match)
            placed[index] = match
    missing = {index: spec for index, spec in specs.items() if index not in placed}
    placed |= _recut(at, calendar, missing, strays) or _renumbered(strays, placed)
    return [replace(lesson, index=index) for index, lesson in sorted(placed.items())]


def _is_at(calendar: Calendar, section: Section, spec: LessonSpec, lesson: Lesson) -> bool:
    options = spec.weeks or section.weeks or (calendar.all_weeks,)
    return (
        (lesson.time, lesson.length) == (start_of(spec), spec.length)
        and (lesson.weeks is None or frozenset(lesson.weeks) in options)
        and (lesson.begins is None or (lesson.begins, lesson.ends) == spec.clock)
    )


def _renumbered(strays: Sequence[Lesson], placed: dict[int, Lesson]) -> dict[int, Lesson]:
    numbered = {lesson.index: lesson for lesson in strays if lesson.index not in placed}
    free = (index for index in count() if index not in placed and index not in numbered)
    return numbered | {next(free): lesson for lesson in strays if lesson.index in placed}


def _recut(
    at: Cursor, calendar: Calendar, specs: dict[int, LessonSpec], strays: Sequence[Lesson]
) -> dict[int, Lesson]:
    """The lessons of `specs`, if the strays are just those but cut otherwise at the shifts; else nothing."""
    if any(lesson.weeks or lesson.begins is not None for lesson in strays):
        return {}
    found = [(start, lesson) for lesson in strays for start in _pieces(calendar, lesson.time, lesson.length)]
    wanted = {index: list(_pieces(calendar, start_of(spec), spec.length)) for index, spec in specs.items()}
    if sorted(piece for piece, _ in found) != sorted(piece for own in wanted.values() for piece in own):
        return {}
    holders, lessons = dict(found), {}
    for index, spec in specs.items():
        parts = [holders[piece] for piece in wanted[index]]
        day, start = start_of(spec)
        lessons[index] = replace(parts[0], day=day, start=start, length=spec.length)
        if len({part.room for part in parts}) > 1:
            cause = tr(
                "{when} is one lesson, which this plan has in parts and in different rooms. "
                "It keeps the first.",
                when=calendar.label(day, start, spec.length),
            )
            at.warn(cause)
    return lessons


def _pieces(calendar: Calendar, time: Time, length: int) -> Iterator[tuple[Time, int]]:
    """A run of slots, cut wherever the shift changes, whether as the calendar has it or by the clock."""
    day, start = time
    slots = enumerate(pairwise(calendar.slots[start : start + length]), start=start + 1)
    cuts = [
        position
        for position, (one, other) in slots
        if one.shift != other.shift or shift_by_clock(one.start) != shift_by_clock(other.start)
    ]
    for first, end in pairwise([start, *cuts, start + length]):
        yield (day, first), end - first
