"""Progress on standard error: one live line in a terminal, a line for each phase otherwise."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, RenderableType
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from ..reports.figures import figure, phase_label
from ..runtime.progress import Progress
from ..text.language import language, speaking, tr
from . import STARTED


class _Display:
    def __init__(self, console: Console, time_limit: float, announce: Callable[[str], None]) -> None:
        self._console, self._time_limit, self._announce = console, time_limit, announce
        self._latest, self._language = Progress(), language()
        self._spinner = Spinner("line" if console.options.ascii_only else "dots", style="cyan")

    def update(self, progress: Progress) -> None:
        if progress.verdict:
            self._announce(progress.verdict)
        elif progress.note:
            self._console.print(Text(progress.note, "dim"))
        else:
            if _label(progress) != _label(self._latest) and not self._console.is_terminal:
                self._console.print(Text(f"{_label(progress)}..."))
            self._latest = progress

    def __rich__(self) -> RenderableType:
        with speaking(self._language):  # rich draws from a thread of its own
            return self._line()

    def _line(self) -> RenderableType:
        latest = self._latest
        spent = time.monotonic() - STARTED - latest.excused
        self._spinner.text = Text.assemble(
            (_label(latest), "bold"),
            "   " + tr("best {cost}   bound {bound}", cost=figure(latest.cost), bound=figure(latest.bound))
            if latest.phases
            else "",
            (
                "   "
                + tr(
                    "{spent} of {limit} s   Ctrl-C saves", spent=round(spent), limit=figure(self._time_limit)
                ),
                "dim",
            ),
        )
        return self._spinner


def _label(progress: Progress) -> str:
    if progress.phases:
        return tr("Phase {label}", label=phase_label(progress.phases))
    return progress.activity or tr("Starting")


@contextmanager
def live_progress(
    console: Console, time_limit: float, announce: Callable[[str], None]
) -> Iterator[Callable[[Progress], None]]:
    """A context that gives the callback to which a solve reports its progress."""
    display = _Display(console, time_limit, announce)
    if console.is_terminal:
        with Live(display, console=console, transient=True, refresh_per_second=8, redirect_stdout=False):
            yield display.update
    else:
        yield display.update
