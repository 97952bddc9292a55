"""What the two engines have in common."""

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Literal, Protocol, TypeVar

from ..runtime.limits import Limits
from .model import Model

Answer = TypeVar("Answer")

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class SolveResult:
    """What an engine made of a model. `optimal` and `infeasible` are proven; `values` is by variable."""

    status: Status
    values: Sequence[int] | None = None
    bound: float | None = None

    @property
    def least(self) -> float:
        """The bound as a number: infinite if there is no solution, and -inf if none is known."""
        if self.status == "infeasible":
            return math.inf
        return -math.inf if self.bound is None else self.bound


class Watch:
    """The best cost and bound so far. An engine updates it from its own threads."""

    def __init__(self, listener: Callable[[float | None, float | None], None] | None = None) -> None:
        self.cost: float | None = None
        self.bound: float | None = None
        self.has_solution = False
        self.has_stalled: Callable[[], bool] = lambda: False  # the caller's reason to end a solve early
        self._listener = listener

    def found(self, cost: float) -> None:
        """Note a solution of this cost."""
        self.has_solution = True
        if self.cost is None or cost < self.cost:
            self.cost = cost
            self._tell()

    def proved(self, bound: float) -> None:
        """Note a bound."""
        if self.bound is None or bound > self.bound:
            self.bound = bound
            self._tell()

    def _tell(self) -> None:
        if self._listener:
            self._listener(self.cost, self.bound)


class Engine(Protocol):
    """An integer solver. Both take exactly the same model."""

    name: str

    def solve(
        self, model: Model, limits: Limits, hint: Mapping[int, int] | None = None, watch: Watch | None = None
    ) -> SolveResult:
        """Minimise within the limits, from the values in `hint`, telling `watch` of each improvement."""


def supervised(
    work: Callable[[], Answer], interrupt: Callable[[], None], limits: Limits, watch: Watch
) -> Answer:
    """Run native `work` on another thread, so that this one can honour the limits and Ctrl-C."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        try:
            while not wait([future], 0.02).done:
                if limits.is_over(watch.has_solution) or watch.has_stalled():
                    interrupt()
        finally:
            while not future.done():  # asked again and again, since a request before the start is lost
                interrupt()
                wait([future], 0.02)
        return future.result()
