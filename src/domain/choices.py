"""What is left to choose for a section once the fixed requirements are applied.

The exact models and the search draw their choices from here. The scorer does not, so that it stays an
independent check on them.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from .calendar import SECTION_SHIFTS
from .entities import LessonSpec, Section
from .groups import group
from .meetings import Time
from .plans import Assignment, Lesson
from .problem import Problem
from .room_fit import RoomFinder


@dataclass(frozen=True, eq=False)
class Kind:
    """Lessons of one section that are interchangeable.

    `indices` are the lessons that it stands for. It is empty where an index is just the lesson's order
    in the week and no pin depends on it.
    """

    section: Section
    spec: LessonSpec
    indices: tuple[int, ...] = ()

    @property
    def index(self) -> int | None:
        return self.indices[0] if self.indices else None

    def matches(self, lesson: Lesson) -> bool:
        return lesson.length == self.spec.length and (not self.indices or lesson.index in self.indices)


@dataclass(frozen=True)
class Layout:
    """One full set of a section's lessons: how many of each kind, and what `split_cost` counts for it."""

    counts: Mapping[Kind, int]
    cost: float = 0


@dataclass(frozen=True, eq=False)
class Placement:
    """A time that a lesson of some kind could take, and the rooms that it could have then."""

    kind: Kind
    day: int
    start: int
    rooms: frozenset[str] = frozenset()

    @property
    def section(self) -> Section:
        return self.kind.section

    @property
    def length(self) -> int:
        return self.kind.spec.length

    @property
    def end(self) -> int:
        return self.start + self.kind.spec.length

    @property
    def time(self) -> Time:
        return self.day, self.start

    @property
    def times(self) -> list[Time]:
        return [(self.day, slot) for slot in range(self.start, self.end)]

    @property
    def takes_room(self) -> bool:
        return self.kind.spec.demand.takes_room

    def matches(self, lesson: Lesson) -> bool:
        return lesson.time == self.time and self.kind.matches(lesson)


def teachers_for(problem: Problem, section: Section) -> list[str]:
    """The teachers whom phase 1 may give an open section."""
    obliged, pins = problem.obliged.get(section.id), problem.pins_of(section.id)
    able = [obliged] if obliged else problem.able_to_teach(section)
    return [teacher for teacher in able if all(pin.allows_teachers((teacher,)) for pin in pins)]


def needs_teacher(problem: Problem, section: Section) -> bool:
    pinned = any(pin.teacher for pin in problem.pins_of(section.id))
    return pinned or section.id in problem.obliged or not problem.may_go_unstaffed(section)


def forced_teachers(problem: Problem) -> dict[str, tuple[str, ...]]:
    """Each section's given teachers, or the only one that phase 1 could choose, or none."""
    forced = {}
    for section in problem.sections.values():
        options = (
            teachers_for(problem, section) if section.is_open and needs_teacher(problem, section) else []
        )
        forced[section.id] = section.teachers or (tuple(options) if len(options) == 1 else ())
    return forced


def is_ordered(problem: Problem, section: Section) -> bool:
    """Whether a pin names one of its lessons by their order in the week, which a plan must then keep."""
    return section.lessons is None and any(pin.lesson is not None for pin in problem.pins_of(section.id))


def layouts_of(problem: Problem, section: Section) -> list[Layout]:
    if section.lessons is not None:
        return [_listed_layout(problem, section, section.lessons)]
    if is_ordered(problem, section):
        return _ordered_layouts(problem, section)
    lengths = sorted({length for split in section.splits for length in split.lengths}, reverse=True)
    kinds = {length: Kind(section, section.spec(0, length)) for length in lengths}
    return [Layout(Counter(kinds[n] for n in split.lengths), split.cost) for split in section.splits]


def kinds_of(layouts: Iterable[Layout]) -> list[Kind]:
    return list(dict.fromkeys(kind for layout in layouts for kind in layout.counts))


def placements_of(assignment: Assignment, kind: Kind, finder: RoomFinder) -> list[Placement]:
    """Every start that breaks no fixed requirement or pin, and leaves the lesson some room."""
    problem, spec = assignment.problem, kind.spec
    starts = allowed_starts(problem, kind, assignment.teachers[kind.section.id])
    if not (problem.rooms and spec.demand.takes_room):
        return [Placement(kind, day, start) for day, start in starts]
    rooms = finder.eligible(kind.section, spec.demand, kind.index)
    placements = (Placement(kind, *time, finder.open_at(rooms, *time, spec.length)) for time in starts)
    return [placement for placement in placements if placement.rooms]


def allowed_starts(problem: Problem, kind: Kind, teachers: Iterable[str]) -> list[Time]:
    section, spec, calendar = kind.section, kind.spec, problem.calendar
    pins = [pin for pin in problem.pins_of(section.id) if pin.covers(kind.index)]
    if any(pin.length not in (None, spec.length) for pin in pins):
        return []
    blocked = calendar.closed.union(
        section.unavailable,
        *(problem.teachers[teacher].unavailable for teacher in teachers),
        *(problem.cohorts[cohort].unavailable for cohort in section.cohorts),
    )
    barred = {(day, slot - back) for day, slot in blocked for back in range(spec.length)}
    barred.update(chain.from_iterable(pin.not_times for pin in pins))
    wanted = [times for pin in pins if pin.lesson is not None for times in pin.times]
    slots = {
        start
        for start, slot in enumerate(calendar.slots)
        if slot.shift in SECTION_SHIFTS[section.shift] and calendar.in_one_shift(start, spec.length)
    }
    return [
        time
        for time in (calendar.times if spec.at is None else sorted(spec.at))
        if time[1] in slots and time not in barred and all(time in times for times in wanted)
    ]


def lessons_from(chosen: Iterable[tuple[Placement, str | None]]) -> list[Lesson]:
    """Chosen placements, each with its room or None, as numbered lessons."""
    lessons = []
    in_week_order = sorted(chosen, key=lambda choice: choice[0].time)
    for section_id, choices in group(in_week_order, lambda choice: choice[0].section.id).items():
        unused = {placement.kind: iter(placement.kind.indices) for placement, _ in choices}
        for order, (placement, room) in enumerate(choices):
            index = next(unused[placement.kind], order)
            lessons.append(Lesson(section_id, index, placement.day, placement.start, placement.length, room))
    return lessons


def _listed_layout(problem: Problem, section: Section, specs: Sequence[LessonSpec]) -> Layout:
    pinned = {pin.lesson for pin in problem.pins_of(section.id)}
    alike = group(range(len(specs)), lambda index: (specs[index], index if index in pinned else None))
    return Layout({Kind(section, spec, tuple(indices)): len(indices) for (spec, _), indices in alike.items()})


def _ordered_layouts(problem: Problem, section: Section) -> list[Layout]:
    """A layout for each order of each split that is long enough to have the pinned lessons."""
    pins = problem.pins_of(section.id)
    last = max((pin.lesson for pin in pins if pin.lesson is not None and (pin.times or pin.room)), default=0)
    kinds: dict[tuple[int, int], Kind] = {}

    def kind(index: int, length: int) -> Kind:
        return kinds.setdefault((index, length), Kind(section, section.spec(index, length), (index,)))

    return [
        Layout({kind(index, length): 1 for index, length in enumerate(order)}, split.cost)
        for split in section.splits
        if len(split.lengths) > last
        for order in _orders(Counter(split.lengths))
    ]


def _orders(lengths: Counter[int]) -> Iterator[tuple[int, ...]]:
    """The distinct permutations of a multiset."""
    if len(lengths) == 1:
        yield tuple(lengths.elements())
        return
    for first in lengths:
        for rest in _orders(lengths - Counter([first])):
            yield (first, *rest)
