"""Cutting a contradiction down to the few items that cause it."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def shrink(items: Sequence[Item], contradict: Callable[[list[Item]], bool]) -> list[Item]:
    """A part of the contradictory `items` from which no single one can be dropped.

    Halves are dropped first, then quarters and so on. What is held is always proven contradictory, so a
    test that gives up and answers False only leaves the result larger.
    """
    core = list(items)
    if core and contradict([]):
        return []
    size = len(core)
    while size > 1:
        size = (min(size, len(core)) + 1) // 2
        first = 0
        while first < len(core):
            rest = core[:first] + core[first + size :]
            if rest and contradict(rest):
                core = rest
            else:
                first += size
    return core
