"""The candidate classes of one section, teacher or cohort, summed in the ways that rules need."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..classes.placements import Placement
from ..common.groups import group, group_many
from ..domain.atoms import Atom, Atoms
from ..domain.calendar import Calendar
from ..domain.meetings import Time
from ..domain.weeks import Weeks, week_groups
from ..solvers.linear import ZERO, Expr, total

Placements = Sequence[Placement]


class Variables(NamedTuple):
    """The binary of each placement, and the calendar and atoms on which they lie."""

    chosen: Mapping[Placement, Expr]
    calendar: Calendar
    atoms: Atoms


class Agenda:
    """Placements over the whole term or, with `weeks`, those of a group of weeks that they all meet in.

    `one_at_a_time` says that hard rows already keep them from overlapping. Whatever counts classes at one
    time must ask the agendas of `by_week`.
    """

    def __init__(
        self, variables: Variables, placements: Placements, one_at_a_time: bool, weeks: Weeks | None = None
    ) -> None:
        self._variables, self._chosen = variables, variables.chosen
        self.placements = placements
        self.one_at_a_time = one_at_a_time
        self.weeks = weeks
        self._loads: dict[Time, Expr] = {}

    @property
    def share(self) -> float:
        """The part of the term that its weeks are."""
        return len(self.weeks) / self._variables.calendar.weeks if self.weeks else 1

    @cached_property
    def week_sets(self) -> set[Weeks]:
        """The different sets of weeks in which its placements meet."""
        return {placement.kind.weeks for placement in self.placements}

    @cached_property
    def by_week(self) -> Sequence["Agenda"]:
        """An agenda for each group of alike weeks in which it has any placement."""
        agendas = map(self.in_weeks, week_groups(self._variables.calendar.all_weeks, self.week_sets))
        return [agenda for agenda in agendas if agenda.placements]

    def in_weeks(self, weeks: Weeks) -> "Agenda":
        """The agenda of a group of weeks that none of its placements divides."""
        if self.week_sets == {weeks}:
            self.weeks = weeks
            return self
        placements = [placement for placement in self.placements if weeks <= placement.kind.weeks]
        return Agenda(self._variables, placements, self.one_at_a_time, weeks)

    def without(self, section: str) -> "Agenda":
        """The agenda less the classes that it shares with another section."""
        own = [placement for placement in self.placements if section not in placement.spec.sections]
        is_whole = len(own) == len(self.placements)
        return self if is_whole else Agenda(self._variables, own, self.one_at_a_time, self.weeks)

    @cached_property
    def at(self) -> Mapping[Time, Placements]:
        """The placements that count for each slot."""
        return group_many(self.placements, lambda placement: placement.times)

    @cached_property
    def during(self) -> Mapping[Atom, Placements]:
        """The placements that meet in each atom, by the clock."""
        atoms = self._variables.atoms
        return self.at if atoms.are_slots else group_many(self.placements, lambda p: atoms.of(p.meeting))

    @cached_property
    def on(self) -> Mapping[int, Placements]:
        """The placements on each day."""
        return group(self.placements, lambda placement: placement.day)

    @cached_property
    def busiest_atoms(self) -> list[Atom]:
        """The atoms whose placements are no subset of a neighbour's. A limit on these holds for all atoms."""
        atoms = self._variables.atoms
        spans = [p.times if atoms.are_slots else atoms.of(p.meeting) for p in self.placements]
        firsts, lasts = {span[0] for span in spans}, {span[-1] for span in spans}
        busiest, grew = [], False
        for atom in sorted(self.during):
            grew = grew or atom in firsts
            if grew and atom in lasts:
                busiest.append(atom)
                grew = False
        return busiest

    def lessons(self, placements: Iterable[Placement]) -> Expr:
        """How many of these placements are chosen."""
        return total(self._chosen[placement] for placement in placements)

    def weighted(self, placements: Iterable[Placement], weight: Callable[[Placement], float]) -> Expr:
        """The sum of `weight` over those of the placements that are chosen."""
        return total(self._chosen[p] * factor for p in placements if (factor := weight(p)))

    def load(self, time: Time) -> Expr:
        """The number of classes that count for a slot."""
        if time not in self._loads:
            self._loads[time] = self.lessons(self.at[time]) if time in self.at else ZERO
        return self._loads[time]

    def load_during(self, atom: Atom) -> Expr:
        """The number of classes that meet in an atom."""
        return self.load(atom) if self._variables.atoms.are_slots else self.lessons(self.during.get(atom, ()))

    def flags(self, placements: Placements) -> list[Expr]:
        """Sums that are each 0 or 1, for placements that share one slot or one atom."""

        def rivals(placement: Placement) -> Hashable:
            holder = None if self.one_at_a_time else placement.section
            return holder if self.weeks and placement.kind.is_regular else placement.rivalry(holder)

        return [self.lessons(own) for own in group(placements, rivals).values()]


def most_at_once(placements: Placements) -> int:
    """How many of one week's placements in an atom could be chosen, if a section has one at a time."""
    return len({p if p.spec.has_given_time else p.spec.sections[0] for p in placements})
