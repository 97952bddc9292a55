"""The table of kinds: where each kind of lesson may go, and at what price."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..classes.layouts import Bundle, ClassKind, Layout
from ..classes.placements import placed, placements_of
from ..classes.room_fit import MISFIT, RoomFinder
from ..domain.entities import Room
from ..domain.meetings import Meeting
from .draft import Draft, Fields, mask
from .kernel.records import HARD, NONE, SPAN


class KindTable:
    """A row for each class of each layout. If the times are `settled`, a kind has just its one start."""

    def __init__(self, draft: Draft, settled: bool) -> None:
        self._draft, self._finder, self._settled = draft, RoomFinder(draft.problem), settled
        self._rooms: dict[object, Fields] = {}
        self._spans: dict[object, int] = {}
        self._drafted: dict[ClassKind, Fields] = {}
        self.rows: list[Fields] = []
        self.kinds: list[ClassKind] = []

    def add_layout(self, bundle: Bundle, layout: Layout) -> list[int]:
        """The row of each of a layout's classes. The first carries the layout's price."""
        draft, numbers = self._draft, list[int]()
        settings = [s for s in draft.unary["split_cost"] for code in bundle.sections if s.covers(code)]
        price = sum(draft.price(setting, layout.cost) for setting in settings)
        for kind, count in layout.counts.items():
            if kind not in self._drafted:
                self._drafted[kind] = self._row(kind)
            for _ in range(count):
                self.rows.append(self._drafted[kind] | {"price": 0 if numbers else price})
                self.kinds.append(kind)
                numbers.append(len(self.rows) - 1)
        return numbers

    def least_cost(self, layout: Sequence[int]) -> int:
        """The least that a layout's lessons can cost, each looked at alone."""
        rows = (self.rows[number] for number in layout)
        return sum(row["price"] + row["cheapest_start"] + row["cheapest_room"] for row in rows)

    def above_cheapest_room(self, layout: Sequence[int]) -> NDArray[np.int64]:
        """What a layout's lessons cost in each room, beyond what they cost in the cheapest."""
        n_rooms = len(self._draft.problem.rooms)
        extra = np.zeros(n_rooms, np.int64)
        for row in (self.rows[number] for number in layout if self.rows[number]["needs_room"]):
            prices = np.array(self._draft.numbers[row["room_prices"] : row["room_prices"] + n_rooms])
            extra += np.where(prices == NONE, HARD, prices - row["cheapest_room"])
        return extra

    def _row(self, kind: ClassKind) -> Fields:
        draft, takes_room = self._draft, kind.spec.request.takes_room
        if self._settled:
            meetings = [placed(draft.calendar, kind, time) for time in kind.at or ()]
        else:
            meetings = [placement.meeting for placement in placements_of(draft.problem, kind, self._finder)]
        priced = {each.time: price for each in meetings if (price := self._start_price(kind, each)) < HARD}
        rooms = self._room_lists(kind)
        if takes_room and draft.problem.rooms and not rooms["n_rooms"]:
            priced = {}
        return rooms | {
            "length": kind.length,
            "fills_room": takes_room,
            "needs_room": takes_room and bool(draft.problem.rooms),
            "starts": draft.store(chain.from_iterable(priced)),
            "n_starts": len(priced),
            "start_prices": draft.store(priced.get(time, NONE) for time in draft.calendar.times),
            "cheapest_start": min(priced.values(), default=HARD),
            "weeks": draft.group_mask(kind.weeks),
            "spans": self._spans_of(kind) if draft.has_rosters else 0,
            "has_given_place": kind.spec.has_given_place,
        }

    def _spans_of(self, kind: ClassKind) -> int:
        if (key := (kind.length, kind.clock)) not in self._spans:
            starts = range(len(self._draft.calendar.slots))
            self._spans[key] = self._draft.store(n for start in starts for n in self._span(kind, start))
        return self._spans[key]

    def _span(self, kind: ClassKind, start: int) -> Iterator[int]:
        calendar, atoms = self._draft.calendar, self._draft.atoms
        if start + kind.length > len(calendar.slots):
            yield from [0] * SPAN
            return
        meeting = placed(calendar, kind, (0, start))
        yield from map(atoms.number, (meeting.begins, meeting.ends, meeting.reach))
        yield mask(slot for _, slot in calendar.shadow(meeting))

    def _start_price(self, kind: ClassKind, meeting: Meeting) -> int:
        """HARD or more if a hard rule bars the start. A given time is barred only for a chosen teacher."""
        draft, spec = self._draft, kind.spec
        closed = draft.closed_shifts.get(draft.party_of[kind])
        if closed and not closed.isdisjoint(draft.calendar.shifts_of(meeting)):
            return HARD
        price = 0
        for setting in draft.unary["slot_cost"]:
            if spec.is_covered_by(setting) and not (setting.is_hard and spec.has_given_time):
                price += draft.price(setting, setting.slot_price(meeting.times))
        for setting in draft.unary["teacher_avoid"]:
            for teacher in filter(setting.covers, spec.teachers):
                if not (setting.is_hard and spec.is_given_for("teacher", teacher)):
                    price += draft.price(
                        setting, sum(map(draft.problem.teachers[teacher].shuns, meeting.times))
                    )
        return price and price * draft.weight_of(kind.weeks)

    def _room_lists(self, kind: ClassKind) -> Fields:
        """Its rooms, cheapest first and then smallest first, which spares the large ones."""
        draft, request, weight = self._draft, kind.spec.request, self._draft.weight_of(kind.weeks)
        eligible = self._finder.eligible(kind.spec) if request.takes_room else frozenset()
        settings = [
            s for rule in MISFIT for s in draft.unary[rule] if s.weight and kind.spec.is_covered_by(s)
        ]
        key = (eligible, request, weight, tuple(map(id, settings)))

        def price(room: Room) -> int:
            return weight * sum(draft.price(s, MISFIT[s.rule](s, request, room)) for s in settings)

        if key not in self._rooms:
            rooms = list(draft.problem.rooms.values())
            prices = [price(room) if room.id in eligible else NONE for room in rooms]
            usable = [number for number, room_price in enumerate(prices) if room_price != NONE]
            usable.sort(key=lambda number: (prices[number], rooms[number].capacity or 0))
            self._rooms[key] = {
                "rooms": draft.store(usable),
                "n_rooms": len(usable),
                "room_prices": draft.store(prices),
                "cheapest_room": prices[usable[0]] if usable else 0,
            }
        return self._rooms[key]
