"""`lowest_load` held at one level, which leaves a model that is far easier than the one with every level.

Each teacher then needs a known number of hours. Few are left over, so only a few mixes of long and short
sections can make up a teacher's load; and departments that share no section no longer depend on each other.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, takewhile

from ..common.groups import connected, group
from ..common.numbers import floor, tidy
from ..domain.entities import Teacher
from ..domain.problem import Problem
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import tag
from ..solvers.parameters import FORMULATION
from .balance import Loads
from .staffing import Piece, Staffing


def lowest_load_setting(problem: Problem) -> Setting | None:
    """The setting whose level can be held, if there is just one."""
    settings = [setting for setting in problem.settings_of("lowest_load") if setting.weight]
    return settings[0] if len(settings) == 1 else None


class HeldLevel:
    """The rows that hold every balanced workload at or above one level, in place of `setting`."""

    def __init__(self, staffing: Staffing, setting: Setting) -> None:
        self._staffing, self._setting, self._model = staffing, setting, staffing.model
        self._loads = Loads(staffing, staffing.problem.balanced(setting))
        teachers = staffing.problem.teachers.values()
        departments = (
            [list(teachers)]
            if staffing.pooling
            else connected(teachers, lambda teacher: (c.id for c, _ in staffing.courses_of[teacher.id]))
        )
        self._departments = [(members, Loads(staffing, members).available) for members in departments]

    def levels(self) -> list[int]:
        """The levels that a count of hours allows, ascending. Every valid assignment reaches the first."""
        possible = sorted(set(map(floor, self._loads.lowest_levels() or ())))
        return possible[:1] + list(takewhile(self._has_hours_for, possible[1:]))

    def hold(self, level: int) -> None:
        """Add the rows for this level, and its reward as a constant."""
        self._model.charge(self._setting, Expr(constant=-level), tag(self._setting.rule))
        for members, available in self._departments:
            spare = self._spare(members, available, level)
            for teacher in members:
                self._confine(teacher, self._need(teacher, level), spare)

    def _has_hours_for(self, level: int) -> bool:
        return all(self._spare(members, available, level) >= 0 for members, available in self._departments)

    def _spare(self, members: Sequence[Teacher], available: float, level: int) -> float:
        return tidy(available - sum(self._need(teacher, level) for teacher in members))

    def _need(self, teacher: Teacher, level: int) -> float:
        is_bound = self._staffing.problem.is_hard("teaching_hours", teacher.id)
        to_reach = self._loads.hours_to_reach(teacher, level) if teacher.id in self._loads.hours else 0
        return max(to_reach, (teacher.min_hours or 0) if is_bound else 0)

    def _confine(self, teacher: Teacher, need: float, spare: float) -> None:
        """The teacher's sections include one of the mixes of lengths that just meet the need."""
        model, hours = self._model, self._staffing.hours(teacher)
        row = tag(self._setting.rule, teacher=teacher.id)
        model.at_least(hours, need, row)
        model.at_most(hours, need + spare, row)
        self._staffing.most_hours[teacher.id] = need + spare
        options = (
            piece for piece in self._staffing.pieces_of[teacher.id] if piece.taken.terms and piece.hours
        )
        by_length = group(options, lambda piece: piece.hours)
        missing = tidy(need - hours.constant)
        if not 1 < len(
            by_length
        ) <= FORMULATION.max_lengths_in_mixes or not 0 < missing <= FORMULATION.max_sections_in_a_mix * min(
            by_length
        ):
            return
        stock = sorted(((length, self._stock(own)) for length, own in by_length.items()), reverse=True)
        mixes = list(islice(_mixes(stock, missing, spare), FORMULATION.max_mixes + 1))
        if len(mixes) <= FORMULATION.max_mixes:
            chosen = model.one_of(row, len(mixes))
            require = model.equal if spare < min(by_length) else model.at_least
            for length, own in by_length.items():
                wanted = total(taken * mix.get(length, 0) for taken, mix in zip(chosen, mixes, strict=True))
                require(total(piece.taken for piece in own), wanted, row)

    def _stock(self, pieces: Sequence[Piece]) -> int:
        return round(sum(self._model.highest(piece.taken) for piece in pieces))


def _mixes(stock: Sequence[tuple[float, int]], missing: float, spare: float) -> Iterator[Mapping[float, int]]:
    """How many of each length, longest first, make up the missing hours with no section to spare."""
    (length, available), *shorter = stock
    for count in range(available + 1):
        if (left := tidy(missing - count * length)) <= 0:
            if -left <= spare:
                yield {length: count}
            return
        if shorter:
            yield from ({length: count, **rest} for rest in _mixes(shorter, left, spare))
