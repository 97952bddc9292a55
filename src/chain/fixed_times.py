"""Settling the times before the teachers, so that phase 1 sees them all."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from immutabledict import immutabledict

from ..classes.candidates import teachers_for, teachers_needed
from ..domain.entities import Pin, Section
from ..domain.plans import Assignment, Lesson
from ..domain.problem import Problem
from ..phase2 import timetable_model
from ..portfolio.job import Job
from ..solvers.ranking import NoSolution
from .no_goods import relaxed_assignment


def time_pins(problem: Problem, lessons: Iterable[Lesson]) -> Iterator[Pin]:
    """Pins that hold these lessons at their times and in their weeks, where the problem does not already."""
    for lesson in lessons:
        own = problem.sections[lesson.section]
        picks_weeks = len(own.spec(lesson.index, lesson.length).weeks or own.weeks) > 1
        if picks_weeks or not own.has_fixed_times:
            weeks = lesson.meeting(problem.calendar).weeks if picks_weeks else None
            times = (frozenset({lesson.time}),)
            yield Pin(lesson.section, lesson.index, times=times, length=lesson.length, kept=True, weeks=weeks)


def with_times_first(job: Job, problem: Problem) -> Problem | None:
    """The problem pinned to a timetable that suits all but the teachers who are yet to be chosen.

    None if none was found in time. Raises `NoSolution` if there is none, since no plan then exists.
    """
    sections = {name: _when_somebody_is_free(problem, section) for name, section in problem.sections.items()}
    unstaffed = Assignment(replace(problem, sections=immutabledict(sections)), {})
    timetable = timetable_model(relaxed_assignment(unstaffed, []), job.limits)
    result = job.engine.solve(timetable.model, job.limits)
    if result.status == "infeasible":
        raise NoSolution(proven=True)
    if result.values is None:
        return None
    return replace(problem, pins=(*problem.pins, *time_pins(problem, timetable.read(result.values).lessons)))


def _when_somebody_is_free(problem: Problem, section: Section) -> Section:
    """A section that must be staffed cannot meet while all who may teach it are away."""
    course = problem.courses.of[section.id]
    if (
        problem.accept_given
        or section.lesson_teachers
        or not section.is_open
        or not teachers_needed(problem, course)
    ):
        return section
    away = {problem.teachers[teacher].unavailable for teacher in teachers_for(problem, course)}
    return replace(section, unavailable=section.unavailable | frozenset.intersection(*away or [frozenset()]))
