"""The record of how a result was found, and of what is proven about it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Feedback:
    """A dead end that a later phase handed back, and what avoiding it added to the cost."""

    from_phase: int
    reason: str
    cost: float = 0


@dataclass(frozen=True)
class Run:
    """How a result was found. `optimal` is proven, given the results of the earlier phases."""

    phases: tuple[int, ...]
    engine: str
    status: Literal["optimal", "feasible"]
    cost: float
    bound: float | None
    seconds: float
    feedback: tuple[Feedback, ...] = ()
    goal: str = "cost"  # what was minimised; with any other, `optimal` says that this goal was met

    @property
    def gap(self) -> float | None:
        """The distance from the cost to the bound, as a share of the larger of the two."""
        if self.bound is None:
            return None
        return (self.cost - self.bound) / (max(abs(self.cost), abs(self.bound)) or 1)
