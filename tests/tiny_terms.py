"""Seeded terms so small that every plan with rooms can be listed, and so tight that the phases interact."""

import random

from tests.brute_force import room_plans, schedules, valid

DAYS = ["Mon", "Tue"]
SLOTS = [{"id": name, "shift": "morning"} for name in ("M1", "M2", "M3")]
TIMES = [f"{day} {slot['id']}" for day in DAYS for slot in SLOTS]


def tiny_term(seed, sections=2, teachers=3):
    """The data of a problem in which about a third of the sections have fixed times."""
    draw = random.Random(seed)
    names = [f"s{n}" for n in range(sections)]

    def some(items, least, most):
        return draw.sample(items, draw.randint(least, most))

    def section(name):
        shapes = [
            {"hours": 1, "unavailable": some(TIMES, 1, 3)},
            {"hours": 2, "unavailable": some(TIMES, 2, 2)},
            {"lessons": [{"length": 1, "at": some(TIMES, 1, 1)}]},
        ]
        return {"id": name, "cohorts": some(["c"], 0, 1), **draw.choice(shapes)}

    return {
        "calendar": {"days": list(DAYS), "slots": SLOTS},
        "splits": {2: [[1, 1], [2]]},
        "rules": {"preference": 1, "cohort_overlap": "hard"},
        "teachers": [
            {"id": f"t{n}", "prefers": some(names, 0, 2), "unavailable": some(TIMES, 0, 3), "balanced": True}
            for n in range(teachers)
        ],
        "cohorts": [{"id": "c"}],
        "rooms": [{"id": name, "unavailable": some(TIMES, 0, 2)} for name in ("r0", "r1")],
        "sections": [section(name) for name in names],
    }


def plans_with(assignment):
    """Every valid plan with rooms that has these teachers."""
    return valid(plan for times in valid(schedules(assignment, 3000)) for plan in room_plans(times))
