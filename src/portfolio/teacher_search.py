"""Running the search of phase 1 in rounds, with each result judged."""

from collections.abc import Collection

from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..phase1 import NoGood, breaks
from ..runtime.limits import Limits
from ..search.teachers.search import TeacherSearch
from ..search.teachers.seats import Bar, Seats
from .incumbent import Incumbent
from .job import Job
from .parameters import TEACHERS

ENGINE = "sa"


class TeacherSearcher:
    """The search side of one try at phase 1. It offers only assignments that keep clear of the `cuts`."""

    def __init__(self, job: Job, problem: Problem, cuts: Collection[NoGood]) -> None:
        self._job, self._cuts = job, cuts
        self._seats = Seats(problem, _bars(cuts))
        self._search = TeacherSearch(self._seats, job.limits.seed)
        self._moves_a_seat = TEACHERS.first_moves_a_seat

    def first_plan(
        self, incumbent: Incumbent[Assignment], start: Assignment | None, limits: Limits
    ) -> Incumbent[Assignment]:
        """A construction from `start` and a short round, or a few if it is not yet valid; and a bound."""
        incumbent = incumbent.bounded(self._seats.least_cost())
        self._search.start(start, limits)
        for _ in range(TEACHERS.first_rounds):
            if (incumbent := self._round(incumbent, limits)).plan or limits.is_over():
                break
        return incumbent

    def improve(self, incumbent: Incumbent[Assignment], limits: Limits) -> Incumbent[Assignment]:
        """Ever longer rounds, until the bound or the limits are reached."""
        while not incumbent.is_settled and not limits.is_over(incumbent.plan is not None):
            incumbent = self._round(incumbent, limits)
            if limits.work and self._moves_a_seat == TEACHERS.max_moves_a_seat:
                break
        return incumbent

    def completed(
        self, incumbent: Incumbent[Assignment], partial: Assignment, limits: Limits
    ) -> Incumbent[Assignment]:
        """The incumbent, after the courses that a pooled model left to the pool are given teachers."""
        self._search.start(partial, limits)
        moves = TEACHERS.first_moves_a_seat * len(self._seats.all)
        for rounds in (0, 1):  # most often the construction is enough
            if not incumbent.is_proven:
                found = self._search.anneal(rounds * moves, limits, TEACHERS.completing_heat)
                incumbent = self.offered(incumbent, found)
        return incumbent

    def offered(self, incumbent: Incumbent[Assignment], found: Assignment | None) -> Incumbent[Assignment]:
        """The incumbent with this assignment instead, if it is valid, cheaper and clear of the cuts."""
        if found is None or any(breaks(found, cut) for cut in self._cuts):
            return incumbent
        incumbent = incumbent.updated(found, ENGINE)
        incumbent.shown(self._job.watch((1,)))
        return incumbent

    def _round(self, incumbent: Incumbent[Assignment], limits: Limits) -> Incumbent[Assignment]:
        found = self._search.anneal(self._moves_a_seat * len(self._seats.all), limits)
        self._moves_a_seat = min(2 * self._moves_a_seat, TEACHERS.max_moves_a_seat)
        return self.offered(incumbent, found)


def _bars(cuts: Collection[NoGood]) -> list[Bar]:
    """The cuts that limit one teacher's count of some sections, which the search can steer by."""
    holdings = (holding for cut in cuts if len(cut) == 1 for holding in cut if not holding.nothing_else)
    return [(holding.teacher, holding.sections, holding.count - 1) for holding in holdings]
