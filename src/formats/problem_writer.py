"""A problem's document as YAML that people can read: one record a line."""

import re
from typing import Any

import yaml

from .schema import FORMAT
from .tree import Node

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d{0,5}[1-9])?")
_BLOCKS = {"calendar": 2, "roles": 1, "splits": 1, "rules": 1}  # how deep these are spread over lines
_WIDE = 10**6
_DUMPER: Any = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


def problem_text(document: Node) -> str:
    data = {"format": FORMAT} | {
        key: value for key, value in typed(document).items() if value not in ([], {})
    }
    return "".join(_entry(key, value, _BLOCKS.get(key, 1), "") for key, value in data.items())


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
