"""Leaves a different eligible and open room for each lesson in every slot, without choosing it."""

from collections.abc import Mapping
from functools import lru_cache

from ..common.groups import group
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag, tag
from ..solvers.parameters import FORMULATION
from .agenda import Agenda, Placements, most_at_once
from .timetable import Timetable

Rooms = frozenset[str]


def room_supply(timetable: Timetable) -> None:
    """Hall's condition: the lessons confined to any set of rooms are no more than those rooms."""
    if not timetable.problem.rooms:
        return
    for agenda in timetable.in_rooms.by_week:
        for atom in agenda.busiest_atoms:
            row = tag("room_supply", time=timetable.calendar.label(*timetable.atoms.time(atom)))
            _leave_rooms(timetable.model, agenda, agenda.during[atom], row)


def _leave_rooms(model: Model, agenda: Agenda, placements: Placements, row: Tag) -> None:
    # Classes that were knowingly given one room at one time need that room only once.
    seekers = {p.rooms if p.spec.has_given_place else p: p for p in placements}.values()
    by_rooms = group(seekers, lambda placement: placement.rooms)
    most = {rooms: most_at_once(own) for rooms, own in by_rooms.items()}
    demand = {rooms: agenda.lessons(own) for rooms, own in by_rooms.items()}
    pools = _pools(tuple(by_rooms))
    if pools is None:
        _share_out(model, demand, row)
    for pool in pools or ():
        confined = [rooms for rooms in by_rooms if rooms <= pool]
        if sum(most[rooms] for rooms in confined) > len(pool):
            model.at_most(total(demand[rooms] for rooms in confined), len(pool), row)


@lru_cache(maxsize=256)
def _pools(choices: tuple[Rooms, ...]) -> list[Rooms] | None:
    """The unions of overlapping choices, which are the only sets worth a row. None if they are too many."""
    pools, seen = list(choices), set(choices)
    for pool in pools:
        for rooms in choices:
            if not pool.isdisjoint(rooms) and (union := pool | rooms) not in seen:
                seen.add(union)
                pools.append(union)
        if len(pools) > FORMULATION.max_room_pools:
            return None
    return pools


def _share_out(model: Model, demand: Mapping[Rooms, Expr], row: Tag) -> None:
    """The same condition as a flow, from each choice of rooms to groups of rooms that are alike."""
    every_room = sorted(frozenset().union(*demand))
    alike = group(every_room, lambda room: tuple(rooms for rooms in demand if room in rooms))
    served: dict[Rooms, list[Expr]] = {rooms: [] for rooms in demand}
    for choices, members in alike.items():
        flows = [model.integer(row, 0, len(members)) for _ in choices]
        model.at_most(total(flows), len(members), row)
        for rooms, flow in zip(choices, flows, strict=True):
            served[rooms].append(flow)
    for rooms, lessons in demand.items():
        model.at_most(lessons, total(served[rooms]), row)
