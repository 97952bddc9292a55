"""The fixed requirements of phase 2 that the choice of placements does not already meet."""

from itertools import pairwise

from ..domain.meetings import Time
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag, tag
from .agenda import Agenda, most_at_once
from .timetable import Timetable


def no_clashes(timetable: Timetable) -> None:
    """A teacher and a section each hold one class at a time."""
    for teacher, whole in timetable.teachers.items():
        for agenda in whole.by_week:
            _one_at_a_time(timetable.model, agenda, "teacher", teacher)
    for section, weeks in timetable.weeks.items():
        for week in weeks:
            if not week.once_a_day:
                _one_at_a_time(timetable.model, week.agenda, "section", section)


def _one_at_a_time(model: Model, agenda: Agenda, kind: str, holder: str) -> None:
    """Classes that are all given may overlap each other, so each of those gets a row with the rest."""
    row = tag("clash", **{kind: holder})
    for atom in agenda.busiest_atoms:
        placements = agenda.during[atom]
        given = [placement for placement in placements if placement.spec.is_given_for(kind, holder)]
        if len(given) > 1:
            others = agenda.lessons(placement for placement in placements if placement not in given)
            for placement in given:
                model.at_most(others + agenda.lessons([placement]), 1, row)
        elif kind == "section" or most_at_once(placements) > 1:
            model.at_most(agenda.load_during(atom), 1, row)


def pinned_times(timetable: Timetable) -> None:
    """Some lesson starts at each pinned time. A pin on one lesson has already narrowed its placements."""
    for pin in timetable.problem.pins:
        agenda = timetable.sections[pin.section]
        for times in pin.times if pin.lesson is None else ():
            starting = agenda.lessons(placement for placement in agenda.placements if placement.time in times)
            timetable.model.at_least(starting, 1, tag("pin", section=pin.section))


def same_time(timetable: Timetable) -> None:
    """Linked sections fill the same slots, in whichever weeks."""

    def fills(agenda: Agenda, time: Time, row: Tag) -> Expr:
        return timetable.model.any_of(agenda.flags(agenda.at.get(time, ())), row, both_ways=True)

    for link in timetable.problem.links_of("same_time"):
        row = tag("link", section=link.sections[0])
        for first, second in pairwise(timetable.sections[section] for section in link.sections):
            for time in sorted(first.at.keys() | second.at.keys()):
                timetable.model.equal(fills(first, time, row), fills(second, time, row), row)


def different_days(timetable: Timetable) -> None:
    """At most one of the linked sections meets on each day of any week."""
    for link in timetable.problem.links_of("different_days"):
        row = tag("link", section=link.sections[0])
        for agendas in timetable.side_by_side([timetable.sections[section] for section in link.sections]):
            for day in range(len(timetable.calendar.days)):
                meeting = total(timetable.meets(agenda.on.get(day, ()), row) for agenda in agendas)
                timetable.model.at_most(meeting, 1, row)


REQUIREMENTS = (no_clashes, pinned_times, same_time, different_days)
