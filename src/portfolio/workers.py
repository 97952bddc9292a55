"""Separate jobs on local processes or on a Dask cluster, sharing one time limit."""

import math
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from typing import Any, Generic, Protocol, Self, TypeVar

from ..domain.errors import InputError, SolverError
from ..text.language import language, speaking, tr
from .job import Job, Options

Answer = TypeVar("Answer")
Task = Callable[[Job], Answer]

_OVERRUN = 3  # a job that has no plan when its share of the time is up may take this many shares
_CONNECTING = 10  # seconds
_RESTARTS = 2


class _Flag(Protocol):
    def set(self) -> None: ...
    def is_set(self) -> bool: ...


_local_stop: _Flag | None = None  # a process's event can be inherited, but not sent along with a job


@dataclass(frozen=True)
class _Order(Generic[Answer]):
    """A task as it travels. It holds durations, since two machines share no clock."""

    task: Task[Answer]
    options: Options
    share: float
    language: str
    stop: _Flag | None

    def __call__(self) -> tuple[Answer, float]:
        job = Job(self.options)
        with speaking(self.language), _relayed(self.stop or _local_stop, job.limits.stop):
            return self.task(job.aside(job.limits.share(self.share), job.method)), job.limits.now.excused


class Workers:
    """With one job or one core, and no cluster, the jobs run in this process."""

    def __init__(self, job: Job, most_jobs: int) -> None:
        self._job, self._cluster = job, job.options.get("cluster")
        self.size = max(1, min(most_jobs, job.limits.threads))
        self._threads = job.limits.threads // self.size
        self._executor: Executor | None = None
        self._stop: _Flag = threading.Event()
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as unless_started:
            unless_started.push(self._cleanup)
            if self._cluster:
                self._connect(self._cluster)
            elif self.size > 1:
                self._start_processes()
            unless_started.pop_all()
        return self

    def __exit__(self, *failure: object) -> None:
        self._cleanup.close()

    def run(self, tasks: Sequence[Task[Answer]], label: str, later: int = 0) -> list[Answer]:
        """The answers, in order. Time is kept for `later` jobs that are still to come."""
        answers: dict[int, Answer] = {}
        for restart in range(_RESTARTS + 1):
            try:
                self._dispatch(tasks, answers, label, later)
                return [answers[number] for number in range(len(tasks))]
            except BrokenExecutor:  # a process was killed, and took the pool with it
                if restart < _RESTARTS:
                    self._start_processes()
        raise SolverError(tr("a worker process keeps dying. Is memory short? Try fewer --threads."))

    def _dispatch(
        self, tasks: Sequence[Task[Answer]], answers: dict[int, Answer], label: str, later: int
    ) -> None:
        waiting = [number for number in range(len(tasks)) if number not in answers]
        running: dict[Future[tuple[Answer, float]], int] = {}
        clock = self._job.limits.now
        excused_before = clock.excused
        while waiting or running:
            self._job.activity(f"{label} {len(answers)}/{len(tasks)}")
            while waiting and len(running) < self.size:
                rounds = math.ceil((len(waiting) + later) / self.size)
                running[self._submit(tasks[waiting[0]], rounds)] = waiting[0]
                del waiting[0]
            for future in self._finished(running):
                answers[running.pop(future)], excused = future.result()
                clock.excused = max(clock.excused, excused_before + excused)

    def _finished(self, running: dict[Future[Any], int]) -> set[Future[Any]]:
        while not (done := wait(running, 0.05, FIRST_COMPLETED).done):
            if self._job.limits.stop.is_set():
                self._stop.set()
        return done

    def _submit(self, task: Task[Answer], rounds: int) -> Future[tuple[Answer, float]]:
        left = self._job.limits.seconds_left
        seconds = min(left, _OVERRUN * left / rounds)
        options: Options = {**self._job.options, "time_limit": max(seconds, 1e-9), "threads": self._threads}
        options |= {"progress": None, "stop": None, "cluster": None, "write_models": None}
        order = _Order(
            task, options, 1 / min(rounds, _OVERRUN), language(), self._stop if self._cluster else None
        )
        if self._executor:
            return self._executor.submit(order)
        here: Future[tuple[Answer, float]] = Future()
        here.set_result(replace(order, stop=self._job.limits.stop)())
        return here

    def _start_processes(self) -> None:
        from loky import (
            ProcessPoolExecutor,
        )  # unlike the standard one, it does not run the caller's script again
        from loky.backend import get_context

        self._stop = get_context().Event()
        self._executor = executor = ProcessPoolExecutor(self.size, initializer=_begin, initargs=(self._stop,))
        self._cleanup.callback(executor.shutdown, kill_workers=True)

    def _connect(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                tr('a cluster needs Dask. Install it with `pip install ".[cluster]"`.')
            ) from None
        dask: Any = distributed
        try:
            client = self._cleanup.enter_context(
                dask.Client(address, timeout=_CONNECTING, set_as_default=False)
            )
            client.wait_for_workers(1, timeout=_CONNECTING)
        except (OSError, ValueError, TypeError) as error:
            text = tr(
                "no Dask scheduler with a worker answers at {address}: {error}", address=address, error=error
            )
            raise InputError(text) from None
        self.size, self._threads = sum(client.nthreads().values()), 1
        self._stop, self._executor = dask.Event(client=client), client.get_executor(pure=False)


def _begin(stop: _Flag) -> None:
    global _local_stop
    _local_stop = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the workers as `stop`, which loses nothing


@contextmanager
def _relayed(source: _Flag | None, stop: threading.Event) -> Iterator[None]:
    """Pass a stop from another process or machine on to the job's own event."""
    over = threading.Event()

    def relay() -> None:
        while source is not None and not over.wait(0.2):
            if source.is_set():
                stop.set()

    threading.Thread(target=relay, daemon=True).start()
    try:
        yield
    finally:
        over.set()
