"""The one way into the kernel, so that it is compiled and cached as a single piece."""

from .colouring import colour
from .native import Record
from .records import COLOUR, NONE, PLACE, PROBE
from .state import undo
from .walk import place_targets, save_best, track_best, walk


def execute(k: Record, command: int, count: int) -> int:
    """PROBE gives the cost that PLACE would lead to, or NONE if a target does not fit."""
    if command == COLOUR:
        result = colour(k, count)
        if k.cost < k.best:
            k.best, k.best_is_saved = k.cost, False
    elif command in (PLACE, PROBE):
        result = place_targets(k, count)
        if command == PROBE:
            result = NONE if result else k.cost
            undo(k)
        else:
            track_best(k)
    else:
        result = walk(k, command, count)
    if not k.best_is_saved:
        save_best(k)
    return result
