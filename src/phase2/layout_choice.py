"""The rows that tie a bundle's placements to one of its layouts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise

from ..classes.layouts import Bundle, ClassKind, Layout
from ..classes.placements import Placement
from ..common.groups import group
from ..domain.calendar import Calendar
from ..solvers.linear import Expr, total
from ..solvers.model import Model, tag
from ..solvers.parameters import FORMULATION
from .agenda import Agenda

Shape = Mapping[int, ClassKind]
"""The kind of class on each teaching day."""


class LayoutChoice:
    """A binary for each layout of a bundle or, if it is `once_a_day`, for each shape of its week.

    With shapes, every rule on days is a plain sum of those, which is as tight as it can be.
    """

    def __init__(
        self, model: Model, calendar: Calendar, bundle: Bundle, agenda: Agenda, once_a_day: bool
    ) -> None:
        self._model, self.bundle, self._agenda = model, bundle, agenda
        self._row = tag("lessons", section=bundle.sections[0])
        self._by_kind = group(agenda.placements, lambda placement: placement.kind)
        self.shapes: list[tuple[Shape, Expr]] | None = None
        self.layouts = (once_a_day and self._choose_shape()) or self._choose_layout()
        if bundle.is_ordered:
            self._keep_order(len(calendar.times), len(calendar.slots))

    def _choose_layout(self) -> list[tuple[Layout, Expr]]:
        layouts = self.bundle.layouts
        choice = list(zip(layouts, self._model.one_of(self._row, len(layouts)), strict=True))
        for kind in self.bundle.kinds:
            wanted = total(chosen * layout.counts.get(kind, 0) for layout, chosen in choice)
            self._model.equal(self._agenda.lessons(self._by_kind.get(kind, ())), wanted, self._row)
        return choice

    def _choose_shape(self) -> list[tuple[Layout, Expr]] | None:
        layouts = self.bundle.layouts
        if not 2 <= self.bundle.most_lessons <= min(len(self._agenda.on), 7):
            return None
        every = ((layout, shape) for layout in layouts for shape in self._shapes_of(layout))
        shapes = list(islice(every, FORMULATION.max_shapes + 1))
        if len(shapes) > FORMULATION.max_shapes:
            return None
        chosen = self._model.one_of(self._row, len(shapes))
        self.shapes = [(shape, taken) for (_, shape), taken in zip(shapes, chosen, strict=True)]
        for (kind, day), placements in group(self._agenda.placements, lambda p: (p.kind, p.day)).items():
            wanted = total(taken for shape, taken in self.shapes if shape.get(day) is kind)
            self._model.equal(self._agenda.lessons(placements), wanted, self._row)
        return [(layout, taken) for (layout, _), taken in zip(shapes, chosen, strict=True)]

    def _shapes_of(self, layout: Layout) -> Iterator[Shape]:
        return self._spread(list(layout.counts.items()), {})

    def _spread(self, counts: Sequence[tuple[ClassKind, int]], shape: Shape) -> Iterator[Shape]:
        """Every way to add these lessons to `shape`, on days of their own."""
        if not counts:
            yield shape
            return
        kind, count = counts[0]
        free = sorted({placement.day for placement in self._by_kind.get(kind, ())} - shape.keys())
        for days in combinations(free, count):
            yield from self._spread(counts[1:], {**shape, **dict.fromkeys(days, kind)})

    def _keep_order(self, week_length: int, day_length: int) -> None:
        """Each numbered lesson that exists starts after the one before it."""

        def position(placement: Placement) -> int:
            return placement.day * day_length + placement.start

        by_index = group(self._agenda.placements, lambda p: p.kind.indices[p.section])
        for before, after in pairwise(by_index[indices] for indices in sorted(by_index)):
            slack = (1 - self._agenda.lessons(after)) * week_length
            later = self._agenda.weighted(after, position) + slack
            self._model.at_most(self._agenda.weighted(before, position) + 1, later, self._row)
