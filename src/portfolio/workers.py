"""Separate jobs that share one time limit."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from dataclasses import dataclass, replace
from typing import Any, Generic, Self, TypeVar

from ..common.errors import SolverError
from ..runtime.pool import Pool, StopSignal, stop_relayed
from ..text.language import language, speaking, tr
from .job import Job, Options
from .parameters import WORKERS

Answer = TypeVar("Answer")
Work = Callable[[Job], Answer]


@dataclass(frozen=True)
class _Order(Generic[Answer]):
    """A task as it travels. It holds durations, since two machines share no clock."""

    task: Work[Answer]
    options: Options
    share: float
    language: str
    stop: StopSignal | None

    def __call__(self) -> tuple[Answer, float]:
        job = Job(self.options)
        with speaking(self.language), stop_relayed(self.stop, job.limits.stop):
            return self.task(
                job.for_subproblem(job.limits.share(self.share), job.method)
            ), job.limits.now.excused


class Workers:
    """Runs up to `most_jobs` tasks at once, each with its share of the job's time and threads."""

    def __init__(self, job: Job, most_jobs: int) -> None:
        self._job = job
        self._pool = Pool(max(1, min(most_jobs, job.limits.threads)), job.options.get("cluster"))

    def __enter__(self) -> Self:
        self._pool.__enter__()
        return self

    def __exit__(self, *failure: object) -> None:
        self._pool.__exit__(*failure)

    @property
    def size(self) -> int:
        """How many tasks run at once."""
        return self._pool.size

    def run(self, tasks: Sequence[Work[Answer]], label: str, later: int = 0) -> list[Answer]:
        """The answers, in order. Time is kept for `later` jobs that are still to come."""
        answers: dict[int, Answer] = {}
        for restart in range(WORKERS.max_restarts + 1):
            try:
                self._dispatch(tasks, answers, label, later)
                return [answers[number] for number in range(len(tasks))]
            except BrokenExecutor:  # a process was killed, and took the pool with it
                if restart < WORKERS.max_restarts:
                    self._pool.start_processes()
        raise SolverError(tr("a worker process keeps dying. Is memory short? Try fewer --threads."))

    def _dispatch(
        self, tasks: Sequence[Work[Answer]], answers: dict[int, Answer], label: str, later: int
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
                self._pool.stop.set()
        return done

    def _submit(self, task: Work[Answer], rounds: int) -> Future[tuple[Answer, float]]:
        left = self._job.limits.seconds_left
        seconds = min(left, WORKERS.max_shares * left / rounds)
        pool = self._pool
        threads = 1 if pool.cluster else self._job.limits.threads // pool.size
        options: Options = {**self._job.options, "time_limit": max(seconds, 1e-9), "threads": threads}
        options |= {"progress": None, "stop": None, "cluster": None, "write_models": None}
        order = _Order(
            task,
            options,
            1 / min(rounds, WORKERS.max_shares),
            language(),
            pool.stop if pool.cluster else None,
        )
        if pool.executor:
            return pool.executor.submit(order)
        here: Future[tuple[Answer, float]] = Future()
        here.set_result(replace(order, stop=self._job.limits.stop)())
        return here
