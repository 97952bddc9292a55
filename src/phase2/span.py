"""`teacher_span`, as a choice of one window of slots for each teacher's whole week."""

from collections.abc import Sequence
from typing import NamedTuple

from ..classes.layouts import Bundle
from ..classes.placements import Placement
from ..common.groups import group
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag
from .agenda import Agenda, Placements
from .timetable import Timetable


class Window(NamedTuple):
    start: int
    end: int

    def holds(self, placement: Placement) -> bool:
        return self.start <= placement.start and placement.end <= self.end


_NO_LESSONS = Window(0, 0)


class _BundleSlots(NamedTuple):
    """What one bundle brings to a teacher's week."""

    placements: Placements
    fewest_slots: int
    most_slots: int
    own_slots: int  # the fewest that it shares with no other class


def teacher_span(timetable: Timetable, setting: Setting) -> None:
    """A binary for each window in which a teacher's classes could all lie, priced at its width."""
    model = timetable.model
    for _, agenda, share, row in timetable.covered(setting, "teacher"):
        by_bundle = group(agenda.placements, lambda placement: timetable.bundle_of[placement.kind])
        loads = [_load(bundle, placements) for bundle, placements in by_bundle.items()]
        starts = sorted({placement.start for placement in agenda.placements})
        ends = sorted({placement.end for placement in agenda.placements})
        every = [Window(start, end) for start in starts for end in ends if start < end]
        windows = _roomy_enough([*every, _NO_LESSONS], loads, len(agenda.on))
        chosen = dict(zip(windows, model.one_of(row, len(windows)), strict=True))
        for load in loads:
            _confine(model, agenda, load, chosen, row)
        model.charge(share, total(taken * max(0, w.end - w.start - 1) for w, taken in chosen.items()), row)


def _load(bundle: Bundle, placements: Placements) -> _BundleSlots:
    kinds = {placement.kind for placement in placements}
    own_slots, _ = bundle.slots_range(kind for kind in kinds if kind.is_regular)
    return _BundleSlots(placements, *bundle.slots_range(kinds), own_slots)


def _roomy_enough(windows: list[Window], loads: Sequence[_BundleSlots], days: int) -> list[Window]:
    for load in loads:
        if load.fewest_slots:
            distinct = {(p.start, p.end): p for p in load.placements}.values()
            windows = [window for window in windows if any(map(window.holds, distinct))]
    slots = sum(load.own_slots for load in loads)
    return [window for window in windows if (window.end - window.start) * days >= slots]


def _confine(model: Model, agenda: Agenda, load: _BundleSlots, chosen: dict[Window, Expr], row: Tag) -> None:
    """A bundle's slots can start early, or end late, only as far as the window does."""

    def limit(placements: list[Placement], windows: list[Window]) -> None:
        if len(windows) < len(chosen):
            used = agenda.weighted(placements, lambda placement: placement.length)
            model.at_most(used, total(chosen[window] for window in windows) * load.most_slots, row)

    for start in sorted({placement.start for placement in load.placements}):
        limit([p for p in load.placements if p.start <= start], [w for w in chosen if w.start <= start])
    for end in sorted({placement.end for placement in load.placements}):
        limit([p for p in load.placements if p.end >= end], [w for w in chosen if w.end >= end])
