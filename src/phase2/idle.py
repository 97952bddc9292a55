"""Free slots between the first and the last lesson of a day, for teachers and cohorts alike."""

from collections.abc import Sequence
from itertools import accumulate

from ..common.groups import group_many
from ..domain.rules import Setting
from ..solvers.linear import Expr
from ..solvers.model import Tag
from .agenda import Agenda
from .timetable import Timetable


def charge_idle_slots(timetable: Timetable, setting: Setting, agenda: Agenda, row: Tag) -> None:
    """A slot is idle if the day has begun before it, goes on after it, and has no lesson in it."""
    model, calendar = timetable.model, timetable.calendar
    overlapping = agenda.placements if calendar.has_overlaps else ()
    shaded = group_many(overlapping, lambda p: set(calendar.shadow(p.meeting)).difference(p.times))

    def so_far(flags: Sequence[Expr]) -> list[Expr]:
        return list(accumulate(flags, lambda before, flag: model.any_of((before, flag), row)))

    for day, placements in agenda.on.items():
        slots = range(min(p.start for p in placements), max(p.end for p in placements))
        if len(slots) < 3:
            continue
        flags = (agenda.flags(agenda.at.get((day, slot), ())) for slot in slots)
        busy = [model.any_of(in_slot, row, both_ways=True) for in_slot in flags]
        begun, goes_on = so_far(busy[:-2]), so_far(busy[:1:-1])[::-1]
        for slot, before, here, after in zip(slots[1:-1], begun, busy[1:-1], goes_on, strict=True):
            taken = here + agenda.lessons(shaded.get((day, slot), ()))
            model.charge_excess(setting, row, before + after - taken - 1)
