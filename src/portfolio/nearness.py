"""One solve for the least cost and, among its ties, the most in common with an earlier plan."""

import math
from dataclasses import replace

from ..domain.plans import Plan
from ..phase1 import Staffing
from ..runtime.limits import Limits
from ..solvers.engine import Engine, SolveResult, Watch
from ..solvers.linear import Expr
from .incumbent import TOLERANCE


def has_whole_costs(staffing: Staffing) -> bool:
    """Whether any two of its costs differ by at least 1."""
    objective = staffing.model.objective
    return all(figure % 1 == 0 for figure in (objective.constant, *objective.terms.values()))


def solve_near(engine: Engine, staffing: Staffing, anchor: Plan, limits: Limits, watch: Watch) -> SolveResult:
    """Needs whole costs. They are scaled so that a unit outweighs all the anchor's choices together.

    That takes about as long as the cost alone. The bound, and what `watch` is told, are of the cost.
    """
    kept = [variable for variable, is_taken in staffing.encode(anchor).items() if is_taken]
    scale, undone = len(kept) + 1, Expr(dict.fromkeys(kept, -1), len(kept))

    def unscaled(figure: float) -> int:
        return math.floor(figure / scale + TOLERANCE)

    scaled = Watch(lambda cost, _: None if cost is None else watch.found(unscaled(cost)))
    scaled.has_solution = watch.has_solution
    result = engine.solve(
        staffing.model.variant(staffing.model.objective * scale + undone), limits, None, scaled
    )
    return replace(result, bound=None if result.bound is None else unscaled(result.bound))
