"""Minimum-cost flows."""

import math
from typing import Any

from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # type: ignore[import-untyped]

SINK = "sink"
_SCALE = 2_772_000  # costs are whole numbers; most denominators divide this, and the others round down


class Network:
    """OR-Tools' minimum-cost flow, with nodes of any kind. The sink takes what no other node does."""

    def __init__(self) -> None:
        self._solver: Any = SimpleMinCostFlow()
        self._nodes: dict[object, int] = {}
        self._supplied = 0

    def arc(self, tail: object, head: object, capacity: int, cost: float) -> int:
        """Add an arc with the cost of a unit, and give its number."""
        ends, whole = (self._node(tail), self._node(head)), math.floor(round(cost * _SCALE, 3))
        return int(self._solver.add_arc_with_capacity_and_unit_cost(*ends, capacity, whole))

    def supply(self, node: object, amount: int) -> None:
        """Set what a node puts in or, if negative, takes out."""
        self._solver.set_node_supply(self._node(node), amount)
        self._supplied += amount

    def solve(self) -> float | None:
        """The least cost, or None if the supplies cannot be met."""
        self._solver.set_node_supply(self._node(SINK), -self._supplied)
        is_solved = self._solver.solve() == self._solver.OPTIMAL
        return self._solver.optimal_cost() / _SCALE if is_solved else None

    def flow(self, arc: int) -> int:
        """What an arc carries in the solution."""
        return int(self._solver.flow(arc))

    def _node(self, node: object) -> int:
        return self._nodes.setdefault(node, len(self._nodes))
