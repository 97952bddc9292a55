"""Walks a document and collects its faults, so that staff see all of them at once."""

import difflib
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..common.errors import Fault, InputError
from ..text.language import later, tr
from ..text.words import fold, listing
from .tree import Node

Schema = TypeVar("Schema", bound=BaseModel)

_SUGGESTION_BUDGET = 300_000  # comparisons; keeps a huge, hopeless file from taking minutes

_CAUSES = {
    "missing": later("this is required"),
    "int_parsing": later("must be a whole number, not {input}"),
    "int_type": later("must be a whole number, not {input}"),
    "float_parsing": later("must be a number, not {input}"),
    "float_type": later("must be a number, not {input}"),
    "finite_number": later("must be a number, not {input}"),
    "bool_parsing": later("must be true or false, not {input}"),
    "bool_type": later("must be true or false, not {input}"),
    "string_type": later("must be text, not {input}"),
    "string_too_short": later("must not be empty"),
    "string_too_long": later("must be at most {max_length} characters long"),
    "string_pattern_mismatch": later("must not hold control characters"),
    "list_type": later("must be a list, not {input}"),
    "dict_type": later("must be a record of keys and values, not {input}"),
    "model_type": later("must be a record of keys and values, not {input}"),
    "too_short": later("needs at least {min_length}, but has {actual_length}"),
    "too_long": later("may have at most {max_length}, but has {actual_length}"),
    "greater_than": later("must be more than {gt:g}, not {input}"),
    "greater_than_equal": later("must be at least {ge:g}, not {input}"),
    "less_than_equal": later("must be at most {le:,.0f}, not {input}"),
    "value_error": "{error}",
}


@dataclass
class Findings:
    """The errors and warnings found so far in one document. All its cursors share them."""

    errors: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    _comparisons: int = 0

    def suggestion(self, word: str, known: Collection[str]) -> str:
        """` Did you mean "x"?`, or failing that a short list of what is known, or nothing."""
        self._comparisons += len(known)
        if self._comparisons > _SUGGESTION_BUDGET:
            return ""
        by_folded = {fold(name): name for name in known}
        if close := difflib.get_close_matches(fold(word)[:80], by_folded, n=1, cutoff=0.5):
            return " " + tr('Did you mean "{word}"?', word=by_folded[close[0]])
        return " " + tr("Choose from {words}.", words=listing(known, "or")) if 0 < len(known) <= 12 else ""

    def raise_errors(self) -> None:
        """If there are errors, raise one `InputError` with each of them once, in the order of the file."""
        if self.errors:
            raise InputError(sorted(dict.fromkeys(self.errors), key=lambda f: (f.file or "", f.line or 0)))


@dataclass(frozen=True)
class Cursor:
    """A node, with the words that name it in a message, such as `section CALC1-A, hours`."""

    node: Node
    findings: Findings
    label: str = ""

    def __getitem__(self, key: str | int) -> "Cursor":
        """A field or an entry. One that is absent stands in its parent's place."""
        if isinstance(key, int):
            items = self.node.items
            return Cursor(items[key] if key < len(items) else self.node, self.findings, self.label)
        node = self.node.fields.get(key) or self.node.holding(None)
        return Cursor(node, self.findings, f"{self.label}, {key}" if self.label else key)

    def __iter__(self) -> Iterator["Cursor"]:
        return (Cursor(node, self.findings, self.label) for node in self.node.items)

    def has(self, key: str) -> bool:
        """Whether this record gives `key` a value. A key that is left blank does not count."""
        return self[key].node.value is not None

    def named(self, label: str) -> "Cursor":
        """The same place, called `label` in messages."""
        return Cursor(self.node, self.findings, label)

    def as_record(self, main_key: str) -> "Cursor":
        """This place as a record, where a bare value is short for `{main_key: value}`."""
        return Cursor(self.node.as_record(main_key), self.findings, self.label)

    def error(self, cause: str) -> None:
        """Record an error at this place. Reading goes on until `Findings.raise_errors`."""
        self.findings.errors.append(self._fault(cause))

    def warn(self, cause: str) -> None:
        """Record a warning at this place."""
        self.findings.warnings.append(self._fault(cause))

    def is_known(self, kind: str, word: str, known: Collection[str]) -> bool:
        """Whether `word` is among `known`; if not, that is reported here."""
        if word not in known:
            self.error(
                tr('unknown {kind} "{word}".', kind=tr(kind), word=word)
                + self.findings.suggestion(word, known)
            )
        return word in known

    def known(self, kind: str, words: Iterable[str], known: Collection[str]) -> tuple[str, ...]:
        """The entries of this list that are among `known`, once each. The others are reported."""
        found = (word for index, word in enumerate(words) if self[index].is_known(kind, word, known))
        return tuple(dict.fromkeys(found))

    def parse(self, schema: type[Schema]) -> Schema | None:
        """This record under `schema`. Faulty fields are reported and left out, and the rest is checked."""
        data = {} if self.node.value is None else self.node.plain()
        try:
            return schema.model_validate(data)
        except ValidationError as failure:
            details = failure.errors()
        for detail in details:
            self._report(detail, schema)
        if not all(detail["loc"] for detail in details) or not isinstance(data, dict):
            return None
        faulty = {detail["loc"][0] for detail in details}
        try:
            return schema.model_validate({key: value for key, value in data.items() if key not in faulty})
        except ValidationError:
            return None

    def _report(self, detail: ErrorDetails, schema: type[BaseModel]) -> None:
        path = [step for step in detail["loc"] if step != "[key]"]
        at = parent = self
        for step in path:
            at, parent = at[step], at
        if detail["type"] == "extra_forbidden":
            at.named(parent.label).is_known("key", str(path[-1]), _keys(schema, path[:-1]))
        elif detail["type"] == "unknown_word":
            at.is_known("value", detail["ctx"]["word"], detail["ctx"]["known"].split())
        elif cause := _CAUSES.get(detail["type"]):
            at.error(tr(cause, input=_shown(detail["input"]), **detail.get("ctx", {})) + ".")
        else:
            at.error(f"{detail['msg']}.")

    def _fault(self, cause: str) -> Fault:
        return self.node.fault(f"{self.label}: {cause}" if self.label else cause)


def _keys(schema: type[BaseModel], path: list[str | int]) -> list[str]:
    """The keys of the record that `path` leads to."""
    for step in path:
        if step in schema.model_fields:
            schema = _model_within(schema.model_fields[str(step)].annotation) or schema
    return [info.alias or name for name, info in schema.model_fields.items()]


def _model_within(annotation: Any) -> type[BaseModel] | None:
    if not get_args(annotation):
        return annotation if isinstance(annotation, type) and issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_model_within, get_args(annotation))), None)


def _shown(value: object) -> str:
    if isinstance(value, list | dict):
        return tr("a list") if isinstance(value, list) else tr("a record")
    return tr("nothing") if value is None else f'"{str(value)[:60]}"'
