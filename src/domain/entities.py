"""The records of a problem, with presets, roles, splits and time words already resolved."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from immutabledict import immutabledict

from ..text.language import tr
from ..text.words import ordinal
from .meetings import ClockRange, Time, Times
from .weeks import Weeks

NO_ROOM = "none"
"""The `room_type` of a lesson that takes no room."""


LessonKey = tuple[str, int]
"""A section's id and the index of one of its lessons."""


class Ref(NamedTuple):
    """Names an entity, since a teacher and a room may have the same id."""

    kind: str
    id: str


@dataclass(frozen=True)
class Teacher:
    """Someone who can be given sections, with their role's limits filled in.

    `prefers` holds ranks, best first, of the ids, disciplines or areas that tie. A `can_teach` of None allows
    all. Only `balanced` teachers count in the rules on even loads.
    """

    id: str
    name: str = ""
    role: str = "regular"
    min_hours: float | None = None
    max_hours: float | None = None
    max_areas: int | None = None
    balanced: bool = False
    fill: bool = False
    extra_hours: float = 0
    prefers: tuple[frozenset[str], ...] = ()
    must_teach: frozenset[str] = frozenset()
    can_teach: frozenset[str] | None = None
    unavailable: Times = frozenset()
    avoid: Times = frozenset()
    wants: Times = frozenset()
    needs: tuple["Need", ...] = ()

    def shuns(self, time: Time) -> bool:
        """Whether they asked to avoid the slot, or left it out of those that they want."""
        return time in self.avoid or bool(self.wants and time not in self.wants)

    def rank(self, section: "Section") -> int | None:
        """The best place in `prefers` that names the section, counted from 0."""
        return next((rank for rank, tied in enumerate(self.prefers) if section.is_named_in(tied)), None)

    def must(self, section: "Section") -> bool:
        """Whether `must_teach` names the section, its discipline or its area."""
        return section.is_named_in(self.must_teach)

    def can(self, section: "Section") -> bool:
        """Whether phase 1 may give them the section."""
        return self.can_teach is None or section.is_named_in(self.can_teach) or self.must(section)


@dataclass(frozen=True)
class Cohort:
    """Students who attend their sections together."""

    id: str
    name: str = ""
    unavailable: Times = frozenset()


@dataclass(frozen=True)
class Room:
    """A place for one class at a time. `position` measures the walk to other rooms."""

    id: str
    name: str = ""
    capacity: int | None = None
    type: str | None = None
    features: Mapping[str, int] = field(default_factory=immutabledict)
    campus: str | None = None
    position: float | None = None
    unavailable: Times = frozenset()

    def meets(self, need: "Need") -> bool:
        """Whether it has at least as many of the feature as are needed."""
        return self.features.get(need.feature, 0) >= need.count


@dataclass(frozen=True)
class Need:
    """So many of a room's feature. Any `level` but `required` makes it a wish."""

    feature: str
    count: int = 1
    level: str = "required"


@dataclass(frozen=True)
class RoomDemand:
    """What a lesson asks of its room."""

    type: str | None = None
    rooms: frozenset[str] | None = None
    needs: tuple[Need, ...] = ()

    @property
    def takes_room(self) -> bool:
        return self.type != NO_ROOM


@dataclass(frozen=True)
class LessonSpec:
    """A lesson that is yet to be placed.

    `length` counts the slots that it takes or, off the grid, touches. `at` holds its allowed starts; None
    allows any. Its own `weeks` and `teachers`, where it has them, replace the section's.
    """

    length: int
    at: Times | None = None
    demand: RoomDemand = RoomDemand()
    weeks: tuple[Weeks, ...] = ()  # the sets of weeks of which it takes one
    clock: ClockRange | None = None  # only for a fixed time that is off the grid
    teachers: tuple[str, ...] | None = None
    as_typed: bool = False  # it was given as one clock range, which holds even across shifts

    @property
    def is_fixed(self) -> bool:
        """Whether it has just one allowed start."""
        return len(self.at or ()) == 1


@dataclass(frozen=True)
class Split:
    """One way to cut a section's hours into lessons, longest first."""

    lengths: tuple[int, ...]
    cost: float = 0


@dataclass(frozen=True)
class Pattern:
    """One whole week that a section may take: the start and length of each lesson, in the week's order."""

    lessons: tuple[tuple[Time, int], ...]
    cost: float = 0


@dataclass(frozen=True)
class Section:
    """One offering of a discipline. It has listed `lessons`, or a choice of `patterns` or of `splits`.

    `hours` are the class hours of a week in which it meets, and `load_hours` those of an average week of the
    term. `teachers` is None if phase 1 chooses them; `shares` replaces the load of those that it names.
    """

    id: str
    discipline: str
    area: str
    hours: float
    load_hours: float
    lessons: tuple[LessonSpec, ...] | None = None
    splits: tuple[Split, ...] = ()
    name: str = ""
    part: str | None = None
    shift: str = "any"
    cohorts: tuple[str, ...] = ()
    students: int | None = None
    teachers: tuple[str, ...] | None = None
    unavailable: Times = frozenset()
    min_days: int | None = None
    campus: str | None = None
    demand: RoomDemand = RoomDemand()
    weeks: tuple[Weeks, ...] = ()  # the sets of weeks of which it takes one; none for every week
    patterns: tuple[Pattern, ...] = ()
    shares: Mapping[str, float] = field(default_factory=immutabledict)
    teacher_count: int = 1
    untimed: tuple[LessonSpec, ...] = ()  # lessons that a relaxation need not place, but that give load

    @property
    def taught(self) -> tuple[LessonSpec, ...]:
        """The listed lessons over which its load is spread."""
        return self.lessons or self.untimed

    @cached_property
    def lesson_teachers(self) -> tuple[str, ...]:
        """The teachers that its lessons name as their own."""
        return tuple(dict.fromkeys(teacher for spec in self.taught for teacher in spec.teachers or ()))

    @property
    def given_teachers(self) -> tuple[str, ...]:
        """Its own and its lessons'."""
        return tuple(dict.fromkeys((*(self.teachers or ()), *self.lesson_teachers)))

    @property
    def slots(self) -> int:
        """The slots that its lessons take together."""
        if self.patterns:
            return sum(length for _, length in self.patterns[0].lessons)
        return sum(self.splits[0].lengths) if self.splits else sum(spec.length for spec in self.lessons or ())

    @property
    def layout_costs(self) -> list[float]:
        """What `split_cost` counts for each of its splits and patterns."""
        return [*(split.cost for split in self.splits), *(pattern.cost for pattern in self.patterns)]

    @property
    def most_lessons(self) -> int:
        """The lessons in the longest week that it may take."""
        options = (*(split.lengths for split in self.splits), *(each.lessons for each in self.patterns))
        return max(map(len, (self.lessons or (), *options)))

    @property
    def main_cohort(self) -> str | None:
        """The first that it lists, which the rules on a cohort's own sections go by."""
        return self.cohorts[0] if self.cohorts else None

    @property
    def is_open(self) -> bool:
        """Whether phase 1 chooses its teacher."""
        return self.teachers is None

    @property
    def has_fixed_times(self) -> bool:
        """Whether every lesson has just one allowed start."""
        return self.lessons is not None and all(spec.is_fixed for spec in self.lessons)

    @property
    def has_free_days(self) -> bool:
        """Whether the rules on days apply to it. They pass over fixed times and patterns."""
        return not self.has_fixed_times and not self.patterns

    @property
    def names(self) -> tuple[str, str, str]:
        """What a teacher's lists may call it."""
        return self.id, self.discipline, self.area

    def is_named_in(self, names: frozenset[str]) -> bool:
        return not names.isdisjoint(self.names)

    def spec(self, index: int, length: int) -> LessonSpec:
        """What the lesson with this index must satisfy."""
        if self.lessons is not None and index < len(self.lessons):
            return self.lessons[index]
        return LessonSpec(length, None, self.demand)


@dataclass(frozen=True)
class Conflict:
    """Two sections that should not meet at once, and the factor on the price if they do."""

    sections: tuple[str, str]
    weight: float = 1


@dataclass(frozen=True)
class Link:
    """A tie between sections. With `lessons`, a `together` link joins just that lesson of each."""

    kind: Literal["same_teacher", "same_time", "different_days", "together"]
    sections: tuple[str, ...]
    lessons: tuple[int, ...] = ()


@dataclass(frozen=True)
class Pin:
    """A choice that staff have made. Each entry of `times` needs a lesson to start somewhere in it."""

    section: str
    lesson: int | None = None
    teacher: str | None = None
    not_teacher: frozenset[str] = frozenset()
    times: tuple[Times, ...] = ()
    not_times: Times = frozenset()
    room: str | None = None
    not_room: frozenset[str] = frozenset()
    length: int | None = None  # set only for a kept lesson, whose section must also keep its split
    kept: bool = False  # it stands for a choice of the plan that was started from
    weeks: Weeks | None = None  # likewise only for a kept lesson

    def covers(self, index: int | None) -> bool:
        """Whether it is about the lesson with this index, as a pin on the whole section is."""
        return self.lesson is None or self.lesson == index

    def allows_teachers(self, teachers: tuple[str, ...]) -> bool:
        """Whether a section with just these teachers keeps to it."""
        return (self.teacher is None or self.teacher in teachers) and self.not_teacher.isdisjoint(teachers)

    def allows_room(self, room: str) -> bool:
        """Whether a lesson in this room keeps to it."""
        return self.room in (None, room) and room not in self.not_room


def choice_label(teacher: Teacher, section: Section) -> str:
    """Where a section stood in its teacher's ranking: `1st`, `2nd`, `unlisted`, or `given` if not chosen."""
    if not section.is_open:
        return tr("given")
    return tr("unlisted") if (rank := teacher.rank(section)) is None else ordinal(rank + 1)
