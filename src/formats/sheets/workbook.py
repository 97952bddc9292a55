"""Opening `.xlsx`, `.xls` and `.ods` files, after making sure that it is safe to."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ...common.errors import InputError, refusal
from ...text.language import tr
from ..files import read_bytes
from .grids import MAX_CELLS, BrokenCell, Grid, Merge

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
MAX_UNPACKED = 100 * 2**20
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]{1,3})(\d+)[^>]*(?<!/)>")
_BROKEN = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f.*?</f>)?<v>([^<]*)</v>'
    rb'|(?![^>]*t="str")[^>]*><f[^>]*>([^<]*)</f>(?:<v ?/>|<v></v>)?</c>)'
)
_TABLE, _OFFICE = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office"))
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    KeyError,
    ValueError,
    EOFError,
    NotImplementedError,
    OSError,
)


@dataclass
class _Survey:
    """What the reading library would not tell about a sheet."""

    cells: int = 0
    merges: list[Merge] = field(default_factory=list)
    broken: dict[tuple[int, int], BrokenCell] = field(default_factory=dict)


def is_workbook(path: Path) -> bool:
    """Whether a path is a workbook, by its ending or else by its first bytes."""
    return path.suffix.lower() in SUFFIXES or (path.is_file() and read_bytes(path)[:4] in (_ZIP, _OLE))


def workbook_grids(path: Path) -> list[Grid]:
    """The sheets of a workbook as grids. One that is encrypted or damaged raises `InputError`."""
    from python_calamine import CalamineWorkbook, PasswordError

    data = read_bytes(path)
    encrypted = refusal(path, tr("the workbook is protected by a password. Save a copy without one."))
    damaged = refusal(path, tr("the workbook is damaged, or is no workbook. Open it and save it again."))
    if data.startswith(_OLE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise encrypted
    try:
        surveys = _surveys(path, data, encrypted) if data.startswith(_ZIP) else {}
    except _DAMAGE:
        raise damaged from None
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            _grid(path, book.get_sheet_by_name(name), surveys.get(name, _Survey()))
            for name in book.sheet_names
        ]
    except PasswordError:
        raise encrypted from None
    except (KeyboardInterrupt, InputError):
        raise
    except BaseException:  # the library's panics are no `Exception`
        raise damaged from None


def _grid(path: Path, sheet: Any, survey: _Survey) -> Grid:
    _check_size(path, (sheet.end[0] + 1) * (sheet.end[1] + 1) if sheet.end else 0)
    rows = sheet.to_python(skip_empty_area=False)
    for (row, column), broken in survey.broken.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = broken
    return Grid(sheet.name, str(path), rows, sheet.merged_cell_ranges or survey.merges)


def _check_size(path: Path, cells: int) -> None:
    if cells > MAX_CELLS:
        text = tr(
            "the workbook spans more than {n:,} cells. Is there a stray value far from the tables?",
            n=MAX_CELLS,
        )
        raise refusal(path, text)


def _surveys(path: Path, data: bytes, encrypted: InputError) -> dict[str, _Survey]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = archive.infolist()
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED:
            raise refusal(
                path, tr("unpacked, the workbook is larger than the limit of {n} MB.", n=MAX_UNPACKED >> 20)
            )
        is_ods = "META-INF/manifest.xml" in archive.namelist()
        if any(entry.flag_bits & 1 for entry in entries) or (
            is_ods and b"encryption-data" in archive.read("META-INF/manifest.xml")
        ):
            raise encrypted
        if archive.testzip():  # which also catches an entry that is larger than it claims
            raise zipfile.BadZipFile
        surveys = dict(_ods_surveys(archive) if is_ods else _xlsx_surveys(archive))
    _check_size(path, sum(survey.cells for survey in surveys.values()))
    return surveys


def _xlsx_surveys(archive: zipfile.ZipFile) -> Iterator[tuple[str, _Survey]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        xml = archive.read(targets[link])
        filled = _FILLED.findall(xml)
        rows = max((int(row) for _, row in filled), default=0)
        columns = max(map(_column_number, {letters for letters, _ in filled}), default=0) + 1
        broken = {
            (int(row) - 1, _column_number(letters)): BrokenCell((error or b"=" + formula).decode())
            for letters, row, error, formula in _BROKEN.findall(xml)
        }
        yield sheet.get("name", ""), _Survey(rows * columns, broken=broken)


def _ods_surveys(archive: zipfile.ZipFile) -> Iterator[tuple[str, _Survey]]:
    for table in ElementTree.fromstring(archive.read("content.xml")).iter(f"{_TABLE}table"):
        survey, row, height, width = _Survey(), 0, 0, 0
        for line in table.iter(f"{_TABLE}table-row"):
            column, rows = 0, _count(line, "rows-repeated")
            for cell in line:
                columns, spans = (
                    _count(cell, "columns-repeated"),
                    (_count(cell, "rows-spanned"), _count(cell, "columns-spanned")),
                )
                if len(cell) or cell.get(f"{_OFFICE}value-type"):
                    height, width = row + rows, max(width, column + columns)
                if spans != (1, 1):
                    survey.merges.append(((row, column), (row + spans[0] - 1, column + spans[1] - 1)))
                if "error" in cell.attrib.values():
                    survey.broken[row, column] = BrokenCell("".join(cell.itertext()))
                column += columns
            row += rows
        survey.cells = height * width
        yield table.get(f"{_TABLE}name", ""), survey


def _count(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1
