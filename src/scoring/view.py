"""A plan's lessons, indexed in the ways that the rules look at them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ..domain.entities import LessonSpec, Section
from ..domain.groups import group, group_many
from ..domain.meetings import Time
from ..domain.plans import Lesson, Plan
from ..domain.rules import Setting

Lessons = Sequence[Lesson]


class View:
    """With `lessons`, it is of those instead of the plan's own."""

    def __init__(self, plan: Plan, lessons: Lessons | None = None) -> None:
        self.problem = plan.problem
        self.calendar = plan.problem.calendar
        self.assignment = plan.assignment
        self.lessons = sorted(plan.lessons if lessons is None else lessons, key=lambda lesson: lesson.time)

    def section(self, lesson: Lesson) -> Section:
        return self.problem.sections[lesson.section]

    def spec(self, lesson: Lesson) -> LessonSpec:
        return self.section(lesson).spec(lesson.index, lesson.length)

    def shift(self, lesson: Lesson) -> str:
        return self.calendar.slots[lesson.start].shift

    def when(self, lesson: Lesson) -> str:
        return self.calendar.label(lesson.day, lesson.start, lesson.length)

    @cached_property
    def by_section(self) -> Mapping[str, Lessons]:
        return group(self.lessons, lambda lesson: lesson.section)

    @cached_property
    def by_teacher(self) -> Mapping[str, Lessons]:
        return group_many(self.lessons, lambda lesson: self.assignment.teachers[lesson.section])

    @cached_property
    def by_cohort(self) -> Mapping[str, Lessons]:
        return group_many(self.lessons, lambda lesson: self.section(lesson).cohorts)

    @cached_property
    def by_main_cohort(self) -> Mapping[str, Lessons]:
        return group_many(self.lessons, lambda lesson: self.section(lesson).cohorts[:1])

    @cached_property
    def by_room(self) -> Mapping[str, Lessons]:
        return group_many(self.lessons, lambda lesson: [lesson.room] if lesson.room else [])

    def times_of(self, section_id: str) -> set[Time]:
        return filled(self.by_section.get(section_id, ()))


def covered(groups: Mapping[str, Lessons], setting: Setting) -> Iterator[tuple[str, Lessons]]:
    """The entities in the setting's scope, each with its lessons."""
    return ((entity_id, lessons) for entity_id, lessons in groups.items() if setting.covers(entity_id))


def covered_days(groups: Mapping[str, Lessons], setting: Setting) -> Iterator[tuple[str, int, Lessons]]:
    """The entities in the setting's scope, day by day."""
    for entity_id, lessons in covered(groups, setting):
        for day, on_day in group(lessons, lambda lesson: lesson.day).items():
            yield entity_id, day, on_day


def by_time(lessons: Iterable[Lesson]) -> Mapping[Time, Lessons]:
    return group_many(lessons, lambda lesson: lesson.times)


def filled(lessons: Iterable[Lesson]) -> set[Time]:
    return {time for lesson in lessons for time in lesson.times}


def days_of(lessons: Iterable[Lesson]) -> list[int]:
    return sorted({lesson.day for lesson in lessons})


def idle_times(on_day: Lessons) -> list[Time]:
    """The free slots between the first and the last lesson of one day."""
    busy = filled(on_day)
    (day, first), (_, last) = min(busy), max(busy)
    return [(day, slot) for slot in range(first, last) if (day, slot) not in busy]


def back_to_back(lessons: Lessons) -> Iterator[tuple[Lesson, Lesson]]:
    starting = group(lessons, lambda lesson: lesson.time)
    for first in lessons:
        for second in starting.get((first.day, first.end), ()):
            yield first, second
