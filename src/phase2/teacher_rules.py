"""The rules of phase 2 that look at one teacher's week."""

from ..common.groups import group_many
from ..domain.meetings import Time
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag, tag
from .agenda import Agenda, most_at_once
from .idle import charge_idle_slots
from .span import teacher_span
from .timetable import Timetable


def teacher_idle(timetable: Timetable, setting: Setting) -> None:
    """Free slots inside a teacher's day."""
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        charge_idle_slots(timetable, share, agenda, row)


def teacher_days(timetable: Timetable, setting: Setting) -> None:
    """A binary for each day on which any of a teacher's classes meets."""
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        bundles = {timetable.bundle_of[placement.kind] for placement in agenda.placements}
        if min(len(agenda.on), sum(bundle.most_lessons for bundle in bundles)) <= setting.max:
            continue
        days = {day: timetable.meets(placements, row) for day, placements in agenda.on.items()}
        # These rows are implied, but they tell the relaxation that a day holds only so much.
        for atom in agenda.busiest_atoms:
            if most_at_once(agenda.during[atom]) > 1:
                for flag in agenda.flags(agenda.during[atom]):
                    timetable.model.at_most(flag, days[atom[0]], row)
        timetable.model.charge_excess(share, row, total(days.values()) - setting.max)


def teacher_day_lessons(timetable: Timetable, setting: Setting) -> None:
    """A day's lessons above the limit."""
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        for placements in agenda.on.values():
            timetable.model.charge_excess(share, row, agenda.lessons(placements) - setting.max)


def teacher_day_slots(timetable: Timetable, setting: Setting) -> None:
    """A day's slots above the limit."""
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        for day in agenda.on:
            slots = total(_fills(timetable.model, agenda, time, row) for time in agenda.at if time[0] == day)
            timetable.model.charge_excess(share, row, slots - setting.max)


def teacher_avoid(timetable: Timetable, setting: Setting) -> None:
    """Each avoided slot that is taught."""
    for teacher, agenda, share, row in timetable.covered(setting, "teacher"):
        shunned = set(filter(timetable.problem.teachers[teacher].shuns, agenda.at))
        taught = (p for time in sorted(shunned) for p in agenda.at[time])
        charged = (p for p in taught if not (setting.is_hard and p.spec.is_given_for("teacher", teacher)))
        timetable.model.charge(share, agenda.lessons(charged), row)


def morning_or_night(timetable: Timetable, setting: Setting) -> None:
    """One binary for any morning lesson, and one for any night lesson."""
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        by_shift = group_many(agenda.placements, lambda p: timetable.calendar.shifts_of(p.meeting))
        if "morning" in by_shift and "night" in by_shift:
            both = timetable.uses(by_shift["morning"], row) + timetable.uses(by_shift["night"], row) - 1
            timetable.model.charge_excess(share, row, both)


def meal_break(timetable: Timetable, setting: Setting) -> None:
    """Both slots of a listed pair."""
    model = timetable.model
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        for day in agenda.on:
            for before, after in setting.pairs:
                if (day, before) in agenda.at and (day, after) in agenda.at:
                    both = _fills(model, agenda, (day, before), row) + _fills(
                        model, agenda, (day, after), row
                    )
                    model.charge_excess(share, row, both - 1)


def teacher_cohort_once(timetable: Timetable, setting: Setting) -> None:
    """A day's lessons with one cohort, beyond the first."""
    for teacher, agenda, share, _ in timetable.covered(setting, "teacher"):
        for placements in agenda.on.values():
            for cohort, shared in group_many(placements, lambda placement: placement.spec.cohorts).items():
                row = tag(setting.rule, teacher=teacher, cohort=cohort)
                timetable.model.charge_excess(share, row, agenda.lessons(shared) - 1)


def _fills(model: Model, agenda: Agenda, time: Time, row: Tag) -> Expr:
    """1 if any class counts for the slot."""
    return model.any_of(agenda.flags(agenda.at[time]), row)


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
