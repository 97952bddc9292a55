"""The engine of first choice: Gurobi, under whichever licence `gurobipy` finds."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Literal

import gurobipy as gp
from gurobipy import GRB

from ..common.errors import SolverError
from ..common.numbers import tidy
from ..runtime.limits import Limits
from ..text.language import later, tr
from .engine import SolveResult, Watch, supervised
from .model import Model

PIP_LIMIT = 2000
"""The variables, and the rows, that the licence inside the pip package takes."""

_REMEDY = later("Use --solver cpsat, or install a full Gurobi licence (academic ones are free of charge).")


class Gurobi:
    """The `Engine` on Gurobi. Its errors are raised as a `SolverError` that says what to do."""

    name = "gurobi"

    def solve(
        self, model: Model, limits: Limits, hint: Mapping[int, int] | None = None, watch: Watch | None = None
    ) -> SolveResult:
        if limits.is_over():
            return SolveResult("unknown")
        try:
            with _empty_model() as native:
                return _optimise(native, model, limits, hint or {}, watch or Watch())
        except gp.GurobiError as error:
            raise SolverError(_explain(error, model)) from None


def licence() -> Literal["full", "limited", "none"]:
    """Found by trying a model just beyond the pip licence's size, which works for every kind of licence."""
    try:
        with _empty_model() as native:
            native.addVars(PIP_LIMIT + 1)
            native.optimize()
    except gp.GurobiError as error:
        return "limited" if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED else "none"
    return "full"


@contextmanager
def _empty_model() -> Iterator[gp.Model]:
    """A silent model whose environment is closed afterwards, which gives a shared licence back."""
    with gp.Env(empty=True) as env:
        env.setParam("OutputFlag", 0)
        env.start()
        with gp.Model(env=env) as native:
            yield native


def _optimise(
    native: gp.Model, model: Model, limits: Limits, hint: Mapping[int, int], watch: Watch
) -> SolveResult:
    variables = _translate(native, model)
    for variable, value in hint.items():
        variables[variable].Start = value
    native.Params.TimeLimit = min(limits.seconds_left, GRB.INFINITY)
    native.Params.Threads = 1 if limits.work else limits.threads
    native.Params.WorkLimit = limits.work or GRB.INFINITY
    native.Params.Seed = limits.seed % GRB.MAXINT
    native.Params.MIPGap = 0  # by default a gap of 0.01% would be called optimal

    def listen(running: gp.Model, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            watch.found(running.cbGet(GRB.Callback.MIPSOL_OBJ))
        elif where == GRB.Callback.MIP and (bound := running.cbGet(GRB.Callback.MIP_OBJBND)) > -GRB.INFINITY:
            watch.proved(bound)

    supervised(lambda: native.optimize(listen), native.terminate, limits, watch)
    if native.Status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD):  # every variable is bounded
        return SolveResult("infeasible")
    if not native.SolCount:
        return SolveResult("unknown", bound=watch.bound)
    values = [round(variable.X) for variable in variables]
    if native.Status == GRB.OPTIMAL:
        return SolveResult("optimal", values, tidy(model.objective.value(values)))
    return SolveResult("feasible", values, tidy(native.ObjBound) if native.ObjBound > -GRB.INFINITY else None)


def _translate(native: gp.Model, model: Model) -> list[gp.Var]:
    objective = model.objective
    variables = [
        native.addVar(low, high, objective.terms.get(number, 0), GRB.INTEGER)
        for number, (low, high) in enumerate(zip(model.lows, model.highs, strict=True))
    ]
    native.ObjCon = objective.constant
    for row in model.rows:
        expr = gp.LinExpr(list(row.terms.values()), [variables[number] for number in row.terms])
        native.addLConstr(expr, GRB.EQUAL if row.is_equation else GRB.LESS_EQUAL, row.limit)
    return variables


def _explain(error: gp.GurobiError, model: Model) -> str:
    if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
        return tr(
            "The {name} model has {n:,} variables and {n2:,} rows, but this Gurobi licence takes at most "
            "{pip_limit:,} of each. {remedy}",
            name=model.name,
            n=len(model.lows),
            n2=len(model.rows),
            pip_limit=PIP_LIMIT,
            remedy=tr(_REMEDY),
        )
    if error.errno == GRB.Error.NO_LICENSE:
        return tr(
            "Gurobi found no valid licence ({message}). {remedy}", message=error.message, remedy=tr(_REMEDY)
        )
    return tr(
        "Gurobi failed on the {name} model: {message}. {remedy}",
        name=model.name,
        message=error.message,
        remedy=tr(_REMEDY),
    )
