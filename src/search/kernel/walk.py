"""The loop of the search: make a move, keep it or undo it, and remember the best plan seen."""

from .fits import fits, free_room
from .focus import refocus
from .moves import random_move
from .native import CELL, CHANGE, HISTORY, LESSON, TARGET, Record, exponential, jit, number
from .records import ANNEAL, HARD, HARD_SHIFT, LATE_ACCEPTANCE, NONE, REPAIR, SAMPLE
from .state import begin_move, drop, lift, seat, set_kind, undo


@jit
def walk(k: Record, method: int, moves: int) -> int:
    """Try up to `moves` moves, or until the cost meets the goal. Gives the number that were tried."""
    k.n_focus = 0
    if method == REPAIR:
        refocus(k)
    energy, k.screens = _energy(k, method), method in (ANNEAL, LATE_ACCEPTANCE)
    for tried in range(moves):
        if k.best <= k.goal:
            return tried
        begin_move(k)
        k.allowance, k.refused = _allowance(k, method, energy), False
        if random_move(k):
            proposed = _energy(k, method)
            k.refused = not _accepts(k, method, proposed - energy)
            if not k.refused:
                energy = proposed
                track_best(k)
        elif not k.refused:  # it did not come off, so it was never a proposal
            undo(k)
            continue
        if k.refused:
            undo(k)
        if method == LATE_ACCEPTANCE:
            _note_history(k, energy)
        k.valid_moves += k.cost < HARD
    return moves


@jit
def _energy(k: Record, method: int) -> float:
    """What the walk minimises: the cost, with hard violations at a price."""
    if method == REPAIR:
        return float(k.cost >> HARD_SHIFT)
    energy = (k.cost & (HARD - 1)) + (k.cost >> HARD_SHIFT) * k.penalty
    if k.peak_curve and k.peak:
        # The peak falls only when its last slot does. Pricing each slot at the peak shows the way there.
        rise = (number(k, k.peak_curve + k.peak) - number(k, k.peak_curve + k.peak - 1)) & (HARD - 1)
        energy += rise * CELL(k, k.load_counts + k.peak).value / k.n_loads
    return energy


@jit
def _allowance(k: Record, method: int, energy: float) -> float:
    if method == LATE_ACCEPTANCE:
        return max(0.0, HISTORY(k, k.history_at).value - energy)
    return k.temperature * exponential(k)


@jit
def _accepts(k: Record, method: int, rise: float) -> bool:
    if method == SAMPLE:  # note the step and stay
        same_faults = k.cost >> HARD_SHIFT == k.cost_before >> HARD_SHIFT
        HISTORY(k, k.history_at).value = (k.cost - k.cost_before) * same_faults
        k.history_at += 1
        return False
    return rise <= 0 or rise < k.allowance


@jit
def _note_history(k: Record, energy: float) -> None:
    earlier = HISTORY(k, k.history_at)
    earlier.value = min(earlier.value, energy)
    k.history_at = k.history_at + 1 if k.history_at + 1 < k.history_length else 0


@jit
def track_best(k: Record) -> None:
    """Call after a move that is kept. The best plan is copied only when the walk is about to leave it."""
    if k.cost < k.best:
        k.best, k.best_is_saved = k.cost, False
    elif k.cost > k.best and not k.best_is_saved:
        save_best(k)
        for position in range(k.n_changes):
            change = CHANGE(k, position)
            _note_best(LESSON(k, change.lesson), change)


@jit
def save_best(k: Record) -> None:
    """Copy every lesson's present place as its best."""
    for index in range(k.n_lessons):
        _note_best(LESSON(k, index), LESSON(k, index))
    k.best_is_saved = True


@jit
def _note_best(lesson: Record, place: Record) -> None:
    lesson.best_kind, lesson.best_room = place.kind, place.room
    lesson.best_day, lesson.best_start = place.day, place.start


@jit
def place_targets(k: Record, count: int) -> int:
    """Move lessons to the first `count` targets, as one move. Gives the number whose time did not fit."""
    begin_move(k)
    misfits = 0
    for position in range(count):
        lift(k, TARGET(k, position).lesson)
        set_kind(k, TARGET(k, position).lesson, TARGET(k, position).kind)
    for position in range(count):
        target = TARGET(k, position)
        if target.day != NONE and fits(k, target.lesson, target.day, target.start):
            drop(k, target.lesson, target.day, target.start)
            if target.room != NONE and free_room(k, target.lesson, target.room, NONE) == target.room:
                seat(k, target.lesson, target.room)
        elif target.day != NONE:
            misfits += 1
    for position in range(count):
        lesson = LESSON(k, TARGET(k, position).lesson)
        if lesson.day != NONE and lesson.room == NONE:
            seat(k, TARGET(k, position).lesson, free_room(k, TARGET(k, position).lesson, NONE, NONE))
    return misfits
