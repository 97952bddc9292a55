"""The results of the three phases. Each is the input of the next."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from immutabledict import immutabledict

from ..common.groups import group, group_many
from ..common.numbers import tidy
from .calendar import Calendar, clock
from .courses import Course
from .entities import LessonKey, Ref, Section
from .meetings import Meeting, Time
from .problem import Problem
from .runs import Run
from .weeks import week_ranges

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Lesson:
    """Consecutive slots of one section. `day` and `start` are positions in the calendar.

    `weeks` is None if it meets every week. `begins` and `ends` are minutes after midnight, and are None
    unless it is off the grid; its slots are then those that it touches.
    """

    section: str
    index: int
    day: int
    start: int
    length: int
    room: str | None = None
    weeks: tuple[int, ...] | None = None
    begins: int | None = None
    ends: int | None = None

    def meeting(self, calendar: Calendar) -> Meeting:
        """When it meets, in the form that answers whether it overlaps or follows another."""
        clock = None if self.begins is None or self.ends is None else (self.begins, self.ends)
        return calendar.meeting(self.day, self.start, self.length, self.weeks, clock)

    @property
    def key(self) -> LessonKey:
        """Its section and index, which tell it from every other lesson of a plan."""
        return self.section, self.index

    @property
    def time(self) -> Time:
        """Its day and first slot."""
        return self.day, self.start

    @property
    def end(self) -> int:
        """The slot after its last."""
        return self.start + self.length

    @property
    def times(self) -> list[Time]:
        """The day and slot of each that it counts for."""
        return [(self.day, slot) for slot in range(self.start, self.end)]


@dataclass(frozen=True)
class Assignment:
    """Phase 1: the teachers of every section, with those that its lessons name as their own.

    Those that phase 1 chose come first, which tells them from the others.
    """

    phase: ClassVar[int] = 1

    problem: Problem
    teachers: Mapping[str, tuple[str, ...]]
    run: Run | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        complete = {}
        for section in self.problem.sections.values():
            listed = tuple(self.teachers.get(section.id, section.teachers or ()))
            complete[section.id] = listed + tuple(t for t in section.lesson_teachers if t not in listed)
        object.__setattr__(self, "teachers", immutabledict(complete))

    @property
    def assignment(self) -> "Assignment":
        return self

    @property
    def lessons(self) -> tuple[Lesson, ...]:
        return ()

    @property
    def runs(self) -> tuple[Run, ...]:
        """How each phase so far was solved, leaving out those that were kept."""
        return (self.run,) if self.run else ()

    def sections_of(self, teacher_id: str) -> Sequence[Section]:
        """The sections that list this teacher, under each code of a joint class."""
        return self._sections_by_teacher.get(teacher_id, ())

    def courses_of(self, teacher_id: str) -> Sequence[Course]:
        """A teacher's sections, with those that are joined whole as one."""
        return list(dict.fromkeys(self.problem.courses.of[s.id] for s in self.sections_of(teacher_id)))

    def main_teachers(self, section: Section) -> tuple[str, ...]:
        """Those, given or chosen, who take the section's lessons that have no teachers of their own."""
        listed, own = self.teachers[section.id], section.lesson_teachers
        if not own:
            return listed
        if section.teachers is not None:
            return tuple(teacher for teacher in listed if teacher in section.teachers or teacher not in own)
        others = tuple(teacher for teacher in listed if teacher not in own)
        places = 0 if self.problem.may_go_unstaffed(section) else max(0, section.teacher_count - len(others))
        return others + tuple(teacher for teacher in listed if teacher in own)[:places]

    def teachers_in(self, section_id: str, index: int) -> tuple[str, ...]:
        """Who is busy in a lesson, under any of the codes of its class."""
        teachers: list[str] = []
        for code, number in self.problem.joins.members(section_id, index):
            section = self.problem.sections[code]
            if section.hours or code == section_id:
                own = section.spec(number, 1).teachers if section.lessons else None
                teachers += self.main_teachers(section) if own is None else own
        return tuple(dict.fromkeys(teachers))

    def hours(self, teacher_id: str) -> float:
        """A teacher's class hours in an average week of the term."""
        return tidy(sum(self._loads.get(teacher_id, {}).values()))

    def hours_in(self, teacher_id: str, section_id: str) -> float:
        """The part of a teacher's hours that a section gives. A joint class gives them under one code."""
        return tidy(self._loads.get(teacher_id, {}).get(section_id, 0))

    def workload(self, teacher_id: str) -> float:
        """Their hours times `hour_factor`, plus their `extra_hours`."""
        return self.problem.workload(self.problem.teachers[teacher_id], self.hours(teacher_id))

    def to_frame(self) -> "pd.DataFrame":
        """One row for each section and teacher; `rank` is 1 for a first choice."""
        rows: list[tuple[object, ...]] = []
        for section in self.problem.sections.values():
            for teacher_id in self.teachers[section.id] or (None,):
                rank = self.problem.teachers[teacher_id].rank(section) if teacher_id else None
                hours = self.hours_in(teacher_id, section.id) if teacher_id else section.load_hours
                facts = (section.id, section.discipline, section.name, section.area, hours)
                rows.append((*facts, teacher_id, None if rank is None else rank + 1))
        frame = _frame(rows, "section discipline name area hours teacher rank")
        return frame.astype({"rank": "Int64"})

    @cached_property
    def classes(self) -> dict[tuple[str, int, int], object]:
        """Where `class_spec` keeps what it has compiled for these teachers."""
        return {}

    @cached_property
    def _loads(self) -> Mapping[str, Mapping[str, float]]:
        """Hours by teacher and section."""
        loads: dict[str, dict[str, float]] = {}
        for duty in self.problem.courses.duties:
            borne = ((teacher, charge) for charge in duty for teacher in self._bearers(*charge[:2]))
            for teacher, entries in group(borne, lambda entry: entry[0]).items():
                section, _, hours = max((charge for _, charge in entries), key=lambda charge: charge.hours)
                own = loads.setdefault(teacher, {})
                own[section] = own.get(section, 0) + hours
        return loads

    def _bearers(self, section_id: str, teacher: str | None) -> Sequence[str]:
        """Who bears a charge. In a plan that breaks the given teachers, their stand-ins do."""
        section, listed = self.problem.sections[section_id], self.teachers[section_id]
        if teacher is None:
            return self.main_teachers(section)
        if teacher in listed:
            return (teacher,)
        return [other for other in listed if other not in section.given_teachers]

    @cached_property
    def _sections_by_teacher(self) -> Mapping[str, Sequence[Section]]:
        return group_many(self.problem.sections.values(), lambda section: self.teachers[section.id])


@dataclass(frozen=True)
class Schedule:
    """Phase 2: the time of every lesson."""

    phase: ClassVar[int] = 2

    assignment: Assignment
    lessons: tuple[Lesson, ...]
    run: Run | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "lessons", _in_order(self.problem, self.lessons))

    @property
    def problem(self) -> Problem:
        return self.assignment.problem

    @property
    def teachers(self) -> Mapping[str, tuple[str, ...]]:
        return self.assignment.teachers

    @property
    def schedule(self) -> "Schedule":
        return self

    @property
    def runs(self) -> tuple[Run, ...]:
        """How each phase so far was solved, leaving out those that were kept."""
        return self.assignment.runs + ((self.run,) if self.run else ())

    def to_frame(self) -> "pd.DataFrame":
        """One row for each lesson. There is a column of `weeks` if some lesson skips any."""
        columns = "section index name day start length begins ends teachers cohorts"
        frame = _frame([self._row(lesson) for lesson in self.lessons], columns)
        if any(lesson.weeks for lesson in self.lessons):
            frame["weeks"] = [", ".join(week_ranges(each.weeks or ())) or None for each in self.lessons]
        return frame

    def _row(self, lesson: Lesson) -> tuple[object, ...]:
        section, calendar = self.problem.sections[lesson.section], self.problem.calendar
        slots = calendar.slots[lesson.start : lesson.end]
        edges = (slots[0].start, slots[-1].end) if lesson.begins is None else (lesson.begins, lesson.ends)
        hours = [None if minutes is None else clock(minutes) for minutes in edges]
        when = (calendar.days[lesson.day], slots[0].id, lesson.length, *hours)
        who = (", ".join(self.assignment.teachers_in(*lesson.key)), ", ".join(section.cohorts))
        return (section.id, lesson.index, section.name, *when, *who)


@dataclass(frozen=True)
class RoomPlan:
    """Phase 3: the room of every lesson that takes one."""

    phase: ClassVar[int] = 3

    schedule: Schedule
    rooms: Mapping[LessonKey, str]
    run: Run | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "rooms", immutabledict(self.rooms))

    @property
    def problem(self) -> Problem:
        return self.schedule.problem

    @property
    def assignment(self) -> Assignment:
        return self.schedule.assignment

    @property
    def teachers(self) -> Mapping[str, tuple[str, ...]]:
        return self.schedule.teachers

    @cached_property
    def lessons(self) -> tuple[Lesson, ...]:
        """The schedule's lessons, with their rooms filled in."""
        return tuple(replace(lesson, room=self.rooms.get(lesson.key)) for lesson in self.schedule.lessons)

    @property
    def runs(self) -> tuple[Run, ...]:
        """How each phase was solved, leaving out those that were kept."""
        return self.schedule.runs + ((self.run,) if self.run else ())

    def to_frame(self) -> "pd.DataFrame":
        """One row for each lesson, with its room."""
        frame = self.schedule.to_frame()
        frame["room"] = [lesson.room for lesson in self.lessons]
        return frame


Plan = Assignment | Schedule | RoomPlan


def with_rooms(assignment: Assignment, lessons: Sequence[Lesson]) -> RoomPlan:
    """The plan of lessons that already name their rooms."""
    rooms = {lesson.key: lesson.room for lesson in lessons if lesson.room is not None}
    return RoomPlan(Schedule(assignment, tuple(lessons)), rooms)


def up_to(plan: Plan, phase: int) -> Plan:
    """The part of `plan` that the phases up to `phase` decided."""
    if phase == 1 or isinstance(plan, Assignment):
        return plan.assignment
    return plan.schedule if phase == 2 else plan


def owners(plan: Plan, lesson: Lesson, kind: str) -> Sequence[str]:
    """The teachers, cohorts, room or section in whose week a lesson is."""
    if kind == "teacher":
        return plan.assignment.teachers_in(*lesson.key)
    if kind == "cohort":
        return plan.problem.sections[lesson.section].cohorts
    return [lesson.section] if kind == "section" else [lesson.room] if lesson.room else []


def lessons_of(plan: Plan, owner: Ref) -> list[Lesson]:
    """The lessons in the week of a teacher, cohort, room or section."""
    return [lesson for lesson in plan.lessons if owner.id in owners(plan, lesson, owner.kind)]


def joint_classes(problem: Problem, lessons: Iterable[Lesson]) -> list[list[Lesson]]:
    """The lessons in groups that are held as one: joined by a link, and at one time in one room."""

    def key(lesson: Lesson) -> object:
        if lesson.section not in problem.joins:
            return id(lesson)
        return problem.joins.members(*lesson.key), lesson.meeting(problem.calendar), lesson.room

    return list(group(lessons, key).values())


def completed(problem: Problem, lesson: Lesson) -> Lesson:
    """The lesson with the weeks and clock times that its section sets, where it does not state them."""
    section, term = problem.sections[lesson.section], problem.calendar.all_weeks
    spec = (
        section.lessons[lesson.index]
        if lesson.index < len(section.lessons or ()) and section.lessons
        else None
    )
    options = (spec and spec.weeks) or section.weeks
    if stated := lesson.weeks or (options[0] if len(options) == 1 else None):
        weeks = None if term == set(stated) else tuple(sorted(stated))
        lesson = lesson if weeks == lesson.weeks else replace(lesson, weeks=weeks)
    is_there = spec and lesson.time in (spec.at or ()) and lesson.length == spec.length
    if is_there and spec and spec.clock and lesson.begins is None:
        lesson = replace(lesson, begins=spec.clock[0], ends=spec.clock[1])
    return lesson


def _in_order(problem: Problem, lessons: Iterable[Lesson]) -> tuple[Lesson, ...]:
    place = {section_id: position for position, section_id in enumerate(problem.sections)}
    bare = (lesson if lesson.room is None else replace(lesson, room=None) for lesson in lessons)
    whole = (completed(problem, lesson) for lesson in bare)
    return tuple(sorted(whole, key=lambda lesson: (place[lesson.section], lesson.index)))


def _frame(rows: list[tuple[object, ...]], columns: str) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and the command line never needs it

    return pd.DataFrame(rows, columns=columns.split())
