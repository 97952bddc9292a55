"""The engine that needs no licence: CP-SAT, of Google's OR-Tools.

It calls the compiled module under `cp_model`, since that itself imports pandas, which would take longer
than many a solve. This is why `pyproject.toml` holds OR-Tools to one minor version.
"""

import math
from collections.abc import Mapping
from typing import Any

from ortools.sat.python import cp_model_helper as sat

from ..common.errors import SolverError
from ..common.numbers import exact, tidy
from ..runtime.limits import Limits, OutOfTime
from ..text.language import tr
from .engine import SolveResult, Watch, supervised
from .model import Model
from .parameters import ENGINES
from .parts import parts_of, solve_apart

_UNBOUNDED = -(2**63)
_LARGEST_EXACT_OBJECTIVE = 2**52  # beyond it, the floats in which bounds are reported lose whole units


class CpSat:
    """The `Engine` on CP-SAT, which solves a compact model's independent parts apart."""

    name = "cpsat"

    def solve(
        self, model: Model, limits: Limits, hint: Mapping[int, int] | None = None, watch: Watch | None = None
    ) -> SolveResult:
        hint, watch = hint or {}, watch or Watch()
        if model.is_compact and (parts := parts_of(model)):  # CP-SAT does not look for them itself
            return solve_apart(_solve, model, parts, limits, hint, watch)
        return _solve(model, limits, hint, watch)


def _solve(model: Model, limits: Limits, hint: Mapping[int, int], watch: Watch) -> SolveResult:
    try:
        native = _translate(model, hint, limits)
    except OutOfTime:
        return SolveResult("unknown")
    solver: Any = sat.SolveWrapper()
    listener = _Listener(watch)
    solver.set_parameters(_parameters(model, limits, has_start=len(hint) == len(model.lows)))
    solver.add_solution_callback(listener)
    solver.add_best_bound_callback(watch.proved)
    response = supervised(lambda: solver.solve(native), solver.stop_search, limits, watch)
    status = response.status.name
    if status == "MODEL_INVALID":
        cause = sat.CpSatHelper.validate_model(native)[:200]
        raise SolverError(
            tr("CP-SAT refused the model; are the weights too large? {validate}", validate=cause)
        )
    if status == "INFEASIBLE":
        return SolveResult("infeasible")
    if status == "UNKNOWN":
        return SolveResult("unknown", bound=watch.bound)
    values = list(response.solution)
    if status == "OPTIMAL":
        return SolveResult("optimal", values, tidy(model.objective.value(values)))
    return SolveResult("feasible", values, tidy(response.best_objective_bound))


class _Listener(sat.SolutionCallback):
    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self._watch = watch

    def OnSolutionCallback(self) -> None:
        self._watch.found(self.ObjectiveValue())


def _parameters(model: Model, limits: Limits, has_start: bool) -> sat.SatParameters:
    parameters = sat.SatParameters()
    parameters.max_time_in_seconds = limits.seconds_left
    parameters.num_workers = threads = 1 if limits.work else limits.threads
    parameters.max_deterministic_time = limits.work or math.inf
    parameters.random_seed = limits.seed % 2**31
    parameters.catch_sigint_signal = False  # it would not give Python's handler back
    parameters.absolute_gap_limit = 0
    if len(model.lows) <= ENGINES.max_compact_size:
        if model.is_compact:
            parameters.cp_model_probing_level = parameters.symmetry_level = 0
            parameters.max_presolve_iterations = 1
        if model.is_compact or has_start:
            parameters.add_lp_constraints_lazily, parameters.root_lp_iterations = False, 100_000
    _choose_workers(parameters, model, threads, only_proving=has_start and model.is_proven_by_cores)
    return parameters


def _choose_workers(parameters: sat.SatParameters, model: Model, threads: int, only_proving: bool) -> None:
    """Most models are proven by their linear relaxation, which a small default portfolio leaves out."""
    by_shares = only_proving and model.has_shares
    if by_shares:  # what is left to prove is which shares cannot all be at their bounds: a few small cores
        parameters.max_sat_stratification = sat.SatParameters.STRATIFICATION_NONE
    by_cores_alone = by_shares and model.is_compact  # a small model repays its presolve and its relaxation
    parameters.cp_model_presolve = not by_cores_alone
    if threads == 1:
        parameters.optimize_with_core = by_cores_alone
        parameters.linearization_level = 0 if by_cores_alone else 2
    elif threads < 8:
        # From a good start, reasoning on cores closes the last gap several times sooner than improving does.
        provers = max(2 if only_proving else 1, min(4, threads - 2))
        parameters.subsolvers.extend(["max_lp", "core", "quick_restart", "no_lp"][:provers])
        parameters.num_full_subsolvers = provers


def _translate(model: Model, hint: Mapping[int, int], limits: Limits) -> sat.CpModelProto:
    """Fills in the model's protocol buffer directly, which is far quicker than building expressions."""
    proto = sat.CpModelProto()
    for bounds in zip(model.lows, model.highs, strict=True):
        proto.variables.add().domain.extend(bounds)
    for row in model.rows:
        limits.check()
        linear = proto.constraints.add().linear
        linear.vars.extend(list(row.terms))
        linear.coeffs.extend(list(row.terms.values()))
        linear.domain.extend((row.limit if row.is_equation else _UNBOUNDED, row.limit))
    proto.solution_hint.vars.extend(list(hint))
    proto.solution_hint.values.extend(list(hint.values()))
    _set_objective(proto, model)
    return proto


def _set_objective(proto: sat.CpModelProto, model: Model) -> None:
    objective = model.objective
    if not objective.terms:
        return
    scale = math.lcm(*{exact(factor).denominator for factor in objective.terms.values()})
    reach = sum(abs(f) * max(model.highs[v], -model.lows[v]) for v, f in objective.terms.items())
    if reach * scale < _LARGEST_EXACT_OBJECTIVE:
        whole = proto.objective
        whole.vars.extend(list(objective.terms))
        whole.coeffs.extend([int(exact(factor) * scale) for factor in objective.terms.values()])
        whole.offset, whole.scaling_factor = objective.constant * scale, 1 / scale
    else:
        rounded = proto.floating_point_objective
        rounded.vars.extend(list(objective.terms))
        rounded.coeffs.extend([float(factor) for factor in objective.terms.values()])
        rounded.offset = objective.constant
