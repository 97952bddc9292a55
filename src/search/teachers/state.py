"""Who holds each seat, with every teacher's hours, limits and cost kept up to date."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...domain.plans import Assignment
from ..parameters import TEACHER_SEARCH
from .seats import NOBODY, Seat, Seats

_NO_LIMIT = 1 << 30
_FORBIDDEN = 1e12


class HoursPrice(NamedTuple):
    """What some hours mean to one teacher. Amounts are in strain: a hard limit passed by one is 1."""

    strain: float  # of the hard rules and of the target together
    soft_amount: float
    soft: float  # what that amount costs
    is_fault: bool
    is_short: bool = False


class Load:
    """One teacher's seats. `excess` is how far they pass hard limits, and `soft` what soft limits cost.

    `penalty` is the teacher's own price of strain, which rises for as long as they are troubled.
    """

    __slots__ = (
        "by_steps",
        "counts",
        "excess",
        "items",
        "name",
        "penalty",
        "seats",
        "soft",
        "soft_amount",
        "steps",
    )

    def __init__(self, name: str, steps: int, penalty: float) -> None:
        self.name, self.steps, self.penalty = name, steps, penalty
        self.seats: list[Seat] = []
        self.excess, self.soft_amount, self.soft = 0, 0, 0.0
        self.counts: dict[int, _Count] = {}
        self.items: dict[int, int] = {}
        self.by_steps: dict[int, HoursPrice] = {}


class _Count:
    __slots__ = ("room", "soft_rooms", "total")

    def __init__(self, room: int | None, soft_rooms: Sequence[tuple[int, float]]) -> None:
        self.total, self.room, self.soft_rooms = 0, _NO_LIMIT if room is None else room, soft_rooms


class State:
    """An assignment in the making, in which a seat may be empty and a teacher may break hard rules.

    The search lowers an *energy*: the preferences, plus each teacher's strain at their penalty. Being off a
    target of hours, which stands in for the rules on even loads, is strain too. So is a soft rule, until the
    penalty reaches its weight: a weight of thousands would otherwise be a wall that no move could cross.
    """

    def __init__(self, seats: Seats, penalty: float) -> None:
        self.seats = seats
        self.loads = {name: Load(name, steps, penalty) for name, steps in seats.hours.given.items()}
        self.holder: dict[Seat, str] = dict.fromkeys(seats.all, NOBODY)
        self._targets: Mapping[str, tuple[int, int]] = {}
        self._seat_steps = max(1.0, sum(seat.steps for seat in seats.all) / max(1, len(seats.all)))
        for name, claims in seats.given_claims.items():
            self._claim(self.loads[name], claims, 1)

    def aim(self, targets: Mapping[str, tuple[int, int]]) -> None:
        """Set the fewest and the most steps that each teacher should have."""
        self._targets = targets
        for load in self.loads.values():
            load.by_steps.clear()

    def hours_price(self, load: Load, steps: int) -> HoursPrice:
        """What so many steps would mean to a teacher."""
        return load.by_steps.get(steps) or self._price_hours(load, steps)

    def hours_energy(self, load: Load, steps: int) -> float:
        """What a teacher's hours would add to the energy."""
        strain, amount, soft, _, _ = load.by_steps.get(steps) or self._price_hours(load, steps)
        return load.penalty * strain + (soft and min(soft, load.penalty * amount))

    def limits_energy(self, load: Load) -> float:
        """What a teacher's limits add to the energy."""
        return load.penalty * load.excess + (
            load.soft_amount and min(load.soft, load.penalty * load.soft_amount)
        )

    def has_fault(self, load: Load) -> bool:
        """Whether a teacher breaks a hard rule."""
        return load.excess > 0 or self.hours_price(load, load.steps).is_fault

    def is_short(self, load: Load) -> bool:
        """Whether more hours would relieve a teacher."""
        return self.hours_price(load, load.steps).is_short

    def can_spare(self, seat: Seat) -> bool:
        """Whether a seat's holder would be under no strain of hours without it."""
        load = self.loads.get(self.holder[seat])
        return load is None or not self.hours_price(load, load.steps - seat.steps).strain

    def is_troubled(self, load: Load) -> bool:
        """Whether a higher penalty would bear on a teacher."""
        strain, amount, soft, _, _ = self.hours_price(load, load.steps)
        is_dear = soft + load.soft > load.penalty * (amount + load.soft_amount) + 1e-9
        return bool(load.excess or strain or is_dear)

    def price(self, seat: Seat, teacher: str) -> float:
        """The preference of a seat's holder, or the price of its vacancy."""
        if teacher == NOBODY and NOBODY not in seat.prices:
            return _FORBIDDEN
        return self.seats.price(seat, teacher)

    def rise(self, seat: Seat, teacher: str) -> float:
        """What an empty seat would add to the energy in a teacher's hands."""
        load = self.loads[teacher]
        before = self.hours_energy(load, load.steps) + self.limits_energy(load)
        self._claim(load, seat.claims, 1)
        after = self.hours_energy(load, load.steps + seat.steps) + self.limits_energy(load)
        self._claim(load, seat.claims, -1)
        return self.price(seat, teacher) + after - before

    def soft_cost(self) -> float:
        """What the soft rules cost, but for those on even loads."""
        prices = sum(self.price(seat, teacher) for seat, teacher in self.holder.items())
        return prices + sum(
            load.soft + self.hours_price(load, load.steps).soft for load in self.loads.values()
        )

    def give(self, seat: Seat, teacher: str) -> None:
        """Take a seat from its holder, and give it to a teacher or to nobody."""
        if (before := self.holder[seat]) != NOBODY:
            load = self.loads[before]
            load.seats.remove(seat)
            load.steps -= seat.steps
            self._claim(load, seat.claims, -1)
        if teacher != NOBODY:
            load = self.loads[teacher]
            load.seats.append(seat)
            load.steps += seat.steps
            self._claim(load, seat.claims, 1)
        self.holder[seat] = teacher

    def assignment(self, holder: Mapping[Seat, str]) -> Assignment:
        """The plan in which the seats have these holders."""
        chosen: dict[str, tuple[str, ...]] = {}
        for seat, teacher in holder.items():
            for section in (section for course in seat.courses for section in course.open_sections):
                chosen[section.id] = chosen.get(section.id, ()) + ((teacher,) if teacher else ())
        return Assignment(self.seats.problem, chosen)

    def _claim(self, load: Load, claims: Sequence[tuple[int, int, int]], step: int) -> None:
        items, counts = load.items, load.counts
        for limit, item, amount in claims:
            before = items.get(item, 0)
            items[item] = before + step
            if before and before + step:  # another seat of theirs claims the same item
                continue
            if (count := counts.get(limit)) is None:
                count = counts[limit] = _Count(*self.seats.rooms(load.name, limit))
            old = count.total
            count.total = new = old + step * amount
            if old > count.room or new > count.room:
                load.excess += max(new, count.room) - max(old, count.room)
            for room, weight in count.soft_rooms:
                load.soft_amount += (rise := max(new, room) - max(old, room))
                load.soft += weight * rise

    def _price_hours(self, load: Load, steps: int) -> HoursPrice:
        price, with_more = self._hours(load, steps), self._hours(load, steps + 1)
        load.by_steps[steps] = price._replace(is_short=with_more[:2] < price[:2])
        return load.by_steps[steps]

    def _hours(self, load: Load, steps: int) -> HoursPrice:
        hours = self.seats.hours
        hard, amount, soft = hours.broken(self.seats.problem.teachers[load.name], steps)
        fewest, most = self._targets.get(load.name, (0, steps))
        off = self._strain(max(0, fewest - steps, steps - most)) * TEACHER_SEARCH.target_strain
        return HoursPrice(
            self._strain(hard / hours.step) + off, self._strain(amount / hours.step), soft, hard > 0
        )

    def _strain(self, steps: float) -> float:
        """A mean seat's hours count as one, and even the least as something that a move must mend."""
        least = TEACHER_SEARCH.least_strain
        return steps and least + (1 - least) * steps / self._seat_steps
