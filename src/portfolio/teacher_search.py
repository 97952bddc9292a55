"""Running the search of phase 1 in rounds, with each result judged."""

from collections.abc import Collection, Mapping

from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..phase1 import NoGood, breaks, lowest_load_setting
from ..runtime.limits import Limits
from ..search.teachers.search import TeacherSearch
from ..search.teachers.seats import Bar, Seat, Seats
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
        self._search.start(self._seats.holders_in(start) if start else {}, limits)
        incumbent = self.offered(incumbent, self._search.anneal(0, limits))
        for _ in range(TEACHERS.first_rounds):
            if incumbent.plan or limits.is_over():
                break
            incumbent = self._round(incumbent, limits)
        return incumbent

    def by_flow(self, incumbent: Incumbent[Assignment], limits: Limits) -> Incumbent[Assignment]:
        """The incumbent with the bound of a flow of hours, and the assignment that is made of that flow."""
        from ..search.teachers.flow import relaxed  # needs NumPy, which small problems should not wait for

        problem = self._seats.problem
        setting = lowest_load_setting(problem)
        is_bounded = setting is not None or not any(s.weight for s in problem.settings_of("lowest_load"))
        if incumbent.is_settled or not (flow := relaxed(self._seats, setting)):
            return incumbent
        incumbent = incumbent.bounded(flow.cost) if is_bounded and self._seats.is_exact else incumbent
        return self._completed(incumbent, flow.holders, limits)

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
        return self._completed(incumbent, self._seats.holders_in(partial), limits)

    def offered(self, incumbent: Incumbent[Assignment], found: Assignment | None) -> Incumbent[Assignment]:
        """The incumbent with this assignment instead, if it is valid, cheaper and clear of the cuts."""
        if found is None or any(breaks(found, cut) for cut in self._cuts):
            return incumbent
        incumbent = incumbent.updated(found, ENGINE)
        incumbent.shown(self._job.watch((1,)))
        return incumbent

    def _completed(
        self, incumbent: Incumbent[Assignment], holders: Mapping[Seat, str], limits: Limits
    ) -> Incumbent[Assignment]:
        self._search.start(holders, limits)
        for moves in (0, TEACHERS.first_moves_a_seat * len(self._seats.all)):
            if not incumbent.is_proven:  # most often the construction is enough
                incumbent = self.offered(
                    incumbent, self._search.anneal(moves, limits, TEACHERS.completing_heat)
                )
        return incumbent

    def _round(self, incumbent: Incumbent[Assignment], limits: Limits) -> Incumbent[Assignment]:
        found = self._search.anneal(self._moves_a_seat * len(self._seats.all), limits)
        self._moves_a_seat = min(2 * self._moves_a_seat, TEACHERS.max_moves_a_seat)
        return self.offered(incumbent, found)


def _bars(cuts: Collection[NoGood]) -> list[Bar]:
    """The cuts that limit one teacher's count of some sections, which the search can steer by."""
    holdings = (holding for cut in cuts if len(cut) == 1 for holding in cut if not holding.nothing_else)
    return [(holding.teacher, holding.sections, holding.count - 1) for holding in holdings]
