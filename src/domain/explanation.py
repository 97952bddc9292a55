"""Why a problem has no plan, and what can be done about it."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..common.groups import group
from ..text.language import tr
from ..text.words import listing
from .entities import Ref
from .plans import Plan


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
    """A count that cannot come out. It shows by itself that there is no plan, from `phase` on."""

    phase: int
    message: str
    who: tuple[Ref, ...]


@dataclass(frozen=True)
class Remedy:
    """A way out: giving up `conditions` is enough. `plan` shows it, and breaks just the `concessions`."""

    message: str
    conditions: tuple[Condition, ...]
    concessions: tuple[str, ...]
    plan: Plan = field(repr=False)


@dataclass(frozen=True)
class Explanation:
    """Why there is no plan: counts that fail, `conditions` that cannot all hold, and remedies.

    If `irreducible`, the conditions are proven to be a minimal conflict: any fewer of them can hold.
    """

    shortages: tuple[Shortage, ...] = ()
    conditions: tuple[Condition, ...] = ()
    irreducible: bool = False
    remedies: tuple[Remedy, ...] = ()

    def __str__(self) -> str:
        return "\n".join([*(shortage.message for shortage in self.shortages), *self.details()])

    def details(self) -> Iterator[str]:
        """The lines that follow the verdict. A count that fails says more than its conditions would."""
        if self.conditions and not self.shortages:
            yield (
                tr("These cannot all hold, though any fewer of them can:")
                if self.irreducible
                else tr("These cannot all hold. Time ran out before the list was cut to the fewest:")
            )
            for alike in group(self.conditions, lambda each: each.among[0] if each.among else each).values():
                entries = listing((each.among[1] for each in alike if each.among), most=30)
                yield (
                    f"  - {alike[0].among[0]}: {entries}."
                    if alike[0].among and alike[1:]
                    else f"  - {alike[0].message}"
                )
        if self.remedies:
            yield tr("Any one of these is enough; each was verified by solving:")
        for number, remedy in enumerate(self.remedies, start=1):
            yield f"  {number}. {remedy.message}"

    def to_dict(self) -> dict[str, Any]:
        """The `explanation` object of a partial plan's file."""
        return {
            "shortages": [
                {"message": s.message, "who": [ref._asdict() for ref in s.who]} for s in self.shortages
            ],
            "conditions": [condition.to_dict() for condition in self.conditions],
            "irreducible": self.irreducible,
            "remedies": [{"message": r.message, "concessions": list(r.concessions)} for r in self.remedies],
        }
