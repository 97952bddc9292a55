"""Sheets as the document that a problem file would hold, with every value at its cell."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...common.errors import refusal
from ...common.groups import group
from ...domain.rules import CATALOGUE
from ...text.language import tr
from ..cursor import Cursor, Findings
from ..tree import Node
from . import vocabulary as words
from .grids import Grid, csv_files, csv_grid
from .records import Heading, SheetRecords, Spellings, known_headers, node_of
from .semester_hours import SemesterHours
from .vocabulary import PROBLEM_SHEETS, Column, Sheet, plain

_LABELS = ("discipline", "area", "type", "campus", "feature")
_CALENDAR_KEYS = ("days", "closed", "holidays", "timezone", "weeks", "slot_hours", "across_shifts")
# Each sheet comes after those that it refers to.
_ORDER = (
    "slots",
    "roles",
    "splits",
    "patterns",
    "cohorts",
    "rooms",
    "sections",
    "lessons",
    "teachers",
    "conflicts",
    "links",
    "pins",
    "rules",
)


def folder_grids(folder: Path) -> list[Grid]:
    """A grid for each CSV file in a folder. The path of a single CSV file will do too."""

    def known(row: Sequence[Any]) -> int:
        return max(
            known_headers(sheet, row) for sheet in (*PROBLEM_SHEETS, words.ASSIGNMENT, words.TIMETABLE)
        )

    files = [folder] if folder.is_file() else csv_files(folder)
    if not files:
        raise refusal(folder, tr("this is a folder with no CSV files in it."))
    return [csv_grid(file, known) for file in files]


def sheets_document(
    grids: Sequence[Grid], file: str | None, findings: Findings, calendar_of: Callable[[Node], Node]
) -> Node:
    """The document that a problem file would hold for the problem in these sheets.

    `calendar_of` gives the calendar that holds for a document, some of which may not be in the sheets.
    """
    tables = dict(_identified(grids, findings))
    if file and "sections" not in tables:
        titles = ", ".join(grid.name for grid in grids)
        text = tr('there is no sheet named "{name}", only: {found}.', name=words.SECTIONS.title, found=titles)
        raise refusal(file, text)
    document = _Reader(tables, Node(None, file), findings).document()
    if "sections" in document.fields:
        header = next((h.text for h in tables["sections"].headings if h.column.key == "hours"), "")
        SemesterHours(calendar_of(document), findings).convert(document.fields["sections"].items, header)
    return document


def _identified(grids: Sequence[Grid], findings: Findings) -> Iterator[tuple[str, SheetRecords]]:
    taken: dict[str, Grid] = {}
    for grid in grids:
        sheet, at = _sheet_of(grid), Cursor(grid.node(0, 0), findings)
        if sheet is None:
            if any(cell not in (None, "") for row in grid.rows for cell in row):
                hint = findings.suggestion(grid.name, [each.title for each in PROBLEM_SHEETS])
                at.warn(tr('the sheet "{name}" is not one of ours, and is ignored.', name=grid.name) + hint)
        elif (first := taken.setdefault(sheet.key, grid)) is not grid:
            at.error(
                tr(
                    '"{this}" means the same as the sheet "{first}". Keep one.',
                    this=grid.name,
                    first=first.name,
                )
            )
        else:
            yield sheet.key, SheetRecords(grid, sheet, findings)


def _sheet_of(grid: Grid) -> Sheet | None:
    name = plain(grid.name).lstrip("0123456789 ")
    if name == "turmas":  # sections at some universities and cohorts at others; only sections have hours
        timed = {
            spelling
            for key in ("hours", "semester_hours", "times")
            for spelling in words.SECTIONS[key].spellings
        }
        has_hours = any(plain(str(cell).split("(")[0]) in timed for row in grid.rows[:30] for cell in row)
        return words.SECTIONS if has_hours else words.COHORTS
    return next((sheet for sheet in PROBLEM_SHEETS if name in sheet.spellings), None)


class _Reader:
    def __init__(self, tables: Mapping[str, SheetRecords], origin: Node, findings: Findings) -> None:
        self._tables, self._origin, self._findings, self._names = tables, origin, findings, Spellings()

    def document(self) -> Node:
        self._learn_ids()
        rows: dict[str, list[Node]] = {}
        for key in (key for key in _ORDER if key in self._tables):
            rows[key] = list(self._records(self._tables[key]))
        fields = self._general()
        calendar = {key: fields.pop(key) for key in _CALENDAR_KEYS if key in fields}
        if term := {end: fields.pop(f"term_{end}") for end in ("start", "end") if f"term_{end}" in fields}:
            calendar["term"] = next(iter(term.values())).holding(term)
        if slots := rows.pop("slots", None):
            calendar["slots"] = slots[0].holding(slots)
        self._attach_lessons(rows.get("sections", []), rows.pop("lessons", []))
        keyed: dict[str, Callable[[Sequence[Node]], dict[str, Node]]] = {
            "roles": self._roles,
            "splits": lambda nodes: self._by_hours(nodes, "lengths"),
            "patterns": lambda nodes: self._by_hours(nodes, "times"),
            "rules": self._rules,
        }
        for key, nodes in rows.items():
            if nodes:
                fields[key] = nodes[0].holding(keyed[key](nodes) if key in keyed else nodes)
        return self._origin.holding(
            fields | ({"calendar": self._origin.holding(calendar)} if calendar else {})
        )

    def _learn_ids(self) -> None:
        for key in ("teachers", "sections", "cohorts", "rooms", "roles"):
            table = self._tables.get(key)
            for row, cells in table or ():
                values = {
                    h.column.key: table.value(row, h, cell)
                    for h, cell in cells
                    if table and h.column.key in ("id", "name")
                }
                if isinstance(name := values.get("id"), str):
                    self._names.add(key[:-1], name, values.get("name") or "" if key != "sections" else "")

    def _records(self, table: SheetRecords) -> Iterator[Node]:
        for row, cells in table:
            fields: dict[str, Node] = {}
            for heading, cell in (pair for pair in cells if pair[0].column.kind != "info"):
                value = self._resolved(table.value(row, heading, cell), heading.column)
                self._store(fields, heading, node_of(value, table.grid.node(row, heading.position)))
            if "weeks" in fields:
                self._warn_of_bare_number(fields["weeks"])
            if table.sheet is words.CONFLICTS and (
                pair := [fields.pop(k) for k in ("first", "second") if k in fields]
            ):
                fields["sections"] = pair[0].holding(pair + fields.get("sections", Node(None)).items)
            yield table.grid.node(row).holding(fields)

    def _store(self, fields: dict[str, Node], heading: Heading, node: Node) -> None:
        if node.value is None:
            return
        if heading.rank is None:
            fields[heading.column.key] = node
            return
        ranks = fields.setdefault(heading.column.key, node.holding([])).items
        ranks += [node.holding([]) for _ in range(heading.rank + 1 - len(ranks))]
        ranks[heading.rank] = node.items[0] if len(node.items) == 1 else node

    def _resolved(self, value: Any, column: Column) -> Any:
        """With each word spelled as the record or label that it refers to."""
        if not column.refers or value is None:
            return value
        if isinstance(value, list):
            return [self._resolved(item, column) for item in value]
        if isinstance(value, dict) and column.kind == "needs":
            return value | {"feature": self._resolved(value.get("feature"), column)}
        if isinstance(value, dict):
            return {self._resolved(key, column): item for key, item in value.items()}
        if not isinstance(value, str):
            return value
        if column.refers in _LABELS:
            return self._names.label(column.refers, value)
        if column.refers == "section" and (lesson := re.fullmatch(r"(.+?)( ?# ?\d+)", value)):
            whole = self._names.find("section", value)
            return whole if whole != value else self._names.find("section", lesson[1]) + lesson[2]
        kinds = ("section", "discipline", "area") if column.refers == "subject" else (column.refers,)
        return self._names.find_among(kinds, value)

    def _warn_of_bare_number(self, weeks: Node) -> None:
        """Under such a header, people also write how many weeks a section lasts."""
        if isinstance(weeks.value, str) and weeks.value.isdecimal() and weeks.value != "1":
            cause = tr(
                '{n} is taken as week {n} alone. Write "week {n}" to confirm it, or 1-{n} for {n} weeks.',
                n=weeks.value,
            )
            Cursor(weeks, self._findings).warn(cause)

    def _general(self) -> dict[str, Node]:
        fields: dict[str, Node] = {}
        table = self._tables.get("settings")
        for row, cells in table or ():
            assert table is not None
            given = {heading.column.key: (heading, cell) for heading, cell in cells}
            name = str(given["setting"][1]) if "setting" in given else ""
            column = next((column for column in words.GENERAL if plain(name) in column.spellings), None)
            if column is None:
                table.at(row).is_known("setting", name, [each.title for each in words.GENERAL])
            elif column.key in fields:
                table.at(row).error(tr('"{word}" is given twice.', word=name))
            elif "value" in given:
                heading, cell = given["value"]
                fields[column.key] = node_of(
                    table.value(row, heading, cell, column), table.grid.node(row, heading.position)
                )
        return {key: node for key, node in fields.items() if node.value is not None}

    def _attach_lessons(self, sections: Sequence[Node], lessons: Sequence[Node]) -> None:
        by_id = {str(section.fields["id"].value): section for section in sections if "id" in section.fields}
        for name, own in self._by("section", lessons).items():
            if Cursor(own[0], self._findings).is_known("section", name, by_id):
                by_id[name].fields["lessons"] = own[0].holding(own)

    def _roles(self, rows: Sequence[Node]) -> dict[str, Node]:
        roles = self._by("id", rows)
        for name, own in roles.items():
            for again in own[1:]:
                Cursor(again, self._findings).error(tr('"{word}" is given twice.', word=name))
        return {name: own[0] for name, own in roles.items()}

    def _by_hours(self, rows: Sequence[Node], main_key: str) -> dict[str, Node]:
        """The splits or the patterns."""

        def is_none(row: Node) -> bool:
            return main_key in row.fields and not row.fields[main_key].items

        return {
            hours: own[0].holding([r for r in own if not is_none(r)])
            for hours, own in self._by("hours", rows).items()
        }

    def _rules(self, rows: Sequence[Node]) -> dict[str, Node]:
        for row in (row for row in rows if "rule" in row.fields):
            name = row.fields["rule"].value = plain(str(row.fields["rule"].value)).replace(" ", "_")
            scope = CATALOGUE[name].scope if name in CATALOGUE else None
            for node in (
                node for key in ("only", "except") for node in row.fields.get(key, Node(None)).items
            ):
                node.value = self._names.find(scope or "", str(node.value))
        return {
            name: own[0].holding(own) if own[1:] else own[0] for name, own in self._by("rule", rows).items()
        }

    def _by(self, key: str, rows: Sequence[Node]) -> dict[str, list[Node]]:
        """The rows under the value of one of their fields, which is taken out of them."""
        for row in (row for row in rows if key not in row.fields):
            Cursor(row, self._findings, key).error(tr("this is required") + ".")
        return group((row for row in rows if key in row.fields), lambda row: str(row.fields.pop(key).value))
