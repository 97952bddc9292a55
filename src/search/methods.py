"""The methods that drive the kernel: colouring, simulated annealing and late acceptance."""

import numpy as np

from .budget import BATCH, Budget
from .kernel import records
from .tuning import Tuning
from .walker import Walker

_COLOURING_STEPS = 50
_REPAIR_TEMPERATURES = (0.15, 0.1, 0.2, 0.07)  # in hard violations
_SAMPLES = 20_000
_FROZEN = 9  # at the end, the smallest step up is accepted once in e**9 tries
_LEAST_HARD_PRICE = 12.0  # temperatures
_LONGEST_AWAY = 60  # batches without a valid plan, over which the price has risen 300-fold
_FIRST_HISTORY, _LONGEST_HISTORY = 20, 4_000_000


def colouring(walker: Walker, budget: Budget, tuning: Tuning) -> None:
    """Colour until every lesson is placed, then mend the other hard rules by a walk that sees only those."""
    effort = 2
    while not walker.has_valid_plan and not budget.is_spent:
        until = budget.moves + effort * walker.root.n_lessons
        while budget.run(records.COLOUR, _COLOURING_STEPS) and budget.moves < until and not budget.is_spent:
            pass
        walker.root.temperature = _REPAIR_TEMPERATURES[effort.bit_length() % len(_REPAIR_TEMPERATURES)]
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
    cold = tuning.end_temperature * scale if tuning.end_temperature else min(hot, smallest / _FROZEN)
    root.penalty, began, penalties = 20 * hot, budget.progress, PenaltyManager(walker)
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
        self._walker, self._least, self._away = walker, _LEAST_HARD_PRICE, 0

    def adjust(self) -> None:
        """Call after each batch of moves."""
        root = self._walker.root
        self._away = 0 if root.valid_moves else self._away + 1
        price = root.penalty * (1.1 if self._away else 0.98)
        if (
            self._away > _LONGEST_AWAY
        ):  # others have closed the gap that a lesson left, and no price reopens it
            self._walker.place(self._walker.places(best=True))
            self._least, self._away = self._least * 1.5, 0
        root.penalty = min(max(price, self._least * root.temperature), records.HARD)


def late_acceptance(walker: Walker, budget: Budget, tuning: Tuning) -> None:
    """Burke and Bykov's method. A longer history converges later, so a short run sizes a long one."""
    if not _start(walker, budget, tuning):
        return
    root, length = walker.root, tuning.history or _FIRST_HISTORY
    root.penalty = records.HARD
    ceiling = root.best + _steps_up(walker, budget)[0] * root.n_movable / 2
    while not budget.is_spent:
        began = budget.progress
        _converge(walker, budget, length, ceiling)
        taken, left = max(budget.progress - began, 1e-6), 1 - budget.progress
        if not tuning.history:  # a short run is a rough guide, so the next is at most a tenth of what is left
            share = 0.85 if taken > left / 30 else 0.08
            length = int(min(max(length * left * share / taken, 1), _LONGEST_HISTORY))


def _converge(walker: Walker, budget: Budget, length: int, ceiling: float) -> None:
    history = walker.new_history(length, ceiling)
    level, began, fell = ceiling, budget.moves, budget.moves
    while not budget.is_spent and budget.moves - fell < max(BATCH, 20 * length, (fell - began) / 20):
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
    samples, until = walker.new_history(_SAMPLES + BATCH), budget.moves + _SAMPLES
    while budget.moves < until and not budget.is_spent:
        budget.run(records.SAMPLE, _SAMPLES // 4)
    steps = np.abs(samples[samples != 0])
    unit = walker.space.smallest_price
    return (float(np.median(steps)), min(unit, float(steps.min()))) if len(steps) else (unit, unit)
