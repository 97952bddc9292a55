"""What is proven about the front: lower bounds on preference, and the claims that follow from them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..domain.answers import Point
from ..portfolio.incumbent import TOLERANCE

_SLACK = 1e-5  # an engine proves its bounds in floating point


@dataclass(frozen=True)
class Bound:
    """No assignment with a timetable has a lower `preference` while its workloads all lie in one window.

    The windows are `width` wide, and begin anywhere from `lowest` to `highest`.
    """

    preference: float
    width: float = math.inf
    lowest: float = -math.inf
    highest: float = math.inf

    def covers(self, level: float, width: float) -> bool:
        """Whether the window that begins at `level` lies inside one of its own, where it holds too."""
        fits = width <= self.width + TOLERANCE and level + width <= self.highest + self.width + TOLERANCE
        return fits and level >= self.lowest


def least_preference(bounds: Sequence[Bound], level: float, width: float) -> float:
    """The best of the bounds for the workloads from `level` to `width` above it."""
    return max((bound.preference for bound in bounds if bound.covers(level, width)), default=-math.inf)


class Proofs:
    """Judges points by the bounds alone, so that no claim depends on how a search ended.

    `levels` are all that the lowest workload could be, and `step` is the least by which two spreads differ.
    """

    def __init__(self, bounds: Sequence[Bound], levels: Sequence[float], step: float) -> None:
        self._bounds, self._levels, self._step = bounds, levels, step

    def is_efficient(self, point: Point) -> bool:
        """Whether no assignment is as good in both and better in one. Raises if a bound contradicts it."""
        least = self._least(point.load_spread)
        if least > point.preference + _SLACK * max(1, abs(point.preference)):
            raise RuntimeError(f"A bound of {least} is above the valid {point}, which is a bug.")
        return least >= point.preference - TOLERANCE and self._narrower(point) > point.preference + TOLERANCE

    def is_complete(self, points: Sequence[Point]) -> bool:
        """Whether none is missing before, between or after these points, of which the most even is first."""
        gaps = [(self._narrower(wider), narrower) for narrower, wider in pairwise(points)]
        gaps.append((self._least(math.inf), points[-1]))
        is_gapless = all(least >= point.preference - TOLERANCE for least, point in gaps)
        return is_gapless and self._narrower(points[0]) == math.inf

    def _narrower(self, point: Point) -> float:
        return self._least(point.load_spread - self._step)

    def _least(self, spread: float) -> float:
        if spread < -TOLERANCE:
            return math.inf
        return min(least_preference(self._bounds, level, spread) for level in self._levels)
