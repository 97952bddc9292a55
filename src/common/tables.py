"""A table on its way to a workbook or a CSV file."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

Cell = str | float | date | None


class Header(NamedTuple):
    """A drop-down list offers `choices`, or else the first column of the table named by `choices_from`."""

    title: str
    note: str = ""
    choices: Sequence[str] = ()
    choices_from: str | None = None
    is_text: bool = True
    is_read: bool = True


class Table(NamedTuple):
    name: str
    headers: Sequence[Header]
    rows: Sequence[Sequence[Cell]]
