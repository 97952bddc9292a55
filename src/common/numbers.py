"""Decimal figures and simple fractions held in floats, without their binary noise."""

import math
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache

DECIMALS = 6
"""Figures in a problem are read to this many places, so a weight times an amount has twice as many."""


_FINEST_FRACTION = 100_000


def tidy(value: float) -> float:
    """`0.1 + 0.2` as 0.3, and a whole number as an int. A share such as 8/15 keeps all its digits."""
    rounded = round(value, 9)
    if rounded == int(rounded):
        return int(rounded)
    if rounded == round(value, DECIMALS) or (fraction := _simple_fraction(value)) is None:
        return rounded
    return float(fraction)


def shown(value: float) -> float:
    """A figure for people to read: one that never ends, such as 8/15, to two places."""
    value = tidy(value)
    return value if value == round(value, 9) else tidy(round(value, 2))


def floor(value: float) -> int:
    """Round down, after the binary noise is taken off."""
    return math.floor(tidy(value))


def ceil(value: float) -> int:
    """Round up, after the binary noise is taken off."""
    return math.ceil(tidy(value))


@lru_cache(maxsize=4096)
def exact(value: float) -> Fraction:
    """The decimal or simple fraction that a float stands for."""
    value = tidy(value)
    return (value != round(value, 9) and _simple_fraction(value)) or Fraction(str(value))


@lru_cache(maxsize=4096)
def _simple_fraction(value: float) -> Fraction | None:
    fraction = Fraction(value).limit_denominator(_FINEST_FRACTION)
    return fraction if math.isclose(fraction, value, rel_tol=1e-14, abs_tol=1e-11) else None


def common_step(figures: Collection[float]) -> float:
    """The largest amount of which every figure is a whole multiple."""
    scale = math.lcm(*(exact(figure).denominator for figure in figures))
    return tidy(math.gcd(*(int(exact(figure) * scale) for figure in figures)) / scale) or 1
