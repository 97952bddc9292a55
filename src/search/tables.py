"""Packs a draft into the kernel's tables, as they stand while nothing is placed."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ..domain.calendar import SHIFTS
from ..domain.choices import is_ordered
from ..domain.entities import Section
from ..domain.groups import group
from ..domain.limits import Limits
from .draft import Draft, Row, mask
from .kernel.records import CAMPUS, HARD, MOVES, NONE, ROOMS, TABLES, UNSHARED_SLOTS
from .kinds import KindTable

Table = NDArray[np.void]

_DAY_TERMS = ("idle", "isolated", "slots_curve", "lessons_curve", "n_meals")
_WEEK_TERMS = ("span", "days_curve", "both_ends")
_UNSCREENED = ("n_pins", "ordered", "on_a_path", "n_pairs", "n_neighbours")

# How many of 64 draws go to each move, by the phases that are searched.
_MOVE_MIX = {
    (2,): {"time": 48, "kempe": 6, "reshape": 8, "room": 2},
    (3,): {"room": 48, "section_room": 16},
    (2, 3): {"time": 22, "time_and_room": 24, "kempe": 4, "reshape": 1, "room": 12, "section_room": 1},
}


class Tables:
    """`layouts` holds, for each section and each of its layouts, the rows of `kinds` for its lessons."""

    def __init__(
        self, draft: Draft, kinds: KindTable, layouts: list[list[list[int]]], phases: tuple[int, ...]
    ) -> None:
        self._draft, self._kinds, self.layouts, self.phases = draft, kinds, layouts, phases
        self.assignment, self.problem = draft.assignment, draft.problem
        self.sections, self.rooms = draft.sections, list(draft.problem.rooms)
        self._agents = {owner: number for number, owner in enumerate(self._owners())}
        self.first_lessons = [0, *accumulate(max(map(len, own), default=0) for own in layouts)]

    def lessons_of(self, section: int) -> range:
        return range(self.first_lessons[section], self.first_lessons[section + 1])

    def _owners(self) -> list[tuple[str, str]]:
        """Sections with lessons come first, so that a section's number is also that of its agent."""
        draft = self._draft
        return [
            *(("section", section.id) for section in self.sections),
            *(("section", section.id) for section in self.problem.sections.values() if not section.hours),
            *(("teacher", teacher) for teacher in draft.of_teacher),
            *(("cohort", cohort) for cohort in draft.of_cohort),
            *(("room", room) for room in self.rooms),
        ]

    def build(self, limits: Limits) -> tuple[dict[str, Table], Row]:
        draft, calendar = self._draft, self.problem.calendar
        agents = [self._agent(owner) for owner in self._agents]
        pairs: list[Row] = []
        sections = [self._section(number, agents, pairs) for number in range(len(self.sections))]
        limits.check()
        constants = self._constants(sections, agents)
        lessons = [
            {"section": number, "kind": NONE, "day": NONE, "room": NONE, "touched": NONE}
            for number in range(len(self.sections))
            for _ in self.lessons_of(number)
        ]
        rows = {"lessons": lessons, "kinds": self._kinds.rows, "sections": sections, "agents": agents}
        tables = {
            name: _table(name, own)
            for name, own in (rows | {"tallies": draft.tallies, "pairs": pairs}).items()
        }
        sizes = {"cells": draft.n_cells, "journal": len(lessons), "targets": len(lessons), "history": 0}
        sizes |= {
            "agent_days": len(agents) * len(calendar.days),
            "holders": len(agents) * len(calendar.times),
        }
        tables |= {name: np.zeros(size + 1, TABLES[name]) for name, size in sizes.items()}
        tables["holders"]["value"][:-1] = np.repeat(-tables["agents"]["exclusive"][:-1], len(calendar.times))
        shut = [
            m
            for room in self.problem.rooms.values()
            for m in draft.day_masks(calendar.closed | room.unavailable)
        ]
        tables["agent_days"]["shut"][-1 - len(shut) : -1] = shut
        tables["cells"]["value"][constants["load_counts"]] = len(calendar.times)
        tables["numbers"] = np.array(draft.numbers, np.int64).view(TABLES["numbers"])
        return tables, constants

    def _agent(self, owner: tuple[str, str]) -> Row:
        draft, (kind, name) = self._draft, owner
        row: Row = {"exclusive": kind != "cohort", **draft.weights[owner]}
        row |= {field: draft.store(curve) for field, curve in draft.curves[owner].items() if any(curve)}
        if kind == "teacher":
            row |= {"meals": draft.store(draft.meals[name]), "n_meals": len(draft.meals[name]) // 2}
        if kind == "room":
            position = self.problem.rooms[name].position
            row["position"] = math.nan if position is None else position
        if kind == "cohort" and (choices := draft.choices.get(name)):
            first = draft.store(self._agents["section", s.id] for parallel in choices for s in parallel)
            row |= {
                "choices": draft.store(accumulate(map(len, choices), initial=first)),
                "n_choices": len(choices),
            }
        row["has_day_terms"] = any(map(row.get, _DAY_TERMS))
        row["has_week_terms"] = any(map(row.get, _WEEK_TERMS))
        return row

    def _section(self, number: int, agents: Sequence[Row], pairs: list[Row]) -> Row:
        draft, section, places = self._draft, self.sections[number], len(self.lessons_of(number))
        involved = self._involved(section, agents)
        tallies = group(draft.tallies_of[section.id], lambda tally: draft.tallies[tally]["counts"] == ROOMS)
        pins = self.problem.pins_of(section.id) if 2 in self.phases else ()
        wanted = [draft.day_masks(times) for pin in pins if pin.lesson is None for times in pin.times]
        row: Row = {
            "first_lesson": self.first_lessons[number],
            "n_lessons": places,
            "layouts": draft.store(
                n for own in self.layouts[number] for n in own + [NONE] * (places - len(own))
            ),
            "n_layouts": len(self.layouts[number]),
            "n_exclusive": sum(agents[agent]["exclusive"] for agent in involved),
            "day_prices": agents[number].get("day_prices", 0),
            "pins": draft.store(bits for masks in wanted for bits in masks),
            "n_pins": len(wanted),
            "ordered": 2 in self.phases and is_ordered(self.problem, section),
            "on_a_path": any(agents[agent].get("path") for agent in involved),
            "has_twin": any(pair["term"] == UNSHARED_SLOTS for pair in draft.pairs_of[section.id]),
        }
        lists = {
            "agents": involved,
            "time_tallies": tallies.get(False, []),
            "room_tallies": tallies.get(True, []),
        }
        for name, values in lists.items():
            row |= {name: draft.store(values), f"n_{name}": len(values)}
        for name, adjacent in (("pairs", False), ("neighbours", True)):
            own = [pair for pair in draft.pairs_of[section.id] if (pair["term"] >= CAMPUS) == adjacent]
            row |= {name: len(pairs), f"n_{name}": len(own)}
            pairs += [pair | {"other": self._agents["section", pair["other"]]} for pair in own]
        entangled = any(row[field] for field in _UNSCREENED) or row["n_exclusive"] < row["n_agents"]
        return row | {"is_plain": not entangled and not self._has_shared_terms}

    @cached_property
    def _has_shared_terms(self) -> bool:
        """Whether there is a rule that any lesson's move might mend."""
        cleaning = any(self._draft.weights["room", room].get("cleaning") for room in self.rooms)
        return cleaning or bool(self._draft.curves["week", ""])

    def _involved(self, section: Section, agents: Sequence[Row]) -> list[int]:
        """Its agents, exclusive ones first. Of those the section is last, being least often in the way."""
        owners = [("cohort", cohort) for cohort in section.cohorts]
        owners += [*(("teacher", t) for t in self.assignment.teachers[section.id]), ("section", section.id)]
        return sorted(
            (self._agents[owner] for owner in owners), key=lambda agent: not agents[agent]["exclusive"]
        )

    def _constants(self, sections: Sequence[Row], agents: Sequence[Row]) -> Row:
        draft, calendar = self._draft, self.problem.calendar
        freedom = [self._freedom(number) for number in range(len(sections))]
        movable = [
            n for number, free in enumerate(freedom) if free != (1, 1, 1) for n in self.lessons_of(number)
        ]
        load = {("cohort", c): sum(s.hours for s in own) for c, own in draft.of_cohort.items()}
        load |= {("teacher", t): sum(s.hours for s in own) for t, own in draft.of_teacher.items()}

        def slack(number: int) -> tuple[bool, float]:
            section, starts = self.sections[number], freedom[number][1]
            owners = [("cohort", c) for c in section.cohorts] + [
                ("teacher", t) for t in self.assignment.teachers[section.id]
            ]
            return starts > 1, starts / (section.hours + sum(load[owner] for owner in owners))

        return {
            "n_days": len(calendar.days),
            "n_slots": len(calendar.slots),
            "n_lessons": self.first_lessons[-1],
            "first_room": len(agents) - len(self.rooms),
            "morning": mask(calendar.slots_of("morning")),
            "night": mask(calendar.slots_of("night")),
            "shift_of": draft.store(SHIFTS.index(slot.shift) for slot in calendar.slots),
            "prices_rooms": 3 in self.phases,
            "movable": draft.store(movable),
            "n_movable": len(movable),
            "by_constraint": draft.store(
                n for s in sorted(range(len(sections)), key=slack) for n in self.lessons_of(s)
            ),
            "move_draws": draft.store(
                MOVES.index(m) for m, n in _MOVE_MIX[self.phases].items() for _ in range(n)
            ),
            "peak_curve": draft.store(draft.curves["week", ""].get("peak_curve", ())),
            "loads": draft.cells(len(calendar.times)),
            "load_counts": draft.cells(len(sections) + 1),
            "picks": draft.cells(len(sections) + 1),
            "focus": draft.cells(len(movable)),
            "marks": draft.cells(len(agents)),
            "cost": self._empty_cost(),
        }

    def _freedom(self, section: int) -> tuple[int, int, int]:
        """The most layouts, starts and rooms that a lesson of the section can choose from."""
        rows = [self._kinds.rows[number] for layout in self.layouts[section] for number in layout]
        starts, rooms = (max([1, *(row[field] for row in rows)]) for field in ("n_starts", "n_rooms"))
        return len(self.layouts[section]), starts, rooms

    def _empty_cost(self) -> int:
        """The cost of a week with nothing in it, from which the kernel goes on by differences."""
        days = sum(
            curves["day_prices"][0] for curves in self._draft.curves.values() if "day_prices" in curves
        )
        pins = (pin for s in self.sections for pin in self.problem.pins_of(s.id) if pin.lesson is None)
        return days + HARD * sum(len(pin.times) for pin in pins if 2 in self.phases)


def _table(name: str, rows: Iterable[Mapping[str, float]]) -> Table:
    """The rows as records, with a spare one at the end so that no table is empty."""
    fields = TABLES[name].names or ()
    return np.array([tuple(row.get(field, 0) for field in fields) for row in (*rows, {})], TABLES[name])
