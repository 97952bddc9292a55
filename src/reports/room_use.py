"""How full each room is, day by day and shift by shift."""

from collections import Counter
from dataclasses import dataclass

from ..domain.calendar import SHIFTS
from ..domain.entities import Room
from ..domain.plans import Plan


@dataclass(frozen=True)
class RoomUse:
    """Each share is of the slots in which the room is open; None if there are none."""

    room: Room
    shares: list[float | None]
    overall: float | None


def shifts_of(plan: Plan) -> list[str]:
    return [shift for shift in SHIFTS if plan.problem.calendar.slots_of(shift)]


def room_use(plan: Plan) -> list[RoomUse]:
    calendar = plan.problem.calendar
    used = {(lesson.room, time) for lesson in plan.lessons for time in lesson.times}
    periods = [(day, shift) for day in range(len(calendar.days)) for shift in shifts_of(plan)]
    rows = []
    for room in plan.problem.rooms.values() if plan.phase == 3 else ():
        times = [
            time for time in calendar.times if time not in calendar.closed and time not in room.unavailable
        ]
        offered = Counter((day, calendar.slots[slot].shift) for day, slot in times)
        taken = Counter(
            (day, calendar.slots[slot].shift) for day, slot in times if (room.id, (day, slot)) in used
        )
        shares = [taken[period] / offered[period] if offered[period] else None for period in periods]
        rows.append(RoomUse(room, shares, taken.total() / offered.total() if offered else None))
    return rows
