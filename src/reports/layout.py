"""Where classes go on a grid: the rows of their slots, and the lanes of those that stand side by side."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..common.groups import group_many
from ..domain.calendar import Calendar
from ..domain.meetings import Meeting
from .held_classes import HeldClass


class SlotRows:
    """The rows of each slot that is shown, counted from 1.

    A slot has one row, unless one class ends in it and another then begins. It is divided there, since side
    by side they would look like a clash.
    """

    def __init__(self, slots: Iterable[int], columns: Iterable[Sequence[HeldClass]]) -> None:
        self._handovers: dict[int, list[int]] = {}
        for slot, minute in sorted({found for classes in columns for found in _handovers(classes)}):
            self._handovers.setdefault(slot, []).append(minute)
        self.of_slot: dict[int, range] = {}
        row = 1
        for slot in slots:
            self.of_slot[slot] = range(row, row + 1 + len(self._handovers.get(slot, ())))
            row = self.of_slot[slot].stop

    def of(self, meeting: Meeting) -> range:
        """The rows that a meeting covers."""
        first, last = meeting.start, meeting.end - 1
        while last not in self.of_slot:  # a hand-edited lesson may run past the end of the day
            last -= 1
        top = self.of_slot[first][bisect_right(self._handovers.get(first, ()), meeting.begins)]
        bottom = self.of_slot[last][bisect_left(self._handovers.get(last, ()), meeting.ends)]
        return range(top, bottom + 1)


class Block(NamedTuple):
    """A class in one column of a grid. It is `alone` if nothing stands beside it."""

    held: HeldClass
    rows: range
    lane: int
    alone: bool


def blocks(calendar: Calendar, rows: SlotRows, classes: Sequence[HeldClass]) -> list[Block]:
    """Each class of one column in the first lane that is free, which takes as few lanes as there can be."""
    spans = {held: rows.of(held.meeting) for held in classes}
    crossing = _crossing(classes) if calendar.has_overlaps else {}
    busy = Counter(row for span in spans.values() for row in span)

    def order(held: HeldClass) -> tuple[int, int, int, str]:
        return spans[held].start, -len(spans[held]), min(held.meeting.weeks), held.lesson.section

    free_from: list[int] = []
    placed: dict[HeldClass, Block] = {}
    for held in sorted(classes, key=order):
        span, rivals = spans[held], crossing.get(held, ())
        taken = {placed[rival].lane for rival in rivals if rival in placed}
        free = (n for n, row in enumerate(free_from) if row <= span.start and n not in taken)
        lane = next(free, len(free_from))
        free_from[lane : lane + 1] = [span.stop]
        placed[held] = Block(held, span, lane, not rivals and all(busy[row] == 1 for row in span))
    return list(placed.values())


def _crossing(classes: Sequence[HeldClass]) -> Mapping[HeldClass, Sequence[HeldClass]]:
    """What overlaps each class by the clock. Where slots overlap, it may be in other rows."""
    return {
        held: [other for other in classes if other is not held and other.meeting.overlaps(held.meeting)]
        for held in classes
    }


def _handovers(classes: Sequence[HeldClass]) -> Iterator[tuple[int, int]]:
    """Each slot and minute at which a class ends before another that touches the same slot."""
    touched = {time for held in classes if held.meeting.off_grid for time in held.meeting.times}
    near = {held.meeting for held in classes if not touched.isdisjoint(held.meeting.times)}
    for (_, slot), meetings in group_many(near, lambda each: touched.intersection(each.times)).items():
        yield from ((slot, first.ends) for first in meetings if any(map(first.precedes, meetings)))
