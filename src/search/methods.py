"""The methods that drive the kernel: colouring, simulated annealing and late acceptance."""

import numpy as np

from .budget import Budget
from .kernel import records
from .parameters import PENALTY, SEARCH
from .tuning import Tuning
from .walker import Walker


def colouring(walker: Walker, budget: Budget, tuning: Tuning) -> None:
    """Colour until every lesson is placed, then mend the other hard rules by a walk that sees only those."""
    effort = 2
    while not walker.has_valid_plan and not budget.is_spent:
        until = budget.moves + effort * walker.root.n_lessons
        while (
            budget.run(records.COLOUR, SEARCH.colouring_steps)
            and budget.moves < until
            and not budget.is_spent
        ):
            pass
        walker.root.temperature = SEARCH.repair_temperatures[
            effort.bit_length() % len(SEARCH.repair_temperatures)
        ]
        until = budget.moves + 100 * effort * walker.root.n_lessons
        while walker.root.n_movable and budget.moves < until:
            if walker.has_valid_plan or budget.is_spent:
                return
            budget.run(records.REPAIR, max(500, 5 * walker.root.n_lessons))
        if not walker.root.n_movable:
            return
        effort *= 2


def annealing(walker: Walker, budget: Budget, tuning: Tuning) -> None:
    """Cool geometrically over the whole budget, between temperatures that sampled moves suggest."""
    if not _start(walker, budget, tuning):
        return
    root, scale = walker.root, walker.space.scale
    typical, smallest = _steps_up(walker, budget)
    hot = tuning.start_temperature * scale if tuning.start_temperature else typical
    cold = (
        tuning.end_temperature * scale
        if tuning.end_temperature
        else min(hot, smallest / SEARCH.frozen_exponent)
    )
    root.penalty, began, penalties = PENALTY.initial * hot, budget.progress, PenaltyManager(walker)
    while not budget.is_spent:
        root.temperature = hot * (cold / hot) ** ((budget.progress - began) / (1 - began or 1))
        root.valid_moves = 0
        budget.run(records.ANNEAL)
        penalties.adjust()
    # Stopped while still hot, the best plan is a poor one. A moment of quick cooling gains most of the rest.
    warm, root.penalty = root.temperature, records.HARD
    for share in budget.last_moment() if warm > 2 * cold else ():
        root.temperature = warm * (cold / warm) ** share
        budget.run(records.ANNEAL)


class PenaltyManager:
    """Keeps hard violations as cheap as they can be while the walk still comes back to valid plans."""

    def __init__(self, walker: Walker) -> None:
        self._walker, self._least, self._away = walker, PENALTY.least, 0

    def adjust(self) -> None:
        """Call after each batch of moves."""
        root = self._walker.root
        self._away = 0 if root.valid_moves else self._away + 1
        price = root.penalty * (PENALTY.increase if self._away else PENALTY.decrease)
        # By then others have closed the gap that a lesson left, and no penalty reopens it.
        if self._away > PENALTY.max_batches_away:
            self._walker.place(self._walker.places(best=True))
            self._least, self._away = self._least * PENALTY.increase_of_least, 0
        root.penalty = min(max(price, self._least * root.temperature), records.HARD)


def late_acceptance(walker: Walker, budget: Budget, tuning: Tuning) -> None:
    """Burke and Bykov's method. A longer history converges later, so a short run sizes a long one."""
    if not _start(walker, budget, tuning):
        return
    root, length = walker.root, tuning.history or SEARCH.first_history
    root.penalty = records.HARD
    ceiling = root.best + _steps_up(walker, budget)[0] * root.n_movable / 2
    while not budget.is_spent:
        began = budget.progress
        _converge(walker, budget, length, ceiling)
        taken, left = max(budget.progress - began, 1e-6), 1 - budget.progress
        if not tuning.history:  # a short run is a rough guide, so the next is at most a tenth of what is left
            share = 0.85 if taken > left / 30 else 0.08
            length = int(min(max(length * left * share / taken, 1), SEARCH.max_history))


def _converge(walker: Walker, budget: Budget, length: int, ceiling: float) -> None:
    history = walker.new_history(length, ceiling)
    level, began, fell = ceiling, budget.moves, budget.moves
    while not budget.is_spent and budget.moves - fell < max(SEARCH.batch, 20 * length, (fell - began) / 20):
        budget.run(records.LATE_ACCEPTANCE)
        if (now := history[:: max(1, length // 64)].mean()) < level:
            level, fell = now, budget.moves
        if budget.progress > 0.97:  # out of time before converging: at least go down to the nearest low point
            history[:] = 0


def _start(walker: Walker, budget: Budget, tuning: Tuning) -> bool:
    colouring(walker, budget, tuning)
    return walker.has_valid_plan and walker.root.n_movable > 0 and not budget.is_spent


def _steps_up(walker: Walker, budget: Budget) -> tuple[float, float]:
    """A typical rise in cost among random moves that break no hard rule, and the smallest."""
    samples, until = walker.new_history(SEARCH.samples + SEARCH.batch), budget.moves + SEARCH.samples
    while budget.moves < until and not budget.is_spent:
        budget.run(records.SAMPLE, SEARCH.samples // 4)
    steps = np.abs(samples[samples != 0])
    unit = walker.space.smallest_price
    return (float(np.median(steps)), min(unit, float(steps.min()))) if len(steps) else (unit, unit)
