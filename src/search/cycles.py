"""Souza, Maculan and Ochi's improvement by negative cycles, as Verçosa and Loiola describe it.

A cohort's graph has a vertex for the time of each of its lessons, and one for all its free times. An arc
is a lesson moving on to the next time, priced as if whoever is there had left. A cycle is then a chain of
moves that leaves the cohort without a clash, and a negative one promises a gain.
"""

import numpy as np
from numpy.typing import NDArray

from ..common.groups import group_many
from .budget import Budget
from .kernel.records import HARD, NONE
from .methods import colouring
from .tuning import Tuning
from .walker import Target, Walker

Arcs = dict[tuple[int, int], tuple[int, Target | None]]
"""From one vertex to another: the change in cost, and the move that it stands for."""


def cycles(walker: Walker, budget: Budget, tuning: Tuning) -> None:
    """Improve cohort after cohort until none has a negative cycle that keeps its promise."""
    colouring(walker, budget, tuning)
    cohorts = [bundle.kinds[0].spec.cohorts for bundle in walker.space.bundles]
    # A bundle without a cohort is a group of its own, or it could never move.
    groups = group_many(range(len(cohorts)), lambda number: cohorts[number] or (number,))
    improved = walker.has_valid_plan
    while improved:
        improved = False
        for members in groups.values():
            lessons = [lesson for bundle in members for lesson in walker.space.lessons_of(bundle)]
            while not budget.is_spent and _improve(walker, budget, lessons):
                improved = True


def _improve(walker: Walker, budget: Budget, lessons: list[int]) -> bool:
    everywhere = walker.places()
    places = [everywhere[lesson] for lesson in lessons if everywhere[lesson].day != NONE]
    arcs = _arcs(walker, budget, places)
    while not budget.is_spent and (cycle := _negative_cycle(arcs, len(places) + 1)):
        moves = [move for _, move in map(arcs.__getitem__, cycle) if move]
        # Arcs are priced one by one, and moves that share a teacher or a day do not simply add up.
        if (cost := walker.probe(moves)) is not None and cost < walker.root.cost:
            walker.place(moves)
            budget.count(1)
            return True
        del arcs[min(cycle, key=lambda arc: arcs[arc][0])]
    return False


def _arcs(walker: Walker, budget: Budget, places: list[Target]) -> Arcs:
    free = len(places)
    arcs: Arcs = {(free, vertex): (0, None) for vertex in range(free)}
    for head, there in enumerate(places):
        gone = there._replace(day=NONE)
        without = walker.probe([gone]) or 0
        for tail, here in enumerate(places):
            move = here._replace(day=there.day, start=there.start)
            if tail != head and (cost := walker.probe([gone, move])) is not None:
                arcs[tail, head] = (_capped(cost - without), move)
        moves = [there._replace(day=day, start=start) for day, start in walker.space.problem.calendar.times]
        if costs := [
            (cost, move) for move in moves if move != there and (cost := walker.probe([move])) is not None
        ]:
            arcs[head, free] = (_capped(min(costs)[0] - walker.root.cost), min(costs)[1])
        budget.count(len(places) + len(moves))
        if budget.is_spent:
            break
    return arcs


def _capped(change: int) -> int:
    """A violation that is mended only because another lesson is away is no real gain."""
    return change if change > -HARD // 2 else 0


def _negative_cycle(arcs: Arcs, size: int) -> list[tuple[int, int]]:
    """By Bellman and Ford, from all vertices at once: what still falls in the last round hangs from one."""
    weights = np.full((size, size), np.inf)
    for arc, (change, _) in arcs.items():
        weights[arc] = change
    distance: NDArray[np.float64] = np.zeros(size)
    parent = np.arange(size)
    for _ in range(size):
        through = distance[:, None] + weights
        fell = through.min(axis=0) < distance
        if not fell.any():
            return []
        parent = np.where(fell, through.argmin(axis=0), parent)
        distance = np.minimum(distance, through.min(axis=0))
    trail = [int(fell.argmax())]
    while (before := int(parent[trail[-1]])) not in trail:
        trail.append(before)
    return [(int(parent[vertex]), vertex) for vertex in trail[trail.index(before) :]]
