"""A problem as phase 1 sees it: what is staffed as one, and the load that it gives to whom."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..common.groups import group
from ..common.numbers import tidy
from .calendar import Calendar
from .entities import LessonKey, LessonSpec, Section, Teacher
from .joins import Joins


@dataclass(frozen=True, eq=False)
class Course:
    """A section, or several that are joined whole. Limits on a teacher's sections count it once."""

    sections: tuple[Section, ...]

    @property
    def id(self) -> str:
        """That of its first code, as are its discipline and area."""
        return self.sections[0].id

    @property
    def discipline(self) -> str:
        return self.sections[0].discipline

    @property
    def area(self) -> str:
        return self.sections[0].area

    @cached_property
    def shifts(self) -> frozenset[str]:
        """The `shift` of each of its codes."""
        return frozenset(section.shift for section in self.sections)

    @cached_property
    def main_cohorts(self) -> tuple[str, ...]:
        """The first cohort of each of its codes."""
        return tuple(dict.fromkeys(cohort for section in self.sections for cohort in section.cohorts[:1]))

    @cached_property
    def open_sections(self) -> tuple[Section, ...]:
        """Those whose teachers phase 1 chooses. They all get the same."""
        return tuple(section for section in self.sections if section.is_open)

    @cached_property
    def teacher_count(self) -> int:
        """How many teachers phase 1 chooses."""
        return max((section.teacher_count for section in self.open_sections), default=0)

    @cached_property
    def given_teachers(self) -> tuple[str, ...]:
        """Those that any of its codes or their lessons name."""
        return tuple(dict.fromkeys(teacher for s in self.sections for teacher in s.given_teachers))

    @cached_property
    def load_hours(self) -> float:
        """The largest of its codes'."""
        return max(section.load_hours for section in self.sections)

    def rank(self, teacher: Teacher) -> int | None:
        """The teacher's best rank that names any of its codes."""
        return min((rank for s in self.sections if (rank := teacher.rank(s)) is not None), default=None)


class Charge(NamedTuple):
    """Hours a week that a section gives to a teacher or, with None, to each teacher that phase 1 chooses."""

    section: str
    teacher: str | None
    hours: float


Duty = tuple[Charge, ...]
"""The charges of one piece of teaching. A teacher who has it under several codes bears only the largest."""


class Courses:
    """The courses of a problem, by the id of any of their sections, and the duties that make up all loads."""

    def __init__(self, calendar: Calendar, sections: Mapping[str, Section], joins: Joins) -> None:
        self._calendar, self._joins = calendar, joins
        joined = group(sections.values(), lambda section: joins.codes(section.id))
        self.all = [Course(tuple(own)) for own in joined.values()]
        self.of = {section.id: course for course in self.all for section in course.sections}

    @cached_property
    def duties(self) -> Sequence[Duty]:
        """One for each section or, where its lessons are joined or taught apart, for each class."""
        charges = (
            entry for course in self.all for s in course.sections for entry in self._charges(course, s)
        )
        by_class = group(charges, lambda entry: entry[0])
        return [tuple(charge for _, charge in entries) for entries in by_class.values()]

    def open_hours(self, course: Course) -> float:
        """The load that each of the teachers whom phase 1 chooses takes on, if they have nothing else."""
        return self._open_hours.get(course, 0)

    @cached_property
    def _open_hours(self) -> Mapping[Course, float]:
        hours: dict[Course, float] = {}
        for duty in self.duties:
            chosen = (charge for charge in duty if charge.teacher is None)
            for course, own in group(chosen, lambda charge: self.of[charge.section]).items():
                hours[course] = tidy(hours.get(course, 0) + max(charge.hours for charge in own))
        return hours

    def _charges(self, course: Course, section: Section) -> Iterator[tuple[LessonKey, Charge]]:
        """Each with the first lesson of its class. A section's load is spread over its lessons by hours."""
        takers: Sequence[str | None] = [None] if section.teachers is None else section.teachers
        has_own_teachers = any(spec.teachers is not None for spec in section.taught)
        if has_own_teachers or (section.taught and section.id in self._joins):
            weights = [mean_hours(self._calendar, section, spec) for spec in section.taught]
            staff = [takers if spec.teachers is None else spec.teachers for spec in section.taught]
        else:
            weights, staff = [1], [takers]
        for teacher in dict.fromkeys([*takers, *section.lesson_teachers]):
            own = [index for index, teachers in enumerate(staff) if teacher in teachers]
            part = sum(weights[index] for index in own)
            if teacher and teacher in section.shares:
                hours = section.shares[teacher]
            else:
                hours = course.load_hours * part / sum(weights) / (1 if teacher else course.teacher_count)
            for index in own:
                first = self._joins.members(section.id, index)[0]
                yield first, Charge(section.id, teacher, tidy(hours * weights[index] / part))
            if not own:  # a share without a lesson, such as a coordinator's
                yield (course.id, -1), Charge(section.id, teacher, hours)


def mean_hours(calendar: Calendar, section: Section, spec: LessonSpec) -> float:
    """A lesson's class hours a week over the term."""
    return calendar.hours_of(spec.length, spec.clock) * calendar.share(spec.weeks or section.weeks)
