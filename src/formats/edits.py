"""Changes to a problem's document: records added, set and removed, with no reference left dangling."""

import re
from collections.abc import Callable, Collection, Iterator

from ..domain.rules import CATALOGUE
from ..text.language import tr
from .cursor import Cursor
from .presets import merged
from .tree import Node

ENTITIES = {"teachers": "teacher", "cohorts": "cohort", "rooms": "room", "sections": "section"}
RELATIONS = ("conflicts", "links", "pins")
SETTINGS = ("rules", "roles", "splits", "patterns", "calendar", "hour_factor", "joint", "accept_given")


class EditedDocument:
    """A copy of a document to edit. What is not touched is shared with the original."""

    def __init__(self, document: Node) -> None:
        self.document = document.holding(dict(document.fields))

    def records(self, kind: str) -> list[Node]:
        """The records under a top-level key such as "teachers", with any shorthand written out."""
        main_key = "id" if kind in ENTITIES else "sections"
        return [node.as_record(main_key) for node in self.document.fields.get(kind, Node(None)).items]

    def ids(self, kind: str) -> list[str]:
        """The ids of the records of one kind, in the document's order."""
        return [_text(record, "id") for record in self.records(kind)]

    def put(self, kind: str, records: list[Node]) -> None:
        """Replace all the records of one kind."""
        self.document.fields[kind] = self.document.holding(records)

    def set_fields(self, kind: str, name: str, fields: Node) -> None:
        """Lay `fields` over the record whose id is `name`. Its other fields stay."""
        records = self.records(kind)
        self.put(
            kind, [fields.holding(r.fields | fields.fields) if _text(r, "id") == name else r for r in records]
        )

    def set_settings(self, changes: Node) -> None:
        """They merge over the document as the document does over its preset."""
        own = {key: node for key, node in self.document.fields.items() if key in ("name", "format")}
        self.document = self.document.holding(own | merged(self.document, changes).fields)

    def remove_relations(self, kind: str, section: str) -> None:
        """Drop the conflicts, links or pins, as `kind` says, that name a section."""
        names = self._names_of(section)
        self.put(kind, [r for r in self.records(kind) if names.isdisjoint(_words(r, "section", "sections"))])

    def remove(self, kind: str, name: str, at: Cursor) -> None:
        """Where that loosens something that staff had settled, `at` gets a warning."""
        subjects = set(self._subjects())
        self.put(kind, [record for record in self.records(kind) if _text(record, "id") != name])
        self._forget_in_rules(ENTITIES[kind], name)
        if kind == "sections":
            self._forget_section(name, subjects - set(self._subjects()))
            return
        self._edit("sections", lambda section: self._section_without(section, kind, name, at))
        if kind != "cohorts":
            self._forget_in_pins(ENTITIES[kind], name, at)

    def _edit(self, kind: str, change: Callable[[Node], Node]) -> None:
        if records := self.records(kind):
            self.put(kind, list(map(change, records)))

    def _names_of(self, section: str) -> set[str]:
        """Its id, and every `SECTION#n` by which a link names one of its lessons."""
        linked = {name for link in self.records("links") for name in _words(link, "sections")}
        lessons = {name for name in linked if re.fullmatch(rf"{re.escape(section)} ?# ?[0-9]+", name)}
        return {section} | lessons.difference(self.ids("sections"))

    def _subjects(self) -> Iterator[str]:
        for section in self.records("sections"):
            yield from _words(section, "id", "discipline", "area")

    def _forget_section(self, name: str, subjects: Collection[str]) -> None:
        self._edit(
            "teachers", lambda teacher: _without(teacher, subjects, "prefers", "must_teach", "can_teach")
        )
        for kind in ("pins", "conflicts"):
            self.remove_relations(kind, name)
        names = self._names_of(name)
        links = (_without(link, names, "sections") for link in self.records("links"))
        self.put("links", [link for link in links if len(_words(link, "sections")) > 1])

    def _section_without(self, section: Node, key: str, name: str, at: Cursor, owner: str = "") -> Node:
        owner, fields = owner or _text(section, "id"), dict(_without(section, [name], key).fields)
        if key != "cohorts" and _words(section, key) == [name]:
            del fields[key]
            if key == "teachers" and "id" not in section.fields:
                at.warn(
                    tr(
                        "a lesson of {id} was given by {name}, and now goes to the section's teachers.",
                        id=owner,
                        name=name,
                    )
                )
            else:
                at.warn(
                    tr("section {id} was tied to {name}, and is now open to any other.", id=owner, name=name)
                )
        if key != "cohorts" and (lessons := fields.get("lessons")) and lessons.items:
            records = (lesson.as_record("length") for lesson in lessons.items)
            fields["lessons"] = lessons.holding(
                [self._section_without(r, key, name, at, owner) for r in records]
            )
        return section.holding(fields)

    def _forget_in_pins(self, key: str, name: str, at: Cursor) -> None:
        pins = []
        for pin in self.records("pins"):
            fields = dict(_without(pin, [name], f"not_{key}").fields)
            if _text(pin, key) == name:
                del fields[key]
                at.warn(
                    tr(
                        "section {id} was tied to {name}, and is now open to any other.",
                        id=_text(pin, "section"),
                        name=name,
                    )
                )
            if any(node.items for field, node in fields.items() if field not in ("section", "lesson")):
                pins.append(pin.holding(fields))
        self.put("pins", pins)

    def _forget_in_rules(self, scope: str, name: str) -> None:
        def cleaned(rule: str, node: Node) -> Node:
            if rule not in CATALOGUE or CATALOGUE[rule].scope != scope:
                return node
            if isinstance(node.value, list):
                return node.holding([cleaned(rule, setting) for setting in node.value])
            return _without(node, [name], "only", "except") if node.fields else node

        if rules := self.document.fields.get("rules"):
            self.document.fields["rules"] = rules.holding({k: cleaned(k, n) for k, n in rules.fields.items()})


def _text(record: Node, key: str) -> str:
    return next(iter(_words(record, key)), "")


def _words(record: Node, *keys: str) -> list[str]:
    """The entries of these fields, or the keys of one that is a mapping."""
    nodes = [node for key in keys if key in record.fields for node in record.fields[key].items]
    return [word for node in nodes for word in ([node.value] if isinstance(node.value, str) else node.fields)]


def _without(record: Node, names: Collection[str], *keys: str) -> Node:
    """A rank of `prefers` that loses its only name stays as an empty one, so the others keep their places."""

    def pruned(node: Node, ranked: bool) -> Node:
        if ranked:
            return node.holding([pruned(rank, False) for rank in node.items])
        if node.fields:
            return node.holding({key: item for key, item in node.fields.items() if key not in names})
        kept = [item for item in node.items if not isinstance(item.value, str) or item.value not in names]
        return node if len(kept) == len(node.items) else node.holding(kept)

    present = {key: node for key, node in record.fields.items() if key in keys and node.value is not None}
    return record.holding(
        record.fields | {key: pruned(node, key == "prefers") for key, node in present.items()}
    )
