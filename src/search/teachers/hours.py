"""Hours as whole steps: what they cost each teacher, and the highest workload that all could reach."""

from bisect import bisect_left
from collections.abc import Mapping

from ...classes.candidates import part_of_assignment
from ...common.numbers import ceil, common_step, floor, tidy
from ...domain.entities import Teacher
from ...domain.problem import Problem
from ...domain.rules import Setting


class Hours:
    """Counts every load in steps, of which each charge in the problem is a whole number."""

    def __init__(self, problem: Problem) -> None:
        self._problem, courses = problem, problem.courses
        self.step = common_step({charge.hours for duty in courses.duties for charge in duty})
        given = part_of_assignment(problem, {})
        self.given: Mapping[str, int] = {name: self.steps(given.hours(name)) for name in problem.teachers}
        self.open = sum(self.steps(courses.open_hours(c)) * c.teacher_count for c in courses.all)

    def steps(self, hours: float) -> int:
        return round(hours / self.step)

    def workload(self, teacher: Teacher, steps: int) -> float:
        return self._problem.workload(teacher, steps * self.step)

    def to_reach(self, teacher: Teacher, level: float) -> int:
        """The fewest steps that give a teacher this workload."""
        return max(0, ceil((level - teacher.extra_hours) / self._problem.hour_factor / self.step))

    def highest_level(self, setting: Setting) -> int:
        """No assignment has a higher lowest workload, rounded down, among the setting's teachers."""
        teachers = self._problem.balanced(setting)
        if not teachers:
            return 0
        ceiling = floor(min(self.workload(teacher, self.most(teacher)) for teacher in teachers))

        def is_beyond_reach(level: int) -> bool:
            return sum(max(0, self.to_reach(t, level) - self.given[t.id]) for t in teachers) > self.open

        return bisect_left(range(ceiling + 1), True, key=is_beyond_reach) - 1

    def broken(self, teacher: Teacher, steps: int) -> tuple[float, float, float]:
        """The hours by which a load breaks hard rules; those by which it breaks soft ones, and their cost."""
        hours, hard, soft, cost = tidy(steps * self.step), 0.0, 0.0, 0.0
        above = max(0, hours - teacher.max_hours) if teacher.max_hours is not None else 0
        unfilled = max(0, teacher.max_hours - hours) if teacher.fill and teacher.max_hours is not None else 0
        amounts = {"teaching_hours": above + max(0, (teacher.min_hours or 0) - hours), "fill_hours": unfilled}
        for rule, amount in amounts.items():
            for setting in (s for s in self._problem.settings_of(rule) if amount and s.covers(teacher.id)):
                hard += max(0, tidy(amount - setting.accepted.get(teacher.id, 0))) if setting.is_hard else 0
                soft += amount if setting.weight else 0
                cost += amount * (setting.weight or 0)
        return hard, soft, cost

    def fewest(self, teacher: Teacher) -> int:
        """No valid assignment gives the teacher fewer steps."""
        is_bound = self._problem.is_hard("teaching_hours", teacher.id)
        return ceil((teacher.min_hours or 0) / self.step) if is_bound else 0

    def most(self, teacher: Teacher) -> int:
        """No valid assignment gives the teacher more steps."""
        most = self.given[teacher.id] + self.open
        if teacher.max_hours is not None and self._problem.is_hard("teaching_hours", teacher.id):
            return min(most, floor(teacher.max_hours / self.step))
        return most
