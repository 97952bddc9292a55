"""Seeded random problems that use every field, on a week small enough to enumerate."""

import random

import horarium
from horarium.domain.rules import CATALOGUE

DAYS = ["Mon", "Tue", "Wed", "Thu"]
SLOTS = [
    {"id": "M1", "start": "08:00", "end": "09:00", "shift": "morning"},
    {"id": "M2", "start": "09:00", "end": "10:00", "shift": "morning"},
    {"id": "M3", "start": "10:00", "end": "11:00", "shift": "morning"},
    {"id": "T1", "start": "14:00", "end": "15:00", "shift": "afternoon"},
    {"id": "N1", "start": "19:00", "end": "20:00", "shift": "night"},
    {"id": "N2", "start": "20:00", "end": "21:00", "shift": "night"},
]
TIMES = [f"{day} {slot['id']}" for day in DAYS for slot in SLOTS]
SPLITS = {
    2: [{"lengths": [1, 1]}, {"lengths": [2], "cost": 1.5}],
    3: [[2, 1], {"lengths": [1, 1, 1], "cost": 2}],
}


def rules_of(*phases):
    return [name for name, rule in CATALOGUE.items() if rule.phase in phases]


def modes_of(rules):
    """Each rule soft, and hard if it can be."""
    return [
        (rule, hard) for rule in rules for hard in (False, True) if CATALOGUE[rule].can_be_hard or not hard
    ]


class Maker:
    def __init__(self, seed, sections=3, teachers=2, cohorts=2, rooms=3):
        self.random = random.Random(seed)
        sizes = {"section": sections, "teacher": teachers, "cohort": cohorts, "room": rooms}
        self.ids = {kind: [f"{kind[0]}{n}" for n in range(size)] for kind, size in sizes.items()}

    def problem(self, rules, *, open_share=0.0, free_times=8, relations=0.25, joint=False):
        """`rules` maps names to whether they are hard. A section may use about `free_times` slots."""
        self.data = self.file(rules, open_share, free_times, relations, joint)
        return horarium.load(self.data)

    def file(self, rules, open_share, free_times, relations, joint):
        # Sections that draw their times from one small pool meet each other often.
        days = self.some(DAYS, 2, 4)
        pool = [time for time in TIMES if time[:3] in days]
        pool = self.random.sample(pool, min(len(pool), free_times + 3))
        sections = [self.section(name, open_share, pool, free_times) for name in self.ids["section"]]
        subjects = sorted({section[key] for section in sections for key in ("id", "discipline", "area")})
        return {
            "calendar": {"days": DAYS, "slots": SLOTS, "closed": self.some(TIMES, 0, 1)},
            "hour_factor": self.random.choice([1, 2.5, 1.1]),
            "joint": joint,
            "splits": SPLITS,
            "rules": {name: self.settings(name, hard) for name, hard in rules.items()},
            "teachers": [self.teacher(name, subjects, sections) for name in self.ids["teacher"]],
            "cohorts": [{"id": name, "unavailable": self.some(TIMES, 0, 1)} for name in self.ids["cohort"]],
            "rooms": [self.room(name) for name in self.ids["room"]],
            "sections": sections,
            "conflicts": self.conflicts(),
            "links": [self.link() for _ in range(2) if self.chance(relations / 2)],
            "pins": [self.pin(sections, pool) for _ in range(2) if self.chance(relations)],
        }

    def chance(self, probability):
        return self.random.random() < probability

    def some(self, items, least, most):
        return self.random.sample(items, min(len(items), self.random.randint(least, most)))

    def maybe(self, probability, *values):
        return self.random.choice(values) if self.chance(probability) else None

    def settings(self, rule, hard):
        first = self.setting(rule, hard)
        return [first, self.setting(rule, False)] if self.chance(0.2) else first

    def setting(self, rule, hard):
        pick = self.random.choice
        values = {
            "ranks": pick([[-7, -5, -3], [0, 1.5]]),
            "unlisted": pick([10, 2]),
            "max": pick([0, 1, 1, 2]),
            "min": 1,
            "hours": self.maybe(0.3, [2], [3]),
            "costs": {"M1": 0.3, "Tue": 1, "N2": 2},
            "pairs": [self.some(DAYS, 2, 2), self.some(DAYS, 2, 2)],
            "per": pick([1, 10, 2.5]),
            "levels": {"high": 9, "medium": 2.5, "low": 0},
        }
        values |= {
            "day_gap": {"min": pick([1, 2, 2]), "max": 2},
            "meal_break": {"pairs": [["M3", "T1"], ["T1", "N1"], ["M1", "M3"]]},
            "cohort_overlap": {"max": pick([1, 1, 2])},
        }.get(rule, {})
        setting = {key: values[key] for key in CATALOGUE[rule].parameters}
        if (scope := CATALOGUE[rule].scope) and self.chance(0.3):
            setting[pick(["only", "except"])] = self.some(self.ids[scope], 1, 2)
        return setting | {"weight": "hard" if hard else pick([1, 2, 7, 0.5])}

    def teacher(self, name, subjects, sections):
        first = name == self.ids["teacher"][0]
        return {
            "id": name,
            "min_hours": self.maybe(0.5, 1, 2, 2.5),
            "max_hours": self.maybe(0.6, 3, 4, 6),
            "max_areas": self.maybe(0.7, 1, 2),
            "balanced": self.chance(0.8),
            "fill": self.chance(0.4),
            "extra_hours": self.random.choice([0, 0, 1, 2.5]),
            "prefers": [self.some(subjects, 1, 2) for _ in range(self.random.randint(0, 3))],
            "must_teach": [sections[0]["id"]] if first and self.chance(0.2) else [],
            "can_teach": self.some(subjects, 3, 5) if self.chance(0.2) else None,
            "unavailable": self.some(TIMES, 0, 1),
            "avoid": self.some(TIMES, 0, 8),
        }

    def room(self, name):
        return {
            "id": name,
            "capacity": self.maybe(0.9, 20, 30, 45),
            "type": self.maybe(0.4, "lab"),
            "features": {"computer": self.random.choice([0, 2, 5])},
            "campus": self.maybe(0.15, "north", "south"),
            "position": self.maybe(0.9, 100, 104, 125),
            "unavailable": self.maybe(0.4, ["M1-M2", "night"], ["Mon"], ["M2-N2"], ["M1", "T1-N2"]),
        }

    def demand(self):
        need = {"feature": "computer", "count": self.random.choice([1, 2])}
        need["level"] = self.random.choice(["required", "high", "high", "medium", "low"])
        return {
            "room_type": self.maybe(0.12, "lab", "none"),
            "rooms": self.some(self.ids["room"], 2, 2) if self.chance(0.15) else None,
            "needs": [need] if self.chance(0.4) else None,
        }

    def section(self, name, open_share, pool, free_times):
        free = self.random.sample(pool, min(len(pool), free_times))
        section = self.demand() | {
            "id": name,
            "discipline": self.random.choice(["d0", "d1", "d2"]),
            "part": self.maybe(0.15, "lab"),
            "area": self.random.choice(["a0", "a1", "a2"]),
            "shift": self.maybe(0.7 if free_times > 20 else 0.1, "morning", "night", "night", "day"),
            "cohorts": self.some(self.ids["cohort"], 1, 2),
            "students": self.maybe(0.9, 10, 20, 28, 40),
            "teachers": None if self.chance(open_share) else self.some(self.ids["teacher"], 0, 2) or [],
            "load_hours": self.maybe(0.2, 0, 1.5, 4),
            "min_days": self.maybe(0.6, 1, 2, 3),
            "campus": self.maybe(0.7, "north", "south"),
            "unavailable": [time for time in TIMES if time not in free] if free_times < len(TIMES) else [],
        }
        if self.chance(0.75):
            return section | {"hours": self.random.choice([1, 1, 2, 2, 3])}
        return section | {"lessons": [self.lesson(free) for _ in range(self.random.choice([0, 1, 2, 2]))]}

    def lesson(self, free):
        lesson = {"length": self.random.choice([1, 1, 1, 2]), "at": self.some(free, 0, 3)}
        return lesson | self.demand() if self.chance(0.3) else lesson

    def conflicts(self):
        pairs = {tuple(sorted(self.some(self.ids["section"], 2, 2))) for _ in self.ids["section"]}
        return [{"sections": pair, "weight": self.random.choice([1, 1, 2.5, 0])} for pair in sorted(pairs)]

    def link(self):
        kind = self.random.choice(["same_teacher", "same_time", "different_days"])
        return {"kind": kind, "sections": self.some(self.ids["section"], 2, 2 + self.chance(0.2))}

    def pin(self, sections, pool):
        section = self.random.choice(sections)
        lessons = section.get("lessons", [{}] * section.get("hours", 0))
        choices = {"teacher": self.ids["teacher"], "not_teacher": self.ids["teacher"]}
        choices |= {"times": [*pool, *DAYS], "not_times": [*pool, *DAYS]}
        if lessons and self.ids["room"] and "none" not in [x.get("room_type") for x in (section, *lessons)]:
            choices |= {"room": self.ids["room"], "not_room": self.ids["room"]}
        key = self.random.choice(list(choices))
        lesson = self.random.randrange(len(lessons)) if lessons and self.chance(0.5) else None
        return {"section": section["id"], "lesson": lesson, key: self.random.choice(choices[key])}
