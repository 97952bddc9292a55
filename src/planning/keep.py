"""Holding on to the earlier phases of a plan while the rest is solved again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..domain.entities import Pin
from ..domain.errors import InfeasibleError
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..scoring import score
from ..text.language import tr

_MOST_SHOWN = 20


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


def with_pinned_teachers(kept: Plan, pins: Sequence[Pin]) -> Plan:
    """The kept plan with the teachers that new pins name, for the sections whose teacher can be chosen."""
    pinned: dict[str, tuple[str, ...]] = {}
    for pin in (pin for pin in pins if pin.teacher and pin.teacher not in kept.teachers[pin.section]):
        course = kept.problem.courses.of[pin.section]
        if pin.teacher and course.teacher_count == 1 and kept.problem.sections[pin.section].is_open:
            pinned |= {section.id: (pin.teacher,) for section in course.open_sections}
    assignment = Assignment(kept.problem, {**kept.teachers, **pinned})
    return assignment if isinstance(kept, Assignment) else Schedule(assignment, kept.lessons)


def overruled(kept: Plan, pins: Sequence[Pin], phase: int) -> set[str]:
    """The sections whose kept teacher (phase 1) or kept times (phase 2) a new pin contradicts."""
    sections, joins = set[str](), kept.problem.joins
    for pin in (pin for pin in pins if pin.section in kept.teachers):
        starts = {
            each.time for each in kept.lessons if each.section == pin.section and pin.covers(each.index)
        }
        times_hold = starts.isdisjoint(pin.not_times) and not any(map(starts.isdisjoint, pin.times))
        if not (pin.allows_teachers(kept.teachers[pin.section]) if phase == 1 else times_hold):
            sections.update(joins.codes(pin.section) if phase == 1 else joins.partners(pin.section))
    return sections


def pins_keeping(kept: Plan, pins: Sequence[Pin]) -> Iterator[Pin]:
    """Pins that hold every kept choice but those which the new `pins` overrule."""
    problem, free_teachers, free_times = kept.problem, overruled(kept, pins, 1), overruled(kept, pins, 2)
    for section, teachers in kept.teachers.items():
        if section not in free_teachers and problem.sections[section].is_open:
            yield from (Pin(section, teacher=teacher, kept=True) for teacher in teachers)
            if len(teachers) < problem.sections[section].teacher_count + len(
                problem.sections[section].lesson_teachers
            ):
                yield Pin(section, not_teacher=frozenset(problem.teachers).difference(teachers), kept=True)
    for lesson in kept.lessons:
        own = problem.sections[lesson.section]
        picks_weeks = len(own.spec(lesson.index, lesson.length).weeks or own.weeks) > 1
        if lesson.section not in free_times and (picks_weeks or not own.has_fixed_times):
            yield Pin(
                lesson.section,
                lesson.index,
                times=(frozenset({lesson.time}),),
                length=lesson.length,
                kept=True,
                weeks=lesson.meeting(problem.calendar).weeks if picks_weeks else None,
            )


def require_valid(kept: Plan) -> None:
    """What staff chose to keep is reported if it breaks a rule, and never mended behind their back."""
    if violations := score(kept).violations:
        lines = [f"  - {violation.message} ({violation.rule})" for violation in violations[:_MOST_SHOWN]]
        if len(violations) > _MOST_SHOWN:
            lines.append("  - " + tr("And {n} more.", n=len(violations) - _MOST_SHOWN))
        what = tr("teachers") if kept.phase == 1 else tr("times")
        raise InfeasibleError(
            "\n".join([tr("No plan exists with these {what}, which break hard rules:", what=what), *lines])
        )
