"""Figures and labels that every report words in the same way."""

from ..common.numbers import tidy
from ..domain.problem import Problem
from ..domain.runs import Run
from ..text.language import decimal, later, tr
from ..text.words import count, listing

_PHASE_NAMES = {1: later("teachers"), 2: later("times"), 3: later("rooms")}
_ENGINE_NAMES = {
    "cpsat": "CP-SAT",
    "gurobi": "Gurobi",
    "sa": later("annealing"),
    "lahc": later("late acceptance"),
    "colouring": later("colouring"),
    "cycles": later("cycles"),
    "start": later("kept"),
    "given": later("given"),
}


def figure(value: float | None) -> str:
    """A number to at most two decimals, in the current language. None is a dash."""
    return "-" if value is None else decimal(tidy(round(value, 2)))


def signed(change: float) -> str:
    """Like `figure`, with a plus sign before an increase."""
    return "+" * (round(change, 2) > 0) + figure(change)


def phase_label(phases: tuple[int, ...]) -> str:
    """`2 times`, or `2+3 times and rooms`."""
    return f"{'+'.join(map(str, phases))} {listing(tr(_PHASE_NAMES[phase]) for phase in phases)}"


def engine_name(run: Run) -> str:
    """What users call the solver or heuristic that made a run."""
    return tr(_ENGINE_NAMES.get(run.engine, run.engine))


def status_name(run: Run) -> str:
    """`optimal` if the run proved that, and otherwise `feasible`, in the current language."""
    return tr("optimal") if run.status == "optimal" else tr("feasible")


def problem_facts(problem: Problem) -> str:
    """A problem's size: `3 teachers, 8 sections, 2 cohorts and 4 rooms`."""
    teachers, sections = count(len(problem.teachers), "teacher"), count(len(problem.sections), "section")
    return listing(
        [teachers, sections, count(len(problem.cohorts), "cohort"), count(len(problem.rooms), "room")]
    )


def gap_label(run: Run) -> str:
    """A run's optimality gap as a percentage, or a dash if it has none. A tiny gap never reads as zero."""
    if run.gap is None:
        return "-"
    return f"<{decimal(0.1)}%" if 0 < run.gap < 0.001 else f"{decimal(round(float(run.gap) * 100, 1))}%"
