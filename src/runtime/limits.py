"""How long and how hard a solver or a search may work."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

_WORK_A_SECOND = 0.5  # of an engine's deterministic units, on a slow core


class OutOfTime(Exception):
    """Breaks off the building of something large when the limits are reached."""


class Stopwatch:
    """Seconds from an arbitrary moment, less those that are not charged to the time limit."""

    def __init__(self) -> None:
        self.excused = 0.0

    def __call__(self) -> float:
        return time.monotonic() - self.excused

    @contextmanager
    def paused(self) -> Iterator[None]:
        """What happens inside is not charged to the time limit."""
        before = time.monotonic()
        try:
            yield
        finally:
            self.excused += time.monotonic() - before


@dataclass(frozen=True)
class Limits:
    """How long and how hard a solve may work.

    Work ends at `deadline`, or already at `enough` if it has a solution by then, or when `stop` is set. With
    `work`, an engine runs repeatably: on one thread, for that many of its own deterministic units. Only the
    first deadline then holds, since any other would make the result depend on the machine's speed.
    """

    deadline: float = math.inf
    enough: float = math.inf
    threads: int = 1
    seed: int = 0
    work: float | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    now: Stopwatch = field(default_factory=Stopwatch)

    @property
    def seconds_left(self) -> float:
        """The time left for finding any solution; none after a stop."""
        return 0 if self.stop.is_set() else max(0, self.deadline - self.now())

    @property
    def seconds_wanted(self) -> float:
        """The time left for improving on a solution."""
        return min(self.seconds_left, max(0, self.enough - self.now()))

    def is_over(self, has_solution: bool = False) -> bool:
        """Whether to end now. Work that has a solution ends sooner."""
        return not (self.seconds_wanted if has_solution else self.seconds_left)

    def check(self) -> None:
        """Raise `OutOfTime` if no time is left."""
        if not self.seconds_left:
            raise OutOfTime

    def briefly(self, seconds: float) -> "Limits":
        """So many seconds or, on one thread, the engine's own units, so that the result is repeatable."""
        if self.threads > 1 and not self.work:
            return self.within(seconds)
        return replace(self, work=min(self.work or math.inf, seconds * _WORK_A_SECOND))

    def share(self, fraction: float) -> "Limits":
        """Be content after this fraction of the time, to leave some for what follows."""
        return self if self.work else replace(self, enough=self.now() + self.seconds_wanted * fraction)

    def within(self, seconds: float) -> "Limits":
        """Give up after `seconds`, with or without a solution."""
        return self if self.work else replace(self, deadline=min(self.deadline, self.now() + seconds))

    def overtime(self, seconds: float) -> "Limits":
        """A moment more, even after a stop, to round off a plan that would otherwise be lost."""
        return replace(self, deadline=self.now() + seconds, enough=math.inf, stop=threading.Event())


UNLIMITED = Limits()
