"""What a partial plan lacks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..common.groups import group
from ..domain.courses import Course
from ..domain.plans import Lesson, Plan
from ..text.language import tr
from ..text.words import count
from .held_classes import HeldClass, HeldClasses, codes_of
from .loads import Vacancy, vacancies


@dataclass(frozen=True)
class Omission:
    """One thing that is lacking. A joint class lacks it once, under its first code."""

    section: str
    lacks: str  # teacher, time or room
    hours: float
    message: str


def left_out(plan: Plan) -> Iterator[Omission]:
    """The teachers, times and rooms that a plan lacks, course by course, in the phases that it reached."""
    vacant = {vacancy.course: vacancy for vacancy in vacancies(plan.assignment)}
    lessons = group(plan.lessons, lambda lesson: lesson.section)
    classes = group(
        HeldClasses(plan).of(plan.lessons), lambda held: plan.problem.courses.of[held.lesson.section]
    )
    for course in plan.problem.courses.all:
        if course in vacant:
            yield _teachers(vacant[course])
        if plan.phase > 1:
            yield from _time(plan, course, lessons.get(course.id, []))
        if plan.phase == 3:
            yield from _rooms(plan, classes.get(course, []))


def _teachers(vacancy: Vacancy) -> Omission:
    wanted = vacancy.course.teacher_count
    if vacancy.places == wanted:
        text = tr("{id} has no teacher.", id=vacancy.codes)
    else:
        text = tr("{id} lacks {n} of its {total} teachers.", id=vacancy.codes, n=vacancy.places, total=wanted)
    return Omission(vacancy.course.id, "teacher", vacancy.hours, text)


def _time(plan: Plan, course: Course, placed: Sequence[Lesson]) -> Iterator[Omission]:
    due = course.sections[0].slots
    if (short := due - sum(lesson.length for lesson in placed)) > 0:
        codes = codes_of(course.sections)
        text = tr("{id} lacks {n} of its {slots}.", id=codes, n=short, slots=count(due, "slot"))
        yield Omission(course.id, "time", plan.problem.calendar.hours_of(short), text)


def _rooms(plan: Plan, classes: Sequence[HeldClass]) -> Iterator[Omission]:
    calendar = plan.problem.calendar
    for held in (held for held in classes if held.lesson.room is None):
        members = zip(held.sections, held.lessons, strict=True)
        if any(section.spec(lesson.index, lesson.length).demand.takes_room for section, lesson in members):
            text = tr("{id} has no room at {when}.", id=held.codes, when=calendar.describe(held.meeting))
            yield Omission(held.lesson.section, "room", calendar.hours_of(held.slots_worth(calendar)), text)
