"""The records of a problem file, format 1: which keys each has and what they may hold."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from .values import (
    MAX_WEEKS,
    SECTION_SHIFT_WORDS,
    SHIFT_WORDS,
    Amount,
    ClassHours,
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
_LINK_KINDS = {"same_teacher": (), "same_time": (), "different_days": (), "together": ()}


def shorthand(key: str) -> BeforeValidator:
    """Lets a record be written as just the value of its main key."""
    return BeforeValidator(lambda value: value if isinstance(value, dict) else {key: value})


def _keys_of(value: object) -> object:
    return list(value) if isinstance(value, dict) else value


class PresetFile(Record):
    """The top level of a preset: the settings of a problem, without its teachers, sections and the like.

    The parts that hold records are taken as they are here, and checked record by record.
    """

    format: Count = FORMAT
    name: Text = ""
    calendar: dict[str, Any] = Field(default_factory=dict)
    roles: dict[str, Any] = Field(default_factory=dict)
    splits: dict[str, Any] = Field(default_factory=dict)
    patterns: dict[str, Any] = Field(default_factory=dict)
    rules: dict[str, Any] = Field(default_factory=dict)
    hour_factor: Factor = 1
    joint: Flag = False
    accept_given: Flag = False


class ProblemFile(PresetFile):
    """The top level of a problem: what a preset may hold, and the lists of records."""

    preset: Text | None = None
    teachers: list[Any] = Field(default_factory=list)
    cohorts: list[Any] = Field(default_factory=list)
    rooms: list[Any] = Field(default_factory=list)
    sections: list[Any] = Field(default_factory=list)
    conflicts: list[Any] = Field(default_factory=list)
    links: list[Any] = Field(default_factory=list)
    pins: list[Any] = Field(default_factory=list)


class SlotRecord(Record):
    """One teaching period of the day."""

    id: Id
    start: Clock | None = None
    end: Clock | None = None
    shift: Annotated[str, one_of(SHIFT_WORDS)] | None = None


class TermRecord(Record):
    start: Date
    end: Date


class CalendarRecord(Record):
    """The week's days and slots, and the term's dates.

    `slot_hours` is what a slot is worth in class hours.
    """

    days: Many[Id]
    slots: list[SlotRecord]
    closed: Many[Id] = []
    term: TermRecord | None = None
    holidays: Many[Date] = []
    timezone: Id | None = None
    weeks: Annotated[Positive, Field(le=MAX_WEEKS)] | None = None
    slot_hours: Annotated[ClassHours, Field(ge=0.01, le=24)] = 1
    across_shifts: Flag = False


class RoleRecord(Record):
    """The limits that the teachers of one role share. A teacher's own record may state them too."""

    min_hours: Load | None = None
    max_hours: Load | None = None
    max_areas: Count | None = None
    balanced: Flag | None = None
    fill: Flag | None = None
    unavailable: Many[Id] = []


class SplitRecord(Record):
    """One way to divide a section's hours into lessons, and what choosing it costs."""

    lengths: Many[Hours]
    cost: Amount = 0


class PatternRecord(Record):
    """One set of weekly times that a section may take, and what choosing it costs."""

    times: Many[Id] = []
    cost: Amount = 0


class NeedRecord(Record):
    """A feature that is asked of a room, how many of it, and how firmly."""

    feature: Id
    count: Positive = 1
    level: Annotated[str, one_of({"required": ("obrigatorio", "obrigatoria"), **_LEVELS})] = "required"


Needs = Many[Annotated[NeedRecord, shorthand("feature")]]


class EntityRecord(Record):
    """The keys that teachers, cohorts, rooms and sections have in common."""

    id: Id
    name: Text = ""
    unavailable: Many[Id] = []


class TeacherRecord(EntityRecord, RoleRecord):
    """A teacher. `prefers` is a ranking, best first, in which each inner list is a tie."""

    role: Id = "regular"
    extra_hours: Load = 0
    prefers: Many[Many[Id]] = []
    must_teach: Many[Id] = []
    can_teach: Many[Id] | None = None
    avoid: Many[Id] = []
    wants: Many[Id] = []
    needs: Needs = []


class CohortRecord(EntityRecord):
    """A group of students who attend the same sections."""


class RoomRecord(EntityRecord):
    """A room. `features` says how many it has of each."""

    capacity: Count | None = None
    type: Id | None = None
    features: dict[Id, Count] = Field(default_factory=dict)
    campus: Id | None = None
    position: Number | None = None


class DemandRecord(Record):
    """The keys by which a section or a lesson says what room it needs."""

    room_type: Id | None = None
    rooms: Many[Id] | None = None
    needs: Needs | None = None


class LessonRecord(DemandRecord):
    """One entry under a section's `lessons`."""

    length: Hours = 1
    at: Many[Id] = []
    time: Many[Id] = []
    weeks: Any = None
    teachers: Many[Id] | None = None


class SectionRecord(EntityRecord, DemandRecord):
    """One offering of a discipline: its hours or lessons, who attends it, and any given teachers."""

    discipline: Id | None = None
    part: Id | None = None
    area: Id | None = None
    hours: ClassHours | None = None
    lessons: list[Annotated[LessonRecord, shorthand("length")]] | None = None
    times: Many[Text] = []
    weeks: Any = None
    patterns: Any = None
    load_hours: Load | None = None
    shift: Annotated[str, one_of(SECTION_SHIFT_WORDS)] = "any"
    cohorts: Many[Id] = []
    students: Count | None = None
    teachers: Annotated[Many[Id], BeforeValidator(_keys_of)] | None = None
    teacher_count: Positive = 1
    min_days: Count | None = None
    campus: Id | None = None


class SharesRecord(Record):
    """A section's `teachers`, where they are a mapping."""

    teachers: dict[Id, Load] = Field(default_factory=dict)


class ConflictRecord(Record):
    """Sections that should not meet at the same time, and how much that matters."""

    sections: list[Id]
    weight: Amount = 1


class LinkRecord(Record):
    """Sections that are tied to one another in the way that `kind` names."""

    sections: list[Id]
    kind: Annotated[str, one_of(_LINK_KINDS)]


class PinRecord(Record):
    """A teacher, times or a room that a section must or must not get. `lesson` narrows it to one lesson."""

    section: Id
    lesson: Count | None = None
    teacher: Id | None = None
    not_teacher: Many[Id] = []
    times: Many[Id] = []
    not_times: Many[Id] = []
    room: Id | None = None
    not_room: Many[Id] = []


class SettingRecord(Record):
    """One setting of a rule.

    It has the keys of all rules together. Each rule takes only those that the catalogue gives it.
    """

    weight: Amount | None = None
    only: Many[Id] | None = None
    exempt: Many[Id] = Field(default=[], alias="except")
    max: Count = 0
    min: Count = 0
    per: Factor = 1
    hours: Many[ClassHours] | None = None
    ranks: Many[Number] = []
    unlisted: Number = 0
    costs: dict[Id, Amount] | None = None
    pairs: list[list[Id]] | None = None
    levels: dict[Annotated[str, one_of(_LEVELS)], Amount] = Field(default_factory=dict)
