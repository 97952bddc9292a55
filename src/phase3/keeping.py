"""How many lessons of an earlier plan end up in another room, counted as `diff` counts them."""

from collections.abc import Mapping, Sequence

from ..classes.placements import Placement, overlapping
from ..common.groups import group, group_many
from ..domain.calendar import Calendar
from ..domain.plans import Lesson
from ..solvers.linear import ZERO, Expr, total
from ..solvers.model import Model, Tag

_ROW = Tag("least_change")
RoomsOf = Mapping[Placement, Mapping[str, Expr]]


def former_rooms(
    model: Model, calendar: Calendar, chosen: Mapping[Placement, Expr], lessons: Sequence[Lesson]
) -> RoomsOf:
    """Only the rooms that each section had.

    That is enough to bound the changes, at a fraction of the size.
    """
    had = group((lesson for lesson in lessons if lesson.room), lambda lesson: lesson.section)
    rooms_of = {}
    for placement, taken in chosen.items():
        rooms = placement.rooms & {old.room for code in placement.spec.sections for old in had.get(code, ())}
        rooms_of[placement] = {room: model.binary(_ROW) for room in sorted(rooms)}
        model.at_most(total(rooms_of[placement].values()), taken, _ROW)
    rivals = [placement for placement, own in rooms_of.items() if own and not placement.spec.has_given_place]
    for at_once in overlapping(calendar, rivals):
        for room, users in group_many(at_once, rooms_of.__getitem__).items():
            if len({placement.section for placement in users}) > 1:
                model.at_most(total(rooms_of[placement][room] for placement in users), 1, _ROW)
    return rooms_of


def rooms_lost(
    model: Model,
    calendar: Calendar,
    present: Mapping[Placement, Expr],
    rooms_of: RoomsOf,
    lessons: Sequence[Lesson],
) -> Expr:
    """A lesson that stays keeps its room or loses it. One that moves may hand it to any that is new."""
    placements, lost = group_many(rooms_of, lambda placement: placement.spec.sections), []
    for section, own in group(lessons, lambda lesson: lesson.section).items():
        options = placements.get(section, [])
        same = {old: [p for p in options if p.meeting == old.meeting(calendar)] for old in own}
        fresh = set(options).difference(*same.values())
        for room, were_in in group(own, lambda lesson: lesson.room or "").items():
            if room:
                there = [placement for old in were_in for placement in same[old]]
                stayed = total(present[placement] for placement in there)
                followed = total(rooms_of[p].get(room, ZERO) for p in options if p in fresh)
                lost.append(stayed - total(rooms_of[p].get(room, ZERO) for p in there))
                lost.append(model.excess([len(were_in) - stayed - followed], _ROW))
    return total(lost)
