"""How far along one search is: by the clock or, to be repeatable, by its number of moves."""

from collections.abc import Callable, Iterator

from ..runtime.limits import Limits
from .parameters import SEARCH
from .walker import Walker


class Budget:
    """What one search may spend: the `limits` or, to be repeatable, a number of `moves`.

    `report` is called after each batch.
    """

    def __init__(
        self, walker: Walker, limits: Limits, moves: int | None, report: Callable[[Walker], None]
    ) -> None:
        self._walker, self._limits, self._most_moves, self._report = walker, limits, moves, report
        self._started = limits.now()
        self._batch = SEARCH.batch if moves else SEARCH.batch // 20
        self.moves = 0

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        if self._most_moves:
            return min(1, self.moves / self._most_moves)
        span = min(self._limits.enough, self._limits.deadline) - self._started
        return min(1, (self._limits.now() - self._started) / span) if span > 0 else 1

    @property
    def is_spent(self) -> bool:
        """Whether the search has met its goal, or used its moves or its time."""
        root = self._walker.root
        if root.best <= root.goal or (self._most_moves and self.moves >= self._most_moves):
            return True
        return self._limits.is_over(self._walker.has_valid_plan)

    def last_moment(self) -> Iterator[float]:
        """The share that has passed of a moment after a stop, again and again.

        Nothing, after any other end.
        """
        began, root = self._limits.now(), self._walker.root
        while self._limits.stop.is_set() and not self._most_moves and root.best > root.goal:
            if (share := (self._limits.now() - began) / SEARCH.last_moment_seconds) >= 1:
                return
            yield share

    def count(self, moves: int) -> None:
        """Charge moves that were tried, and report."""
        self.moves += moves
        self._report(self._walker)

    def run(self, command: int, most: int = SEARCH.batch) -> int:
        """One batch of a kernel command, sized so that the clock is read often even where moves are slow."""
        count, before = min(self._batch, most), self._limits.now()
        if self._most_moves:
            count = max(1, min(count, self._most_moves - self.moves))
        result = self._walker.run(command, count)
        if not self._most_moves and count == self._batch:
            self._batch = (
                min(SEARCH.batch, 2 * count) if self._limits.now() - before < 0.01 else max(10, count // 2)
            )
        self.count(count)
        return result
