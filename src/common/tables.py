"""A table on its way to a workbook or a CSV file."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

Cell = str | float | date | None


class Header(NamedTuple):
    """A column's heading and help. Its drop-down list has `choices`, or the ids of `choices_from`."""

    title: str
    note: str = ""
    choices: Sequence[str] = ()
    choices_from: str | None = None
    is_text: bool = True
    is_read: bool = True


class Table(NamedTuple):
    """A sheet's name, its columns and its rows of values."""

    name: str
    headers: Sequence[Header]
    rows: Sequence[Sequence[Cell]]
