"""The days of the week, under every name that people type."""

import re
from functools import cache

from .language import language
from .words import fold

NAMES = (
    ("mon monday", "seg segunda 2a"),
    ("tue tues tuesday", "ter terca 3a"),
    ("wed wednesday", "qua quarta 4a"),
    ("thu thur thurs thursday", "qui quinta 5a"),
    ("fri friday", "sex sexta 6a"),
    ("sat saturday", "sab sabado"),
    ("sun sunday", "dom domingo"),
)
"""In English and in Portuguese, without accents."""

_IN_PORTUGUESE = dict(
    zip(
        ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"),
        ("Seg", "Ter", "Qua", "Qui", "Sex", "Sáb", "Dom"),
        strict=True,
    )
)


@cache
def weekday(name: str) -> int | None:
    """0 for any name of Monday, and so on."""
    word = re.sub(r"[- ]feira$|\.$", "", fold(name))
    return next((number for number, names in enumerate(NAMES) if word in " ".join(names).split()), None)


def short_name(day: str) -> str:
    """A preset's name for a day, in the current language. A name that staff chose stays as it is."""
    return day if language() == "en" else _IN_PORTUGUESE.get(day, day)
