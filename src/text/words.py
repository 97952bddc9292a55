"""Small pieces of the sentences that staff read."""

import unicodedata
from collections.abc import Iterable

from ..common.numbers import tidy
from .language import language, later, tr, trn

# What `tr` is given at run time as the kind of a thing, in messages such as `unknown teacher "x"`.
KINDS = (
    *(later("teacher"), later("section"), later("cohort"), later("room"), later("role"), later("rule")),
    *(later("key"), later("value"), later("setting"), later("course"), later("time zone"), later("plan")),
    *(later("problem"), later("preset or preset file"), later("section, discipline or area")),
    *(later("day"), later("day or slot"), later("single slot"), later("days"), later("slots a day")),
    *(later("and"), later("or")),
)


def count(amount: float, noun: str) -> str:
    """`1 slot`, `2 slots`."""
    return trn(f"{{n}} {noun}", f"{{n}} {noun}s", tidy(amount))


def listing(items: Iterable[str], joiner: str = "and", most: int = 12) -> str:
    """`a, b and c`, cut short after `most` items."""
    names = list(items)
    if len(names) > most + 1:
        names = [*names[:most], tr("{n} more", n=len(names) - most)]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {tr(joiner)} {names[-1]}"


def named(kind: str, name: str) -> str:
    """`Teacher t1`, to begin a sentence."""
    return f"{tr(kind).capitalize()} {name}"


def shift_name(shift: str) -> str:
    """A slot's or a section's shift, in the current language."""
    names = {"morning": later("morning"), "afternoon": later("afternoon"), "night": later("night")}
    return tr(names.get(shift) or (later("daytime") if shift == "day" else later("any")))


def ordinal(number: int) -> str:
    """`1st` or `1ª`."""
    if language() != "en":
        return f"{number}ª"
    return f"{number}{'th' if 10 < number % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def fold(text: str) -> str:
    """Text without case or accents, for matching words that people type freely."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
