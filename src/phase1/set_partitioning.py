"""Phase 1 as set partitioning: each teacher takes one of some listed sets of courses."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..domain.courses import Course
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..runtime.limits import Limits
from ..solvers.linear import Expr, total
from ..solvers.model import Model, assigned, tag
from .cuts import NoGood, add_cuts
from .formulation import RULES
from .staffing import Choices, Staffing

_NOT_BY_TEACHER = ("load_spread", "unstaffed")


class CourseSet(NamedTuple):
    """Open courses that one teacher could have together, and what that would cost."""

    courses: Sequence[Course]
    cost: float


class SetPartitioning:
    """A binary for each set. The sets already keep, and price, all the rules that look at one teacher.

    They must all reach one level of the lowest workload, which earns the `reward`.
    """

    def __init__(
        self,
        problem: Problem,
        sets: Mapping[str, Sequence[CourseSet]],
        reward: float,
        cuts: Iterable[NoGood],
        limits: Limits,
    ) -> None:
        self._problem, self._sets = problem, sets
        self._taken: dict[str, list[Expr]] = {}
        self._staffing = Staffing(problem, limits, choose=self._choose)
        self.model = self._staffing.model
        self.model.costs.append((tag("sets"), total(x * own.cost for _, own, x in self.options()) - reward))
        for setting in (setting for rule in _NOT_BY_TEACHER for setting in problem.settings_of(rule)):
            self.model.hold(setting, partial(RULES[setting.rule], self._staffing))
        add_cuts(self._staffing, cuts)

    def options(self) -> Iterator[tuple[str, CourseSet, Expr]]:
        """Each teacher's sets, with their binaries."""
        for teacher, taken in self._taken.items():
            yield from ((teacher, *option) for option in zip(self._sets[teacher], taken, strict=True))

    def read(self, values: Sequence[int]) -> Assignment:
        return self._staffing.read(values)

    def encode(self, plan: Plan) -> dict[int, int]:
        had: dict[str, set[Course]] = {teacher: set() for teacher in self._sets}
        for course in (course for course in self._problem.courses.all if course.open_sections):
            for teacher in plan.assignment.main_teachers(course.open_sections[0]):
                had[teacher].add(course)
        return assigned((x, had[teacher] == set(own.courses)) for teacher, own, x in self.options())

    def _choose(self, model: Model) -> Choices:
        self._taken = {t: model.one_of(tag("sets", teacher=t), len(own)) for t, own in self._sets.items()}
        holding: dict[Course, dict[str, list[Expr]]] = {course: {} for course in self._problem.courses.all}
        for teacher, own, taken in self.options():
            for course in own.courses:
                holding[course].setdefault(teacher, []).append(taken)
        return {course: {t: total(sets) for t, sets in own.items()} for course, own in holding.items()}
