"""The rules of phase 2 that look at one teacher's week."""

from dataclasses import replace

from ..common.groups import group_many
from ..domain.rules import Setting
from ..text.language import tr
from ..text.words import count, listing
from .view import View, covered, covered_days, days_of, filled
from .violation import Violation, Violations, about, refs


def teacher_span(view: View, setting: Setting) -> Violations:
    """The latest slot that a teacher has on any day, minus the earliest."""
    for teacher, lessons in covered(view.by_teacher, setting):
        first = min(lesson.meeting.start for lesson in lessons)
        last = max(lesson.meeting.end for lesson in lessons) - 1
        names = [slot.id for slot in view.calendar.slots[first : last + 1]]
        yield about(
            "teacher",
            teacher,
            last - first,
            tr("teaches between {names} and {names2}", names=names[0], names2=names[-1]),
        )


def teacher_idle(view: View, setting: Setting) -> Violations:
    """The free slots between the first and the last class of each day."""
    for teacher, _, lessons in covered_days(view.by_teacher, setting):
        if idle := view.idle_times(lessons):
            text = tr("waits between lessons at {when}", when=listing(view.calendar.labels(idle)))
            yield about("teacher", teacher, len(idle), text, idle)


def teacher_days(view: View, setting: Setting) -> Violations:
    """The teaching days above `max`."""
    for teacher, lessons in covered(view.by_teacher, setting):
        days = len(days_of(lessons))
        if days > setting.max:
            limit = tr(", above the limit of {max}", max=setting.max) if setting.max else ""
            yield about(
                "teacher",
                teacher,
                days - setting.max,
                tr("teaches on {days}{limit}", days=count(days, "day"), limit=limit),
            )


def teacher_day_lessons(view: View, setting: Setting) -> Violations:
    """For each day, the classes above `max`."""
    for teacher, day, lessons in covered_days(view.by_teacher, setting):
        yield from _above_daily_limit(view, setting, teacher, day, len(lessons), "lesson")


def teacher_day_slots(view: View, setting: Setting) -> Violations:
    """For each day, the different slots above `max`."""
    for teacher, day, lessons in covered_days(view.by_teacher, setting):
        yield from _above_daily_limit(view, setting, teacher, day, len(filled(lessons)), "slot")


def teacher_avoid(view: View, setting: Setting) -> Violations:
    """The slots taught that the teacher asked to avoid, or left out of those wanted."""
    for teacher, lessons in covered(view.by_teacher, setting):
        shuns = view.problem.teachers[teacher].shuns
        for accepted in (False, True):
            own = (lesson for lesson in lessons if lesson.spec.is_given_for("teacher", teacher) == accepted)
            if times := sorted(time for lesson in own for time in lesson.times if shuns(time)):
                when = listing(view.calendar.labels(set(times)))
                text = tr("teaches at {when}, which they asked to avoid", when=when)
                yield replace(about("teacher", teacher, len(times), text, times), accepted=accepted)


def morning_or_night(view: View, setting: Setting) -> Violations:
    """1 for a teacher with both a morning and a night class in the week."""
    for teacher, lessons in covered(view.by_teacher, setting):
        if {"morning", "night"} <= set(view.shifts(lessons)):
            yield about("teacher", teacher, 1, tr("teaches both in the morning and at night"))


def meal_break(view: View, setting: Setting) -> Violations:
    """For each day, the listed pairs of slots that are both taught."""
    for teacher, day, lessons in covered_days(view.by_teacher, setting):
        busy = filled(lessons)
        for before, after in setting.pairs:
            if (day, before) in busy and (day, after) in busy:
                slots = listing([view.calendar.label(day, before), view.calendar.slots[after].id])
                text = tr("has no meal break between {slots}", slots=slots)
                yield about("teacher", teacher, 1, text, [(day, before), (day, after)])


def teacher_cohort_once(view: View, setting: Setting) -> Violations:
    """For each day and cohort, the teacher's classes with it beyond the first."""
    for teacher, day, lessons in covered_days(view.by_teacher, setting):
        for cohort, met in group_many(lessons, lambda lesson: lesson.spec.cohorts).items():
            if len(met) > 1:
                message = tr(
                    "Teacher {teacher} meets cohort {cohort} {n} times on {day}.",
                    teacher=teacher,
                    cohort=cohort,
                    n=len(met),
                    day=view.calendar.day_name(day),
                )
                who = refs("teacher", [teacher]) + refs("cohort", [cohort])
                yield Violation(len(met) - 1, message, who, tuple(lesson.time for lesson in met))


def _above_daily_limit(
    view: View, setting: Setting, teacher: str, day: int, amount: int, noun: str
) -> Violations:
    if amount > setting.max:
        text = tr(
            "has {amount} on {day}, above the limit of {max}",
            amount=count(amount, noun),
            day=view.calendar.day_name(day),
            max=setting.max,
        )
        yield about("teacher", teacher, amount - setting.max, text)


RULES = (
    teacher_span,
    teacher_idle,
    teacher_days,
    teacher_day_lessons,
    teacher_day_slots,
    teacher_avoid,
    morning_or_night,
    meal_break,
    teacher_cohort_once,
)
