"""The teaching week and the term."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby, pairwise
from statistics import mode

from ..common.groups import runs
from ..common.numbers import tidy
from ..text.weekdays import short_name, weekday
from .meetings import ClockRange, Meeting, Time, Times
from .weeks import USUAL_WEEKS, Weeks, weeks_label

_NEVER = 10**6  # a minute after every other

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
    """Days and slots, the latter in the order of their starts, and the `weeks` in which they repeat."""

    days: tuple[str, ...]
    slots: tuple[Slot, ...]
    closed: Times = frozenset()
    term: tuple[date, date] | None = None
    holidays: tuple[date, ...] = ()
    timezone: str | None = None
    weeks: int = USUAL_WEEKS
    slot_hours: float = 1  # the class hours that a slot is worth
    across_shifts: bool = False

    @cached_property
    def times(self) -> tuple[Time, ...]:
        """Every day and slot, in the order of the week."""
        return tuple((day, slot) for day in range(len(self.days)) for slot in range(len(self.slots)))

    @cached_property
    def longest_shift(self) -> int:
        """The number of slots in the shift that has most."""
        return max(len(self.slots_of(shift)) for shift in SHIFTS)

    @cached_property
    def all_weeks(self) -> Weeks:
        return frozenset(range(1, self.weeks + 1))

    @cached_property
    def has_clock(self) -> bool:
        """Whether every slot has clock times."""
        return all(slot.start is not None and slot.end is not None for slot in self.slots)

    @cached_property
    def spans(self) -> tuple[ClockRange, ...]:
        """The minutes of each slot. Unless all have clock times, slot n stands for minute n."""
        if self.has_clock:
            return tuple((slot.start or 0, slot.end or 0) for slot in self.slots)
        return tuple((n, n + 1) for n in range(len(self.slots)))

    @cached_property
    def has_overlaps(self) -> bool:
        """Whether some slot begins before the one before it ends."""
        return any(second[0] < first[1] for first, second in pairwise(self.spans))

    @cached_property
    def periods(self) -> tuple[int, ...]:
        """The slots under which overlaps are counted: all but those that start inside an earlier of these."""
        found = [0]
        for position, (begins, _) in enumerate(self.spans):
            if begins >= self.spans[found[-1]][1]:
                found.append(position)
        return tuple(found)

    @cached_property
    def usual_minutes(self) -> int:
        """The commonest length of a slot."""
        return mode(ends - begins for begins, ends in self.spans)

    def meeting(
        self,
        day: int,
        start: int,
        length: int,
        weeks: Iterable[int] | None = None,
        clock: ClockRange | None = None,
    ) -> Meeting:
        """Without `weeks` it is in every week, and without a `clock` it has the times of its slots."""
        key = (day, start, length, None if weeks is None else frozenset(weeks), clock)
        if (meeting := self._meetings.get(key)) is None:
            # A hand-edited lesson may run past the end of the day, and must still be judged.
            own = self.spans[start : start + length]
            on_grid = own[0][0], max(ends for _, ends in own)
            begins, ends = clock or on_grid
            reach = min((last for first, last in self.spans if first >= ends), default=_NEVER)
            times = tuple((day, slot) for slot in range(start, start + length))
            facts = (begins, ends, reach, (begins, ends) != on_grid, times)
            self._meetings[key] = meeting = Meeting(key[3] or self.all_weeks, day, start, length, *facts)
        return meeting

    @cached_property
    def _meetings(self) -> dict[object, Meeting]:
        return {}

    def shadow(self, meeting: Meeting) -> Sequence[Time]:
        """The slots that a lesson leaves not free: its own, and any that overlap those."""
        if not self.has_overlaps:
            return meeting.times
        under = (
            n for n, (first, last) in enumerate(self.spans) if first < meeting.ends and meeting.begins < last
        )
        return sorted({*meeting.times, *((meeting.day, slot) for slot in under)})

    def shifts_of(self, meeting: Meeting) -> tuple[str, ...]:
        """The shifts of the slots that a lesson counts for, in order."""
        return tuple(dict.fromkeys(slot.shift for slot in self.slots[meeting.start : meeting.end]))

    def keeps_shift(self, first: Meeting, second: Meeting) -> bool:
        """Whether the second lesson starts in the shift in which the first ends."""
        return self.shifts_of(first)[-1] == self.shifts_of(second)[0]

    def slots_worth(self, length: int, clock: ClockRange | None = None) -> int:
        """A lesson's length or, off the grid, its minutes over the usual slot, to the nearest whole slot."""
        return length if clock is None else max(1, int((clock[1] - clock[0]) / self.usual_minutes + 0.5))

    def hours_of(self, length: int, clock: ClockRange | None = None) -> float:
        """A lesson's class hours."""
        return tidy(self.slots_worth(length, clock) * self.slot_hours)

    def share(self, options: Sequence[Weeks]) -> float:
        """The part of the term that one of these sets of weeks takes: their mean, or all if there is none."""
        return sum(map(len, options)) / len(options) / self.weeks if options else 1

    def monday_of(self, week: int) -> date:
        """Week 1 holds the term's first day. The calendar must have a term."""
        assert self.term is not None
        return self.term[0] + timedelta(weeks=week - 1, days=-self.term[0].weekday())

    def holds(self, start: int, length: int) -> bool:
        """Whether a lesson may take these slots: they follow each other, in one shift unless it may cross."""
        return start < len(self.slots) and length <= self._longest_from[start]

    @cached_property
    def _longest_from(self) -> list[int]:
        count = len(self.slots)
        return [max(n for n in range(1, count + 1) if self._follow(start, n)) for start in range(count)]

    def _follow(self, start: int, length: int) -> bool:
        if start + length > len(self.slots) or not (self.across_shifts or self.in_one_shift(start, length)):
            return False
        return all(first[1] <= second[0] for first, second in pairwise(self.spans[start : start + length]))

    def slots_of(self, shift: str) -> list[int]:
        """The positions of a shift's slots."""
        return [position for position, slot in enumerate(self.slots) if slot.shift == shift]

    def in_one_shift(self, start: int, length: int) -> bool:
        """Whether these slots all exist and lie in one shift."""
        last = start + length - 1
        return last < len(self.slots) and self.slots[start].shift == self.slots[last].shift

    def label(self, day: int, start: int, length: int = 1) -> str:
        """A time as staff type it: `Mon M1` or `Mon M1-M2`."""
        # A hand-edited lesson may run past the end of the day, and must still be reported.
        first, last = (self.slots[min(n, len(self.slots) - 1)].id for n in (start, start + length - 1))
        return f"{self.day_name(day)} {first}" + f"-{last}" * (first != last)

    def describe(self, meeting: Meeting, with_weeks: bool = True) -> str:
        """`Mon M1-M2`, `Mon 08:30–10:00` off the grid, or `Mon M1-M2 (odd weeks)`."""
        if meeting.off_grid:
            text = f"{self.day_name(meeting.day)} {self.clock_of(meeting)}"
        else:
            text = self.label(meeting.day, meeting.start, meeting.length)
        weeks = self.weeks_label(meeting.weeks) if with_weeks else ""
        return f"{text} ({weeks})" if weeks else text

    def weeks_label(self, weeks: Iterable[int] | None) -> str:
        """`odd weeks` or `weeks 1-9`, and nothing for every week."""
        return "" if weeks is None else weeks_label(weeks, self.all_weeks)

    def clock_of(self, meeting: Meeting) -> str:
        """A lesson's own `07:00–08:40`, or nothing if its slots have no clock times."""
        if meeting.off_grid:
            return f"{clock(meeting.begins)}–{clock(meeting.ends)}"
        return self.clock_span(meeting.start, meeting.length)

    def day_name(self, day: int) -> str:
        """A day's name in the current language."""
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


def clock(minutes: int) -> str:
    """Minutes after midnight as `07:30`."""
    return f"{minutes // 60:02}:{minutes % 60:02}"
