"""The options of one call, resolved, and the way to tell its caller how it is going."""

import copy
import math
import os
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypedDict

from ..common.errors import InputError
from ..domain.plans import Plan
from ..runtime.limits import Limits, Stopwatch
from ..runtime.pool import available_cores
from ..runtime.progress import Progress
from ..search.tuning import Tuning
from ..solvers.choice import SOLVERS, choose_engine
from ..solvers.engine import Engine, Watch
from ..text.language import tr
from ..text.words import listing
from .parameters import STRATEGY

DEFAULT_TIME_LIMIT = 60
METHODS = ("auto", "exact", "sa", "lahc", "colouring", "cycles")


class Options(TypedDict, total=False):
    """The keyword arguments that every solving function takes."""

    solver: str
    method: str
    time_limit: float
    threads: int | None
    seed: int
    iterations: int | None
    start_temperature: float | None
    end_temperature: float | None
    history: int | None
    write_models: str | os.PathLike[str] | None
    cluster: str | None
    progress: Callable[[Progress], None] | None
    stop: threading.Event | None


class Job:
    """One call's options, resolved: its limits, method and engine, and whom to tell of progress."""

    def __init__(self, options: Options) -> None:
        _check(options)
        self.options = options
        self.tuning = Tuning(
            options.get("iterations"),
            options.get("start_temperature"),
            options.get("end_temperature"),
            options.get("history"),
        )
        method, clock = options.get("method", "auto"), Stopwatch()
        # Sharing out time by progress cannot be repeated move for move.
        self.method = "sa" if method == "auto" and self.tuning.iterations else method
        self.limits = Limits(
            deadline=clock() + options.get("time_limit", DEFAULT_TIME_LIMIT),
            threads=options.get("threads") or available_cores(),
            seed=options.get("seed", 0),
            work=STRATEGY.repeatable_work if self.tuning.iterations else None,
            stop=options.get("stop") or threading.Event(),
            now=clock,
        )
        self._listener = options.get("progress") or (lambda progress: None)
        self._latest, self._quiet = Progress(), False
        self._engines: list[Engine] = []  # shared with the job's copies, so that the choice is told once
        self.anchor: Plan | None = None  # ties in cost are broken toward this plan

    def for_subproblem(self, limits: Limits, method: str | None = None) -> "Job":
        """A copy that shows no progress. Without a `method` it takes the quickest, whatever was asked for."""
        other = copy.copy(self)
        other.limits, other._quiet, other.anchor = limits, True, None
        other.options = {**self.options, "write_models": None}
        if method is None:
            other.method, other.tuning, other.limits = "auto", Tuning(), replace(limits, work=None)
        return other

    def with_share(self, share: float) -> "Job":
        """A copy that is content after this share of the time."""
        other = copy.copy(self)
        other.limits = self.limits.share(share)
        return other

    def before_ties(self, limits: Limits) -> Limits:
        """The limits for lowering the cost, which leave time to break ties if there is an anchor."""
        return limits.share(1 - STRATEGY.ties_share) if self.anchor else limits

    @property
    def engine(self) -> Engine:
        """Chosen on first use, since finding a licence takes a moment."""
        if not self._engines:
            engine, reason = choose_engine(self.options.get("solver", "auto"))
            self._engines.append(engine)
            self.note(tr("Solver: {reason}", reason=reason), always=True)
        return self._engines[0]

    @property
    def model_folder(self) -> Path | None:
        """Where the models are to be written as LP files, if anywhere."""
        folder = self.options.get("write_models")
        return None if folder is None else Path(folder)

    @property
    def is_heard(self) -> bool:
        """Whether its notes reach the user. A subproblem's do not."""
        return not self._quiet

    def note(self, text: str, always: bool = False) -> None:
        """Tell the user something once. A subproblem's notes are dropped, unless `always`."""
        if always or not self._quiet:
            self._listener(Progress(note=text))

    def announce(self, verdict: str) -> None:
        """Tell that there is no plan, ahead of the slower search for the cause."""
        if not self._quiet:
            self._listener(Progress(verdict=verdict))

    def activity(self, text: str) -> None:
        """Tell what is being done, when that is no single phase."""
        self._tell(replace(self._latest, phases=(), cost=None, bound=None, activity=text))

    def watch(self, phases: tuple[int, ...]) -> Watch:
        """Announces that these phases are at work, and passes on each better cost and bound."""
        self._tell(replace(self._latest, phases=phases, cost=None, bound=None, activity=None))
        return Watch(lambda cost, bound: self._tell(replace(self._latest, cost=cost, bound=bound)))

    def count_moves(self, moves: int, seconds: float) -> None:
        """Add a search's moves and seconds to the totals that progress reports."""
        latest = self._latest
        self._tell(
            replace(latest, moves=latest.moves + moves, search_seconds=latest.search_seconds + seconds)
        )

    def _tell(self, progress: Progress) -> None:
        self._latest = replace(progress, excused=self.limits.now.excused)
        if not self._quiet:
            self._listener(self._latest)


def _check(options: Options) -> None:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if (solver := options.get("solver", "auto")) not in SOLVERS:
        raise InputError(tr('unknown solver "{solver}". Choose from auto, gurobi or cpsat.', solver=solver))
    if not 0 < (seconds := options.get("time_limit", DEFAULT_TIME_LIMIT)) < math.inf:
        raise InputError(
            tr("the time limit must be a number of seconds above 0, not {seconds}.", seconds=seconds)
        )
    if (threads := options.get("threads")) is not None and not 1 <= threads <= 1024:
        raise InputError(
            tr("the number of threads must be between 1 and 1024, not {threads}.", threads=threads)
        )
    if (method := options.get("method", "auto")) not in METHODS:
        raise InputError(
            tr(
                'unknown method "{method}". Choose from {methods}.',
                method=method,
                methods=listing(METHODS, "or"),
            )
        )
    _check_tuning(options)


def _check_tuning(options: Options) -> None:
    hot, cold = options.get("start_temperature"), options.get("end_temperature")
    figures = {
        tr("number of iterations"): (options.get("iterations"), 10**15),
        tr("start temperature"): (hot, 10**12),
        tr("end temperature"): (cold, hot or 10**12),
        tr("length of the history"): (options.get("history"), 10**7),
    }
    for name, (value, most) in figures.items():
        if value is not None and not 0 < value <= most:
            raise InputError(
                tr(
                    "the {name} must be above 0 and at most {most:,}, not {value}.",
                    name=name,
                    most=most,
                    value=value,
                )
            )
    if options.get("iterations") and options.get("method") == "exact":
        raise InputError(
            tr("a number of iterations is for the search, which the method `exact` does not use.")
        )
