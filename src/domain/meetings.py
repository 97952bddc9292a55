"""When a lesson meets. Nothing else decides whether two lessons overlap or are back to back."""

from typing import NamedTuple

from .weeks import Weeks

Time = tuple[int, int]
"""A day and a slot, each by its position in the calendar."""

Times = frozenset[Time]

ClockRange = tuple[int, int]
"""A beginning and an end, in minutes after midnight."""


class Meeting(NamedTuple):
    """The weeks, day and minutes of a lesson, and the slots that it counts for. `Calendar.meeting` makes it.

    Clashes go by the minutes, and rules count the slots. In a calendar without clock times, each slot is
    one minute long.
    """

    weeks: Weeks
    day: int
    start: int
    length: int
    begins: int
    ends: int
    reach: int  # when the first whole slot after it ends
    off_grid: bool  # whether its clock times are its own, and not those of its slots
    times: tuple[Time, ...]

    @property
    def time(self) -> Time:
        """Its day and first slot."""
        return self.day, self.start

    @property
    def end(self) -> int:
        """The slot after its last."""
        return self.start + self.length

    @property
    def minutes(self) -> int:
        """Its length by the clock, with any breaks inside it."""
        return self.ends - self.begins

    def shares_a_day(self, other: "Meeting") -> bool:
        """Whether there is a date on which both take place."""
        return self.day == other.day and not self.weeks.isdisjoint(other.weeks)

    def overlaps(self, other: "Meeting") -> bool:
        """Whether there is a moment of the term at which both are going on."""
        return self.begins < other.ends and other.begins < self.ends and self.shares_a_day(other)

    def precedes(self, other: "Meeting") -> bool:
        """Whether `other` is back to back after it, which is to say that no whole slot lies between them."""
        return self.ends <= other.begins < self.reach and self.shares_a_day(other)
