"""Who teaches what, what nobody teaches, and the figures by which assignments are compared."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ..common.groups import connected
from ..common.numbers import tidy
from ..domain.courses import Course
from ..domain.entities import LessonKey, Section, Teacher, choice_label
from ..domain.plans import Assignment
from ..text.language import tr
from .figures import figure
from .held_classes import codes_of, names_of


@dataclass(frozen=True)
class Teaching:
    """One entry of a teacher's load: a section, or several that are joined.

    `section` stands for them all, and `rank` is its place in the teacher's ranking if it `is_chosen`.
    `hours` is None where the teacher simply bears the section's load.
    """

    section: Section
    codes: str
    name: str
    is_chosen: bool
    rank: int | None
    choice: str
    hours: float | None

    @property
    def note(self) -> str:
        """`1st`, or `given: 1.5 h`."""
        return self.choice if self.hours is None else f"{self.choice}: {figure(self.hours)} h"


@dataclass(frozen=True)
class Vacancy:
    """A course that lacks `places` of its teachers, and the hours that they would bear."""

    course: Course
    places: int
    hours: float

    @property
    def codes(self) -> str:
        """The ids of the course's sections, as `A + B`."""
        return codes_of(self.course.sections)


@dataclass(frozen=True)
class LoadFigures:
    """The figures by which assignments are compared. `teachers` holds each one's hours and workload.

    `lowest` and `highest` are among the balanced teachers, or among all if none is balanced. `first_choices`
    counts those of the `chosen_sections` open courses that went to a first choice.
    """

    teachers: Mapping[str, Mapping[str, float]]
    lowest: float
    highest: float
    spread: float
    first_choices: int
    chosen_sections: int
    unstaffed_hours: float


def load_figures(assignment: Assignment) -> LoadFigures:
    """Measure an assignment's workloads, first choices and unstaffed hours."""
    problem = assignment.problem
    teachers = {
        t: {"hours": assignment.hours(t), "workload": assignment.workload(t)} for t in problem.teachers
    }
    balanced = [teacher.id for teacher in problem.teachers.values() if teacher.balanced] or teachers
    loads = [teachers[teacher]["workload"] for teacher in balanced] or [0]
    open_courses = [course for course in problem.courses.all if course.open_sections]
    return LoadFigures(
        teachers,
        min(loads),
        max(loads),
        tidy(max(loads) - min(loads)),
        sum(_has_first_choice(assignment, course) for course in open_courses),
        len(open_courses),
        tidy(sum(vacancy.hours for vacancy in vacancies(assignment))),
    )


def chosen_teachers(assignment: Assignment, course: Course) -> tuple[str, ...]:
    """Those who hold the places that phase 1 fills in an open course."""
    return assignment.main_teachers(course.open_sections[0])


def vacancies(assignment: Assignment) -> list[Vacancy]:
    """The open courses that have fewer teachers than they take."""
    courses, found = assignment.problem.courses, []
    for course in (course for course in courses.all if course.open_sections):
        if (places := course.teacher_count - len(chosen_teachers(assignment, course))) > 0:
            found.append(Vacancy(course, places, tidy(places * courses.open_hours(course))))
    return found


def teaching_of(assignment: Assignment, teacher: Teacher) -> list[Teaching]:
    """Sections that share a class of this teacher are one entry, since its hours count only once.

    Two for which the teacher was chosen stay apart, since each has a rank and can be reassigned.
    """
    entries = []
    shared = partial(_joint_lessons, assignment, teacher)
    for courses in connected(assignment.courses_of(teacher.id), shared):
        chosen = [course for course in courses if _is_chosen(assignment, teacher, course)]
        given = [course for course in courses if course not in chosen]
        entries.append(_teaching(assignment, teacher, [*chosen[:1], *given]))
        entries += (_teaching(assignment, teacher, [course]) for course in chosen[1:])
    return entries


def _joint_lessons(assignment: Assignment, teacher: Teacher, course: Course) -> Iterator[LessonKey]:
    """The first lesson of each class of the course that may be joint, and in which the teacher is busy."""
    joins = assignment.problem.joins
    for section in (section for section in course.sections if section.id in joins):
        for index in range(len(section.taught)):
            if teacher.id in assignment.teachers_in(section.id, index):
                yield joins.members(section.id, index)[0]


def _is_chosen(assignment: Assignment, teacher: Teacher, course: Course) -> bool:
    return bool(course.open_sections) and teacher.id in chosen_teachers(assignment, course)


def _teaching(assignment: Assignment, teacher: Teacher, courses: Sequence[Course]) -> Teaching:
    first, sections = courses[0], [section for course in courses for section in course.sections]
    is_chosen = _is_chosen(assignment, teacher, first)
    rank = first.rank(teacher) if is_chosen else None
    of_that_rank = (section for section in first.open_sections if teacher.rank(section) == rank)
    best = next(of_that_rank, (first.open_sections or sections)[0])
    hours = tidy(sum(assignment.hours_in(teacher.id, section.id) for section in sections))
    skips_weeks = bool(best.weeks) or any(spec.weeks for spec in best.taught)
    is_plain = len(courses) == 1 and hours == first.load_hours and not skips_weeks
    choice = choice_label(teacher, best) if is_chosen else tr("given")
    labels = (codes_of(sections), names_of(sections))
    return Teaching(best, *labels, is_chosen, rank, choice, None if is_plain else hours)


def _has_first_choice(assignment: Assignment, course: Course) -> bool:
    teachers = assignment.problem.teachers
    return any(course.rank(teachers[teacher]) == 0 for teacher in chosen_teachers(assignment, course))
