"""The teachers, cohorts, rooms and sections of a problem file."""

from collections.abc import Collection, Iterator
from typing import TypeVar

from immutabledict import immutabledict

from ..domain.calendar import Calendar
from ..domain.entities import Cohort, Room, Section, Teacher
from ..domain.meetings import Times
from ..text.language import tr
from ..text.words import fold
from .cursor import Cursor
from .demand_reader import DemandReader
from .schema import CohortRecord, EntityRecord, RoleRecord, RoomRecord, SectionRecord, TeacherRecord
from .section_reader import SectionReader
from .time_words import TimeWords

AnyEntityRecord = TypeVar("AnyEntityRecord", bound=EntityRecord)

_ROLE_SYNONYMS = {
    name: names
    for names in (
        ("regular", "efetivo", "efetiva"),
        ("head", "chefe", "coordenador", "coordenadora"),
        ("substitute", "substituto", "substituta"),
    )
    for name in names
}
_SUBJECT = "section, discipline or area"
_ROLE_FIELDS = ("min_hours", "max_hours", "max_areas", "balanced", "fill")


class EntityReader:
    """Reads each kind after those that it refers to: cohorts, rooms, sections, then teachers."""

    def __init__(self, root: Cursor, calendar: Calendar, words: TimeWords) -> None:
        self._words = words
        self.places: dict[tuple[str, str], Cursor] = {}
        self._roles = dict(self._read_roles(root["roles"]))
        teachers = list(self._records(root["teachers"], "teacher", TeacherRecord))
        teacher_ids = dict.fromkeys(record.id for _, record in teachers)
        self.cohorts = {
            record.id: Cohort(record.id, record.name, self._unavailable(at, record))
            for at, record in self._records(root["cohorts"], "cohort", CohortRecord)
        }
        self.rooms = {r.id: self._room(at, r) for at, r in self._records(root["rooms"], "room", RoomRecord)}
        self._demands = DemandReader(self.rooms)
        ids: dict[str, Collection[str]] = {"teacher": teacher_ids, "cohort": self.cohorts}
        sections = SectionReader(root, calendar, words, self._demands, ids)
        self.typed_numbers = sections.typed_numbers
        self.faulty_sections: set[str] = set()
        self.sections = {section.id: section for section in self._sections(root["sections"], sections)}
        self._subjects = dict.fromkeys(
            name
            for section in self.sections.values()
            for name in (section.id, section.discipline, section.area)
        )
        self.teachers = {record.id: self._teacher(at, record) for at, record in teachers}

    def _records(
        self, at: Cursor, kind: str, schema: type[AnyEntityRecord]
    ) -> Iterator[tuple[Cursor, AnyEntityRecord]]:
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

    def _sections(self, at: Cursor, reader: SectionReader) -> Iterator[Section]:
        faults = len(at.findings.errors)
        for place, record in self._records(at, "section", SectionRecord):
            yield reader.read(place, record)
            if len(at.findings.errors) > faults:
                self.faulty_sections.add(record.id)
            faults = len(at.findings.errors)

    def _unavailable(self, at: Cursor, record: EntityRecord | RoleRecord) -> Times:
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
            prefers=tuple(
                self._offered(at["prefers"][rank], tied) for rank, tied in enumerate(record.prefers)
            ),
            must_teach=frozenset(at["must_teach"].known(_SUBJECT, record.must_teach, self._subjects)),
            can_teach=None if record.can_teach is None else self._offered(at["can_teach"], record.can_teach),
            unavailable=away | self._unavailable(at, record),
            avoid=self._words.times(at["avoid"], record.avoid),
            wants=self._words.times(at["wants"], record.wants),
            needs=self._demands.needs(at["needs"], record.needs),
            **terms,
        )

    def _offered(self, at: Cursor, names: list[str]) -> frozenset[str]:
        """The names that this term has. A teacher's lists outlive a term, so any other is only a warning."""
        for index, name in enumerate(names):
            if name not in self._subjects:
                cause = tr('no section, discipline or area "{name}" is offered this term.', name=name)
                at[index].warn(cause + at.findings.suggestion(name, self._subjects))
        return frozenset(name for name in names if name in self._subjects)

    def _room(self, at: Cursor, record: RoomRecord) -> Room:
        facts = (record.capacity, record.type, immutabledict(record.features), record.campus, record.position)
        return Room(record.id, record.name, *facts, self._unavailable(at, record))
