"""Which choices of phase 1 can be made as counts, where most teachers are alike to most courses.

To a course, all the teachers who do not rank it differ little. A pooled model gives the course one variable
for "any of those", and each teacher a count of such courses by their hours. It forgets which courses those
are, so it is a relaxation, whose size grows with the lists of preferences and not as teachers × courses.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..classes.candidates import teachers_for
from ..classes.prices import Prices
from ..common.groups import group
from ..domain.courses import Course
from ..domain.problem import Problem
from ..solvers.parameters import FORMULATION


class TeacherPool(NamedTuple):
    """Courses of equal hours that the same teachers may take."""

    courses: Sequence[Course]
    teachers: Sequence[str]
    hours: float


class Pooling:
    """The pools of a problem that make its model smaller, and the teachers who rank each pooled course."""

    def __init__(self, problem: Problem) -> None:
        open_courses = [course for course in problem.courses.all if course.open_sections]
        candidates = {course: teachers_for(problem, course) for course in open_courses}
        linked = {section for link in problem.links_of("same_teacher") for section in link.sections}
        simple = (course for course in open_courses if _stands_alone(problem, course, linked))
        alike = group(simple, lambda course: (id(candidates[course]), problem.courses.open_hours(course)))
        prices = Prices(problem)
        self.pools = [
            TeacherPool(own, candidates[own[0]], hours) for (_, hours), own in alike.items() if own[1:]
        ]
        self.listed: Mapping[Course, Sequence[str]] = {
            course: [teacher for teacher in prices.listed(course) if teacher in able]
            for pool in self.pools
            for able in [set(pool.teachers)]
            for course in pool.courses
        }
        self.whole_size = sum(map(len, candidates.values()))
        own_choices = sum(len(self.listed.get(course, teachers)) for course, teachers in candidates.items())
        self.size = own_choices + len(self.listed) + sum(len(pool.teachers) for pool in self.pools)

    @property
    def pays(self) -> bool:
        """Whether the whole model is large, and this one is several times smaller."""
        return self.whole_size > max(FORMULATION.max_unpooled_size, FORMULATION.min_pooling_gain * self.size)


def _stands_alone(problem: Problem, course: Course, linked: set[str]) -> bool:
    """Whether one teacher takes all of it, and nothing else depends on which."""
    is_simple = course.teacher_count == 1 and not course.given_teachers
    return is_simple and all(
        section.id not in linked and len(problem.joins.partners(section.id)) == len(course.sections)
        for section in course.sections
    )
