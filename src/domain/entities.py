"""The records of a problem, with presets, roles, splits and time words already resolved."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from immutabledict import immutabledict

from .calendar import Times

NO_ROOM = "none"
"""The `room_type` of a lesson that takes no room."""


class Ref(NamedTuple):
    """Names an entity, since a teacher and a room may have the same id."""

    kind: str
    id: str


@dataclass(frozen=True)
class Teacher:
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

    def rank(self, section: "Section") -> int | None:
        """The best place in `prefers` that names the section, counted from 0."""
        return next((rank for rank, tied in enumerate(self.prefers) if section.is_named_in(tied)), None)

    def must(self, section: "Section") -> bool:
        return section.is_named_in(self.must_teach)

    def can(self, section: "Section") -> bool:
        return self.can_teach is None or section.is_named_in(self.can_teach) or self.must(section)


@dataclass(frozen=True)
class Cohort:
    id: str
    name: str = ""
    unavailable: Times = frozenset()


@dataclass(frozen=True)
class Room:
    id: str
    name: str = ""
    capacity: int | None = None
    type: str | None = None
    features: Mapping[str, int] = field(default_factory=immutabledict)
    campus: str | None = None
    position: float | None = None
    unavailable: Times = frozenset()

    def meets(self, need: "Need") -> bool:
        return self.features.get(need.feature, 0) >= need.count


@dataclass(frozen=True)
class Need:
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
    """A lesson that is yet to be placed. `at` holds its allowed starts; None allows any."""

    length: int
    at: Times | None = None
    demand: RoomDemand = RoomDemand()


@dataclass(frozen=True)
class Split:
    """One way to cut a section's hours into lessons, longest first."""

    lengths: tuple[int, ...]
    cost: float = 0


@dataclass(frozen=True)
class Section:
    """One offering of a discipline. It has either listed `lessons` or a choice of `splits`."""

    id: str
    discipline: str
    area: str
    hours: int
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

    @property
    def main_cohort(self) -> str | None:
        return self.cohorts[0] if self.cohorts else None

    @property
    def is_open(self) -> bool:
        """Whether phase 1 chooses its teacher."""
        return self.teachers is None

    @property
    def has_fixed_times(self) -> bool:
        """Whether every lesson has just one allowed start, which exempts it from the rules on days."""
        return self.lessons is not None and all(len(spec.at or ()) == 1 for spec in self.lessons)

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
    sections: tuple[str, str]
    weight: float = 1


@dataclass(frozen=True)
class Link:
    kind: Literal["same_teacher", "same_time", "different_days"]
    sections: tuple[str, ...]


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

    def covers(self, index: int | None) -> bool:
        return self.lesson is None or self.lesson == index

    def allows_teachers(self, teachers: tuple[str, ...]) -> bool:
        return (self.teacher is None or self.teacher in teachers) and self.not_teacher.isdisjoint(teachers)

    def allows_room(self, room: str) -> bool:
        return self.room in (None, room) and room not in self.not_room
