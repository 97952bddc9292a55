"""How well one room suits one class, whatever else is planned."""

from collections.abc import Callable, Iterator, Mapping

from ..common.numbers import floor
from ..domain.entities import Pin, Room
from ..domain.meetings import Meeting
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..text.language import tr
from .spec import ClassSpec, RoomRequest


def unmet_demands(request: RoomRequest, room: Room) -> Iterator[str]:
    """Each fixed requirement that `room` fails, as the end of a sentence about the room."""
    for room_type in request.types:
        if room.type != room_type:
            yield tr("is not of type {type}", type=room_type)
    for campus in request.campuses:
        if room.campus and campus != room.campus:
            yield tr("is not on campus {campus}", campus=campus)
    if request.rooms is not None and room.id not in request.rooms:
        yield tr("is not among its rooms")
    for need in request.needs:
        if need.level == "required" and not room.meets(need):
            yield tr("lacks {n} × {feature}", n=need.count, feature=need.feature)


def _students_standing(setting: Setting, request: RoomRequest, room: Room) -> float:
    if request.students is None or room.capacity is None:
        return 0
    return max(0, request.students - room.capacity)


def _spare_seats(setting: Setting, request: RoomRequest, room: Room) -> float:
    if request.students is None or room.capacity is None:
        return 0
    return floor(max(0, room.capacity - request.students) / setting.per)


def _spare_features(setting: Setting, request: RoomRequest, room: Room) -> float:
    return sum(room.features[need.feature] // need.count - 1 for need in request.needs if room.meets(need))


def _missing_features(setting: Setting, request: RoomRequest, room: Room) -> float:
    return sum(setting.levels.get(need.level, 0) for need in request.needs if not room.meets(need))


MISFIT: Mapping[str, Callable[[Setting, RoomRequest, Room], float]] = {
    "room_capacity": _students_standing,
    "spare_seats": _spare_seats,
    "spare_features": _spare_features,
    "missing_features": _missing_features,
}
"""The amount of each rule that looks at one class and its room alone."""


def walk(setting: Setting, first: Room, second: Room) -> int:
    """What `cohort_walk` counts for going from one room to the other."""
    if first.position is None or second.position is None:
        return 0
    return floor(abs(first.position - second.position) / setting.per)


class RoomFinder:
    """The rooms that a class may take. Classes that ask the same share one answer."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._hard = [s for s in problem.settings if s.is_hard and s.rule in MISFIT]
        self._restricted = [room for room in problem.rooms.values() if room.unavailable]
        self._known: dict[object, frozenset[str]] = {}

    def eligible(self, spec: ClassSpec) -> frozenset[str]:
        """The rooms that break no fixed requirement, pin or hard rule of fit, beyond what is accepted."""
        hard = tuple(setting for setting in self._hard if spec.is_covered_by(setting))
        pins = tuple(pin for pin in spec.pins if pin.room or pin.not_room)
        key = (spec.request, spec.given_room and spec.given_request, pins, tuple(map(id, hard)))
        if key not in self._known:
            rooms = self._problem.rooms.values()
            self._known[key] = frozenset(room.id for room in rooms if _suits(spec, room, pins, hard))
        return self._known[key]

    def restricts(self, rooms: frozenset[str]) -> bool:
        """Whether any of these rooms is ever unavailable."""
        return any(room.id in rooms for room in self._restricted)

    def open_for(self, spec: ClassSpec, meeting: Meeting) -> frozenset[str]:
        """The eligible rooms that are available for the whole of the class at this time."""
        rooms = self.eligible(spec)
        return rooms if spec.has_given_place else self.open_at(rooms, meeting)

    def open_at(self, rooms: frozenset[str], meeting: Meeting) -> frozenset[str]:
        """Those of `rooms` that are available for a whole lesson."""
        if not self._restricted:
            return rooms
        if (key := (rooms, meeting.times)) not in self._known:
            shut = {room.id for room in self._restricted if not room.unavailable.isdisjoint(meeting.times)}
            self._known[key] = rooms - shut
        return self._known[key]


def _suits(spec: ClassSpec, room: Room, pins: tuple[Pin, ...], hard: tuple[Setting, ...]) -> bool:
    def faults(request: RoomRequest) -> list[object]:
        misfits = ((n, MISFIT[setting.rule](setting, request, room)) for n, setting in enumerate(hard))
        return [*unmet_demands(request, room), *(misfit for misfit in misfits if misfit[1])]

    accepted = faults(spec.given_request) if room.id == spec.given_room else []
    return all(pin.allows_room(room.id) for pin in pins) and faults(spec.request) == accepted
