"""A bound for set partitioning, by column generation over columns that are already listed."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver.pywraplp import Solver  # type: ignore[import-untyped]

from ..runtime.limits import Limits
from .parameters import PARTITION


class Columns(NamedTuple):
    """One owner's options, of which a solution takes exactly one: the rows that each covers, and its cost."""

    covers: NDArray[np.bool_]
    costs: NDArray[np.float64]


class PartitionBound(NamedTuple):
    """A solution costs at least `least`, plus the reduced cost of each column that it takes."""

    least: float
    reduced_costs: list[NDArray[np.float64]]


def partition_bound(owners: list[Columns], limits: Limits) -> PartitionBound:
    """For solutions that cover each row once. Every owner must have a column.

    The bound is the Lagrangian one at the master's duals, so it holds however inexact those are.
    """
    master = _Master(owners)
    for _ in range(PARTITION.max_rounds):
        limits.check()
        prices, owner_prices = master.duals()
        net = [columns.costs - columns.covers @ prices for columns in owners]
        entering = [(n, j) for n, own in enumerate(net) for j in _most_negative(own - owner_prices[n])]
        if not entering:
            break
        for owner, column in entering:
            master.add(owner, column)
    return PartitionBound(
        float(prices.sum() + sum(own.min() for own in net)), [own - own.min() for own in net]
    )


class _Master:
    """The linear relaxation over the columns so far. Dear artificial ones keep it feasible."""

    def __init__(self, owners: list[Columns]) -> None:
        self._owners, self._size = owners, owners[0].covers.shape[1]
        self._solver: Any = Solver.CreateSolver("GLOP")
        self._rows = [self._solver.Constraint(1, 1) for _ in range(self._size + len(owners))]
        dear = PARTITION.artificial_cost * (1 + max(float(np.abs(own.costs).max()) for own in owners))
        for row in range(len(self._rows)):
            self._add([row], dear)

    def duals(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        is_solved = self._solver.Solve() == Solver.OPTIMAL
        duals = np.array([row.dual_value() if is_solved else 0.0 for row in self._rows])
        return duals[: self._size], duals[self._size :]

    def add(self, owner: int, column: int) -> None:
        covers, costs = self._owners[owner]
        self._add([*np.flatnonzero(covers[column]).tolist(), self._size + owner], float(costs[column]))

    def _add(self, rows: list[int], cost: float) -> None:
        variable = self._solver.NumVar(0, self._solver.infinity(), "")
        self._solver.Objective().SetCoefficient(variable, cost)
        for row in rows:
            self._rows[row].SetCoefficient(variable, 1)


def _most_negative(reduced_costs: NDArray[np.float64]) -> list[int]:
    negative = np.flatnonzero(reduced_costs < -1e-6)
    first = negative[np.argsort(reduced_costs[negative], kind="stable")[: PARTITION.entering]]
    return [int(column) for column in first]
