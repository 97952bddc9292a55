"""Cutting a contradiction down to the few items that cause it."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def minimal_conflict(items: Sequence[Item], contradict: Callable[[list[Item]], bool]) -> list[Item]:
    """A deletion-based MUS: a part of the contradictory `items` from which no single one can be dropped.

    Halves are dropped first, then quarters and so on. What is held is always proven contradictory, so a
    test that gives up and answers False only leaves the result larger.
    """
    conflict = list(items)
    if conflict and contradict([]):
        return []
    size = len(conflict)
    while size > 1:
        size = (min(size, len(conflict)) + 1) // 2
        first = 0
        while first < len(conflict):
            rest = conflict[:first] + conflict[first + size :]
            if rest and contradict(rest):
                conflict = rest
            else:
                first += size
    return conflict
