"""The figures that tune the studies."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TradeoffParameters:
    """How the front of even loads against preferences is divided into jobs."""

    bands_a_doubling: int = 4
    """Levels of lowest workload, down from the highest, after which a band is one wider."""
    stretch_growth: float = 2
    """The power by which the stretches, one for each worker, grow longer toward the wide spreads."""
    first_share: float = 0.25
    """The share of the time after which the point of best preference is content with its incumbent."""
    base_share: float = 0.15
    """The share of the time left for a plan to compare with, if none is given."""
    min_pooling_gain: float = 2
    """How many times smaller the pooled model must be, for it to be searched first."""
    completing_share: float = 0.05
    """The share of a job's time left, at most, for making an assignment of a pooled solution."""
    solve_share: float = 0.3
    """The share of a job's time after which one solve is content with its incumbent."""


TRADEOFF = TradeoffParameters()
