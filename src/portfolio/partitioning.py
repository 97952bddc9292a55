"""Phase 1 at one level as set partitioning: each teacher takes one of their listed sets of seats.

Where times are fixed and few hours are spare, the model with a binary for each teacher and course has a weak
relaxation and may not even find a solution. This one's relaxation is nearly exact, and its reduced costs
show which few sets a good assignment can use.
"""

import math
from collections.abc import Collection, Iterator

import numpy as np
from threadpoolctl import threadpool_limits  # type: ignore[import-untyped]

from ..common.numbers import tidy
from ..domain.plans import Assignment
from ..domain.rules import Setting
from ..phase1 import CourseSet, NoGood, SetPartitioning
from ..runtime.limits import Limits
from ..search.teachers.seat_sets import SeatSets, TooMany
from ..search.teachers.seats import Seats
from ..solvers.engine import Engine
from ..solvers.partition import partition_bound
from .incumbent import TOLERANCE
from .parameters import LEVELS


class Partition:
    """The sets of seats at one level, with a bound and the reduced cost of each."""

    def __init__(self, seats: Seats, setting: Setting, level: int, limits: Limits) -> None:
        self._seats, self._sets = seats, SeatSets(seats, setting, level, limits)
        self._reward = (setting.weight or 0) * level
        owners = [*self._sets.of_teacher.values(), *self._sets.vacancies()]
        self._is_whole = all((own.costs % 1 == 0).all() for own in owners)
        self._least, self._reduced = math.inf, [np.zeros(len(own.costs)) for own in owners]
        if all(len(own.costs) for own in owners):
            self._least, self._reduced = partition_bound(owners, limits)
        self._ascending = np.sort(np.concatenate(self._reduced[: len(self._sets.of_teacher)]))

    def solutions(
        self, engine: Engine, cuts: Collection[NoGood], limits: Limits, cutoff: float
    ) -> Iterator[tuple[Assignment | None, float]]:
        """With ever more of the most promising sets, the best assignment of those and a bound for the level.

        It ends when no other set could be in an assignment below the `cutoff`, or they become too many.
        """
        size, bound = LEVELS.first_seat_sets, self._bound_with(0)
        left_out = self._sets.least_left_out - self._reward
        yield None, min(bound, left_out)
        while (
            bound < cutoff - TOLERANCE
            and size <= LEVELS.max_seat_sets
            and not limits.is_over(cutoff < math.inf)
        ):
            most = min(self._reduced_cost_of(size), self._allowance(cutoff))
            formulation = self._formulation(most, cuts, limits)
            result = engine.solve(formulation.model, limits)
            bound = max(bound, min(self._bound_above(most), result.least))
            if result.values is not None:
                cutoff = min(cutoff, formulation.model.objective.value(result.values))
            yield None if result.values is None else formulation.read(result.values), min(bound, left_out)
            size = size * LEVELS.seat_sets_growth if most < math.inf else LEVELS.max_seat_sets + 1

    def of_ties(self, cost: float, cuts: Collection[NoGood], limits: Limits) -> SetPartitioning | None:
        """The model of the sets that could be in an assignment of this cost, unless they are too many."""
        most, is_left_out = self._allowance(cost), cost + self._reward >= self._sets.least_left_out
        if is_left_out or self._reduced_cost_of(LEVELS.max_seat_sets) <= most + TOLERANCE:
            return None
        return self._formulation(most, cuts, limits)

    def _formulation(self, most: float, cuts: Collection[NoGood], limits: Limits) -> SetPartitioning:
        """With the sets of at `most` this reduced cost."""
        seats, sets = self._seats.all, {}
        for (teacher, (covers, costs)), reduced in zip(
            self._sets.of_teacher.items(), self._reduced, strict=False
        ):
            sets[teacher] = [
                CourseSet(
                    [c for n in np.flatnonzero(covers[j]) for c in seats[n].courses], tidy(float(costs[j]))
                )
                for j in np.flatnonzero(reduced <= most + TOLERANCE)
            ]
        return SetPartitioning(self._seats.problem, sets, self._reward, cuts, limits)

    def _allowance(self, cost: float) -> float:
        """No solution of this cost has a set of a higher reduced cost."""
        return cost + self._reward - self._least

    def _reduced_cost_of(self, size: int) -> float:
        return float(self._ascending[size]) if size < len(self._ascending) else math.inf

    def _bound_above(self, most: float) -> float:
        """For the solutions with some set of a higher reduced cost."""
        others = self._ascending[self._ascending > most + TOLERANCE]
        return self._bound_with(float(others[0])) if len(others) else math.inf

    def _bound_with(self, reduced_cost: float) -> float:
        least = self._least + reduced_cost - TOLERANCE
        if least == math.inf:
            return least
        return tidy((math.ceil(least) if self._is_whole else least) - self._reward)


def partition_at(seats: Seats, setting: Setting, level: int, limits: Limits) -> Partition | None:
    """None if the sets are too many, or if the seats do not price every assignment exactly."""
    if not seats.is_exact or len(seats.all) > LEVELS.max_partitioned_seats:
        return None
    try:
        # The matrices are small, and on a busy machine BLAS's threads make them ten times slower.
        with threadpool_limits(1, "blas"):
            return Partition(seats, setting, level, limits)
    except TooMany:
        return None
