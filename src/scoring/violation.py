"""What a rule reports."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..domain.entities import Ref
from ..domain.meetings import Time
from ..text.words import named
from .view import Held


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
    accepted: bool = False  # given data alone causes it, and the problem says `accept_given`
    lasting: bool = False  # though its rule counts shortfalls, nothing that is added to the plan mends it


Violations = Iterator[Violation]


def refs(kind: str, ids: Iterable[str]) -> tuple[Ref, ...]:
    """References to entities of one kind, once each."""
    return tuple(Ref(kind, entity_id) for entity_id in dict.fromkeys(ids))


def about(kind: str, entity_id: str, amount: float, text: str, when: Iterable[Time] = ()) -> Violation:
    """A violation whose sentence begins with the one entity that it concerns."""
    message = f"{named(kind, entity_id)} {text}."
    return Violation(amount, message, (Ref(kind, entity_id),), tuple(when))


def about_class(
    held: Held, amount: float, text: str, when: Iterable[Time], accepted: bool = False
) -> Violation:
    """The same for a class, under all its codes."""
    message = f"{named('section', held.section)} {text}."
    return Violation(amount, message, refs("section", held.codes), tuple(when), accepted=accepted)
