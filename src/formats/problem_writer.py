"""Writing a problem: as YAML with one record a line, as a workbook, or as a folder of CSV files."""

import re
from pathlib import Path
from typing import Any

import yaml

from ..common.errors import InputError, refusal
from ..domain.problem import Problem
from ..runtime.writing import write_atomically
from ..text.language import tr
from ..text.words import listing
from .files import file_name
from .problem_source import document_of
from .schema import FORMAT
from .sheets.grids import csv_files
from .sheets.problem_tables import problem_tables
from .sheets.vocabulary import ROOMS, SECTIONS, TEACHERS
from .sheets.writers import csv_bytes, workbook_bytes
from .tree import Node

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d{0,5}[1-9])?")
_BLOCKS = {
    "calendar": 2,
    "roles": 1,
    "splits": 1,
    "patterns": 1,
    "rules": 1,
}  # how deep these are spread over lines
_GUIDED = ("role", "extra_hours", "prefers", "unavailable", "area", "shift", "cohorts", "times", "capacity")
_WIDE = 10**6
_DUMPER: Any = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def write_problem(problem: Problem, path: Path) -> None:
    """Write a problem in the format that the path's ending names. No ending means a folder of CSV files."""
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix:
        write_atomically(path, problem_bytes(problem, suffix))
        return
    files = {f"{file_name(table.name)}.csv": table for table in problem_tables(problem, document_of(problem))}
    # Left beside the new ones, the sheets of another problem or language would be read along with them.
    if strays := [file.name for file in (csv_files(path) if path.is_dir() else ()) if file.name not in files]:
        raise refusal(
            path,
            tr(
                "the folder holds other CSV files ({names}). Choose an empty one.",
                names=listing(strays, most=3),
            ),
        )
    for name, table in files.items():
        write_atomically(path / name, csv_bytes(table))


def problem_bytes(problem: Problem, suffix: str) -> bytes:
    """The content of a problem's `.yaml` or `.xlsx` file. Any other `suffix` raises `InputError`."""
    if suffix in (".yaml", ".yml"):
        return problem_text(document_of(problem)).encode()
    if suffix == ".xlsx":
        return workbook_bytes(problem_tables(problem, document_of(problem)))
    raise InputError(
        tr(
            'a problem cannot be written as "{ending}". Use .yaml, .xlsx, or no ending for a folder of '
            "CSV files.",
            ending=suffix,
        )
    )


def problem_text(document: Node) -> str:
    data = {"format": FORMAT} | {
        key: value for key, value in typed(document).items() if value not in ([], {})
    }
    return "".join(_guide(key) + _entry(key, value, _BLOCKS.get(key, 1), "") for key, value in data.items())


def _guide(key: str) -> str:
    """A comment that says what each field of these records means, as the workbook's notes do."""
    sheet = next((sheet for sheet in (TEACHERS, SECTIONS, ROOMS) if sheet.key == key), None)
    notes = [
        f"# {column.key}: {tr(column.note)}\n"
        for column in (sheet.columns if sheet else ())
        if column.key in _GUIDED
    ]
    return "\n" * (key in _BLOCKS or sheet is not None) + "".join(notes)


def typed(node: Node) -> Any:
    """Plain data, with numbers and flags as such wherever that leaves their text exactly as it was."""
    if isinstance(node.value, dict):
        return {key: typed(item) for key, item in node.value.items() if item.value is not None}
    if isinstance(node.value, list):
        return list(map(typed, node.value))
    if node.value and _NUMBER.fullmatch(node.value):
        number = float(node.value) if "." in node.value else int(node.value)
        return number if str(number) == node.value else node.value
    return {"true": True, "false": False}.get(node.value or "", node.value)


def _entry(key: str, value: Any, depth: int, indent: str) -> str:
    head = f"{indent}{_flow(typed(Node(key)))}:"
    if depth and value and isinstance(value, dict):
        return f"{head}\n" + "".join(_entry(k, item, depth - 1, indent + "  ") for k, item in value.items())
    if depth and isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        return f"{head}\n" + "".join(f"{indent}  - {_flow(item)}\n" for item in value)
    return f"{head} {_flow(value)}\n"


def _flow(value: Any) -> str:
    text = yaml.dump(
        [value], Dumper=_DUMPER, default_flow_style=True, allow_unicode=True, sort_keys=False, width=_WIDE
    )
    return str(text).strip()[1:-1]
