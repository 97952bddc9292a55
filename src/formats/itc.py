"""Track 3 of the International Timetabling Competition 2007: `.ctt` and `.ectt` problems, `.sol` plans.

A course is a section of one-slot lessons with its teacher given, and a curriculum is a cohort. What `.ectt`
adds is read past, as in the competition's own formulation (UD2).
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..common.errors import InputError, refusal
from ..domain.plans import Plan, RoomPlan
from ..domain.problem import Problem
from ..text.language import tr
from .cursor import Cursor, Findings
from .tree import Node, clean
from .values import MAX_DAYS, MAX_SLOTS

SUFFIXES = (".ctt", ".ectt")

_COUNTED_BY = {
    "COURSES": ("courses",),
    "ROOMS": ("rooms",),
    "CURRICULA": ("curricula",),
    "UNAVAILABILITY_CONSTRAINTS": ("constraints", "unavailabilityconstraints"),
    "ROOM_CONSTRAINTS": ("roomconstraints",),
}


@dataclass(frozen=True)
class _Line:
    words: list[str]
    at: Cursor

    def node(self, value: str | list[Node] | dict[str, Node]) -> Node:
        return self.at.node.holding(value)

    def record(self, *keys: str) -> dict[str, Node]:
        return {key: self.node(word) for key, word in zip(keys, self.words, strict=False)}

    def has(self, least: int, most: int, form: str) -> bool:
        if not least <= len(self.words) <= most:
            self.at.error(tr("this line should read `{form}`.", form=form))
        return least <= len(self.words) <= most

    def number(self, position: int, what: str, least: int, most: int) -> int | None:
        word = self.words[position] if position < len(self.words) else ""
        if re.fullmatch(r"[0-9]{1,9}", word) and least <= int(word) <= most:
            return int(word)
        self.at.error(
            tr(
                '{what} must be a whole number from {least} to {most}, not "{word}".',
                what=what,
                least=least,
                most=most,
                word=word,
            )
        )
        return None


def is_solution(path: Path) -> bool:
    """Whether a path has the ending of an ITC solution."""
    return path.suffix.lower() == ".sol"


def is_instance(text: str) -> bool:
    """Whether a text begins with the header of an ITC problem, whatever its file is called."""
    return bool(re.match(r"\s*Name:.*\n\s*Courses: *\d+ *\n\s*Rooms:", text))


def instance_document(text: str, file: str, findings: Findings) -> Node:
    """The instance as the problem file that says the same, with each value at its line of the instance."""
    header, blocks = _blocks(text, file, findings)
    days = header["days"].number(0, "Days", 1, MAX_DAYS)
    periods = header["periods_per_day"].number(0, "Periods_per_day", 1, MAX_SLOTS)
    courses = [line for line in blocks["COURSES"] if line.has(5, 6, "course teacher lectures days students")]
    sections = [_section(line) for line in courses]
    by_id = {line.words[0]: section for line, section in zip(courses, sections, strict=True)}
    cohorts = list(_curricula(blocks["CURRICULA"], by_id))
    for line in blocks["UNAVAILABILITY_CONSTRAINTS"] if days and periods else ():
        if line.has(3, 3, "course day period") and line.at.is_known("course", line.words[0], by_id):
            day, period = (
                line.number(1, tr("the day"), 0, (days or 0) - 1),
                line.number(2, tr("the period"), 0, (periods or 0) - 1),
            )
            by_id[line.words[0]].fields["unavailable"].items.append(line.node(f"d{day} p{period}"))
    rooms = [
        line.node(line.record("id", "capacity")) for line in blocks["ROOMS"] if line.has(2, 3, "room seats")
    ]
    findings.raise_errors()
    calendar = {
        "days": [f"d{n}" for n in range(days or 0)],
        "slots": [{"id": f"p{n}"} for n in range(periods or 0)],
    }
    name = " ".join(header["name"].words) if "name" in header else None
    teachers = list(dict.fromkeys(line.words[1] for line in courses))
    document = Node.of({"name": name, "preset": "itc2007", "calendar": calendar, "teachers": teachers}, file)
    lists = {"cohorts": cohorts, "rooms": rooms, "sections": sections}
    return document.holding(document.fields | {key: document.holding(nodes) for key, nodes in lists.items()})


def solution_document(problem: Problem, text: str, file: str, findings: Findings) -> Node:
    """A solution as the plan file that says the same. Days and periods are positions in the calendar."""
    calendar, lessons = problem.calendar, []
    for line in _lines(text, file, findings):
        if line.has(4, 4, "course room day period"):
            day = line.number(2, tr("the day"), 0, len(calendar.days) - 1)
            period = line.number(3, tr("the period"), 0, len(calendar.slots) - 1)
            if day is not None and period is not None:
                when = {"day": line.node(calendar.days[day]), "start": line.node(calendar.slots[period].id)}
                lessons.append(line.node(line.record("section", "room") | when))
    if not lessons and not findings.errors:
        raise refusal(file, tr("the file is empty."), 1)
    named = (str(lesson.fields["section"].value) for lesson in lessons)
    teachers = {name: problem.sections[name].teachers if name in problem.sections else () for name in named}
    document = Node.of({"teachers": teachers}, file)
    return document.holding(document.fields | {"lessons": document.holding(lessons)})


def solution_text(plan: Plan) -> str:
    """Refuses a plan of which the format would lose something."""
    if reason := next(_obstacles(plan), None):
        raise InputError(
            tr("this plan cannot be written as an ITC solution: {reason}. Save it as JSON.", reason=reason)
        )
    return "".join(f"{each.section} {each.room} {each.day} {each.start}\n" for each in plan.lessons)


def _obstacles(plan: Plan) -> Iterator[str]:
    if not isinstance(plan, RoomPlan):
        yield tr("it stops at phase {phase}", phase=plan.phase)
    yield from (
        tr("section {s} has no given teacher", s=s.id) for s in plan.problem.sections.values() if s.is_open
    )
    for lesson in plan.lessons:
        if lesson.length > 1 or lesson.room is None:
            yield tr("a lesson of {section} is longer than one slot or takes no room", section=lesson.section)
        if " " in f"{lesson.section}{lesson.room}":
            yield tr('there is a space in "{section}" or "{room}"', section=lesson.section, room=lesson.room)


def _lines(text: str, file: str, findings: Findings) -> Iterator[_Line]:
    for number, line in enumerate(text.split("\n"), start=1):
        if words := clean(line).split():
            yield _Line(words, Cursor(Node(None, file, number), findings))


def _blocks(text: str, file: str, findings: Findings) -> tuple[dict[str, _Line], dict[str, list[_Line]]]:
    """The header's values and each block's lines, checked against the header's counts."""
    header: dict[str, _Line] = {}
    blocks: dict[str, list[_Line]] = {name: [] for name in _COUNTED_BY}
    current = None
    for line in _lines(text, file, findings):
        key, colon, rest = " ".join(line.words).partition(":")
        if colon and not rest and key.strip().upper() in blocks:
            current = blocks[key.strip().upper()]
        elif current is None:
            header[key.strip().lower()] = _Line(rest.split(), line.at)
        elif key.upper() not in ("END.", "END"):
            current.append(line)
    if not {"days", "periods_per_day"} <= header.keys():
        raise refusal(file, tr("this is not an ITC instance: its header lacks Days or Periods_per_day."), 1)
    for name, keys in _COUNTED_BY.items():
        for stated in (header[key] for key in keys if key in header):
            if stated.words != [str(len(blocks[name]))]:
                stated.at.error(
                    tr(
                        "the header says {parts}, but {name} has {n} lines.",
                        parts=" ".join(stated.words),
                        name=name,
                        n=len(blocks[name]),
                    )
                )
    return header, blocks


def _section(line: _Line) -> Node:
    fields = line.record("id", "teachers", "hours", "min_days", "students")
    return line.node(fields | {"cohorts": line.node([]), "unavailable": line.node([])})


def _curricula(lines: Sequence[_Line], sections: dict[str, Node]) -> Iterator[Node]:
    for line in lines:
        if line.words[1:2] != [str(len(line.words) - 2)]:
            line.at.error(tr("this line should read `curriculum count course...`, with that many courses."))
        for course in line.words[2:]:
            if line.at.is_known("course", course, sections):
                sections[course].fields["cohorts"].items.append(line.node(line.words[0]))
        yield line.node(line.record("id"))
