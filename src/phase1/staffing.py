"""The variables of phase 1 and its fixed requirements."""

from collections.abc import Sequence

from ..domain.choices import needs_teacher, teachers_for
from ..domain.entities import Link, Section, Teacher
from ..domain.limits import Limits
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..solvers.linear import ONE, ZERO, Expr, total
from ..solvers.model import Model, assigned, tag


class Staffing:
    """A binary for each open section and each teacher who may take it. Given teachers are constants."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem = problem
        self.model = Model("teachers", limits, is_compact=True)
        self.model.is_proven_by_cores = False
        self.teachers_of: dict[str, dict[str, Expr]] = {}
        self.sections_of: dict[str, list[tuple[Section, Expr]]] = {
            teacher: [] for teacher in problem.teachers
        }
        for section in problem.sections.values():
            self.teachers_of[section.id] = self._choose_teacher(section)
            for teacher, teaches in self.teachers_of[section.id].items():
                self.sections_of[teacher].append((section, teaches))
        for link in problem.links_of("same_teacher"):
            self._same_teacher(link)

    def teaches(self, teacher: str, section: str) -> Expr:
        return self.teachers_of[section].get(teacher, ZERO)

    def hours(self, teacher: Teacher) -> Expr:
        return total(teaches * section.load_hours for section, teaches in self.sections_of[teacher.id])

    def covered(self, setting: Setting) -> list[Teacher]:
        return [teacher for teacher in self.problem.teachers.values() if setting.covers(teacher.id)]

    def least_cost(self) -> float:
        """A quick bound: each section goes to its cheapest teacher, and all else is at its lowest."""
        objective = self.model.objective
        prices, least = dict(objective.terms), objective.constant
        for section, options in self.teachers_of.items():
            own = [prices.pop(variable, 0) for teaches in options.values() for variable in teaches.terms]
            may_lapse = not own or not needs_teacher(self.problem, self.problem.sections[section])
            least += min([*own, 0] if may_lapse else own)
        return least + self.model.lowest(Expr(prices))

    def changes_from(self, plan: Plan) -> Expr:
        """The open sections of `plan` that do not have the teacher, or the vacancy, that they had there."""
        changes = []
        for section, options in self.teachers_of.items():
            if section in plan.teachers and self.problem.sections[section].is_open:
                before = plan.teachers[section]
                changes.append(1 - options.get(before[0], ZERO) if before else total(options.values()))
        return total(changes)

    def read(self, values: Sequence[int]) -> Assignment:
        chosen = {
            section: tuple(teacher for teacher, teaches in options.items() if teaches.value(values))
            for section, options in self.teachers_of.items()
        }
        return Assignment(self.problem, chosen)

    def encode(self, plan: Plan) -> dict[int, int]:
        return assigned(
            (teaches, teacher in plan.teachers[section])
            for section, options in self.teachers_of.items()
            for teacher, teaches in options.items()
        )

    def _choose_teacher(self, section: Section) -> dict[str, Expr]:
        """One teacher for each open section; at most one where it may go unstaffed."""
        if section.teachers is not None:
            if not all(pin.allows_teachers(section.teachers) for pin in self.problem.pins_of(section.id)):
                self.model.equal(ZERO, 1, tag("pin", section=section.id))
            return dict.fromkeys(section.teachers, ONE)
        options = {
            teacher: self.model.binary(tag("teaches", teacher=teacher, section=section.id))
            for teacher in teachers_for(self.problem, section)
        }
        require = self.model.equal if needs_teacher(self.problem, section) else self.model.at_most
        require(total(options.values()), 1, tag("staffing", section=section.id))
        return options

    def _same_teacher(self, link: Link) -> None:
        """The linked sections have a teacher in common, unless none of them has any."""
        row = tag("link", section=link.sections[0])
        options = [self.teachers_of[section] for section in link.sections]
        shared = {t: self.model.binary(row) for t in options[0] if all(t in others for others in options)}
        for section, teachers in zip(link.sections, options, strict=True):
            is_open = self.problem.sections[section].is_open
            for teacher, teaches in teachers.items():
                if is_open:  # it has one teacher at most, who must then be the common one
                    self.model.equal(teaches, shared.get(teacher, ZERO), row)
                else:
                    self.model.at_least(total(shared.values()), 1, row)
