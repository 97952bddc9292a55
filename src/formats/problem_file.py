"""A problem file, read whole: every fault is found before any is raised."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from immutabledict import immutabledict

from ..common.errors import Fault, InputError, refusal
from ..common.groups import connected, group
from ..domain.calendar import Calendar
from ..domain.entities import Pin, Section
from ..domain.meetings import Times
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..scoring import given_violations, with_given_accepted
from ..text.language import tr
from ..text.words import fold, listing
from . import itc
from .calendar_reader import read_calendar
from .cursor import Cursor, Findings
from .entity_reader import EntityReader
from .files import read_text
from .joins_reader import joined_sections
from .presets import merged, read_preset, shipped_presets
from .relations_reader import read_conflicts, read_links, read_pins
from .rules_reader import RulesReader
from .schema import FORMAT, ProblemFile
from .sheets.grids import CSV_SUFFIXES, frame_grid
from .sheets.problem_reader import folder_grids, sheets_document
from .sheets.workbook import is_workbook, workbook_grids
from .time_words import TimeWords
from .tree import Node
from .ufrgs import discipline_list_document, is_discipline_list
from .yaml_text import MAX_SECTIONS, TOO_MANY_SECTIONS, parse_yaml

Places = Mapping[tuple[str, str], Cursor]


@dataclass(frozen=True)
class _Source:
    document: Node
    pins: int  # how many of the problem's pins it holds
    typed_numbers: Mapping[str, Sequence[int]]  # see `SectionReader`


def read_problem(path: Path, preset_files: bool = True) -> Problem:
    """Without `preset_files`, the problem cannot make any other file be read."""
    findings = Findings()
    folder = path.parent if preset_files else None
    return resolve(_document(path, folder, findings), folder, findings, path.stem)


def _document(path: Path, folder: Path | None, findings: Findings) -> Node:
    calendar_of = partial(_calendar_of, folder=folder)
    if path.is_dir():
        return sheets_document(folder_grids(path), str(path), findings, calendar_of)
    if path.suffix.lower() in CSV_SUFFIXES:
        raise refusal(
            path, tr("one CSV file is only one sheet of a problem. Give the folder that holds them all.")
        )
    if is_workbook(path):
        return sheets_document(workbook_grids(path), str(path), findings, calendar_of)
    text = read_text(path)
    if path.suffix.lower() in itc.SUFFIXES or itc.is_instance(text):
        return itc.instance_document(text, str(path), findings)
    document = parse_yaml(text, str(path), findings.errors)
    return discipline_list_document(document, findings) if is_discipline_list(document) else document


def _calendar_of(document: Node, folder: Path | None) -> Node:
    """With the preset's filled in. Any faults are left for `resolve` to report."""
    return _with_preset(Cursor(document, Findings()), folder)["calendar"].node


def problem_from_data(data: Mapping[str, object]) -> Problem:
    """The problem that a file with this content would hold. A DataFrame stands for the sheet of its name."""
    findings = Findings()
    frames = {name: frame for name, frame in data.items() if hasattr(frame, "itertuples")}
    document = Node.of({key: value for key, value in data.items() if key not in frames})
    if frames:
        grids = [frame_grid(name, frame) for name, frame in frames.items()]
        rest = document
        sheets = sheets_document(grids, None, findings, lambda own: _calendar_of(merged(rest, own), None))
        document = merged(rest, sheets)
        document.fields.update(Node.of({"name": data.get("name")} if "name" in data else {}).fields)
    return resolve(document, None, findings, "")


def check_format(at: Cursor, kind: str) -> None:
    """Refuse at once what is not a record, or was written by a later release."""
    if not isinstance(at.node.value, dict):
        cause = (
            tr("is empty")
            if at.node.value is None
            else tr("is not a {kind}, which is made of keys and values", kind=tr(kind))
        )
        raise refusal(at.node.file, tr("the file {cause}.", cause=cause), at.node.line)
    version = at["format"].node
    if version.value not in (None, str(FORMAT), f"{FORMAT}.0"):
        cause = tr(
            'this {kind} says it has format "{plain}"; this release reads format {format}.',
            kind=tr(kind),
            plain=version.plain(),
            format=FORMAT,
        )
        raise refusal(version.file, cause, version.line)


def resolve(document: Node, folder: Path | None, findings: Findings, default_name: str) -> Problem:
    root = _with_preset(Cursor(document, findings), folder)
    top = root.parse(ProblemFile) or ProblemFile()
    if not root["sections"].node.items:
        root["sections"].error(tr("the problem has none."))
    # Without its preset or calendar every time word would fail too, burying the cause.
    preset_found = top.preset is None or root.node is not document
    calendar = read_calendar(root["calendar"]) if preset_found else None
    if calendar is None:
        findings.raise_errors()
    assert calendar is not None
    words = TimeWords(calendar)
    calendar, read = _entities(root, calendar, words)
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
        accept_given=top.accept_given,
    )
    links = list(read_links(root["links"], problem))
    # A section that was read in part would seem to disagree with those that it is joined to.
    checkable = [(at, link) for at, link in links if read.faulty_sections.isdisjoint(link.sections)]
    problem = replace(problem, sections=joined_sections(calendar, problem.sections, checkable, read.places))
    problem = replace(
        problem,
        conflicts=read_conflicts(root["conflicts"], problem),
        links=tuple(link for _, link in links),
        pins=tuple(read_pins(root["pins"].named("pin"), problem, words)),
    )
    _check_obligations(problem, read.places)
    _check_teacher_counts(problem, read.places)
    findings.raise_errors()
    _warn_of_unread_data(problem, root, read.places)
    if problem.accept_given:
        problem = with_given_accepted(problem)
        _warn_of_accepted(problem, root, read.places)
    source = _Source(_standalone(document, root.node, problem.name), len(problem.pins), read.typed_numbers)
    return replace(problem, warnings=tuple(dict.fromkeys(findings.warnings)), source=source)


def _entities(root: Cursor, calendar: Calendar, words: TimeWords) -> tuple[Calendar, EntityReader]:
    """Slots with neither clock times nor stated shifts may be meant as one run, whatever their letters.

    They are taken so, with a warning, if the file's lessons fit in no other way.
    """
    at = root["calendar"]
    is_bare = not any(slot.has("start") or slot.has("shift") for slot in at["slots"])
    if is_bare and not at.has("across_shifts") and calendar.longest_shift < len(calendar.slots):
        crossing = replace(calendar, across_shifts=True)
        if _faults(root, calendar) and not _faults(root, crossing):
            cause = tr(
                "some lessons are longer than any shift that the slots' letters make, so lessons may run "
                "across shifts. Say so with `across_shifts: true`."
            )
            at["slots"].warn(cause)
            return crossing, EntityReader(root, crossing, TimeWords(crossing))
    return calendar, EntityReader(root, calendar, words)


def _faults(root: Cursor, calendar: Calendar) -> list[Fault]:
    trial = replace(root, findings=Findings())
    EntityReader(trial, calendar, TimeWords(calendar))
    return trial.findings.errors


def document_of(problem: Problem) -> Node:
    """What the problem was read from, with any pins added since. It needs no other file."""
    source = problem.source
    if not isinstance(source, _Source):
        raise InputError(tr("this problem was not made by `load`, so it cannot be changed or saved."))
    new = (_as_typed(problem, pin) for pin in problem.pins[source.pins :])
    added = [Node.of(_pin_data(problem, pin)) for pin in new]
    fields = source.document.fields
    pins = {"pins": Node(fields.get("pins", Node(None)).items + added)} if added else {}
    return source.document.holding(fields | pins)


def effective_data(problem: Problem) -> dict[str, Any]:
    """The problem's settings as plain data, with its preset filled in and without its records."""
    document = document_of(problem)
    settings = document.holding(
        {key: node for key, node in document.fields.items() if not isinstance(node.value, list)}
    )
    return dict(_with_preset(Cursor(settings, Findings()), None).node.plain())


def _standalone(document: Node, with_preset: Node, name: str) -> Node:
    """A shipped preset stays a name. A preset file is written in, since the copy may go elsewhere."""
    preset = document.fields.get("preset", Node(None)).value
    shipped = not isinstance(preset, str) or fold(preset) in shipped_presets()
    fields = document.fields if shipped else {k: n for k, n in with_preset.fields.items() if k != "preset"}
    return document.holding(
        {"name": Node(name)} | {k: node for k, node in fields.items() if node.value is not None}
    )


def number_for_pin(problem: Problem, section: str, index: int) -> int:
    """The number by which a pin in the problem's file must name a lesson. See `SectionReader`."""
    numbers = problem.source.typed_numbers.get(section) if isinstance(problem.source, _Source) else None
    return index if numbers is None else numbers[index]


def _as_typed(problem: Problem, pin: Pin) -> Pin:
    return (
        pin if pin.lesson is None else replace(pin, lesson=number_for_pin(problem, pin.section, pin.lesson))
    )


def _pin_data(problem: Problem, pin: Pin) -> dict[str, object]:
    def label(times: Times) -> str:
        (day, first), (last_day, last), calendar = min(times), max(times), problem.calendar
        days = calendar.day_name(day) + (f"-{calendar.day_name(last_day)}" if last_day != day else "")
        return days + calendar.label(day, first, last - first + 1).removeprefix(calendar.day_name(day))

    data = {"section": pin.section, "lesson": pin.lesson, "teacher": pin.teacher, "room": pin.room}
    lists = {"not_teacher": sorted(pin.not_teacher), "not_room": sorted(pin.not_room)}
    lists |= {"times": list(map(label, pin.times)), "not_times": problem.calendar.labels(pin.not_times)}
    return {key: value for key, value in (data | lists).items() if value not in (None, [])}


def _with_preset(root: Cursor, folder: Path | None) -> Cursor:
    check_format(root, "problem")
    if len(root["sections"].node.items) > MAX_SECTIONS:
        raise refusal(root.node.file, tr(TOO_MANY_SECTIONS, n=MAX_SECTIONS))
    name = root["preset"].node.value
    preset = read_preset(root["preset"], name, folder) if isinstance(name, str) else None
    if preset is None:
        return root
    root.parse(ProblemFile)  # merging would hide a part of the wrong shape
    return Cursor(merged(preset, root.node), root.findings)


def _open_codes(problem: Problem) -> Iterator[list[Section]]:
    """The open sections, in groups that get the same teachers. The joins may still be faulty."""
    whole = (link.sections for link in problem.links_of("together") if not link.lessons)
    joined = [dict.fromkeys(code for tie in ties for code in tie) for ties in connected(whole, iter)]
    codes = {code: tuple(own) for own in joined for code in own}
    open_sections = (section for section in problem.sections.values() if section.is_open)
    yield from group(open_sections, lambda section: codes.get(section.id, section.id)).values()


def _check_obligations(problem: Problem, places: Places) -> None:
    obliged = [teacher for teacher in problem.teachers.values() if teacher.must_teach]
    for sections in _open_codes(problem) if obliged else ():
        if not any(section.id in problem.obliged for section in sections):
            continue
        teachers = [teacher.id for teacher in obliged if any(map(teacher.must, sections))]
        if len(teachers) > (most := sections[0].teacher_count):
            facts = {"teachers": listing(teachers), "section_id": " + ".join(s.id for s in sections)}
            cause = (
                tr("{teachers} must each teach section {section_id}, which takes one teacher.", **facts)
                if most == 1
                else tr("{teachers} must each teach section {section_id}, which takes {n}.", n=most, **facts)
            )
            places["teacher", teachers[most]]["must_teach"].error(cause)


def _check_teacher_counts(problem: Problem, places: Places) -> None:
    if all(section.teacher_count == 1 for section in problem.sections.values()):
        return
    for sections in (own for own in _open_codes(problem) if own[0].teacher_count > 1):
        able = [teacher.id for teacher in problem.teachers.values() if all(map(teacher.can, sections))]
        if len(able) < (needed := sections[0].teacher_count):
            cause = (
                tr("it asks for {n} teachers, but only {able} can teach it.", n=needed, able=listing(able))
                if able
                else tr("it asks for {n} teachers, but nobody can teach it.", n=needed)
            )
            stated = [places["section", section.id]["teacher_count"] for section in sections]
            max(stated, key=lambda at: at.node.value is not None).error(cause)


def _warn_of_accepted(problem: Problem, root: Cursor, places: Places) -> None:
    for violation in given_violations(problem):
        at = next((places[ref] for ref in violation.who if ref in places), root["accept_given"])
        at.named(tr("accepted as given")).warn(violation.message)


def _warn_of_unread_data(problem: Problem, root: Cursor, places: Places) -> None:
    warned = set()
    for rule, at in _data_by_rule(problem, root, places):
        if not problem.settings_of(rule) and rule not in warned:
            at.warn(tr("this has no effect, because the rule `{rule}` is off.", rule=rule))
            warned.add(rule)


def _data_by_rule(problem: Problem, root: Cursor, places: Places) -> Iterator[tuple[str, Cursor]]:
    """Data that just one rule reads, with that rule."""
    if problem.conflicts:
        yield "conflict", root["conflicts"]
    readers: dict[str, dict[str, str]] = {}
    for entry in CATALOGUE.values():
        for kind, _, key in (field.partition(".") for field in entry.reads):
            readers.setdefault(kind, {})[key] = entry.name
    for (kind, _), at in places.items():
        for key, rule in readers.get(kind, {}).items():
            if key in at.node.fields and at[key].node.value:
                yield rule, at[key]
