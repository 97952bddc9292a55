"""The document that a problem was read from, which it keeps so that it can be edited and saved."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..common.errors import InputError
from ..domain.entities import Pin
from ..domain.meetings import Times
from ..domain.problem import Problem
from ..text.language import tr
from ..text.words import fold
from .cursor import Cursor, Findings
from .presets import shipped_presets, with_preset
from .tree import Node


@dataclass(frozen=True)
class ProblemSource:
    """What a loaded problem keeps in `Problem.source`: its document, and how that maps onto the problem."""

    document: Node
    pins: int  # how many of the problem's pins it holds
    typed_numbers: Mapping[str, Sequence[int]]  # see `SectionReader`


def document_of(problem: Problem) -> Node:
    """What the problem was read from, with any pins added since. It needs no other file."""
    source = problem.source
    if not isinstance(source, ProblemSource):
        raise InputError(tr("this problem was not made by `load`, so it cannot be changed or saved."))
    new = (_as_typed(problem, pin) for pin in problem.pins[source.pins :])
    added = [Node.of(_pin_data(problem, pin)) for pin in new]
    fields = source.document.fields
    pins = {"pins": Node(fields.get("pins", Node(None)).items + added)} if added else {}
    return source.document.holding(fields | pins)


def effective_data(problem: Problem) -> dict[str, Any]:
    """The problem's settings as plain data, with its preset filled in and without its records."""
    document = document_of(problem)
    settings = document.holding(
        {key: node for key, node in document.fields.items() if not isinstance(node.value, list)}
    )
    return dict(with_preset(Cursor(settings, Findings()), None).node.plain())


def standalone(document: Node, complete: Node, name: str) -> Node:
    """A shipped preset stays a name. A preset file is written in, since the copy may go elsewhere."""
    preset = document.fields.get("preset", Node(None)).value
    shipped = not isinstance(preset, str) or fold(preset) in shipped_presets()
    fields = document.fields if shipped else {k: n for k, n in complete.fields.items() if k != "preset"}
    return document.holding(
        {"name": Node(name)} | {k: node for k, node in fields.items() if node.value is not None}
    )


def _number_for_pin(problem: Problem, section: str, index: int) -> int:
    """The number by which a pin in the problem's file must name a lesson. See `SectionReader`."""
    numbers = problem.source.typed_numbers.get(section) if isinstance(problem.source, ProblemSource) else None
    return index if numbers is None else numbers[index]


def _as_typed(problem: Problem, pin: Pin) -> Pin:
    return (
        pin if pin.lesson is None else replace(pin, lesson=_number_for_pin(problem, pin.section, pin.lesson))
    )


def _pin_data(problem: Problem, pin: Pin) -> dict[str, object]:
    def label(times: Times) -> str:
        (day, first), (last_day, last), calendar = min(times), max(times), problem.calendar
        days = calendar.day_name(day) + (f"-{calendar.day_name(last_day)}" if last_day != day else "")
        return days + calendar.label(day, first, last - first + 1).removeprefix(calendar.day_name(day))

    data = {"section": pin.section, "lesson": pin.lesson, "teacher": pin.teacher, "room": pin.room}
    lists = {"not_teacher": sorted(pin.not_teacher), "not_room": sorted(pin.not_room)}
    lists |= {"times": list(map(label, pin.times)), "not_times": problem.calendar.labels(pin.not_times)}
    return {key: value for key, value in (data | lists).items() if value not in (None, [])}
