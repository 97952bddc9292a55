"""One search's memory, and the way between it and plans."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..classes.layouts import ClassKind
from ..classes.placements import Placement, lessons_from, placed
from ..common.groups import group
from ..domain.plans import Lesson, Plan, RoomPlan, with_rooms
from ..domain.weeks import Weeks
from .kernel.records import HARD, NONE, PLACE, PROBE, ROOT, TABLES
from .loader import kernel
from .space import Space

_READ_ONLY = ("kinds", "agents", "tallies", "pairs", "numbers")


class Target(NamedTuple):
    """A place for a lesson, all in the kernel's numbers. A day of NONE leaves it out."""

    lesson: int
    kind: int
    day: int = NONE
    start: int = 0
    room: int = NONE


class Walker:
    """One search's own memory, at first with nothing placed. `root` holds scalars such as `cost`."""

    def __init__(self, space: Space, seed: int) -> None:
        self.space, self._execute = space, kernel(not space.problem.is_plain)
        self._memory = np.zeros(1, ROOT)
        self._address: int = self._memory.ctypes.data
        self.root: Any = self._memory.view(np.recarray)[0]
        self._tables: dict[str, Any] = {}
        for name, table in space.tables.items():
            self._attach(name, table if name in _READ_ONLY else table.copy())
        for name, value in space.constants.items():
            self.root[name] = value
        self.root.random = np.random.SeedSequence(seed % 2**64).generate_state(1, np.uint64)[0]
        self.root.best, self.root.best_is_saved, self.root.goal = (
            np.iinfo(np.int64).max,
            True,
            space.least_cost,
        )
        self.place(
            [t for number, own in enumerate(space.layouts) for t in self._laid_out(number, own[0], ())]
        )
        self.forget_best()

    @property
    def has_valid_plan(self) -> bool:
        """Whether the best plan seen breaks no hard rule."""
        return bool(self.root.best < HARD)

    @property
    def best_cost(self) -> float:
        """The soft cost of the best plan seen, in the scorer's units."""
        return float(self.root.best % HARD / self.space.scale)

    def run(self, command: int, count: int) -> int:
        """Have the kernel do `count` steps of a command from `records`."""
        return self._execute(self._address, command, count)

    def place(self, targets: Sequence[Target]) -> None:
        """Move lessons as far as they fit. One whose room is taken or missing gets any that is free."""
        self._tables["targets"][: len(targets)] = list(map(tuple, targets))
        self.run(PLACE, len(targets))

    def probe(self, targets: Sequence[Target]) -> int | None:
        """The cost that `place` would lead to, or None if some lesson does not fit."""
        self._tables["targets"][: len(targets)] = list(map(tuple, targets))
        cost = self.run(PROBE, len(targets))
        return None if cost == NONE else cost

    def places(self, best: bool = False) -> list[Target]:
        """Where every lesson is now, or was in the best plan seen."""
        lessons = self._tables["lessons"][:-1]
        columns = (lessons[f"best_{field}" if best else field].tolist() for field in Target._fields[1:])
        return [Target(number, *place) for number, place in enumerate(zip(*columns, strict=True))]

    def forget_best(self) -> None:
        """Take the present plan as the best."""
        self.root.best, self.root.best_is_saved = self.root.cost, False
        self.run(PLACE, 0)

    def new_history(self, length: int, value: float = 0) -> NDArray[np.float64]:
        """Give the kernel a list of costs, for late acceptance or for samples, and return it."""
        self._attach("history", np.full(length, value).view(TABLES["history"]))
        self.root.history_length, self.root.history_at = length, 0
        return np.asarray(self._tables["history"]["value"])

    def load(self, plan: Plan) -> None:
        """Take over as much of `plan` as fits."""
        planned, targets = group(plan.lessons, lambda lesson: lesson.section), []
        for number, bundle in enumerate(self.space.bundles):
            lessons = [lesson for code in bundle.sections for lesson in planned.get(code, ())]
            options = (list(self._laid_out(number, own, lessons)) for own in self.space.layouts[number])
            targets += min(options, key=lambda own: sum(t.kind != NONE and t.day == NONE for t in own))
        self.place(targets)

    def plan(self, best: bool = True) -> RoomPlan:
        """The lessons that have a time, each with its room if it has one."""
        calendar, chosen = self.space.problem.calendar, []
        for place in (place for place in self.places(best) if place.day != NONE):
            kind, room = (
                self.space.kinds[place.kind],
                None if place.room == NONE else self.space.rooms[place.room],
            )
            chosen.append((Placement(kind, placed(calendar, kind, (place.day, place.start))), room))
        return with_rooms(self.space.assignment, lessons_from(calendar, chosen))

    def _laid_out(self, bundle: int, layout: Sequence[int], lessons: Sequence[Lesson]) -> Iterator[Target]:
        """The bundle's places under a layout, each at the time of a lesson of its kind if there is one."""
        left, term = list(lessons), self.space.problem.calendar.all_weeks
        for place, number in enumerate(self.space.lessons_of(bundle)):
            kind = layout[place] if place < len(layout) else NONE
            lesson = next((x for x in left if kind != NONE and _is_of(self.space.kinds[kind], x, term)), None)
            if lesson is None:
                yield Target(number, kind)
            else:
                left.remove(lesson)
                yield Target(
                    number, kind, lesson.day, lesson.start, self.space.room_numbers.get(lesson.room, NONE)
                )

    def _attach(self, name: str, table: NDArray[np.void]) -> None:
        self._tables[name] = table  # the kernel has only its address, so it must be kept alive here
        self.root[name] = table.ctypes.data


def _is_of(kind: ClassKind, lesson: Lesson, term: Weeks) -> bool:
    """A joint class is known by the lesson of its first code, and one in a pattern by its start too."""
    is_there = kind.at is None or lesson.time in kind.at
    return lesson.section == kind.spec.sections[0] and is_there and kind.matches(lesson, term)
