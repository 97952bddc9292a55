"""The teaching week."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby

from .weekdays import short_name, weekday

Time = tuple[int, int]
"""A day and a slot, each by its position in the calendar."""

Times = frozenset[Time]

SHIFTS = ("morning", "afternoon", "night")

SECTION_SHIFTS = {
    "morning": ("morning",),
    "afternoon": ("afternoon",),
    "night": ("night",),
    "day": ("morning", "afternoon"),
    "any": SHIFTS,
}
"""The shifts that each value of a section's `shift` allows."""


@dataclass(frozen=True)
class Slot:
    """One teaching period of a day. `start` and `end` are minutes after midnight, where known."""

    id: str
    shift: str
    start: int | None = None
    end: int | None = None


@dataclass(frozen=True)
class Calendar:
    days: tuple[str, ...]
    slots: tuple[Slot, ...]
    closed: Times = frozenset()
    term: tuple[date, date] | None = None
    holidays: tuple[date, ...] = ()
    timezone: str | None = None

    @cached_property
    def times(self) -> tuple[Time, ...]:
        return tuple((day, slot) for day in range(len(self.days)) for slot in range(len(self.slots)))

    @cached_property
    def longest_shift(self) -> int:
        return max(len(self.slots_of(shift)) for shift in SHIFTS)

    def slots_of(self, shift: str) -> list[int]:
        return [position for position, slot in enumerate(self.slots) if slot.shift == shift]

    def in_one_shift(self, start: int, length: int) -> bool:
        last = start + length - 1
        return last < len(self.slots) and self.slots[start].shift == self.slots[last].shift

    def label(self, day: int, start: int, length: int = 1) -> str:
        """A time as staff type it: `Mon M1` or `Mon M1-M2`."""
        # A hand-edited lesson may run past the end of the day, and must still be reported.
        first, last = (self.slots[min(n, len(self.slots) - 1)].id for n in (start, start + length - 1))
        return f"{self.day_name(day)} {first}" + f"-{last}" * (first != last)

    def day_name(self, day: int) -> str:
        return short_name(self.days[day])

    def clock_span(self, start: int, length: int = 1) -> str:
        """`07:00–08:40`, or nothing if the slots have no clock times."""
        begins, ends = self.slots[start].start, self.slots[min(start + length, len(self.slots)) - 1].end
        return "" if begins is None or ends is None else f"{clock(begins)}–{clock(ends)}"

    def sigaa_code(self, day: int, start: int, length: int) -> str:
        """`2M12`, in which 2 is Monday; or nothing, if the calendar cannot be put that way."""
        letters, in_shift = dict(zip(SHIFTS, "MTN", strict=True)), self.slots_of(self.slots[start].shift)
        if (number := weekday(self.days[day])) is None or not self.in_one_shift(start, length):
            return ""
        coded = all(re.fullmatch(r"[MTN]\d", slot.id.upper()) for slot in self.slots)
        slots = range(start, start + length)
        names = [
            self.slots[n].id.upper() if coded else f"{letters[self.slots[n].shift]}{in_shift.index(n) + 1}"
            for n in slots
        ]
        fits = all(len(name) == 2 and name[0] == names[0][0] for name in names)
        return f"{(number + 1) % 7 + 1}{names[0][0]}{''.join(name[1] for name in names)}" if fits else ""

    def labels(self, times: Iterable[Time]) -> list[str]:
        """Few labels that cover exactly `times`: runs of slots are joined, and whole days shortened."""
        labels = []
        for day, on_day in groupby(sorted(times), key=lambda time: time[0]):
            for start, length in runs(slot for _, slot in on_day):
                labels.append(
                    self.day_name(day) if length == len(self.slots) else self.label(day, start, length)
                )
        return labels


def runs(positions: Iterable[int]) -> list[tuple[int, int]]:
    """The start and length of each run of consecutive numbers in ascending `positions`."""
    found: list[tuple[int, int]] = []
    for position in positions:
        if found and sum(found[-1]) == position:
            found[-1] = (found[-1][0], found[-1][1] + 1)
        else:
            found.append((position, 1))
    return found


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
