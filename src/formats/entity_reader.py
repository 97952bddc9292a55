"""The teachers, cohorts, rooms and sections of a problem file."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from immutabledict import immutabledict

from ..domain.calendar import Calendar
from ..domain.entities import NO_ROOM, Cohort, LessonSpec, Need, Room, RoomDemand, Section, Split, Teacher
from ..domain.language import tr
from ..domain.meetings import Times
from ..domain.words import count, fold
from .cursor import Cursor
from .schema import (
    CohortRecord,
    DemandRecord,
    Entity,
    RoleRecord,
    RoomRecord,
    SectionRecord,
    SplitRecord,
    TeacherRecord,
)
from .time_words import TimeWords

EntityRecord = TypeVar("EntityRecord", bound=Entity)

_ROLE_SYNONYMS = {
    name: names
    for names in (
        ("regular", "efetivo", "efetiva"),
        ("head", "chefe", "coordenador", "coordenadora"),
        ("substitute", "substituto", "substituta"),
    )
    for name in names
}
_ROLE_FIELDS = ("min_hours", "max_hours", "max_areas", "balanced", "fill")


class EntityReader:
    """Reads each kind after those that it refers to: cohorts, rooms, sections, then teachers."""

    def __init__(self, root: Cursor, calendar: Calendar, words: TimeWords) -> None:
        self._calendar, self._words = calendar, words
        self.places: dict[tuple[str, str], Cursor] = {}
        self._splits = _read_splits(root["splits"])
        self._roles = dict(self._read_roles(root["roles"]))
        teachers = list(self._records(root["teachers"], "teacher", TeacherRecord))
        self._teacher_ids = dict.fromkeys(record.id for _, record in teachers)
        self.cohorts = {
            record.id: Cohort(record.id, record.name, self._unavailable(at, record))
            for at, record in self._records(root["cohorts"], "cohort", CohortRecord)
        }
        self.rooms = {r.id: self._room(at, r) for at, r in self._records(root["rooms"], "room", RoomRecord)}
        self._room_types = dict.fromkeys(room.type for room in self.rooms.values() if room.type)
        self._features = dict.fromkeys(feature for room in self.rooms.values() for feature in room.features)
        self.sections = {
            record.id: self._section(at, record)
            for at, record in self._records(root["sections"], "section", SectionRecord)
        }
        self._subjects = dict.fromkeys(
            name
            for section in self.sections.values()
            for name in (section.id, section.discipline, section.area)
        )
        self.teachers = {record.id: self._teacher(at, record) for at, record in teachers}

    def _records(
        self, at: Cursor, kind: str, schema: type[EntityRecord]
    ) -> Iterator[tuple[Cursor, EntityRecord]]:
        for number, entry in enumerate((entry.as_record("id") for entry in at), start=1):
            name = entry["id"].node.value
            place = entry.named(
                f"{tr(kind)} {name[:60]}"
                if isinstance(name, str)
                else tr("{kind} number {n}", kind=tr(kind), n=number)
            )
            if not (record := place.parse(schema)):
                continue
            if first := self.places.get((kind, record.id)):
                line = (
                    "; " + tr("the first is on line {line}", line=first.node.line) if first.node.line else ""
                )
                place.error(tr('duplicate id "{record}"{line}.', record=record.id, line=line))
            self.places.setdefault((kind, record.id), place)
            yield place, record

    def _unavailable(self, at: Cursor, record: Entity | RoleRecord) -> Times:
        return self._words.times(at["unavailable"], record.unavailable)

    def _read_roles(self, at: Cursor) -> Iterator[tuple[str, tuple[RoleRecord, Times]]]:
        for name in dict.fromkeys(["regular", *at.node.fields]):
            place = at[name].named(f"{tr('role')} {name}")
            record = place.parse(RoleRecord) or RoleRecord()
            yield name, (record, self._unavailable(place, record))

    def _teacher(self, at: Cursor, record: TeacherRecord) -> Teacher:
        spelled = (
            name
            for name in self._roles
            if fold(name) in _ROLE_SYNONYMS.get(fold(record.role), (fold(record.role),))
        )
        name = record.role if record.role in self._roles else next(spelled, record.role)
        role, away = self._roles[name if at["role"].is_known("role", name, self._roles) else "regular"]
        stated = [{key: getattr(source, key) for key in _ROLE_FIELDS} for source in (role, record)]
        terms = {key: value for fields in stated for key, value in fields.items() if value is not None}
        if terms.get("min_hours", 0) > terms.get("max_hours", float("inf")):
            at.warn(
                tr(
                    "its min_hours, {terms}, is above its max_hours, {terms2}.",
                    terms=terms["min_hours"],
                    terms2=terms["max_hours"],
                )
            )
        return Teacher(
            record.id,
            record.name,
            name,
            extra_hours=record.extra_hours,
            prefers=tuple(self._named(at["prefers"][rank], tied) for rank, tied in enumerate(record.prefers)),
            must_teach=self._named(at["must_teach"], record.must_teach),
            can_teach=None if record.can_teach is None else self._named(at["can_teach"], record.can_teach),
            unavailable=away | self._unavailable(at, record),
            avoid=self._words.times(at["avoid"], record.avoid),
            **terms,
        )

    def _named(self, at: Cursor, names: list[str]) -> frozenset[str]:
        return frozenset(at.known("section, discipline or area", names, self._subjects))

    def _room(self, at: Cursor, record: RoomRecord) -> Room:
        facts = (record.capacity, record.type, immutabledict(record.features), record.campus, record.position)
        return Room(record.id, record.name, *facts, self._unavailable(at, record))

    def _section(self, at: Cursor, record: SectionRecord) -> Section:
        demand = self._demand(at, record, RoomDemand())
        lessons = self._lessons(at, record, demand)
        hours = (record.hours or 0) if lessons is None else sum(spec.length for spec in lessons)
        if not (at.has("hours") or at.has("lessons") or at.has("times")):
            at.error(tr("it needs `hours` or `lessons`."))
        elif record.hours not in (None, hours):
            at["hours"].error(
                tr("it says {hours}, but its lessons add up to {hours2}.", hours=record.hours, hours2=hours)
            )
        given = record.teachers
        return Section(
            record.id,
            discipline=record.discipline or record.id,
            area=record.area or record.discipline or record.id,
            hours=hours,
            load_hours=hours if record.load_hours is None else record.load_hours,
            lessons=lessons,
            splits=self._splits_for(at["hours"], hours) if lessons is None else (),
            name=record.name,
            part=record.part,
            shift=record.shift,
            cohorts=at["cohorts"].known("cohort", record.cohorts, self.cohorts),
            students=record.students,
            teachers=None if given is None else at["teachers"].known("teacher", given, self._teacher_ids),
            unavailable=self._unavailable(at, record),
            min_days=record.min_days,
            campus=record.campus,
            demand=demand,
        )

    def _lessons(
        self, at: Cursor, record: SectionRecord, demand: RoomDemand
    ) -> tuple[LessonSpec, ...] | None:
        if record.times and record.lessons is not None:
            at["times"].error(tr("give fixed times or a list of lessons, not both."))
        if record.lessons is None:
            fixed = self._words.lessons(at["times"], record.times)
            return tuple(LessonSpec(length, frozenset({start}), demand) for start, length in fixed) or None
        specs = []
        for index, lesson in enumerate(record.lessons):
            place = at["lessons"][index].named(f"{at.label}, " + tr("lesson {n}", n=index))
            if lesson.length > self._calendar.longest_shift:
                place["length"].error(self._too_long(lesson.length))
            starts = self._words.times(place["at"], lesson.at)
            specs.append(LessonSpec(lesson.length, starts or None, self._demand(place, lesson, demand)))
        return tuple(specs)

    def _splits_for(self, at: Cursor, hours: int) -> tuple[Split, ...]:
        splits = self._splits.get(hours) or (Split((1,) * hours),)
        shortest = min(max(split.lengths, default=0) for split in splits)
        if shortest > self._calendar.longest_shift:
            at.error(
                tr(
                    "under the splits for {hours} hours, {shortest}",
                    hours=hours,
                    shortest=self._too_long(shortest),
                )
            )
        return splits

    def _too_long(self, length: int) -> str:
        longest = count(self._calendar.longest_shift, "slot")
        return tr(
            "a lesson of {length} slots is longer than any shift; the longest has {longest}.",
            length=length,
            longest=longest,
        )

    def _demand(self, at: Cursor, record: DemandRecord, inherited: RoomDemand) -> RoomDemand:
        demand = inherited
        if record.room_type is not None and fold(record.room_type) in (NO_ROOM, "nenhuma", "nenhum"):
            demand = replace(demand, type=NO_ROOM)
        elif record.room_type is not None:
            demand = replace(demand, type=record.room_type)
            self._warn_unless_offered(at["room_type"], tr("is of type"), record.room_type, self._room_types)
        if record.rooms is not None:
            demand = replace(
                demand, rooms=frozenset(at["rooms"].known("room", record.rooms, self.rooms)) or None
            )
        if record.needs is not None:
            demand = replace(demand, needs=tuple(Need(n.feature, n.count, n.level) for n in record.needs))
            for place, need in zip(at["needs"], record.needs, strict=True):
                self._warn_unless_offered(place, tr("has the feature"), need.feature, self._features)
        return demand

    def _warn_unless_offered(self, at: Cursor, verb: str, word: str, offered: Collection[str]) -> None:
        if self.rooms and word not in offered:
            at.warn(
                tr(
                    'no room {verb} "{word}".{hint}',
                    verb=verb,
                    word=word,
                    hint=at.findings.suggestion(word, offered),
                )
            )


def _read_splits(at: Cursor) -> Mapping[int, tuple[Split, ...]]:
    splits = {}
    for key in at.node.fields:
        place = at[key].named(tr("splits for {key} hours", key=key))
        if key.isdecimal() and len(key) < 5:
            # Dearest first, so that of two with the same lengths the cheaper is kept.
            options = sorted(_split_options(place, int(key)), key=lambda split: -split.cost)
            cheapest = {split.lengths: split for split in options}
            splits[int(key)] = tuple(sorted(cheapest.values(), key=lambda split: split.cost))
        else:
            place.named("splits").error(tr('each key is a number of hours, which "{key}" is not.', key=key))
    return splits


def _split_options(at: Cursor, hours: int) -> Iterator[Split]:
    for place in at:
        record = place.as_record("lengths").parse(SplitRecord)
        if record and sum(record.lengths) != hours:
            place.error(
                tr("the lengths add up to {lengths}, not {hours}.", lengths=sum(record.lengths), hours=hours)
            )
        elif record:
            yield Split(tuple(sorted(record.lengths, reverse=True)), record.cost)
