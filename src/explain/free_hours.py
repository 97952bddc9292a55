"""The counts of phase 1 that go by when teachers are free."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..classes.candidates import teachers_needed
from ..classes.claims import FREE_SLOTS, Limit
from ..classes.known_times import KnownTimes, known_times
from ..common.groups import group, group_many
from ..common.numbers import tidy
from ..domain.courses import Course
from ..domain.explanation import Shortage
from ..domain.names import Names
from ..domain.problem import Problem
from ..scoring.violation import refs
from ..text.language import tr
from ..text.words import count
from .pools import Pool

_MOST_BLAMED = 20


class _Offer(NamedTuple):
    """Courses with the same candidates and the same times, which therefore fit the same teachers."""

    sample: Course
    untimed_hours: float  # of those that are not sure to take a slot of their own
    timed_hours: float
    hours_a_slot: float  # the most that any of the others gives


class FreeHours:
    """Compares what teachers must teach, and what must be taught, with the slots in which they are free."""

    def __init__(self, problem: Problem, names: Names, pools: Sequence[Pool]) -> None:
        self._problem, self._names, self._pools = problem, names, pools
        self._day = frozenset(range(len(problem.calendar.slots)))

    def sections_without_a_free_teacher(self) -> Iterator[Shortage]:
        """Sections at whose every possible time all their candidates are away."""
        for teachers, courses in self._pools:
            if not teachers or not all(map(self._may_be_away, teachers)):
                continue
            for alike in self._by_times(courses):
                if not any(self._known.can_take(teacher, alike[0]) for teacher in teachers):
                    yield from (
                        self._untaught(c, teachers) for c in alike if teachers_needed(self._problem, c)
                    )

    def teachers_without_time(
        self, minima: Mapping[str, float], given: Mapping[str, float]
    ) -> Iterator[Shortage]:
        """Teachers whose free slots cannot hold their minimum, beyond the hours that they are `given`."""
        away = {
            teacher for teacher in minima if self._may_be_away(teacher) and given[teacher] < minima[teacher]
        }
        offers = [(pool.teachers & away, self._offers(pool)) for pool in self._pools if pool.teachers & away]
        offered_to = group_many(offers, lambda entry: entry[0])
        for teacher in filter(away.__contains__, minima):
            own = (offer for _, some in offered_to.get(teacher, ()) for offer in some)
            most = given[teacher] + self._most_hours(teacher, own, minima[teacher] - given[teacher])
            if tidy(most) < minima[teacher]:
                yield self._idle(teacher, minima[teacher], most)

    @property
    def _known(self) -> KnownTimes:
        """Asked for only once some teacher is ever away, since it takes a while to work out."""
        return known_times(self._problem)

    def _may_be_away(self, teacher: str) -> bool:
        problem = self._problem
        return bool(problem.teachers[teacher].unavailable) or problem.is_hard("teacher_avoid", teacher)

    def _by_times(self, courses: Sequence[Course]) -> list[list[Course]]:
        def times(course: Course) -> Hashable:
            return tuple((each.timing, each.excused) for each in self._known.of_course.get(course, ()))

        return list(group(courses, times).values())

    def _offers(self, pool: Pool) -> list[_Offer]:
        offers = []
        for alike in self._by_times(pool.courses):
            sizes = [(self._problem.courses.open_hours(course), self._slots(course)) for course in alike]
            untimed = sum(hours for hours, slots in sizes if not slots)
            rate = max((hours / slots for hours, slots in sizes if slots), default=0)
            offers.append(_Offer(alike[0], untimed, sum(hours for hours, slots in sizes if slots), rate))
        return offers

    def _slots(self, course: Course) -> int:
        """The slots that a course takes in the first week, in classes that it shares with no other."""
        own = (t for t in self._known.of_course.get(course, ()) if len(t.courses) == 1 and not t.given)
        return sum(claim.amount for each in own for claim in each.claims if self._is_whole_day(claim.limit))

    def _is_whole_day(self, limit: Limit) -> bool:
        return limit.rule == FREE_SLOTS and limit.key == self._day and 1 in limit.weeks

    def _most_hours(self, teacher: str, offers: Iterator[_Offer], wanted: float) -> float:
        """An upper bound on what a teacher can be given. The count stops as soon as it reaches `wanted`."""
        slots = self._known.free_slots(teacher, self._day)
        untimed = timed = rate = most = 0.0
        for offer in (offer for offer in offers if self._known.can_take(teacher, offer.sample)):
            untimed, timed = untimed + offer.untimed_hours, timed + offer.timed_hours
            rate = max(rate, offer.hours_a_slot)
            if (most := untimed + min(timed, slots * rate)) >= wanted:
                break
        return most

    def _idle(self, teacher: str, least: float, most: float) -> Shortage:
        name, hours = self._names.of("teacher", teacher), count(least, "hour")
        if self._known.free_slots(teacher, self._day):
            text = tr(
                "{who} must teach {hours}, but is free to teach only {most}.",
                who=name,
                hours=hours,
                most=tidy(most),
            )
            heading = tr("These are not free for the hours that they must teach")
        else:
            text = tr("{who} must teach {hours}, but has no free slot.", who=name, hours=hours)
            heading = tr("These must teach, but have no free slot")
        among = heading, self._names.of("teacher", teacher, hours)
        return Shortage(1, text, refs("teacher", [teacher]), "free_hours", among)

    def _untaught(self, course: Course, teachers: frozenset[str]) -> Shortage:
        name, candidates = self._names.of("section", course.id), sorted(teachers)
        text = tr(
            "Nobody who may teach {section} is free when it can meet: {teachers}.",
            section=name,
            teachers=self._names.some("teacher", candidates),
        )
        among = tr("Nobody who may teach these is free when they can meet"), name
        who = refs("section", [course.id]) + refs("teacher", candidates[:_MOST_BLAMED])
        return Shortage(1, text, who, "no_free_teacher", among)
