"""YAML and JSON text as a tree of nodes, within limits that keep a runaway file harmless."""

import json
import re
from collections.abc import Iterator

import yaml

from ..common.errors import Fault, refusal
from ..text.language import later, tr
from .tree import Node, clean

MAX_DEPTH = 32
MAX_NODES = 3_000_000
MAX_ALIASED_NODES = 500_000
MAX_SECTIONS = 20_000
TOO_MANY_SECTIONS = later("there are more than {n:,} sections, the most that Horarium takes.")

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULL_WORDS = ("null", "Null", "NULL")
_SURROGATES = re.compile(r"(?<!\\)\\ud[89ab]\w\w\\ud[c-f]\w\w", re.IGNORECASE)


def parse_yaml(text: str, file: str, faults: list[Fault], shipped: bool = False) -> Node:
    """The document in `text`. Duplicate keys go to `faults`; what cannot be read at all raises."""
    try:
        return _Composer(iter(yaml.parse(text, _LOADER)), file, faults, shipped).document()
    except yaml.MarkedYAMLError as error:
        raise refusal(file, *_syntax_fault(error, text)) from None
    except yaml.reader.ReaderError as error:
        odd = re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]", text)
        line = text.count("\n", 0, odd.start() if odd else error.position) + 1
        raise refusal(file, tr("this line has a control character. Is it a text file?"), line) from None


def parse_json(text: str, file: str, faults: list[Fault]) -> Node:
    """JSON is checked as JSON for the sake of its error messages, then read as YAML for its line numbers."""
    try:
        json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        raise refusal(file, *_json_fault(error)) from None
    except RecursionError:
        raise refusal(
            file, tr("values are nested more than {max_depth} deep.", max_depth=MAX_DEPTH)
        ) from None
    text = _SURROGATES.sub(lambda pair: json.loads(f'"{pair[0]}"'), text)
    return parse_yaml(text.replace("\t", " "), file, faults)


def _json_fault(error: json.JSONDecodeError) -> tuple[str, int]:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not before and not rest:
        return tr("the file is empty."), 1
    if before.endswith(",") and rest.startswith(("}", "]")):
        return tr("JSON allows no comma after the last entry."), before.count("\n") + 1
    return tr(
        "this is not valid JSON: {cause}{rest}.", cause=error.msg.lower(), rest=_near(rest)
    ), error.lineno


def _near(rest: str) -> str:
    shown = "".join(filter(str.isprintable, rest[:30].split("\n")[0])).strip()
    return tr(", near '{text}'", text=shown) if shown else ""


def _syntax_fault(error: yaml.MarkedYAMLError, text: str) -> tuple[str, int | None]:
    if error.problem_mark is None:
        return tr("this is not valid YAML: {problem}.", problem=error.problem), None
    line, lines = error.problem_mark.line, text.split("\n")
    if line < len(lines) and re.match(r" *\t", lines[line]):
        return tr("this line is indented with a tab. YAML needs spaces."), line + 1
    began = error.context_mark
    context = (
        tr(" ({context} from line {n})", context=error.context, n=began.line + 1)
        if began and began.line != line
        else ""
    )
    near = _near(lines[line][error.problem_mark.column :]) if line < len(lines) else ""
    return tr(
        "this is not valid YAML: {problem}{near}{context}.", problem=error.problem, near=near, context=context
    ), line + 1


class _Composer:
    """Builds nodes from the parser's events, so that a limit stops the reading as soon as it is passed."""

    def __init__(self, events: Iterator[yaml.Event], file: str, faults: list[Fault], shipped: bool) -> None:
        self._events, self._file, self._faults, self._shipped = events, file, faults, shipped
        self._anchors: dict[str, tuple[Node, int, int]] = {}  # each with its size and height
        self._nodes = self._aliased = self._deepest = 0

    def document(self) -> Node:
        found = Node(None, self._file, 1)
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, (), "")
                if found.value is not None and node.value is not None:
                    raise refusal(
                        self._file, tr("a second document starts here; a file holds one."), node.line
                    )
                found = found if node.value is None else node
        return found

    def _node(self, event: yaml.Event, path: tuple[str, ...], key: str) -> Node:
        node = Node(None, self._file, event.start_mark.line + 1 if event.start_mark else None, self._shipped)
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), node, len(path))
        nodes_before, deepest_before = self._nodes, self._deepest
        self._deepest = 0
        self._grow(1, len(path), node)
        if isinstance(event, yaml.ScalarEvent):
            node.value = _scalar(event, key)
        elif isinstance(event, yaml.SequenceStartEvent):
            node.value = self._list(path)
        else:
            node.value = self._record(path)
        if anchor := getattr(event, "anchor", None):
            self._anchors[anchor] = (node, self._nodes - nodes_before, self._deepest - len(path))
        self._deepest = max(self._deepest, deepest_before)
        return node

    def _list(self, path: tuple[str, ...]) -> list[Node]:
        items = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._node(event, (*path, "-"), "id"))
            if len(items) > MAX_SECTIONS and path == ("sections",):
                raise refusal(self._file, tr(TOO_MANY_SECTIONS, n=MAX_SECTIONS), items[-1].line)
        return items

    def _record(self, path: tuple[str, ...]) -> dict[str, Node]:
        fields: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._node(event, (*path, "?"), "id")
            if not isinstance(key.value, str):
                raise refusal(
                    self._file, tr("a key must be a word, not a list, a record or nothing."), key.line
                )
            value = self._node(next(self._events), (*path, key.value), key.value)
            if key.value == "<<":
                for source in value.items:
                    merged = source.fields | merged
            elif key.value in fields:
                first = fields[key.value].line
                self._faults.append(
                    key.fault(
                        tr(
                            '"{value}" is given twice; the first is on line {first}.',
                            value=key.value,
                            first=first,
                        )
                    )
                )
            else:
                fields[key.value] = key.holding(value.value)
        return merged | fields

    def _alias(self, anchor: str, place: Node, depth: int) -> Node:
        if anchor not in self._anchors:
            raise refusal(
                self._file,
                tr('the alias "*{anchor}" names nothing that ends before it.', anchor=anchor),
                place.line,
            )
        node, size, height = self._anchors[anchor]
        self._aliased += size
        if self._aliased > MAX_ALIASED_NODES:
            raise refusal(
                self._file,
                tr(
                    "aliases expand to more than {max_aliased_nodes:,} values.",
                    max_aliased_nodes=MAX_ALIASED_NODES,
                ),
                place.line,
            )
        self._grow(size, depth + height, place)
        return node

    def _grow(self, nodes: int, depth: int, place: Node) -> None:
        self._nodes += nodes
        self._deepest = max(self._deepest, depth)
        if depth > MAX_DEPTH:
            raise refusal(
                self._file,
                tr("values are nested more than {max_depth} deep.", max_depth=MAX_DEPTH),
                place.line,
            )
        if self._nodes > MAX_NODES:
            raise refusal(
                self._file,
                tr("the file holds more than {max_nodes:,} values.", max_nodes=MAX_NODES),
                place.line,
            )


def _scalar(event: yaml.ScalarEvent, key: str) -> str | None:
    """The text as typed. Only an unquoted blank is nothing, or `null` where it cannot be an id."""
    unquoted = not event.style
    if unquoted and (
        event.value in ("", "~") or (event.value in _NULL_WORDS and key not in ("id", "section"))
    ):
        return None
    return clean(event.value)
