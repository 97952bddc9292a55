"""A problem file, read whole: every fault is found before any is raised."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from immutabledict import immutabledict

from ..domain.calendar import Times
from ..domain.entities import Pin
from ..domain.errors import InputError
from ..domain.language import tr
from ..domain.problem import Problem
from ..domain.words import listing
from . import itc
from .calendar_reader import read_calendar
from .cursor import Cursor, Findings
from .entity_reader import EntityReader
from .files import read_text, refusal
from .presets import merged, read_preset, shipped_presets
from .relations_reader import read_conflicts, read_links, read_pins
from .rules_reader import RulesReader
from .schema import FORMAT, ProblemFile
from .time_words import TimeWords
from .tree import Node, fold
from .yaml_text import MAX_SECTIONS, TOO_MANY_SECTIONS, parse_yaml

Places = Mapping[tuple[str, str], Cursor]


@dataclass(frozen=True)
class _Source:
    document: Node
    pins: int  # how many of the problem's pins it holds


def read_problem(path: Path) -> Problem:
    findings, text = Findings(), read_text(path)
    if path.suffix.lower() in itc.SUFFIXES or itc.is_instance(text):
        document = itc.instance_document(text, str(path), findings)
    else:
        document = parse_yaml(text, str(path), findings.errors)
    return resolve(document, path.parent, findings, path.stem)


def problem_from_data(data: Mapping[str, object]) -> Problem:
    """The problem that a file with this content would hold. It can use shipped presets only."""
    return resolve(Node.of(data), None, Findings(), "")


def check_format(at: Cursor, kind: str) -> None:
    """Refuse at once what is not a record, or was written by a later release."""
    if not isinstance(at.node.value, dict):
        cause = "is empty" if at.node.value is None else f"is not a {kind}, which is made of keys and values"
        raise refusal(at.node.file, f"the file {cause}.", at.node.line)
    version = at["format"].node
    if version.value not in (None, str(FORMAT), f"{FORMAT}.0"):
        cause = f'this {kind} says it has format "{version.plain()}"; this release reads format {FORMAT}.'
        raise refusal(version.file, cause, version.line)


def resolve(document: Node, folder: Path | None, findings: Findings, default_name: str) -> Problem:
    root = _with_preset(Cursor(document, findings), folder)
    top = root.parse(ProblemFile) or ProblemFile()
    if not root["sections"].node.items:
        root["sections"].error("the problem has none.")
    # Without its preset or calendar every time word would fail too, burying the cause.
    preset_found = top.preset is None or root.node is not document
    calendar = read_calendar(root["calendar"]) if preset_found else None
    if calendar is None:
        findings.raise_errors()
    assert calendar is not None
    words = TimeWords(calendar)
    read = EntityReader(root, calendar, words)
    ids: dict[str, Collection[str]] = {
        "teacher": read.teachers,
        "cohort": read.cohorts,
        "room": read.rooms,
        "section": read.sections,
    }
    problem = Problem(
        top.name or default_name,
        calendar,
        immutabledict(read.teachers),
        immutabledict(read.cohorts),
        immutabledict(read.rooms),
        immutabledict(read.sections),
        RulesReader(calendar, words, ids).read(root["rules"]),
        hour_factor=top.hour_factor,
        joint=top.joint,
    )
    problem = replace(
        problem,
        conflicts=read_conflicts(root["conflicts"], problem),
        links=tuple(read_links(root["links"], problem)),
        pins=tuple(read_pins(root["pins"].named("pin"), problem, words)),
    )
    _check_obligations(problem, read.places)
    findings.raise_errors()
    _warn_of_unread_data(problem, root, read.places)
    source = _Source(_standalone(document, root.node, problem.name), len(problem.pins))
    return replace(problem, warnings=tuple(dict.fromkeys(findings.warnings)), source=source)


def document_of(problem: Problem) -> Node:
    """What the problem was read from, with any pins added since. It needs no other file."""
    source = problem.source
    if not isinstance(source, _Source):
        raise InputError(tr("this problem was not made by `load`, so it cannot be changed or saved."))
    added = [Node.of(_pin_data(problem, pin)) for pin in problem.pins[source.pins :]]
    fields = source.document.fields
    pins = {"pins": Node(fields.get("pins", Node(None)).items + added)} if added else {}
    return source.document.holding(fields | pins)


def _standalone(document: Node, with_preset: Node, name: str) -> Node:
    """A shipped preset stays a name. A preset file is written in, since the copy may go elsewhere."""
    preset = document.fields.get("preset", Node(None)).value
    shipped = not isinstance(preset, str) or fold(preset) in shipped_presets()
    fields = document.fields if shipped else {k: n for k, n in with_preset.fields.items() if k != "preset"}
    return document.holding(
        {"name": Node(name)} | {k: node for k, node in fields.items() if node.value is not None}
    )


def _pin_data(problem: Problem, pin: Pin) -> dict[str, object]:
    def label(times: Times) -> str:
        (day, first), (last_day, last), calendar = min(times), max(times), problem.calendar
        days = calendar.days[day] + (f"-{calendar.days[last_day]}" if last_day != day else "")
        return days + calendar.label(day, first, last - first + 1).removeprefix(calendar.days[day])

    data = {"section": pin.section, "lesson": pin.lesson, "teacher": pin.teacher, "room": pin.room}
    lists = {"not_teacher": sorted(pin.not_teacher), "not_room": sorted(pin.not_room)}
    lists |= {"times": list(map(label, pin.times)), "not_times": problem.calendar.labels(pin.not_times)}
    return {key: value for key, value in (data | lists).items() if value not in (None, [])}


def _with_preset(root: Cursor, folder: Path | None) -> Cursor:
    check_format(root, "problem")
    if len(root["sections"].node.items) > MAX_SECTIONS:
        raise refusal(root.node.file, TOO_MANY_SECTIONS)
    name = root["preset"].node.value
    preset = read_preset(root["preset"], name, folder) if isinstance(name, str) else None
    if preset is None:
        return root
    root.parse(ProblemFile)  # merging would hide a part of the wrong shape
    return Cursor(merged(preset, root.node), root.findings)


def _check_obligations(problem: Problem, places: Places) -> None:
    obliged = [teacher for teacher in problem.teachers.values() if teacher.must_teach]
    for section_id in problem.obliged:
        teachers = [teacher.id for teacher in obliged if teacher.must(problem.sections[section_id])]
        if len(teachers) > 1:
            cause = f"{listing(teachers)} must each teach section {section_id}, which takes one teacher."
            places["teacher", teachers[1]]["must_teach"].error(cause)


def _warn_of_unread_data(problem: Problem, root: Cursor, places: Places) -> None:
    warned = set()
    for rule, at in _data_by_rule(problem, root, places):
        if not problem.settings_of(rule) and rule not in warned:
            at.warn(f"this has no effect, because the rule `{rule}` is off.")
            warned.add(rule)


def _data_by_rule(problem: Problem, root: Cursor, places: Places) -> Iterator[tuple[str, Cursor]]:
    """Data that just one rule reads, with that rule."""
    if problem.conflicts:
        yield "conflict", root["conflicts"]
    readers = {
        "teacher": {
            "avoid": "teacher_avoid",
            "prefers": "preference",
            "min_hours": "teaching_hours",
            "max_areas": "areas_per_teacher",
            "fill": "fill_hours",
        },
        "section": {"min_days": "min_days"},
    }
    for (kind, _), at in places.items():
        for key, rule in readers.get(kind, {}).items():
            if key in at.node.fields and at[key].node.value:
                yield rule, at[key]
