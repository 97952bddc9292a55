"""Whom phase 1 may choose for a course, once the fixed requirements and pins are applied."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..domain.courses import Course
from ..domain.plans import Assignment
from ..domain.problem import Problem


def required_teachers(problem: Problem, course: Course) -> list[str]:
    """Those whom `must_teach` or a pin puts among its chosen teachers."""
    required = []
    for section in course.open_sections:
        pinned = (pin.teacher for pin in problem.pins_of(section.id) if pin.teacher)
        required += [t for t in (*problem.obliged_to(section), *pinned) if t not in section.lesson_teachers]
    return list(dict.fromkeys(required))


def teachers_for(problem: Problem, course: Course) -> Sequence[str]:
    """The teachers whom phase 1 may give an open course, whatever its times."""
    first, *others = course.open_sections
    able, required = problem.able_to_teach(first), required_teachers(problem, course)
    barred = {t for s in course.open_sections for pin in problem.pins_of(s.id) for t in pin.not_teacher}
    for section in course.open_sections:
        if problem.may_go_unstaffed(section):  # a plan that listed only these would read as a vacancy
            barred.update(section.lesson_teachers)
    if len(required) >= course.teacher_count:
        can = (teacher for teacher in required if problem.teachers[teacher].can(first))
        able = list(can) if len(required) == course.teacher_count else []
    if barred or others:
        able = [t for t in able if t not in barred and all(map(problem.teachers[t].can, others))]
    return able


def teachers_needed(problem: Problem, course: Course) -> int:
    """The fewest teachers that phase 1 may choose for an open course."""
    if all(map(problem.may_go_unstaffed, course.open_sections)):
        return len(required_teachers(problem, course))
    return course.teacher_count


def forced_assignment(problem: Problem) -> Assignment:
    """The given teachers, and those about whom phase 1 has no choice. Every valid assignment includes it."""
    forced = {}
    for course in problem.courses.all:
        if course.open_sections and (needed := teachers_needed(problem, course)):
            options, required = teachers_for(problem, course), required_teachers(problem, course)
            sure = (
                options if len(options) == needed else [teacher for teacher in required if teacher in options]
            )
            forced.update({section.id: tuple(sure) for section in course.open_sections})
    return part_of_assignment(problem, forced)


def part_of_assignment(problem: Problem, chosen: Mapping[str, tuple[str, ...]]) -> Assignment:
    """An assignment in which the open sections have just these teachers, however few they are."""
    # Left open and short of teachers, a section would be taken to have chosen those of its lessons.
    closed = {
        section.id: replace(section, teachers=chosen.get(section.id, ()))
        for section in problem.sections.values()
        if section.is_open
        and section.lesson_teachers
        and len(chosen.get(section.id, ())) < section.teacher_count
    }
    if closed:
        problem = replace(problem, sections=immutabledict({**problem.sections, **closed}))
    return Assignment(problem, chosen)
