"""`horarium solve`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

import typer
from rich.console import RenderableType
from rich.text import Text

from ..api.publishing import export
from ..api.solving import alternatives, solve
from ..common.errors import InputError
from ..common.groups import group
from ..domain.changes import diff
from ..domain.errors import InfeasibleError, NoPlanError, TimeLimitError
from ..domain.names import Names
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..formats import itc
from ..formats.files import read_bytes
from ..formats.plan_writer import plan_data, write_plan
from ..portfolio.job import Options
from ..reports.comparison import alternative_rows
from ..reports.left_out import Omission, left_out
from ..reports.terminal import verdict
from ..reports.terminal_answers import changes_summary, repair_verdict, rows_table
from ..runtime.writing import make_folder, write_atomically
from ..scoring import score
from ..text.language import later, tr
from ..text.words import listing
from .terminal import NO_VALID_PLAN, Terminal

_MOST_SHOWN = 6
_REPORTING_A_SECTION = 0.003  # seconds
_LACKS = {
    "teacher": later("A teacher is missing for {sections}."),
    "time": later("Lessons are missing for {sections}."),
    "room": later("A room is missing for {sections}."),
}
_REPORTS = ("report.html", "timetable.xlsx")


@dataclass(frozen=True)
class SolveFlags:
    """The flags that say what to solve. Those that say how, and for how long, are in `Options`."""

    until: int
    start: Path | None
    keep: Literal["teachers", "times"] | None
    pins: list[str]
    forbids: list[str]
    least_change: bool
    balance: str
    alternatives: int | None
    seeds: int
    explain: bool


def run_solve(terminal: Terminal, path: Path, folder: Path, flags: SolveFlags, options: Options) -> None:
    """Solve the problem at `path`, write the plan and its reports in `folder`, and print a summary.

    If no plan is found, any partial plan is saved and the exit status is `NO_VALID_PLAN`.
    """
    _check(flags)
    problem = terminal.load(path, will_summarise=True)
    start = _start(terminal, problem, flags)
    make_folder(folder)  # better to fail now than after a minute's work
    try:
        with terminal.solving(options, reserve=_REPORTING_A_SECTION * len(problem.sections)) as timed:
            plans = _plans(problem, start, flags, timed)
    except NoPlanError as error:
        if error.partial and isinstance(error, TimeLimitError) and terminal.stop.is_set():
            _save_interrupted(terminal, error.partial, folder)
        else:
            terminal.report(error)
            _save_partial(terminal, error, folder / "partial.json")
        raise typer.Exit(NO_VALID_PLAN) from None
    if terminal.stop.is_set():
        terminal.err.print(tr("Stopped early, with the best plan so far."))
    extras = _save_alternatives(terminal, plans, folder) if flags.alternatives else []
    _save(terminal, plans[0], folder / "plan.json", start if flags.least_change else None, extras)
    if path.suffix.lower() in itc.SUFFIXES and plans[0].phase == 3:
        write_plan(plans[0], folder / "plan.sol")


def _check(flags: SolveFlags) -> None:
    if flags.start is None and (flags.keep or flags.least_change):
        flag = f"--keep {flags.keep}" if flags.keep else "--least-change"
        raise InputError(tr("{flag} needs --from PLAN, the plan to start from.", flag=flag))
    if flags.alternatives is not None and (flags.start or flags.seeds != 1):
        raise InputError(tr("--alternatives cannot be combined with --from or --seeds."))


def _plans(problem: Problem, start: Plan | None, flags: SolveFlags, options: Options) -> list[Plan]:
    until, pins, forbids, balance = flags.until, flags.pins, flags.forbids, flags.balance
    if flags.alternatives is not None:
        return alternatives(
            problem, flags.alternatives, until=until, pins=pins, forbids=forbids, balance=balance, **options
        )
    plan = solve(
        problem,
        until=until,
        start=start,
        keep=flags.keep,
        pins=pins,
        forbids=forbids,
        least_change=flags.least_change,
        balance=balance,
        seeds=flags.seeds,
        explain=flags.explain,
        **options,
    )
    return [plan]


def _start(terminal: Terminal, problem: Problem, flags: SolveFlags) -> Plan | None:
    """A plan that is only a starting point may be older than the problem. One that is kept must match it."""
    if flags.start is None:
        return None
    return terminal.load_plan(problem, flags.start, outdated=flags.least_change or not flags.keep)


def _save(
    terminal: Terminal, plan: Plan, path: Path, repaired: Plan | None, extras: list[RenderableType]
) -> None:
    notes = {}
    if repaired:
        changes = diff(repaired, plan)
        notes["changes"] = changes.to_dict()
        extras = [*changes_summary(terminal.out, changes), *([repair_verdict(plan)] if changes else [])]
    write_plan(plan, path, **notes)
    for name in _REPORTS:
        _save_report(terminal, plan, path.with_name(name))
    if terminal.as_json:
        terminal.print_json(plan_data(plan) | notes)
    else:
        result = score(plan)
        saved = verdict(result) + Text(
            " " + tr("Saved as {path}, with {reports}.", path=path, reports=listing(_REPORTS))
        )
        terminal.print_summary(plan, result, *extras, saved)


def _save_report(terminal: Terminal, plan: Plan, path: Path) -> None:
    """Staff edit the workbook by hand, so one that was read in this run is set aside, not replaced."""
    try:
        if terminal.has_read(path):
            write_atomically(earlier := path.with_stem(f"{path.stem}.previous"), read_bytes(path))
            terminal.err.print(Text(tr("The earlier one is now {path}.", path=earlier), "dim"))
        export(plan, path)
    except InputError as error:  # it may be open in Excel, which is no reason to lose the run
        terminal.warn(error.faults)


def _save_alternatives(terminal: Terminal, plans: list[Plan], folder: Path) -> list[RenderableType]:
    for number, plan in enumerate(plans, start=1):
        write_plan(plan, folder / f"alternative-{number}.json")
    return [rows_table(terminal.out, alternative_rows(plans, [diff(plans[0], plan) for plan in plans]))]


def _save_partial(terminal: Terminal, error: NoPlanError, path: Path) -> None:
    if error.partial is None:
        return
    omissions = list(left_out(error.partial))
    explanation = error.explanation if isinstance(error, InfeasibleError) else None
    notes = {"explanation": explanation.to_dict()} if explanation else {}
    write_plan(error.partial, path, left_out=list(map(asdict, omissions)), **notes)
    if not explanation:
        terminal.err.print(Text(tr("What was settled is in {path}.", path=path), "dim"))
        return
    lines = list(_lacks(error.partial, omissions)) or [v.message for v in score(error.partial).violations]
    more = [tr("And {n} more.", n=len(lines) - _MOST_SHOWN)] if len(lines) > _MOST_SHOWN else []
    heading = tr("The best partial plan is in {path}. It is not a valid plan:", path=path)
    terminal.err.print(Text("\n  - ".join([heading, *lines[:_MOST_SHOWN], *more])))


def _lacks(plan: Plan, omissions: Sequence[Omission]) -> Iterator[str]:
    """One sentence for each thing that is lacking. The file lists them all."""
    names = Names(plan.problem)
    for lacks, alike in group(omissions, lambda omission: omission.lacks).items():
        sections = names.some("section", (omission.section for omission in alike))
        yield tr(_LACKS[lacks], sections=sections)


def _save_interrupted(terminal: Terminal, plan: Plan, folder: Path) -> None:
    """Save the phases that were finished, without losing an earlier plan that may have had them all."""
    path, previous = folder / "plan.json", folder / "plan.previous.json"
    note = tr(
        "Stopped before phase {next} found anything; the plan ends at phase {last}.",
        next=plan.phase + 1,
        last=plan.phase,
    )
    if path.is_file():
        write_atomically(previous, read_bytes(path))
        note += " " + tr("The earlier one is now {path}.", path=previous)
    terminal.err.print(Text(note, "yellow"))
    _save(terminal, plan, path, None, [])
