"""Small pieces of the sentences that staff read."""

from collections.abc import Iterable

from .language import tr
from .numbers import tidy


def count(amount: float, noun: str) -> str:
    """`1 slot`, `2 slots`."""
    return f"{tidy(amount)} {noun}{'' if amount == 1 else 's'}"


def listing(items: Iterable[str], joiner: str = "and", most: int = 12) -> str:
    """`a, b and c`, cut short after `most` items."""
    names = list(items)
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {joiner} {names[-1]}"


def named(kind: str, name: str) -> str:
    """`Teacher t1`, to begin a sentence."""
    kinds = {"teacher": tr("Teacher"), "cohort": tr("Cohort"), "room": tr("Room"), "section": tr("Section")}
    return f"{kinds[kind]} {name}"


def shift_name(shift: str) -> str:
    names = {
        "morning": tr("morning"),
        "afternoon": tr("afternoon"),
        "night": tr("night"),
        "day": tr("daytime"),
    }
    return names.get(shift, shift)
