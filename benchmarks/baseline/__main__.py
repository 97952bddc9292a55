"""Solves one case with a paper's model on CP-SAT's default settings, in a process of its own.

It has no time limit. It prints its state as a line of JSON at each step, so the caller may end it any time.
"""

import json
import sys
from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

import horarium

from . import ufes, ufrgs
from .grid import Grid


class _Reporter(cp_model.CpSolverSolutionCallback):
    def __init__(self, tell: Callable[[dict[str, Any]], None]) -> None:
        super().__init__()
        self._tell = tell
        self.runs: list[dict[str, Any]] = []

    def note(self, status: str = "unproven", **figures: float) -> None:
        self.runs[-1].update(figures)
        self._tell({"status": status, "runs": self.runs})

    def on_solution_callback(self) -> None:
        self.note(cost=self.objective_value, bound=self.best_objective_bound)

    def solve(self, built: ufes.Teachers | Grid) -> Any:
        """The plan, or None if there is none."""
        self.runs.append({"engine": "cpsat", "cost": None, "bound": None})
        solver = cp_model.CpSolver()
        solver.best_bound_callback = lambda bound: self.note(bound=bound)
        if solver.solve(built.model, self) != cp_model.OPTIMAL:
            return self.note("impossible")
        plan, cost = built.read(solver), solver.objective_value
        verdict = horarium.score(plan)
        # The papers count rooms but not their seats, so they may leave a large class without one.
        broken = [each for each in verdict.violations if each.rule != "room_supply"]
        if broken or abs(verdict.phases[plan.phase] - cost) > 1e-6:
            raise RuntimeError(f"The scorer disagrees with the baseline's {cost}: {verdict.phases}, {broken}")
        self.note(cost=cost, bound=cost)
        return plan


def solve(problem: horarium.Problem, tell: Callable[[dict[str, Any]], None]) -> None:
    """UFES's models if there are teachers to choose, since only that paper chooses them; else UFRGS's."""
    reporter = _Reporter(tell)
    if any(section.is_open for section in problem.sections.values()):
        assignment = reporter.solve(ufes.Teachers(problem))
        schedule = assignment and reporter.solve(ufes.Times(assignment))
    else:
        schedule = reporter.solve(ufrgs.Times(horarium.Assignment(problem, {})))
    if schedule:
        reporter.note("optimal")


if __name__ == "__main__":
    solve(horarium.load(sys.argv[1]), lambda state: print(json.dumps(state), flush=True))
