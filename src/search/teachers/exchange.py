"""Cyclic exchanges of any length at once: each teacher gives up one seat, and all are dealt out again.

No teacher takes two, so the price of each seat for each teacher is exact, and the best deal is a matching.
"""

import random

from ...solvers.network import Network
from ..parameters import TEACHER_SEARCH
from .seats import NOBODY, Seat
from .state import State


def exchange(state: State, draw: random.Random) -> None:
    """One deal, of seats of equal hours where a teacher has such. It never raises the energy."""
    steps, given_up = draw.choice(state.seats.all).steps, dict[Seat, str]()
    for name, load in state.loads.items():
        if own := [seat for seat in load.seats if seat.steps == steps] or load.seats:
            given_up[seat := draw.choice(own)] = name
            state.give(seat, NOBODY)
    network, arcs, takers = Network(), {}, list(given_up.values())
    is_taker = set(takers)
    for seat, holder in given_up.items():
        network.supply(seat, 1)
        network.supply((holder,), -1)
        others = draw.sample(takers, min(len(takers), TEACHER_SEARCH.exchange_sample))
        arcs[seat, holder] = network.arc(seat, (holder,), 1, state.rise(seat, holder))
        for teacher in dict.fromkeys((*seat.prices, *others)):
            if teacher in is_taker and teacher != holder and state.seats.can_take(teacher, seat):
                arcs[seat, teacher] = network.arc(seat, (teacher,), 1, state.rise(seat, teacher))
    is_solved = network.solve() is not None
    dealt = {seat: teacher for (seat, teacher), arc in arcs.items() if is_solved and network.flow(arc)}
    for seat, teacher in (given_up | dealt).items():
        state.give(seat, teacher)
