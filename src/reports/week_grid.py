"""One teacher's, cohort's or room's week, as a grid for the terminal."""

import math
import textwrap
from collections.abc import Iterator, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..domain.calendar import Calendar, clock
from ..domain.entities import Ref
from ..domain.groups import group, group_many
from ..domain.meetings import Time
from ..domain.plans import Lesson, Plan, lessons_of
from .terminal import is_fancy, new_table

_COLOURS = ("cyan", "magenta", "green", "yellow", "blue", "red")
_WIDEST_DAY = 26


def week_grid(console: Console, plan: Plan, owner: Ref, title: str) -> Table:
    """The shifts in use, with each lesson as a block down its slots. Parallel lessons share a cell."""
    calendar, lessons = plan.problem.calendar, lessons_of(plan, owner)
    labels = [_slot_label(calendar, position) for position in range(len(calendar.slots))]
    room_for_days = console.width - max(map(len, labels))
    width = max(6, min(_WIDEST_DAY, room_for_days // len(calendar.days) - 2))
    table = new_table(console, title, "")
    table.columns[0].no_wrap = True
    for day in range(len(calendar.days)):
        table.add_column(Text(calendar.day_name(day), "bold not dim"), width=width, no_wrap=True)
    cells = _cells(plan, owner, lessons, width, "▌" if is_fancy(console) else "|")
    used = {calendar.slots[lesson.start].shift for lesson in lessons}
    for shift, positions in group(
        range(len(labels)), lambda position: calendar.slots[position].shift
    ).items():
        if shift in used:
            table.add_section()
            for slot in positions:
                days = (Text("\n").join(cells.get((day, slot), ())) for day in range(len(calendar.days)))
                table.add_row(Text(labels[slot], "dim"), *days)
    return table


def _slot_label(calendar: Calendar, position: int) -> str:
    slot = calendar.slots[position]
    return slot.id if slot.start is None else f"{slot.id} {clock(slot.start)}"


def _cells(plan: Plan, owner: Ref, lessons: Sequence[Lesson], width: int, bar: str) -> dict[Time, list[Text]]:
    """The lines of each cell. A row is made tall enough for every lesson's text to fit its slots."""
    sections = plan.problem.sections
    disciplines = list(dict.fromkeys(sections[lesson.section].discipline for lesson in lessons))
    captions = {lesson: list(_caption(plan, owner, lesson, width - 1)) for lesson in lessons}
    by_slot = group_many(lessons, lambda lesson: range(lesson.start, lesson.end))
    heights = {
        slot: max(math.ceil(len(captions[x]) / x.length) for x in here) for slot, here in by_slot.items()
    }
    cells: dict[Time, list[Text]] = {}
    for lesson in lessons:
        colour = _COLOURS[disciplines.index(sections[lesson.section].discipline) % len(_COLOURS)]
        lines = iter(captions[lesson])
        for time in lesson.times:
            block = (Text.assemble((bar, colour), next(lines, "")) for _ in range(heights[time[1]]))
            cells.setdefault(time, []).extend(block)
    return cells


def _caption(plan: Plan, owner: Ref, lesson: Lesson, width: int) -> Iterator[Text]:
    """The section, then whichever of teacher, cohort and room the grid is not about."""
    section = plan.problem.sections[lesson.section]
    yield from (Text(line, "bold") for line in textwrap.wrap(section.name or section.id, width))
    details = [section.id] if section.name else []
    details += section.cohorts if owner.kind == "teacher" else plan.teachers[section.id]
    details += [lesson.room] if lesson.room and owner.kind != "room" else []
    yield from (
        Text(line, "dim") for line in textwrap.wrap(", ".join(details), width, break_on_hyphens=False)
    )
