"""An estimate of what an assignment's timetable will cost, by which phase 1 breaks its ties.

It prices each teacher's week alone, from what is known of the times: exactly where those are fixed, and
from below where they are open.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache

from ..classes.claims import CLASH, FREE_SLOTS, Limit, allowed
from ..classes.known_times import KnownTimes, Timing, known_times, use_of
from ..common.groups import group
from ..domain.courses import Course
from ..domain.entities import Teacher
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..solvers.linear import Expr, total
from ..solvers.model import Tag, tag
from .set_partitioning import SetPartitioning
from .staffing import Staffing
from .time_limits import teachings, used, uses

Window = tuple[int, int]
"""The first slot of a teacher's days, and the slot after the last."""

_Choices = Mapping[Timing, Sequence[Expr]]


def has_outlook(problem: Problem) -> bool:
    """Whether the choice of teachers bears on any price of phase 2."""
    return any(s.weight and CATALOGUE[s.rule].scope == "teacher" for s in problem.settings_in(2))


class Outlook:
    """The soft rules on teachers' weeks, as far as the choice of teachers decides them."""

    def __init__(self, problem: Problem) -> None:
        self._problem, count = problem, len(problem.calendar.slots)
        self._known: KnownTimes = known_times(problem)
        self._windows = [(0, 0), *((a, a + n) for n in range(1, count + 1) for a in range(count - n + 1))]
        self._fitting, self._free = cache(self._windows_fitting), cache(self._free_slots)
        self._avoided, self._prices = cache(self._fewest_avoided), cache(self._soft_rooms)

    def of_sets(self, sets: SetPartitioning) -> Expr:
        """For all teachers, over their sets of courses."""
        return total(taken * self.of_courses(teacher, own.courses) for teacher, own, taken in sets.options())

    def of_courses(self, teacher: str, courses: Iterable[Course]) -> float:
        """For one teacher who is given these courses."""
        known = self._known
        chosen = (teaching for course in courses for teaching in known.of_course.get(course, ()))
        own = list(dict.fromkeys((*known.of_teacher.get(teacher, ()), *chosen)))
        use = use_of(own)
        cost = sum(price * max(0, use[x] - most) for x in use for most, price in self._prices(teacher, x))
        if weight := self._weight("teacher_avoid", teacher):
            cost += weight * sum(self._avoided(teacher, teaching.timing) for teaching in own)
        if own and (weight := self._weight("teacher_span", teacher)):
            fitting = frozenset.intersection(*(self._fitting(teaching.timing) for teaching in own))
            needs = [(limit.key, slots) for limit, slots in use.items() if limit.rule == FREE_SLOTS]
            roomy = (
                w
                for w in self._windows
                if w in fitting and all(n <= self._free(teacher, w, part) for part, n in needs)
            )
            cost += weight * _span(next(roomy, self._windows[-1]))
        return cost

    def of_model(self, staffing: Staffing) -> Expr:
        """For all teachers, over a model's choices. It adds helper variables and rows to the model."""
        return total(cost for teacher in self._problem.teachers for cost in self._costs(staffing, teacher))

    def _costs(self, staffing: Staffing, teacher: str) -> Iterator[Expr]:
        row = tag("outlook", teacher=teacher)
        by_timing = group(teachings(staffing, teacher), lambda option: option[0].timing)
        choices = {timing: [teaches for _, teaches in own] for timing, own in by_timing.items()}
        if weight := self._weight("teacher_span", teacher):
            yield self._chosen_span(staffing, self._problem.teachers[teacher], choices, row) * weight
        if weight := self._weight("teacher_avoid", teacher):
            yield total(
                total(own) * (weight * self._avoided(teacher, timing)) for timing, own in choices.items()
            )
        for limit, use in uses(staffing, teacher).items():
            for most, price in self._prices(teacher, limit):
                yield staffing.model.excess([used(staffing, use, row) - most], row) * price

    def _chosen_span(self, staffing: Staffing, teacher: Teacher, choices: _Choices, row: Tag) -> Expr:
        """A binary for each window: each of the teacher's classes must fit it, and all together too."""
        model, windows = staffing.model, self._best_windows(staffing, teacher.id, list(choices))
        chosen = dict(zip(windows, model.one_of(row, len(windows)), strict=True))
        for timing, own in choices.items():
            fitting = total(taken for window, taken in chosen.items() if window in self._fitting(timing))
            for teaches in own:
                model.at_most(teaches, fitting, row)
        for limit, use in uses(staffing, teacher.id).items():
            if limit.rule == FREE_SLOTS:
                room = total(x * self._free(teacher.id, window, limit.key) for window, x in chosen.items())
                model.at_most(used(staffing, use, row), room, row)
        return total(taken * _span(window) for window, taken in chosen.items())

    def _best_windows(self, staffing: Staffing, teacher: str, timings: Sequence[Timing]) -> list[Window]:
        """Those that no window as narrow outdoes in the classes that fit and in the free slots."""
        calendar, hours = self._problem.calendar, staffing.most_hours.get(teacher)
        most = len(calendar.times)  # more free slots than the teacher could fill tell no window from another
        if hours is not None and self._problem.is_plain:
            most = int(hours / calendar.slot_hours) + 1
        kept: dict[Window, list[int]] = {}
        for window in self._windows:
            merits = [int(window in self._fitting(timing)) for timing in timings]
            merits += [min(most, self._free(teacher, window, part)) for part in self._known.windows]
            if not any(all(map(int.__le__, merits, other)) for other in kept.values()):
                kept[window] = merits
        return list(kept)

    def _weight(self, rule: str, teacher: str) -> float:
        return sum(s.weight or 0 for s in self._problem.settings_of(rule) if s.covers(teacher))

    def _soft_rooms(self, teacher: str, limit: Limit) -> list[tuple[int, float]]:
        """Each soft limit on days, shifts or meals, with the price of a unit above it."""
        settings = () if limit.rule in (CLASH, FREE_SLOTS) else self._problem.settings_of(limit.rule)
        share = self._problem.calendar.share([limit.weeks])
        rooms = ((allowed(s, limit), s.weight) for s in settings if s.covers(teacher))
        return [(most, weight * share) for most, weight in rooms if weight and most is not None]

    def _free_slots(self, teacher: str, window: Window, part: frozenset[int]) -> int:
        return self._known.free_slots(teacher, part.intersection(range(*window)))

    def _windows_fitting(self, timing: Timing) -> frozenset[Window]:
        def fits(window: Window) -> bool:
            return timing.fits(lambda meeting: window[0] <= meeting.start and meeting.end <= window[1])

        return frozenset(filter(fits, self._windows))

    def _fewest_avoided(self, teacher: str, timing: Timing) -> int:
        """The fewest slots that these classes can have among those that the teacher would avoid."""
        shuns = self._problem.teachers[teacher].shuns
        if not (self._problem.teachers[teacher].avoid or self._problem.teachers[teacher].wants):
            return 0
        return min(
            sum(
                count * min(sum(map(shuns, meeting.times)) for meeting in options)
                for options, count in layout
            )
            for layout in timing.layouts
        )


def _span(window: Window) -> int:
    return max(0, window[1] - window[0] - 1)
