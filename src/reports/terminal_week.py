"""One teacher's, cohort's or room's week, as a grid for the terminal."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..common.groups import group_many
from ..domain.calendar import Calendar, clock
from ..domain.entities import Ref
from ..domain.meetings import Time
from ..domain.plans import Plan, lessons_of
from .held_classes import HeldClass, HeldClasses
from .terminal import is_fancy, new_table

_COLOURS = ("cyan", "magenta", "green", "yellow", "blue", "red")
_WIDEST_DAY = 26
_NO_BREAK = "\N{NO-BREAK SPACE}"


def week_table(console: Console, plan: Plan, owner: Ref, title: str) -> Table:
    """The shifts in use, with each lesson as a block down its slots. Parallel lessons share a cell."""
    calendar, classes = plan.problem.calendar, HeldClasses(plan).of(lessons_of(plan, owner))
    labels = [_slot_label(calendar, position) for position in range(len(calendar.slots))]
    room_for_days = console.width - max(map(len, labels))
    width = max(6, min(_WIDEST_DAY, room_for_days // len(calendar.days) - 2))
    table = new_table(console, title, "")
    table.columns[0].no_wrap = True
    for day in range(len(calendar.days)):
        table.add_column(Text(calendar.day_name(day), "bold not dim"), width=width, no_wrap=True)
    cells = _cells(plan, owner, classes, width, "▌" if is_fancy(console) else "|")
    used = {shift for held in classes for shift in calendar.shifts_of(held.meeting)}
    for shift, positions in groupby(range(len(labels)), lambda position: calendar.slots[position].shift):
        if shift in used:
            table.add_section()
            for slot in positions:
                days = (Text("\n").join(cells.get((day, slot), ())) for day in range(len(calendar.days)))
                table.add_row(Text(labels[slot], "dim"), *days)
    return table


def _slot_label(calendar: Calendar, position: int) -> str:
    slot = calendar.slots[position]
    return slot.id if slot.start is None else f"{slot.id} {clock(slot.start)}"


def _cells(
    plan: Plan, owner: Ref, classes: Sequence[HeldClass], width: int, bar: str
) -> dict[Time, list[Text]]:
    """The lines of each cell. A row is made tall enough for every lesson's text to fit its slots."""
    disciplines = list(dict.fromkeys(held.sections[0].discipline for held in classes))
    captions = {held: list(_caption(plan, owner, held, width - 1)) for held in classes}
    in_turns = _taking_turns(classes)
    spread = (held for held in classes if held not in in_turns)
    heights = {
        slot: max(math.ceil(len(captions[held]) / held.meeting.length) for held in here)
        for slot, here in group_many(spread, lambda held: (slot for _, slot in held.meeting.times)).items()
    }
    cells: dict[Time, list[Text]] = {}
    for held in (*(held for held in classes if held not in in_turns), *in_turns):
        colour = _COLOURS[disciplines.index(held.sections[0].discipline) % len(_COLOURS)]
        lines = iter(captions[held])
        for time in held.meeting.times:
            if held in in_turns:
                own = list(lines) or [Text(held.lesson.section, "dim")]
            else:
                own = [next(lines, Text()) for _ in range(heights[time[1]])]
            cells.setdefault(time, []).extend(Text.assemble((bar, colour), line) for line in own)
    return cells


def _taking_turns(classes: Sequence[HeldClass]) -> list[HeldClass]:
    """Those that share a cell with a class of other weeks or minutes, in the order in which they meet.

    Spread over their slots, their lines would be shuffled together. Each has all its text in its first slot.
    """
    sharing = set()
    for here in group_many(classes, lambda held: held.meeting.times).values():
        if len(here) > 1 and any(held.lesson.weeks or held.meeting.off_grid for held in here):
            sharing.update(here)
    found = [held for held in classes if held in sharing]
    return sorted(found, key=lambda held: (held.meeting.begins, min(held.meeting.weeks)))


def _caption(plan: Plan, owner: Ref, held: HeldClass, width: int) -> Iterator[Text]:
    """The class, its own clock times and weeks, then whichever of teacher, cohort and room is not `owner`."""
    calendar, lesson = plan.problem.calendar, held.lesson
    details = [held.codes if held.name else "", held.attendance.replace(" ", _NO_BREAK)]
    details += held.cohorts if owner.kind == "teacher" else held.teachers
    details += [lesson.room] if lesson.room and owner.kind != "room" else []
    yield from (Text(line, "bold") for line in textwrap.wrap(held.name or held.codes, width))
    for remark in (
        calendar.clock_of(held.meeting) * held.meeting.off_grid,
        calendar.weeks_label(lesson.weeks),
    ):
        yield from (Text(line, "italic") for line in textwrap.wrap(remark, width, break_on_hyphens=False))
    wrapped = textwrap.wrap(", ".join(filter(None, details)), width, break_on_hyphens=False)
    yield from (Text(line.replace(_NO_BREAK, " "), "dim") for line in wrapped)
