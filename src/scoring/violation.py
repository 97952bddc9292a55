"""What a rule reports."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..domain.entities import Ref
from ..domain.meetings import Time
from ..domain.words import named


@dataclass(frozen=True)
class Violation:
    """One contribution to a rule's amount: how much, a sentence for staff, who, and when.

    The rule's function states the first four; the judge fills in the rest from the setting.
    """

    amount: float
    message: str
    who: tuple[Ref, ...] = ()
    when: tuple[Time, ...] = ()
    rule: str = ""
    cost: float = 0


Violations = Iterator[Violation]


def refs(kind: str, ids: Iterable[str]) -> tuple[Ref, ...]:
    return tuple(Ref(kind, entity_id) for entity_id in dict.fromkeys(ids))


def about(kind: str, entity_id: str, amount: float, text: str, when: Iterable[Time] = ()) -> Violation:
    """A violation whose sentence begins with the one entity that it concerns."""
    message = f"{named(kind, entity_id)} {text}."
    return Violation(amount, message, (Ref(kind, entity_id),), tuple(when))
