"""A sheet's cells before any meaning is given to them, from CSV files or a DataFrame."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...common.errors import refusal
from ...text.language import tr
from ..files import read_text
from ..tree import Node

CSV_SUFFIXES = (".csv", ".tsv")
_END = "\uffff"
MAX_CELLS = 3_000_000
_DISARMED = re.compile(r"'(?=['=+\-@])")  # the apostrophe that keeps Excel from taking text for a formula

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last row and column of merged cells."""


@dataclass(frozen=True)
class BrokenCell:
    """A cell that holds an error, or a formula that was never worked out."""

    shown: str


@dataclass(frozen=True)
class Grid:
    """The raw cells of one sheet, row by row. Rows and columns count from 0.

    If it `is_whole_file`, as a CSV file is, a cell's address leaves out the sheet's name.
    """

    name: str
    file: str | None
    rows: list[list[Any]]
    merges: Sequence[Merge] = field(default=())
    is_whole_file: bool = False

    def node(self, row: int, column: int | None = None) -> Node:
        """An empty value that knows its place."""
        cell = f"{column_letters(column)}{row + 1}" if column is not None else f"{row + 1}:{row + 1}"
        return Node(None, self.file, row + 1, cell=cell if self.is_whole_file else f"{self.name}!{cell}")


def column_letters(column: int) -> str:
    """A column as spreadsheets name it: 0 is `A`, and 26 is `AA`."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def csv_files(folder: Path) -> list[Path]:
    """The CSV files of a folder in order of name, without hidden files and Excel's lock files."""
    files = (path for path in sorted(folder.iterdir()) if path.suffix.lower() in CSV_SUFFIXES)
    return [path for path in files if not path.name.startswith((".", "~$"))]


def csv_grid(path: Path, known_headers: Callable[[Sequence[Any]], int]) -> Grid:
    """The separator is the one that `sep=` names, or else the one that brings out the most known headers."""
    text = read_text(path)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        text, separator = text[declared.end() - 1 :], declared[1]
    else:
        head = "\n".join(text.split("\n", 40)[:40])
        headers = {
            each: max(map(known_headers, _rows(head, each, path, False)), default=0) for each in ";\t,"
        }
        separator = max(headers, key=lambda each: (headers[each], head.count(each)))
    rows = [
        [cell[1:] if _DISARMED.match(cell) else cell for cell in row] for row in _rows(text, separator, path)
    ]
    # Google Sheets and LibreOffice put the workbook's name before the sheet's.
    return Grid(re.split(r" - ", path.stem)[-1], str(path), rows, is_whole_file=True)


def frame_grid(name: str, frame: Any) -> Grid:
    """A DataFrame as a sheet. Its column names are the first row, and a named index is a column too."""
    frame = frame.reset_index() if frame.index.name else frame
    cells = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    return Grid(name, None, [list(frame.columns), *([_plain(value) for value in row] for row in cells)])


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value  # NumPy's numbers and arrays
    return None if isinstance(value, float) and math.isnan(value) else value


def _rows(text: str, separator: str, path: Path, strict: bool = True) -> Iterator[list[str]]:
    # An unclosed quotation mark would swallow every later row into one cell, this last one included.
    reader = csv.reader(
        io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=separator != "\t"
    )
    last_line = 0
    try:
        for row in reader:
            if strict and row != [_END] and row and row[-1].endswith(_END):
                raise refusal(path, tr("a quotation mark opens here and never closes."), last_line + 1)
            last_line = reader.line_num
            yield [] if row == [_END] else row
    except csv.Error as error:
        if strict:
            raise refusal(path, tr("this is not valid CSV: {error}.", error=error), reader.line_num) from None
