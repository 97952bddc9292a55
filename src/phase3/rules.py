"""The rules of phase 3."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from ..domain.choices import Placement
from ..domain.entities import Room, Section
from ..domain.groups import group, group_many
from ..domain.room_fit import MISFIT, walk
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Tag, tag
from .rooming import Rooming


def misfit(rooming: Rooming, setting: Setting) -> None:
    """Each room is priced by how badly it suits the lesson. Under a hard rule no such room is offered."""
    measure, rooms = MISFIT[setting.rule], rooming.problem.rooms
    for kind, placements in group(rooming.rooms_of, lambda placement: placement.kind).items():
        if setting.covers(kind.section.id) and not setting.is_hard:
            amount = total(
                lessons * measure(setting, kind.section, kind.spec.demand, rooms[room])
                for room, lessons in rooming.in_rooms(placements).items()
            )
            rooming.model.charge(setting, amount, tag(setting.rule, section=kind.section.id))


def cohort_rooms(rooming: Rooming, setting: Setting) -> None:
    """A binary for each room that the cohort's own sections use."""
    for cohort, placements in group_many(rooming.rooms_of, lambda p: p.section.cohorts[:1]).items():
        if setting.covers(cohort):
            _further_rooms(rooming, setting, placements, tag(setting.rule, cohort=cohort))


def section_rooms(rooming: Rooming, setting: Setting) -> None:
    """A binary for each room that the section uses."""
    for section, placements in group(rooming.rooms_of, lambda placement: placement.section.id).items():
        if setting.covers(section):
            _further_rooms(rooming, setting, placements, tag(setting.rule, section=section))


def cohort_walk(rooming: Rooming, setting: Setting) -> None:
    """The distance between the rooms of back-to-back lessons, once for each cohort that they share."""
    _moves(rooming, setting, lambda section: section.cohorts, partial(walk, setting))


def teacher_room_change(rooming: Rooming, setting: Setting) -> None:
    """Back-to-back lessons in different rooms, once for each teacher that they share."""
    teachers = rooming.assignment.teachers
    _moves(rooming, setting, lambda section: teachers[section.id], lambda here, there: here is not there)


def cleaning(rooming: Rooming, setting: Setting) -> None:
    """A room's lessons fill all its open slots of a day."""
    calendar = rooming.problem.calendar
    loads = {time: rooming.in_rooms(placements) for time, placements in rooming.at.items()}
    for room in rooming.problem.rooms.values():
        shut = calendar.closed | room.unavailable
        for times in group((time for time in calendar.times if time not in shut), lambda t: t[0]).values():
            if setting.covers(room.id) and all(room.id in loads.get(time, ()) for time in times):
                full = total(loads[time][room.id] for time in times) - (len(times) - 1)
                rooming.model.charge_excess(setting, tag(setting.rule, room=room.id), full)


def _further_rooms(rooming: Rooming, setting: Setting, placements: Sequence[Placement], row: Tag) -> None:
    # Lessons that start together cannot share a room, so their sum is a flag too, and a tighter one.
    by_start = [rooming.in_rooms(together) for together in group(placements, lambda p: p.time).values()]
    by_room = group((option for options in by_start for option in options.items()), lambda option: option[0])
    if len(placements) > 1 and len(by_room) > 1:
        used = total(rooming.model.any_of((x for _, x in flags), row) for flags in by_room.values())
        rooming.model.at_least(used, 1, row)
        rooming.model.charge(setting, used - 1, row)


def _moves(
    rooming: Rooming,
    setting: Setting,
    people: Callable[[Section], Iterable[str]],
    distance: Callable[[Room, Room], int],
) -> None:
    """Charge the distance for each pair of sections of which one ends where the other starts."""
    starting = group_many(rooming.rooms_of, lambda p: ((who, p.time) for who in people(p.section)))
    ending = group_many(rooming.rooms_of, lambda p: ((who, (p.day, p.end)) for who in people(p.section)))
    pairs = [
        (tuple(first), tuple(second))
        for (who, time), before in ending.items()
        if setting.covers(who)
        for first in group(before, lambda placement: placement.section.id).values()
        for second in group(starting.get((who, time), ()), lambda placement: placement.section.id).values()
    ]
    for (first, second), sharing in group(pairs, lambda pair: pair).items():
        row = tag(setting.rule, section=first[0].section.id, other=second[0].section.id)
        here, there = rooming.in_rooms(first), rooming.in_rooms(second)
        reach = _distances(rooming, here, there, distance)
        rooming.model.charge_excess(setting, row, *reach, times=len(sharing))


def _distances(
    rooming: Rooming,
    here: Mapping[str, Expr],
    there: Mapping[str, Expr],
    distance: Callable[[Room, Room], int],
) -> list[Expr]:
    """For each first room: the distance on to the second if that room is taken, else zero or less."""
    rooms = rooming.problem.rooms
    alike = group(here, lambda room: tuple(int(distance(rooms[room], rooms[other])) for other in there))
    return [
        total(taken * far for taken, far in zip(there.values(), onward, strict=True))
        - (1 - total(here[room] for room in first_rooms)) * max(onward)
        for onward, first_rooms in alike.items()
        if any(onward)
    ]


RULES: Mapping[str, Callable[[Rooming, Setting], None]] = dict.fromkeys(MISFIT, misfit) | {
    rule.__name__: rule for rule in (cohort_rooms, section_rooms, cohort_walk, teacher_room_change, cleaning)
}
