"""The teachers in a plan's tables. A lesson's row shows those who are busy in it, under any of its codes."""

from collections.abc import Iterator, Mapping, Sequence

from ...common.groups import group
from ...domain.entities import Section
from ...domain.plans import Assignment
from ...domain.problem import Problem
from ...text.language import tr
from ..cursor import Cursor, Findings
from ..tree import Node
from .records import node_of


def stated_teachers(rows: Sequence[Node], findings: Findings) -> dict[str, Node]:
    """From rows that each hold all the teachers of their section."""
    teachers: dict[str, Node] = {}
    for row in rows:
        at = Cursor(row, findings)
        own = row.fields.get("teachers") or row.holding([])
        if not at.has("section"):
            at["section"].error(tr("this is required") + ".")
        elif teachers.setdefault(_section_id(row), own).plain() != own.plain():
            at["teachers"].error(tr("an earlier row gives section {id} other teachers.", id=_section_id(row)))
    return teachers


def inferred_teachers(problem: Problem, lessons: Sequence[Node], findings: Findings) -> dict[str, Node]:
    """From the timetable alone."""
    shared = {s.id for s in problem.sections.values() if s.lesson_teachers or s.id in problem.joins}
    teachers = stated_teachers([row for row in lessons if _section_id(row) not in shared], findings)
    rows_of = group((row for row in lessons if _section_id(row) in shared), _section_id)
    found = {code: _main_teachers(problem, problem.sections[code], rows) for code, rows in rows_of.items()}
    for code, names in found.items():
        section, first = problem.sections[code], rows_of[code][0]
        if section.is_open and len(names) > section.teacher_count:
            others = set(problem.joins.partners(code)) - set(problem.joins.codes(code))
            theirs = {name for other in others if len(found.get(other, ())) == 1 for name in found[other]}
            names = [name for name in names if name not in theirs] or names
        if section.is_open and len(names) > section.teacher_count:
            cause = tr(
                "these rows do not tell who teaches {id}. Keep the assignment sheet with them.", id=code
            )
            Cursor(first, findings).error(cause)
        teachers[code] = node_of(names, first.fields.get("teachers", first))
    return teachers


def warn_of_stale_teachers(
    problem: Problem, lessons: Sequence[Node], teachers: Mapping[str, Node], findings: Findings
) -> None:
    """A word for each section whose rows show other teachers, in case the edit was made there."""
    assignment = Assignment(problem, {code: tuple(_names(node)) for code, node in teachers.items()})
    for code, rows in group(lessons, _section_id).items():
        if code not in teachers or code not in problem.sections:
            continue
        for index, row in _numbered(rows):
            at = Cursor(row, findings)["teachers"]
            if at.node.value is not None and set(_names(at.node)) != set(assignment.teachers_in(code, index)):
                cause = tr(
                    "the assignment sheet gives {id} other teachers, and that is what counts.", id=code
                )
                at.named("").warn(cause)
                break


def _main_teachers(problem: Problem, section: Section, rows: Sequence[Node]) -> list[str]:
    """Who takes the lessons that have no teachers of their own, leaving out whom other codes bring."""
    if not section.is_open:
        return _given_as_shown(problem, section, rows)
    shown, brought = [], set()
    for index, row in _numbered(rows):
        if section.spec(index, 1).teachers is None:
            shown.append(_names(row.fields.get("teachers")))
            brought.add(frozenset(_given_in(problem, section.id, index)))
    always = [name for name in shown[0] if all(name in names for names in shown)] if shown else []
    chosen = [name for name in always if not all(name in names for names in brought)]
    return chosen if chosen or problem.may_go_unstaffed(section) else always[: section.teacher_count]


def _given_as_shown(problem: Problem, section: Section, rows: Sequence[Node]) -> list[str]:
    """Its given teachers, and any stranger in a row that no other code can account for."""
    names = list(section.teachers or ())
    for index, row in _numbered(rows):
        codes = (problem.sections[code] for code, _ in problem.joins.members(section.id, index))
        if not any(other.is_open for other in codes):
            expected = _given_in(problem, section.id, index)
            names += [name for name in _names(row.fields.get("teachers")) if name not in expected]
    return list(dict.fromkeys(names))


def _given_in(problem: Problem, section_id: str, index: int) -> set[str]:
    given: set[str] = set()
    for code, number in problem.joins.members(section_id, index):
        section = problem.sections[code]
        own = section.spec(number, 1).teachers
        given.update(section.teachers or () if own is None else own)
    return given


def _numbered(rows: Sequence[Node]) -> Iterator[tuple[int, Node]]:
    """One section's rows, each with the number that it states or else its place among them."""
    for position, row in enumerate(rows):
        stated = str(row.fields.get("index", Node(None)).value)
        yield int(stated) if stated.isdecimal() and len(stated) < 9 else position, row


def _section_id(row: Node) -> str:
    return str(row.fields.get("section", Node(None)).value)


def _names(node: Node | None) -> list[str]:
    return [str(item.value) for item in node.items] if node else []
