"""Counting checks. Each one that fails proves at once, and without a solver, that there is no plan."""

from collections.abc import Sequence

from ..domain.explanation import Shortage, summarised
from ..domain.names import Names
from ..domain.problem import Problem
from ..text.language import tr
from .hour_counts import hour_shortages
from .slot_counts import slot_shortages


def shortages(problem: Problem, until: int = 3) -> list[Shortage]:
    """Every count that fails, of those that the phases up to `until` depend on."""
    names = Names(problem)
    found = hour_shortages(problem, names) + (slot_shortages(problem, names) if until > 1 else [])
    return list(dict.fromkeys(found))


def verdict_of(found: Sequence[Shortage]) -> str:
    """That no plan exists, followed by the shortages in a few sentences."""
    lines = [sentence.message for sentence in summarised(found)]
    return (" " if len(lines) == 1 else "\n  - ").join([tr("No plan exists."), *lines])
