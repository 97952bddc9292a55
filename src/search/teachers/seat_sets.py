"""Every set of seats that a teacher could hold at one level of the lowest workload."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ...domain.entities import Teacher
from ...domain.rules import Setting
from ...runtime.limits import Limits
from ...solvers.partition import Columns
from ..parameters import TEACHER_SEARCH
from .seats import NOBODY, Seat, Seats

Flags = NDArray[np.bool_]


class TooMany(Exception):
    """There are more sets of seats than are worth listing."""


class SeatSets:
    """Each teacher's sets of seats that keep their hard limits and reach the level, with their soft costs.

    Hours that cost more than all preferences together could gain are left out, since few hours are then
    spare and the sets are few. An assignment with such hours costs `least_left_out` or more.
    """

    def __init__(self, seats: Seats, setting: Setting, level: int, limits: Limits) -> None:
        self._seats, self._hours = seats, seats.hours
        self.least_left_out = math.inf
        balanced = {teacher.id for teacher in seats.problem.balanced(setting)}
        teachers = seats.problem.teachers.values()
        fewest = {t.id: self._fewest_steps(t, level if t.id in balanced else None) for t in teachers}
        spare = self._hours.open - sum(fewest[name] - given for name, given in self._hours.given.items())
        self.of_teacher: Mapping[str, Columns] = {
            t.id: self._columns(t, range(fewest[t.id], fewest[t.id] + spare + 1), limits) for t in teachers
        }

    def vacancies(self) -> Iterator[Columns]:
        """For each seat that may stay vacant, the choice whether it does."""
        for number, seat in enumerate(self._seats.all):
            if NOBODY in seat.prices:
                covers = np.zeros((2, len(self._seats.all)), bool)
                covers[1, number] = True
                yield Columns(covers, np.array([0, seat.prices[NOBODY]], float))

    def _fewest_steps(self, teacher: Teacher, level: int | None) -> int:
        hours, given = self._hours, self._hours.given[teacher.id]
        first = max(given, 0 if level is None else hours.to_reach(teacher, level))
        dear, least_left_out = self._seats.price_range * len(self._seats.all), math.inf
        for steps in range(first, hours.most(teacher) + 1):
            hard, _, cost = hours.broken(teacher, steps)
            if not hard and cost < dear:
                self.least_left_out = min(self.least_left_out, self._seats.least_prices() + least_left_out)
                return steps
            least_left_out = least_left_out if hard else min(least_left_out, cost)
        return first  # nothing is cheap, so nothing is left out

    def _columns(self, teacher: Teacher, steps: range, limits: Limits) -> Columns:
        seats, name = self._seats, teacher.id
        numbers = [number for number, seat in enumerate(seats.all) if seats.can_take(name, seat)]
        own = [seats.all[number] for number in numbers]
        counter, prices = _Counter(seats, name, own), np.array([seats.price(s, name) for s in own], float)
        covers, costs = [np.zeros((0, len(seats.all)), bool)], [np.zeros(0)]
        for held, sums, items in self._sets(teacher, own, counter, steps):
            limits.check()
            by_hours = self._hours_costs(teacher, sums, steps)
            is_valid = np.isfinite(by_hours)
            covers.append(np.zeros((is_valid.sum(), len(seats.all)), bool))
            covers[-1][:, numbers] = held[is_valid]
            costs.append(by_hours[is_valid] + held[is_valid] @ prices + counter.soft(items[is_valid]))
        return Columns(np.vstack(covers), np.concatenate(costs))

    def _sets(
        self, teacher: Teacher, own: Sequence[Seat], counter: "_Counter", steps: range
    ) -> Iterator[tuple[Flags, NDArray[np.int64], Flags]]:
        """The sets of each size in turn: their seats, their steps and the items that they claim.

        A set that passes a limit has no valid superset, so each size grows from the last by one later seat.
        """
        sizes = np.array([seat.steps for seat in own], int)
        is_live = _leading_to(range(steps.start, min(steps.stop, self._hours.most(teacher) + 1)), sizes)
        later = np.triu(counter.keeps(counter.items[:, None] | counter.items), 1)
        held, addable = np.zeros((1, len(own)), bool), np.ones((1, len(own)), bool)
        sums, items = np.array([self._hours.given[teacher.id]]), counter.given[None]
        tried = 0
        while len(held) and counter.keeps(counter.given):
            yield held, sums, items
            sets, added = np.nonzero(addable & is_live.take(sums[:, None] + sizes, mode="clip"))
            if (tried := tried + len(sets)) > TEACHER_SEARCH.max_seat_sets // len(self._hours.given):
                raise TooMany
            keeps = counter.keeps(items := items[sets] | counter.items[added])
            sets, added, items = sets[keeps], added[keeps], items[keeps]
            held, addable, sums = held[sets], addable[sets] & later[added], sums[sets] + sizes[added]
            held[np.arange(len(held)), added] = True

    def _hours_costs(self, teacher: Teacher, sums: NDArray[np.int64], steps: range) -> NDArray[np.float64]:
        distinct, positions = np.unique(sums, return_inverse=True)
        priced = ((n, *self._hours.broken(teacher, n)) for n in distinct.tolist())
        return np.array([cost if n in steps and not hard else math.inf for n, hard, _, cost in priced])[
            positions
        ]


def _leading_to(wanted: range, sizes: NDArray[np.int64]) -> Flags:
    """For each sum of steps, whether such seats could bring it into the range. The last is for all higher."""
    is_live, distinct = np.zeros(max(0, wanted.stop) + 1, bool), np.unique(sizes[sizes > 0])
    for steps in reversed(range(wanted.stop)):
        is_live[steps] = steps in wanted or is_live.take(steps + distinct, mode="clip").any()
    return is_live


class _Counter:
    """One teacher's limits as matrices: the items that each seat claims, and what each item takes."""

    def __init__(self, seats: Seats, teacher: str, own: Sequence[Seat]) -> None:
        given, totals = seats.given_claims[teacher], dict[int, int]()
        claims = dict.fromkeys(claim for each in (given, *(seat.claims for seat in own)) for claim in each)
        for limit, _, amount in claims:
            totals[limit] = totals.get(limit, 0) + amount
        rooms = {limit: seats.rooms(teacher, limit) for limit in totals}
        hard = [
            (limit, room) for limit, (room, _) in rooms.items() if room is not None and totals[limit] > room
        ]
        soft = [(limit, room, weight) for limit, (_, each) in rooms.items() for room, weight in each]
        counted = {limit for limit, *_ in (*hard, *soft)}
        self._claims = [claim for claim in claims if claim[0] in counted]
        self.given = self._flags([given])[0]
        self.items = self._flags([seat.claims for seat in own]) | self.given
        self._hard, self._rooms = self._amounts([x[0] for x in hard]), np.array([x[1] for x in hard])
        self._soft, self._soft_rooms = self._amounts([x[0] for x in soft]), np.array([x[1] for x in soft])
        self._weights = np.array([x[2] for x in soft], float)

    def keeps(self, items: Flags) -> Flags:
        return np.asarray((items @ self._hard <= self._rooms).all(-1))

    def soft(self, items: Flags) -> NDArray[np.float64]:
        return np.asarray(np.maximum(0, items @ self._soft - self._soft_rooms) @ self._weights)

    def _flags(self, claims_of: Sequence[Sequence[tuple[int, int, int]]]) -> Flags:
        flags = [claim in own for own in map(set, claims_of) for claim in self._claims]
        return np.array(flags, bool).reshape(len(claims_of), len(self._claims))

    def _amounts(self, limits: Sequence[int]) -> NDArray[np.float32]:
        amounts = [amount * (own == limit) for own, _, amount in self._claims for limit in limits]
        return np.array(amounts, np.float32).reshape(len(self._claims), len(limits))
