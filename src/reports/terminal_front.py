"""A trade-off for the terminal: its table, its chart, and who gains and loses at the nearest points."""

from collections.abc import Iterator, Sequence

from rich.console import Console, RenderableType
from rich.text import Text

from ..domain.answers import Front, Point
from ..text.language import tr
from .comparison import BASE_MARK, base_name, base_note, front_rows
from .figures import figure
from .gains import gain_lines
from .terminal import is_fancy
from .terminal_answers import headed, rows_table

_WIDTH, _LEAST_HEIGHT, _MOST_HEIGHT = 64, 6, 18
_MOST_TOLD = 5  # points whose gains and losses are spelled out


def front_summary(console: Console, front: Front) -> Iterator[RenderableType]:
    """All that `horarium tradeoff` prints."""
    yield rows_table(console, front_rows(front))
    if len({(point.load_spread, point.preference) for point in _shown(front)}) > 1:
        yield _chart(console, front)
    if (base := front.base) is None:
        return
    numbered = sorted(
        enumerate(front.points, 1), key=lambda each: abs(each[1].load_spread - base.load_spread)
    )
    title = Text(tr("Who gains and who loses"), "bold")
    yield Text.assemble(title, "\n", tr("Compared with: {plan}.", plan=base_name(front)))
    for number, point in sorted(numbered[:_MOST_TOLD], key=lambda each: each[0]):
        yield headed(tr("Point {n}", n=number), gain_lines(point.effects) or [tr("Nobody gains or loses.")])
    if len(numbered) > _MOST_TOLD:
        yield Text(tr("These are the nearest points. The page tradeoff.html has them all."), "dim")


def _shown(front: Front) -> list[Point]:
    return [*front.points, *filter(None, [front.base])]


def _chart(console: Console, front: Front) -> Text:
    """A scatter plot, on which down and to the left is better."""
    spreads, preferences = [p.load_spread for p in _shown(front)], [p.preference for p in _shown(front)]
    side, corner, axis = "│└─" if is_fancy(console) else "|+-"
    grid = _grid(front, spreads, preferences)
    ticks = {0: figure(max(preferences)), len(grid) - 1: figure(min(preferences))}
    chart = Text(tr("Preference (lower is better)") + "\n")
    for row, cells in enumerate(grid):
        marks = Text("".join(cells).rstrip(), "bold cyan")
        marks.highlight_words([BASE_MARK], "bold red")
        chart.append(f"{ticks.get(row, ''):>7} {side}", "dim").append(marks).append("\n")
    scale = figure(min(spreads)).ljust(_WIDTH - 2) + figure(max(spreads))
    chart.append(f"{'':8}{corner}{axis * (_WIDTH + 2)}\n{'':10}{scale}\n", "dim")
    chart.append(f"{'':10}{tr('Spread of workloads')}")
    return chart.append(f"\n{'':10}{base_note(front)}") if front.base else chart


def _grid(front: Front, spreads: Sequence[float], preferences: Sequence[float]) -> list[list[str]]:
    """Each point as an `o` in its true place, with its number beside it where there is room."""
    height = min(_MOST_HEIGHT, _LEAST_HEIGHT + len(front.points))
    grid = [[" "] * (_WIDTH + 8) for _ in range(height)]

    def place(point: Point) -> tuple[list[str], int]:
        row = height - 1 - _scaled(point.preference, preferences, height)
        return grid[row], _scaled(point.load_spread, spreads, _WIDTH) + 1

    for point in _shown(front):
        cells, column = place(point)
        cells[column] = BASE_MARK if point is front.base else "o"
    for number, point in enumerate(front.points, start=1):
        (cells, column), label = place(point), f" {number} "
        if cells[column] == BASE_MARK and not _coincide(point, front.base):
            continue
        if not "".join(cells[column + 1 : column + 1 + len(label)]).strip():
            cells[column + 1 : column + 1 + len(label)] = label
    return grid


def _coincide(one: Point, other: Point | None) -> bool:
    return other is not None and (one.load_spread, one.preference) == (other.load_spread, other.preference)


def _scaled(value: float, among: Sequence[float], size: int) -> int:
    return round((value - min(among)) / ((max(among) - min(among)) or 1) * (size - 1))
