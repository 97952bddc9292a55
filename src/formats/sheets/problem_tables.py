"""A problem's document as tables, one for each kind of record."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...common.tables import Cell, Header, Table
from ...domain.entities import Section
from ...domain.problem import Problem
from ...domain.rules import CATALOGUE
from ...text.language import tr
from ...text.words import ordinal
from ..presets import shipped_presets
from ..schema import FORMAT
from ..tree import Node
from . import vocabulary as words
from .cell_writer import CellWriter, lookalikes_among
from .vocabulary import PROBLEM_SHEETS, WORDS, Column, Sheet

PlainRecord = dict[str, Any]

_ONLY_READ = {("sections", "semester_hours"), ("conflicts", "sections")}
_LISTED_IN = {
    "teacher": words.TEACHERS,
    "section": words.SECTIONS,
    "cohort": words.COHORTS,
    "room": words.ROOMS,
    "role": words.ROLES,
}
_LEAST_CHOICES = 3


def problem_tables(problem: Problem, document: Node) -> list[Table]:
    """The sheets of a problem's workbook, in the current language. `document` is the problem's own."""
    data, cell_writer = _without_blanks(document.plain()), CellWriter(_lookalikes(problem))
    sections = _records(data.get("sections"), "id")
    records: Mapping[str, Sequence[PlainRecord]] = {
        **{key: _records(data.get(key), "id") for key in ("teachers", "cohorts", "rooms", "links", "pins")},
        "lessons": [lesson for section in sections for lesson in take_lessons(problem, section)],
        "sections": sections,
        "slots": data.get("calendar", {}).get("slots", []),
        "roles": [{"id": name, **fields} for name, fields in data.get("roles", {}).items()],
        "splits": list(_by_hours(data.get("splits", {}), "lengths")),
        "patterns": list(_by_hours(data.get("patterns", {}), "times")),
        "rules": list(_rules(data.get("rules", {}))),
        "conflicts": [_conflict(each) for each in _records(data.get("conflicts"), "sections")],
    }
    return [
        _general(data, cell_writer),
        *(
            _table(sheet, records[sheet.key], cell_writer, bool(records["roles"]) and "preset" not in data)
            for sheet in PROBLEM_SHEETS[1:]
        ),
    ]


def header_of(column: Column, title: str | None = None) -> Header:
    """A column's heading, with its note and any words to choose from, in the current language."""
    choices = [word.title for word in WORDS.get(column.kind, ())]
    is_text = column.kind not in ("number", "hours", "weight")
    return Header(
        title or column.title, tr(column.note), choices, is_text=is_text, is_read=column.kind != "info"
    )


def _table(
    sheet: Sheet, records: Sequence[PlainRecord], cell_writer: CellWriter, all_roles_listed: bool
) -> Table:
    headers: list[Header] = []
    columns: list[list[Cell]] = []
    for column in (column for column in sheet.columns if (sheet.key, column.key) not in _ONLY_READ):
        values = [record.get(column.key) for record in records]
        if column.key == "prefers":
            rankings = [value if isinstance(value, list) else [value] for value in values]
            for rank in range(max([_LEAST_CHOICES, *map(len, rankings)])):
                headers.append(header_of(column, tr("{nth} choice", nth=ordinal(rank + 1))))
                columns.append(
                    [cell_writer.cell(own[rank] if rank < len(own) else None, "ids") for own in rankings]
                )
            continue
        source = _LISTED_IN.get(column.refers) if column.refers != "role" or all_roles_listed else None
        header = header_of(column)._replace(choices_from=source.title if source else None)
        headers.append(header._replace(choices=list(CATALOGUE)) if column.key == "rule" else header)
        columns.append([cell_writer.cell(value, column.kind) for value in values])
    return Table(sheet.title, headers, [list(row) for row in zip(*columns, strict=True)])


def _general(data: PlainRecord, cell_writer: CellWriter) -> Table:
    calendar = data.get("calendar", {})
    values = (
        data
        | calendar
        | {f"term_{end}": day for end, day in calendar.get("term", {}).items()}
        | {"format": str(FORMAT)}
    )
    presets = ", ".join(shipped_presets())
    rows: list[list[Cell]] = [
        [
            column.title,
            cell_writer.cell(values.get(column.key), column.kind),
            tr(column.note) + f" ({presets})" * (column.key == "preset"),
        ]
        for column in words.GENERAL
    ]
    return Table(words.SETTINGS.title, [header_of(column) for column in words.SETTINGS.columns], rows)


def take_lessons(problem: Problem, record: PlainRecord) -> list[PlainRecord]:
    """The rows that a section needs in the sheet of lessons. Plain fixed times go in its own row instead."""
    if "lessons" not in record:
        return []
    section, lessons = problem.sections[record["id"]], _records(record.pop("lessons"), "length")
    record["hours"] = str(section.hours)
    if (
        lessons
        and section.id not in problem.joins
        and all(lesson.keys() <= {"length", "at"} for lesson in lessons)
        and (times := _fixed_times(problem, section))
    ):
        record["times"] = times
        return []
    return [{"section": section.id, "length": None if "time" in each else "1", **each} for each in lessons]


def _fixed_times(problem: Problem, section: Section) -> list[str]:
    calendar = problem.calendar
    starts = [(min(spec.at), spec.length) for spec in section.lessons or () if spec.at]
    fit = (
        calendar.in_one_shift(slot, length) and calendar.holds(slot, length) for (_, slot), length in starts
    )
    # Fixed times are numbered in the order of the week, so any other order needs its rows.
    if section.has_fixed_times and all(fit) and starts == sorted(starts):
        return [calendar.label(*time, length) for time, length in starts]
    return []


def _by_hours(options_by_hours: PlainRecord, main_key: str) -> Iterator[PlainRecord]:
    """The rows of the splits or the patterns. An empty list of them keeps a row, to override the preset."""
    for hours, options in options_by_hours.items():
        yield from ({"hours": hours, **option} for option in _records(options, main_key) or [{main_key: []}])


def _rules(rules: PlainRecord) -> Iterator[PlainRecord]:
    for name, settings in rules.items():
        for setting in _records(settings, "weight") or [{"weight": "off"}]:
            yield {"rule": name, "about": tr(CATALOGUE[name].summary), **setting}


def _conflict(record: PlainRecord) -> PlainRecord:
    return record | dict(zip(("first", "second"), record["sections"], strict=True))


def _records(value: Any, main_key: str) -> list[PlainRecord]:
    items = value if isinstance(value, list) else [] if value is None else [value]
    return [item if isinstance(item, dict) else {main_key: item} for item in items]


def _without_blanks(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_blanks(item) for key, item in value.items() if item is not None}
    return [_without_blanks(item) for item in value] if isinstance(value, list) else value


def _lookalikes(problem: Problem) -> set[str]:
    sections, rooms = problem.sections.values(), problem.rooms.values()
    demands = [demand for s in sections for demand in (s.demand, *(spec.demand for spec in s.lessons or ()))]
    needs = [need for demand in demands for need in demand.needs]
    needs += [need for teacher in problem.teachers.values() for need in teacher.needs]
    kinds = (
        [section.discipline for section in sections],
        [section.area for section in sections],
        [*(room.type for room in rooms), *(demand.type for demand in demands)],
        [*(room.campus for room in rooms), *(section.campus for section in sections)],
        [*(name for room in rooms for name in room.features), *(need.feature for need in needs)],
    )
    return {label for labels in kinds for label in lookalikes_among([each for each in labels if each])}
