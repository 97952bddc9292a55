"""A problem without some of its conditions. Whatever plan it had, it still has."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from immutabledict import immutabledict

from ..domain.entities import Cohort, LessonSpec, Link, Pin, Ref, Room, RoomDemand, Section, Split, Teacher
from ..domain.explanation import Condition
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting
from ..scoring import with_given_accepted

Entity = TypeVar("Entity", Teacher, Cohort, Room, Section)


def relaxed(problem: Problem, dropped: Iterable[Condition]) -> Problem:
    """It has no soft rules either, since only the existence of a plan is in question."""
    conditions = list(dropped)
    eased = _Relaxer(problem, conditions).problem()
    return with_given_accepted(eased) if any(each.kind == "accept_given" for each in conditions) else eased


def needs_every_section(conditions: Iterable[Condition]) -> bool:
    """Whether a rule among them may be met only thanks to some lesson, as one that fills an idle slot is."""
    rules = (CATALOGUE[condition.kind] for condition in conditions if condition.kind in CATALOGUE)
    return any(rule.phase > 1 and not rule.monotone for rule in rules)


class _Relaxer:
    def __init__(self, problem: Problem, dropped: Iterable[Condition]) -> None:
        self._problem = problem
        self._gone: dict[str, set[object]] = {}
        for condition in dropped:
            self._gone.setdefault(condition.kind, set()).add(condition.key)

    def problem(self) -> Problem:
        problem = self._problem
        return replace(
            problem,
            calendar=replace(problem.calendar, closed=frozenset())
            if self._keys("closed")
            else problem.calendar,
            teachers=self._each("teacher", problem.teachers, self._teacher),
            cohorts=self._each("cohort", problem.cohorts, lambda cohort: cohort),
            rooms=self._each("room", problem.rooms, lambda room: room),
            sections=self._each("section", problem.sections, self._section),
            settings=tuple(self._settings()),
            conflicts=tuple(
                c for number, c in enumerate(problem.conflicts) if number not in self._keys("conflict")
            ),
            links=tuple(self._links()),
            pins=tuple(self._pins()),
            joint=False,
        )

    def _keys(self, kind: str) -> Collection[object]:
        return self._gone.get(kind, ())

    def _each(
        self, kind: str, entities: Mapping[str, Entity], relax: Callable[[Entity], Entity]
    ) -> Mapping[str, Entity]:
        def free(entity: Entity) -> Entity:
            return (
                replace(entity, unavailable=frozenset())
                if Ref(kind, entity.id) in self._keys("unavailable")
                else entity
            )

        return immutabledict({name: relax(free(entity)) for name, entity in entities.items()})

    def _teacher(self, teacher: Teacher) -> Teacher:
        if teacher.id in self._keys("must_teach"):  # what one had to teach, one still can
            able = None if teacher.can_teach is None else teacher.can_teach | teacher.must_teach
            teacher = replace(teacher, must_teach=frozenset(), can_teach=able)
        if teacher.id in self._keys("needs"):
            teacher = replace(teacher, needs=())
        lifted = [name for name in ("min_hours", "max_hours", "can_teach") if teacher.id in self._keys(name)]
        return replace(teacher, **dict.fromkeys(lifted)) if lifted else teacher  # type: ignore[arg-type]

    def _section(self, section: Section) -> Section:
        if section.id in self._keys("shift"):
            section = replace(section, shift="any")
        if section.id in self._keys("lessons"):
            return replace(
                section, hours=0, lessons=(), splits=(), patterns=(), min_days=None, untimed=section.taught
            )
        if section.id in self._keys("at") and section.lessons:
            section = replace(section, lessons=tuple(self._freed(section, spec) for spec in section.lessons))
        if self._has_lost_patterns(section):
            cuts = {tuple(sorted((n for _, n in each.lessons), reverse=True)) for each in section.patterns}
            section = replace(section, patterns=(), splits=tuple(map(Split, sorted(cuts))))
        if section.id in self._keys("room"):
            lessons = section.lessons and tuple(
                replace(s, demand=_any_room(s.demand)) for s in section.lessons
            )
            section = replace(section, lessons=lessons, demand=_any_room(section.demand), campus=None)
        return section

    def _freed(self, section: Section, spec: LessonSpec) -> LessonSpec:
        """The lesson at any start. It stays if, on the grid, it would fit nowhere or not its partners."""
        calendar = self._problem.calendar
        length = calendar.slots_worth(spec.length, spec.clock)
        fits = any(calendar.holds(start, length) for start in range(len(calendar.slots)))
        if (spec.clock and section.id in self._problem.joins) or (spec.as_typed and not fits):
            return spec
        return replace(spec, at=None, length=length, clock=None, as_typed=False)

    def _has_lost_patterns(self, section: Section) -> bool:
        return self._problem.joins.codes(section.id)[0] in self._keys("patterns")

    def _settings(self) -> Iterator[Setting]:
        sections = self._problem.sections.values()
        once_fixed = {s.id for s in sections if s.id in self._keys("at") and s.has_fixed_times}
        once_fixed.update(section.id for section in sections if self._has_lost_patterns(section))
        for number, setting in enumerate(self._problem.settings):
            if setting.is_hard and setting.rule != "unstaffed":
                keys = self._keys(setting.rule)
                exempt = {key[1] for key in keys if isinstance(key, tuple) and key[0] == number}
                exempt |= once_fixed if CATALOGUE[setting.rule].on_days else set()
                if "" not in exempt:
                    yield replace(setting, exempt=setting.exempt | exempt)
        optional = (
            s.id for s in sections if s.id in self._keys("staffing") or self._problem.may_go_unstaffed(s)
        )
        yield Setting("unstaffed", 0, only=frozenset(optional))

    def _links(self) -> Iterator[Link]:
        for number, link in enumerate(self._problem.links):
            gone = () if link.kind in ("same_teacher", "together") else self._keys("lessons")
            sections = tuple(section for section in link.sections if section not in gone)
            if number not in self._keys("link") and len(sections) > 1:
                yield replace(link, sections=sections)

    def _pins(self) -> Iterator[Pin]:
        for number, pin in enumerate(self._problem.pins):
            if number not in self._keys("pin"):
                untimed = pin.section in self._keys("lessons")
                yield Pin(pin.section, teacher=pin.teacher, not_teacher=pin.not_teacher) if untimed else pin


def _any_room(demand: RoomDemand) -> RoomDemand:
    return RoomDemand() if demand.takes_room else demand
