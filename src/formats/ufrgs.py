"""The list of disciplines in figure 4.1 of Neukirchen's thesis, as the problem file that says the same.

Only what the figure shows is read. It lists no rooms, so a plan ends with its times.
"""

import re
from collections.abc import Iterator

from ..domain.calendar import Calendar
from ..text.language import tr
from ..text.words import fold
from .calendar_reader import read_calendar
from .cursor import Cursor, Findings
from .presets import read_preset
from .time_words import TimeWords
from .tree import Node

_PRESET = "ufrgs"
_DISCIPLINE_KEYS = ("id", "name", "nick", "workload", "groups", "resources", "availability", "events")
_EVENT_KEYS = ("id", "teachers", "slots")


def is_discipline_list(document: Node) -> bool:
    """Whether a document is a list of disciplines in this format, and not a problem file."""
    return isinstance(document.value, list) and any(
        {"events", "workload"} & each.fields.keys() for each in document.items
    )


def discipline_list_document(document: Node, findings: Findings) -> Node:
    """The problem's document. Its teachers and cohorts are those that the disciplines name."""
    root = Cursor(document, findings)
    calendar = read_calendar(Cursor(read_preset(root, _PRESET, None) or Node(None), findings)["calendar"])
    assert calendar is not None
    sections = [section for entry in root for section in _sections(entry, calendar)]

    def named(key: str) -> Node:
        nodes = (node for section in sections for node in section.fields[key].items)
        return document.holding(list({str(node.value): node for node in nodes}.values()))

    fields = {"preset": document.holding(_PRESET), "teachers": named("teachers"), "cohorts": named("cohorts")}
    return document.holding(fields | {"sections": document.holding(sections)})


def _sections(entry: Cursor, calendar: Calendar) -> Iterator[Node]:
    code = entry["id"].node
    at = entry.named(tr("discipline {id}", id=code.value or "?"))
    _check_keys(at, _DISCIPLINE_KEYS, ("id", "workload", "events"))
    if len(at["resources"].node.items) > 1:
        at["resources"].error(
            tr("several are listed, and the format does not say whether all or any one is needed.")
        )
    shared = {
        "discipline": code,
        "name": at["name"].node if at.has("name") else at["nick"].node,
        "hours": at["workload"].node,
        "cohorts": at["groups"].node,
        "room_type": next(iter(at["resources"].node.items), code.holding(None)),
        "unavailable": code.holding(
            [code.holding(word) for word in _unavailable(at["availability"], calendar)]
        ),
    }
    for event in at["events"]:
        _check_keys(event, _EVENT_KEYS, ("id",))
        own = {"id": code.holding(f"{code.value}-{event['id'].node.value}"), "students": event["slots"].node}
        yield event.node.holding(
            shared | own | {"teachers": event.node.holding(event["teachers"].node.items)}
        )


def _check_keys(at: Cursor, known: tuple[str, ...], required: tuple[str, ...]) -> None:
    for key in at.node.fields.keys() - set(known):
        at[key].named(at.label).warn(
            tr('the key "{key}" is not in the published format, and is ignored.', key=key)
        )
    for key in (key for key in required if not at.has(key)):
        at[key].error(tr("this is required") + ".")


def _unavailable(at: Cursor, calendar: Calendar) -> list[str]:
    """Words with a minus are barred. If any is without one, only those are allowed."""
    allowed, barred = set(), set()
    for entry in at:
        word = fold(str(entry.node.value))
        times = _times(entry, word.removeprefix("-"), calendar)
        if word.startswith("-"):
            barred |= times
        else:
            allowed |= times
    barred |= set(calendar.times) - allowed if allowed else set()
    return [f"{calendar.days[day]} {calendar.slots[slot].id}" for day, slot in sorted(barred)]


def _times(at: Cursor, word: str, calendar: Calendar) -> set[tuple[int, int]]:
    if match := re.fullmatch(r"apos_(\d{1,2})(\d\d)", word):
        minutes = int(match[1]) * 60 + int(match[2])
        return {time for time in calendar.times if (calendar.slots[time[1]].start or 0) >= minutes}
    if (match := re.fullmatch(r"([a-z]{3})(\d)", word)) and 0 < int(match[2]) <= len(calendar.slots):
        word = f"{match[1]} {calendar.slots[int(match[2]) - 1].id}"
    return set(TimeWords(calendar).word(at, word))
