"""Why a problem has no plan, and what can be done about it."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..common.groups import group
from ..text.language import tr
from ..text.words import listing
from .entities import Ref
from .plans import Plan
from .problem import Problem

_MOST_NAMED = 6
_MOST_OF_A_KIND = 3


@dataclass(frozen=True)
class Condition:
    """One thing that the problem demands and that staff could change: a hard rule, a pin, an availability.

    `kind` is a rule's name or the field of the problem file. `key` tells conditions of one kind apart.
    """

    kind: str
    key: Hashable = field(repr=False)
    message: str = field(compare=False)
    who: tuple[Ref, ...] = field(default=(), compare=False)
    when: tuple[str, ...] = field(default=(), compare=False)
    # A heading that it shares with its like, and its entry there, for when several are listed.
    among: tuple[str, str] | None = field(default=None, compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        who = [ref._asdict() for ref in self.who]
        return {"kind": self.kind, "message": self.message, "who": who, "when": list(self.when)}


@dataclass(frozen=True)
class Shortage:
    """A count that cannot come out. It shows by itself that there is no plan, from `phase` on.

    Those of one `kind` come from the same count. `among` is as in a `Condition`.
    """

    phase: int
    message: str
    who: tuple[Ref, ...]
    kind: str = field(default="", compare=False)
    among: tuple[str, str] | None = field(default=None, compare=False, repr=False)


class Sentence(NamedTuple):
    """One line of a short account, which stands for all the conditions or shortages that are alike."""

    kind: str
    message: str
    who: tuple[Ref, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "message": self.message, "who": [ref._asdict() for ref in self.who]}


def summarised(items: Iterable[Condition | Shortage]) -> list[Sentence]:
    """A few sentences, however many the items: those under one heading make one, and the rest are counted."""
    sentences: list[Sentence] = []
    for own in group(items, lambda item: item.kind).values():
        alike = list(group(own, lambda item: item.among[0] if item.among else item.message).values())
        sentences += map(_as_one, alike[:_MOST_OF_A_KIND])
        if rest := sum(map(len, alike[_MOST_OF_A_KIND:])):
            sentences.append(Sentence("", tr("And {n} more like these.", n=rest), ()))
    return sentences


def _as_one(alike: Sequence[Condition | Shortage]) -> Sentence:
    first, who = alike[0], tuple(dict.fromkeys(ref for item in alike for ref in item.who))
    if not first.among or len(alike) == 1:
        return Sentence(first.kind, first.message, who)
    entries = listing((item.among[1] for item in alike if item.among), most=_MOST_NAMED)
    return Sentence(first.kind, f"{first.among[0]}: {entries}.", who)


@dataclass(frozen=True)
class Remedy:
    """A way out: giving up `conditions` is enough. `plan` shows it, and breaks just the `concessions`.

    `edit` is what `message` says, as the `remove`, `add` and `set` of a scenario. `withdrawn` holds the pins
    and kept choices that must go too, which came with the request and so are in no file. `problem` is the
    result, in which the plan was found valid.
    """

    message: str
    conditions: tuple[Condition, ...]
    concessions: tuple[str, ...]
    plan: Plan = field(repr=False)
    edit: Mapping[str, Any] = field(default_factory=dict, hash=False)
    withdrawn: tuple[Condition, ...] = ()
    problem: Problem | None = field(default=None, compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            "message": self.message,
            "concessions": list(self.concessions),
            "edit": dict(self.edit),
            "withdrawn": [condition.to_dict() for condition in self.withdrawn],
        }


@dataclass(frozen=True)
class Explanation:
    """Why there is no plan: counts that fail, `conditions` that cannot all hold, and remedies.

    If `irreducible`, the conditions are proven to be a minimal conflict: any fewer of them can hold. The
    remedy that gives up least comes first.
    """

    shortages: tuple[Shortage, ...] = ()
    conditions: tuple[Condition, ...] = ()
    irreducible: bool = False
    remedies: tuple[Remedy, ...] = ()

    def __str__(self) -> str:
        return "\n".join([*(sentence.message for sentence in summarised(self.shortages)), *self.details()])

    def summary(self) -> list[Sentence]:
        """The cause in a few sentences. A count that fails says more than its conditions would."""
        return summarised(self.shortages or self.conditions)

    def details(self) -> Iterator[str]:
        """The lines that follow the verdict, which has told any shortages already."""
        if self.conditions and not self.shortages:
            yield (
                tr("These cannot all hold, though any fewer of them can:")
                if self.irreducible
                else tr("These cannot all hold. Time ran out before the list was cut to the fewest:")
            )
            yield from (f"  - {sentence.message}" for sentence in self.summary())
        if self.remedies:
            yield tr("Any one of these is enough; each was verified by solving:")
        for number, remedy in enumerate(self.remedies, start=1):
            yield f"  {number}. {remedy.message}"

    def to_dict(self) -> dict[str, Any]:
        """The `explanation` object of a partial plan's file."""
        return {
            "summary": [sentence.to_dict() for sentence in self.summary()],
            "shortages": [
                {"message": s.message, "who": [ref._asdict() for ref in s.who]} for s in self.shortages
            ],
            "conditions": [condition.to_dict() for condition in self.conditions],
            "irreducible": self.irreducible,
            "remedies": [remedy.to_dict() for remedy in self.remedies],
        }
