"""Packs a draft into the kernel's tables, as they stand while nothing is placed."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ..classes.spec import ClassSpec
from ..common.groups import group, group_many
from ..runtime.limits import Limits
from .draft import Draft, Fields, Owner, Party, mask
from .kernel.records import CAMPUS, HARD, MOVES, NONE, ROOMS, TABLES, UNSHARED_SLOTS
from .kinds import KindTable

KernelTable = NDArray[np.void]

_DAY_TERMS = ("idle", "isolated", "slots_curve", "lessons_curve", "n_meals")
_WEEK_TERMS = ("span", "days_curve", "both_ends")
_UNSCREENED = ("n_pins", "ordered", "on_a_path", "n_pairs")

# How many of 64 draws go to each move, by the phases that are searched.
_MOVE_MIX = {
    (2,): {"time": 48, "kempe": 6, "reshape": 8, "room": 2},
    (3,): {"room": 48, "section_room": 16},
    (2, 3): {"time": 22, "time_and_room": 24, "kempe": 4, "reshape": 1, "room": 12, "section_room": 1},
}


_MOST_VIOLATIONS = 1 << 21  # that the absences of all lessons may add up to, well inside a cost's high bits


class Tables:
    """Packs a draft. `layouts` holds, for each bundle and each of its layouts, the rows of its `kinds`.

    A bundle has as many places for lessons as its longest layout. Each place keeps one party in all layouts.
    """

    def __init__(
        self, draft: Draft, kinds: KindTable, layouts: list[list[list[int]]], phases: tuple[int, ...]
    ) -> None:
        self._draft, self._kinds, self.layouts, self.phases = draft, kinds, layouts, phases
        self.problem, self.rooms = draft.problem, list(draft.problem.rooms)
        self._numbers = {owner: number for number, owner in enumerate(self._owners())}
        self.first_lessons = [0, *accumulate(max(map(len, own), default=0) for own in layouts)]
        longest = (max(own, key=len, default=[]) for own in layouts)
        self._places = [
            (bundle, draft.party_of[kinds.kinds[row]])
            for bundle, layout in enumerate(longest)
            for row in layout
        ]
        self._agents = list(map(self._agent, self._numbers))
        self._pairs: list[Fields] = []

    def lessons_of(self, bundle: int) -> range:
        """The numbers of a bundle's places."""
        return range(self.first_lessons[bundle], self.first_lessons[bundle + 1])

    def _owners(self) -> list[Owner]:
        """Sections with lessons come first, so that a section's number is also that of its agent."""
        draft = self._draft
        return [
            *(("section", section.id) for section in draft.sections),
            *(("section", section.id) for section in self.problem.sections.values() if not section.hours),
            *(party.owner for party in draft.parties if draft.has_rosters),
            *(("teacher", teacher) for teacher in draft.of_teacher),
            *(("cohort", cohort) for cohort in draft.of_cohort),
            *(("room", room) for room in self.rooms),
        ]

    def build(self, limits: Limits) -> tuple[dict[str, KernelTable], Fields]:
        """The tables by name, and the constants of the root."""
        draft = self._draft
        sections, row_of = self._sections()
        limits.check()
        constants = self._constants()
        unplaced = {"kind": NONE, "day": NONE, "room": NONE, "touched": NONE}
        rows = {
            "lessons": [{"section": row_of[place]} | unplaced for place in self._places],
            "kinds": [
                row | self._given(kind.spec)
                for row, kind in zip(self._kinds.rows, self._kinds.kinds, strict=True)
            ],
            "sections": sections,
            "agents": self._with_rosters() if draft.has_rosters else self._agents,
            "tallies": draft.tallies,
            "pairs": self._pairs,
        }
        tables = {name: _table(name, own) for name, own in rows.items()}
        tables |= self._empty_state(tables["agents"])
        tables["cells"]["value"][constants["load_counts"]] = constants["n_loads"]
        tables["numbers"] = np.array(draft.numbers, np.int64).view(TABLES["numbers"])
        return tables, constants

    def _empty_state(self, agents: KernelTable) -> dict[str, KernelTable]:
        """The tables that a search changes, as they stand while nothing is placed."""
        draft, calendar = self._draft, self.problem.calendar
        slots_each = 0 if draft.has_rosters else len(calendar.times)
        sizes = {
            "cells": draft.n_cells,
            "journal": len(self._places),
            "targets": len(self._places),
            "history": 0,
        }
        sizes |= {
            "agent_days": len(self._agents) * len(calendar.days),
            "holders": len(self._agents) * slots_each,
        }
        tables = {name: np.zeros(size + 1, TABLES[name]) for name, size in sizes.items()}
        # An exclusive agent's slot starts at NONE, and any other's at a count of 0.
        tables["holders"]["value"][:-1] = np.repeat(-agents["exclusive"][:-1], slots_each)
        shut_days = (
            draft.day_masks(calendar.closed | room.unavailable) for room in self.problem.rooms.values()
        )
        shut = [bits for days in shut_days for bits in days]
        tables["agent_days"]["shut"][-1 - len(shut) : -1] = shut  # the rooms are the last agents
        return tables

    def _agent(self, owner: Owner) -> Fields:
        draft, kind, name = self._draft, owner[0], str(owner[1])
        row: Fields = {"exclusive": kind not in ("cohort", "party"), **draft.weights[owner]}
        row |= {field: draft.store(curve) for field, curve in draft.curves[owner].items() if any(curve)}
        if kind == "teacher":
            row |= {"meals": draft.store(draft.meals[name]), "n_meals": len(draft.meals[name]) // 2}
        if kind == "room":
            position = self.problem.rooms[name].position
            row["position"] = math.nan if position is None else position
        if kind == "cohort" and (choices := draft.choices.get(name)):
            first = draft.store(self._numbers["section", s.id] for parallel in choices for s in parallel)
            row |= {
                "choices": draft.store(accumulate(map(len, choices), initial=first)),
                "n_choices": len(choices),
            }
        row["has_day_terms"] = any(map(row.get, _DAY_TERMS))
        row["has_week_terms"] = any(map(row.get, _WEEK_TERMS))
        return row

    def _with_rosters(self) -> list[Fields]:
        """The agents, each with cells for a count and for the most lessons that one of its days can hold."""
        draft, days = self._draft, len(self.problem.calendar.days)
        lessons = group_many(self._places, lambda place: self._involved(place[1]))
        given = sum(kind.spec.has_given_place for kind in self._kinds.kinds)
        in_a_room = min(len(self._places), len(draft.week_groups) * len(draft.atoms.beginnings) + given)
        first_room = len(self._agents) - len(self.rooms)
        sizes = [
            1 + (in_a_room if n >= first_room else len(lessons.get(n, ()))) for n in range(len(self._agents))
        ]
        return [
            agent | {"roster": draft.cells(size * days), "roster_size": size}
            for agent, size in zip(self._agents, sizes, strict=True)
        ]

    def _given(self, spec: ClassSpec) -> Fields:
        """A kind's given agents, and a price for its absence that no accepted violation can outweigh."""
        draft = self._draft
        owners = [("section", code) for code in spec.sections] + [("cohort", c) for c in spec.cohorts]
        owners += [*(("teacher", teacher) for teacher in spec.teachers), ("room", spec.given_room or "")]
        given = [self._numbers[owner] for owner in owners if spec.is_given_for(*owner)]
        accepted = min(draft.accepted, _MOST_VIOLATIONS // max(1, len(self._places)))
        absence = HARD * (1 + (accepted if spec.has_given_time or spec.given_room else 0))
        return {"given": draft.store(given), "n_given": len(given), "absence": absence}

    def _sections(self) -> tuple[list[Fields], dict[tuple[int, Party], int]]:
        """The rows of `sections`, and the number of the one that serves each party of each bundle."""
        draft = self._draft
        rows = [self._section(number) for number in range(len(draft.sections))]
        row_of = {}
        for bundle, party in dict.fromkeys(self._places):
            lead = self._numbers["section", party.spec.sections[0]]
            if draft.has_rosters:
                rows.append({field: rows[lead][field] for field in ("pairs", "n_pairs", "has_twin")})
            row_of[bundle, party] = number = len(rows) - 1 if draft.has_rosters else lead
            rows[number] |= self._layouts(bundle) | self._people(party)
            rows[number]["is_plain"] = self._can_screen(rows[number])
        return rows, row_of

    def _section(self, number: int) -> Fields:
        """The rules on a section's own days, and on pairs of sections."""
        draft, name = self._draft, self._draft.sections[number].id
        pins = self.problem.pins_of(name) if 2 in self.phases else ()
        wanted = [draft.day_masks(times) for pin in pins if pin.lesson is None for times in pin.times]
        pairs = [pair for pair in draft.pairs_of["section", name] if pair["term"] < CAMPUS]
        return {
            "day_prices": self._agents[number].get("day_prices", 0),
            "pins": draft.store(bits for masks in wanted for bits in masks),
            "n_pins": len(wanted),
            "has_twin": any(pair["term"] == UNSHARED_SLOTS for pair in pairs),
            "pairs": self._store_pairs(pairs),
            "n_pairs": len(pairs),
        }

    def _layouts(self, bundle: int) -> Fields:
        places, layouts = len(self.lessons_of(bundle)), self.layouts[bundle]
        padded = (row for layout in layouts for row in layout + [NONE] * (places - len(layout)))
        return {
            "first_lesson": self.first_lessons[bundle],
            "n_lessons": places,
            "layouts": self._draft.store(padded),
            "n_layouts": len(layouts),
            "ordered": self._draft.bundles[bundle].is_ordered,
        }

    def _people(self, party: Party) -> Fields:
        """Whose weeks and tallies a party's lessons are in, and whose may be back to back with them."""
        draft, involved = self._draft, self._involved(party)
        tallies = group(draft.tallies_of[party], lambda tally: draft.tallies[tally]["counts"] == ROOMS)
        neighbours = [pair for pair in draft.pairs_of[party.owner] if pair["term"] >= CAMPUS]
        lists = {
            "agents": involved,
            "time_tallies": tallies.get(False, []),
            "room_tallies": tallies.get(True, []),
            "siblings": sorted({n for code in party.spec.sections for n in self._lessons_by_code[code]}),
        }
        row: Fields = {
            "n_exclusive": sum(self._agents[agent]["exclusive"] for agent in involved),
            "on_a_path": any(self._agents[agent].get("path") for agent in involved),
            "neighbours": self._store_pairs(neighbours),
            "n_neighbours": len(neighbours),
        }
        for name, values in lists.items():
            row |= {name: draft.store(values), f"n_{name}": len(values)}
        return row

    @cached_property
    def _lessons_by_code(self) -> Mapping[str, Sequence[int]]:
        return group_many(range(len(self._places)), lambda number: self._places[number][1].spec.sections)

    def _store_pairs(self, pairs: Sequence[Fields]) -> int:
        self._pairs += [pair | {"other": self._numbers[pair["other"]]} for pair in pairs]
        return len(self._pairs) - len(pairs)

    def _can_screen(self, row: Fields) -> bool:
        """Whether `screen` knows every rule that a move could mend. With rosters it screens only rooms."""
        if self._has_shared_terms or row["n_neighbours"]:
            return False
        is_entangled = any(row.get(field) for field in _UNSCREENED) or row["n_exclusive"] < row["n_agents"]
        return self._draft.has_rosters or not is_entangled

    @cached_property
    def _has_shared_terms(self) -> bool:
        """Whether there is a rule that any lesson's move might mend."""
        cleaning = any(self._draft.weights["room", room].get("cleaning") for room in self.rooms)
        return cleaning or bool(self._draft.curves["week", ""])

    def _involved(self, party: Party) -> list[int]:
        """Its agents, exclusive ones first. Of those the sections are last, being least often in the way."""
        owners = [*_people_of(party), *(("section", code) for code in party.spec.sections), party.owner]
        numbers = (self._numbers[owner] for owner in dict.fromkeys(owners))
        return sorted(numbers, key=lambda agent: not self._agents[agent]["exclusive"])

    def _constants(self) -> Fields:
        draft, calendar = self._draft, self.problem.calendar
        freedom = [self._freedom(bundle) for bundle in range(len(self.layouts))]
        movable = [
            n for bundle, free in enumerate(freedom) if free != (1, 1, 1) for n in self.lessons_of(bundle)
        ]
        shifts = list(dict.fromkeys(slot.shift for slot in calendar.slots))
        n_loads = len(draft.week_groups) * len(calendar.days) * len(draft.atoms.beginnings)
        draws = (MOVES.index(move) for move, n in _MOVE_MIX[self.phases].items() for _ in range(n))
        return {
            "n_days": len(calendar.days),
            "n_slots": len(calendar.slots),
            "n_lessons": len(self._places),
            "n_sections": len(draft.sections),
            "first_room": len(self._agents) - len(self.rooms),
            "n_groups": len(draft.week_groups),
            "group_weights": draft.store(map(draft.weight_of, draft.week_groups)),
            "n_atoms": len(draft.atoms.beginnings),
            "slot_of_atom": draft.store(draft.atoms.slots),
            "depths": draft.cells(len(draft.atoms.beginnings)),
            "morning": mask(calendar.slots_of("morning")),
            "night": mask(calendar.slots_of("night")),
            "shift_of": draft.store(shifts.index(slot.shift) for slot in calendar.slots),
            "prices_rooms": 3 in self.phases,
            "movable": draft.store(movable),
            "n_movable": len(movable),
            "by_constraint": draft.store(self._most_constrained_first([starts for _, starts, _ in freedom])),
            "move_draws": draft.store(draws),
            "peak_curve": draft.store(draft.curves["week", ""].get("peak_curve", ())),
            "n_loads": n_loads,
            "loads": draft.cells(n_loads),
            "load_counts": draft.cells(len(self._places) + 1),
            "picks": draft.cells(len(draft.sections) + 1),
            "focus": draft.cells(len(movable)),
            "marks": draft.cells(len(self._agents)),
            "cost": self._empty_cost(),
        }

    def _most_constrained_first(self, starts: Sequence[int]) -> list[int]:
        """The lessons with one start, then those with the fewest starts for their people's load."""
        by_owner = group_many(self._draft.parties, _people_of)
        load = {owner: sum(party.slots for party in parties) for owner, parties in by_owner.items()}

        def slack(lesson: int) -> tuple[bool, float]:
            bundle, party = self._places[lesson]
            crowding = party.slots + sum(load[owner] for owner in _people_of(party))
            return starts[bundle] > 1, starts[bundle] / crowding

        return sorted(range(len(self._places)), key=slack)

    def _freedom(self, bundle: int) -> tuple[int, int, int]:
        """The most layouts, starts and rooms that a lesson of the bundle can choose from."""
        rows = [self._kinds.rows[number] for layout in self.layouts[bundle] for number in layout]
        starts, rooms = (max([1, *(row[field] for row in rows)]) for field in ("n_starts", "n_rooms"))
        return len(self.layouts[bundle]), starts, rooms

    def _empty_cost(self) -> int:
        """The cost of a week with nothing in it, from which the kernel goes on by differences."""
        draft = self._draft
        priced_days = (curves["day_prices"] for curves in draft.curves.values() if "day_prices" in curves)
        days = 0 if draft.has_rosters else sum(prices[0] for prices in priced_days)
        pins = (pin for s in draft.sections for pin in self.problem.pins_of(s.id) if pin.lesson is None)
        unmet = sum(len(pin.times) for pin in pins) if 2 in self.phases else 0
        return days + HARD * (unmet - draft.accepted)


def _people_of(party: Party) -> list[Owner]:
    spec = party.spec
    return [*(("cohort", cohort) for cohort in spec.cohorts), *(("teacher", t) for t in spec.teachers)]


def _table(name: str, rows: Iterable[Mapping[str, float]]) -> KernelTable:
    """The rows as records, with a spare one at the end so that no table is empty."""
    fields = TABLES[name].names or ()
    return np.array([tuple(row.get(field, 0) for field in fields) for row in (*rows, {})], TABLES[name])
