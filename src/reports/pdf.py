"""The weeks as a PDF, one to a landscape page. The font is embedded, so no system library is needed."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from importlib import resources
from itertools import accumulate
from typing import Any

from ..domain.plans import Plan
from ..text.language import tr
from .figures import figure
from .loads import teaching_of
from .week_grids import PALETTE, Tile, WeekGrid

# Millimetres on A4.
_LEFT, _TOP, _WIDTH, _HEIGHT = 12, 27, 273, 170
_LABEL_WIDTH, _TURNED_LABEL_WIDTH, _LABEL_HEIGHT = 27, 12, 8
_TALLEST_ROW, _TURNED_ROW, _WORDY_TURNED_ROW = 32, 8, 11
_INK, _QUIET, _LINE, _STRONG = "#18222f", "#586577", "#dfe4ea", "#a9b4c2"
_SIZES = (14, 12, 11, 10, 9, 8, 7, 6, 5)  # points; a lesson takes the largest at which its text fits
_WORD = re.compile(r"\S+(?: \+(?= ))?")  # the plus between two codes stays with the first
_LEADING = 0.41  # millimetres a point


def pdf_bytes(plan: Plan, weeks: Iterable[WeekGrid]) -> bytes:
    """A PDF of these weeks. A plan without times has none, and gets its assignment instead."""
    document = _Document(plan.problem.name)
    for week in weeks:
        document.add_week(week)
    if not document.pdf.page:
        document.add_assignment(plan)
    return bytes(document.pdf.output())


class _Document:
    def __init__(self, name: str) -> None:
        from fpdf import FPDF

        logging.getLogger("fontTools").setLevel(logging.ERROR)
        self._name = name
        self.pdf: Any = FPDF("landscape", "mm", "A4")
        for style, face in (("", "Regular"), ("B", "Semibold")):
            file = resources.files("font_source_sans_pro").joinpath("files", f"SourceSansPro-{face}.ttf")
            self.pdf.add_font("text", style, str(file))
        self.pdf.set_title(name)
        self.pdf.set_auto_page_break(False)
        self._kind = ""

    def add_week(self, week: WeekGrid) -> None:
        pages = list(_pages(week))
        for number, rows in enumerate(pages, start=1):
            self._add_page(week.title + f" ({number}/{len(pages)})" * (len(pages) > 1), week.subtitle)
            if number == 1:
                self.pdf.start_section(week.title)
            self._draw(week, rows)

    def add_assignment(self, plan: Plan) -> None:
        self._add_page(tr("Teachers"), "")
        self.pdf.set_auto_page_break(True, 12)
        self.pdf.set_xy(_LEFT, _TOP)
        self._font(10, _INK)
        with self.pdf.table(
            col_widths=(4, 14, 1.5, 1.5), borders_layout="HORIZONTAL_LINES", text_align="LEFT"
        ) as table:
            table.row([tr("Teacher"), tr("Sections (choice)"), tr("Hours"), tr("Load")])
            for teacher in plan.problem.teachers.values():
                own, assignment = teaching_of(plan.assignment, teacher), plan.assignment
                sections = ", ".join(f"{each.codes} ({each.note})" for each in own)
                table.row(
                    [
                        teacher.name or teacher.id,
                        sections,
                        figure(assignment.hours(teacher.id)),
                        figure(assignment.workload(teacher.id)),
                    ]
                )

    def _add_page(self, title: str, subtitle: str) -> None:
        self.pdf.add_page()
        self._font(19, _INK, bold=True)
        self.pdf.text(_LEFT, 17, self._clipped(title, _WIDTH))
        self._font(10, _QUIET)
        self.pdf.text(_LEFT, 23, self._clipped(" · ".join(filter(None, [self._name, subtitle])), _WIDTH))
        self._font(8, _QUIET)
        self.pdf.text(_LEFT + _WIDTH - self.pdf.get_string_width(str(self.pdf.page)), 204, str(self.pdf.page))

    def _draw(self, week: WeekGrid, rows: range) -> None:
        label = _TURNED_LABEL_WIDTH if week.turned else _LABEL_WIDTH
        widths = week.slot_sizes if week.turned else [1] * (week.columns - 1)
        heights = [1] * len(rows) if week.turned else week.slot_sizes
        tallest = _turned_row(week) * 1.3 if week.turned else _TALLEST_ROW
        xs = [_LEFT, *_edges(_LEFT + label, widths, (_WIDTH - label) / sum(widths))]
        ys = _edges(_TOP + _LABEL_HEIGHT, heights, min(tallest, (_HEIGHT - _LABEL_HEIGHT) / sum(heights)))
        bottom = ys[-1]
        self._line(_LEFT, bottom, _LEFT + _WIDTH, bottom, _LINE)
        for cell in sorted(week.cells, key=lambda cell: cell.role == "lesson"):
            shown = range(max(cell.row, rows.start), min(cell.row + cell.rows, rows.stop))
            x, w = xs[cell.column], xs[cell.column + cell.columns] - xs[cell.column]
            y = ys[shown.start - rows.start] if shown else _TOP
            if cell.row == 0:
                self._line(x, _TOP, x, bottom, _STRONG if cell.starts_shift else _LINE)
                self._label(cell, x, _TOP, w, week.turned)
            elif shown and cell.column == 0:
                self._line(x, y, x + _WIDTH, y, _STRONG if cell.starts_shift or week.turned else _LINE)
                self._label(cell, x, y, w, week.turned)
            elif shown:
                self._lesson(cell, x + 0.6, y + 0.6, w - 1.2, ys[shown.stop - rows.start] - y - 1.2)

    def _label(self, cell: Tile, x: float, y: float, width: float, turned: bool) -> None:
        name, span = (*cell.lines, "")[:2]
        lines = [(name, 11 if cell.role == "day" else 9, True), (span[:5] if turned else span, 7.5, False)]
        for number, (text, size, bold) in enumerate(lines):
            self._font(size, _INK if bold else _QUIET, bold)
            text = self._clipped(text, width)
            if cell.row == 0:
                self.pdf.text(
                    x + (width - self.pdf.get_string_width(text)) / 2,
                    y + (3.4 + 3.2 * number if span else 5.2),
                    text,
                )
            else:
                self.pdf.text(x + number * 8, y + 4.2, text)

    def _lesson(self, cell: Tile, x: float, y: float, width: float, height: float) -> None:
        for colour, w in zip(PALETTE[cell.colour], (width, 1.1), strict=True):
            self.pdf.set_fill_color(colour)
            self.pdf.rect(x, y, w, height, "F")
        size, lines = self._fitted(cell, width - 3.2, height - 0.8)
        for number, (text, bold) in enumerate(lines):
            self._font(size, _INK, bold)
            self.pdf.text(x + 2.2, y + 0.2 + (number + 0.9) * size * _LEADING, text)

    def _fitted(self, cell: Tile, width: float, height: float) -> tuple[float, list[tuple[str, bool]]]:
        """Each detail on a line of its own if there is room, else all run together, else smaller.

        The remark comes before the details, so that it is not what gets cut off.
        """
        name, *rest = cell.lines
        details = [text for text in (cell.remark, *rest) if text]
        for size in (size for size in _SIZES if size <= max(8, height * 0.8)):  # low blocks all look alike
            for parts in (details, [" · ".join(details)]):
                self._font(size, _INK, bold=True)  # the wider face measures both
                lines = [
                    (line, not n)
                    for n, text in enumerate([name, *parts])
                    for line in self._wrapped(text, width)
                ]
                is_low_enough = len(lines) * size * _LEADING <= height
                if is_low_enough and all(self.pdf.get_string_width(line) <= width for line, _ in lines):
                    return size, lines
        most_lines = max(1, int(height / size / _LEADING))
        return size, [(self._clipped(text, width), bold) for text, bold in lines[:most_lines]]

    def _wrapped(self, text: str, width: float) -> Iterator[str]:
        line = ""
        for word in _WORD.findall(text):
            if line and self.pdf.get_string_width(f"{line} {word}") > width:
                yield line
                line = ""
            line = f"{line} {word}".strip()
        yield from filter(None, [line])

    def _clipped(self, text: str, width: float) -> str:
        while len(text) > 1 and self.pdf.get_string_width(text) > width:
            text = text[:-2] + "…"
        return text

    def _font(self, size: float, colour: str, bold: bool = False) -> None:
        self.pdf.set_font("text", "B" * bold, size)
        self.pdf.set_text_color(colour)

    def _line(self, x1: float, y1: float, x2: float, y2: float, colour: str) -> None:
        self.pdf.set_draw_color(colour)
        self.pdf.line(x1, y1, x2, y2)


def _edges(start: float, sizes: Sequence[float], unit: float) -> list[float]:
    """Where each row or column begins, and where the last ends."""
    return [start + unit * before for before in accumulate(sizes, initial=0.0)]


def _turned_row(week: WeekGrid) -> float:
    """The least height of a row. Several codes, or a remark, need a line more."""
    return _WORDY_TURNED_ROW if any(cell.joint or cell.remark for cell in week.cells) else _TURNED_ROW


def _pages(week: WeekGrid) -> Iterator[range]:
    """A turned week may need several. They break between days wherever a day fits on one."""
    most = int((_HEIGHT - _LABEL_HEIGHT) / _turned_row(week)) if week.turned else week.rows
    ends, first = [cell.row + cell.rows for cell in week.cells if cell.column == 0], 1
    while first < week.rows:
        last = max((end for end in ends if first < end <= first + most), default=first + most)
        yield range(first, last)
        first = last
