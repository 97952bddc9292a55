"""A plan as the two tables that staff may edit, and those tables as a plan's document again."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...domain.language import tr
from ...domain.plans import Lesson, Plan
from ...domain.problem import Problem
from ...domain.tables import Cell, Table
from ...domain.words import choice_label
from ..cursor import Cursor, Findings
from ..files import refusal
from ..time_words import TimeWords
from ..tree import Node
from .grids import Grid
from .problem_tables import header_of
from .records import Names, Records, known_headers, node_of
from .typing_out import Typist
from .vocabulary import ASSIGNMENT, TIMETABLE, Sheet, plain


def plan_tables(plan: Plan) -> list[Table]:
    problem, calendar = plan.problem, plan.problem.calendar
    choices = {
        "teachers": list(problem.teachers),
        "room": list(problem.rooms),
        "day": [calendar.day_name(day) for day in range(len(calendar.days))],
        "start": [slot.id for slot in calendar.slots],
    }

    def table(sheet: Sheet, rows: Iterator[list[Cell]]) -> Table:
        headers = [
            header_of(column)._replace(choices=choices.get(column.key, ())) for column in sheet.columns
        ]
        return Table(sheet.title, headers, list(rows))

    tables = [table(ASSIGNMENT, _assignment_rows(plan))]
    if plan.phase > 1:
        tables.append(table(TIMETABLE, (_lesson_row(plan, lesson) for lesson in plan.lessons)))
    return tables


def _assignment_rows(plan: Plan) -> Iterator[list[Cell]]:
    typist = Typist()
    for section in plan.problem.sections.values():
        teachers = [plan.problem.teachers[teacher] for teacher in plan.teachers[section.id]]
        names = ", ".join(teacher.name for teacher in teachers if teacher.name)
        choice = ", ".join(dict.fromkeys(choice_label(teacher, section) for teacher in teachers))
        chosen = typist.cell([teacher.id for teacher in teachers] or None, "ids")
        yield [typist.cell(section.id, "id"), section.name, section.load_hours, chosen, names, choice]


def _lesson_row(plan: Plan, lesson: Lesson) -> list[Cell]:
    calendar, section, typist = plan.problem.calendar, plan.problem.sections[lesson.section], Typist()
    day, start, room = (
        typist.cell(word, "id")
        for word in (calendar.day_name(lesson.day), calendar.slots[lesson.start].id, lesson.room)
    )
    when = calendar.sigaa_code(*lesson.time, lesson.length), calendar.clock_span(lesson.start, lesson.length)
    who = typist.cell(list(plan.teachers[section.id]) or None, "ids"), ", ".join(section.cohorts)
    return [
        typist.cell(section.id, "id"),
        section.name,
        lesson.index,
        day,
        start,
        lesson.length,
        room,
        *when,
        *who,
    ]


def plan_document(problem: Problem, grids: Sequence[Grid], file: str, findings: Findings) -> Node:
    tables = {
        sheet.key: Records(grid, sheet, findings) for grid in grids if (sheet := _sheet_of(grid, len(grids)))
    }
    if not tables:
        text = tr(
            'there is no sheet named "{name}", only: {found}.',
            name=ASSIGNMENT.title,
            found=", ".join(g.name for g in grids),
        )
        raise refusal(file, text)
    names = Names()
    for kind in ("teacher", "section", "room"):
        for entity in getattr(problem, f"{kind}s").values():
            names.add(kind, entity.id, entity.name if kind != "section" else "")
    rows = {key: list(_rows(table, names)) for key, table in tables.items()}
    origin = Node(None, file)
    fields = {
        "teachers": origin.holding(_teachers(rows.get("assignment", rows.get("timetable", [])), findings))
    }
    if lessons := rows.get("timetable"):
        _warn_of_stale_cells(problem, lessons, fields["teachers"], findings)
        read = ("section", "index", "day", "start", "length", "room")
        fields["lessons"] = origin.holding(
            [row.holding({k: n for k, n in row.fields.items() if k in read}) for row in lessons]
        )
    return origin.holding(fields)


def _sheet_of(grid: Grid, among: int) -> Sheet | None:
    """By its name; or by its headers, if it is the only one."""
    sheets = (ASSIGNMENT, TIMETABLE)
    if among == 1:
        return max(
            sheets, key=lambda sheet: max((known_headers(sheet, row) for row in grid.rows[:30]), default=0)
        )
    return next((sheet for sheet in sheets if plain(grid.name) in sheet.spellings), None)


def _rows(table: Records, names: Names) -> Iterator[Node]:
    def resolved(value: Any, kind: str) -> Any:
        return (
            [resolved(item, kind) for item in value]
            if isinstance(value, list)
            else value and names.find(kind, value)
        )

    for row, cells in table:
        values = (
            (h, table.value(row, h, cell))
            for h, cell in cells
            if h.column.kind != "info" or h.column.key == "code"
        )
        fields = {
            h.column.key: node_of(resolved(v, h.column.refers), table.grid.node(row, h.position))
            for h, v in values
        }
        if fields:
            yield table.grid.node(row).holding(fields)


def _teachers(rows: Sequence[Node], findings: Findings) -> dict[str, Node]:
    teachers: dict[str, Node] = {}
    for row in rows:
        at = Cursor(row, findings)
        own = row.fields.get("teachers") or row.holding([])
        if not at.has("section"):
            at["section"].error(tr("this is required") + ".")
        elif teachers.setdefault(section := str(row.fields["section"].value), own).plain() != own.plain():
            at["teachers"].error(tr("an earlier row gives section {id} other teachers.", id=section))
    return teachers


def _warn_of_stale_cells(
    problem: Problem, lessons: Sequence[Node], teachers: Node, findings: Findings
) -> None:
    """Columns that are not read get a word where they disagree, in case the edit was made there."""
    words, warned = TimeWords(problem.calendar), set()
    for row in lessons:
        at, quiet = Cursor(row, findings), Cursor(row, Findings())
        section, day, start, code = (str(at[key].node.value) for key in ("section", "day", "start", "code"))
        given = teachers.fields.get(section) if at.has("teachers") and section not in warned else None
        if given and given.plain() != at["teachers"].node.plain():
            text = tr("the assignment sheet gives {id} other teachers, and that is what counts.", id=section)
            at["teachers"].named("").warn(text)
            warned.add(section)
        coded = words.word(quiet, code) if at.has("code") else None
        if coded and min(coded) != (words.day(quiet, day), words.slot(quiet, start)):
            at["code"].named("").warn(
                tr(
                    "{code} is not {day} {start}. The day and the start are what count.",
                    code=code,
                    day=day,
                    start=start,
                )
            )
