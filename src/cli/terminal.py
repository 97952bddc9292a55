"""What every subcommand shares: the two output streams, Ctrl-C, and turning errors into exit statuses."""

import json
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Self

import typer
from rich.console import Console, RenderableType
from rich.text import Text

from ..api.storage import load
from ..common.errors import Fault, HorariumError, InputError
from ..domain.errors import InfeasibleError, NoPlanError
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..formats.plan_file import read_plan
from ..reports.terminal import summary
from ..scoring import Score
from ..text.language import language_of_locale, speaking, tr
from ..text.words import count
from . import STARTED

if TYPE_CHECKING:
    from ..portfolio.job import Options

NO_VALID_PLAN = 1
BAD_INPUT = 2

_PIPED_WIDTH = 160
_STYLED_FAULTS = 200  # styling is slow, and a hopeless file can have a fault on every line
_WRAPPING_UP = 0.5  # seconds of the time limit that are kept for saving, printing and exiting


class Terminal:
    """The input and output of one run of a subcommand.

    Results go to `out`. Progress, warnings and errors go to `err`.
    """

    def __init__(self, as_json: bool = False, lang: str | None = None) -> None:
        self._lang, self._language = lang or language_of_locale(), ExitStack()
        self.as_json = as_json
        self.out = Console(highlight=False, width=None if sys.stdout.isatty() else _PIPED_WIDTH)
        self.err = Console(stderr=True, highlight=False, soft_wrap=True)
        self.stop = threading.Event()
        self._verdict = ""
        self._read: list[Path] = []
        self._held_back: list[Fault] = []

    def __enter__(self) -> Self:
        try:
            self._language.enter_context(speaking(self._lang))
        except InputError as error:
            self._end(error)
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with self._language:
            self._end(error)

    def _end(self, error: BaseException | None) -> None:
        if isinstance(error, NoPlanError):
            self.report(error)
            raise typer.Exit(NO_VALID_PLAN)
        if isinstance(error, HorariumError):
            faults = error.faults if isinstance(error, InputError) else [Fault(str(error))]
            self._print_faults(tr("error"), "bold red", faults)
            if len(faults) > 1:
                self.err.print(f"{count(len(faults), 'error')}.")
            raise typer.Exit(BAD_INPUT)

    def report(self, error: NoPlanError) -> None:
        """Say why there is no plan, with any explanation, and also as JSON if that was asked for."""
        impossible = isinstance(error, InfeasibleError)
        explanation = error.explanation if isinstance(error, InfeasibleError) else None
        self._announce(str(error.args[0]))
        if explanation and (details := "\n".join(explanation.details())):
            self.err.print(Text(details), soft_wrap=not self.err.is_terminal)
        if self.as_json:
            data = {
                "feasible": False,
                "status": "infeasible" if impossible else "not_found",
                "message": str(error),
            }
            self.print_json(data | {"explanation": explanation and explanation.to_dict()})

    def _announce(self, verdict: str) -> None:
        if verdict != self._verdict:
            self.err.print(Text(verdict, "red"), soft_wrap=not self.err.is_terminal)
        self._verdict = verdict

    def load_plan(self, problem: Problem, path: Path, outdated: bool = False) -> Plan:
        """Read a plan and print its warnings. See `read_plan` for `outdated`."""
        self._read.append(path)
        plan, warnings = read_plan(problem, path, outdated)
        self.warn(warnings)
        return plan

    def load(self, path: Path, will_summarise: bool = False) -> Problem:
        """A plan's summary lists what is accepted as given, so before one the warnings only count it."""
        self._read.append(path)
        problem = load(path)
        warnings, label = list(problem.warnings), tr("accepted as given")
        if will_summarise and not self.as_json:
            self._held_back = [fault for fault in warnings if fault.message.startswith(label)]
        if self._held_back:
            warnings = [fault for fault in warnings if not fault.message.startswith(label)]
            warnings.append(Fault(f"{label}: {count(len(self._held_back), 'violation')}.", str(path)))
        self.warn(warnings)
        return problem

    def print_summary(self, plan: Plan, score: Score, *more: RenderableType) -> None:
        """What is accepted in a phase that the plan has not reached is given as warnings after all."""
        listed = tuple(violation.message for violation in score.accepted)
        self.warn(fault for fault in self._held_back if not fault.message.endswith(listed))
        self.print(*summary(self.out, plan, score), *more)

    def has_read(self, path: Path) -> bool:
        """Whether this file was an input of the run, under this name or another."""
        return path.is_file() and any(map(path.samefile, self._read))

    def warn(self, faults: Iterable[Fault]) -> None:
        """Print faults as warnings, on standard error."""
        self._print_faults(tr("warning"), "bold yellow", faults)

    def print(self, *parts: RenderableType) -> None:
        """Print results with a blank line between them, and no padding at the ends of piped lines."""
        with self.out.capture() as captured:
            for number, part in enumerate(parts):
                self.out.line(min(number, 1))
                self.out.print(part, soft_wrap=isinstance(part, Text) and not self.out.is_terminal)
        print("\n".join(line.rstrip() for line in captured.get().splitlines()))

    def print_json(self, data: object) -> None:
        """Print to standard output directly, so that nothing is wrapped or coloured."""
        print(json.dumps(data, indent=1))

    def effort(
        self, solver: str, method: str, time_limit: float, threads: int | None, seed: int
    ) -> "Options":
        """The solving options that the common flags give, with Ctrl-C as the signal to stop."""
        return {
            "solver": solver,
            "method": method,
            "time_limit": time_limit,
            "threads": threads,
            "seed": seed,
            "stop": self.stop,
        }

    @contextmanager
    def solving(self, options: "Options", announce: bool = True, reserve: float = 0) -> Iterator["Options"]:
        """Show progress and let Ctrl-C stop the work. Yields the options with the time that is left.

        `reserve` is the seconds that the caller will need afterwards.
        """
        from .progress import live_progress

        def stop_once(*_: object) -> None:
            self.stop.set()
            signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second Ctrl-C ends the process at once

        limit = options["time_limit"]
        left = limit - (time.monotonic() - STARTED) - _WRAPPING_UP - min(reserve, limit / 4)
        previous = signal.signal(signal.SIGINT, stop_once)
        try:
            with live_progress(
                self.err, limit, self._announce if announce else lambda verdict: None
            ) as listener:
                yield {**options, "time_limit": max(left, min(limit, 0.01)), "progress": listener}
        finally:
            signal.signal(signal.SIGINT, previous)

    def _print_faults(self, kind: str, style: str, faults: Iterable[Fault]) -> None:
        for number, fault in enumerate(faults):
            if number < _STYLED_FAULTS:
                self.err.print(Text.assemble((f"{kind}: ", style), str(fault)))
            else:
                print(f"{kind}: {fault}", file=sys.stderr)
