"""The figures that tune the search. Those that users may set are in `tuning`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParameters:
    """How colouring, annealing and late acceptance drive the kernel."""

    batch: int = 20_000
    """Moves between two looks at the clock."""
    last_moment_seconds: float = 0.12
    """Seconds of quick cooling after a stop."""
    colouring_steps: int = 50
    """Lessons coloured between two looks at the clock."""
    repair_temperatures: tuple[float, ...] = (0.15, 0.1, 0.2, 0.07)
    """Temperatures, in hard violations, that the repair takes in turn."""
    samples: int = 20_000
    """Random moves from which the temperatures are estimated."""
    frozen_exponent: int = 9
    """At the end, the smallest step up is accepted once in e to this power of tries."""
    first_history: int = 20
    """Moves that late acceptance looks back in the run that sizes the next."""
    max_history: int = 4_000_000
    """Moves that it looks back at most."""


@dataclass(frozen=True)
class PenaltyParameters:
    """How the penalty on a hard violation follows the walk in and out of valid plans."""

    initial: float = 20.0
    """The first penalty, in starting temperatures."""
    least: float = 12.0
    """The least penalty at first, in present temperatures."""
    increase: float = 1.1
    """Its factor after a batch that met no valid plan."""
    decrease: float = 0.98
    """Its factor after a batch that met one."""
    max_batches_away: int = 60
    """Batches without a valid plan, after which the walk goes back to its best."""
    increase_of_least: float = 1.5
    """The factor on the least penalty each time that happens."""


SEARCH = SearchParameters()
PENALTY = PenaltyParameters()
