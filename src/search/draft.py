"""The kernel's tables while they are being filled, in plain Python."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..classes.layouts import Bundle, ClassKind
from ..classes.placements import placed
from ..classes.spec import ClassSpec
from ..common.groups import group, group_many
from ..common.numbers import exact
from ..domain.atoms import Atoms
from ..domain.entities import Section
from ..domain.meetings import Time
from ..domain.plans import Assignment
from ..domain.rules import CATALOGUE, Setting
from ..domain.weeks import Weeks, week_groups
from .kernel.records import HARD, LESSONS, ROOMS, SHIFTS, STARTS

Fields = dict[str, Any]
Owner = tuple[str, Hashable]
"""What has a week of its own in the kernel: a section, party, teacher, cohort or room."""

_DEAREST_UNIT = HARD >> 17  # leaves room in the soft part of a cost for 131,072 units of the dearest rule


@dataclass(frozen=True, eq=False)
class Party:
    """The classes that have the same codes and teachers. On a plain grid they are a section's lessons."""

    spec: ClassSpec
    owner: Owner
    most_lessons: int
    slots: int


class Draft:
    """The kernel's weights, curves, tallies and pairs, as the rules fill them in by entity id.

    Several settings of one rule simply add up. A weekly rule is priced for one unit of weeks, of which the
    term has `units`.
    """

    def __init__(
        self, assignment: Assignment, bundles: Sequence[Bundle], settings: Sequence[Setting]
    ) -> None:
        self.assignment, self.problem, self.bundles = assignment, assignment.problem, bundles
        self.calendar = calendar = self.problem.calendar
        self.sections = [section for section in self.problem.sections.values() if section.hours]
        kinds = [kind for bundle in bundles for kind in bundle.kinds]
        self.week_groups = week_groups(calendar.all_weeks, (kind.weeks for kind in kinds))
        self._unit = math.gcd(*map(len, self.week_groups))
        self.units = calendar.weeks // self._unit
        self.atoms = Atoms(calendar, (placed(calendar, k, min(k.at)) for k in kinds if k.clock and k.at))
        self.has_rosters = not self.problem.is_plain
        self.party_of = self._parties()
        self.parties = list(dict.fromkeys(self.party_of.values()))
        self.of_section = group_many(self.parties, lambda party: party.spec.sections)
        self.of_teacher = group_many(self.parties, lambda party: party.spec.teachers)
        self.of_cohort = group_many(self.parties, lambda party: party.spec.cohorts)
        self._price_scale = _scale(assignment, settings, self.units)
        self.scale = self._price_scale * self.units
        self.accepted = 0  # the hard violations that given data has by itself, in the kernel's count
        self.weights: dict[Owner, Fields] = defaultdict(lambda: defaultdict(int))
        self.curves: dict[Owner, dict[str, list[int]]] = defaultdict(dict)
        self.meals: dict[str, list[int]] = defaultdict(list)
        self.choices: dict[str, list[list[Section]]] = {}  # for `cohort_path`
        self.unary: dict[str, list[Setting]] = defaultdict(list)  # priced by each kind's own tables
        self.closed_shifts: dict[Party, set[str]] = defaultdict(set)
        self.tallies: list[Fields] = []
        self.tallies_of: dict[Party, list[int]] = defaultdict(list)
        self.pairs_of: dict[Owner, list[Fields]] = defaultdict(list)
        self.n_cells = 0
        self.numbers = [0]  # so that an offset of 0 can mean "no such list"
        self._offsets: dict[tuple[int, ...], int] = {}

    def _parties(self) -> dict[ClassKind, Party]:
        members = ((bundle, kind) for bundle in self.bundles for kind in bundle.kinds)
        party_of = {}
        for key, own in group(members, lambda each: (each[1].spec.sections, each[1].spec.teachers)).items():
            kinds, bundles = [kind for _, kind in own], {bundle for bundle, _ in own}
            owner: Owner = ("party", key) if self.has_rosters else ("section", key[0][0])
            lessons, slots = (
                sum(b.most_lessons for b in bundles),
                sum(b.slots_range(kinds)[1] for b in bundles),
            )
            party_of.update(dict.fromkeys(kinds, Party(kinds[0].spec, owner, lessons, slots)))
        return party_of

    def price(self, setting: Setting, amount: float = 1) -> int:
        """What `amount` of a rule costs in the kernel's units."""
        if setting.weight is None:
            return HARD * (amount > 0)
        scale = self._price_scale if CATALOGUE[setting.rule].weekly else self.scale
        return round(setting.weight * amount * scale)

    def weight_of(self, weeks: Weeks) -> int:
        """The units of weeks that these are."""
        return len(weeks) // self._unit

    def group_mask(self, weeks: Weeks) -> int:
        """A bit for each group of alike weeks that lies within these."""
        return mask(number for number, alike in enumerate(self.week_groups) if alike <= weeks)

    def covered(self, setting: Setting, kind: str) -> Iterator[tuple[str, Sequence[Party]]]:
        """The teachers or cohorts in a setting's scope that have lessons, each with its parties."""
        groups = self.of_teacher if kind == "teacher" else self.of_cohort
        return ((name, parties) for name, parties in groups.items() if setting.covers(name))

    def add_curve(self, owner: Owner, name: str, last: int, price: Callable[[int], int]) -> None:
        """Add to the price of each count from 0 to `last`."""
        before = self.curves[owner].get(name, [0] * (last + 1))
        self.curves[owner][name] = [so_far + price(count) for count, so_far in enumerate(before)]

    def add_limit(self, owner: Owner, name: str, last: int, setting: Setting) -> None:
        """Price each count from 0 to `last` by how far it is above the setting's `max`."""
        self.add_curve(owner, name, last, lambda count: self.price(setting) * max(0, count - setting.max))

    def add_tally(self, counts: int, setting: Setting, parties: Sequence[Party]) -> None:
        """One for the term or, for a weekly rule, one for each group of alike weeks."""
        days, slots = len(self.calendar.days), len(self.calendar.slots)
        sizes = {ROOMS: 1 + len(self.problem.rooms), STARTS: 1 + slots, SHIFTS: 4 * days, LESSONS: days}
        is_weekly = CATALOGUE[setting.rule].weekly
        if sum(party.slots for party in parties) < 2:
            return
        for weeks in self.week_groups if is_weekly else [self.calendar.all_weeks]:
            for party in parties:
                self.tallies_of[party].append(len(self.tallies))
            weight = self.price(setting) * (self.weight_of(weeks) if is_weekly else 1)
            cells = self.cells(sizes[counts])
            self.tallies.append(
                {"counts": counts, "weight": weight, "cells": cells, "weeks": self.group_mask(weeks)}
            )

    def add_pair(self, first: Owner, second: Owner, term: int, weight: int, per: float = 1) -> None:
        """List a term between two sections or parties under both of them."""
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
        """For each day, a bit for each of its slots among `times`."""
        by_day = group_many(times, lambda time: time[:1])
        return [mask(slot for _, slot in by_day.get(day, ())) for day in range(len(self.calendar.days))]


def mask(slots: Iterable[int]) -> int:
    """A bit for each slot, as a signed 64-bit number."""
    bits = sum(1 << slot for slot in set(slots))
    return bits - (1 << 64) if bits >> 63 else bits


def _scale(assignment: Assignment, settings: Sequence[Setting], units: int) -> float:
    """The factor that makes every price whole, unless the dearest would then overflow."""
    problem = assignment.problem
    figures = {
        "split_cost": {cost for section in problem.sections.values() for cost in section.layout_costs},
        "conflict": {conflict.weight for conflict in problem.conflicts},
    }
    prices = {
        setting.weight * figure
        for setting in settings
        if setting.weight
        for figure in (1, *setting.costs.values(), *setting.levels.values(), *figures.get(setting.rule, ()))
    }
    whole = math.lcm(*(exact(price).denominator for price in prices))
    return min(whole, _DEAREST_UNIT / units / max(prices, default=1))
