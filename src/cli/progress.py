"""Progress on standard error: one live line in a terminal, a line for each phase otherwise."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, RenderableType
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from ..planning.job import Progress
from ..reports.figures import figure, phase_label
from . import STARTED


class _Display:
    def __init__(self, console: Console, time_limit: float) -> None:
        self._console, self._time_limit = console, time_limit
        self._latest = Progress()
        self._spinner = Spinner("line" if console.options.ascii_only else "dots", style="cyan")

    def update(self, progress: Progress) -> None:
        if progress.note:
            self._console.print(Text(progress.note, "dim"))
            return
        if progress.phases != self._latest.phases and not self._console.is_terminal:
            self._console.print(f"Phase {phase_label(progress.phases)}...")
        self._latest = progress

    def __rich__(self) -> RenderableType:
        latest = self._latest
        spent = time.monotonic() - STARTED - latest.excused
        self._spinner.text = Text.assemble(
            (f"Phase {phase_label(latest.phases)}" if latest.phases else "Starting", "bold"),
            f"   best {figure(latest.cost)}   bound {figure(latest.bound)}",
            (f"   {spent:.0f} of {figure(self._time_limit)} s   Ctrl-C saves", "dim"),
        )
        return self._spinner


@contextmanager
def live_progress(console: Console, time_limit: float) -> Iterator[Callable[[Progress], None]]:
    display = _Display(console, time_limit)
    if console.is_terminal:
        with Live(display, console=console, transient=True, refresh_per_second=8, redirect_stdout=False):
            yield display.update
    else:
        yield display.update
