"""A document as nested values that remember where they were typed."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..common.errors import Fault


@dataclass(slots=True)
class Node:
    """Text, nothing, a list or a record. Scalars stay as typed; the schema decides what they mean."""

    value: "str | list[Node] | dict[str, Node] | None"
    file: str | None = None
    line: int | None = None
    shipped: bool = False  # from one of our presets, which users cannot edit
    cell: str | None = None  # in a table, such as `Teachers!C5`

    @classmethod
    def of(cls, data: object, file: str | None = None) -> "Node":
        """The document that ordinary Python data stands for."""
        if isinstance(data, Mapping):
            return cls({clean(str(key)): cls.of(value, file) for key, value in data.items()}, file)
        if isinstance(data, list | tuple):
            return cls([cls.of(item, file) for item in data], file)
        if isinstance(data, bool):
            return cls(str(data).lower(), file)
        return cls(None if data is None else clean(str(data)), file)

    @property
    def fields(self) -> dict[str, "Node"]:
        """The keys and values of a record. Anything else has none."""
        return self.value if isinstance(self.value, dict) else {}

    @property
    def items(self) -> list["Node"]:
        """The entries of a list; anything else counts as a list of one."""
        if self.value is None:
            return []
        return self.value if isinstance(self.value, list) else [self]

    def holding(self, value: "str | list[Node] | dict[str, Node] | None") -> "Node":
        """Another value in the same place."""
        return Node(value, self.file, self.line, self.shipped, self.cell)

    def as_record(self, main_key: str) -> "Node":
        """This record, or the one that a bare value abbreviates."""
        return self if isinstance(self.value, dict) else self.holding({main_key: self})

    def plain(self) -> Any:
        """The value as ordinary dicts, lists and text, without the places."""
        if isinstance(self.value, dict):
            return {key: node.plain() for key, node in self.value.items()}
        if isinstance(self.value, list):
            return [node.plain() for node in self.value]
        return self.value

    def fault(self, message: str) -> Fault:
        """A fault that points to where this value was typed."""
        return Fault(message, self.file, self.line, self.cell)


def clean(text: str) -> str:
    """Text with one spelling for each accent and single spaces, so that equal-looking ids are equal."""
    return " ".join(unicodedata.normalize("NFC", text).split())
