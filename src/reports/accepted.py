"""What given data breaks by itself and staff have accepted, in groups that are short to read."""

from collections.abc import Sequence
from typing import NamedTuple

from ..common.groups import group
from ..domain.rules import CATALOGUE
from ..scoring import Score
from ..text.language import later, tr

_REQUIREMENTS = {
    "clash": later("two lessons at once"),
    "availability": later("lessons at unavailable times"),
    "lesson_time": later("lessons outside their allowed times"),
    "room": later("unsuitable or shared rooms"),
}


class AcceptedGroup(NamedTuple):
    """The sentences of one rule, under a `title` that says what it is about."""

    rule: str
    title: str
    messages: Sequence[str]


def accepted_groups(score: Score) -> list[AcceptedGroup]:
    """The accepted violations of a score, with a group for each rule."""
    groups = []
    for rule, violations in group(score.accepted, lambda violation: violation.rule).items():
        title = tr(CATALOGUE[rule].summary if rule in CATALOGUE else _REQUIREMENTS.get(rule, rule))
        messages = [violation.message for violation in violations]
        groups.append(AcceptedGroup(rule, title[:1].upper() + title[1:], messages))
    return groups
