"""The figures that tune a repair."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RepairParameters:
    """How hard the least change is worked for."""

    max_assignments: int = 8
    """Assignments tried, of those that change as few teachers and might move fewer lessons."""
    max_joint_model_size: int = 20_000
    """Decisions up to which times and rooms are repaired in one model."""
    times_share: float = 0.7
    """The share of the time left for times, if rooms follow."""


REPAIR = RepairParameters()
