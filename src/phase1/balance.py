"""The rules of phase 1 that compare teachers' workloads."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from ..common.groups import group
from ..common.numbers import ceil, common_step, floor, tidy
from ..domain.entities import Teacher
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Tag, tag
from ..solvers.parameters import FORMULATION
from .staffing import Piece, Staffing


class Loads:
    """The workloads of the balanced teachers, modelled as ladders of levels.

    One integer below every workload has a weak relaxation, because it lets teachers take fractions of an
    hour. A binary for each level, which asks each teacher for whole hours, is proven many times faster.
    """

    def __init__(self, staffing: Staffing, teachers: Sequence[Teacher]) -> None:
        self.model, self.problem, self.teachers = staffing.model, staffing.problem, teachers
        self.hours = {teacher.id: staffing.hours(teacher) for teacher in teachers}
        pieces = [piece for teacher in teachers for piece in staffing.pieces_of[teacher.id]]
        self.step = common_step({piece.hours for piece in pieces})
        self.available = _all_hours(self.problem) if staffing.pooling else _most_hours(pieces)

    def count_hours(self) -> None:
        """Give each teacher's hours a variable.

        Between tight bounds, engines do better on it than on a sum.
        """
        for teacher in self.teachers:
            row = tag("hours", teacher=teacher.id)
            steps = self.model.integer(row, *(floor(bound / self.step) for bound in self._range(teacher)))
            self.model.equal(steps * self.step, self.hours[teacher.id], row)
            self.hours[teacher.id] = steps * self.step

    def levels(self) -> list[float] | None:
        """Every workload that some teacher could have, ascending; None if they are too finely graded."""
        found: set[float] = set()
        for teacher in self.teachers:
            least, most = (floor(hours / self.step) for hours in self._range(teacher))
            if most - least > FORMULATION.max_load_levels:
                return None
            found.update(self.problem.workload(teacher, n * self.step) for n in range(least, most + 1))
        return sorted(found)

    def workloads(self) -> list[Expr]:
        """An expression for each teacher's."""
        return [self.hours[t.id] * self.problem.hour_factor + t.extra_hours for t in self.teachers]

    def hours_to_reach(self, teacher: Teacher, level: float) -> float:
        """The fewest hours that a teacher could have with a workload of at least `level`."""
        steps = ceil((level - teacher.extra_hours) / self.problem.hour_factor / self.step)
        return tidy(max(0, steps) * self.step)

    def hours_within(self, teacher: Teacher, level: float) -> float:
        return tidy(floor((level - teacher.extra_hours) / self.problem.hour_factor / self.step) * self.step)

    def lowest(self, levels: Sequence[float], row: Tag) -> Expr:
        """The highest of the ascending `levels` that every workload reaches. All reach the first."""
        levels = self._within_reach(levels)
        rungs = self.ladder(len(levels) - 1, row)
        for teacher in self.teachers:
            needed = climb([self.hours_to_reach(teacher, level) for level in levels], rungs)
            self.model.at_least(self.hours[teacher.id], needed, row)
        return climb(levels, rungs)

    def highest(self, levels: Sequence[float], row: Tag) -> Expr:
        """The lowest of the ascending `levels` that no workload passes. None passes the last."""
        rungs = self.ladder(len(levels) - 1, row)
        for teacher in self.teachers:
            allowed = climb([self.hours_within(teacher, level) for level in levels], rungs)
            self.model.at_most(self.hours[teacher.id], allowed, row)
        return climb(levels, rungs)

    def lowest_levels(self) -> Sequence[float] | None:
        """The levels that the lowest workload could be."""
        levels = self.levels()
        return levels and self._within_reach(levels)

    def confine(self, width: float, levels: Sequence[float] | None, row: Tag) -> None:
        """Keep every workload within `width` above one of the ascending `levels`, or above any if None.

        HeldLevel and ceiling share one ladder. With one each, the relaxation would mix narrow and wide bands.
        """
        if levels is None:
            self.model.at_most(self.spread(row), width, row)
            return
        self.count_hours()
        rungs = self.ladder(len(levels) - 1, row)
        for teacher in self.teachers:
            least = climb([self.hours_to_reach(teacher, level) for level in levels], rungs)
            most = climb([self.hours_within(teacher, level + width) for level in levels], rungs)
            self.model.at_least(self.hours[teacher.id], least, row)
            self.model.at_most(self.hours[teacher.id], most, row)

    def spread(self, row: Tag) -> Expr:
        """The highest workload minus the lowest, bounded from below."""
        if levels := self.levels():
            return self.highest(levels, row) - self.lowest(levels, row)
        ceiling = max(map(self.model.highest, self.workloads()))
        shortfall = self.model.excess([ceiling - workload for workload in self.workloads()], row)
        return self.model.excess(self.workloads(), row) + shortfall - ceiling

    def ladder(self, height: int, row: Tag) -> list[Expr]:
        """Binaries of which each can be 1 only if those before it are."""
        rungs = [self.model.binary(row) for _ in range(height)]
        for lower, upper in pairwise(rungs):
            self.model.at_most(upper, lower, row)
        return rungs

    def _range(self, teacher: Teacher) -> tuple[float, float]:
        least, most = self.model.lowest(self.hours[teacher.id]), self.model.highest(self.hours[teacher.id])
        most = min(most, max(least, self.available))
        if teacher.max_hours is not None and self.problem.is_hard("teaching_hours", teacher.id):
            most = max(least, min(most, teacher.max_hours))
        return least, most

    def _within_reach(self, levels: Sequence[float]) -> Sequence[float]:
        return levels[: bisect_right(levels, False, lo=1, key=lambda level: not self._all_can_reach(level))]

    def _all_can_reach(self, level: float) -> bool:
        needs = [(self.hours_to_reach(teacher, level), self._range(teacher)[1]) for teacher in self.teachers]
        enough_for_all = tidy(sum(needed for needed, _ in needs)) <= tidy(self.available)
        return enough_for_all and all(needed <= tidy(most) for needed, most in needs)


def _all_hours(problem: Problem) -> float:
    """The most that all teachers' hours can add up to."""
    course_of = problem.courses.of
    charges = (charge for duty in problem.courses.duties for charge in duty)
    return sum(
        hours * (1 if teacher else course_of[section].teacher_count) for section, teacher, hours in charges
    )


def _most_hours(pieces: Sequence[Piece]) -> float:
    """The most that the pieces can add up to, given that a course takes only so many teachers."""
    most: float = 0
    for course, own in group(pieces, lambda piece: piece.course).items():
        largest = sorted((piece.hours for piece in own), reverse=True)
        most += sum(largest[: course.teacher_count] if course else largest)
    return most


def lowest_load(staffing: Staffing, setting: Setting) -> None:
    """Minus the highest whole level that every balanced teacher reaches."""
    if not (loads := balanced_loads(staffing, setting)):
        return
    model, row = staffing.model, tag(setting.rule)
    if levels := loads.levels():
        lowest = loads.lowest(sorted(set(map(floor, levels))), row)
    else:
        lowest = model.integer(row, 0, floor(min(map(model.highest, loads.workloads()))))
        for workload in loads.workloads():
            model.at_most(lowest, workload, row)
    model.charge(setting, lowest * -1, row)


def load_spread(staffing: Staffing, setting: Setting) -> None:
    """A level that no balanced teacher passes, minus one that all of them reach."""
    if setting.weight != 0 and (loads := balanced_loads(staffing, setting)):
        row = tag(setting.rule)
        staffing.model.charge(setting, loads.spread(row), row)


def balanced_loads(staffing: Staffing, setting: Setting) -> Loads | None:
    """The loads of the balanced teachers in a setting's scope, or None if there are none."""
    teachers = staffing.problem.balanced(setting)
    return Loads(staffing, teachers) if teachers else None


def climb(heights: Sequence[float], rungs: Sequence[Expr]) -> Expr:
    """The height of the last rung that is 1."""
    rises = (tidy(upper - lower) for lower, upper in pairwise(heights))
    return total(rung * rise for rung, rise in zip(rungs, rises, strict=True)) + heights[0]


RULES = (lowest_load, load_spread)
