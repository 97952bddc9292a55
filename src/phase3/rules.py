"""The rules of phase 3."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import product

from ..classes.placements import Edges, Placement, party_of
from ..classes.room_fit import MISFIT, walk
from ..classes.spec import ClassSpec
from ..common.groups import group, group_many
from ..domain.entities import Room
from ..domain.meetings import Time
from ..domain.rules import Setting
from ..domain.weeks import week_groups
from ..solvers.linear import Expr, total
from ..solvers.model import Tag, tag
from .rooming import Rooming


def misfit(rooming: Rooming, setting: Setting) -> None:
    """Each room is priced by how badly it suits the class. Under a hard rule no such room is offered."""
    measure, rooms = MISFIT[setting.rule], rooming.problem.rooms
    for kind, placements in group(rooming.rooms_of, lambda placement: placement.kind).items():
        if kind.spec.is_covered_by(setting) and not setting.is_hard:
            amount = total(
                lessons * measure(setting, kind.spec.request, rooms[room])
                for room, lessons in rooming.in_rooms(placements).items()
            )
            share = setting.scaled(rooming.problem.calendar.share([kind.weeks]))
            rooming.model.charge(share, amount, tag(setting.rule, section=kind.spec.sections[0]))


def cohort_rooms(rooming: Rooming, setting: Setting) -> None:
    """A binary for each room that the cohort's own sections use."""
    for cohort, placements in group_many(rooming.rooms_of, lambda p: p.spec.main_cohorts).items():
        if setting.covers(cohort):
            _further_rooms(rooming, setting, placements, tag(setting.rule, cohort=cohort))


def section_rooms(rooming: Rooming, setting: Setting) -> None:
    """A binary for each room that the section uses."""
    for section, placements in group_many(rooming.rooms_of, lambda p: p.spec.sections).items():
        if setting.covers(section):
            _further_rooms(rooming, setting, placements, tag(setting.rule, section=section))


def cohort_walk(rooming: Rooming, setting: Setting) -> None:
    """The distance between the rooms of back-to-back lessons, once for each cohort that they share."""
    _moves(rooming, setting, lambda spec: spec.cohorts, partial(walk, setting))


def teacher_room_change(rooming: Rooming, setting: Setting) -> None:
    """Back-to-back lessons in different rooms, once for each teacher that they share."""
    _moves(rooming, setting, lambda spec: spec.teachers, lambda here, there: here is not there)


def cleaning(rooming: Rooming, setting: Setting) -> None:
    """A room's classes fill all its open slots of a day."""
    calendar = rooming.problem.calendar
    for weeks in week_groups(calendar.all_weeks, (placement.kind.weeks for placement in rooming.rooms_of)):
        in_week = [placement for placement in rooming.rooms_of if weeks <= placement.kind.weeks]
        for day, placements in group(in_week, lambda placement: placement.day).items():
            _full_days(rooming, setting.scaled(calendar.share([weeks])), day, placements)


def _full_days(rooming: Rooming, setting: Setting, day: int, placements: Sequence[Placement]) -> None:
    calendar, model = rooming.problem.calendar, rooming.model

    def flags(some: Sequence[Placement], time: Time | None) -> Mapping[str, list[Expr]]:
        """For each room, sums of 0 or 1. Only regular classes that count for one slot exclude each other."""
        rivals = group(some, lambda p: None if p.kind.is_regular and time in p.times else p).values()
        options = (option for own in rivals for option in rooming.in_rooms(own).items())
        return {room: [x for _, x in own] for room, own in group(options, lambda option: option[0]).items()}

    shaded = group_many(placements, lambda placement: calendar.shadow(placement.meeting))
    by_time = {time: flags(some, time) for time, some in shaded.items()}
    for room in (room for room in rooming.problem.rooms.values() if setting.covers(room.id)):
        shut, row = calendar.closed | room.unavailable, tag(setting.rule, room=room.id)
        times = [(day, slot) for slot in range(len(calendar.slots)) if (day, slot) not in shut]
        if times and all(room.id in by_time.get(time, ()) for time in times):
            taken = total(model.any_of(by_time[time][room.id], row) for time in times)
            model.charge_excess(setting, row, taken - (len(times) - 1))
        elif not times:  # only a class that was given this room and time can be there
            model.charge(setting, model.any_of(flags(placements, None).get(room.id, ()), row), row)


def _further_rooms(rooming: Rooming, setting: Setting, placements: Sequence[Placement], row: Tag) -> None:
    # Classes that start together cannot share a room, so their sum is a flag too, and a tighter one.
    by_start = [rooming.in_rooms(own) for own in group(placements, lambda p: p.rivalry(p.time)).values()]
    by_room = group((option for options in by_start for option in options.items()), lambda option: option[0])
    if len(placements) > 1 and len(by_room) > 1:
        used = total(rooming.model.any_of((x for _, x in flags), row) for flags in by_room.values())
        rooming.model.at_least(used, 1, row)
        rooming.model.charge(setting, used - 1, row)


def _moves(
    rooming: Rooming,
    setting: Setting,
    people: Callable[[ClassSpec], Iterable[str]],
    distance: Callable[[Room, Room], int],
) -> None:
    """Charge the distance for each pair of classes of which one ends where the other starts."""
    parties = [Edges(placements) for placements in group(rooming.rooms_of, party_of).values()]
    by_person = group_many(parties, lambda party: filter(setting.covers, people(party.spec)))
    pairs = Counter(pair for own in by_person.values() for pair in product(own, repeat=2))
    for (before, after), sharing in pairs.items():
        for first, second in before.followed_by(after):
            row = tag(setting.rule, section=first[0].section, other=second[0].section)
            reach = _distances(rooming, rooming.in_rooms(first), rooming.in_rooms(second), distance)
            share = rooming.problem.calendar.share([first[0].kind.weeks & second[0].kind.weeks])
            rooming.model.charge_excess(setting.scaled(share), row, *reach, times=sharing)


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
