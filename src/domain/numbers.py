"""Decimal figures held in floats, without their binary noise."""

import math
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache

DECIMALS = 6
"""Figures in a problem are read to this many places, so a weight times an amount has twice as many."""


def tidy(value: float) -> float:
    """`0.1 + 0.2` as 0.3, and a whole number as an int."""
    rounded = round(value, 9)
    return int(rounded) if rounded == int(rounded) else rounded


def floor(value: float) -> int:
    return math.floor(tidy(value))


def ceil(value: float) -> int:
    return math.ceil(tidy(value))


@lru_cache(maxsize=4096)
def exact(value: float) -> Fraction:
    return Fraction(str(tidy(value)))


def common_step(figures: Collection[float]) -> float:
    """The largest amount of which every figure is a whole multiple."""
    scale = math.lcm(*(exact(figure).denominator for figure in figures))
    return tidy(math.gcd(*(int(exact(figure) * scale) for figure in figures)) / scale) or 1
