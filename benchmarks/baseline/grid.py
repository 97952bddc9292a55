"""The variable that both papers start from: a binary for each section, day and slot."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ortools.sat.python import cp_model

from horarium import Assignment, Lesson, Schedule
from horarium.domain.entities import Section


class Grid:
    def __init__(self, assignment: Assignment) -> None:
        self.assignment, self.problem = assignment, assignment.problem
        self.calendar, self.sections = self.problem.calendar, list(self.problem.sections.values())
        self.days, self.slots = range(len(self.calendar.days)), range(len(self.calendar.slots))
        self.model = cp_model.CpModel()
        self.x = {(s.id, *time): self.binary() for s in self.sections for time in self.calendar.times}

    def binary(self) -> cp_model.IntVar:
        return self.model.new_bool_var("")

    def count(
        self, sections: Iterable[Section], days: Iterable[int], slots: Iterable[int]
    ) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.sum([self.x[s.id, d, h] for s in sections for d in days for h in slots])

    def of_cohort(self, cohort: str) -> list[Section]:
        return [section for section in self.sections if cohort in section.cohorts]

    def read(self, solver: cp_model.CpSolver) -> Schedule:
        lessons = []
        for section in self.sections:
            specs = dict(enumerate(section.lessons or ()))
            for order, (day, start, length) in enumerate(self._blocks(solver, section)):
                fitting = (n for n, spec in specs.items() if spec.at is None or (day, start) in spec.at)
                index = next(fitting, order)
                specs.pop(index, None)
                lessons.append(Lesson(section.id, index, day, start, length))
        return Schedule(self.assignment, tuple(lessons))

    def _blocks(self, solver: cp_model.CpSolver, section: Section) -> Iterator[tuple[int, int, int]]:
        single = section.lessons is not None and all(spec.length == 1 for spec in section.lessons)
        for day in self.days:
            for taught, run in groupby(self.slots, lambda h, d=day: solver.value(self.x[section.id, d, h])):
                slots = list(run) if taught else []
                for block in [[slot] for slot in slots] if single else filter(None, [slots]):
                    yield day, block[0], len(block)
