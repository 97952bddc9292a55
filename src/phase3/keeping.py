"""How many lessons of an earlier plan end up in another room, counted as `diff` counts them."""

from collections.abc import Mapping, Sequence
from itertools import chain

from ..classes.placements import Placement, overlapping
from ..common.groups import group, group_many
from ..domain.calendar import Calendar
from ..domain.changes import Sitting
from ..domain.entities import Section
from ..domain.problem import Problem
from ..solvers.linear import ZERO, Expr, total
from ..solvers.model import Model, Tag

_ROW = Tag("least_change")
RoomsOf = Mapping[Placement, Mapping[str, Expr]]
Sittings = Mapping[str, Sequence[Sitting]]


def former_rooms(
    model: Model, calendar: Calendar, chosen: Mapping[Placement, Expr], old: Sittings
) -> RoomsOf:
    """Only the rooms that each section had.

    That is enough to bound the changes, at a fraction of the size.
    """
    rooms_of = {}
    for placement, taken in chosen.items():
        rooms = placement.rooms & {was.room for code in placement.spec.sections for was in old.get(code, ())}
        rooms_of[placement] = {room: model.binary(_ROW) for room in sorted(rooms)}
        model.at_most(total(rooms_of[placement].values()), taken, _ROW)
    rivals = [placement for placement, own in rooms_of.items() if own and not placement.spec.has_given_place]
    for at_once in overlapping(calendar, rivals):
        for room, users in group_many(at_once, rooms_of.__getitem__).items():
            if len({placement.section for placement in users}) > 1:
                model.at_most(total(rooms_of[placement][room] for placement in users), 1, _ROW)
    return rooms_of


def rooms_lost(
    model: Model, problem: Problem, present: Mapping[Placement, Expr], rooms_of: RoomsOf, old: Sittings
) -> Expr:
    """A lesson that stays keeps its room or loses it. One that moves may hand it to any that is new."""

    def in_room(placements: Sequence[Placement], room: str | None) -> Expr:
        if room is None:
            return total(present[p] for p in placements if not p.spec.request.takes_room)
        return total(rooms_of.get(p, {}).get(room, ZERO) for p in placements)

    placements, lost = group_many(present, lambda placement: placement.spec.sections), []
    for section, own in old.items():
        options = placements.get(section, [])
        fresh = group(options, lambda placement: problem.calendar.describe(placement.meeting))
        same = {was.when: fresh.pop(was.when, []) for was in own}
        elsewhen, left_behind = list(chain(*fresh.values())), []
        for room, were_in in group(own, lambda was: was.room).items():
            there = [placement for was in were_in for placement in same[was.when]]
            stayed = total(present[placement] for placement in there)
            lost.append(stayed - in_room(there, room))
            left_behind.append(model.excess([len(were_in) - stayed - in_room(elsewhen, room)], _ROW))
        lessons = total(present[placement] for placement in options)
        dropped = _dropped(model, problem.sections[section], len(own), lessons)
        lost.append(model.excess([total(left_behind) - dropped], _ROW))
    return total(lost)


def _dropped(model: Model, section: Section, before: int, now: Expr) -> Expr:
    """At most the lessons that a section now has fewer. One that is dropped changes no room."""
    counts = _lesson_counts(section)
    if min(counts) >= before:
        return ZERO
    if max(counts) <= before:
        return before - now
    has_fewer, dropped = model.binary(_ROW), model.integer(_ROW, 0, before - min(counts))
    model.at_most(dropped, has_fewer * (before - min(counts)), _ROW)
    model.at_most(dropped, before - now + (1 - has_fewer) * (max(counts) - before), _ROW)
    return dropped


def _lesson_counts(section: Section) -> list[int]:
    if section.patterns:
        return [len(pattern.lessons) for pattern in section.patterns]
    if section.lessons is not None:
        return [len(section.lessons)]
    return [len(split.lengths) for split in section.splits] or [0]
