"""Running one search on each thread, and taking the best."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

from ..domain.plans import Plan, RoomPlan
from ..runtime.limits import Limits
from .budget import Budget
from .cycles import cycles
from .methods import annealing, colouring, late_acceptance
from .space import Space
from .tuning import Tuning
from .walker import Walker

METHODS = {"sa": annealing, "lahc": late_acceptance, "colouring": colouring, "cycles": cycles}


@dataclass(frozen=True)
class Found:
    """The best plan of a search, which may lack lessons or break rules unless it `is_valid`."""

    plan: RoomPlan
    is_valid: bool
    moves: int
    seconds: float


def search(
    space: Space,
    method: str,
    limits: Limits,
    tuning: Tuning,
    start: Plan | None = None,
    bound: float = 0,
    on_better: Callable[[float], None] = lambda cost: None,
) -> Found:
    """Search until the limits, the iterations or the `bound` are reached."""
    over, started = threading.Event(), limits.now()

    def report(walker: Walker) -> None:
        if walker.has_valid_plan:
            on_better(walker.best_cost)
        # With a number of iterations, no search may cut another short, or the winner would be a race's.
        if walker.root.best <= walker.root.goal and not tuning.iterations:
            over.set()

    def work(walker: Walker) -> int:
        budget = Budget(walker, replace(limits, stop=over), tuning.iterations, report)
        METHODS[method](walker, budget, tuning)
        report(walker)
        return budget.moves

    threads = limits.threads if method in ("sa", "lahc") else 1
    walkers = [_walker(space, limits.seed * 1024 + thread, start, bound) for thread in range(threads)]
    with ThreadPoolExecutor(threads) as pool:
        futures = [pool.submit(work, walker) for walker in walkers]
        try:
            while wait(futures, 0.02).not_done and not limits.stop.is_set():
                pass
        finally:
            over.set()
    best = min(walkers, key=lambda walker: walker.root.best)
    moves, seconds = sum(future.result() for future in futures), limits.now() - started
    return Found(best.plan(), best.has_valid_plan, moves, seconds)


def _walker(space: Space, seed: int, start: Plan | None, bound: float) -> Walker:
    walker = Walker(space, seed)
    walker.root.goal = max(space.least_cost, int(bound * space.scale + 1e-6))
    if start is not None and start.lessons:
        walker.load(start)
    return walker
