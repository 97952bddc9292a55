"""Permanhane and Secchin's two phases. They have no model of rooms."""

from itertools import combinations, product

from ortools.sat.python import cp_model

from horarium import Assignment, Problem
from horarium.common.groups import group
from horarium.domain.calendar import SECTION_SHIFTS
from horarium.domain.entities import Section, Teacher

from .grid import Grid

_PREFERENCE = {0: -7, 1: -5, 2: -3, None: 10}
_DAYS = {2: (1, 1), 3: (1, 1), 4: (1, 2), 5: (2, 2), 6: (2, 3)}
_MOST_A_DAY = {2: 2, 3: 3, 4: 4, 5: 3, 6: 3}
_SLOT_PRICES = {0: 0.3, 1: 0.1, 14: 0.1, 15: 0.3}
_MEALS = ((5, 6), (11, 12))


class Teachers:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        self.sections = list(problem.sections.values())
        self.x = {key: self.model.new_bool_var("") for key in product(problem.teachers, problem.sections)}
        eq = self.model.new_int_var(0, 1000, "eq")
        for c in problem.sections:
            self.model.add(sum(self.x[p, c] for p in problem.teachers) == 1)  # (1)
        for teacher in problem.teachers.values():
            self._load(teacher, eq)
            self._areas(teacher)
            self._shifts_and_cohorts(teacher)
        pairs = product(problem.teachers.values(), self.sections)
        self.model.minimize(sum(_PREFERENCE[p.rank(c)] * self.x[p.id, c.id] for p, c in pairs) - 500 * eq)

    def read(self, solver: cp_model.CpSolver) -> Assignment:
        return Assignment(self.problem, {c: (p,) for (p, c), x in self.x.items() if solver.value(x)})

    def _taken(self, teacher: Teacher, sections: list[Section]) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.sum([self.x[teacher.id, section.id] for section in sections])

    def _load(self, p: Teacher, eq: cp_model.IntVar) -> None:
        hours = sum(c.hours * self.x[p.id, c.id] for c in self.sections)
        if p.role == "head":
            self.model.add_linear_constraint(hours, 4, 5)  # (3)
        else:
            self.model.add(5 * hours + round(2 * p.extra_hours) >= 2 * eq)  # (2), doubled for the 2.5
            self.model.add(hours >= 8)  # (4)

    def _areas(self, p: Teacher) -> None:
        entered = []
        for sections in group(self.sections, lambda c: c.area).values():
            entered.append(y := self.model.new_bool_var(""))
            self.model.add(y <= self._taken(p, sections))  # (5)
            self.model.add(self._taken(p, sections) <= 4 * y)
        self.model.add(sum(entered) <= (2 if p.role == "head" else 3))  # (6), (7)
        for c in filter(p.must, self.sections):
            self.model.add(self.x[p.id, c.id] == 1)  # (11)

    def _shifts_and_cohorts(self, p: Teacher) -> None:
        w, by_shift = self.model.new_bool_var(""), group(self.sections, lambda c: c.shift)
        self.model.add(self._taken(p, by_shift.get("morning", [])) <= len(self.sections) * (1 - w))  # (8)
        self.model.add(self._taken(p, by_shift.get("night", [])) <= 3 * w)  # (9)
        for cohort, sections in group(self.sections, lambda c: c.main_cohort).items():
            if cohort:
                self.model.add(self._taken(p, sections) <= 1)  # (10)


class Times(Grid):
    def __init__(self, assignment: Assignment) -> None:
        super().__init__(assignment)
        self.y = {(c.id, d): self.binary() for c in self.sections for d in self.days}
        for section in self.sections:
            self._days(section)
            self._slots(section)
        for cohort in self.problem.cohorts:
            self._cohort(cohort)
        for d, h in self.calendar.times:
            self.model.add(self.count(self.sections, [d], [h]) <= len(self.problem.rooms))  # (31)
        spans = [self._teacher(p) for p in self.problem.teachers.values()]
        slots = [price * self.count(self.sections, self.days, [h]) for h, price in _SLOT_PRICES.items()]
        one_day = [2 - sum(self.y[c.id, d] for d in self.days) for c in self.sections if c.hours == 4]
        self.model.minimize(sum(slots) + 10 * sum(one_day) + sum(spans))

    def _days(self, c: Section) -> None:
        y = [self.y[c.id, d] for d in self.days]
        self.model.add_linear_constraint(sum(y), *_DAYS[c.hours])  # (13) to (16)
        for d in self.days:
            self.model.add(2 * y[d] <= self.count([c], [d], self.slots))  # (17)
            self.model.add(self.count([c], [d], self.slots) <= _MOST_A_DAY[c.hours] * y[d])
            if c.hours in (4, 5):
                self.model.add(y[d] + y[d - 1] <= 1)  # (27), and (28) where it wraps round

    def _slots(self, c: Section) -> None:
        self.model.add(self.count([c], self.days, self.slots) == c.hours)  # (19)
        barred = [h for h in self.slots if self.calendar.slots[h].shift not in SECTION_SHIFTS[c.shift]]
        self.model.add(self.count([c], self.days, barred) == 0)  # (22) to (25)
        for d, (h1, h2) in product(self.days, combinations(self.slots, 2)):
            if between := range(h1 + 1, h2):
                ends = self.count([c], [d], (h1, h2))
                self.model.add(self.count([c], [d], between) >= len(between) * (ends - 1))  # (26)

    def _cohort(self, m: str) -> None:
        own = [c for c in self.sections if c.main_cohort == m]
        for d in self.days:
            for h in self.slots:
                self.model.add(self.count(self.of_cohort(m), [d], [h]) <= 1)  # (29)
            w = {shift: self.binary() for shift in ("morning", "afternoon", "night")}
            for shift, used in w.items():
                self.model.add(self.count(own, [d], self.calendar.slots_of(shift)) <= 6 * used)  # (30)
            self.model.add(sum(w.values()) <= 1)

    def _teacher(self, p: Teacher) -> cp_model.LinearExpr:
        """Adds the teacher's rows, and gives the span."""
        own, last = self.assignment.sections_of(p.id), self.slots[-1]
        hmin, hmax = (self.model.new_int_var(0, last, "") for _ in range(2))
        for d, h in self.calendar.times:
            teaches = self.count(own, [d], [h])
            self.model.add(teaches <= ((d, h) not in p.unavailable))  # (18), (32) to (34)
            self.model.add(hmin <= h + last * (1 - teaches))  # (35), (36)
            self.model.add(hmax >= h * teaches)  # (37), (38)
        if any(c.shift == "night" for c in own):
            self.model.add(self.count(own, self.days, self.calendar.slots_of("morning")) == 0)  # (39)
        z = [self.binary() for _ in self.days]
        for d in self.days:
            for meal in _MEALS:
                self.model.add(self.count(own, [d], meal) <= 1)  # (20), (21)
            self.model.add(sum(self.y[c.id, d] for c in own) <= 5 * z[d])  # (40)
        self.model.add(sum(z) <= 4)  # (41)
        return hmax - hmin
