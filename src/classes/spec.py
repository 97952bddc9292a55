"""A class: what is placed as one, with the teachers, cohorts and room that it occupies.

Joint classes, a lesson's own teachers and teachers' needs end here. The scorer, the models and the search
all see a lesson through its `ClassSpec`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from ..common.groups import group
from ..domain.entities import LessonSpec, Need, Pin, Section
from ..domain.plans import Assignment
from ..domain.rules import Setting
from ..domain.weeks import Weeks


class RoomRequest(NamedTuple):
    """What a class asks of its room, over all its codes and teachers."""

    takes_room: bool
    students: int | None
    types: tuple[str, ...]
    campuses: tuple[str, ...]
    rooms: frozenset[str] | None
    needs: tuple[Need, ...]


class Member(NamedTuple):
    """One code's lesson in a class."""

    section: Section
    number: int
    spec: LessonSpec


@dataclass(frozen=True, eq=False, slots=True)
class ClassSpec:
    """A lesson together with all that are joined to it, under one assignment of teachers.

    The `given_` fields hold what staff have already decided, and are empty unless the problem says
    `accept_given`: a hard rule that they break by themselves is accepted.
    """

    members: tuple[Member, ...]
    sections: tuple[str, ...]
    teachers: tuple[str, ...]
    cohorts: tuple[str, ...]
    main_cohorts: tuple[str, ...]
    campus: str | None
    weeks: tuple[Weeks, ...]  # the sets of weeks of which it takes one
    pins: tuple[Pin, ...]
    request: RoomRequest
    given_request: RoomRequest  # without the needs of teachers who were chosen
    given_teachers: tuple[str, ...] = ()
    has_given_time: bool = False
    given_room: str | None = None

    @property
    def has_given_place(self) -> bool:
        """Whether both its time and its room are given."""
        return self.has_given_time and self.given_room is not None

    def is_given_for(self, kind: str, holder: str) -> bool:
        """Whether given data alone puts it, at its time, in the week of this teacher, cohort or room."""
        if kind == "teacher":
            return self.has_given_time and holder in self.given_teachers
        return self.has_given_time and (kind != "room" or holder == self.given_room)

    def is_covered_by(self, setting: Setting) -> bool:
        """Whether a setting whose scope is sections names any of its codes."""
        return any(map(setting.covers, self.sections))


def class_spec(assignment: Assignment, section_id: str, index: int, length: int) -> ClassSpec:
    """The class of a section's lesson. `length` serves where the section does not list its lessons."""
    if (key := (section_id, index, length)) not in assignment.classes:
        assignment.classes[key] = _class_spec(assignment, *key)
    return cast(ClassSpec, assignment.classes[key])


def _class_spec(assignment: Assignment, section_id: str, index: int, length: int) -> ClassSpec:
    problem = assignment.problem
    codes = ((problem.sections[code], n) for code, n in problem.joins.members(section_id, index))
    members = tuple(Member(s, n, s.spec(n, length)) for s, n in codes if s.hours or s.id == section_id)
    teachers, lead = assignment.teachers_in(section_id, index), members[0]
    request = _request(members, (need for teacher in teachers for need in problem.teachers[teacher].needs))
    spec = ClassSpec(
        members,
        sections=tuple(section.id for section, _, _ in members),
        teachers=teachers,
        cohorts=_distinct(cohort for section, _, _ in members for cohort in section.cohorts),
        main_cohorts=_distinct(section.main_cohort for section, _, _ in members),
        campus=next((section.campus for section, _, _ in members if section.campus), None),
        weeks=lead.spec.weeks or lead.section.weeks or (problem.calendar.all_weeks,),
        pins=tuple(pin for section, n, _ in members for pin in problem.pins_of(section.id) if pin.covers(n)),
        request=request,
        given_request=request,
    )
    return _with_given(assignment, spec) if problem.accept_given else spec


def _with_given(assignment: Assignment, spec: ClassSpec) -> ClassSpec:
    stated = (
        own.teachers if own.teachers is not None else section.teachers for section, _, own in spec.members
    )
    teachers = _distinct(teacher for names in stated for teacher in names or ())
    needs = (need for teacher in teachers for need in assignment.problem.teachers[teacher].needs)
    rooms = spec.request.rooms or ()
    return replace(
        spec,
        given_request=_request(spec.members, needs),
        given_teachers=teachers,
        has_given_time=len(spec.weeks) == 1 and any(member.spec.is_fixed for member in spec.members),
        given_room=min(rooms) if len(rooms) == 1 and spec.request.takes_room else None,
    )


def _request(members: Sequence[Member], teachers_needs: Iterable[Need]) -> RoomRequest:
    demands = [member.spec.demand for member in members if member.spec.demand.takes_room]
    counts = [section.students for section, _, _ in members if section.students is not None]
    lists = [demand.rooms for demand in demands if demand.rooms is not None]
    needs = demands[0].needs if len(demands) == 1 else _added(n for demand in demands for n in demand.needs)
    return RoomRequest(
        takes_room=bool(demands),
        students=sum(counts) if counts else None,
        types=_distinct(demand.type for demand in demands),
        campuses=_distinct(section.campus for section, _, _ in members),
        rooms=frozenset.intersection(*lists) if lists else None,
        needs=needs + tuple(need for need in dict.fromkeys(teachers_needs) if need not in needs),
    )


def _added(needs: Iterable[Need]) -> tuple[Need, ...]:
    """Codes that need 20 and 15 computers need 35. Codes that each need one projector share it."""
    added = []
    for alike in group(needs, lambda need: (need.feature, need.level)).values():
        counts = [need.count for need in alike]
        added.append(replace(alike[0], count=sum(counts) if max(counts) > 1 else 1))
    return tuple(added)


def _distinct(names: Iterable[str | None]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, names)))
