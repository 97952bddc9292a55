"""Horarium plans a department's term: who teaches what, when and where.

The names in `__all__` are the public API, and keep working in every later release. Everything in the
subpackages is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from .domain.errors import (
        HorariumError,
        InfeasibleError,
        InputError,
        NoPlanError,
        SolverError,
        TimeLimitError,
    )
    from .domain.plans import Assignment, Lesson, Plan, RoomPlan, Run, Schedule
    from .domain.problem import Problem
    from .planning.api import assign_rooms, assign_teachers, schedule_lessons, solve
    from .planning.storage import load, load_plan, save_plan
    from .scoring import Score, score

__all__ = [
    "Assignment",
    "HorariumError",
    "InfeasibleError",
    "InputError",
    "Lesson",
    "NoPlanError",
    "Plan",
    "Problem",
    "RoomPlan",
    "Run",
    "Schedule",
    "Score",
    "SolverError",
    "TimeLimitError",
    "assign_rooms",
    "assign_teachers",
    "load",
    "load_plan",
    "save_plan",
    "schedule_lessons",
    "score",
    "solve",
]

# Searched in this order on first use, so that `horarium --help` and `check` import no solver.
_HOMES = ("domain.errors", "domain.plans", "scoring", "planning.storage", "planning.api")


def __getattr__(name: str) -> object:
    if name in __all__:
        for home in _HOMES:
            module = import_module(f".{home}", __name__)
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
