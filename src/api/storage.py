"""The functions that `horarium` exports for loading and saving."""

import os
from collections.abc import Mapping
from pathlib import Path

from ..domain.plans import Plan
from ..domain.problem import Problem
from ..formats.plan_file import read_plan
from ..formats.plan_writer import write_plan
from ..formats.problem_file import problem_from_data, read_problem
from ..formats.problem_writer import write_problem
from ..text.language import speaking

PathLike = str | os.PathLike[str]


def load(source: PathLike | Mapping[str, object]) -> Problem:
    """The problem in a file or a folder of CSV files, or in a mapping, whose lists may be DataFrames.

    Raises `InputError` with every fault.
    """
    return problem_from_data(source) if isinstance(source, Mapping) else read_problem(Path(source))


def load_plan(problem: Problem, path: PathLike, *, outdated: bool = False) -> Plan:
    """The plan in a file, as the result of the last phase that it reaches. It may break rules: `score` it.

    An `outdated` plan may name what the problem no longer has. It serves for `diff` and as a `start`.
    """
    return read_plan(problem, Path(path), outdated)[0]


def save_plan(plan: Plan, path: PathLike) -> None:
    """Write a plan with its score. An earlier file of that name stays whole unless the writing succeeds."""
    write_plan(plan, Path(path))


def save_problem(problem: Problem, path: PathLike, *, lang: str | None = None) -> None:
    """Write a problem as YAML or a workbook, by the path's ending; without one, as a folder of CSV files."""
    with speaking(lang):
        write_problem(problem, Path(path))
