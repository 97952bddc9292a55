"""A plan as weeks laid out on a grid, which the page, the PDF and the workbook all draw alike."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..common.groups import group, group_many
from ..domain.meetings import Meeting
from ..domain.plans import Lesson, Plan, owners
from ..text.language import later, tr
from ..text.words import count, fold, named
from .held_classes import HeldClass, HeldClasses
from .layout import Block, SlotRows, blocks

GRID_KINDS = {
    "cohort": later("By cohort"),
    "teacher": later("By teacher"),
    "room": later("By room"),
    "room_type": later("By room type"),
    "all": later("Everything together"),
}
PALETTE = (  # a pale fill, on which dark text stays readable in grey too, and a stronger edge
    ("#dbeafe", "#2563eb"), ("#fde8d0", "#d9730d"), ("#d9f2e0", "#1f9254"), ("#f8dcea", "#c2337d"),
    ("#e8e0fb", "#7048d6"), ("#fbf3c4", "#b38f00"), ("#d3f1f2", "#0e8f99"), ("#fbdcd9", "#d13b2e"),
    ("#e6f2c9", "#6b9417"), ("#e2e6ee", "#54658a"), ("#f3ddf7", "#a43bb8"), ("#eee2d3", "#8d6338"),
)  # fmt: skip
_MOST_SIDE_BY_SIDE, _MOST_COLUMNS = 3, 10  # beyond these, the week is turned on its side and grows downwards


class Tile(NamedTuple):
    """One label or lesson on a grid. Rows and columns count from 0.

    A lesson's `lines` are its name, its codes, who, where and, if it is `joint`, its students. `weeks` is
    empty for a lesson of every week. One that is `off_grid` must show its `when`.
    """

    role: Literal["day", "slot", "lesson"]
    row: int
    column: int
    rows: int
    columns: int
    lines: tuple[str, ...]
    colour: int = 0
    when: str = ""
    starts_shift: bool = False
    lesson: Lesson | None = None
    weeks: str = ""
    off_grid: bool = False
    joint: bool = False

    @property
    def remark(self) -> str:
        """What its place on the grid does not say about when it meets."""
        return " · ".join(filter(None, [self.when if self.off_grid else "", self.weeks]))

    def turned(self) -> "Tile":
        """The same tile with rows and columns exchanged."""
        return self._replace(row=self.column, column=self.row, rows=self.columns, columns=self.rows)


@dataclass(frozen=True)
class WeekGrid:
    """One weekly timetable, laid out as tiles. `kind` is a key of `GRID_KINDS`, and `id` says whose it is.

    Row 0 and column 0 hold the labels. Days run across, unless the week is `turned`.
    """

    kind: str
    id: str
    title: str
    subtitle: str
    cells: Sequence[Tile]
    turned: bool

    @property
    def rows(self) -> int:
        """The number of rows, with that of the labels."""
        return max(cell.row + cell.rows for cell in self.cells)

    @property
    def columns(self) -> int:
        """The number of columns, with that of the labels."""
        return max(cell.column + cell.columns for cell in self.cells)

    @property
    def slot_sizes(self) -> list[float]:
        """The relative size of each row of a slot, or of each column if the week is turned.

        The parts of a divided slot share its size, unless some lesson would then be smaller than a slot.
        """
        cells = [cell.turned() if self.turned else cell for cell in self.cells]
        spans = {range(cell.row, cell.row + cell.rows) for cell in cells if cell.role == "lesson"}
        sizes: list[float] = []
        for slot in (cell for cell in cells if cell.role == "slot"):
            own = range(slot.row, slot.row + slot.rows)
            is_needed = any(len(rows) < len(own) and rows[0] in own and rows[-1] in own for rows in spans)
            sizes += [1 if is_needed else 1 / len(own)] * len(own)
        return sizes


class WeekGrids:
    """Lays out the weekly timetables of a plan. Iterating gives them all, in the order of `GRID_KINDS`."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._problem, self._calendar = plan, plan.problem, plan.problem.calendar
        self._colours, self._classes = _colours(plan), HeldClasses(plan)

    def __iter__(self) -> Iterator[WeekGrid]:
        for kind in GRID_KINDS:
            yield from (self.week(kind, name, lessons) for name, lessons in self.groups(kind).items())

    def groups(self, kind: str) -> Mapping[str, Sequence[Lesson]]:
        """The lessons of everyone or everything of this kind that has some, in the problem's order."""
        plan = self._plan
        if kind == "all":
            return {"": plan.lessons} if plan.lessons else {}
        if kind == "room_type":
            by_type = group_many(plan.lessons, self._room_types)
            return by_type if any(by_type) else {}
        found = group_many(plan.lessons, lambda lesson: owners(plan, lesson, kind))
        return {name: found[name] for name in getattr(self._problem, f"{kind}s") if name in found}

    def week(self, kind: str, name: str, lessons: Sequence[Lesson], whole_day: bool = False) -> WeekGrid:
        """The grid of these lessons, titled as the week of `name`.

        Only the shifts in use are shown, unless `whole_day`, which also keeps the week upright.
        """
        calendar, classes = self._calendar, self._classes.of(lessons)
        shifts = {shift for held in classes for shift in calendar.shifts_of(held.meeting)}
        slots = [n for n, slot in enumerate(calendar.slots) if whole_day or slot.shift in shifts]
        by_day = group(classes, lambda held: held.meeting.day)
        days = [(calendar.day_name(day), by_day.get(day, [])) for day in range(len(calendar.days))]
        cells = self._cells(kind, slots, days)
        widths = [cell.columns for cell in cells if cell.role == "day"]
        crowded = max(widths) > _MOST_SIDE_BY_SIDE or (max(widths) > 1 and sum(widths) > _MOST_COLUMNS)
        if turned := crowded and not whole_day:
            cells = [cell.turned() for cell in cells]
        return WeekGrid(kind, name, self._title(kind, name), self._totals(classes), cells, turned)

    def rooms_on(self, day: int) -> WeekGrid:
        """One day, with a row for each room."""
        classes = self._classes.of(lesson for lesson in self._plan.lessons if lesson.day == day)
        by_room = group(classes, lambda held: held.lesson.room)
        rooms = [(room.name or room.id, by_room.get(room.id, [])) for room in self._problem.rooms.values()]
        cells = self._cells("room", range(len(self._calendar.slots)), rooms)
        return WeekGrid("room", "", self._calendar.day_name(day), "", [cell.turned() for cell in cells], True)

    def _cells(
        self, kind: str, slots: Sequence[int], columns: Sequence[tuple[str, Sequence[HeldClass]]]
    ) -> list[Tile]:
        """An upright grid. Each of `columns` is a heading and the classes under it."""
        rows = SlotRows(slots, (classes for _, classes in columns))
        cells, column = [self._slot_cell(slot, own) for slot, own in rows.of_slot.items()], 1
        for heading, classes in columns:
            placed = blocks(self._calendar, rows, classes)
            width = max((block.lane + 1 for block in placed), default=1)
            cells.append(Tile("day", 0, column, 1, width, (heading,)))
            cells += (self._lesson_cell(kind, block, column, width) for block in placed)
            column += width
        return cells

    def _slot_cell(self, slot: int, rows: range) -> Tile:
        slots = self._calendar.slots
        is_first = rows.start > 1 and slots[slot].shift != slots[slot - 1].shift
        lines = (slots[slot].id, self._calendar.clock_span(slot))
        return Tile("slot", rows.start, 0, len(rows), 1, lines, starts_shift=is_first)

    def _lesson_cell(self, kind: str, block: Block, column: int, width: int) -> Tile:
        held, calendar = block.held, self._calendar
        left, columns = (0, width) if block.alone and width < _MOST_SIDE_BY_SIDE else (block.lane, 1)
        return Tile(
            "lesson",
            *(block.rows.start, column + left, len(block.rows), columns),
            self._lines(kind, held),
            self._colours[held.sections[0].discipline],
            self._when(held.meeting),
            lesson=held.lesson,
            weeks=calendar.weeks_label(held.lesson.weeks),
            off_grid=held.meeting.off_grid,
            joint=len(held.lessons) > 1,
        )

    def _when(self, meeting: Meeting) -> str:
        calendar = self._calendar
        if meeting.off_grid:
            return calendar.clock_of(meeting)
        slots = calendar.describe(meeting, with_weeks=False).removeprefix(calendar.day_name(meeting.day))
        return f"{calendar.clock_of(meeting)} {slots.strip()}".strip()

    def _lines(self, kind: str, held: HeldClass) -> tuple[str, ...]:
        problem, room = self._problem, held.lesson.room
        teachers = (problem.teachers[teacher].name or teacher for teacher in held.teachers)
        who = ", ".join(held.cohorts if kind == "teacher" else teachers)
        where = "" if kind == "room" or not room else problem.rooms[room].name or room
        return held.name or held.codes, held.codes if held.name else "", who, where, held.attendance

    def _totals(self, classes: Sequence[HeldClass]) -> str:
        calendar = self._calendar
        slot_weeks = sum(held.slots_worth(calendar) * len(held.meeting.weeks) for held in classes)
        slots = count(slot_weeks / calendar.weeks, "slot")
        if any(held.lesson.weeks for held in classes):
            slots = tr("{slots} in an average week", slots=slots)
        return f"{count(len(classes), 'lesson')} · {slots}"

    def _room_types(self, lesson: Lesson) -> list[str]:
        demand = self._problem.sections[lesson.section].spec(lesson.index, lesson.length).demand
        kind = self._problem.rooms[lesson.room].type if lesson.room else demand.type
        return [kind or ""] if demand.takes_room else []

    def _title(self, kind: str, name: str) -> str:
        if kind == "all":
            return tr("All lessons")
        if kind == "room_type":
            return tr("Rooms of type {type}", type=name) if name else tr("Rooms without a type")
        own = getattr(self._problem, f"{kind}s")[name].name
        if not own:
            return named(kind, name)
        return own if fold(own) == fold(name) else f"{own} ({name})"


def _colours(plan: Plan) -> dict[str, int]:
    """For each discipline, the one that its cohorts and teachers see least of so far."""
    seen: dict[tuple[str, str], Counter[int]] = {}
    colours: dict[str, int] = {}
    by_discipline = group(plan.problem.sections.values(), lambda section: section.discipline)
    for discipline, sections in by_discipline.items():
        cohorts = {("cohort", cohort) for section in sections for cohort in section.cohorts}
        teachers = {("teacher", teacher) for section in sections for teacher in plan.teachers[section.id]}
        viewers = cohorts | teachers
        tallies = [seen.setdefault(viewer, Counter()) for viewer in viewers]
        turn = [(len(colours) + n) % len(PALETTE) for n in range(len(PALETTE))]
        colours[discipline] = colour = min(turn, key=lambda each: sum(tally[each] for tally in tallies))
        for tally in tallies:
            tally[colour] += 1
    return colours
