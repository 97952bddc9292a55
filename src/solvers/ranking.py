"""Several objectives in order of importance: each is minimised, then held while the next one is."""

from collections.abc import Mapping, Sequence

from ..common.numbers import tidy
from ..runtime.limits import Limits
from .engine import Engine, Watch
from .linear import Expr
from .model import Model, Tag
from .parameters import ENGINES


class NoSolution(Exception):
    """Raised when the first objective finds no solution. If `proven`, none exists."""

    def __init__(self, proven: bool) -> None:
        self.proven = proven


class Ranking:
    """A lexicographic minimisation, which adds a row to `model` for each objective that it has done.

    `values` is the best solution, and `proven` says that every step was optimal.
    """

    def __init__(
        self, engine: Engine, model: Model, limits: Limits, hint: Mapping[int, int] | None = None
    ) -> None:
        self.model, self._engine, self._limits, self._hint = model, engine, limits, hint
        model.lift_limits()
        self.values: Sequence[int] = ()
        self.proven, self._solved = True, False

    def minimise(self, objective: Expr, last: bool = False) -> float:
        """The least value found. If time runs out after variables were added, `values` lacks those."""
        if not (self._is_current and tidy(objective.value(self.values) - self.model.lowest(objective)) <= 0):
            self._solve(objective, self._limits if last else self._limits.share(ENGINES.objective_share))
        reached = tidy(objective.value(self.values) if self._is_current else self.model.highest(objective))
        self.model.at_most(objective, reached, Tag("ranking"))
        return reached

    def hurry(self, seconds: float) -> None:
        """The objectives that follow share no more than this."""
        self._limits = self._limits.within(seconds)

    @property
    def _is_current(self) -> bool:
        return self._solved and len(self.values) == len(self.model.lows)

    def _solve(self, objective: Expr, limits: Limits) -> None:
        watch = Watch()
        watch.has_solution = self._solved
        hint = dict(enumerate(self.values)) if self._solved else self._hint
        outcome = self._engine.solve(self.model.variant(objective), limits, hint, watch)
        self.proven &= outcome.status == "optimal"
        if outcome.values is None:
            if not self._solved:
                raise NoSolution(outcome.status == "infeasible")
        elif not self._is_current or objective.value(outcome.values) <= objective.value(self.values):
            self.values, self._solved = outcome.values, True
