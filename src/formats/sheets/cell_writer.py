"""A value as the cell that `cells.py` reads back as the same."""

import re
from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import Any

from ...common.tables import Cell
from ...text.language import language, tr
from ...text.words import fold
from ..fixed_times import mentions_weeks
from .cells import DASHES, LIST_KINDS, MAPPING_KINDS
from .vocabulary import NONE, WORDS, plain

_NUMBER = re.compile(r"-?\d{1,12}([.,]\d{1,9})?")


class CellWriter:
    """Writes a document's values as a person would type them in cells.

    `lookalikes` are labels that differ only in case or accents, which quotation marks must keep apart.
    """

    def __init__(self, lookalikes: Collection[str] = ()) -> None:
        self._lookalikes = lookalikes

    def cell(self, value: Any, kind: str) -> Cell:
        """The cell that holds `value` in a column of this `kind`."""
        if value is None:
            return None
        if kind in (*LIST_KINDS, *MAPPING_KINDS) and value in ([], {}):
            return NONE.title
        if kind in WORDS and (known := [word for word in WORDS[kind] if plain(value) in word.spellings]):
            return known[0].title
        if kind in ("number", "hours", "weight") and _NUMBER.fullmatch(value):
            return float(value.replace(",", "."))
        if kind == "date":
            return date.fromisoformat(value)
        if kind in (*LIST_KINDS, *MAPPING_KINDS):
            return self._several(value, kind)
        if kind == "weeks":
            return _weeks(value)
        return self.word(value, alone=True) if kind in ("id", "start") else str(value)

    def _several(self, value: Any, kind: str) -> str:
        if kind in MAPPING_KINDS or (kind == "shares" and isinstance(value, dict)):
            return "; ".join(
                f"{self.word(key)} = {_decimal(figure)}" for key, figure in value.items() if figure
            )
        items = value if isinstance(value, list) else [value]
        if kind == "fixed" and any(map(mentions_weeks, items)):
            return "; ".join(items)
        separator, item = self._lists().get("times" if kind == "fixed" else kind, (", ", self.word))
        # A lone decimal would pass for two whole numbers.
        return separator.join(map(item, items)) + ";" * (kind == "numbers" and len(items) == 1)

    def word(self, text: str, alone: bool = False) -> str:
        """A word, in quotation marks if it could be misread.

        One that is `alone` in its cell may hold separators.
        """
        risky: object = (
            '"' in text or text in DASHES or text in self._lookalikes or re.fullmatch(r"\d+[.,]\d+", text)
        )
        if not alone:
            risky = (
                risky
                or re.search(r"[,;=×+/()]|:\s*-?[\d.]+$| e | and ", text)
                or plain(text) in NONE.spellings
            )
        return '"' + text.replace('"', '""') + '"' if risky else text

    def _lists(self) -> Mapping[str, tuple[str, Callable[[Any], str]]]:
        return {
            "times": (
                ", ",
                lambda text: (
                    self.word(text, alone=True) if plain(text) not in NONE.spellings else self.word(text)
                ),
            ),
            "needs": (", ", self._need),
            "patterns": ("; ", _pattern),
            "lengths": ("+", str),
            "dates": (", ", str),
            "numbers": ("; ", _decimal),
            "pairs": ("; ", lambda pair: "+".join(map(self.word, pair))),
        }

    def _need(self, need: Any) -> str:
        fields = need if isinstance(need, dict) else {"feature": need}
        count, level = fields.get("count"), fields.get("level")
        return (
            self.word(fields["feature"])
            + f": {count}" * bool(count)
            + f" ({self.cell(level, 'level')})" * bool(level)
        )


def lookalikes_among(labels: Collection[str]) -> set[str]:
    """The labels that differ from some other one only in case or accents."""
    first: dict[str, str] = {}
    clashing = {fold(label) for label in labels if first.setdefault(fold(label), label) != label}
    return {label for label in labels if fold(label) in clashing}


def _weeks(value: Any) -> str:
    """Numbers follow the word for weeks, or a spreadsheet would make a date of `1-9`."""
    if isinstance(value, dict):
        options = value["one_of"] if isinstance(value["one_of"], list) else [value["one_of"]]
        return f" {tr('or')} ".join(map(_weeks, options))
    text = ", ".join(value) if isinstance(value, list) else str(value)
    if text.isdecimal():
        return tr("week {n}", n=text)
    if re.match(r"\d{1,2}(?![\d/])", text):
        return tr("weeks {ranges}", ranges=text)
    return {"odd": tr("odd weeks"), "even": tr("even weeks")}.get(text, text)


def _pattern(pattern: Any) -> str:
    fields = pattern if isinstance(pattern, dict) else {"times": pattern}
    times = ", ".join(fields["times"]) if isinstance(fields["times"], list) else str(fields["times"])
    cost = f" = {_decimal(fields['cost'])}" if fields.get("cost") else ""
    return times.replace(";", ",") + cost


def _decimal(figure: str) -> str:
    """With a decimal comma in Portuguese, unless that would look like thousands."""
    figure = figure.replace(",", ".")
    return figure if language() == "en" or re.search(r"\.\d{3}$", figure) else figure.replace(".", ",")
