"""The figures that tune a repair."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RepairParameters:
    """How hard the least change is worked for."""

    min_assignments: int = 8
    """Assignments that may always be tried, of those that change equally few teachers."""
    proof_share: float = 0.3
    """The share of the time limit within which further ones are tried."""
    bound_share: float = 0.1
    """The share of the time left for a bound on all who could take the same sections."""
    max_joint_model_size: int = 20_000
    """Decisions up to which times and rooms are repaired in one model."""
    times_share: float = 0.7
    """The share of the time left for times, if rooms follow."""


REPAIR = RepairParameters()
