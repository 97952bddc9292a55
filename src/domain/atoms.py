"""The stretches of a day that no lesson's beginning divides."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from .calendar import Calendar
from .meetings import Meeting, Time

Atom = tuple[int, int]
"""A day, and the number of a stretch of it."""


class Atoms:
    """The atoms of a calendar, given the `meetings` that may lie off its grid.

    An atom runs from one beginning, of a slot or of such a lesson, to the next; on a plain grid the atoms are
    the slots. Two lessons overlap, in a week that they share, exactly if they share an atom.
    """

    def __init__(self, calendar: Calendar, meetings: Iterable[Meeting] = ()) -> None:
        off_grid = {meeting.begins for meeting in meetings if meeting.off_grid}
        self.beginnings = sorted(off_grid.union(begins for begins, _ in calendar.spans))
        self.are_slots = not off_grid and not calendar.has_overlaps
        leaders = calendar.periods
        starts = [calendar.spans[slot][0] for slot in leaders]
        self.slots = [leaders[max(0, bisect_right(starts, minute) - 1)] for minute in self.beginnings]
        self._known: dict[Meeting, tuple[Atom, ...]] = {}

    def number(self, minute: int) -> int:
        """The first atom that begins at this minute or later."""
        return bisect_left(self.beginnings, minute)

    def of(self, meeting: Meeting) -> tuple[Atom, ...]:
        """The atoms that a lesson takes, in order."""
        if self.are_slots:
            return meeting.times
        if meeting not in self._known:
            numbers = range(self.number(meeting.begins), self.number(meeting.ends))
            self._known[meeting] = tuple((meeting.day, number) for number in numbers)
        return self._known[meeting]

    def time(self, atom: Atom) -> Time:
        """The slot under which an overlap in this atom is counted and reported."""
        return atom if self.are_slots else (atom[0], self.slots[atom[1]])
