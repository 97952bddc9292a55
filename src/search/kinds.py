"""The table of kinds: where each kind of lesson may go, and at what price."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..domain.choices import Kind, Layout, placements_of
from ..domain.entities import Room
from ..domain.meetings import Time
from ..domain.room_fit import MISFIT, RoomFinder
from .draft import Draft, Row
from .kernel.records import HARD, NONE


class KindTable:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._finder = draft, RoomFinder(draft.problem)
        self._rooms: dict[object, Row] = {}
        self._drafted: dict[Kind, Row] = {}
        self.rows: list[Row] = []
        self.kinds: list[Kind] = []

    def add_layout(self, layout: Layout, fixed: dict[Kind, Time]) -> list[int]:
        """The row of each of a layout's lessons. A kind in `fixed` has just that start."""
        numbers: list[int] = []
        for kind, count in layout.counts.items():
            if kind not in self._drafted:
                self._drafted[kind] = self._row(kind, fixed.get(kind))
            for _ in range(count):
                settings = () if numbers else self._draft.unary["split_cost"]
                price = sum(self._draft.price(s, layout.cost) for s in settings if s.covers(kind.section.id))
                numbers.append(len(self.rows))
                self.rows.append(self._drafted[kind] | {"price": price})
                self.kinds.append(kind)
        return numbers

    def floor(self, layout: Sequence[int]) -> int:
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

    def _row(self, kind: Kind, fixed: Time | None) -> Row:
        draft, takes_room = self._draft, kind.spec.demand.takes_room
        starts = [fixed] if fixed else [p.time for p in placements_of(draft.assignment, kind, self._finder)]
        priced = {time: price for time in starts if (price := self._start_price(kind, time)) < HARD}
        rooms = self._room_lists(kind)
        if takes_room and draft.problem.rooms and not rooms["n_rooms"]:
            priced = {}
        return rooms | {
            "length": kind.spec.length,
            "fills_room": takes_room,
            "needs_room": takes_room and bool(draft.problem.rooms),
            "starts": draft.store(chain.from_iterable(priced)),
            "n_starts": len(priced),
            "start_prices": draft.store(priced.get(time, NONE) for time in draft.calendar.times),
            "cheapest_start": min(priced.values(), default=HARD),
        }

    def _start_price(self, kind: Kind, time: Time) -> int:
        draft, section, length = self._draft, kind.section, kind.spec.length
        if draft.calendar.slots[time[1]].shift in draft.closed_shifts[section.id]:
            return HARD
        price = 0
        for setting in draft.unary["slot_cost"]:
            if setting.covers(section.id):
                price += draft.price(setting, setting.slot_price(*time, length))
        for setting in draft.unary["teacher_avoid"]:
            for teacher in filter(setting.covers, draft.assignment.teachers[section.id]):
                if avoid := draft.problem.teachers[teacher].avoid:
                    price += draft.price(setting, sum((time[0], time[1] + n) in avoid for n in range(length)))
        return price

    def _room_lists(self, kind: Kind) -> Row:
        """Its rooms, cheapest first and then smallest first, which spares the large ones."""
        draft, section, demand = self._draft, kind.section, kind.spec.demand
        eligible = self._finder.eligible(section, demand, kind.index) if demand.takes_room else frozenset()
        settings = [s for rule in MISFIT for s in draft.unary[rule] if s.weight and s.covers(section.id)]
        key = (eligible, section.students, demand, tuple(map(id, settings)))

        def price(room: Room) -> int:
            return sum(draft.price(s, MISFIT[s.rule](s, section, demand, room)) for s in settings)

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
