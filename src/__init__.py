"""Horarium plans a department's term: who teaches what, when and where.

The names in `__all__` are the public API, and keep working in every later release. Everything in the
subpackages is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .api.publishing import export
    from .api.solving import alternatives, assign_rooms, assign_teachers, schedule_lessons, solve
    from .api.storage import load, load_plan, save_plan, save_problem
    from .common.errors import HorariumError, InputError, SolverError
    from .domain.answers import Front, Move, Outcome, Point, Price
    from .domain.changes import Changes, diff
    from .domain.effects import Effect, Standing
    from .domain.errors import InfeasibleError, NoPlanError, TimeLimitError
    from .domain.explanation import Explanation
    from .domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
    from .domain.problem import Problem
    from .domain.runs import Run
    from .scoring import Score, score
    from .studies.moves import moves
    from .studies.tradeoff import tradeoff
    from .studies.whatif import whatif
    from .studies.why import why
    from .text.language import speaking

__all__ = [
    "Assignment",
    "Changes",
    "Effect",
    "Explanation",
    "Front",
    "HorariumError",
    "InfeasibleError",
    "InputError",
    "Lesson",
    "Move",
    "NoPlanError",
    "Outcome",
    "Plan",
    "Point",
    "Price",
    "Problem",
    "RoomPlan",
    "Run",
    "Schedule",
    "Score",
    "SolverError",
    "Standing",
    "TimeLimitError",
    "alternatives",
    "assign_rooms",
    "assign_teachers",
    "diff",
    "export",
    "load",
    "load_plan",
    "moves",
    "save_plan",
    "save_problem",
    "schedule_lessons",
    "score",
    "solve",
    "speaking",
    "tradeoff",
    "whatif",
    "why",
]

# Searched in this order on first use, so that `horarium --help` and `check` import no solver.
_HOMES = (
    "common.errors",
    "domain.errors",
    "domain.plans",
    "domain.changes",
    "domain.effects",
    "domain.answers",
    "scoring",
    "api.storage",
    "studies.moves",
    "api.publishing",
    "api.solving",
    "studies.why",
    "studies.whatif",
    "studies.tradeoff",
)


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in _HOMES:
            module = import_module(f".{home}", __name__)
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
