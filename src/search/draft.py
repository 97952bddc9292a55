"""The kernel's tables while they are being filled, in plain Python."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from ..domain.entities import Section
from ..domain.groups import group_many
from ..domain.meetings import Time
from ..domain.numbers import exact
from ..domain.plans import Assignment
from ..domain.rules import Setting
from .kernel.records import HARD, LESSONS, ROOMS, SHIFTS, STARTS

Row = dict[str, Any]

_DEAREST_UNIT = HARD >> 17  # leaves room in the soft part of a cost for 131,072 units of the dearest rule


class Draft:
    """Rules write weights into it by entity id. Several settings of one rule simply add up."""

    def __init__(self, assignment: Assignment, settings: Sequence[Setting]) -> None:
        self.assignment, self.problem = assignment, assignment.problem
        self.calendar = self.problem.calendar
        self.sections = [section for section in self.problem.sections.values() if section.hours]
        self.of_teacher = group_many(self.sections, lambda section: assignment.teachers[section.id])
        self.of_cohort = group_many(self.sections, lambda section: section.cohorts)
        self.scale = _scale(assignment, settings)
        self.weights: dict[tuple[str, str], Row] = defaultdict(lambda: defaultdict(int))
        self.curves: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(dict)
        self.meals: dict[str, list[int]] = defaultdict(list)
        self.choices: dict[str, list[list[Section]]] = {}  # for `cohort_path`
        self.unary: dict[str, list[Setting]] = defaultdict(list)  # priced by each kind's own tables
        self.closed_shifts: dict[str, set[str]] = defaultdict(set)  # by section
        self.tallies: list[Row] = []
        self.tallies_of: dict[str, list[int]] = defaultdict(list)
        self.pairs_of: dict[str, list[Row]] = defaultdict(list)
        self.n_cells = 0
        self.numbers = [0]  # so that an offset of 0 can mean "no such list"
        self._offsets: dict[tuple[int, ...], int] = {}

    def price(self, setting: Setting, amount: float = 1) -> int:
        """What `amount` of a rule costs in the kernel's units."""
        if setting.weight is None:
            return HARD * (amount > 0)
        return round(setting.weight * amount * self.scale)

    def covered(self, setting: Setting, kind: str) -> Iterator[tuple[str, Sequence[Section]]]:
        """The teachers or cohorts in a setting's scope that have lessons, each with its sections."""
        groups = self.of_teacher if kind == "teacher" else self.of_cohort
        return ((name, sections) for name, sections in groups.items() if setting.covers(name))

    def add_curve(self, owner: tuple[str, str], name: str, last: int, price: Callable[[int], int]) -> None:
        """Add to the price of each count from 0 to `last`."""
        before = self.curves[owner].get(name, [0] * (last + 1))
        self.curves[owner][name] = [so_far + price(count) for count, so_far in enumerate(before)]

    def add_limit(self, owner: tuple[str, str], name: str, last: int, setting: Setting) -> None:
        self.add_curve(owner, name, last, lambda count: self.price(setting) * max(0, count - setting.max))

    def add_tally(self, counts: int, setting: Setting, sections: Sequence[Section]) -> None:
        days, slots = len(self.calendar.days), len(self.calendar.slots)
        size = {ROOMS: 1 + len(self.problem.rooms), STARTS: 1 + slots, SHIFTS: 4 * days, LESSONS: days}[
            counts
        ]
        if sum(section.hours for section in sections) > 1:
            for section in sections:
                self.tallies_of[section.id].append(len(self.tallies))
            self.tallies.append({"counts": counts, "weight": self.price(setting), "cells": self.cells(size)})

    def add_pair(self, first: str, second: str, term: int, weight: int, per: float = 1) -> None:
        for one, other in dict.fromkeys([(first, second), (second, first)]):
            self.pairs_of[one].append({"other": other, "term": term, "weight": weight, "per": per})

    def cells(self, count: int) -> int:
        """The offset of so many new counters."""
        self.n_cells += count
        return self.n_cells - count

    def store(self, values: Iterable[int]) -> int:
        """The offset of these constants in `numbers`, where equal lists are kept once."""
        listed = tuple(values)
        if listed and listed not in self._offsets:
            self._offsets[listed] = len(self.numbers)
            self.numbers.extend(listed)
        return self._offsets.get(listed, 0)

    def day_masks(self, times: Iterable[Time]) -> list[int]:
        by_day = group_many(times, lambda time: time[:1])
        return [mask(slot for _, slot in by_day.get(day, ())) for day in range(len(self.calendar.days))]


def mask(slots: Iterable[int]) -> int:
    """A bit for each slot, as a signed 64-bit number."""
    bits = sum(1 << slot for slot in set(slots))
    return bits - (1 << 64) if bits >> 63 else bits


def _scale(assignment: Assignment, settings: Sequence[Setting]) -> float:
    """The factor that makes every price whole, unless the dearest would then overflow."""
    problem = assignment.problem
    figures = {
        "split_cost": {split.cost for section in problem.sections.values() for split in section.splits},
        "conflict": {conflict.weight for conflict in problem.conflicts},
    }
    prices = {
        setting.weight * figure
        for setting in settings
        if setting.weight
        for figure in (1, *setting.costs.values(), *setting.levels.values(), *figures.get(setting.rule, ()))
    }
    whole = math.lcm(*(exact(price).denominator for price in prices))
    return min(whole, _DEAREST_UNIT / max(prices, default=1))
