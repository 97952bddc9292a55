"""Carrying a plan over to another version of its problem."""

from collections.abc import Iterator
from dataclasses import replace

from .plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from .problem import Problem


def rebased(plan: Plan, problem: Problem) -> Plan:
    """The same choices as a plan of `problem`, less those about anything that it does not have."""
    teachers = {
        section: tuple(teacher for teacher in chosen if teacher in problem.teachers)
        for section, chosen in plan.teachers.items()
    }
    assignment = Assignment(problem, teachers, plan.assignment.run)
    if isinstance(plan, Assignment):
        return assignment
    lessons = tuple(_in_calendar(plan, problem))
    schedule = Schedule(assignment, lessons, plan.schedule.run)
    if isinstance(plan, Schedule):
        return schedule
    rooms = {each.key: each.room for each in lessons if each.room and each.room in problem.rooms}
    return RoomPlan(schedule, rooms, plan.run)


def _in_calendar(plan: Plan, problem: Problem) -> Iterator[Lesson]:
    """Days and slots are matched by name, since the calendar may have gained or lost some."""
    old, new = plan.problem.calendar, problem.calendar
    days, slots = (
        {name: n for n, name in enumerate(new.days)},
        {slot.id: n for n, slot in enumerate(new.slots)},
    )
    for lesson in plan.lessons:
        day, start = days.get(old.days[lesson.day]), slots.get(old.slots[lesson.start].id)
        if lesson.section in problem.sections and day is not None and start is not None:
            yield _as_set(
                problem, lesson if lesson.time == (day, start) else replace(lesson, day=day, start=start)
            )


def _as_set(problem: Problem, lesson: Lesson) -> Lesson:
    """The lesson without the weeks and clock times that were never its to choose, which the problem sets."""
    if lesson.weeks is None and lesson.begins is None:
        return lesson
    section = problem.sections[lesson.section]
    options = section.spec(lesson.index, lesson.length).weeks or section.weeks
    is_a_choice = len(options) > 1 and frozenset(lesson.weeks or ()) in options
    return replace(lesson, weeks=lesson.weeks if is_a_choice else None, begins=None, ends=None)


def without_runs(plan: Plan) -> Plan:
    """A kept phase was not solved now, and what was proven about it may no longer hold."""
    if isinstance(plan, Assignment):
        return replace(plan, run=None)
    schedule = Schedule(replace(plan.assignment, run=None), plan.lessons)
    return schedule if isinstance(plan, Schedule) else RoomPlan(schedule, plan.rooms)
