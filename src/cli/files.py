"""`horarium init`, `convert` and `export`."""

from datetime import date
from pathlib import Path

import typer
from rich.text import Text

from ..api.publishing import export
from ..api.storage import load, save_problem
from ..common.errors import refusal
from ..formats.starter import starter_data
from ..reports.terminal import verdict
from ..scoring import score
from ..text.language import tr
from ..text.words import count
from .terminal import NO_VALID_PLAN, Terminal


def run_init(terminal: Terminal, path: Path, preset: str) -> None:
    """Write a starter problem on `preset`. Nothing that exists is replaced."""
    if path.is_file() or (path.is_dir() and any(path.iterdir())):
        raise refusal(path, tr("this already exists, and a starter would replace it. Choose another name."))
    save_problem(load(starter_data(preset, date.today())), path)
    terminal.print(
        Text(tr("Wrote {path}, with invented records to replace. Then run: horarium solve {path}", path=path))
    )


def run_convert(terminal: Terminal, source: Path, target: Path) -> None:
    """Save a problem in the format that the ending of `target` names."""
    if source.resolve() == target.resolve():
        raise refusal(target, tr("this is the file that is being converted. Choose another name."))
    save_problem(terminal.load(source), target)
    terminal.print(Text(tr("Saved as {path}", path=target)))


def run_export(terminal: Terminal, problem_path: Path, plan_path: Path, target: Path) -> None:
    """Publish a plan in the format that the ending of `target` names, and say what was written."""
    if target.is_file() and any(
        source.exists() and target.samefile(source) for source in (problem_path, plan_path)
    ):
        raise refusal(target, tr("this is the file that is being converted. Choose another name."))
    plan = terminal.load_plan(terminal.load(problem_path), plan_path)
    first, *others = export(plan, target)
    beside = (
        " "
        + tr(
            "With it: {files} in {folder}",
            files=count(len(others), "file"),
            folder=target.with_suffix("") if first == target else target,
        )
        if others
        else ""
    )
    terminal.print(Text(tr("Saved as {path}", path=first) + "." * bool(others) + beside))
    if not (result := score(plan)).feasible:
        terminal.err.print(verdict(result) + Text(" " + tr("`horarium check` lists them.")))
        raise typer.Exit(NO_VALID_PLAN)
