"""A scenario file: named changes to a problem. All are checked before any is returned."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import Field

from ..common.errors import InputError
from ..domain.answers import Scenario
from ..domain.problem import Problem
from ..text.language import later, tr
from ..text.words import fold
from .cursor import Cursor, Findings
from .edits import ENTITIES, RELATIONS, SETTINGS, EditedDocument
from .files import read_text
from .format_version import check_format
from .problem_builder import resolve
from .problem_source import document_of
from .schema import FORMAT
from .tree import Node
from .values import Count, Id, Record
from .yaml_text import parse_yaml

BASE = "base"
_MOST_SCENARIOS = 1000


class ScenarioFile(Record):
    format: Count = FORMAT
    scenarios: list[Any] = Field(min_length=1, max_length=_MOST_SCENARIOS)


class ScenarioRecord(Record):
    name: Id
    remove: dict[str, Any] = Field(default_factory=dict)
    add: dict[str, Any] = Field(default_factory=dict)
    set: dict[str, Any] = Field(default_factory=dict)


def read_scenarios(
    problem: Problem, source: str | os.PathLike[str] | Mapping[str, object] | Sequence[Mapping[str, object]]
) -> list[Scenario]:
    """The scenarios in a file, or in data of the same shape, each with the changed problem that it makes."""
    findings = Findings()
    if isinstance(source, str | os.PathLike):
        document = parse_yaml(read_text(Path(source)), str(source), findings.errors)
    else:
        document = Node.of(source if isinstance(source, Mapping) else {"scenarios": list(source)})
    root = Cursor(document, findings)
    check_format(root, later("scenario file"))
    entries = list(root["scenarios"])[:_MOST_SCENARIOS] if root.parse(ScenarioFile) else []
    scenarios, names = [], {BASE}
    for number, entry in enumerate(entries, start=1):
        name = entry["name"].node.value
        at = entry.named(tr("scenario {name}", name=f'"{name}"' if isinstance(name, str) else number))
        if record := at.parse(ScenarioRecord):
            if fold(record.name) in names:
                at["name"].error(tr("this name is already taken."))
            names.add(fold(record.name))
            scenarios.append(Scenario(record.name, _changed(problem, at)))
    findings.raise_errors()
    return scenarios


def with_edit(problem: Problem, edit: Mapping[str, object]) -> Problem:
    """The problem under a scenario that has no name. Raises `InputError` if the result is faulty."""
    return read_scenarios(problem, [{"name": "edit", **edit}])[0].problem


def _changed(problem: Problem, at: Cursor) -> Problem:
    """The problem under one scenario. If that is faulty, the faults are reported and the result is unused."""
    own, draft = replace(at, findings=Findings()), EditedDocument(document_of(problem))
    _remove(draft, own["remove"])
    for kind in _keys(own["add"], [*ENTITIES, *RELATIONS]):
        draft.put(kind, draft.records(kind) + own["add"][kind].node.items)
    _set(draft, own["set"])
    at.findings.errors += own.findings.errors
    findings = Findings()
    try:
        changed = resolve(draft.document, None, findings, problem.name)
    except InputError as error:
        at.findings.errors += [
            replace(fault, message=f"{at.label}: {fault.message}") for fault in error.faults
        ]
        return problem
    known = {warning.message for warning in problem.warnings}
    new = [replace(w, message=f"{at.label}: {w.message}") for w in changed.warnings if w.message not in known]
    return replace(changed, warnings=(*own.findings.warnings, *new))


def _keys(at: Cursor, allowed: Sequence[str]) -> list[str]:
    return [key for key in at.node.fields if at[key].named(at.label).is_known("key", key, allowed)]


def _remove(draft: EditedDocument, at: Cursor) -> None:
    for kind in _keys(at, [*ENTITIES, *RELATIONS]):
        for entry in at[kind]:
            name = entry.node.value
            if not isinstance(name, str):
                entry.error(
                    tr("give ids here. Pins, links and conflicts are named by one of their sections.")
                )
            elif kind in ENTITIES and entry.is_known(ENTITIES[kind], name, draft.ids(kind)):
                draft.remove(kind, name, entry)
            elif kind in RELATIONS and entry.is_known("section", name, draft.ids("sections")):
                draft.remove_relations(kind, name)


def _set(draft: EditedDocument, at: Cursor) -> None:
    keys = _keys(at, [*ENTITIES, *SETTINGS])
    draft.set_settings(at.node.holding({key: at[key].node for key in keys if key in SETTINGS}))
    for kind in (key for key in keys if key in ENTITIES):
        changes = at[kind].node.fields
        if not all(isinstance(node.value, dict) for node in (at[kind].node, *changes.values())):
            at[kind].error(tr("give each id with the fields to set, such as `t5: {{extra_hours: 20}}`."))
            continue
        for name, fields in changes.items():
            if at[kind][name].named(at.label).is_known(ENTITIES[kind], name, draft.ids(kind)):
                draft.set_fields(kind, name, fields)
