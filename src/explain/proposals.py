"""An edit to a problem together with the sentence that says it, and what such edits are worked out from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

from ..common.groups import group
from ..domain.explanation import Condition
from ..domain.meetings import Times
from ..domain.names import Names, in_full
from ..domain.problem import Problem
from ..formats.cursor import Cursor, Findings
from ..formats.edits import EditedDocument
from ..formats.problem_source import ProblemSource, effective_data
from ..formats.problem_writer import typed
from ..formats.rules_reader import is_off
from ..formats.time_words import TimeWords
from ..formats.tree import Node

Data = dict[str, Any]


class Gravity(IntEnum):
    """What becomes of the sections that are offered."""

    ALL_TAUGHT = 0
    HIRED = 1
    UNSTAFFED = 2
    CANCELLED = 3


class Loss(NamedTuple):
    """What an edit gives up. Losses compare field by field, and the least is the best."""

    gravity: Gravity = Gravity.ALL_TAUGHT
    reach: int = 1  # the people, sections, rooms or pins that it changes something for
    bends_a_rule: bool = False
    size: float = 1  # in hours, slots or violations; infinite where a limit goes altogether


@dataclass(frozen=True)
class Proposal:
    """A remedy that is yet to be verified. `edit` and `withdrawn` are as in a `Remedy`."""

    sentence: str
    edit: Data
    loss: Loss
    withdrawn: tuple[Condition, ...] = ()
    among: tuple[str, str] | None = None  # a heading that it shares with its like, and its entry there


def combined(proposals: Sequence[Proposal]) -> Proposal | None:
    """All as one. None if there are none, or two set the same thing, since one sentence would be untrue."""
    edit: Data = {}
    if not proposals or not all(_merge(edit, proposal.edit) for proposal in proposals):
        return None
    gravities, reaches, bends, sizes = zip(*(proposal.loss for proposal in proposals), strict=True)
    alike = group(proposals, lambda each: each.among[0] if each.among else each.sentence)
    sentence = " ".join(map(_said_once, alike.values()))
    withdrawn = tuple(condition for proposal in proposals for condition in proposal.withdrawn)
    return Proposal(sentence, edit, Loss(max(gravities), sum(reaches), any(bends), sum(sizes)), withdrawn)


def _said_once(alike: Sequence[Proposal]) -> str:
    if not alike[0].among or len(alike) == 1:
        return alike[0].sentence
    return f"{alike[0].among[0]}: {in_full(each.among[1] for each in alike if each.among)}."


def _merge(into: Data, more: Mapping[str, Any]) -> bool:
    for key, value in more.items():
        if isinstance(value, dict) and isinstance(into.setdefault(key, {}), dict):
            if not _merge(into[key], value):
                return False
        elif into.setdefault(key, value) != value:
            return False
    return True


def setting_fields(kind: str, entity_id: str, **fields: object) -> Data:
    """The edit that sets some fields of one teacher, section, room or cohort."""
    return {"set": {f"{kind}s": {entity_id: fields}}}


class Source:
    """A problem beside its records as they were typed, which are what an edit changes."""

    def __init__(self, problem: Problem) -> None:
        source = problem.source
        assert isinstance(source, ProblemSource)
        self.problem, self.names = problem, Names(problem)
        self.own_pins = source.pins  # any later ones came with the request
        self._document = EditedDocument(source.document)

    def records(self, kind: str) -> list[Data]:
        """The records under a key such as "pins"."""
        return [typed(record) for record in self._document.records(kind)]

    def record(self, kind: str, entity_id: str) -> Data:
        """The record of one teacher, section, room or cohort."""
        position = self._document.ids(f"{kind}s").index(entity_id)
        return dict(typed(self._document.records(f"{kind}s")[position]))

    def rule_entries(self, rule: str) -> list[Data]:
        """The typed form of each of `problem.settings_of(rule)`, with the preset filled in."""
        records = (node.as_record("weight") for node in self._rule(rule).items)
        return [typed(record) for record in records if not is_off(record.fields["weight"].value)]

    def is_typed_once(self, rule: str) -> bool:
        """Whether a rule has just one entry, counting those that are off."""
        return len(self._rule(rule).items) == 1

    def role_times(self, role: str) -> Times:
        """When the teachers of a role are unavailable because of it."""
        record = (self._settings.get("roles") or {}).get(role) or {}
        return self.times(record.get("unavailable"))

    def times(self, words: object) -> Times:
        """The slots that a field of time words covers."""
        at = Cursor(Node.of(words), Findings())
        return TimeWords(self.problem.calendar).times(at, listed(words))

    def _rule(self, rule: str) -> Node:
        return Node.of((self._settings.get("rules") or {}).get(rule))

    @cached_property
    def _settings(self) -> Data:
        return effective_data(self.problem)


def listed(value: object) -> list[str]:
    """The entries of a field that may hold one value, several or none."""
    return [str(node.value) for node in Node.of(value).items]
