"""Lessons as people attend them: those that are held as one class under several codes are one."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..domain.calendar import Calendar
from ..domain.entities import Section
from ..domain.meetings import Meeting
from ..domain.plans import Lesson, Plan, joint_classes
from ..text.words import count


@dataclass(frozen=True, eq=False)
class HeldClass:
    """One lesson, or the joined lessons that share its time and room. `teachers` are those busy in it."""

    lessons: tuple[Lesson, ...]
    sections: tuple[Section, ...]
    meeting: Meeting
    teachers: tuple[str, ...]

    @property
    def lesson(self) -> Lesson:
        """The one that stands for them all."""
        return self.lessons[0]

    @property
    def codes(self) -> str:
        """The ids of its sections, as `A + B`."""
        return codes_of(self.sections)

    @property
    def name(self) -> str:
        """The names of its sections, or nothing if none has one."""
        return names_of(self.sections)

    @property
    def cohorts(self) -> tuple[str, ...]:
        """The cohorts that attend it under any of its codes, each once."""
        return tuple(dict.fromkeys(cohort for section in self.sections for cohort in section.cohorts))

    @property
    def attendance(self) -> str:
        """`85 students` for a joint class, since no one section has that figure. Otherwise nothing."""
        students = sum(section.students or 0 for section in self.sections)
        return count(students, "student") if students and len(self.sections) > 1 else ""

    def slots_worth(self, calendar: Calendar) -> int:
        """Its length, which off the grid may be less than the slots that it touches."""
        meeting = self.meeting
        return calendar.slots_worth(
            meeting.length, (meeting.begins, meeting.ends) if meeting.off_grid else None
        )


class HeldClasses:
    """Finds the class in which each lesson of a plan is held."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        joined = [lesson for lesson in plan.lessons if lesson.section in plan.problem.joins]
        self._fellows = {each.key: own for own in joint_classes(plan.problem, joined) for each in own}
        self._led_by: dict[Lesson, HeldClass] = {}

    def of(self, lessons: Iterable[Lesson]) -> list[HeldClass]:
        """Each class once, led by the first of these lessons, so that a cohort reads its own code first."""
        leaders: dict[object, Lesson] = {}
        for lesson in lessons:
            leaders.setdefault(self._fellows.get(lesson.key, [lesson])[0], lesson)
        return [self.led_by(lesson) for lesson in leaders.values()]

    def led_by(self, lesson: Lesson) -> HeldClass:
        """The class of a lesson, with that lesson first. The same lesson always gives the same object."""
        if lesson not in self._led_by:
            problem = self._plan.problem
            lessons = (lesson, *(each for each in self._fellows.get(lesson.key, ()) if each != lesson))
            sections = tuple(problem.sections[each.section] for each in lessons)
            teachers = self._plan.assignment.teachers_in(*lesson.key)
            self._led_by[lesson] = HeldClass(lessons, sections, lesson.meeting(problem.calendar), teachers)
        return self._led_by[lesson]


def codes_of(sections: Iterable[Section]) -> str:
    """The ids of sections that are held together, as `A + B`."""
    return " + ".join(section.id for section in sections)


def names_of(sections: Iterable[Section]) -> str:
    """The different names of sections that are held together, as `Calculus / Analysis`."""
    return " / ".join(dict.fromkeys(section.name for section in sections if section.name))
