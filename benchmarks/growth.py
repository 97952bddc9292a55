"""How the work around the solvers grows with the size of the problem."""

import gc
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import horarium
from horarium.phase1 import HeldLevel, Staffing, lowest_load_setting, staffing_model
from horarium.phase2 import timetable_model
from horarium.runtime.limits import UNLIMITED
from horarium.search.space import Space

from .markdown import heading, line

STEPS = ("Read YAML", "Read workbook", "Phase 1 model", "Phase 2 model", "Search tables", "Score", "HTML")
_TRIES = 3


def growth_table(cases: dict[int, Path], folder: Path) -> Iterator[str]:
    yield heading(["Size", *STEPS])
    for multiple, case in cases.items():
        yield line([f"{multiple} × UFES", *(f"{_seconds(step):.2f}" for step in _steps(case, folder))])


def _steps(case: Path, folder: Path) -> list[Callable[[], object]]:
    problem = horarium.load(case)
    horarium.save_problem(problem, workbook := folder / "problem.xlsx")
    plan = horarium.solve(problem.without_soft_rules(), solver="cpsat", time_limit=600)
    horarium.save_plan(plan, folder / "plan.json")
    plan = horarium.load_plan(problem, folder / "plan.json")
    level = HeldLevel(Staffing(problem, UNLIMITED), lowest_load_setting(problem)).levels()[-1]
    return [
        lambda: horarium.load(case),
        lambda: horarium.load(workbook),
        lambda: staffing_model(problem, level=level),
        lambda: timetable_model(plan.assignment),
        lambda: Space(plan.assignment, (2,)),
        lambda: horarium.score(plan),
        lambda: horarium.export(plan, folder / "report.html"),
    ]


def _seconds(step: Callable[[], object]) -> float:
    """The quickest of a few tries, with the collector held back as the command holds it."""
    times = []
    gc.disable()
    try:
        for _ in range(_TRIES):
            began = time.monotonic()
            step()
            times.append(time.monotonic() - began)
    finally:
        gc.enable()
    return min(times)
