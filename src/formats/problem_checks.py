"""Errors and warnings that no single record shows, found once the whole problem is read."""

from collections.abc import Iterator, Mapping

from ..common.groups import connected, group
from ..domain.entities import Section
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..scoring import given_violations
from ..text.language import tr
from ..text.words import listing
from .cursor import Cursor

Places = Mapping[tuple[str, str], Cursor]


def check_obligations(problem: Problem, places: Places) -> None:
    """Report each section that more teachers must teach than it takes."""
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


def check_teacher_counts(problem: Problem, places: Places) -> None:
    """Report each section that asks for several teachers, and more than can teach it."""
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


def warn_of_accepted(problem: Problem, root: Cursor, places: Places) -> None:
    """Warn of each violation that the given data makes by itself, at a record that takes part in it."""
    for violation in given_violations(problem):
        at = next((places[ref] for ref in violation.who if ref in places), root["accept_given"])
        at.named(tr("accepted as given")).warn(violation.message)


def warn_of_unread_data(problem: Problem, root: Cursor, places: Places) -> None:
    """Warn, once for each rule that is off, of data that only that rule would read."""
    warned = set()
    for rule, at in _data_by_rule(problem, root, places):
        if not problem.settings_of(rule) and rule not in warned:
            at.warn(tr("this has no effect, because the rule `{rule}` is off.", rule=rule))
            warned.add(rule)


def _open_codes(problem: Problem) -> Iterator[list[Section]]:
    """The open sections, in groups that get the same teachers. The joins may still be faulty."""
    whole = (link.sections for link in problem.links_of("together") if not link.lessons)
    codes: dict[str, tuple[str, ...]] = {}
    for ties in connected(whole, iter):
        joined = tuple(dict.fromkeys(code for tie in ties for code in tie))
        codes |= dict.fromkeys(joined, joined)
    open_sections = (section for section in problem.sections.values() if section.is_open)
    yield from group(open_sections, lambda section: codes.get(section.id, section.id)).values()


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
