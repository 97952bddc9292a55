"""Tables as a formatted workbook, or as CSV that Excel opens in the user's language."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from ...common.numbers import tidy
from ...common.tables import Cell, Header, Table
from ...text.language import language
from .grids import column_letters

_SPARE_ROWS = 500  # drop-down lists reach this far below the last record
_LONGEST_INLINE_LIST = 255
_INK = "#1f3a5f"


def csv_bytes(table: Table) -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for Windows-1252."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if language() == "en" else ";")
    titles = [header.title for header in table.headers]
    writer.writerows([_csv_text(cell) for cell in row] for row in (titles, *table.rows))
    return text.getvalue().encode("utf-8-sig")


def _csv_text(cell: Cell) -> str:
    if isinstance(cell, int | float):
        text = f"{tidy(cell):.9f}".rstrip("0").rstrip(".")
        text += "0" * bool(re.search(r"\.\d{3}$", text))  # or it could be taken for thousands
        return text if language() == "en" else text.replace(".", ",")
    text = "" if cell is None else str(cell)
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "'")) else text


def workbook_bytes(tables: Sequence[Table], add_more: Callable[[Any], None] = lambda book: None) -> bytes:
    """An `.xlsx` file with a sheet for each table. `add_more` gets the open workbook, to add other sheets.

    Text is never taken as a formula or a link.
    """
    import xlsxwriter

    content = io.BytesIO()
    as_text = dict.fromkeys(("strings_to_formulas", "strings_to_urls"), False)
    with xlsxwriter.Workbook(content, {"in_memory": True, **as_text}) as book:
        styles = _Styles(book)
        for table in tables:
            _add_sheet(book.add_worksheet(table.name), table, styles)
        add_more(book)
    return content.getvalue()


class _Styles:
    def __init__(self, book: Any) -> None:
        head = {"bold": True, "font_color": "white", "valign": "vcenter", "text_wrap": True}
        self.header = {
            True: book.add_format(head | {"bg_color": _INK}),
            False: book.add_format(head | {"bg_color": "#6b7a90"}),
        }
        # A column formatted as text keeps the spreadsheet from making numbers and dates of what is typed.
        self.text, self.number = book.add_format({"num_format": "@"}), book.add_format({"align": "left"})
        self.unread = book.add_format({"font_color": "#55627a", "align": "left"})
        self.date = book.add_format({"num_format": "yyyy-mm-dd", "align": "left"})

    def of(self, header: Header) -> Any:
        return self.unread if not header.is_read else self.text if header.is_text else self.number


def _add_sheet(sheet: Any, table: Table, styles: _Styles) -> None:
    for column, header in enumerate(table.headers):
        cells = [row[column] for row in table.rows]
        longest = max((len(str(cell)) for cell in cells if cell is not None), default=0)
        sheet.set_column(
            column, column, min(70, max(len(header.title) + 4, longest + 2, 10)), styles.of(header)
        )
        sheet.write_string(0, column, header.title, styles.header[header.is_read])
        if header.note:
            sheet.write_comment(0, column, header.note, {"width": 280, "height": 90})
        for row, cell in enumerate(cells, start=1):
            _write(sheet, row, column, cell, styles)
        _offer_choices(sheet, table, column)
    sheet.set_row(0, 24)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, max(1, len(table.rows)), len(table.headers) - 1)
    sheet.repeat_rows(0)
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.fit_to_pages(1, 0)
    sheet.set_header("&L&A")
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write(sheet: Any, row: int, column: int, cell: Cell, styles: _Styles) -> None:
    if isinstance(cell, date):
        sheet.write_datetime(row, column, cell, styles.date)
    elif isinstance(cell, str) and cell:
        sheet.write_string(row, column, cell)
    elif isinstance(cell, int | float):
        sheet.write_number(row, column, cell)


def _offer_choices(sheet: Any, table: Table, column: int) -> None:
    """Other values stay allowed, since a cell may hold a list or a number."""
    header, last = table.headers[column], len(table.rows) + _SPARE_ROWS
    source: Any = list(header.choices)
    if header.choices_from:
        source = f"='{header.choices_from}'!$A$2:$A$20000"
    elif len(",".join(source)) > _LONGEST_INLINE_LIST or any(
        re.search(r'[,"]|^=', choice) for choice in source
    ):
        letters = column_letters(column)
        source = f"=${letters}$2:${letters}${last}"  # too long to spell out: offer what the column holds
    if source:
        sheet.data_validation(
            1, column, last, column, {"validate": "list", "source": source, "show_error": False}
        )
