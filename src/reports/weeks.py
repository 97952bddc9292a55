"""A plan as weeks laid out on a grid, which the page, the PDF and the workbook all draw alike."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..domain.groups import group, group_many
from ..domain.language import later, tr
from ..domain.plans import Lesson, Plan, owners
from ..domain.words import count, fold, named

KINDS = {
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


class Cell(NamedTuple):
    """Rows and columns count from 0. A lesson's `lines` are its name, its section, who and where."""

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

    def turned(self) -> "Cell":
        return self._replace(row=self.column, column=self.row, rows=self.columns, columns=self.rows)


@dataclass(frozen=True)
class Week:
    """Row 0 and column 0 hold the labels. Days run across, unless the week is `turned`."""

    kind: str
    id: str
    title: str
    subtitle: str
    cells: Sequence[Cell]
    turned: bool

    @property
    def rows(self) -> int:
        return max(cell.row + cell.rows for cell in self.cells)

    @property
    def columns(self) -> int:
        return max(cell.column + cell.columns for cell in self.cells)


class Weeks:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._problem, self._calendar = plan, plan.problem, plan.problem.calendar
        self._colours = _colours(plan)

    def __iter__(self) -> Iterator[Week]:
        for kind in KINDS:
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

    def week(self, kind: str, name: str, lessons: Sequence[Lesson], whole_day: bool = False) -> Week:
        """Only the shifts in use are shown, unless `whole_day`, which also keeps the week upright."""
        calendar = self._calendar
        shifts = {slot.shift for lesson in lessons for slot in calendar.slots[lesson.start : lesson.end]}
        slots = [n for n, slot in enumerate(calendar.slots) if whole_day or slot.shift in shifts]
        row_of = {slot: row for row, slot in enumerate(slots, start=1)}
        cells = [self._slot_cell(slot, row) for slot, row in row_of.items()]
        by_day, column, widest = group(lessons, lambda lesson: lesson.day), 1, 1
        for day in range(len(calendar.days)):
            lanes = _lanes(by_day.get(day, []))
            width = max((lane + 1 for lane in lanes.values()), default=1)
            cells.append(Cell("day", 0, column, 1, width, (calendar.day_name(day),)))
            cells += self._lesson_cells(kind, lanes, row_of, column, width)
            column, widest = column + width, max(widest, width)
        crowded = widest > _MOST_SIDE_BY_SIDE or (widest > 1 and column - 1 > _MOST_COLUMNS)
        turned = crowded and not whole_day
        totals = f"{count(len(lessons), 'lesson')} · {count(sum(each.length for each in lessons), 'slot')}"
        return Week(
            kind, name, self._title(kind, name), totals, [c.turned() if turned else c for c in cells], turned
        )

    def rooms_on(self, day: int) -> Week:
        """One day, with a row for each room."""
        row_of = {slot: slot + 1 for slot in range(len(self._calendar.slots))}
        cells = [self._slot_cell(slot, row) for slot, row in row_of.items()]
        by_room, column = (
            group((each for each in self._plan.lessons if each.day == day), lambda each: each.room),
            1,
        )
        for room in self._problem.rooms.values():
            lanes = _lanes(by_room.get(room.id, []))
            width = max((lane + 1 for lane in lanes.values()), default=1)
            cells.append(Cell("day", 0, column, 1, width, (room.name or room.id,)))
            cells += self._lesson_cells("room", lanes, row_of, column, width)
            column += width
        return Week("room", "", self._calendar.day_name(day), "", [cell.turned() for cell in cells], True)

    def _slot_cell(self, slot: int, row: int) -> Cell:
        slots = self._calendar.slots
        is_first = row > 1 and slots[slot].shift != slots[slot - 1].shift
        return Cell(
            "slot", row, 0, 1, 1, (slots[slot].id, self._calendar.clock_span(slot)), starts_shift=is_first
        )

    def _lesson_cells(
        self, kind: str, lanes: Mapping[Lesson, int], row_of: Mapping[int, int], column: int, width: int
    ) -> Iterator[Cell]:
        busy = Counter(time for lesson in lanes for time in lesson.times)
        for lesson, lane in lanes.items():
            alone = width < _MOST_SIDE_BY_SIDE and all(busy[time] == 1 for time in lesson.times)
            length = min(lesson.end, len(self._calendar.slots)) - lesson.start
            place = (row_of[lesson.start], column + (0 if alone else lane), length, width if alone else 1)
            colour = self._colours[self._problem.sections[lesson.section].discipline]
            slots = self._calendar.label(*lesson.time, lesson.length).removeprefix(
                self._calendar.day_name(lesson.day)
            )
            when = f"{self._calendar.clock_span(lesson.start, length)} {slots.strip()}".strip()
            yield Cell("lesson", *place, self._lines(kind, lesson), colour, when, lesson=lesson)

    def _lines(self, kind: str, lesson: Lesson) -> tuple[str, ...]:
        problem, section = self._problem, self._problem.sections[lesson.section]
        teachers = ", ".join(problem.teachers[t].name or t for t in self._plan.teachers[section.id])
        room = "" if kind == "room" or not lesson.room else problem.rooms[lesson.room].name or lesson.room
        who = ", ".join(section.cohorts) if kind == "teacher" else teachers
        return section.name or section.id, section.id if section.name else "", who, room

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
        return named(kind, name) if not own else own if fold(own) == fold(name) else f"{own} ({name})"


def _lanes(on_day: Sequence[Lesson]) -> dict[Lesson, int]:
    """The first lane that is free for each lesson, which takes as few lanes as there can be."""
    free_from: list[int] = []
    lanes = {}
    for lesson in sorted(on_day, key=lambda lesson: (lesson.start, -lesson.length, lesson.section)):
        lane = next((n for n, start in enumerate(free_from) if start <= lesson.start), len(free_from))
        free_from[lane : lane + 1] = [lesson.end]
        lanes[lesson] = lane
    return lanes


def _colours(plan: Plan) -> dict[str, int]:
    """For each discipline, the one that its cohorts and teachers see least of so far."""
    seen: dict[tuple[str, str], Counter[int]] = {}
    colours: dict[str, int] = {}
    for discipline, sections in group(
        plan.problem.sections.values(), lambda section: section.discipline
    ).items():
        viewers = {("cohort", c) for s in sections for c in s.cohorts} | {
            ("teacher", t) for s in sections for t in plan.teachers[s.id]
        }
        tallies = [seen.setdefault(viewer, Counter()) for viewer in viewers]
        turn = [(len(colours) + n) % len(PALETTE) for n in range(len(PALETTE))]
        colours[discipline] = colour = min(turn, key=lambda each: sum(tally[each] for tally in tallies))
        for tally in tallies:
            tally[colour] += 1
    return colours
