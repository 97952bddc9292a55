"""Where separate jobs run: in this process, in local processes, or on a Dask cluster."""

import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from typing import Any, Protocol, Self

from ..common.errors import InputError
from ..text.language import tr

_CONNECTING = 10  # seconds


class StopSignal(Protocol):
    """An event that reaches the workers, whether they are threads, processes or other machines."""

    def set(self) -> None: ...
    def is_set(self) -> bool: ...


_local_stop: StopSignal | None = None  # a process's event can be inherited, but not sent along with a job


class Pool:
    """`size` workers, or all those of a `cluster`. With one worker and no cluster it has no `executor`."""

    def __init__(self, size: int, cluster: str | None) -> None:
        self.size, self.cluster = size, cluster
        self.executor: Executor | None = None
        self.stop: StopSignal = threading.Event()
        self._cleanup = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as unless_started:
            unless_started.push(self._cleanup)
            if self.cluster:
                self._connect(self.cluster)
            elif self.size > 1:
                self.start_processes()
            unless_started.pop_all()
        return self

    def __exit__(self, *failure: object) -> None:
        self._cleanup.close()

    def start_processes(self) -> None:
        """Start local workers, or new ones after a process was killed."""
        # Unlike the standard executor, this one does not run the caller's script again.
        from loky import ProcessPoolExecutor
        from loky.backend import get_context

        self.stop = get_context().Event()
        self.executor = executor = ProcessPoolExecutor(self.size, initializer=_begin, initargs=(self.stop,))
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
        self.size = sum(client.nthreads().values())
        self.stop, self.executor = dask.Event(client=client), client.get_executor(pure=False)


def available_cores() -> int:
    """The cores that this process may use."""
    affinity = getattr(os, "sched_getaffinity", None)  # only some systems can confine a process
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _begin(stop: StopSignal) -> None:
    global _local_stop
    _local_stop = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the workers as `stop`, which loses nothing


@contextmanager
def stop_relayed(source: StopSignal | None, stop: threading.Event) -> Iterator[None]:
    """Pass a stop from another process or machine on to the job's own event."""
    source = source or _local_stop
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
