"""The results of the three phases. Each is the input of the next."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Literal

from immutabledict import immutabledict

from .calendar import Time, clock
from .entities import Ref, Section
from .groups import group_many
from .numbers import tidy
from .problem import Problem

if TYPE_CHECKING:
    import pandas as pd

LessonKey = tuple[str, int]
"""A section's id and the index of one of its lessons."""


@dataclass(frozen=True)
class Lesson:
    """Consecutive slots of one section. `day` and `start` are positions in the calendar."""

    section: str
    index: int
    day: int
    start: int
    length: int
    room: str | None = None

    @property
    def key(self) -> LessonKey:
        return self.section, self.index

    @property
    def time(self) -> Time:
        return self.day, self.start

    @property
    def end(self) -> int:
        """The slot after its last."""
        return self.start + self.length

    @property
    def times(self) -> list[Time]:
        return [(self.day, slot) for slot in range(self.start, self.end)]


@dataclass(frozen=True)
class Feedback:
    """A dead end that a later phase handed back, and what avoiding it added to the cost."""

    from_phase: int
    reason: str
    cost: float = 0


@dataclass(frozen=True)
class Run:
    """How a result was found. `optimal` is proven, given the results of the earlier phases."""

    phases: tuple[int, ...]
    engine: str
    status: Literal["optimal", "feasible"]
    cost: float
    bound: float | None
    seconds: float
    feedback: tuple[Feedback, ...] = ()
    goal: str = "cost"  # what was minimised; with any other, `optimal` says that this goal was met

    @property
    def gap(self) -> float | None:
        """The distance from the cost to the bound, as a share of the larger of the two."""
        if self.bound is None:
            return None
        return (self.cost - self.bound) / (max(abs(self.cost), abs(self.bound)) or 1)


@dataclass(frozen=True)
class Assignment:
    """Phase 1: the teachers of every section."""

    phase: ClassVar[int] = 1

    problem: Problem
    teachers: Mapping[str, tuple[str, ...]]
    run: Run | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        complete = {
            section.id: tuple(self.teachers.get(section.id, section.teachers or ()))
            for section in self.problem.sections.values()
        }
        object.__setattr__(self, "teachers", immutabledict(complete))

    @property
    def assignment(self) -> "Assignment":
        return self

    @property
    def lessons(self) -> tuple[Lesson, ...]:
        return ()

    @property
    def runs(self) -> tuple[Run, ...]:
        return (self.run,) if self.run else ()

    def sections_of(self, teacher_id: str) -> Sequence[Section]:
        return self._sections_by_teacher.get(teacher_id, ())

    def hours(self, teacher_id: str) -> float:
        return tidy(sum(section.load_hours for section in self.sections_of(teacher_id)))

    def workload(self, teacher_id: str) -> float:
        return self.problem.workload(self.problem.teachers[teacher_id], self.hours(teacher_id))

    def to_frame(self) -> "pd.DataFrame":
        """One row for each section and teacher; `rank` is 1 for a first choice."""
        rows: list[tuple[object, ...]] = []
        for section in self.problem.sections.values():
            for teacher_id in self.teachers[section.id] or (None,):
                rank = self.problem.teachers[teacher_id].rank(section) if teacher_id else None
                facts = (section.id, section.discipline, section.name, section.area, section.load_hours)
                rows.append((*facts, teacher_id, None if rank is None else rank + 1))
        frame = _frame(rows, "section discipline name area hours teacher rank")
        return frame.astype({"rank": "Int64"})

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
        return self.assignment.runs + ((self.run,) if self.run else ())

    def to_frame(self) -> "pd.DataFrame":
        """One row for each lesson."""
        columns = "section index name day start length begins ends teachers cohorts"
        return _frame([self._row(lesson) for lesson in self.lessons], columns)

    def _row(self, lesson: Lesson) -> tuple[object, ...]:
        section, calendar = self.problem.sections[lesson.section], self.problem.calendar
        slots = calendar.slots[lesson.start : lesson.end]
        hours = [None if minutes is None else clock(minutes) for minutes in (slots[0].start, slots[-1].end)]
        when = (calendar.days[lesson.day], slots[0].id, lesson.length, *hours)
        who = (", ".join(self.teachers[section.id]), ", ".join(section.cohorts))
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
        return tuple(replace(lesson, room=self.rooms.get(lesson.key)) for lesson in self.schedule.lessons)

    @property
    def runs(self) -> tuple[Run, ...]:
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
        return plan.teachers[lesson.section]
    if kind == "cohort":
        return plan.problem.sections[lesson.section].cohorts
    return [lesson.section] if kind == "section" else [lesson.room] if lesson.room else []


def lessons_of(plan: Plan, owner: Ref) -> list[Lesson]:
    return [lesson for lesson in plan.lessons if owner.id in owners(plan, lesson, owner.kind)]


def _in_order(problem: Problem, lessons: Iterable[Lesson]) -> tuple[Lesson, ...]:
    place = {section_id: position for position, section_id in enumerate(problem.sections)}
    bare = (lesson if lesson.room is None else replace(lesson, room=None) for lesson in lessons)
    return tuple(sorted(bare, key=lambda lesson: (place[lesson.section], lesson.index)))


def _frame(rows: list[tuple[object, ...]], columns: str) -> "pd.DataFrame":
    import pandas as pd  # slow to import, and the command line never needs it

    return pd.DataFrame(rows, columns=columns.split())
