"""A first problem to edit: a preset written out in full, and a few invented records that it can plan."""

import re
from datetime import date
from typing import Any

from ..domain.calendar import Calendar
from ..domain.rules import CATALOGUE
from ..text.language import language, tr
from ..text.weekdays import short_name
from .calendar_reader import read_calendar
from .cursor import Cursor, Findings
from .presets import read_preset
from .tree import Node

_ROLE_NAMES = {"head": "chefe", "substitute": "substituto"}  # in Portuguese
_DEFAULT_WEEK = "ufrgs"  # for a preset that has no calendar


def starter_data(preset: str, today: date) -> dict[str, Any]:
    """The content of a starter problem, with a term that begins on the first 1 March after `today`."""
    year = today.year + (today.month > 2)
    findings = Findings()
    at = Cursor(Node(None), findings, "--preset")
    found = read_preset(at, preset, None)
    findings.raise_errors()
    assert found is not None
    data = _in_language(found.plain())
    data.setdefault(
        "calendar", _in_language((read_preset(at, _DEFAULT_WEEK, None) or found).plain())["calendar"]
    )
    calendar = read_calendar(Cursor(Node.of(data["calendar"]), findings))
    assert calendar is not None
    data["calendar"] |= {
        "term": {"start": f"{year}-03-01", "end": f"{year}-07-09"},
        "holidays": [f"{year}-04-21"],
    }
    data["calendar"]["timezone"] = "America/Sao_Paulo"
    data["rules"] = {name: data["rules"].get(name, "off") for name in CATALOGUE}
    if language() != "en":
        data["roles"] = {_ROLE_NAMES.get(name, name): role for name, role in data.get("roles", {}).items()}
    title = tr("Example department (invented data)")
    return {
        "name": title,
        **_records(calendar, data),
        **{key: value for key, value in data.items() if key != "name"},
    }


def _records(calendar: Calendar, preset: dict[str, Any]) -> dict[str, Any]:
    calculus, algebra, names = tr("calculus"), tr("algebra"), (tr("Calculus I"), tr("Linear Algebra"))
    hours = 4 if "4" in preset.get("splits", {}) else 2
    rankings = [[calculus, algebra], [algebra, calculus]]
    teachers: list[dict[str, Any]] = [
        {"id": f"P{n}", "name": tr("Teacher {id}", id=n), "prefers": ranking}
        for n, ranking in enumerate(rankings, start=1)
    ]
    if preset["rules"]["preference"] == "off":
        teachers = [{"id": teacher["id"], "name": teacher["name"]} for teacher in teachers]
    teachers[1]["unavailable"] = [calendar.days[-1]]
    return {
        "teachers": teachers,
        "sections": [
            {
                "id": f"{code}-{cohort}",
                "name": name,
                "discipline": code,
                "area": area,
                "hours": hours,
                "cohorts": [cohort],
                "students": size,
            }
            for code, name, area in zip(("CALC1", "ALG"), names, (calculus, algebra), strict=True)
            for cohort, size in (("MAT1", 35), ("ENG1", 50))
        ],
        "cohorts": [
            {"id": "MAT1", "name": tr("Mathematics, 1st term")},
            {"id": "ENG1", "name": tr("Engineering, 1st term")},
        ],
        "rooms": [{"id": "A101", "capacity": 60}, {"id": "A102", "capacity": 40}],
    }


def _in_language(value: Any) -> Any:
    """With the presets' English day names in the current language."""
    if isinstance(value, dict):
        return {_in_language(key): _in_language(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_in_language, value))
    return value and re.sub(r"\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun)\b", lambda day: short_name(day[0]), value)
