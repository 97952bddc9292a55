"""A plan as the two tables that staff may edit, and those tables as a plan's document again."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...common.errors import refusal
from ...common.numbers import shown
from ...common.tables import Cell, Table
from ...domain.calendar import clock
from ...domain.entities import choice_label
from ...domain.plans import Lesson, Plan
from ...domain.problem import Problem
from ...text.language import tr
from ..cursor import Cursor, Findings
from ..time_words import TimeWords
from ..tree import Node
from .cell_writer import CellWriter
from .grids import Grid
from .plan_teachers import inferred_teachers, stated_teachers, warn_of_stale_teachers
from .problem_tables import header_of
from .records import SheetRecords, Spellings, known_headers, node_of
from .vocabulary import ASSIGNMENT, TIMETABLE, Sheet, plain

_ONLY_IF_USED = ("weeks", "begins", "ends")
_READ = ("section", "index", "day", "start", "length", "room", *_ONLY_IF_USED)


def plan_tables(plan: Plan) -> list[Table]:
    """A plan's tables of teachers and lessons. Optional columns that no row uses are left out."""
    problem, calendar = plan.problem, plan.problem.calendar
    choices = {
        "teachers": list(problem.teachers),
        "room": list(problem.rooms),
        "day": [calendar.day_name(day) for day in range(len(calendar.days))],
        "start": [slot.id for slot in calendar.slots],
    }

    def table(sheet: Sheet, records: Iterator[dict[str, Cell]]) -> Table:
        rows = list(records)
        unused = [key for key in _ONLY_IF_USED if not any(row.get(key) for row in rows)]
        columns = [column for column in sheet.columns if column.key not in unused]
        headers = [header_of(column)._replace(choices=choices.get(column.key, ())) for column in columns]
        return Table(sheet.title, headers, [[row[column.key] for column in columns] for row in rows])

    tables = [table(ASSIGNMENT, _assignment_rows(plan))]
    if plan.phase > 1:
        tables.append(table(TIMETABLE, (_lesson_row(plan, lesson) for lesson in plan.lessons)))
    return tables


def _assignment_rows(plan: Plan) -> Iterator[dict[str, Cell]]:
    cell_writer = CellWriter()
    for section in plan.problem.sections.values():
        teachers = [plan.problem.teachers[teacher] for teacher in plan.teachers[section.id]]
        main = plan.assignment.main_teachers(section)
        choices = (choice_label(each, section) if each.id in main else tr("given") for each in teachers)
        yield {
            "section": cell_writer.cell(section.id, "id"),
            "name": section.name,
            "hours": shown(section.load_hours),
            "teachers": cell_writer.cell([teacher.id for teacher in teachers] or None, "ids"),
            "teacher_name": ", ".join(teacher.name for teacher in teachers if teacher.name),
            "choice": ", ".join(dict.fromkeys(choices)),
        }


def _lesson_row(plan: Plan, lesson: Lesson) -> dict[str, Cell]:
    calendar, section, cell_writer = (
        plan.problem.calendar,
        plan.problem.sections[lesson.section],
        CellWriter(),
    )
    meeting = lesson.meeting(calendar)
    return {
        "section": cell_writer.cell(section.id, "id"),
        "name": section.name,
        "index": lesson.index,
        "day": cell_writer.cell(calendar.day_name(lesson.day), "id"),
        "start": cell_writer.cell(calendar.slots[lesson.start].id, "id"),
        "length": lesson.length,
        "weeks": calendar.weeks_label(lesson.weeks) or None,
        "begins": clock(meeting.begins) if meeting.off_grid else None,
        "ends": clock(meeting.ends) if meeting.off_grid else None,
        "room": cell_writer.cell(lesson.room, "id"),
        "code": "" if meeting.off_grid else calendar.sigaa_code(*lesson.time, lesson.length),
        "clock": calendar.clock_of(meeting),
        "teachers": cell_writer.cell(list(plan.assignment.teachers_in(*lesson.key)) or None, "ids"),
        "cohorts": ", ".join(section.cohorts),
    }


def plan_document(problem: Problem, grids: Sequence[Grid], file: str, findings: Findings) -> Node:
    """The document that `plan.json` would hold for the plan in these sheets, with every value at its cell."""
    tables = {
        sheet.key: SheetRecords(grid, sheet, findings)
        for grid in grids
        if (sheet := _sheet_of(grid, len(grids)))
    }
    if not tables:
        text = tr(
            'there is no sheet named "{name}", only: {found}.',
            name=ASSIGNMENT.title,
            found=", ".join(g.name for g in grids),
        )
        raise refusal(file, text)
    names = Spellings()
    for kind in ("teacher", "section", "room"):
        for entity in getattr(problem, f"{kind}s").values():
            names.add(kind, entity.id, entity.name if kind != "section" else "")
    rows = {key: list(_rows(table, names)) for key, table in tables.items()}
    origin, lessons = Node(None, file), rows.get("timetable", [])
    if "assignment" in rows:
        teachers = stated_teachers(rows["assignment"], findings)
        warn_of_stale_teachers(problem, lessons, teachers, findings)
    else:
        teachers = inferred_teachers(problem, lessons, findings)
    fields = {"teachers": origin.holding(teachers)}
    if lessons:
        _warn_of_stale_codes(problem, lessons, findings)
        fields["lessons"] = origin.holding(
            [row.holding({k: n for k, n in row.fields.items() if k in _READ}) for row in lessons]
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


def _rows(table: SheetRecords, names: Spellings) -> Iterator[Node]:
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


def _warn_of_stale_codes(problem: Problem, lessons: Sequence[Node], findings: Findings) -> None:
    """The column is not read, so it gets a word where it disagrees, in case the edit was made there."""
    words = TimeWords(problem.calendar)
    for row in lessons:
        at, quiet = Cursor(row, findings), Cursor(row, Findings())
        day, start, code = (str(at[key].node.value) for key in ("day", "start", "code"))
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
