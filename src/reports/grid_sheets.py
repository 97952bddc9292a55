"""The weeks as sheets of a workbook: one sheet for each kind, one week to a printed page."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from ..common.groups import group
from ..text.language import tr
from .week_grids import GRID_KINDS, PALETTE, Tile, WeekGrid

_WIDTH, _LABEL_WIDTH = 105, 17  # in characters
_EXTRA_HEIGHT = 24  # in points, which is two lines
_LINE = {"border": 1, "border_color": "#dfe4ea"}


def add_grid_sheets(weeks: Iterable[WeekGrid], book: Any) -> None:
    """Add a sheet for each kind of week to `book`, which is an open XlsxWriter workbook."""

    @cache
    def style(role: str, colour: int = 0) -> Any:
        looks: dict[str, dict[str, object]] = {
            "title": {"bold": True, "font_size": 14, "font_color": "#16304f"},
            "empty": {**_LINE},
            "day": {
                **_LINE,
                "bold": True,
                "align": "center",
                "valign": "vcenter",
                "bg_color": "#1f3a5f",
                "font_color": "white",
            },
            "slot": {**_LINE, "font_size": 9, "valign": "top", "text_wrap": True, "bg_color": "#f5f7fa"},
            "lesson": {
                "border": 1,
                "border_color": "white",
                "bg_color": PALETTE[colour][0],
                "text_wrap": True,
                "valign": "top",
                "font_size": 9,
            },
        }
        return book.add_format(looks[role])

    for kind, own in group(weeks, lambda week: week.kind).items():
        sheet, top, breaks = book.add_worksheet(tr(GRID_KINDS[kind])), 0, []
        columns = max(week.columns for week in own)
        sheet.set_column(0, 0, _LABEL_WIDTH)
        sheet.set_column(1, columns, max(11, _WIDTH / (columns - 1)))
        for week in own:
            sheet.write_string(top, 0, week.title, style("title"))
            _draw(sheet, week, top + 1, style)
            breaks.append(top := top + week.rows + 2)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.4, 0.4, 0.4, 0.4)
        sheet.fit_to_pages(1, 0)
        sheet.set_h_pagebreaks(breaks[:-1])


def _draw(sheet: Any, week: WeekGrid, top: int, style: Any) -> None:
    shortest = min((cell.rows for cell in week.cells if cell.role == "lesson"), default=1)
    columns, extra = range(week.columns), _extra_heights(week)
    header_height = 27 if week.turned else 20
    body_height = 40 if shortest == 1 else 27
    for row in range(week.rows):
        height = body_height if row else header_height
        sheet.set_row(top + row, height + extra.get(row, 0))
        for column in columns:
            sheet.write_blank(top + row, column, None, style("empty"))
    for cell in week.cells:
        row, look = top + cell.row, style(cell.role, cell.colour)
        if cell.rows * cell.columns > 1:
            sheet.merge_range(row, cell.column, row + cell.rows - 1, cell.column + cell.columns - 1, "", look)
        sheet.write_string(row, cell.column, _text(cell), look)


def _extra_heights(week: WeekGrid) -> dict[int, float]:
    """A remark, or several codes, need more room, which the rows of the lesson share."""
    extra: dict[int, float] = {}
    for cell in (cell for cell in week.cells if cell.remark or cell.joint):
        for row in range(cell.row, cell.row + cell.rows):
            extra[row] = max(extra.get(row, 0), _EXTRA_HEIGHT / cell.rows)
    return extra


def _text(cell: Tile) -> str:
    first, *details = cell.lines
    return (" " if cell.role == "slot" else "\n").join(
        filter(None, [first, cell.remark, " · ".join(filter(None, details))])
    )
