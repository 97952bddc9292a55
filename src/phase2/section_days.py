"""The days on which one section meets, in one group of alike weeks."""

from collections.abc import Collection, Sequence

from ..domain.entities import Section
from ..solvers.linear import ONE, Expr, total
from ..solvers.model import Model, tag
from .agenda import Agenda
from .layout_choice import LayoutChoice


class SectionDays:
    """Answers the rules' questions about a section's days: from its shapes if it has any, else row by row."""

    def __init__(
        self,
        model: Model,
        section: Section,
        agenda: Agenda,
        choices: Sequence[LayoutChoice],
        once_a_day: bool,
    ) -> None:
        self.model, self.section, self.agenda, self.once_a_day = model, section, agenda, once_a_day
        self.most_lessons = sum(choice.bundle.most_lessons for choice in choices)
        self._choices, self._shapes = choices, choices[0].shapes
        self._row = tag("lessons", section=section.id)
        self._meets: dict[int, Expr] = {}

    @property
    def has_shapes(self) -> bool:
        """Whether a binary picks its whole week, which then has one lesson a day."""
        return self._shapes is not None

    def meets(self, day: int) -> Expr:
        """Exactly 1 if the section has a lesson on that day, else 0."""
        if day not in self._meets:
            agenda, placements = self.agenda, self.agenda.on.get(day, ())
            if self._shapes is not None:
                self._meets[day] = self.pattern({day})
            elif self.once_a_day:
                self._meets[day] = agenda.lessons(placements)
            else:
                atoms = (atom for atom in agenda.busiest_atoms if atom[0] == day)
                flags = [flag for atom in atoms for flag in agenda.flags(agenda.during[atom])]
                self._meets[day] = self.model.any_of(flags, self._row)
                self.model.at_most(self._meets[day], agenda.lessons(placements), self._row)
        return self._meets[day]

    def meets_at_all(self) -> Expr:
        """1 unless its choice of weeks leaves these out."""
        kinds = {placement.kind for placement in self.agenda.placements}
        if any(choice.bundle.slots_range(kinds)[0] for choice in self._choices):
            return ONE
        return self.model.any_of(map(self.meets, self.agenda.on), self._row)

    def pattern(self, on: Collection[int], off: Collection[int] = ()) -> Expr:
        """1 if the section meets on all the days `on` and on none of the days `off`, else 0 or less."""
        if self._shapes is None:
            return total(map(self.meets, on)) - total(map(self.meets, off)) - (len(on) - 1)
        return total(
            chosen
            for shape, chosen in self._shapes
            if all(day in shape for day in on) and not any(day in shape for day in off)
        )
