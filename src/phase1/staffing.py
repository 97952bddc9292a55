"""The variables of phase 1 and its fixed requirements."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..classes.candidates import required_teachers, teachers_for, teachers_needed
from ..classes.known_times import known_times
from ..common.groups import group
from ..common.numbers import tidy
from ..domain.courses import Course, Duty
from ..domain.entities import Link, Section, Teacher
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..runtime.limits import Limits
from ..solvers.linear import ONE, ZERO, Expr, total
from ..solvers.model import Model, assigned, tag
from .pooling import Pooling

Choices = Mapping[Course, dict[str, Expr]]
"""For each course, 1 for the teachers who are chosen for it."""


class Piece(NamedTuple):
    """Hours that a teacher has, times `taken`. Teachers who compete for a `course` have it in common."""

    hours: float
    taken: Expr
    course: Course | None = None


class Staffing:
    """A binary for each open course and each teacher who may take it. Given teachers are constants.

    Under a `pooling`, a pooled course has binaries only for those who rank it, and one for the pool. With
    `choose`, the choices are sums of variables that it has added to the model.
    """

    def __init__(
        self,
        problem: Problem,
        limits: Limits,
        pooling: Pooling | None = None,
        choose: Callable[[Model], Choices] | None = None,
    ) -> None:
        self.problem, self.pooling = problem, pooling
        self.in_pool: dict[Course, Expr] = {}
        self.most_hours: dict[str, float] = {}  # by teacher, where holding a level has set a limit
        self.model = Model("teachers", limits, is_compact=True)
        self.model.is_proven_by_cores = False
        given = choose(self.model) if choose else {}
        self.chosen = {
            course: self._choose_teachers(course, given.get(course)) for course in problem.courses.all
        }
        self.courses_of: dict[str, list[tuple[Course, Expr]]] = {teacher: [] for teacher in problem.teachers}
        for course, options in self.chosen.items():
            for teacher, teaches in (options | dict.fromkeys(course.given_teachers, ONE)).items():
                self.courses_of[teacher].append((course, teaches))
        self.pooled_of = self._pooled_pieces()
        self.pieces_of = {name: own + self.pooled_of[name] for name, own in self._pieces().items()}
        self._hours: dict[str, Expr] = {}
        for link in problem.links_of("same_teacher"):
            self._same_teacher(link)

    def main_teachers(self, section: Section) -> dict[str, Expr]:
        """1 for those, given or chosen, who take the section's lessons that have no teachers of their own."""
        if section.teachers is None:
            return self.chosen[self.problem.courses.of[section.id]]
        return dict.fromkeys(section.teachers, ONE)

    def teachers_of(self, section: Section) -> dict[str, Expr]:
        """1 for each teacher whom the plan lists under the section."""
        return self.main_teachers(section) | dict.fromkeys(section.lesson_teachers, ONE)

    def sections_of(self, teacher: str) -> Iterator[tuple[Section, Expr]]:
        """The sections that a teacher may be listed under, each with 1 if they are a main teacher of it."""
        for course, _ in self.courses_of[teacher]:
            for section in course.sections:
                if (
                    is_main := self.main_teachers(section).get(teacher)
                ) or teacher in section.lesson_teachers:
                    yield section, is_main or ZERO

    def vacancies(self, course: Course) -> Expr:
        """The teachers that an open course lacks."""
        return course.teacher_count - total(self.chosen[course].values()) - self.in_pool.get(course, ZERO)

    def hours(self, teacher: Teacher) -> Expr:
        """A teacher's class hours in an average week, exactly."""
        if teacher.id not in self._hours:
            self._hours[teacher.id] = total(piece.taken * piece.hours for piece in self.pieces_of[teacher.id])
        return self._hours[teacher.id]

    def covered(self, setting: Setting) -> list[Teacher]:
        """The teachers in a setting's scope."""
        return [teacher for teacher in self.problem.teachers.values() if setting.covers(teacher.id)]

    def least_cost(self) -> float:
        """A quick bound: each course goes to its cheapest teachers, and all else is at its lowest."""
        objective = self.model.objective
        prices, least = dict(objective.terms), objective.constant
        for course, options in self.chosen.items():
            own = sorted(
                prices.pop(variable, 0)
                for teaches in self._ways(course, options)
                for variable in teaches.terms
            )
            needed = teachers_needed(self.problem, course) if own else 0
            least += sum(own[:needed]) + sum(min(0, price) for price in own[needed : course.teacher_count])
        return least + self.model.lowest(Expr(prices))

    def changes_from(self, plan: Plan) -> Expr:
        """The open sections of `plan` that do not have the teachers, or the vacancy, that they had there."""
        changes = []
        for section in self.problem.sections.values():
            if section.id in plan.teachers and section.is_open:
                before, now = plan.teachers[section.id], self.teachers_of(section)
                if section.teacher_count == 1 and not section.lesson_teachers and len(before) < 2:
                    changes.append(1 - now.get(before[0], ZERO) if before else total(now.values()))
                else:
                    leaves = [1 - now.get(teacher, ZERO) for teacher in before]
                    joins = [teaches for teacher, teaches in now.items() if teacher not in before]
                    changes.append(
                        self.model.any_of(leaves + joins, tag("changed", section=section.id), True)
                    )
        return total(changes)

    def read(self, values: Sequence[int]) -> Assignment:
        chosen = {
            section.id: tuple(teacher for teacher, teaches in options.items() if teaches.value(values))
            for course, options in self.chosen.items()
            for section in course.open_sections
        }
        return Assignment(self.problem, chosen)

    def encode(self, plan: Plan) -> dict[int, int]:
        choices = []
        for course, options in self.chosen.items():
            had = plan.assignment.main_teachers(course.open_sections[0]) if course.open_sections else ()
            choices += [(teaches, teacher in had) for teacher, teaches in options.items()]
            if course in self.in_pool:
                choices.append((self.in_pool[course], any(teacher not in options for teacher in had)))
        return assigned(choices)

    def _choose_teachers(self, course: Course, options: dict[str, Expr] | None) -> dict[str, Expr]:
        """As many teachers as an open course takes; at most so many where it may go unstaffed."""
        for section in course.sections:
            self._check_pins(section)
        if not course.open_sections:
            return {}
        options = self._binaries(course) if options is None else options
        row = tag("staffing", section=course.id)
        is_full = teachers_needed(self.problem, course) >= course.teacher_count
        require = self.model.equal if is_full else self.model.at_most
        require(total(self._ways(course, options)), course.teacher_count, row)
        for teacher in required_teachers(self.problem, course) if course.teacher_count > 1 else ():
            self.model.equal(options.get(teacher, ZERO), 1, row)
        return options

    def _binaries(self, course: Course) -> dict[str, Expr]:
        known, listed = known_times(self.problem), self.pooling.listed.get(course) if self.pooling else None
        if listed is not None:
            self.in_pool[course] = self.model.binary(tag("pooled", section=course.id))
        return {
            teacher: self.model.binary(tag("teaches", teacher=teacher, section=course.id))
            for teacher in (teachers_for(self.problem, course) if listed is None else listed)
            if known.can_take(teacher, course)
        }

    def _ways(self, course: Course, options: dict[str, Expr]) -> list[Expr]:
        return [*options.values(), *([self.in_pool[course]] if course in self.in_pool else [])]

    def _pooled_pieces(self) -> dict[str, list[Piece]]:
        """For each teacher a count of each pool's courses. They add up to the courses left to the pool."""
        pieces: dict[str, list[Piece]] = {teacher: [] for teacher in self.problem.teachers}
        for pool in self.pooling.pools if self.pooling else ():
            counts = {
                t: self.model.integer(tag("pooled", teacher=t), 0, len(pool.courses)) for t in pool.teachers
            }
            left = total(self.in_pool[course] for course in pool.courses)
            self.model.equal(total(counts.values()), left, tag("pooled", section=pool.courses[0].id))
            for teacher, taken in counts.items():
                pieces[teacher].append(Piece(pool.hours, taken))
        return pieces

    def _check_pins(self, section: Section) -> None:
        """A pin that contradicts the given teachers leaves no solution."""
        given = section.given_teachers
        for pin in self.problem.pins_of(section.id):
            if not (pin.not_teacher.isdisjoint(given) if section.is_open else pin.allows_teachers(given)):
                self.model.equal(ZERO, 1, tag("pin", section=section.id))

    def _pieces(self) -> dict[str, list[Piece]]:
        """Each teacher's hours, with all that one variable brings as one piece."""
        pieces: dict[str, dict[object, Piece]] = {teacher: {} for teacher in self.problem.teachers}
        for duty in self.problem.courses.duties:
            for teacher, piece in self._borne(duty):
                own = pieces[teacher]
                if before := own.get(piece.course):
                    piece = piece._replace(hours=tidy(before.hours + piece.hours))
                own[piece.course or len(own)] = piece
        return {teacher: list(own.values()) for teacher, own in pieces.items()}

    def _borne(self, duty: Duty) -> Iterator[tuple[str, Piece]]:
        """A teacher bears the largest of a duty's charges that fall on them, step by step."""
        offers: list[tuple[str, Piece]] = []
        for section, teacher, hours in duty:
            course = self.problem.courses.of[section]
            takers = {teacher: ONE} if teacher else self.chosen[course]
            offers += [(name, Piece(hours, x, None if teacher else course)) for name, x in takers.items()]
        if len(duty) == 1:
            yield from offers
            return
        for teacher, own in group(offers, lambda offer: offer[0]).items():
            for lower, level in pairwise(sorted({0, *(piece.hours for _, piece in own)})):
                reaching = {piece.taken: piece.course for _, piece in own if piece.hours >= level}
                taken = ONE if ONE in reaching else next(iter(reaching))
                if taken is not ONE and len(reaching) > 1:
                    taken = self.model.any_of(reaching, tag("hours", teacher=teacher), both_ways=True)
                yield teacher, Piece(tidy(level - lower), taken, reaching.get(taken))

    def _same_teacher(self, link: Link) -> None:
        """The linked sections have a teacher in common, unless none of them has any."""
        row = tag("link", section=link.sections[0])
        sections = [self.problem.sections[section] for section in link.sections]
        options = list(map(self.teachers_of, sections))
        shared = {t: self.model.binary(row) for t in options[0] if all(t in others for others in options)}
        for section, teachers in zip(sections, options, strict=True):
            has_one = section.is_open and section.teacher_count == 1 and not section.lesson_teachers
            for teacher, teaches in teachers.items():
                if has_one:  # who must then be the common one
                    self.model.equal(teaches, shared.get(teacher, ZERO), row)
                else:
                    self.model.at_least(total(shared.values()), teaches, row)
                    self.model.at_most(shared.get(teacher, ZERO), teaches, row)
