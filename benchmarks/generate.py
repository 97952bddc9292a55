"""Invented departments with the dimensions of the one at UFES, alone or many to a campus."""

import random
from collections import Counter
from pathlib import Path
from typing import Any

import yaml

Record = dict[str, Any]

TEACHERS, HEADS, SECTIONS, AREAS, COHORTS, ROOMS = 18, 2, 49, 29, 36, 16
_HOURS = {3: 1, 4: 23, 5: 9, 6: 16}
_SHIFTS = {"day": 20, "night": 13, "afternoon": 9, "morning": 7}
_COHORTS_A_SECTION = {1: 34, 2: 10, 3: 5}
_NIGHT_COHORTS = 12
_MOST_COHORT_HOURS = 12  # of the 20 night slots, this many can be filled whatever the splits
_SERVICE_SHARE = 1 / 7  # of the sections, which also serve a cohort of another department


def campus(departments: int = 1, seed: int = 0) -> Record:
    """The content of a problem file. Departments have their own staff, and share rooms and some students."""
    maker = _Maker(departments, seed)
    data: Record = {"format": 1, "name": f"Invented {departments} × UFES, seed {seed}", "preset": "ufes"}
    for kind in ("teachers", "cohorts", "rooms", "sections"):
        data[kind] = [record for prefix in maker.prefixes for record in getattr(maker, kind)(prefix)]
    return data


def write_campus(folder: Path, departments: int, seed: int = 0) -> Path:
    text = yaml.safe_dump(campus(departments, seed), sort_keys=False, default_flow_style=None, width=10**6)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"ufes-x{departments}-{seed}.yaml"
    path.write_text(f"# Invented data.\n{text}", "utf-8")
    return path


class _Maker:
    def __init__(self, departments: int, seed: int) -> None:
        self._random = random.Random(seed)
        self.prefixes = [f"d{n + 1}-" for n in range(departments)] if departments > 1 else [""]
        self._hours_of: Counter[str] = Counter()

    def teachers(self, prefix: str) -> list[Record]:
        areas = _names(prefix, "area", AREAS)
        teachers: list[Record] = []
        for number, name in enumerate(_names(prefix, "t", TEACHERS)):
            teacher = {"id": name, "prefers": self._random.sample(areas, 3)}
            teacher |= {"role": "head"} if number < HEADS else {"extra_hours": 2 * self._random.randint(0, 8)}
            teachers.append(teacher | ({"can_teach": list(areas)} if prefix else {}))
        # The last areas have one section each, so an obligation there can always be met.
        for teacher, area in zip(teachers[-3:], areas[-3:], strict=True):
            teacher["must_teach"] = [area]
        return teachers

    def cohorts(self, prefix: str) -> list[Record]:
        return [{"id": name} for name in _names(prefix, "c", COHORTS)]

    def rooms(self, prefix: str) -> list[Record]:
        return [
            {"id": name, "capacity": 30 + n // 4 * 10} for n, name in enumerate(_names(prefix, "r", ROOMS))
        ]

    def sections(self, prefix: str) -> list[Record]:
        areas = _names(prefix, "area", AREAS)
        areas += self._random.choices(areas[:10], k=SECTIONS - AREAS)
        facts = zip(
            areas, self._dealt(_HOURS), self._dealt(_SHIFTS), self._dealt(_COHORTS_A_SECTION), strict=True
        )
        return [
            {
                "id": name,
                "area": area,
                "hours": hours,
                "shift": shift,
                "cohorts": self._attendance(prefix, hours, shift, cohorts),
                "students": 5 * self._random.randint(3, 12),
            }
            for name, (area, hours, shift, cohorts) in zip(_names(prefix, "s", SECTIONS), facts, strict=True)
        ]

    def _attendance(self, prefix: str, hours: int, shift: str, count: int) -> list[str]:
        homes = [prefix] * count
        if len(self.prefixes) > 1 and self._random.random() < _SERVICE_SHARE:
            homes.append(self._random.choice([other for other in self.prefixes if other != prefix]))
        chosen: list[str] = []
        for home in homes:
            names = _names(home, "c", COHORTS)
            pool = names[:_NIGHT_COHORTS] if shift == "night" else names[_NIGHT_COHORTS:]
            free = [c for c in pool if c not in chosen and self._hours_of[c] + hours <= _MOST_COHORT_HOURS]
            chosen += self._random.sample(free, min(1, len(free)))
        self._hours_of.update(dict.fromkeys(chosen, hours))
        return chosen

    def _dealt(self, counts: dict[Any, int]) -> list[Any]:
        return self._random.sample(list(counts), SECTIONS, counts=list(counts.values()))


def _names(prefix: str, letter: str, count: int) -> list[str]:
    return [f"{prefix}{letter}{number + 1:02}" for number in range(count)]
