"""The engine that needs no licence: CP-SAT, of Google's OR-Tools."""

import math
from collections.abc import Mapping

from ortools.sat.python import cp_model

from ..domain.errors import SolverError
from ..domain.language import tr
from ..domain.limits import Limits, OutOfTime
from ..domain.numbers import exact, tidy
from .engine import Outcome, Watch, supervised
from .model import Model

_LARGEST_COMPACT_MODEL = 5000
_LARGEST_EXACT_OBJECTIVE = 2**52  # beyond it, the floats in which bounds are reported lose whole units


class CpSat:
    name = "cpsat"

    def solve(
        self, model: Model, limits: Limits, hint: Mapping[int, int] | None = None, watch: Watch | None = None
    ) -> Outcome:
        watch = watch or Watch()
        try:
            native = _translate(model, hint or {}, limits)
        except OutOfTime:
            return Outcome("unknown")
        is_compact = model.is_compact and len(model.lows) <= _LARGEST_COMPACT_MODEL
        solver = _solver(
            limits, is_compact, only_proving=len(hint or ()) == len(model.lows) and not model.is_compact
        )
        solver.best_bound_callback = watch.proved
        status = supervised(lambda: solver.solve(native, _Listener(watch)), solver.stop_search, limits, watch)
        if status == cp_model.MODEL_INVALID:
            raise SolverError(
                tr(
                    "CP-SAT refused the model; are the weights too large? {validate}",
                    validate=native.validate()[:200],
                )
            )
        if status == cp_model.INFEASIBLE:
            return Outcome("infeasible")
        if status == cp_model.UNKNOWN:
            return Outcome("unknown", bound=watch.bound)
        values = list(solver.response_proto.solution)
        if status == cp_model.OPTIMAL:
            return Outcome("optimal", values, tidy(model.objective.value(values)))
        return Outcome("feasible", values, tidy(solver.best_objective_bound))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, watch: Watch) -> None:
        super().__init__()
        self._watch = watch

    def on_solution_callback(self) -> None:
        self._watch.found(self.objective_value)


def _solver(limits: Limits, is_compact: bool, only_proving: bool) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = limits.seconds_left
    parameters.num_workers = threads = 1 if limits.work else limits.threads
    parameters.max_deterministic_time = limits.work or math.inf
    parameters.random_seed = limits.seed % 2**31
    parameters.catch_sigint_signal = False  # it would not give Python's handler back
    parameters.absolute_gap_limit = 0
    if is_compact:
        parameters.cp_model_probing_level = parameters.symmetry_level = 0
        parameters.max_presolve_iterations = 1
        parameters.add_lp_constraints_lazily, parameters.root_lp_iterations = False, 100_000
    # These models are proven by their linear relaxation, for which a small default portfolio has no worker.
    if threads == 1:
        parameters.linearization_level = 2
    elif threads < 8:
        # From a good start, reasoning on cores closes the last gap several times sooner than improving does.
        provers = max(2 if only_proving else 1, min(4, threads - 2))
        parameters.subsolvers.extend(["max_lp", "core", "quick_restart", "no_lp"][:provers])
        parameters.num_full_subsolvers = provers
    return solver


def _translate(model: Model, hint: Mapping[int, int], limits: Limits) -> cp_model.CpModel:
    """Fills in the model's protocol buffer directly, which is far quicker than building expressions."""
    native = cp_model.CpModel()
    proto = native.proto
    for bounds in zip(model.lows, model.highs, strict=True):
        proto.variables.add().domain.extend(bounds)
    for row in model.rows:
        limits.check()
        linear = proto.constraints.add().linear
        linear.vars.extend(list(row.terms))
        linear.coeffs.extend(list(row.terms.values()))
        linear.domain.extend((row.limit if row.is_equation else cp_model.INT_MIN, row.limit))
    proto.solution_hint.vars.extend(list(hint))
    proto.solution_hint.values.extend(list(hint.values()))
    _set_objective(native, model)
    return native


def _set_objective(native: cp_model.CpModel, model: Model) -> None:
    objective = model.objective
    if not objective.terms:
        return
    scale = math.lcm(*{exact(factor).denominator for factor in objective.terms.values()})
    reach = sum(abs(f) * max(model.highs[v], -model.lows[v]) for v, f in objective.terms.items())
    if reach * scale < _LARGEST_EXACT_OBJECTIVE:
        whole = native.proto.objective
        whole.vars.extend(list(objective.terms))
        whole.coeffs.extend([int(exact(factor) * scale) for factor in objective.terms.values()])
        whole.offset, whole.scaling_factor = objective.constant * scale, 1 / scale
    else:
        rounded = native.proto.floating_point_objective
        rounded.vars.extend(list(objective.terms))
        rounded.coeffs.extend([float(factor) for factor in objective.terms.values()])
        rounded.offset = objective.constant
