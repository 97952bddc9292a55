"""Fills the seats greedily, then anneals in rounds, each aimed at one level of the lowest workload."""

import math
import random
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...common.numbers import floor
from ...domain.entities import Teacher
from ...domain.plans import Assignment
from ...runtime.limits import Limits
from ..parameters import TEACHER_SEARCH
from .moves import Neighbourhood
from .seats import NOBODY, Seat, Seats
from .state import State


class _Best(NamedTuple):
    cost: float
    level: int
    holder: Mapping[Seat, str]


class TeacherSearch:
    """One repeatable search: the same seed and calls give the same assignments, unless time runs out.

    An assignment that it gives keeps to all the rules that it knows. The scorer must still judge it.
    """

    def __init__(self, seats: Seats, seed: int) -> None:
        self._seats, self._hours, self._random = seats, seats.hours, random.Random(seed)
        self._range = seats.price_range
        # The more teachers there are, the rarer must trouble be for all to be free of it at once.
        doublings = math.log2(max(2, len(seats.problem.teachers) / TEACHER_SEARCH.small_staff))
        self._least_penalty = TEACHER_SEARCH.penalty * self._range * doublings
        self._state = State(seats, self._least_penalty)
        self._neighbourhood = Neighbourhood(self._state, self._random)
        settings = [setting for setting in seats.problem.settings_of("lowest_load") if setting.weight]
        self._balanced = list(
            dict.fromkeys(t for setting in settings for t in seats.problem.balanced(setting))
        )
        self._highest = min(map(self._hours.highest_level, settings), default=0)
        self._level, self._stride = self._highest, 1
        self._reward = sum(setting.weight or 0 for setting in settings)
        self._is_large = len(seats.problem.teachers) >= TEACHER_SEARCH.min_exchange_staff
        self._best_level: int | None = None

    def start(self, holders: Mapping[Seat, str], limits: Limits) -> None:
        """Take over these holders, and give each other seat its best teacher, the hardest first."""
        state = self._state
        self._level = self._highest if self._best_level is None else max(self._level, self._best_level)
        self._aim()
        self._set_penalties(TEACHER_SEARCH.construction_penalty * self._range)
        for seat in self._seats.all:
            state.give(seat, holders.get(seat, NOBODY))
        empty = [seat for seat in self._seats.all if seat not in holders]
        short = [name for name, load in state.loads.items() if state.is_short(load)]
        for seat in sorted(empty, key=lambda seat: (len(seat.candidates), not seat.prices, -seat.steps)):
            limits.check()
            state.give(seat, self._best_teacher(seat, self._some_of(short)))

    def anneal(self, moves: int, limits: Limits, heat: float = 1) -> Assignment | None:
        """One round. Gives the best valid assignment of it, if it met any, and sets the next round's aim."""
        self._aim()
        best = self._walk(moves, limits, heat)
        if moves:
            self._next_level(best.level if best else None)
        return self._state.assignment(best.holder) if best else None

    def _next_level(self, reached: int | None) -> None:
        """Down in growing strides until a level is met; then by turns the best one and the next."""
        if reached is not None:
            self._best_level = max(reached, self._best_level or 0)
        if reached is not None and reached >= self._level:
            self._level = min(self._highest, reached + 1)
        else:
            self._level = max(self._best_level or 0, self._level - self._stride)
            self._stride += self._best_level is None

    def _walk(self, moves: int, limits: Limits, heat: float) -> _Best | None:
        neighbourhood, draw = self._neighbourhood, self._random.random
        hot, cold = heat * TEACHER_SEARCH.hot * self._range, TEACHER_SEARCH.cold * self._range
        batch = max(TEACHER_SEARCH.batch, len(self._state.loads))
        self._set_penalties(self._least_penalty / heat)
        best = self._better(None)
        for done in range(0, 0 if neighbourhood.is_empty else moves, batch):
            if limits.is_over(has_solution=best is not None):
                break
            temperature = hot * (cold / hot) ** (done / moves)
            neighbourhood.refocus()
            self._adapt_penalties(done / moves)
            if self._is_large and done // batch % TEACHER_SEARCH.batches_an_exchange == 0:
                self._exchange()
            for _ in range(batch):
                if chain := neighbourhood.chain():
                    neighbourhood.make(chain, -temperature * math.log(1 - draw()))
            best = self._better(best)
        return best

    def _exchange(self) -> None:
        from .exchange import exchange  # needs NumPy, which small problems should not wait for

        exchange(self._state, self._random)

    def _set_penalties(self, penalty: float) -> None:
        for load in self._state.loads.values():
            load.penalty = penalty

    def _adapt_penalties(self, progress: float) -> None:
        """As in breakout search, trouble that stays grows dear until it is passed on to somebody else.

        Toward the end of a round penalties stop falling, so that it closes on a valid assignment.
        """
        decay = 1 - (1 - TEACHER_SEARCH.penalty_decay) * max(0, 1 - progress / TEACHER_SEARCH.closing_from)
        for load in self._state.loads.values():
            load.penalty = self._least_penalty + (load.penalty - self._least_penalty) * decay
        for name in self._neighbourhood.troubled:
            self._state.loads[name].penalty += TEACHER_SEARCH.penalty_increase * self._range

    def _better(self, best: _Best | None) -> _Best | None:
        """The present assignment if it is valid and cheaper than the best."""
        state = self._state
        if any(map(state.has_fault, state.loads.values())):
            return best
        level = self._lowest_workload()
        cost = state.soft_cost() - self._reward * level + self._spread_cost()
        return best if best and best.cost <= cost else _Best(cost, level, dict(state.holder))

    def _spread_cost(self) -> float:
        """Only for telling the better of two assignments, so a hard limit on the spread is merely dear."""
        cost = 0.0
        for setting in self._seats.problem.settings_of("load_spread"):
            loads = self._workloads(self._seats.problem.balanced(setting))
            weight = TEACHER_SEARCH.construction_penalty * self._range if setting.is_hard else setting.weight
            cost += (weight or 0) * max(0, max(loads, default=0) - min(loads, default=0) - setting.max)
        return cost

    def _some_of(self, short: list[str]) -> list[str]:
        """A sample of the teachers who lack hours. It drops from the list those who no longer do."""
        sample: list[str] = []
        while short and len(sample) < min(len(short), TEACHER_SEARCH.sample):
            position = self._random.randrange(len(short))
            if self._state.is_short(self._state.loads[short[position]]):
                sample.append(short[position])
            else:
                short[position] = short[-1]
                short.pop()
        return sample

    def _best_teacher(self, seat: Seat, short: Sequence[str]) -> str:
        """Of those who rank it or are short, and a sample; or of all, if each of those breaks a rule."""
        size = min(len(seat.candidates), TEACHER_SEARCH.sample)
        tried = [*seat.prices, *short, *self._random.sample(seat.candidates, size)]
        rise, teacher = self._cheapest(seat, tried)
        if rise > 2 * self._range and size < len(seat.candidates):
            return self._cheapest(seat, [*seat.candidates, teacher])[1]
        return teacher

    def _cheapest(self, seat: Seat, teachers: Sequence[str]) -> tuple[float, str]:
        state, best = self._state, (self._state.price(seat, NOBODY), NOBODY)
        for teacher in filter(None, teachers):
            load = state.loads[teacher]
            least = state.hours_energy(load, load.steps + seat.steps) - state.hours_energy(load, load.steps)
            if state.price(seat, teacher) + least < best[0] and self._seats.can_take(teacher, seat):
                best = min(best, (state.rise(seat, teacher), teacher), key=lambda option: option[0])
        return best

    def _aim(self) -> None:
        """Ask each balanced teacher for the level and, under `load_spread`, for about the mean workload."""
        hours, problem = self._hours, self._seats.problem
        most = hours.open + max(hours.given.values(), default=0)
        targets = {teacher.id: (hours.to_reach(teacher, self._level), most) for teacher in self._balanced}
        for setting in (
            s for s in problem.settings_of("load_spread") if s.weight != 0 and problem.balanced(s)
        ):
            level = hours.highest_level(setting)
            for teacher in problem.balanced(setting):
                targets[teacher.id] = hours.to_reach(teacher, level), hours.to_reach(teacher, level + 1)
        self._state.aim(targets)

    def _workloads(self, teachers: Iterable[Teacher]) -> list[float]:
        return [self._hours.workload(teacher, self._state.loads[teacher.id].steps) for teacher in teachers]

    def _lowest_workload(self) -> int:
        return floor(min(self._workloads(self._balanced), default=0))
