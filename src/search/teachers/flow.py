"""Phase 1 relaxed to a flow of hours from seats to teachers, for a bound and a start at any size.

A seat's hours may be split among teachers, and only the limits on hours hold. Teachers who do not rank a
seat are reached through one hub for each list of candidates, so the arcs do not grow as teachers × seats.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ...common.numbers import ceil, tidy
from ...domain.rules import Setting
from ...solvers.network import SINK, Network
from ..parameters import TEACHER_SEARCH
from .seats import NOBODY, Seat, Seats


class Flow(NamedTuple):
    """The least that the seats can cost, and for some of them the teacher who has most of their hours."""

    cost: float
    holders: Mapping[Seat, str]


def relaxed(seats: Seats, setting: Setting | None) -> Flow | None:
    """A bound on phase 1 with its `lowest_load`, and the holders at the level that gives it.

    None if the hours cannot be shared out at all.
    """
    if (bottom := _flow(seats, {})) is None or setting is None:
        return bottom
    hours, reward, best = seats.hours, setting.weight or 0, Flow(math.inf, {})
    flows: dict[tuple[int, ...], Flow | None] = {}
    for level in range(hours.highest_level(setting), -1, -1):
        if bottom.cost - reward * level >= best.cost:
            break
        fewest = {teacher.id: hours.to_reach(teacher, level) for teacher in seats.problem.balanced(setting)}
        if (key := tuple(fewest.values())) not in flows:
            flows[key] = _flow(seats, fewest) if len(flows) < TEACHER_SEARCH.max_flows else bottom
        if (flow := flows[key]) and flow.cost - reward * level < best.cost:
            best = Flow(flow.cost - reward * level, flow.holders)
    return best


def _flow(seats: Seats, fewest: Mapping[str, int]) -> Flow | None:
    network, hours = Network(), seats.hours
    hubs = {(id(seat.candidates), seat.share, seat.steps): seat for seat in seats.all if seat.steps}
    for hub, seat in hubs.items():
        for teacher in seat.candidates:
            network.arc(hub, (teacher,), hours.open, seat.share * seats.prices.unlisted[teacher] / seat.steps)
    arcs, timeless = {}, 0.0
    for seat in seats.all:
        prices = {t: price for t, price in seat.prices.items() if t == NOBODY or seats.can_take(t, seat)}
        if not seat.steps:
            timeless += min([*prices.values(), *(seats.price(seat, t) for t in seat.candidates)], default=0)
            continue
        network.supply(seat, seat.steps)
        network.arc(seat, (id(seat.candidates), seat.share, seat.steps), seat.steps, 0)
        for teacher, price in prices.items():
            arcs[seat, teacher] = network.arc(
                seat, (teacher,) if teacher else SINK, seat.steps, price / seat.steps
            )
    for name, own in seats.problem.teachers.items():
        need = max(0, fewest.get(name, 0) - hours.given[name], hours.fewest(own) - hours.given[name])
        network.supply((name,), -need)
        network.arc((name,), SINK, max(0, hours.most(own) - hours.given[name] - need), 0)
    if (cost := network.solve()) is None:
        return None
    holders = {seat: teacher for (seat, teacher), arc in arcs.items() if 2 * network.flow(arc) > seat.steps}
    every = (
        *seats.prices.unlisted.values(),
        *(price for seat in seats.all for price in seat.prices.values()),
    )
    is_whole = all(price % 1 == 0 for price in every) and all(seat.share % 1 == 0 for seat in seats.all)
    return Flow(ceil(cost + timeless) if is_whole else tidy(cost + timeless), holders)
