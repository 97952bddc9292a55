"""The options of one call, resolved, and the way to tell its caller how it is going."""

import math
import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypedDict

from ..domain.errors import InputError
from ..domain.limits import Limits
from ..solvers.choice import SOLVERS, choose_engine
from ..solvers.engine import Engine, Watch

DEFAULT_TIME_LIMIT = 60


@dataclass(frozen=True)
class Progress:
    """The best cost and bound of the phases at work or, with a `note`, something to tell the user once."""

    phases: tuple[int, ...] = ()
    cost: float | None = None
    bound: float | None = None
    note: str | None = None


class Options(TypedDict, total=False):
    """The keyword arguments that every solving function takes."""

    solver: str
    time_limit: float
    threads: int | None
    seed: int
    write_models: str | os.PathLike[str] | None
    progress: Callable[[Progress], None] | None
    stop: threading.Event | None


class Job:
    def __init__(self, options: Options) -> None:
        _check(options)
        self.options = options
        self.limits = Limits(
            deadline=time.monotonic() + options.get("time_limit", DEFAULT_TIME_LIMIT),
            threads=options.get("threads") or available_cores(),
            seed=options.get("seed", 0),
            stop=options.get("stop") or threading.Event(),
        )
        self._tell = options.get("progress") or (lambda progress: None)

    @cached_property
    def engine(self) -> Engine:
        engine, reason = choose_engine(self.options.get("solver", "auto"))
        self.note(f"Solver: {reason}")
        return engine

    @property
    def model_folder(self) -> Path | None:
        folder = self.options.get("write_models")
        return None if folder is None else Path(folder)

    def note(self, text: str) -> None:
        self._tell(Progress(note=text))

    def watch(self, phases: tuple[int, ...]) -> Watch:
        """Announces that these phases are at work, and passes on each better cost and bound."""
        self._tell(Progress(phases))
        return Watch(lambda cost, bound: self._tell(Progress(phases, cost, bound)))


def available_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)  # only some systems can confine a process
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _check(options: Options) -> None:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    if (solver := options.get("solver", "auto")) not in SOLVERS:
        raise InputError(f'unknown solver "{solver}". Choose from auto, gurobi or cpsat.')
    if not 0 < (seconds := options.get("time_limit", DEFAULT_TIME_LIMIT)) < math.inf:
        raise InputError(f"the time limit must be a number of seconds above 0, not {seconds}.")
    if (threads := options.get("threads")) is not None and not 1 <= threads <= 1024:
        raise InputError(f"the number of threads must be between 1 and 1024, not {threads}.")
