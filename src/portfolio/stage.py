"""Times, rooms or both, described once for the exact model and for the search."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Generic

from ..classes.layouts import bundles_of
from ..classes.placements import allowed_starts
from ..classes.room_fit import RoomFinder
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule, with_rooms
from ..phase2 import Timetable, bound_teacher_shares, sections_priced, timetable_model
from ..phase3 import add_rooms, rooms_model
from ..runtime.limits import Limits
from ..solvers.model import Formulation
from .incumbent import Result
from .parameters import STRATEGY


@dataclass(frozen=True)
class Stage(Generic[Result]):
    """The phases that are solved as one, for both the exact model and the search.

    `formulate` builds the model, and `adopt` takes these phases' choices from any plan, on top of `given`.
    """

    phases: tuple[int, ...]
    given: Assignment | Schedule
    formulate: Callable[[Limits], Formulation[Result]]
    adopt: Callable[[Plan], Result]

    @cached_property
    def size(self) -> int:
        """About how many decisions the exact model would have, counted no further than the largest."""
        size = 0
        for decisions in self._decisions():
            if (size := size + decisions) > STRATEGY.max_model_size:
                break
        return size

    def _decisions(self) -> Iterator[int]:
        problem, finder = self.given.problem, RoomFinder(self.given.problem)
        for bundle in bundles_of(self.given.assignment):
            for kind in bundle.kinds:
                starts = len(allowed_starts(problem, kind)) if 2 in self.phases else 2
                yield starts * max(1, len(finder.eligible(kind.spec)) if 3 in self.phases else 1)


@dataclass(frozen=True)
class TimesTask:
    """An assignment to schedule, with what is known about it.

    `bounds` are on teachers' shares of the cost. `ruled_out` are sets of lesson times that left no rooms.
    With `rooms_too`, the model has the hard rules of phase 3 in it, so that its timetable cannot lack rooms.
    """

    assignment: Assignment
    bounds: Mapping[str, float] = field(default_factory=dict)
    ruled_out: tuple[Sequence[Lesson], ...] = ()
    rooms_too: bool = False

    @property
    def bound(self) -> float:
        """The teachers' bounds added up, less any that would count a shared section twice."""
        counted: set[str] = set()
        bound: float = 0
        for teacher in sorted(self.bounds, key=lambda teacher: -self.bounds[teacher]):
            sections = sections_priced(self.assignment, teacher)
            if counted.isdisjoint(sections):
                counted |= sections
                bound += self.bounds[teacher]
        return bound

    def times(self) -> Stage[Schedule]:
        """Phase 2 alone."""
        return Stage((2,), self.assignment, self._timetable, lambda p: Schedule(self.assignment, p.lessons))

    def times_and_rooms(self) -> Stage[RoomPlan]:
        """Phases 2 and 3 in one model, at the sum of their costs."""
        return Stage((2, 3), self.assignment, self._joint, lambda p: with_rooms(self.assignment, p.lessons))

    def _timetable(self, limits: Limits) -> Timetable:
        timetable = timetable_model(self.assignment, limits)
        bound_teacher_shares(timetable, self.bounds)
        for lessons in self.ruled_out:
            timetable.rule_out(lessons)
        if self.rooms_too:
            hard = self.assignment.problem.without_soft_rules()
            add_rooms(timetable.model, replace(self.assignment, problem=hard), timetable.chosen)
        return timetable

    def _joint(self, limits: Limits) -> Formulation[RoomPlan]:
        timetable = replace(self, rooms_too=False)._timetable(limits)
        return add_rooms(timetable.model, self.assignment, timetable.chosen)


def rooms_stage(schedule: Schedule) -> Stage[RoomPlan]:
    """Phase 3 for these times."""

    def adopt(plan: Plan) -> RoomPlan:
        return RoomPlan(schedule, {lesson.key: lesson.room for lesson in plan.lessons if lesson.room})

    return Stage((3,), schedule, lambda limits: rooms_model(schedule, limits), adopt)
