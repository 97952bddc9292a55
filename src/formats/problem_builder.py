"""Builds a problem from its document. Every fault is found before any is raised."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from immutabledict import immutabledict

from ..common.errors import Fault
from ..domain.calendar import Calendar
from ..domain.problem import Problem
from ..scoring import with_given_accepted
from ..text.language import tr
from .calendar_reader import read_calendar
from .cursor import Cursor, Findings
from .entity_reader import EntityReader
from .joins_reader import joined_sections
from .presets import with_preset
from .problem_checks import check_obligations, check_teacher_counts, warn_of_accepted, warn_of_unread_data
from .problem_source import ProblemSource, standalone
from .relations_reader import read_conflicts, read_links, read_pins
from .rules_reader import RulesReader
from .schema import ProblemFile
from .time_words import TimeWords
from .tree import Node


def resolve(document: Node, folder: Path | None, findings: Findings, default_name: str) -> Problem:
    """The problem that a document describes, with its preset filled in and every reference checked.

    A preset file is looked for from `folder`, and none is read without one. `findings` may already hold
    faults from parsing, and its errors are raised together with those found here.
    """
    root = with_preset(Cursor(document, findings), folder)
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
    check_obligations(problem, read.places)
    check_teacher_counts(problem, read.places)
    findings.raise_errors()
    warn_of_unread_data(problem, root, read.places)
    if problem.accept_given:
        problem = with_given_accepted(problem)
        warn_of_accepted(problem, root, read.places)
    source = ProblemSource(
        standalone(document, root.node, problem.name), len(problem.pins), read.typed_numbers
    )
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
