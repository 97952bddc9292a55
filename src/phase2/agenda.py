"""The candidate lessons of one section, teacher or cohort, summed in the ways that rules need."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from ..domain.choices import Placement
from ..domain.groups import group, group_many
from ..domain.meetings import Time
from ..solvers.linear import ZERO, Expr, total

Placements = Sequence[Placement]


class Agenda:
    """`one_at_a_time` says that hard rows already keep these lessons from overlapping."""

    def __init__(self, chosen: Mapping[Placement, Expr], placements: Placements, one_at_a_time: bool) -> None:
        self._chosen = chosen
        self.placements = placements
        self.one_at_a_time = one_at_a_time
        self._loads: dict[Time, Expr] = {}

    @cached_property
    def at(self) -> Mapping[Time, Placements]:
        """The placements that fill each slot."""
        return group_many(self.placements, lambda placement: placement.times)

    @cached_property
    def on(self) -> Mapping[int, Placements]:
        """The placements on each day."""
        return group(self.placements, lambda placement: placement.day)

    @cached_property
    def busiest_times(self) -> list[Time]:
        """The slots whose placements are no subset of a neighbour's. A limit on these holds for all slots."""
        starts = {placement.time for placement in self.placements}
        last_slots = {(placement.day, placement.end - 1) for placement in self.placements}
        times, grew = [], False
        for time in sorted(self.at):
            grew = grew or time in starts
            if grew and time in last_slots:
                times.append(time)
                grew = False
        return times

    def lessons(self, placements: Iterable[Placement]) -> Expr:
        return total(self._chosen[placement] for placement in placements)

    def weighted(self, placements: Iterable[Placement], weight: Callable[[Placement], float]) -> Expr:
        return total(self._chosen[p] * factor for p in placements if (factor := weight(p)))

    def load(self, time: Time) -> Expr:
        """The number of lessons in a slot."""
        if time not in self._loads:
            self._loads[time] = self.lessons(self.at[time]) if time in self.at else ZERO
        return self._loads[time]

    def sections_at(self, time: Time) -> int:
        """How many lessons could be in a slot, given that a section has one at a time."""
        return len({placement.section.id for placement in self.at.get(time, ())})

    def flags(self, placements: Placements) -> list[Expr]:
        """Sums that are each 0 or 1, for placements that all fill one slot."""
        if self.one_at_a_time:
            return [self.lessons(placements)]
        return [self.lessons(own) for own in group(placements, lambda p: p.section.id).values()]
