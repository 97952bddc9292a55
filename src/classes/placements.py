"""The times that are left to a class once the fixed requirements are applied."""

from bisect import bisect_left
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import chain

from ..common.groups import group, group_many
from ..domain.atoms import Atoms
from ..domain.calendar import SECTION_SHIFTS, Calendar
from ..domain.meetings import Meeting, Time
from ..domain.plans import Lesson
from ..domain.problem import Problem
from ..domain.weeks import week_groups
from .layouts import ClassKind
from .room_fit import RoomFinder


class Placement:
    """A time that a class of some kind could take, and the rooms that it could have then."""

    __slots__ = ("day", "end", "kind", "length", "meeting", "rooms", "spec", "start", "time", "times")

    def __init__(self, kind: ClassKind, meeting: Meeting, rooms: frozenset[str] = frozenset()) -> None:
        self.kind, self.spec, self.meeting, self.rooms = kind, kind.spec, meeting, rooms
        self.day, self.start, self.length, self.times = (
            meeting.day,
            meeting.start,
            meeting.length,
            meeting.times,
        )
        self.time, self.end = self.times[0], self.start + self.length

    @property
    def section(self) -> str:
        """The first of its codes."""
        return self.spec.sections[0]

    def rivalry(self, *shared: Hashable) -> Hashable:
        """A key for placements that exclude each other, given that what is `shared` makes them clash."""
        return (self.kind.weeks, *shared) if self.kind.is_regular else self


def placed(calendar: Calendar, kind: ClassKind, time: Time) -> Meeting:
    """When a class of this kind meets, if it starts at `time`."""
    return calendar.meeting(*time, kind.length, kind.weeks, kind.clock)


def placements_of(problem: Problem, kind: ClassKind, finder: RoomFinder) -> list[Placement]:
    """Every start that breaks no fixed requirement or pin, and leaves the class some room."""
    meeting_at, length = problem.calendar.meeting, kind.length
    meetings = [
        meeting_at(day, start, length, kind.weeks, kind.clock) for day, start in allowed_starts(problem, kind)
    ]
    if not (problem.rooms and kind.spec.request.takes_room):
        return [Placement(kind, meeting) for meeting in meetings]
    rooms = finder.eligible(kind.spec)
    if kind.spec.has_given_place or not finder.restricts(rooms):
        return [Placement(kind, meeting, rooms) for meeting in meetings if rooms]
    placements = (Placement(kind, meeting, finder.open_at(rooms, meeting)) for meeting in meetings)
    return [placement for placement in placements if placement.rooms]


def allowed_starts(problem: Problem, kind: ClassKind) -> list[Time]:
    """The starts that shifts, availability and pins leave to a kind, whatever its room."""
    spec = kind.spec
    if any(pin.length not in (None, kind.length) or pin.weeks not in (None, kind.weeks) for pin in spec.pins):
        return []
    barred = {(day, slot - back) for day, slot in _blocked(problem, kind) for back in range(kind.length)}
    barred.update(chain.from_iterable(pin.not_times for pin in spec.pins))
    wanted = [times for pin in spec.pins if pin.lesson is not None for times in pin.times]
    slots = _first_slots(problem.calendar, kind)
    return [
        time
        for time in (problem.calendar.times if kind.at is None else sorted(kind.at))
        if time[1] in slots and time not in barred and all(time in times for times in wanted)
    ]


def _blocked(problem: Problem, kind: ClassKind) -> set[Time]:
    """The slots that a class may not touch. At a given time, only a chosen teacher can stand in its way."""
    spec = kind.spec
    teachers = (teacher for teacher in spec.teachers if not spec.is_given_for("teacher", teacher))
    blocked = set[Time]().union(*(problem.teachers[teacher].unavailable for teacher in teachers))
    if not spec.has_given_time:
        blocked.update(problem.calendar.closed, *(member.section.unavailable for member in spec.members))
        blocked.update(*(problem.cohorts[cohort].unavailable for cohort in spec.cohorts))
    return blocked


def _first_slots(calendar: Calendar, kind: ClassKind) -> set[int]:
    """The slots from which a class finds its length, inside the shifts of all its codes."""
    spec, length = kind.spec, kind.length
    starts: Collection[int] = range(len(calendar.slots) - length + 1)
    if kind.at is not None:
        starts = {start for _, start in kind.at if start in starts}
    if spec.has_given_time:
        return set(starts)
    as_typed = any(member.spec.as_typed for member in spec.members)
    shifts = set.intersection(*(set(SECTION_SHIFTS[member.section.shift]) for member in spec.members))
    inside = [slot.shift in shifts for slot in calendar.slots]
    return {n for n in starts if all(inside[n : n + length]) and (as_typed or calendar.holds(n, length))}


def lessons_from(calendar: Calendar, chosen: Iterable[tuple[Placement, str | None]]) -> list[Lesson]:
    """Chosen placements, each with its room or None, as the numbered lessons of all their codes."""
    lessons = []
    in_week_order = sorted(chosen, key=lambda choice: choice[0].time)
    for code, choices in group_many(in_week_order, lambda choice: choice[0].spec.sections).items():
        unused = {placement.kind: iter(placement.kind.indices.get(code, ())) for placement, _ in choices}
        for order, (placement, room) in enumerate(choices):
            kind, index = placement.kind, next(unused[placement.kind], order)
            weeks = None if kind.weeks == calendar.all_weeks else tuple(sorted(kind.weeks))
            lessons.append(
                Lesson(code, index, *placement.time, kind.length, room, weeks, *(kind.clock or ()))
            )
    return lessons


def overlapping(calendar: Calendar, placements: Collection[Placement]) -> list[tuple[Placement, ...]]:
    """Sets of placements that all overlap, such that any two which overlap are together in some set."""
    atoms, found = (
        Atoms(calendar, (placement.meeting for placement in placements)),
        list[tuple[Placement, ...]](),
    )
    for weeks in week_groups(calendar.all_weeks, (placement.kind.weeks for placement in placements)):
        in_week = [placement for placement in placements if weeks <= placement.kind.weeks]
        during = group_many(in_week, lambda placement: atoms.of(placement.meeting))
        # Classes that overlap do so where one of them begins.
        found += (tuple(during[atom]) for atom in sorted({atoms.of(p.meeting)[0] for p in in_week}))
    return list(dict.fromkeys(found))


def party_of(placement: Placement) -> Hashable:
    """Equal for placements that have the same codes and the same teachers."""
    return placement.spec.sections, placement.spec.teachers


class Edges:
    """One party's placements, in groups that end or begin together. At most one of a group is chosen."""

    def __init__(self, placements: Sequence[Placement]) -> None:
        self.spec = placements[0].spec
        self._ending = list(group(placements, lambda p: p.rivalry(p.day, p.end)).values())
        starting = group(placements, lambda p: p.rivalry(p.time)).values()
        self._starting = sorted(starting, key=_beginning)
        self._beginnings = list(map(_beginning, self._starting))

    def followed_by(self, other: "Edges") -> Iterator[tuple[list[Placement], list[Placement]]]:
        """Each pair of groups, one of these and one of the other's, that are back to back."""
        for ending in self._ending:
            first = ending[0].meeting
            low = bisect_left(other._beginnings, (first.day, first.ends))
            high = bisect_left(other._beginnings, (first.day, first.reach))
            yield from (
                (ending, each) for each in other._starting[low:high] if first.precedes(each[0].meeting)
            )


def _beginning(placements: Sequence[Placement]) -> tuple[int, int]:
    return placements[0].day, placements[0].meeting.begins
