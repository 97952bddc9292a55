"""The model of Neukirchen's thesis, which chooses times for given teachers."""

from collections import Counter
from itertools import combinations, permutations, product

from ortools.sat.python import cp_model

from horarium import Assignment
from horarium.common.groups import group
from horarium.domain.entities import Section

from .grid import Grid


class Times(Grid):
    def __init__(self, assignment: Assignment) -> None:
        super().__init__(assignment)
        self._inside_shift = [h for h in self.slots[:-1] if self.calendar.in_one_shift(h, 2)]
        for event in self.sections:
            self._event(event)
        for teacher, (d, h) in product(self.problem.teachers, self.calendar.times):
            self.model.add(self.count(assignment.sections_of(teacher), [d], [h]) <= 1)  # (3.3)
        self._campuses()
        cohorts = [self.of_cohort(cohort) for cohort in self.problem.cohorts]
        idle, excess = sum(map(self._idle, cohorts)), sum(map(self._excess, cohorts))
        self.model.minimize(1000 * self._conflicts() + 100 * self._peak() + 10 * idle + excess)

    def _event(self, e: Section) -> None:
        self.model.add(self.count([e], self.days, self.slots) == e.hours)  # (3.1)
        for d, h in e.unavailable:
            self.model.add(self.x[e.id, d, h] == 0)  # (3.2)
        if e.has_fixed_times:
            for spec in e.lessons or ():
                for (d, h), offset in product(spec.at or (), range(spec.length)):
                    self.model.add(self.x[e.id, d, h + offset] == 1)  # (3.4)
        elif e.lessons and e.lessons[0].length == 2:
            self._double(e)
        else:
            self._simple(e)

    def _simple(self, e: Section) -> None:
        for i, j in combinations(self.days, 2):
            if j == i + 1 or (j >= i + 3 and e.hours == 2):
                self.model.add(self.count([e], (i, j), self.slots) <= 1)  # (3.6), (3.7)
        for h in self.slots:
            self.model.add(e.hours * self.binary() == self.count([e], self.days, [h]))  # (3.8)

    def _double(self, e: Section) -> None:
        g = {time: self.binary() for time in product(self.days, self._inside_shift)}
        for (d, h), starts in g.items():
            self.model.add(starts <= self.x[e.id, d, h])  # (3.9)
            self.model.add(starts <= self.x[e.id, d, h + 1])  # (3.10)
        self.model.add(sum(g.values()) == 1)  # (3.11)

    def _campuses(self) -> None:
        teachers = self.assignment.teachers
        for i, j in permutations((e for e in self.sections if e.campus), 2):
            shared = {*i.cohorts} & {*j.cohorts} or {*teachers[i.id]} & {*teachers[j.id]}
            for d, h in product(self.days, self._inside_shift) if shared and i.campus != j.campus else ():
                self.model.add(self.x[i.id, d, h] + self.x[j.id, d, h + 1] <= 1)  # (3.12)

    def _idle(self, events: list[Section]) -> cp_model.LinearExprT:
        y, b = ({time: self.binary() for time in self.calendar.times} for _ in range(2))
        for d, h in self.calendar.times:
            for e in events:
                self.model.add(y[d, h] >= self.x[e.id, d, h])  # (3.13)
            self.model.add(y[d, h] <= self.count(events, [d], [h]))  # (3.14)
        for d, (i, h, j) in product(self.days, combinations(self.slots, 3)):
            self.model.add(b[d, h] >= y[d, i] + y[d, j] - y[d, h] - 1)  # (3.15)
        return sum(b.values())

    def _conflicts(self) -> cp_model.LinearExprT:
        c = []
        for conflict, time in product(self.problem.conflicts, self.calendar.times):
            c.append(self.binary())
            self.model.add(sum(self.x[e, *time] for e in conflict.sections) <= 1 + c[-1])  # (3.16)
        return sum(c)

    def _excess(self, events: list[Section]) -> cp_model.LinearExprT:
        q = {time: self.model.new_int_var(0, len(events), "") for time in self.calendar.times}
        for (d, h), excess in q.items():
            self.model.add(self.count(events, [d], [h]) <= 2 + excess)  # (3.17)
        return sum(q.values())

    def _peak(self) -> cp_model.IntVar:
        supply = Counter(room.type for room in self.problem.rooms.values())
        users = [e for e in self.sections if e.demand.takes_room]
        u = self.model.new_int_var(0, len(users), "u")
        for d, h in self.calendar.times:
            for resource, events in group(users, lambda e: e.demand.type).items():
                self.model.add(self.count(events, [d], [h]) <= supply[resource])  # (3.5)
            self.model.add(self.count(users, [d], [h]) <= u)  # (3.18)
        return u
