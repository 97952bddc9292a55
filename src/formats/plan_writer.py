"""Writing a plan: as `plan.json`, format 1, or as an ITC solution."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..domain.calendar import clock
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan
from ..runtime.writing import write_atomically
from ..scoring import score
from . import itc
from .schema import FORMAT


def write_plan(plan: Plan, path: Path, **notes: object) -> None:
    """Write a plan atomically, as an ITC solution or as JSON.

    `notes` are further top-level keys of the JSON.
    """
    write_atomically(path, itc.solution_text(plan) if itc.is_solution(path) else plan_text(plan, **notes))


def plan_data(plan: Plan) -> dict[str, Any]:
    """The content of the file, with the score worked out afresh."""
    data: dict[str, Any] = {"format": FORMAT}
    data["teachers"] = {section: list(teachers) for section, teachers in plan.teachers.items()}
    if not isinstance(plan, Assignment):
        data["lessons"] = [_lesson_data(plan, lesson) for lesson in plan.lessons]
    return data | {"score": score(plan).to_dict(), "runs": [asdict(run) for run in plan.runs]}


def plan_text(plan: Plan, **notes: object) -> str:
    """JSON with a line for each section, lesson and run, so that it is easy to edit and to compare."""

    def text(value: object, depth: int) -> str:
        indent = "\n" + " " * (depth + 1)
        if depth < 2 and value and isinstance(value, dict):
            entries = (f"{text(key, 2)}: {text(item, depth + 1)}" for key, item in value.items())
            return "{" + indent + f",{indent}".join(entries) + indent[:-1] + "}"
        if depth < 2 and value and isinstance(value, list):
            return "[" + indent + f",{indent}".join(text(item, 2) for item in value) + indent[:-1] + "]"
        return json.dumps(value, ensure_ascii=False)

    return text(plan_data(plan) | notes, 0) + "\n"


def _lesson_data(plan: Plan, lesson: Lesson) -> dict[str, object]:
    calendar = plan.problem.calendar
    data: dict[str, object] = {
        "section": lesson.section,
        "index": lesson.index,
        "day": calendar.days[lesson.day],
        "start": calendar.slots[lesson.start].id,
        "length": lesson.length,
    }
    if lesson.weeks:
        data["weeks"] = list(lesson.weeks)
    if lesson.begins is not None and lesson.ends is not None:
        data |= {"begins": clock(lesson.begins), "ends": clock(lesson.ends)}
    return data | {"room": lesson.room} if isinstance(plan, RoomPlan) else data
