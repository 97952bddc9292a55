"""A record as the fields of a form, and back. A field is typed as its cell in a workbook is."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..common.errors import Fault, InputError
from ..common.numbers import tidy
from ..domain.calendar import Calendar
from ..domain.meetings import Times
from ..domain.problem import Problem
from ..formats.cursor import Cursor, Findings
from ..formats.problem_builder import resolve
from ..formats.sheets.cell_writer import CellWriter
from ..formats.sheets.cells import UnreadableCell, is_blank, read_cell
from ..formats.sheets.records import node_of
from ..formats.sheets.vocabulary import WORDS, Column
from ..formats.time_words import TimeWords
from ..formats.tree import Node
from ..text.language import speaking, tr
from ..text.words import ordinal
from .state import Data

Posted = Mapping[str, str]
LEAST_RANKS = 3


@dataclass
class FormField:
    """One input of a form, with the text that it shows.

    With `options` it is a drop-down list, whereas `suggestions` only help with typing.
    """

    name: str
    label: str
    value: str = ""
    note: str = ""
    options: Sequence[tuple[str, str]] = ()
    suggestions: Sequence[str] = ()
    type: str = "text"
    errors: list[str] = field(default_factory=list)


def cell_text(value: Any, kind: str) -> str:
    """A value as the text that its cell would show in a column of this `kind`."""
    cell = CellWriter().cell(value, kind)
    return "" if cell is None else str(tidy(cell)) if isinstance(cell, float) else str(cell)


def fields_of(
    columns: Iterable[Column], record: Data, known: Mapping[str, Sequence[str]]
) -> Iterator[FormField]:
    """The fields that edit these columns of a record. `known` holds the words that a column may refer to."""
    for column in columns:
        value, words = record.get(column.key), known.get(column.refers, ())
        suggestions = [CellWriter().word(word, alone=column.kind == "id") for word in words]
        if column.key == "prefers":
            ranks = [*(value if isinstance(value, list) else [value] if value else []), None]
            for rank, tied in enumerate(ranks + [None] * (LEAST_RANKS - len(ranks))):
                label, text = tr("{nth} choice", nth=ordinal(rank + 1)), cell_text(tied or None, "ids")
                yield FormField(
                    f"prefers.{rank}", label, text, tr(column.note) * (not rank), suggestions=suggestions
                )
        else:
            options = (
                [("", ""), *((word.title, word.title) for word in WORDS[column.kind])]
                if column.kind in WORDS
                else []
            )
            kind = "date" if column.kind == "date" else "text"
            text = cell_text(value, column.kind)
            options += (
                [(text, text)] if options and (text, text) not in options else []
            )  # a synonym from a file
            yield FormField(column.key, column.title, text, tr(column.note), options, suggestions, kind)


def record_from(columns: Iterable[Column], posted: Posted) -> Data:
    """The record that a form posted, in which a blank field is None.

    Raises `InputError` with each unreadable field as a fault's cell.
    """
    record: Data = {}
    faults = []
    for column in columns:
        names = [name for name in posted if name.split(".")[0] == column.key]
        try:
            values = [
                None if is_blank(posted[name]) else read_cell(posted[name], column.kind, True)
                for name in names
            ]
        except UnreadableCell as error:
            faults.append(Fault(f"{column.key}: {error}", cell=column.key))
            continue
        if column.key == "prefers":
            while values and not values[-1]:
                values.pop()
            record[column.key] = [rank_of(tied or []) for tied in values] or None
        elif values:
            record[column.key] = values[0]
    if faults:
        raise InputError(faults)
    return record


def touched(columns: Iterable[Column], record: Data, posted: Posted) -> list[Column]:
    """The columns whose fields came back other than as `record` showed them.

    Only these need be read. A cell cannot say all that a file can, so reading the rest could lose something.
    """
    found = []
    for column in columns:
        shown = {each.name: each.value for each in fields_of([column], record, {})}
        own = (name for name in posted if name.split(".")[0] == column.key)
        if any(posted[name] != shown.get(name, "") for name in own):
            found.append(column)
    return found


def rank_of(tied: list[str]) -> str | list[str]:
    """As people write it in a file, so that an unchanged choice makes no new version."""
    return tied[0] if len(tied) == 1 else tied


def validate(data: Data, edited: Mapping[tuple[str | int, ...], str]) -> None:
    """The library's own check of the whole problem. A fault at one of the `edited` paths names its field."""
    document = Node.of(data)
    for (*path, last), name in edited.items():
        parent = document
        for step in path:
            parent = parent.items[step] if isinstance(step, int) else parent.fields[step]
        nodes: Any = parent.value
        if last in (range(len(nodes)) if isinstance(last, int) else nodes):
            nodes[last] = node_of(nodes[last].plain(), Node(None, cell=name))
    resolve(document, None, Findings(), "")


def place_errors(error: InputError, fields: Sequence[FormField]) -> list[str]:
    """Puts each fault by its field, and gives those that belong to none."""
    others = []
    for fault in error.faults:
        own = next((each for each in fields if fault.cell in (each.name, each.name.split(".")[0])), None)
        cause = fault.message.split(": ", 1)[-1]
        if own:
            own.errors.append(cause[:1].upper() + cause[1:])
        else:
            others.append(fault.message)
    return others


def refill(fields: Sequence[FormField], posted: Posted) -> None:
    """Put what was typed back in the fields, so that a refused form loses nothing."""
    for each in fields:
        each.value = posted.get(each.name, each.value)


def known_words(problem: Problem, roles: Iterable[str]) -> dict[str, list[str]]:
    """The words to suggest in a form, under each thing that a column may refer to."""
    sections, rooms = problem.sections.values(), problem.rooms.values()
    words = {kind: list(getattr(problem, f"{kind}s")) for kind in ("teacher", "section", "cohort", "room")}
    words |= {
        "area": sorted({s.area for s in sections}),
        "discipline": sorted({s.discipline for s in sections}),
    }
    words |= {"type": sorted({room.type for room in rooms if room.type}), "role": list(roles)}
    return words | {"subject": list(dict.fromkeys(words["area"] + words["discipline"]))}


def painted(calendar: Calendar, record: Data, keys: Sequence[str]) -> dict[str, str]:
    """For each slot of the week grid that is marked, the field that marks it. The first field wins."""
    at, words = Cursor(Node(None), Findings()), TimeWords(calendar)
    listed = {key: record.get(key) or [] for key in keys}
    times = {
        key: words.times(at, [value] if isinstance(value, str) else value) for key, value in listed.items()
    }
    return {f"slot-{day}-{slot}": key for key in reversed(keys) for day, slot in times[key]}


def times_from(calendar: Calendar, posted: Posted, record: Data, keys: Sequence[str]) -> Data:
    """The marks of a posted grid as time words. If none was touched, the words stay as they were typed."""
    marks = {name: key for name, key in posted.items() if name.startswith("slot-") and key in keys}
    if marks == painted(calendar, record, keys):
        return {}

    def marked(key: str) -> Times:
        return frozenset(time for time in calendar.times if marks.get(f"slot-{time[0]}-{time[1]}") == key)

    with speaking("en"):  # the calendar's own names
        return {key: calendar.labels(marked(key)) or None for key in keys}


def updated(record: Data, changes: Data) -> Data:
    """A copy of a record with `changes` laid over it. A value of None removes its key."""
    return {key: value for key, value in (record | changes).items() if value is not None}
