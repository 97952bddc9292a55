"""`teacher_span`, as a choice of one window of slots for each teacher's whole week."""

from collections.abc import Sequence
from typing import NamedTuple

from ..domain.choices import Placement
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag
from .timetable import Timetable
from .week import Week


class Window(NamedTuple):
    start: int
    end: int

    def holds(self, placement: Placement) -> bool:
        return self.start <= placement.start and placement.end <= self.end


def teacher_span(timetable: Timetable, setting: Setting) -> None:
    """A binary for each window in which a teacher's sections could all lie, priced at its width."""
    model = timetable.model
    for teacher, agenda, row in timetable.covered_teachers(setting):
        weeks = [timetable.weeks[section.id] for section in timetable.assignment.sections_of(teacher)]
        starts = sorted({placement.start for placement in agenda.placements})
        ends = sorted({placement.end for placement in agenda.placements})
        every = (Window(start, end) for start in starts for end in ends if start < end)
        windows = _roomy_enough(list(every), weeks, len(agenda.on))
        chosen = dict(zip(windows, model.one_of(row, len(windows)), strict=True))
        for week in weeks:
            _confine(model, week, chosen, row)
        model.charge(setting, total(taken * (w.end - w.start - 1) for w, taken in chosen.items()), row)


def _roomy_enough(windows: list[Window], weeks: Sequence[Week], days: int) -> list[Window]:
    hours = sum(week.section.hours for week in weeks)
    for week in weeks:
        distinct = {(p.start, p.end): p for p in week.agenda.placements}.values()
        if distinct:
            windows = [window for window in windows if any(map(window.holds, distinct))]
    return [window for window in windows if (window.end - window.start) * days >= hours]


def _confine(model: Model, week: Week, chosen: dict[Window, Expr], row: Tag) -> None:
    """A section's hours can start early, or end late, only as far as the window does."""
    agenda, hours = week.agenda, week.section.hours

    def limit(placements: list[Placement], windows: list[Window]) -> None:
        if len(windows) < len(chosen):
            used = agenda.weighted(placements, lambda placement: placement.length)
            model.at_most(used, total(chosen[window] for window in windows) * hours, row)

    for start in sorted({placement.start for placement in agenda.placements}):
        limit([p for p in agenda.placements if p.start <= start], [w for w in chosen if w.start <= start])
    for end in sorted({placement.end for placement in agenda.placements}):
        limit([p for p in agenda.placements if p.end >= end], [w for w in chosen if w.end >= end])
