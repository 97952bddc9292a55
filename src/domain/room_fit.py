"""How well one room suits one lesson, whatever else is planned."""

from collections.abc import Callable, Iterator, Mapping

from .entities import Room, RoomDemand, Section
from .language import tr
from .numbers import floor
from .problem import Problem
from .rules import Setting


def unmet_demands(section: Section, demand: RoomDemand, room: Room) -> Iterator[str]:
    """Each fixed requirement that `room` fails, as the end of a sentence about the room."""
    if demand.type is not None and room.type != demand.type:
        yield tr("is not of type {type}", type=demand.type)
    if section.campus and room.campus and section.campus != room.campus:
        yield tr("is not on campus {campus}", campus=section.campus)
    if demand.rooms is not None and room.id not in demand.rooms:
        yield tr("is not among its rooms")
    for need in demand.needs:
        if need.level == "required" and not room.meets(need):
            yield tr("lacks {n} × {feature}", n=need.count, feature=need.feature)


def _students_standing(setting: Setting, section: Section, demand: RoomDemand, room: Room) -> float:
    if section.students is None or room.capacity is None:
        return 0
    return max(0, section.students - room.capacity)


def _spare_seats(setting: Setting, section: Section, demand: RoomDemand, room: Room) -> float:
    if section.students is None or room.capacity is None:
        return 0
    return floor(max(0, room.capacity - section.students) / setting.per)


def _spare_features(setting: Setting, section: Section, demand: RoomDemand, room: Room) -> float:
    return sum(room.features[need.feature] // need.count - 1 for need in demand.needs if room.meets(need))


def _missing_features(setting: Setting, section: Section, demand: RoomDemand, room: Room) -> float:
    return sum(setting.levels.get(need.level, 0) for need in demand.needs if not room.meets(need))


MISFIT: Mapping[str, Callable[[Setting, Section, RoomDemand, Room], float]] = {
    "room_capacity": _students_standing,
    "spare_seats": _spare_seats,
    "spare_features": _spare_features,
    "missing_features": _missing_features,
}
"""The amount of each rule that looks at one lesson and its room alone."""


def walk(setting: Setting, first: Room, second: Room) -> int:
    """What `cohort_walk` counts for going from one room to the other."""
    if first.position is None or second.position is None:
        return 0
    return floor(abs(first.position - second.position) / setting.per)


class RoomFinder:
    """The rooms that a lesson may take. Lessons that ask the same share one answer."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._hard = [s for s in problem.settings if s.is_hard and s.rule in MISFIT]
        self._restricted = [room for room in problem.rooms.values() if room.unavailable]
        self._known: dict[object, frozenset[str]] = {}

    def eligible(self, section: Section, demand: RoomDemand, index: int | None) -> frozenset[str]:
        """The rooms that break no fixed requirement, pin or hard rule of fit."""
        pins = tuple(pin for pin in self._problem.pins_of(section.id) if pin.covers(index))
        hard = tuple(setting for setting in self._hard if setting.covers(section.id))
        key = (section.campus, section.students if hard else None, demand, pins, tuple(map(id, hard)))
        if key not in self._known:
            self._known[key] = frozenset(
                room.id
                for room in self._problem.rooms.values()
                if not any(unmet_demands(section, demand, room))
                and all(pin.allows_room(room.id) for pin in pins)
                and not any(MISFIT[setting.rule](setting, section, demand, room) for setting in hard)
            )
        return self._known[key]

    def open_at(self, rooms: frozenset[str], day: int, start: int, length: int) -> frozenset[str]:
        """Those of `rooms` that are available for a whole lesson."""
        key = (rooms, day, start, length)
        if self._restricted and key not in self._known:
            times = [(day, slot) for slot in range(start, start + length)]
            shut = {room.id for room in self._restricted if not room.unavailable.isdisjoint(times)}
            self._known[key] = rooms - shut
        return self._known.get(key, rooms)
