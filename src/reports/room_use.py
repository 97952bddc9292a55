"""How full each room is, day by day and shift by shift."""

from collections import Counter
from dataclasses import dataclass

from ..domain.calendar import SHIFTS
from ..domain.entities import Room
from ..domain.meetings import Time
from ..domain.plans import Plan


@dataclass(frozen=True)
class RoomUse:
    """How full one room is: `shares` for each day and shift, and `overall`.

    Each share is of the slots in which the room is open, over the whole term. It is None if there are none.
    """

    room: Room
    shares: list[float | None]
    overall: float | None


def shifts_of(plan: Plan) -> list[str]:
    """The shifts in which the calendar has slots, in the order of the day."""
    return [shift for shift in SHIFTS if plan.problem.calendar.slots_of(shift)]


def room_use(plan: Plan) -> list[RoomUse]:
    """How full each room is. A plan that stops before phase 3 gives an empty list."""
    calendar = plan.problem.calendar
    used = _weeks_in_use(plan)
    periods = [(day, shift) for day in range(len(calendar.days)) for shift in shifts_of(plan)]
    rows = []
    for room in plan.problem.rooms.values() if plan.phase == 3 else ():
        times = [
            time for time in calendar.times if time not in calendar.closed and time not in room.unavailable
        ]
        offered: Counter[tuple[int, str]] = Counter()
        taken: Counter[tuple[int, str]] = Counter()
        for day, slot in times:
            offered[day, calendar.slots[slot].shift] += calendar.weeks
            taken[day, calendar.slots[slot].shift] += len(used.get((room.id, (day, slot)), ()))
        shares = [taken[period] / offered[period] if offered[period] else None for period in periods]
        rows.append(RoomUse(room, shares, taken.total() / offered.total() if offered else None))
    return rows


def _weeks_in_use(plan: Plan) -> dict[tuple[str, Time], set[int]]:
    """The weeks in which each room is not free at each slot. The codes of a joint class add nothing."""
    calendar = plan.problem.calendar
    used: dict[tuple[str, Time], set[int]] = {}
    for lesson in plan.lessons:
        if lesson.room:
            meeting = lesson.meeting(calendar)
            for time in calendar.shadow(meeting):
                used.setdefault((lesson.room, time), set()).update(meeting.weeks)
    return used
