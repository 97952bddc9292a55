"""How long and how hard a solver or a search may work."""

import math
import threading
import time
from dataclasses import dataclass, field, replace


class OutOfTime(Exception):
    """Breaks off the building of something large when the limits are reached."""


@dataclass(frozen=True)
class Limits:
    """Work ends at `deadline`, or already at `enough` if it has a solution by then, or when `stop` is set.

    Both times are readings of `time.monotonic`.
    """

    deadline: float = math.inf
    enough: float = math.inf
    threads: int = 1
    seed: int = 0
    stop: threading.Event = field(default_factory=threading.Event)

    @property
    def seconds_left(self) -> float:
        return 0 if self.stop.is_set() else max(0, self.deadline - time.monotonic())

    def is_over(self, has_solution: bool = False) -> bool:
        return not self.seconds_left or (has_solution and time.monotonic() >= self.enough)

    def check(self) -> None:
        if not self.seconds_left:
            raise OutOfTime

    def share(self, fraction: float) -> "Limits":
        """Be content after this fraction of the time that is left, to leave some for what follows."""
        return replace(self, enough=min(self.enough, time.monotonic() + self.seconds_left * fraction))

    def within(self, seconds: float) -> "Limits":
        """Give up after `seconds`, with or without a solution."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def overtime(self, seconds: float) -> "Limits":
        """A moment more, even after a stop, to round off a plan that would otherwise be lost."""
        return replace(self, deadline=time.monotonic() + seconds, enough=math.inf, stop=threading.Event())


UNLIMITED = Limits()
