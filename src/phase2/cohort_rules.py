"""The rules of phase 2 that look at one cohort's week."""

from collections.abc import Mapping, Sequence
from itertools import combinations, product

from ..common.groups import group, group_many
from ..domain.atoms import Atom
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag
from .agenda import Agenda, most_at_once
from .idle import charge_idle_slots
from .timetable import Timetable

Picks = Mapping[str, Expr]
"""For each of some parallel sections, 1 if the cohort picks it."""


def cohort_overlap(timetable: Timetable, setting: Setting) -> None:
    """The classes above the limit, at the fullest moment of each slot."""
    for _, agenda, share, row in timetable.covered(setting, "cohort"):
        atoms = agenda.busiest_atoms if setting.is_hard else agenda.during
        crowded = (atom for atom in atoms if most_at_once(agenda.during[atom]) > setting.max)
        for in_slot in group(crowded, timetable.atoms.time).values():
            timetable.model.charge_excess(share, row, *(agenda.load_during(a) - setting.max for a in in_slot))


def cohort_idle(timetable: Timetable, setting: Setting) -> None:
    """Free slots inside a cohort's day."""
    for _, agenda, share, row in timetable.covered(setting, "cohort"):
        charge_idle_slots(timetable, share, agenda, row)


def cohort_isolated(timetable: Timetable, setting: Setting) -> None:
    """A one-slot lesson, less the lessons in the slots on either side. A longer one is its own neighbour."""
    for _, agenda, share, row in timetable.covered(setting, "cohort"):
        for (day, slot), placements in agenda.at.items():
            if single := [placement for placement in placements if placement.length == 1]:
                neighbours = agenda.load((day, slot - 1)) + agenda.load((day, slot + 1))
                for flag in agenda.flags(single):
                    timetable.model.charge_excess(share, row, flag - neighbours)


def cohort_one_shift(timetable: Timetable, setting: Setting) -> None:
    """A binary for each day and shift that the cohort's own sections use."""
    shifts_of = timetable.calendar.shifts_of
    for cohort, agenda, share, row in timetable.covered(setting, "cohort"):
        for placements in agenda.on.values():
            own = [placement for placement in placements if cohort in placement.spec.main_cohorts]
            by_shift = group_many(own, lambda placement: shifts_of(placement.meeting))
            if len(by_shift) > 1:
                shifts = total(timetable.uses(in_shift, row) for in_shift in by_shift.values())
                timetable.model.charge_excess(share, row, shifts - 1)


def cohort_path(timetable: Timetable, setting: Setting) -> None:
    """The cohort picks one section of each discipline and part; `clashing` excuses it from picking."""
    model = timetable.model
    by_cohort = group_many(timetable.problem.sections.values(), lambda section: section.cohorts)
    for cohort, agenda, share, row in timetable.covered(setting, "cohort"):
        clashing, choices = model.binary(row), []
        for parallel in group(by_cohort[cohort], lambda section: (section.discipline, section.part)).values():
            choices.append({section.id: model.binary(row) for section in parallel})
            model.equal(total(choices[-1].values()) + clashing, 1, row)
        for atom in agenda.busiest_atoms:
            if all(p.kind.is_regular and len(p.spec.sections) == 1 for p in agenda.during[atom]):
                _attend_one(model, agenda, atom, choices, row)
            else:
                _attend_no_two(model, agenda, atom, choices, row)
        model.charge(share, clashing, row)


def _attend_one(model: Model, agenda: Agenda, atom: Atom, choices: Sequence[Picks], row: Tag) -> None:
    """At most one picked section meets in the atom."""
    by_section = group(agenda.during[atom], lambda placement: placement.section)
    present = [[name for name in picks if name in by_section] for picks in choices]
    if sum(map(bool, present)) > 1:
        attended = (
            model.excess([agenda.lessons(by_section[name]) + picks[name] - 1 for name in names], row)
            for picks, names in zip(choices, present, strict=True)
        )
        model.at_most(total(attended), 1, row)


def _attend_no_two(model: Model, agenda: Agenda, atom: Atom, choices: Sequence[Picks], row: Tag) -> None:
    """The same pair by pair, where sections may share a class or have two of their own at once."""

    def flags(section: str, other: str) -> list[Expr]:
        placements = (p for p in agenda.during[atom] if section in p.spec.sections)
        return agenda.flags([placement for placement in placements if other not in placement.spec.sections])

    for one, other in combinations(choices, 2):
        for first, second in product(one, other):
            for here, there in product(flags(first, second), flags(second, first)):
                model.at_most(one[first] + other[second] + here + there, 3, row)


RULES = (cohort_overlap, cohort_idle, cohort_isolated, cohort_one_shift, cohort_path)
