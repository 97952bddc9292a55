"""The fixed requirements of phase 2 that the choice of placements does not already meet."""

from itertools import pairwise

from ..solvers.linear import total
from ..solvers.model import tag
from .timetable import Timetable


def no_clashes(timetable: Timetable) -> None:
    """A teacher and a section each hold one lesson at a time."""
    for teacher, agenda in timetable.teachers.items():
        for time in agenda.busiest_times:
            if agenda.sections_at(time) > 1:
                timetable.model.at_most(agenda.load(time), 1, tag("clash", teacher=teacher))
    for section, week in timetable.weeks.items():
        if not week.once_a_day:
            for time in week.agenda.busiest_times:
                timetable.model.at_most(week.agenda.load(time), 1, tag("clash", section=section))


def pinned_times(timetable: Timetable) -> None:
    """Some lesson starts at each pinned time. A pin on one lesson has already narrowed its placements."""
    for pin in timetable.problem.pins:
        agenda = timetable.weeks[pin.section].agenda
        for times in pin.times if pin.lesson is None else ():
            starting = agenda.lessons(placement for placement in agenda.placements if placement.time in times)
            timetable.model.at_least(starting, 1, tag("pin", section=pin.section))


def same_time(timetable: Timetable) -> None:
    """Linked sections fill the same slots."""
    for link in timetable.problem.links_of("same_time"):
        row = tag("link", section=link.sections[0])
        for first, second in pairwise(timetable.weeks[section].agenda for section in link.sections):
            for time in sorted(first.at.keys() | second.at.keys()):
                timetable.model.equal(first.load(time), second.load(time), row)


def different_days(timetable: Timetable) -> None:
    """At most one of the linked sections meets on each day."""
    for link in timetable.problem.links_of("different_days"):
        for day in range(len(timetable.calendar.days)):
            meeting = total(timetable.weeks[section].meets(day) for section in link.sections)
            timetable.model.at_most(meeting, 1, tag("link", section=link.sections[0]))


REQUIREMENTS = (no_clashes, pinned_times, same_time, different_days)
