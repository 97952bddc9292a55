"""Which engine to use, and why."""

from functools import cache

from ..common.errors import SolverError
from ..text.language import later, tr
from .engine import Engine

SOLVERS = ("auto", "gurobi", "cpsat")

_REASONS = {
    "full": later("Gurobi, under your own licence."),
    "limited": later("CP-SAT, because the only Gurobi licence here is the size-limited one for trials."),
    "none": later("CP-SAT, because Gurobi found no licence."),
    "missing": later("CP-SAT, because gurobipy is not installed."),
}


def choose_engine(solver: str) -> tuple[Engine, str]:
    """The engine for a value of `--solver`, with a line that says which it is and why."""
    if solver == "cpsat":
        return _cpsat(), tr("CP-SAT, as asked.")
    licence = _gurobi_licence()
    if solver == "auto":
        return _gurobi() if licence == "full" else _cpsat(), tr(_REASONS[licence])
    if licence == "missing":
        raise SolverError(tr("Gurobi is not installed. Run `pip install gurobipy`, or use --solver cpsat."))
    return _gurobi(), tr("Gurobi, as asked, under its trial licence.") if licence == "limited" else tr(
        "Gurobi, as asked."
    )


@cache
def _gurobi_licence() -> str:
    try:
        from .gurobi import licence
    except ImportError:
        return "missing"
    return licence()


def _gurobi() -> Engine:
    from .gurobi import Gurobi

    return Gurobi()


def _cpsat() -> Engine:
    from .cpsat import CpSat

    return CpSat()
