"""Invented problems: departments like the one at UFES, alone or many to a campus, and large open schools."""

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
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
_DAY_PAIRS = (("Mon", "Wed"), ("Tue", "Thu"), ("Wed", "Fri"), ("Tue", "Fri"))
_LENGTHS = {3: (3,), 4: (2, 2), 5: (3, 2), 6: (3, 3)}
_LETTERS = {"day": "MT", "night": "N", "afternoon": "T", "morning": "M"}
_MEETING = {("Thu", f"T{n}") for n in range(3, 7)}  # the preset keeps it free for the department


def campus(departments: int = 1, seed: int = 0) -> Record:
    """The content of a problem file. Departments have their own staff, and share rooms and some students."""
    maker = _Maker(departments, seed)
    data: Record = {"format": 1, "name": f"Invented {departments} × UFES, seed {seed}", "preset": "ufes"}
    for kind in ("teachers", "cohorts", "rooms", "sections"):
        data[kind] = [record for prefix in maker.prefixes for record in getattr(maker, kind)(prefix)]
    return data


def times_first(seed: int = 0, share: float = 1) -> Record:
    """A department in which this share of the sections have their times, and some teachers are away."""
    data, draw, busy = campus(1, seed), random.Random(seed), set[tuple[str, str, str]]()
    for section in data["sections"]:
        if not (lessons := _free_times(section, busy, draw)):  # its cohorts have no time left for it
            section["cohorts"] = []
            lessons = _free_times(section, busy, draw)
        if draw.random() < share:
            del section["hours"]
            section["lessons"] = lessons
    for teacher in draw.sample(data["teachers"][:-3], TEACHERS // 3):  # the last three have obligations
        teacher["unavailable"] = [f"{draw.choice(_DAYS)} {draw.choice(['morning', 'afternoon'])}"]
    return data | {"name": f"Invented department with its times set first, seed {seed}"}


def open_to_all(sections: int, seed: int = 0) -> Record:
    """So many sections, each of which any teacher may take. There is a teacher for every three."""
    draw = random.Random(seed)
    areas, cohorts = _names("", "area", max(3, sections // 12)), _names("", "c", sections // 4 + 1)
    return {
        "format": 1,
        "name": f"Invented school of {sections} open sections, seed {seed}",
        "preset": "ufes",
        "roles": {"regular": {"min_hours": 0, "max_hours": 20}},
        "teachers": [{"id": t, "prefers": draw.sample(areas, 3)} for t in _names("", "t", sections // 3)],
        "cohorts": [{"id": name} for name in cohorts],
        "sections": [
            {
                "id": name,
                "area": draw.choice(areas),
                "hours": draw.choice([2, 4, 4, 4, 6]),
                "cohorts": [cohorts[n // 4]],
            }
            for n, name in enumerate(_names("", "s", sections))
        ],
    }


def write_campus(folder: Path, departments: int, seed: int = 0) -> Path:
    return write(folder / f"ufes-x{departments}-{seed}.yaml", campus(departments, seed))


def write(path: Path, data: Record) -> Path:
    text = yaml.safe_dump(data, sort_keys=False, default_flow_style=None, width=10**6)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"# Invented data.\n{text}", "utf-8")
    return path


def _free_times(section: Record, busy: set[tuple[str, str, str]], draw: random.Random) -> list[Record]:
    """Lessons at one hour of days apart, when its cohorts are free and in no other shift; or none."""
    lengths, letters = _LENGTHS[section["hours"]], _LETTERS[section["shift"]]
    options = [(days, letter, first) for days in _DAY_PAIRS for letter in letters for first in (1, 2, 3)]
    for days, letter, first in draw.sample(options, len(options)):
        lessons = list(zip(days, lengths, strict=False))
        slots = [(day, f"{letter}{first + n}") for day, length in lessons for n in range(length)]
        taken = {(cohort, *slot) for cohort in section["cohorts"] for slot in slots}
        shifts = {(cohort, day, letter) for cohort in section["cohorts"] for day, _ in lessons}
        others = {(cohort, day, other) for cohort, day, _ in shifts for other in "MTN" if other != letter}
        if busy.isdisjoint(taken | others) and not any(
            slot == "N5" or (day, slot) in _MEETING for day, slot in slots
        ):
            busy |= taken | shifts
            return [{"length": length, "at": [f"{day} {letter}{first}"]} for day, length in lessons]
    return []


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
