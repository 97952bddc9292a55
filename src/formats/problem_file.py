"""Opening a problem, whichever form it comes in: YAML, a workbook, CSV files, an ITC instance or data."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from ..common.errors import refusal
from ..domain.problem import Problem
from ..text.language import tr
from . import itc
from .cursor import Cursor, Findings
from .files import read_text
from .presets import merged, with_preset
from .problem_builder import resolve
from .sheets.grids import CSV_SUFFIXES, frame_grid
from .sheets.problem_reader import folder_grids, sheets_document
from .sheets.workbook import is_workbook, workbook_grids
from .tree import Node
from .ufrgs import discipline_list_document, is_discipline_list
from .yaml_text import parse_yaml


def read_problem(path: Path, preset_files: bool = True) -> Problem:
    """The problem in a file or a folder of CSV files. Its faults raise one `InputError` together.

    Without `preset_files`, the problem cannot make any other file be read.
    """
    findings = Findings()
    folder = path.parent if preset_files else None
    return resolve(_document(path, folder, findings), folder, findings, path.stem)


def _document(path: Path, folder: Path | None, findings: Findings) -> Node:
    calendar_of = partial(_calendar_of, folder=folder)
    if path.is_dir():
        return sheets_document(folder_grids(path), str(path), findings, calendar_of)
    if path.suffix.lower() in CSV_SUFFIXES:
        raise refusal(
            path, tr("one CSV file is only one sheet of a problem. Give the folder that holds them all.")
        )
    if is_workbook(path):
        return sheets_document(workbook_grids(path), str(path), findings, calendar_of)
    text = read_text(path)
    if path.suffix.lower() in itc.SUFFIXES or itc.is_instance(text):
        return itc.instance_document(text, str(path), findings)
    document = parse_yaml(text, str(path), findings.errors)
    return discipline_list_document(document, findings) if is_discipline_list(document) else document


def _calendar_of(document: Node, folder: Path | None) -> Node:
    """With the preset's filled in. Any faults are left for `resolve` to report."""
    return with_preset(Cursor(document, Findings()), folder)["calendar"].node


def problem_from_data(data: Mapping[str, object]) -> Problem:
    """The problem that a file with this content would hold. A DataFrame stands for the sheet of its name."""
    findings = Findings()
    frames = {name: frame for name, frame in data.items() if hasattr(frame, "itertuples")}
    document = Node.of({key: value for key, value in data.items() if key not in frames})
    if frames:
        grids = [frame_grid(name, frame) for name, frame in frames.items()]
        rest = document
        sheets = sheets_document(grids, None, findings, lambda own: _calendar_of(merged(rest, own), None))
        document = merged(rest, sheets)
        document.fields.update(Node.of({"name": data.get("name")} if "name" in data else {}).fields)
    return resolve(document, None, findings, "")
