"""Counting checks. Each one that fails proves at once, and without a solver, that there is no plan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from ..classes.candidates import forced_assignment, part_of_assignment, teachers_for, teachers_needed
from ..classes.layouts import Bundle, ClassKind, bundles_of
from ..classes.placements import allowed_starts, placements_of
from ..classes.room_fit import RoomFinder
from ..classes.spec import ClassSpec
from ..common.groups import group, group_many
from ..common.numbers import tidy
from ..domain.entities import Ref
from ..domain.explanation import Shortage
from ..domain.meetings import Times
from ..domain.problem import Problem
from ..domain.weeks import Weeks, week_groups
from ..scoring.violation import refs
from ..text.language import tr
from ..text.words import count, listing, shift_name
from .parameters import EXPLANATION

Element = TypeVar("Element")

_MOST_SHOWN = 20


@dataclass(frozen=True)
class _Demand:
    """The slots that classes with the same people must fill, and every slot and room open to them."""

    spec: ClassSpec
    needed: int
    slots: Times
    rooms: frozenset[str] | None  # None unless every class takes one


class _Claim(NamedTuple):
    """Hours of a section that must go to some teacher of a pool."""

    pool: frozenset[str]
    section: str
    hours: float


def shortages(problem: Problem, until: int = 3) -> list[Shortage]:
    """Every count that fails, of those that the phases up to `until` depend on."""
    found = [*_too_many_hours(problem), *_too_few_hours(problem)]
    if until > 1:
        finder = RoomFinder(problem)
        checked = [_Reach(problem, bundle, finder) for bundle in bundles_of(forced_assignment(problem))]
        found += [reach.fault for reach in checked if reach.fault]
        for weeks in week_groups(
            problem.calendar.all_weeks, (k.weeks for reach in checked for k in reach.slots)
        ):
            demands = [demand for reach in checked if not reach.fault for demand in reach.demands(weeks)]
            found += [*_full_cohorts(problem, demands), *_full_teachers(problem, demands)]
            found += _full_rooms(problem, demands)
    return list(dict.fromkeys(found))


def verdict_of(found: Sequence[Shortage]) -> str:
    """That no plan exists, followed by the first of the shortages."""
    lines = [shortage.message for shortage in found[:_MOST_SHOWN]]
    lines += [tr("And {n} more.", n=len(found) - _MOST_SHOWN)] if len(found) > _MOST_SHOWN else []
    return (" " if len(lines) == 1 else "\n  - ").join([tr("No plan exists."), *lines])


def _too_many_hours(problem: Problem) -> Iterator[Shortage]:
    """Sections that only some teachers can take, against the most that those may teach."""
    by_pool = group(_claims(problem), lambda claim: claim.pool)
    for claim in by_pool.pop(frozenset(), ()):
        yield Shortage(
            1, tr("No teacher may take section {id}.", id=claim.section), refs("section", [claim.section])
        )
    hard = (t for t in problem.teachers.values() if problem.is_hard("teaching_hours", t.id))
    limits = {teacher.id: teacher.max_hours for teacher in hard if teacher.max_hours is not None}
    blamed: set[str] = set()
    for pool in _pools(by_pool.keys()):
        if pool <= limits.keys() and blamed.isdisjoint(pool):
            claims = [claim for own in by_pool if own <= pool for claim in by_pool[own]]
            sections = [claim.section for claim in claims]
            needed, most = tidy(sum(claim.hours for claim in claims)), tidy(sum(limits[t] for t in pool))
            if needed > most:
                blamed |= pool
                text = tr(
                    "{needed} of {sections} can go only to {teachers}, who may take {most} at most.",
                    sections=_ids(sections),
                    needed=count(needed, "hour"),
                    teachers=listing(sorted(pool)),
                    most=most,
                )
                yield Shortage(1, text, refs("teacher", sorted(pool)) + refs("section", sections))


def _claims(problem: Problem) -> Iterator[_Claim]:
    given = part_of_assignment(problem, {})
    for course in problem.courses.all:
        for section in course.sections:
            for teacher in section.given_teachers:
                yield _Claim(frozenset({teacher}), section.id, given.hours_in(teacher, section.id))
        if course.open_sections and (needed := teachers_needed(problem, course)):
            # A class that is shared with another section may add nothing to whoever has that one too.
            is_apart = not course.given_teachers and len(problem.joins.partners(course.id)) == len(
                course.sections
            )
            hours = needed * problem.courses.open_hours(course) if is_apart else 0
            yield _Claim(frozenset(teachers_for(problem, course)), course.id, hours)


def _too_few_hours(problem: Problem) -> Iterator[Shortage]:
    minima = {
        teacher.id: least
        for teacher in problem.teachers.values()
        if (least := teacher.min_hours) and problem.is_hard("teaching_hours", teacher.id)
    }
    given = part_of_assignment(problem, {})
    own = {teacher: given.hours(teacher) for teacher in minima}
    shared = sum(own.values())
    for course in (course for course in problem.courses.all if minima and course.open_sections):
        takers, hours = minima.keys() & teachers_for(problem, course), problem.courses.open_hours(course)
        own |= {teacher: own[teacher] + hours for teacher in takers}
        shared += hours * min(course.teacher_count, len(takers))
    groups = [([teacher], hours) for teacher, hours in own.items() if tidy(hours) < minima[teacher]]
    for teachers, hours in groups or [(list(minima), shared)]:
        if tidy(hours) < (needed := tidy(sum(minima[teacher] for teacher in teachers))):
            text = tr(
                "The minimum for {teachers} comes to {needed}, but the sections open to them have only "
                "{hours}.",
                teachers=listing(teachers),
                needed=count(needed, "hour"),
                hours=tidy(hours),
            )
            yield Shortage(1, text, refs("teacher", teachers))


class _Reach:
    """The slots and rooms that each kind of a bundle could take, and its `fault` if no layout fits."""

    def __init__(self, problem: Problem, bundle: Bundle, finder: RoomFinder) -> None:
        self.slots: dict[ClassKind, Times] = {}
        self._rooms: dict[ClassKind, frozenset[str]] = {}
        for kind in bundle.kinds:
            placements = placements_of(problem, kind, finder)
            self.slots[kind] = frozenset(time for placement in placements for time in placement.times)
            if problem.rooms and kind.spec.request.takes_room:
                self._rooms[kind] = finder.eligible(kind.spec)
        self._layouts = [layout for layout in bundle.layouts if all(map(self.slots.get, layout.counts))]
        stuck = [] if self._layouts else [kind for kind in bundle.kinds if not self.slots[kind]]
        self.fault = _no_place(stuck[0], bool(allowed_starts(problem, stuck[0]))) if stuck else None

    def demands(self, weeks: Weeks) -> Iterator[_Demand]:
        """For a group of alike weeks. Only regular classes are counted, since the others may share a slot."""
        possible = dict.fromkeys(kind for layout in self._layouts for kind in layout.counts)
        counted = (kind for kind in possible if kind.is_regular and weeks <= kind.weeks)
        for kinds in group(counted, lambda kind: (kind.spec.sections, kind.spec.teachers)).values():
            needed = min(sum(k.length * layout.counts.get(k, 0) for k in kinds) for layout in self._layouts)
            slots = frozenset().union(*(self.slots[kind] for kind in kinds))
            in_rooms = self._rooms.keys() >= set(kinds)
            rooms = frozenset().union(*(self._rooms[kind] for kind in kinds)) if in_rooms else None
            if needed:
                yield _Demand(kinds[0].spec, needed, slots, rooms)


def _no_place(kind: ClassKind, has_times: bool) -> Shortage:
    spec, name = kind.spec, " + ".join(kind.spec.sections)
    who = refs("section", spec.sections) + refs("teacher", spec.teachers) + refs("cohort", spec.cohorts)
    if has_times:
        text = tr("No room is suitable and open for a lesson of section {id}.", id=name)
        if spec.request.students:
            text += " " + tr("It has {students}.", students=count(spec.request.students, "student"))
        return Shortage(2, text, who)
    text = tr(
        "No time fits a lesson of {length} of section {id}, given its shift, its pins and the "
        "availability of {who}.",
        length=count(kind.length, "slot"),
        id=name,
        who=listing(ref.id for ref in who),
    )
    return Shortage(2, text, who)


def _full_cohorts(problem: Problem, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    for cohort, own in group_many(demands, lambda demand: demand.spec.cohorts).items():
        if limits := [
            setting.max for setting in problem.settings_of("cohort_overlap") if setting.binds(cohort)
        ]:
            yield from _overfull(problem, Ref("cohort", cohort), own, min(limits), len(problem.calendar.days))


def _full_teachers(problem: Problem, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    for teacher, own in group_many(demands, lambda demand: demand.spec.teachers).items():
        limits = (setting.max for setting in problem.settings_of("teacher_days") if setting.binds(teacher))
        yield from _overfull(
            problem, Ref("teacher", teacher), own, 1, min([len(problem.calendar.days), *limits])
        )


def _overfull(
    problem: Problem, owner: Ref, demands: Sequence[_Demand], at_once: int, days: int
) -> Iterator[Shortage]:
    """The smallest set of slots that must hold more of the owner's lessons than it can."""
    for pool in _pools(demand.slots for demand in demands):
        confined = [demand for demand in demands if demand.slots <= pool]
        sections = _codes(confined)
        by_day = Counter(day for day, _ in pool)
        needed, room = (
            sum(demand.needed for demand in confined),
            at_once * sum(n for _, n in by_day.most_common(days)),
        )
        if needed > room:
            values = {
                "id": owner.id,
                "needed": _slots(problem, needed, pool),
                "sections": _ids(sections),
                "room": room,
            }
            if owner.kind == "cohort":
                text = tr("Cohort {id} needs {needed} for {sections}, but has only {room}.", **values)
            elif days < len(by_day):
                limit = count(days, "day")
                text = tr(
                    "Teacher {id} needs {needed} for {sections}, but has only {room} in {limit}.",
                    limit=limit,
                    **values,
                )
            else:
                text = tr("Teacher {id} needs {needed} for {sections}, but has only {room}.", **values)
            yield Shortage(2, text, (owner, *refs("section", sections)))
            return


def _full_rooms(problem: Problem, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    alike = group((demand for demand in demands if demand.rooms), lambda d: (d.rooms or frozenset(), d.slots))
    windows = _pools((slots for _, slots in alike))
    for rooms in _pools((rooms for rooms, _ in alike)):
        confined = [key for key in alike if key[0] <= rooms]
        for pool in windows:
            inside = [demand for key in confined if key[1] <= pool for demand in alike[key]]
            needed, sections = sum(demand.needed for demand in inside), _codes(inside)
            if needed > (room := sum(len(pool - problem.rooms[each].unavailable) for each in rooms)):
                text = tr(
                    "{sections} need {needed}, but the rooms that suit them ({rooms}) have only {room}.",
                    sections=_ids(sections),
                    needed=_slots(problem, needed, pool),
                    rooms=listing(sorted(rooms)),
                    room=room,
                )
                yield Shortage(2, text, refs("room", sorted(rooms)) + refs("section", sections))
                return


def _pools(sets: Iterable[frozenset[Element]]) -> list[frozenset[Element]]:
    """The distinct sets and their union, smallest first.

    Single members are cheap, so all of those are kept.
    """
    counts = Counter(sets)
    pools = [pool for pool in counts if len(pool) == 1] + [
        pool for pool, _ in counts.most_common(EXPLANATION.max_pools)
    ]
    return sorted(dict.fromkeys([*pools, frozenset().union(*counts)]), key=len)


def _slots(problem: Problem, number: int, pool: Times) -> str:
    shifts = {problem.calendar.slots[slot].shift for _, slot in pool}
    if len(shifts) == 1 and len({slot.shift for slot in problem.calendar.slots}) > 1:
        return tr("{n} {shift} slots", n=number, shift=shift_name(shifts.pop()))
    return count(number, "slot")


def _codes(demands: Iterable[_Demand]) -> list[str]:
    return [code for demand in demands for code in demand.spec.sections]


def _ids(sections: Iterable[str]) -> str:
    return listing(dict.fromkeys(sections))
