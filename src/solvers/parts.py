"""Solving apart the pieces of a model that share no row, such as the departments of a campus.

Together, a solver has to prove every combination of their branches. Apart, the times only add up.
"""

import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from ..common.groups import connected
from ..common.numbers import tidy
from ..runtime.limits import Limits
from .engine import SolveResult, Watch
from .linear import Expr
from .model import Model, Row, Tag
from .parameters import ENGINES

Solve = Callable[[Model, Limits, Mapping[int, int], Watch], SolveResult]


@dataclass
class Part:
    """A model of its own, whose variables are the whole's `variables` in that order."""

    variables: Sequence[int]
    model: Model
    outcome: SolveResult


def parts_of(model: Model) -> list[Part]:
    """Nothing, if the model is all of a piece."""
    if len(model.lows) < 2 * ENGINES.min_part_size:
        return []
    bundles: list[tuple[set[int], list[Row]]] = [(set(), [])]
    for rows in connected(model.rows, lambda row: row.terms):
        if len(bundles[-1][0]) >= ENGINES.min_part_size:
            bundles.append((set(), []))
        bundles[-1][0].update(*(row.terms for row in rows))
        bundles[-1][1].extend(rows)
    if (
        len(bundles) > 1 and len(bundles[-1][0]) < ENGINES.min_part_size
    ):  # alone, it would take a thread from the rest
        variables, rows = bundles.pop()
        bundles[-1][0].update(variables)
        bundles[-1][1].extend(rows)
    if len(bundles) == 1:
        return []
    bundles[-1][0].update(set(range(len(model.lows))).difference(*(variables for variables, _ in bundles)))
    prices = model.objective.terms
    return [_part(model, sorted(variables), rows, prices) for variables, rows in bundles]


def solve_apart(
    solve: Solve, whole: Model, parts: list[Part], limits: Limits, hint: Mapping[int, int], watch: Watch
) -> SolveResult:
    """Each part gets its share of the time.

    What the quick ones leave goes to the others in a second round.
    """
    given_up = threading.Event()

    def work(part: Part, waiting: int, threads: int) -> None:
        own = Watch()
        own.has_solution = part.outcome.values is not None
        own.has_stalled = lambda: (
            given_up.is_set() or limits.is_over(watch.has_solution) or watch.has_stalled()
        )
        start = {n: hint[variable] for n, variable in enumerate(part.variables) if variable in hint}
        share = replace(limits.share(min(1, limits.threads / waiting)), threads=threads)
        if not own.has_stalled():
            found = solve(part.model, share, dict(enumerate(part.outcome.values or ())) or start, own)
            part.outcome = _better(part, found)
        if part.outcome.status == "infeasible":
            given_up.set()

    outcome = SolveResult("unknown")
    for _ in range(1 if limits.work else 2):
        left = [part for part in parts if part.outcome.status != "optimal"]
        threads = [max(1, limits.threads // len(left))] * len(left)
        with ThreadPoolExecutor(limits.threads) as pool:
            try:
                list(pool.map(work, left, range(len(left), 0, -1), threads))
            except BaseException:  # such as Ctrl-C, which must not wait for the other parts
                given_up.set()
                raise
        outcome = _joined(whole, parts)
        if outcome.values is not None:
            watch.found(tidy(whole.objective.value(outcome.values)))
        if outcome.status != "feasible" or limits.is_over(True):
            break
    return outcome


def _part(whole: Model, variables: list[int], rows: Sequence[Row], prices: Mapping[int, float]) -> Part:
    model, place = Model(whole.name, is_compact=whole.is_compact), {v: n for n, v in enumerate(variables)}
    model.is_proven_by_cores, model.has_shares = whole.is_proven_by_cores, whole.has_shares
    for variable in variables:
        model.integer(whole.variable_tags[variable], whole.lows[variable], whole.highs[variable])
    model.rows = [row._replace(terms={place[v]: f for v, f in row.terms.items()}) for row in rows]
    model.costs = [(Tag("objective"), Expr({n: prices[v] for v, n in place.items() if v in prices}))]
    return Part(variables, model, SolveResult("unknown", bound=model.lowest(model.objective)))


def _better(part: Part, found: SolveResult) -> SolveResult:
    known, objective = part.outcome, part.model.objective
    if found.status in ("optimal", "infeasible"):
        return found
    solutions = (each.values for each in (known, found) if each.values is not None)
    values = min(solutions, key=objective.value, default=None)
    bound = max(each.bound for each in (known, found) if each.bound is not None)
    return SolveResult("unknown" if values is None else "feasible", values, bound)


def _joined(whole: Model, parts: Sequence[Part]) -> SolveResult:
    statuses = {part.outcome.status for part in parts}
    if "infeasible" in statuses:
        return SolveResult("infeasible")
    bound = tidy(whole.objective.constant + sum(part.outcome.bound or 0 for part in parts))
    if "unknown" in statuses:
        return SolveResult("unknown", bound=bound)
    values = {v: value for p in parts for v, value in zip(p.variables, p.outcome.values or (), strict=True)}
    in_order = [values[variable] for variable in range(len(values))]
    return SolveResult("feasible" if "feasible" in statuses else "optimal", in_order, bound)
