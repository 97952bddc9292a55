"""What a cell means, as people type it and as spreadsheets mangle it.

A word in quotation marks is taken exactly as it stands, commas and all.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from typing import Any

from ...common.numbers import tidy
from ...domain.calendar import clock
from ...text.language import tr
from ..fixed_times import mentions_weeks
from ..tree import clean
from .grids import BrokenCell
from .vocabulary import NONE, WORDS, plain

LIST_KINDS = (
    "ids",
    "shares",
    "times",
    "fixed",
    "patterns",
    "dates",
    "needs",
    "lengths",
    "wholes",
    "numbers",
    "pairs",
)
MAPPING_KINDS = ("counts", "prices")
DASHES = ("-", "–", "—")
_EXCEL_EPOCH = date(1899, 12, 30)
_ITEM = re.compile(r'(?:"(?:[^"]|"")*"|[^,;\n])+')
_KEYED = re.compile(r"(.+?)\s*[:=×]\s*(-?[\d.,]+)")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


class UnreadableCell(Exception):
    """A cell that cannot be read as its column's kind. The argument is the cause, as a sentence for users."""


class QuotedWord(str):
    """A word that was quoted, and so is never matched loosely."""


def is_blank(value: object) -> bool:
    """Whether a cell looks empty, as one that holds only spaces or invisible characters does."""
    return value is None or (isinstance(value, str) and not value.strip(" \t\n\r\xa0\u200b\ufeff"))


def read_cell(value: Any, kind: str, day_first: bool = False) -> Any:
    """Plain data as a problem file would hold it. `day_first` says that 01/02 is in February."""
    if isinstance(value, BrokenCell):
        raise UnreadableCell(
            tr("it holds {shown} instead of a value. Mend it, or recalculate and save.", shown=value.shown)
        )
    if isinstance(value, list | tuple | dict):  # a DataFrame may hold the real thing
        return value
    if kind in ("date", "dates") and not isinstance(value, str):
        return _date(value, day_first)
    text = _text(value, kind)
    if text in DASHES and kind != "text":
        return None
    if kind in (*LIST_KINDS, *MAPPING_KINDS) and plain(text) in NONE.spellings and '"' not in text:
        return {} if kind in MAPPING_KINDS else []
    if kind in ("date", "dates"):
        dates = [_date(item, day_first) for item in _items(text)]
        return dates[0] if kind == "date" and len(dates) == 1 else dates
    if kind in WORDS:
        return next(
            (word.key for word in WORDS[kind] if plain(text) in word.spellings and text[0] != "-"), None
        ) or (_number(text, value) if kind == "weight" else text)
    return _number(text, value, kind == "hours") if kind in ("number", "hours") else _READERS[kind](text)


def word(text: str) -> str:
    """An id. A spreadsheet makes `101.0` of 101."""
    text = clean(text)
    if len(text) > 1 and text[0] == text[-1] == '"':
        return QuotedWord(text[1:-1].replace('""', '"'))
    return re.sub(r"^(\d+)[.,]0$", r"\1", text)


def _text(value: Any, kind: str) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime) and value.year < 1901:  # a time of day, on the day that Excel counts from
        value = value.time()
    if isinstance(value, time | timedelta):
        seconds = (
            value.total_seconds()
            if isinstance(value, timedelta)
            else value.hour * 3600 + value.minute * 60 + value.second
        )
        return clock(round(seconds / 60))
    if isinstance(value, date):
        if kind not in ("text", "info"):
            raise UnreadableCell(
                tr(
                    "the spreadsheet made a date of it, {date}. Format the cell as text and type it again.",
                    date=f"{value:%Y-%m-%d}",
                )
            )
        return f"{value:%Y-%m-%d}"
    text = str(tidy(value)) if isinstance(value, float) and abs(value) < 1e15 else str(value)
    return re.sub("[\u200b\ufeff]", "", text).replace("\xa0", " ").strip()


def _number(text: str, value: Any, hours: bool = False) -> str:
    if isinstance(value, str) and _THOUSANDS.fullmatch(text):
        raise UnreadableCell(
            tr(
                '"{value}" could be thousands or decimals. Write it as digits alone, or add a zero.',
                value=text,
            )
        )
    return (
        re.sub(r"(?<=\d)(:00|\s*(h|hs|hr|hrs|h/a|ha|horas?|hours?))+\.?$", "", text, flags=re.IGNORECASE)
        if hours
        else text
    )


def _clock(text: str) -> str:
    """A spreadsheet keeps a time as a fraction of a day."""
    if re.fullmatch(r"0[.,]\d+", text):
        return clock(round(float(text.replace(",", ".")) * 24 * 60))
    if match := re.fullmatch(r"(\d{1,2})(:\d\d)(?::00)?\s*([ap])\.?m\.?", text, re.IGNORECASE):
        return f"{int(match[1]) % 12 + 12 * (match[3].lower() == 'p')}{match[2]}"
    return text


def _date(value: Any, day_first: bool) -> str:
    if isinstance(value, int | float) or (isinstance(value, str) and re.fullmatch(r"\d{5}", value)):
        value = _EXCEL_EPOCH + timedelta(days=int(value)) if 0 < int(value) < 100_000 else str(value)
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if not (match := re.fullmatch(r"(\d{1,2})[/.-](\d{1,2})[/.-](\d{4})", str(value))):
        return re.sub(r"^(\d{4})/(\d\d)/", r"\1-\2-", str(value).removesuffix(" 00:00:00"))
    day, month, year = map(int, match.groups())
    if not day_first and day != month and max(day, month) <= 12:
        raise UnreadableCell(
            tr('"{value}" could have its day or its month first. Write it as year-month-day.', value=value)
        )
    day, month = (month, day) if month > 12 else (day, month)
    return f"{year}-{month:02}-{day:02}"


def _items(text: str) -> list[str]:
    return [clean(item) for item in _ITEM.findall(text) if item.strip()]


def _figures(text: str) -> list[str]:
    if re.fullmatch(r"-?\d+,\d+", text):
        raise UnreadableCell(
            tr(
                '"{value}" could be one number or two. Separate numbers with a semicolon, and end with one.',
                value=text,
            )
        )
    separator = r"[;\n]" if ";" in text else r",?\s+" if " " in text else ","
    return [item.strip() for item in re.split(separator, text) if item.strip()]


def _keyed(text: str, default: str | None) -> dict[str, str | None]:
    """`a: 2, b = 0,5; c`."""
    found: dict[str, str | None] = {}
    for item in _items(re.sub(r"(=\s*-?\d+|:\s+-?\d+),(\d+)(?=\s*(?:[;,\n]|$))", r"\1.\2", text)):
        match = _KEYED.fullmatch(item)
        key, figure = (word(match[1]), match[2]) if match else (word(item), default)
        if key in found:
            raise UnreadableCell(tr('"{word}" is given twice.', word=key))
        found[key] = figure
    return found


def _shares(text: str) -> list[str] | dict[str, str | None]:
    """`ana, bia`, or with each one's hours, `ana = 1,5; bia = 0,5`."""
    bare = re.sub(r"([:=]\s*[\d.,]+) ?h\b", r"\1", text)
    if not any(map(_KEYED.fullmatch, _items(bare))):
        return [word(item) for item in _items(text)]
    shares = _keyed(bare, None)
    if lacking := [name for name, share in shares.items() if share is None]:
        raise UnreadableCell(
            tr(
                '"{name}" has no share. Give one to each teacher, as in ana = 1.5; bia = 0.5.',
                name=lacking[0],
            )
        )
    return shares


def _times(text: str) -> list[str]:
    return [word(item) for item in _items(_clock(text))]


def _fixed_times(text: str) -> list[str]:
    """Commas stay in the entries where they tell which times the weeks are about."""
    if '"' in text or not mentions_weeks(text):
        return _times(text)
    return [clean(item) for item in re.findall(r"(?:\([^()]*\)|[^;\n])+", text) if item.strip()]


def _patterns(text: str) -> list[object]:
    """`24M12; Tue M1-M2, Thu M1-M2 = 2`."""
    patterns: list[object] = []
    for item in filter(None, map(clean, re.split(r"[;\n]", text))):
        times, equals, cost = item.rpartition("=")
        patterns.append({"times": times.strip(), "cost": cost.strip()} if equals else item)
    return patterns


def _need(item: str) -> dict[str, str | None]:
    match = re.fullmatch(r"(.+?)\s*\((\w+)\)", item)
    rest, level = (match[1], match[2]) if match else (item, None)
    ((feature, count),) = _keyed(rest, None).items()
    return {"feature": feature, "count": count, "level": level}


def _pair(item: str) -> list[str]:
    return [
        word(part)
        for part in re.findall(
            r'"(?:[^"]|"")*"|[^+/]+', re.sub(r" (e|and) ", "+", item) if '"' not in item else item
        )
        if part.strip()
    ]


_READERS: Mapping[str, Callable[[str], str | Sequence[object] | Mapping[str, object]]] = {
    "text": str,
    "info": str,
    "id": word,
    "clock": _clock,
    "start": lambda text: word(_clock(text)),
    "ids": lambda text: [word(item) for item in _items(text)],
    "shares": _shares,
    "times": _times,
    "fixed": _fixed_times,
    "patterns": _patterns,
    "weeks": lambda text: text.replace("\n", ", "),
    "needs": lambda text: [_need(item) for item in _items(text)],
    "counts": lambda text: _keyed(text, "1"),
    "prices": lambda text: _keyed(text, None),
    "lengths": lambda text: re.findall(r"[^\s,;+]+", text),
    "wholes": lambda text: re.findall(r"[^\s,;]+", text),
    "numbers": _figures,
    "pairs": lambda text: [_pair(item) for item in _items(text)],
}
