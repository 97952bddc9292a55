"""Counting checks. Each one that fails proves at once, and without a solver, that there is no plan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ...domain.choices import (
    Kind,
    allowed_starts,
    forced_teachers,
    kinds_of,
    layouts_of,
    needs_teacher,
    teachers_for,
)
from ...domain.entities import Ref, Section
from ...domain.explanation import Shortage
from ...domain.groups import group, group_many
from ...domain.language import tr
from ...domain.meetings import Times
from ...domain.numbers import tidy
from ...domain.problem import Problem
from ...domain.room_fit import RoomFinder
from ...domain.words import count, listing, shift_name
from ...scoring.violation import refs

Member = TypeVar("Member")

_MOST_SHOWN = 20
_MOST_POOLS = 40  # sets of teachers, slots or rooms that are tried for each kind of count


@dataclass(frozen=True)
class _Demand:
    """A section's hours, with every slot and room in which any of them could fall."""

    section: Section
    slots: Times
    rooms: frozenset[str] | None  # None unless every lesson takes one


def shortages(problem: Problem, until: int = 3) -> list[Shortage]:
    found = [*_too_many_hours(problem), *_too_few_hours(problem)]
    if until > 1:
        teachers, finder = forced_teachers(problem), RoomFinder(problem)
        timed = (section for section in problem.sections.values() if section.hours)
        checked = [_demand(problem, section, teachers[section.id], finder) for section in timed]
        demands = [each for each in checked if isinstance(each, _Demand)]
        found += [each for each in checked if isinstance(each, Shortage)]
        found += [*_full_cohorts(problem, demands), *_full_teachers(problem, demands, teachers)]
        found += _full_rooms(problem, demands)
    return found


def verdict_of(found: Sequence[Shortage]) -> str:
    lines = [shortage.message for shortage in found[:_MOST_SHOWN]]
    lines += [tr("And {n} more.", n=len(found) - _MOST_SHOWN)] if len(found) > _MOST_SHOWN else []
    return (" " if len(lines) == 1 else "\n  - ").join([tr("No plan exists."), *lines])


def _too_many_hours(problem: Problem) -> Iterator[Shortage]:
    """Sections that only some teachers can take, against the most that those may teach."""
    claims: list[tuple[frozenset[str], Section]] = []
    for section in problem.sections.values():
        claims += [(frozenset({teacher}), section) for teacher in section.teachers or ()]
        if section.is_open and needs_teacher(problem, section):
            claims.append((frozenset(teachers_for(problem, section)), section))
    by_pool = {pool: [section for _, section in own] for pool, own in group(claims, lambda c: c[0]).items()}
    for section in by_pool.pop(frozenset(), ()):
        yield Shortage(
            1, tr("No teacher may take section {id}.", id=section.id), refs("section", [section.id])
        )
    hard = (t for t in problem.teachers.values() if problem.is_hard("teaching_hours", t.id))
    limits = {teacher.id: teacher.max_hours for teacher in hard if teacher.max_hours is not None}
    blamed: set[str] = set()
    for pool in _pools(by_pool.keys()):
        if pool <= limits.keys() and blamed.isdisjoint(pool):
            sections = [section for own in by_pool if own <= pool for section in by_pool[own]]
            needed, most = tidy(sum(s.load_hours for s in sections)), tidy(sum(limits[t] for t in pool))
            if needed > most:
                blamed |= pool
                text = tr(
                    "{needed} of {sections} can go only to {teachers}, who may take {most} at most.",
                    sections=_ids(sections),
                    needed=count(needed, "hour"),
                    teachers=listing(sorted(pool)),
                    most=most,
                )
                yield Shortage(
                    1, text, refs("teacher", sorted(pool)) + refs("section", (s.id for s in sections))
                )


def _too_few_hours(problem: Problem) -> Iterator[Shortage]:
    minima = {
        teacher.id: least
        for teacher in problem.teachers.values()
        if (least := teacher.min_hours) and problem.is_hard("teaching_hours", teacher.id)
    }
    own: dict[str, float] = dict.fromkeys(minima, 0)
    shared: float = 0
    for section in problem.sections.values() if minima else ():
        takers = minima.keys() & (
            teachers_for(problem, section) if section.teachers is None else section.teachers
        )
        own |= {teacher: own[teacher] + section.load_hours for teacher in takers}
        shared += section.load_hours * (min(1, len(takers)) if section.is_open else len(takers))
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


def _demand(
    problem: Problem, section: Section, teachers: Sequence[str], finder: RoomFinder
) -> _Demand | Shortage:
    layouts = layouts_of(problem, section)
    slots, rooms, faults = {}, {}, {}
    for kind in kinds_of(layouts):
        starts, length = allowed_starts(problem, kind, teachers), kind.spec.length
        if problem.rooms and kind.spec.demand.takes_room:
            rooms[kind] = finder.eligible(section, kind.spec.demand, kind.index)
        usable = [time for time in starts if kind not in rooms or finder.open_at(rooms[kind], *time, length)]
        slots[kind] = {(day, start + n) for day, start in usable for n in range(length)}
        if not usable:
            faults[kind] = _no_place(kind, teachers, bool(starts))
    possible = kinds_of(layout for layout in layouts if faults.keys().isdisjoint(layout.counts))
    if faults and not possible:
        return next(iter(faults.values()))
    in_rooms = frozenset().union(*(rooms[k] for k in possible)) if rooms.keys() >= set(possible) else None
    return _Demand(section, frozenset().union(*(slots[kind] for kind in possible)), in_rooms)


def _no_place(kind: Kind, teachers: Sequence[str], has_times: bool) -> Shortage:
    section, length = kind.section, count(kind.spec.length, "slot")
    who = refs("section", [section.id]) + refs("teacher", teachers) + refs("cohort", section.cohorts)
    if has_times:
        text = tr("No room is suitable and open for a lesson of section {id}.", id=section.id)
        if section.students:
            text += " " + tr("It has {students}.", students=count(section.students, "student"))
        return Shortage(2, text, who)
    text = tr(
        "No time fits a lesson of {length} of section {id}, given its shift, its pins and the "
        "availability of {who}.",
        length=length,
        id=section.id,
        who=listing(ref.id for ref in who),
    )
    return Shortage(2, text, who)


def _full_cohorts(problem: Problem, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    hard = [setting for setting in problem.settings_of("cohort_overlap") if setting.is_hard]
    for cohort, own in group_many(demands, lambda demand: demand.section.cohorts).items():
        if limits := [setting.max for setting in hard if setting.covers(cohort)]:
            yield from _overfull(problem, Ref("cohort", cohort), own, min(limits), len(problem.calendar.days))


def _full_teachers(
    problem: Problem, demands: Sequence[_Demand], teachers: Mapping[str, Sequence[str]]
) -> Iterator[Shortage]:
    hard = [setting for setting in problem.settings_of("teacher_days") if setting.is_hard]
    for teacher, own in group_many(demands, lambda demand: teachers[demand.section.id]).items():
        days = min(
            [len(problem.calendar.days), *(setting.max for setting in hard if setting.covers(teacher))]
        )
        yield from _overfull(problem, Ref("teacher", teacher), own, 1, days)


def _overfull(
    problem: Problem, owner: Ref, demands: Sequence[_Demand], at_once: int, days: int
) -> Iterator[Shortage]:
    """The smallest set of slots that must hold more of the owner's lessons than it can."""
    for pool in _pools(demand.slots for demand in demands):
        sections = [demand.section for demand in demands if demand.slots <= pool]
        by_day = Counter(day for day, _ in pool)
        needed, room = sum(s.slots for s in sections), at_once * sum(n for _, n in by_day.most_common(days))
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
            yield Shortage(2, text, (owner, *refs("section", (section.id for section in sections))))
            return


def _full_rooms(problem: Problem, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    alike = group((demand for demand in demands if demand.rooms), lambda d: (d.rooms or frozenset(), d.slots))
    windows = _pools((slots for _, slots in alike))
    for rooms in _pools((rooms for rooms, _ in alike)):
        confined = [key for key in alike if key[0] <= rooms]
        for pool in windows:
            sections = [demand.section for key in confined if key[1] <= pool for demand in alike[key]]
            needed = sum(section.slots for section in sections)
            if needed > (room := sum(len(pool - problem.rooms[each].unavailable) for each in rooms)):
                text = tr(
                    "{sections} need {needed}, but the rooms that suit them ({rooms}) have only {room}.",
                    sections=_ids(sections),
                    needed=_slots(problem, needed, pool),
                    rooms=listing(sorted(rooms)),
                    room=room,
                )
                yield Shortage(
                    2, text, refs("room", sorted(rooms)) + refs("section", (s.id for s in sections))
                )
                return


def _pools(sets: Iterable[frozenset[Member]]) -> list[frozenset[Member]]:
    """The distinct sets and their union, smallest first.

    Single members are cheap, so all of those are kept.
    """
    counts = Counter(sets)
    pools = [pool for pool in counts if len(pool) == 1] + [
        pool for pool, _ in counts.most_common(_MOST_POOLS)
    ]
    return sorted(dict.fromkeys([*pools, frozenset().union(*counts)]), key=len)


def _slots(problem: Problem, number: int, pool: Times) -> str:
    shifts = {problem.calendar.slots[slot].shift for _, slot in pool}
    if len(shifts) == 1 and len({slot.shift for slot in problem.calendar.slots}) > 1:
        return tr("{n} {shift} slots", n=number, shift=shift_name(shifts.pop()))
    return count(number, "slot")


def _ids(sections: Iterable[Section]) -> str:
    return listing(dict.fromkeys(section.id for section in sections))
