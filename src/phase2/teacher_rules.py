"""The rules of phase 2 that look at one teacher's week."""

from ..domain.groups import group, group_many
from ..domain.rules import Setting
from ..solvers.linear import total
from ..solvers.model import tag
from .idle import charge_idle_slots
from .span import teacher_span
from .timetable import Timetable


def teacher_idle(timetable: Timetable, setting: Setting) -> None:
    """Free slots inside a teacher's day."""
    for _, agenda, row in timetable.covered_teachers(setting):
        charge_idle_slots(timetable.model, setting, agenda, row)


def teacher_days(timetable: Timetable, setting: Setting) -> None:
    """A binary for each day on which any of a teacher's sections meets."""
    for teacher, agenda, row in timetable.covered_teachers(setting):
        weeks = [timetable.weeks[section.id] for section in timetable.assignment.sections_of(teacher)]
        if min(len(agenda.on), sum(week.most_lessons for week in weeks)) <= setting.max:
            continue
        days = {day: timetable.model.any_of((week.meets(day) for week in weeks), row) for day in agenda.on}
        for (
            time
        ) in agenda.busiest_times:  # implied, but it tells the relaxation that a day holds only so much
            if agenda.sections_at(time) > 1:
                timetable.model.at_most(agenda.load(time), days[time[0]], row)
        timetable.model.charge_excess(setting, row, total(days.values()) - setting.max)


def teacher_day_lessons(timetable: Timetable, setting: Setting) -> None:
    """A day's lessons above the limit."""
    for _, agenda, row in timetable.covered_teachers(setting):
        for placements in agenda.on.values():
            timetable.model.charge_excess(setting, row, agenda.lessons(placements) - setting.max)


def teacher_day_slots(timetable: Timetable, setting: Setting) -> None:
    """A day's slots above the limit."""
    for _, agenda, row in timetable.covered_teachers(setting):
        for placements in agenda.on.values():
            slots = agenda.weighted(placements, lambda placement: placement.length)
            timetable.model.charge_excess(setting, row, slots - setting.max)


def teacher_avoid(timetable: Timetable, setting: Setting) -> None:
    """Each avoided slot that is taught."""
    for teacher, agenda, row in timetable.covered_teachers(setting):
        avoided = sorted(timetable.problem.teachers[teacher].avoid)
        timetable.model.charge(setting, total(map(agenda.load, avoided)), row)


def morning_or_night(timetable: Timetable, setting: Setting) -> None:
    """One binary for any morning lesson, and one for any night lesson."""
    for _, agenda, row in timetable.covered_teachers(setting):
        by_shift = group(agenda.placements, lambda placement: timetable.calendar.slots[placement.start].shift)
        if "morning" in by_shift and "night" in by_shift:
            both = timetable.uses(by_shift["morning"], row) + timetable.uses(by_shift["night"], row) - 1
            timetable.model.charge_excess(setting, row, both)


def meal_break(timetable: Timetable, setting: Setting) -> None:
    """Both slots of a listed pair."""
    for _, agenda, row in timetable.covered_teachers(setting):
        for day in agenda.on:
            for before, after in setting.pairs:
                if (day, before) in agenda.at and (day, after) in agenda.at:
                    both = agenda.load((day, before)) + agenda.load((day, after)) - 1
                    timetable.model.charge_excess(setting, row, both)


def teacher_cohort_once(timetable: Timetable, setting: Setting) -> None:
    """A day's lessons with one cohort, beyond the first."""
    for teacher, agenda, _ in timetable.covered_teachers(setting):
        for placements in agenda.on.values():
            for cohort, shared in group_many(placements, lambda placement: placement.section.cohorts).items():
                row = tag(setting.rule, teacher=teacher, cohort=cohort)
                timetable.model.charge_excess(setting, row, agenda.lessons(shared) - 1)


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
