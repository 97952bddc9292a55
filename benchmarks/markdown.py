"""Tables of measurements as Markdown."""

from collections.abc import Iterable, Sequence

from .measure import Measurement


def heading(columns: Sequence[str], words: int = 1) -> str:
    """The first so many columns hold `words`; the others hold figures, and are set to the right."""
    return line(columns) + "\n" + line(["---"] * words + ["--:"] * (len(columns) - words))


def line(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def by_phase(result: Measurement, key: str) -> str:
    return " / ".join(figure(run[key]) for run in result.runs if run["engine"] != "given")


def figure(value: float | None) -> str:
    return "-" if value is None else f"{round(value, 1):.10g}".replace("-", "−")
