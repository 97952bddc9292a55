"""The neighbourhood of phase 1. A transfer and a swap are the shortest of its ejection chains."""

import random
from collections.abc import Sequence
from typing import TypeVar

from ..parameters import TEACHER_SEARCH
from .seats import NOBODY, Seat
from .state import State

Item = TypeVar("Item")
Chain = list[tuple[Seat, str]]
"""Seats, each with the teacher that it goes to."""


class Neighbourhood:
    """Draws chains, mostly around troubled teachers and along teachers' own lists, and prices them."""

    def __init__(self, state: State, draw: random.Random) -> None:
        self._state, self._random = state, draw.random
        self._seats = [seat for seat in state.seats.all if len(seat.candidates) + (NOBODY in seat.prices) > 1]
        self._keen = {
            seat: [t for t in seat.prices if t == NOBODY or t in seat.allowed] for seat in self._seats
        }
        self._wanted: dict[str, list[Seat]] = {name: [] for name in state.loads}
        for seat, teachers in self._keen.items():
            for teacher in filter(None, teachers):
                self._wanted[teacher].append(seat)
        self._least = {seat: min(seat.prices.values(), default=0) for seat in self._seats}
        self.troubled: list[str] = []
        self._spare: list[Seat] = []

    @property
    def is_empty(self) -> bool:
        return not self._seats

    def refocus(self) -> None:
        """List the teachers around whom to draw. It is done now and then, since it looks at all of them."""
        self.troubled = [name for name, load in self._state.loads.items() if self._state.is_troubled(load)]
        self._spare = list(filter(self._state.can_spare, self._seats)) if self.troubled else []

    def chain(self) -> Chain:
        """A random chain, which may be empty."""
        state, links = self._state, 1 + int(self._random() * TEACHER_SEARCH.max_chain)
        if self.troubled and self._random() < TEACHER_SEARCH.focus_share:
            load = state.loads[self._one_of(self.troubled)]
            if not load.seats or (state.is_short(load) and self._random() < 0.7):
                return self._pulled(load.name, links)
            return self._pushed(self._one_of(load.seats), links)
        seat = self._one_of(self._seats)
        is_at_its_best = state.price(seat, state.holder[seat]) <= self._least[seat]
        if is_at_its_best:  # a second draw leans to the dear seats
            seat = self._one_of(self._seats)
        return self._pushed(seat, links)

    def make(self, chain: Chain, allowance: float) -> bool:
        """Make the move unless it raises the energy by more than the allowance. Says whether it was made."""
        state, rise, steps = self._state, 0.0, dict[str, int]()
        for seat, teacher in chain:
            holder = state.holder[seat]
            rise += state.price(seat, teacher) - state.price(seat, holder)
            steps[holder] = steps.get(holder, 0) - seat.steps
            steps[teacher] = steps.get(teacher, 0) + seat.steps
        loads = [state.loads[name] for name in steps if name]
        for load in loads:
            rise += state.hours_energy(load, load.steps + steps[load.name]) - state.hours_energy(
                load, load.steps
            )
            rise -= state.limits_energy(load)
        # Most moves end here, even at their best: with every limit of these teachers met afterwards.
        if rise > allowance or not all(not name or state.seats.can_take(name, seat) for seat, name in chain):
            return False
        undo = [(seat, state.holder[seat]) for seat, _ in chain]
        for seat, teacher in chain:
            state.give(seat, teacher)
        if rise + sum(map(state.limits_energy, loads)) <= allowance:
            return True
        for seat, teacher in undo:
            state.give(seat, teacher)
        return False

    def _pushed(self, seat: Seat, links: int) -> Chain:
        """A seat goes to another teacher, who hands one of theirs on; the last may go back to the first."""
        state, chain = self._state, dict[Seat, str]()
        origin = state.holder[seat]
        while seat in self._keen and seat not in chain:
            closes = len(chain) + 1 == links > 1 and self._random() < 0.6
            chain[seat] = teacher = origin if closes else self._taker(seat)
            if len(chain) == links or teacher in (NOBODY, origin) or not state.loads[teacher].seats:
                break
            seat = self._one_of(state.loads[teacher].seats)
        return [(seat, teacher) for seat, teacher in chain.items() if teacher != state.holder[seat]]

    def _pulled(self, teacher: str, links: int) -> Chain:
        """A teacher takes a seat, whose holder takes another, and so on; the first may give one back."""
        state, chain, first = self._state, dict[Seat, str](), self._state.loads[teacher]
        while len(chain) < links and teacher != NOBODY:
            if len(chain) + 1 == links > 1 and first.seats and self._random() < 0.4:
                seat = self._one_of(first.seats)
            elif len(chain) + 1 == links and self._spare and self._random() < 0.5:
                seat = self._one_of(self._spare)
            else:
                wanted = self._wanted[teacher]
                seat = self._one_of(
                    wanted if wanted and self._random() < TEACHER_SEARCH.listed_share else self._seats
                )
            if seat in chain or state.holder[seat] == teacher:
                break
            chain[seat], teacher = teacher, state.holder[seat]
        return list(chain.items())

    def _taker(self, seat: Seat) -> str:
        keen = self._keen[seat]
        return self._one_of(
            keen if keen and self._random() < TEACHER_SEARCH.listed_share else seat.candidates
        )

    def _one_of(self, items: Sequence[Item]) -> Item:
        return items[int(self._random() * len(items))]
