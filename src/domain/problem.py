"""A department's term, ready to be planned."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..common.errors import Fault
from ..common.groups import group, group_many
from ..common.numbers import tidy
from .calendar import Calendar
from .courses import Courses
from .entities import Cohort, Conflict, Link, Pin, Room, Section, Teacher
from .joins import Joins
from .rules import CATALOGUE, Setting


@dataclass(frozen=True, repr=False)
class Problem:
    """Everything that a plan must respect. Entities are keyed by id, in the order of the file."""

    name: str
    calendar: Calendar
    teachers: Mapping[str, Teacher]
    cohorts: Mapping[str, Cohort]
    rooms: Mapping[str, Room]
    sections: Mapping[str, Section]
    settings: tuple[Setting, ...] = ()
    conflicts: tuple[Conflict, ...] = ()
    links: tuple[Link, ...] = ()
    pins: tuple[Pin, ...] = ()
    hour_factor: float = 1
    joint: bool = False
    warnings: tuple[Fault, ...] = field(default=(), compare=False)
    source: object = field(default=None, compare=False)  # what it was read from; only `formats` looks inside
    accept_given: bool = False  # `scoring.with_given_accepted` must then have filled in the settings

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {len(self.teachers)} teachers, {len(self.sections)} sections>"

    @property
    def last_phase(self) -> int:
        """2 if it lists no rooms, else 3."""
        return 3 if self.rooms else 2

    @cached_property
    def joins(self) -> Joins:
        """Its `together` links, followed through."""
        return Joins(self.sections, self.links_of("together"))

    @cached_property
    def courses(self) -> Courses:
        """Its sections as phase 1 staffs them, and the loads that they give."""
        return Courses(self.calendar, self.sections, self.joins)

    @cached_property
    def is_plain(self) -> bool:
        """Whether each class is one section's, with its teachers, every week, on slots that never overlap."""
        specs = [spec for section in self.sections.values() for spec in section.lessons or ()]
        return not (
            self.calendar.has_overlaps
            or self.links_of("together")
            or any(section.weeks for section in self.sections.values())
            or any(spec.weeks or spec.clock or spec.teachers is not None for spec in specs)
            or any(setting.accepted for setting in self.settings)
            or (self.accept_given and any(spec.is_fixed for spec in specs))
        )

    def settings_of(self, rule: str) -> Sequence[Setting]:
        """A rule's settings. There are none if it is off."""
        return self._settings_by_rule.get(rule, ())

    def settings_in(self, phase: int) -> list[Setting]:
        """The settings of the rules of one phase."""
        return [setting for setting in self.settings if CATALOGUE[setting.rule].phase == phase]

    def is_hard(self, rule: str, entity_id: str) -> bool:
        """Whether the rule's amount must be 0 for this entity."""
        return any(setting.binds(entity_id) for setting in self.settings_of(rule))

    def balanced(self, setting: Setting) -> list[Teacher]:
        """The teachers whose workloads a setting compares."""
        return [t for t in self.teachers.values() if t.balanced and setting.covers(t.id)]

    def needs_whole_load(self, teacher_id: str) -> bool:
        """Whether a hard rule on the teacher's week may be met only thanks to some further section."""
        return any(setting.covers(teacher_id) for setting in self.mendable_by_sections)

    @cached_property
    def mendable_by_sections(self) -> Sequence[Setting]:
        """The hard settings on a teacher's week that are not monotone, such as that on idle slots."""
        hard = ((setting, CATALOGUE[setting.rule]) for setting in self.settings_in(2) if setting.is_hard)
        return [setting for setting, rule in hard if rule.scope == "teacher" and not rule.monotone]

    def links_of(self, kind: str) -> list[Link]:
        return [link for link in self.links if link.kind == kind]

    def pins_of(self, section_id: str) -> Sequence[Pin]:
        """The pins on a section and on its lessons."""
        return self._pins_by_section.get(section_id, ())

    def with_pins(self, pins: Iterable[Pin]) -> "Problem":
        """A copy with these pins after its own."""
        return replace(self, pins=(*self.pins, *pins))

    def without_soft_rules(self) -> "Problem":
        """The same valid plans, at no cost. A weight on `unstaffed` stays, since it allows vacancies."""
        return replace(self, settings=tuple(s for s in self.settings if s.is_hard or s.rule == "unstaffed"))

    def may_go_unstaffed(self, section: Section) -> bool:
        """Whether `unstaffed` has a weight for this section, and no hard setting overrules it."""
        settings = [setting for setting in self.settings_of("unstaffed") if setting.covers(section.id)]
        return bool(settings) and not any(setting.is_hard for setting in settings)

    def keeps_to_shift(self, section: Section) -> bool:
        """Whether its `shift` tells, before there are any times, that it meets there in every week."""
        specs = section.lessons or ()
        may_stray = self.accept_given and any(spec.is_fixed for spec in specs)
        return not (may_stray or section.weeks or any(spec.weeks for spec in specs))

    def workload(self, teacher: Teacher, hours: float) -> float:
        """What so many class hours come to for a teacher, with their other duties."""
        return tidy(self.hour_factor * hours + teacher.extra_hours)

    def able_to_teach(self, section: Section) -> Sequence[str]:
        """The teachers whose `can_teach` or `must_teach` allows the section, in the order of the file.

        Sections that the same lists name get the very same tuple, so that this is no table of all by all.
        """
        names = tuple(name for name in dict.fromkeys(section.names) if name in self._teachers_by_skill)
        if names not in self._able:
            found = {entry for name in (None, *names) for entry in self._teachers_by_skill.get(name, ())}
            self._able[names] = tuple(teacher for _, teacher in sorted(found))
        return self._able[names]

    @cached_property
    def _able(self) -> dict[tuple[str, ...], tuple[str, ...]]:
        return {}

    @cached_property
    def compiled(self) -> dict[type, object]:
        """Where a later layer keeps what it has worked out from this problem, under that thing's class."""
        return {}

    @cached_property
    def obliged(self) -> Mapping[str, str]:
        """The teacher who must teach each open section that has one."""
        bound = {name: teacher.id for teacher in self.teachers.values() for name in teacher.must_teach}
        open_sections = (section for section in self.sections.values() if section.is_open)
        return {s.id: bound[name] for s in open_sections for name in s.names if name in bound}

    def obliged_to(self, section: Section) -> Sequence[str]:
        """All who must teach an open section. They can be several if it has a `teacher_count`."""
        if section.id not in self.obliged or section.teacher_count == 1:
            return [self.obliged[section.id]] if section.id in self.obliged else []
        return [teacher.id for teacher in self.teachers.values() if teacher.must(section)]

    @cached_property
    def _teachers_by_skill(self) -> Mapping[str | None, Sequence[tuple[int, str]]]:
        """Under None are those who can teach anything."""

        def skills(entry: tuple[int, str]) -> Iterable[str | None]:
            teacher = self.teachers[entry[1]]
            return [None] if teacher.can_teach is None else teacher.can_teach | teacher.must_teach

        return group_many(enumerate(self.teachers), skills)

    @cached_property
    def _settings_by_rule(self) -> Mapping[str, Sequence[Setting]]:
        return group(self.settings, lambda setting: setting.rule)

    @cached_property
    def _pins_by_section(self) -> Mapping[str, Sequence[Pin]]:
        return group(self.pins, lambda pin: pin.section)
