"""The conflicts, links and pins of a problem file, and pins given on the command line."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, cast

from ..domain.entities import Conflict, Link, Pin, Section
from ..domain.problem import Problem
from ..text.language import tr
from ..text.words import count
from .cursor import Cursor, Findings
from .schema import ConflictRecord, LinkRecord, PinRecord
from .time_words import TimeWords
from .tree import Node, clean

_LESSON = re.compile(r"(.+?) ?# ?([0-9]{1,4})")
_PIN_OPTION = re.compile(r"(?P<section>.+):\s*(?P<key>\w+)\s*=(?P<value>.+)")


def read_conflicts(at: Cursor, problem: Problem) -> tuple[Conflict, ...]:
    """Each distinct pair once."""
    found: dict[frozenset[str], Conflict] = {}
    for entry in at:
        place = entry.as_record("sections").named("conflict")
        if not (record := place.parse(ConflictRecord)):
            continue
        pair = place["sections"].known("section", record.sections, problem.sections)
        if len(record.sections) != 2 or len(set(record.sections)) != 2:
            place.error(tr("it names exactly two different sections."))
        elif len(pair) == 2:
            first = found.setdefault(frozenset(pair), Conflict((pair[0], pair[1]), record.weight))
            if first.weight != record.weight:
                place.error(
                    tr(
                        "{pair} and {pair2} are already listed with weight {weight}.",
                        pair=pair[0],
                        pair2=pair[1],
                        weight=first.weight,
                    )
                )
    return tuple(found.values())


def read_links(at: Cursor, problem: Problem) -> Iterator[tuple[Cursor, Link]]:
    """Each link with its place."""
    for place in at.named("link"):
        if not (record := place.parse(LinkRecord)):
            continue
        if len(set(record.sections)) < 2:
            place.error(tr("it names at least two different sections."))
        members = [_member(name, problem) for name in record.sections]
        if all(index is None for _, index in members):
            sections = place["sections"].known("section", record.sections, problem.sections)
            yield place, Link(cast(Any, record.kind), sections)
        elif record.kind != "together":
            place.error(tr("only a `together` link can name single lessons."))
        elif link := _link_of_lessons(place["sections"], members, problem):
            yield place, link


def _member(name: str, problem: Problem) -> tuple[str, int | None]:
    """The section that `SECTION` or `SECTION#n` names, and the lesson if it names one."""
    match = None if name in problem.sections else _LESSON.fullmatch(name)
    return (match[1], int(match[2])) if match else (name, None)


def _link_of_lessons(at: Cursor, members: list[tuple[str, int | None]], problem: Problem) -> Link | None:
    keys = []
    for place, (section, index) in zip(at, members, strict=True):
        if not place.is_known("section", section, problem.sections):
            continue
        if index is None and problem.sections[section].most_lessons != 1:
            place.error(tr("say which lesson of {section} is joined, such as {section}#0.", section=section))
        else:
            keys.append((section, index or 0))
    if len(keys) < len(members):
        return None
    distinct = dict.fromkeys(keys)
    if len(distinct) < 2:
        at.error(tr("it names at least two different sections."))
    return Link("together", tuple(section for section, _ in distinct), tuple(index for _, index in distinct))


def read_pins(places: Iterable[Cursor], problem: Problem, words: TimeWords) -> Iterator[Pin]:
    """The pins typed at these places, with their ids and times checked against the problem."""
    for at in places:
        if not (record := at.parse(PinRecord)):
            continue
        if at.node.fields.keys() <= {"section", "lesson"}:
            at.error(tr("it pins nothing. Give a teacher, times or a room."))
        for kind, name, known in (
            ("teacher", record.teacher, problem.teachers),
            ("room", record.room, problem.rooms),
        ):
            if name is not None:
                at[kind].is_known(kind, name, known)
        pin = Pin(
            record.section,
            record.lesson,
            record.teacher,
            frozenset(at["not_teacher"].known("teacher", record.not_teacher, problem.teachers)),
            words.starts(at["times"], record.times),
            words.times(at["not_times"], record.not_times),
            record.room,
            frozenset(at["not_room"].known("room", record.not_room, problem.rooms)),
        )
        if at["section"].is_known("section", record.section, problem.sections):
            _check_lessons(at, pin, problem.sections[pin.section])
            yield pin


def parse_pins(problem: Problem, pins: Iterable[str] = (), forbids: Iterable[str] = ()) -> tuple[Pin, ...]:
    """Pins written as `SECTION:teacher=T`, `SECTION:times=Mon M3,Wed M3` or `SECTION#0:room=R`."""
    findings = Findings()
    options = [("--pin", text) for text in pins] + [("--forbid", text) for text in forbids]
    places = (_option(problem, findings, flag, clean(text)) for flag, text in options)
    found = tuple(read_pins((at for at in places if at), problem, TimeWords(problem.calendar)))
    findings.raise_errors()
    return found


def _option(problem: Problem, findings: Findings, flag: str, text: str) -> Cursor | None:
    """The option as the record that a problem file would hold."""
    at = Cursor(Node(None), findings, f"{flag} {text}")
    if not (match := _PIN_OPTION.fullmatch(text)):
        at.error(tr("write it as SECTION:teacher=ID, SECTION:times=TIME,TIME or SECTION:room=ID."))
        return None
    if not at.is_known("key", match["key"], ("teacher", "times", "room")):
        return None
    record: dict[str, object] = {"section": match["section"].strip()}
    if record["section"] not in problem.sections and "#" in match["section"]:
        record["section"], record["lesson"] = match["section"].rsplit("#", 1)
    value = match["value"].strip()
    if flag == "--pin":
        record[match["key"]] = value
    else:
        whole = value in problem.teachers or value in problem.rooms
        record[f"not_{match['key']}"] = value if whole else value.split(",")
    return Cursor(Node.of(record), findings, at.label)


def _check_lessons(at: Cursor, pin: Pin, section: Section) -> None:
    most = section.most_lessons
    if pin.lesson is not None and pin.lesson >= most:
        at["lesson"].error(
            tr(
                "{section} has at most {lessons}, numbered from 0.",
                section=section.id,
                lessons=count(most, "lesson"),
            )
        )
    elif pin.room and not any(section.spec(n, 1).demand.takes_room for n in range(most) if pin.covers(n)):
        at["room"].error(tr("{section} takes no room.", section=section.id))
