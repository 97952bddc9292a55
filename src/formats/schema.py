"""The records of a problem file, format 1: which keys each has and what they may hold."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from .values import (
    SECTION_SHIFT_WORDS,
    SHIFT_WORDS,
    Amount,
    Clock,
    Count,
    Date,
    Factor,
    Flag,
    Hours,
    Id,
    Load,
    Many,
    Number,
    Positive,
    Record,
    Text,
    one_of,
)

FORMAT = 1

_LEVELS = {"high": ("alta", "alto"), "medium": ("media", "medio"), "low": ("baixa", "baixo")}
_LINK_KINDS = {"same_teacher": (), "same_time": (), "different_days": ()}


def shorthand(key: str) -> BeforeValidator:
    """Lets a record be written as just the value of its main key."""
    return BeforeValidator(lambda value: value if isinstance(value, dict) else {key: value})


class PresetFile(Record):
    """The parts that hold records are taken as they are here, and checked record by record."""

    format: Count = FORMAT
    name: Text = ""
    calendar: dict[str, Any] = Field(default_factory=dict)
    roles: dict[str, Any] = Field(default_factory=dict)
    splits: dict[str, Any] = Field(default_factory=dict)
    rules: dict[str, Any] = Field(default_factory=dict)
    hour_factor: Factor = 1
    joint: Flag = False


class ProblemFile(PresetFile):
    preset: Text | None = None
    teachers: list[Any] = Field(default_factory=list)
    cohorts: list[Any] = Field(default_factory=list)
    rooms: list[Any] = Field(default_factory=list)
    sections: list[Any] = Field(default_factory=list)
    conflicts: list[Any] = Field(default_factory=list)
    links: list[Any] = Field(default_factory=list)
    pins: list[Any] = Field(default_factory=list)


class SlotRecord(Record):
    id: Id
    start: Clock | None = None
    end: Clock | None = None
    shift: Annotated[str, one_of(SHIFT_WORDS)] | None = None


class TermRecord(Record):
    start: Date
    end: Date


class CalendarRecord(Record):
    days: Many[Id]
    slots: list[SlotRecord]
    closed: Many[Id] = []
    term: TermRecord | None = None
    holidays: Many[Date] = []
    timezone: Id | None = None


class RoleRecord(Record):
    min_hours: Load | None = None
    max_hours: Load | None = None
    max_areas: Count | None = None
    balanced: Flag | None = None
    fill: Flag | None = None
    unavailable: Many[Id] = []


class SplitRecord(Record):
    lengths: Many[Hours]
    cost: Amount = 0


class Entity(Record):
    id: Id
    name: Text = ""
    unavailable: Many[Id] = []


class TeacherRecord(Entity, RoleRecord):
    role: Id = "regular"
    extra_hours: Load = 0
    prefers: Many[Many[Id]] = []
    must_teach: Many[Id] = []
    can_teach: Many[Id] | None = None
    avoid: Many[Id] = []


class CohortRecord(Entity):
    pass


class RoomRecord(Entity):
    capacity: Count | None = None
    type: Id | None = None
    features: dict[Id, Count] = Field(default_factory=dict)
    campus: Id | None = None
    position: Number | None = None


class NeedRecord(Record):
    feature: Id
    count: Positive = 1
    level: Annotated[str, one_of({"required": ("obrigatorio", "obrigatoria"), **_LEVELS})] = "required"


class DemandRecord(Record):
    room_type: Id | None = None
    rooms: Many[Id] | None = None
    needs: Many[Annotated[NeedRecord, shorthand("feature")]] | None = None


class LessonRecord(DemandRecord):
    length: Hours = 1
    at: Many[Id] = []


class SectionRecord(Entity, DemandRecord):
    discipline: Id | None = None
    part: Id | None = None
    area: Id | None = None
    hours: Hours | None = None
    lessons: list[Annotated[LessonRecord, shorthand("length")]] | None = None
    times: Many[Id] = []
    load_hours: Load | None = None
    shift: Annotated[str, one_of(SECTION_SHIFT_WORDS)] = "any"
    cohorts: Many[Id] = []
    students: Count | None = None
    teachers: Many[Id] | None = None
    min_days: Count | None = None
    campus: Id | None = None


class ConflictRecord(Record):
    sections: list[Id]
    weight: Amount = 1


class LinkRecord(Record):
    sections: list[Id]
    kind: Annotated[str, one_of(_LINK_KINDS)]


class PinRecord(Record):
    section: Id
    lesson: Count | None = None
    teacher: Id | None = None
    not_teacher: Many[Id] = []
    times: Many[Id] = []
    not_times: Many[Id] = []
    room: Id | None = None
    not_room: Many[Id] = []


class SettingRecord(Record):
    """The keys of all rules together. Each rule takes only those that the catalogue gives it."""

    weight: Amount | None = None
    only: Many[Id] | None = None
    exempt: Many[Id] = Field(default=[], alias="except")
    max: Count = 0
    min: Count = 0
    per: Factor = 1
    hours: Many[Hours] | None = None
    ranks: Many[Number] = []
    unlisted: Number = 0
    costs: dict[Id, Amount] | None = None
    pairs: list[list[Id]] | None = None
    levels: dict[Annotated[str, one_of(_LEVELS)], Amount] = Field(default_factory=dict)
