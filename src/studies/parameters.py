"""The figures that tune the studies."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TradeoffParameters:
    """How the front of even loads against preferences is divided into jobs."""

    bands_a_doubling: int = 4
    """Levels of lowest workload, down from the highest, after which a band is one wider."""
    stretches_a_worker: int = 3
    """Stretches of the front for each worker."""
    solve_share: float = 0.3
    """The share of a job's time after which one solve is content with its incumbent."""


TRADEOFF = TradeoffParameters()
