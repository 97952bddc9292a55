"""A plan's classes, indexed in the ways that the rules look at them."""

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ..classes.spec import ClassSpec, class_spec
from ..common.groups import group, group_many
from ..domain.atoms import Atom, Atoms
from ..domain.entities import Section
from ..domain.meetings import Meeting, Time
from ..domain.plans import Lesson, Plan, joint_classes
from ..domain.rules import Setting
from ..domain.weeks import Weeks, week_groups


class Held:
    """A class as a plan holds it: the lessons of all its codes, which meet at one time in one room."""

    __slots__ = ("day", "lessons", "meeting", "room", "section", "spec", "time", "times")

    def __init__(self, lessons: Sequence[Lesson], spec: ClassSpec, meeting: Meeting) -> None:
        self.lessons, self.spec, self.meeting = lessons, spec, meeting
        self.section = " + ".join(lesson.section for lesson in lessons)  # as a sentence names it
        self.day, self.time, self.times, self.room = meeting.day, meeting.time, meeting.times, lessons[0].room

    @property
    def codes(self) -> list[str]:
        """The ids of its sections."""
        return [lesson.section for lesson in self.lessons]


Classes = Sequence[Held]


class View:
    """The classes of a whole term, or of one group of alike weeks. Any `lessons` replace the plan's."""

    def __init__(self, plan: Plan, lessons: Sequence[Lesson] | None = None) -> None:
        self.problem = plan.problem
        self.calendar = plan.problem.calendar
        self.assignment = plan.assignment
        self.weeks = self.calendar.all_weeks
        self._is_of_one_week = False
        held = map(self._held, joint_classes(self.problem, plan.lessons if lessons is None else lessons))
        self.classes = sorted(held, key=lambda each: each.time)
        self.atoms = Atoms(self.calendar, (each.meeting for each in self.classes))

    def _held(self, lessons: Sequence[Lesson]) -> Held:
        lead = lessons[0]
        return Held(lessons, class_spec(self.assignment, *lead.key, lead.length), lead.meeting(self.calendar))

    @cached_property
    def by_week(self) -> Sequence["View"]:
        """A view of each group of weeks in which the same classes meet."""
        groups = week_groups(self.weeks, (each.meeting.weeks for each in self.classes))
        return [self] if len(groups) == 1 else list(map(self._in_weeks, groups))

    def _in_weeks(self, weeks: Weeks) -> "View":
        view = copy.copy(self)
        for name, member in vars(View).items():
            if isinstance(member, cached_property):
                vars(view).pop(name, None)
        view.weeks, view._is_of_one_week = weeks, True
        view.classes = [each for each in self.classes if weeks <= each.meeting.weeks]
        return view

    def when(self, held: Held) -> str:
        """A class's time for a sentence. A view of one week leaves its weeks to the caller."""
        return self.calendar.describe(held.meeting, with_weeks=not self._is_of_one_week)

    def shifts(self, classes: Classes) -> list[str]:
        """The different shifts that these classes touch."""
        return list(
            dict.fromkeys(shift for each in classes for shift in self.calendar.shifts_of(each.meeting))
        )

    @cached_property
    def by_section(self) -> Mapping[str, Classes]:
        """Each section's classes in the order of the week, as in all the mappings below."""
        return group_many(self.classes, lambda each: each.codes)

    @cached_property
    def by_teacher(self) -> Mapping[str, Classes]:
        return group_many(self.classes, lambda each: each.spec.teachers)

    @cached_property
    def by_cohort(self) -> Mapping[str, Classes]:
        return group_many(self.classes, lambda each: each.spec.cohorts)

    @cached_property
    def by_main_cohort(self) -> Mapping[str, Classes]:
        """Each cohort's own classes: those of the sections that list it first."""
        return group_many(self.classes, lambda each: each.spec.main_cohorts)

    @cached_property
    def by_room(self) -> Mapping[str, Classes]:
        return group_many(self.classes, lambda each: [each.room] if each.room else [])

    def lessons_of(self, section: Section) -> list[Lesson]:
        """A section's own lessons, in the order of the week."""
        classes = self.by_section.get(section.id, ())
        return [lesson for each in classes for lesson in each.lessons if lesson.section == section.id]

    def by_atom(self, classes: Iterable[Held]) -> Mapping[Atom, Classes]:
        """The classes that meet at each moment. In a view of one week, they all overlap."""
        return group_many(classes, lambda each: self.atoms.of(each.meeting))

    def at_once(self, classes: Iterable[Held]) -> Mapping[Time, Classes]:
        """For each slot of one week, the most of these classes that meet at any one moment of it."""
        fullest: dict[Time, Classes] = {}
        for atom, together in self.by_atom(classes).items():
            if len(together) > len(fullest.get(time := self.atoms.time(atom), ())):
                fullest[time] = together
        return fullest

    def shared_times(self, first: Held, second: Held) -> list[Time]:
        """The slots under which an overlap of two classes is counted."""
        atoms = set(self.atoms.of(first.meeting)).intersection(self.atoms.of(second.meeting))
        return sorted(set(map(self.atoms.time, atoms)))

    def not_free(self, classes: Iterable[Held]) -> set[Time]:
        """The slots that these classes count for, and any that overlap them by the clock."""
        return {time for each in classes for time in self.calendar.shadow(each.meeting)}

    def idle_times(self, on_day: Classes) -> list[Time]:
        """The free slots between the first and the last lesson of one day."""
        busy, taken = filled(on_day), self.not_free(on_day)
        (day, first), (_, last) = min(busy), max(busy)
        return [(day, slot) for slot in range(first, last) if (day, slot) not in taken]


def covered(groups: Mapping[str, Classes], setting: Setting) -> Iterator[tuple[str, Classes]]:
    """The entities in the setting's scope, each with its classes."""
    return ((entity_id, classes) for entity_id, classes in groups.items() if setting.covers(entity_id))


def covered_days(groups: Mapping[str, Classes], setting: Setting) -> Iterator[tuple[str, int, Classes]]:
    """The entities in the setting's scope, day by day."""
    for entity_id, classes in covered(groups, setting):
        for day, on_day in group(classes, lambda each: each.day).items():
            yield entity_id, day, on_day


def by_time(classes: Iterable[Held]) -> Mapping[Time, Classes]:
    """The classes that count for each slot."""
    return group_many(classes, lambda each: each.times)


def filled(classes: Iterable[Held]) -> set[Time]:
    """The slots that any of these classes counts for."""
    return {time for each in classes for time in each.times}


def days_of(classes: Iterable[Held]) -> list[int]:
    """Their different days, ascending."""
    return sorted({each.day for each in classes})


def codes_of(classes: Iterable[Held]) -> list[str]:
    """The section of each, and all the sections of a joint class."""
    return [code for each in classes for code in each.codes]


def back_to_back(classes: Classes) -> Iterator[tuple[Held, Held]]:
    """Each pair of which the second follows the first with no whole slot between."""
    for on_day in group(classes, lambda each: each.day).values():
        for first in on_day:
            yield from ((first, second) for second in on_day if first.meeting.precedes(second.meeting))
