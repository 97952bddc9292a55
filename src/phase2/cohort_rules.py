"""The rules of phase 2 that look at one cohort's week."""

from ..domain.groups import group, group_many
from ..domain.meetings import Time
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from .idle import charge_idle_slots
from .timetable import Timetable


def cohort_overlap(timetable: Timetable, setting: Setting) -> None:
    """A slot's lessons above the limit."""
    for _, agenda, row in timetable.covered_cohorts(setting):
        for time in agenda.busiest_times if setting.is_hard else agenda.at:
            if agenda.sections_at(time) > setting.max:
                timetable.model.charge_excess(setting, row, agenda.load(time) - setting.max)


def cohort_idle(timetable: Timetable, setting: Setting) -> None:
    """Free slots inside a cohort's day."""
    for _, agenda, row in timetable.covered_cohorts(setting):
        charge_idle_slots(timetable.model, setting, agenda, row)


def cohort_isolated(timetable: Timetable, setting: Setting) -> None:
    """A one-slot lesson, less the lessons in the slots on either side. A longer one is its own neighbour."""
    for _, agenda, row in timetable.covered_cohorts(setting):
        for (day, slot), placements in agenda.at.items():
            if single := [placement for placement in placements if placement.length == 1]:
                neighbours = agenda.load((day, slot - 1)) + agenda.load((day, slot + 1))
                for flag in agenda.flags(single):
                    timetable.model.charge_excess(setting, row, flag - neighbours)


def cohort_one_shift(timetable: Timetable, setting: Setting) -> None:
    """A binary for each day and shift that the cohort's own sections use."""
    for cohort, agenda, row in timetable.covered_cohorts(setting):
        for placements in agenda.on.values():
            own = [placement for placement in placements if placement.section.main_cohort == cohort]
            by_shift = group(own, lambda placement: timetable.calendar.slots[placement.start].shift)
            weeks = [timetable.weeks[section] for section in {placement.section.id for placement in own}]
            if len(by_shift) > 1 and (len(weeks) > 1 or not weeks[0].once_a_day):
                shifts = total(timetable.uses(in_shift, row) for in_shift in by_shift.values())
                timetable.model.charge_excess(setting, row, shifts - 1)


def cohort_path(timetable: Timetable, setting: Setting) -> None:
    """The cohort picks one section of each discipline and part; `clashing` excuses it from picking."""
    model = timetable.model
    by_cohort = group_many(timetable.problem.sections.values(), lambda section: section.cohorts)
    for cohort, _, row in timetable.covered_cohorts(setting):
        clashing = model.binary(row)
        attended: dict[Time, list[Expr]] = {}
        for parallel in group(by_cohort[cohort], lambda section: (section.discipline, section.part)).values():
            picks = [(timetable.weeks[section.id].agenda, model.binary(row)) for section in parallel]
            model.equal(total(picked for _, picked in picks) + clashing, 1, row)
            for time, there in group_many(picks, lambda pick: pick[0].at).items():
                attends = model.excess([agenda.load(time) + picked - 1 for agenda, picked in there], row)
                attended.setdefault(time, []).append(attends)
        for in_slot in attended.values():
            if len(in_slot) > 1:
                model.at_most(total(in_slot), 1, row)
        model.charge(setting, clashing, row)


RULES = (cohort_overlap, cohort_idle, cohort_isolated, cohort_one_shift, cohort_path)
