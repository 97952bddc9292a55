"""What sections, lessons and teachers ask of a room."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ..domain.entities import NO_ROOM, Need, Room, RoomDemand
from ..text.language import tr
from ..text.words import fold
from .cursor import Cursor
from .schema import DemandRecord, NeedRecord


class DemandReader:
    """Reads demands, and warns of a type or a feature that no room has."""

    def __init__(self, rooms: Mapping[str, Room]) -> None:
        self._rooms = rooms
        self._types = dict.fromkeys(room.type for room in rooms.values() if room.type)
        self._features = dict.fromkeys(feature for room in rooms.values() for feature in room.features)

    def demand(self, at: Cursor, record: DemandRecord, inherited: RoomDemand) -> RoomDemand:
        """The `inherited` demand, with whatever the record states in place of its type, rooms or needs."""
        demand = inherited
        if record.room_type is not None and fold(record.room_type) in (NO_ROOM, "nenhuma", "nenhum"):
            demand = replace(demand, type=NO_ROOM)
        elif record.room_type is not None:
            demand = replace(demand, type=record.room_type)
            self._warn_unless_offered(at["room_type"], tr("is of type"), record.room_type, self._types)
        if record.rooms is not None:
            rooms = frozenset(at["rooms"].known("room", record.rooms, self._rooms))
            demand = replace(demand, rooms=rooms or None)
        if record.needs is not None:
            demand = replace(demand, needs=self.needs(at["needs"], record.needs))
        return demand

    def needs(self, at: Cursor, records: Sequence[NeedRecord]) -> tuple[Need, ...]:
        """The features asked of a room, with a warning for each that no room has."""
        for place, need in zip(at, records, strict=False):
            self._warn_unless_offered(place, tr("has the feature"), need.feature, self._features)
        return tuple(Need(need.feature, need.count, need.level) for need in records)

    def _warn_unless_offered(self, at: Cursor, verb: str, word: str, offered: Collection[str]) -> None:
        if self._rooms and word not in offered:
            hint = at.findings.suggestion(word, offered)
            at.warn(tr('no room {verb} "{word}".{hint}', verb=verb, word=word, hint=hint))
