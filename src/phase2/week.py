"""One section's lessons: which layout they follow, and on which days they fall."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise

from ..domain.choices import Kind, Layout, Placement, is_ordered, kinds_of
from ..domain.entities import Section
from ..domain.groups import group
from ..domain.problem import Problem
from ..solvers.linear import Expr, total
from ..solvers.model import Model, tag
from .agenda import Agenda

_MOST_SHAPES = 120

Shape = Mapping[int, Kind]
"""The kind of lesson on each teaching day."""


class Week:
    """Ties a section's placements to its layouts, and answers the rules' questions about its days.

    A section with one lesson a day gets a binary for each shape of its week. Every rule on days is then a
    plain sum of those, which is as tight as it can be. Otherwise the days are linked row by row.
    """

    def __init__(
        self, model: Model, problem: Problem, section: Section, layouts: Sequence[Layout], agenda: Agenda
    ) -> None:
        self.model, self.section, self.agenda = model, section, agenda
        self.most_lessons = max((sum(layout.counts.values()) for layout in layouts), default=0)
        self.once_a_day = self.most_lessons < 2 or (
            problem.is_hard("one_lesson_a_day", section.id) and not section.has_fixed_times
        )
        self._row = tag("lessons", section=section.id)
        self._by_kind = group(agenda.placements, lambda placement: placement.kind)
        self._meets: dict[int, Expr] = {}
        self._shapes: list[tuple[Shape, Expr]] | None = None
        self.layouts = self._choose_shape(layouts) or self._choose_layout(layouts)
        if is_ordered(problem, section):
            self._keep_order(len(problem.calendar.times), len(problem.calendar.slots))

    @property
    def has_shapes(self) -> bool:
        return self._shapes is not None

    def meets(self, day: int) -> Expr:
        """Exactly 1 if the section has a lesson on that day, else 0."""
        if day not in self._meets:
            placements = self.agenda.on.get(day, ())
            if self._shapes is not None:
                self._meets[day] = self.pattern({day})
            elif self.once_a_day:
                self._meets[day] = self.agenda.lessons(placements)
            else:
                slots = [self.agenda.load(time) for time in self.agenda.busiest_times if time[0] == day]
                self._meets[day] = self.model.any_of(slots, self._row)
                self.model.at_most(self._meets[day], self.agenda.lessons(placements), self._row)
        return self._meets[day]

    def pattern(self, on: Collection[int], off: Collection[int] = ()) -> Expr:
        """1 if the section meets on all the days `on` and on none of the days `off`, else 0 or less."""
        if self._shapes is None:
            return total(map(self.meets, on)) - total(map(self.meets, off)) - (len(on) - 1)
        return total(
            chosen
            for shape, chosen in self._shapes
            if all(day in shape for day in on) and not any(day in shape for day in off)
        )

    def _choose_layout(self, layouts: Sequence[Layout]) -> list[tuple[Layout, Expr]]:
        choice = list(zip(layouts, self.model.one_of(self._row, len(layouts)), strict=True))
        for kind in kinds_of(layouts):
            wanted = total(chosen * layout.counts.get(kind, 0) for layout, chosen in choice)
            self.model.equal(self.agenda.lessons(self._by_kind.get(kind, ())), wanted, self._row)
        return choice

    def _choose_shape(self, layouts: Sequence[Layout]) -> list[tuple[Layout, Expr]] | None:
        if not self.once_a_day or not 2 <= self.most_lessons <= min(len(self.agenda.on), 7):
            return None
        every = (
            (layout, shape) for layout in layouts for shape in self._spread(list(layout.counts.items()), {})
        )
        shapes = list(islice(every, _MOST_SHAPES + 1))
        if len(shapes) > _MOST_SHAPES:
            return None
        chosen = self.model.one_of(self._row, len(shapes))
        self._shapes = [(shape, taken) for (_, shape), taken in zip(shapes, chosen, strict=True)]
        for (kind, day), placements in group(self.agenda.placements, lambda p: (p.kind, p.day)).items():
            wanted = total(taken for shape, taken in self._shapes if shape.get(day) is kind)
            self.model.equal(self.agenda.lessons(placements), wanted, self._row)
        return [(layout, taken) for (layout, _), taken in zip(shapes, chosen, strict=True)]

    def _spread(self, counts: Sequence[tuple[Kind, int]], shape: Shape) -> Iterator[Shape]:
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

        by_index = group(self.agenda.placements, lambda placement: placement.kind.indices)
        for before, after in pairwise(by_index[indices] for indices in sorted(by_index)):
            slack = (1 - self.agenda.lessons(after)) * week_length
            later = self.agenda.weighted(after, position) + slack
            self.model.at_most(self.agenda.weighted(before, position) + 1, later, self._row)
