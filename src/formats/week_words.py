"""Weeks as people type them: `odd`, `1-9`, `quinzenal II`, `09/03/2026 - 11/05/2026`, `odd or even`."""

import re
from collections.abc import Sequence
from datetime import date

from ..domain.calendar import Calendar
from ..domain.weeks import Weeks
from ..text.language import tr
from ..text.words import fold
from .cursor import Cursor

WeekOptions = tuple[Weeks, ...]
"""The sets of weeks of which a lesson takes one."""

_NAMES = {
    "odd": ("odd", "impar", "impares", "quinzenal i", "quinzenal 1"),
    "even": ("even", "par", "pares", "quinzenal ii", "quinzenal 2"),
    "all": ("all", "every", "weekly", "semanal", "todas", "todas as", "toda"),
    "either": ("fortnightly", "quinzenal"),
}
_MEANING = {typed: name for name, spellings in _NAMES.items() for typed in spellings}
_UNIT = re.compile(r"\b(?:weeks?|semanas?)\b")
_DATE = r"\d{4}-\d\d-\d\d|\d{1,2}/\d{1,2}/\d{4}"
_TO = r"(?: ?(?:\.\.|[-\u2010-\u2014\u2212]) ?| (?:a|ate|to) )"
_NUMBERS = re.compile(rf"(\d{{1,6}})(?:{_TO}(\d{{1,6}}))?")
_DATES = re.compile(rf"({_DATE})(?:{_TO}({_DATE}))?")

NAMED_WEEKS = re.compile(
    r"\b(?:quinzenal(?: (?:ii?|[12]))?|(?:semanas? )?(?:[ií]m)?par(?:es)?|(?:odd|even)(?: weeks?)?"
    rf"|semanal|weekly|fortnightly|(?:weeks?|semanas?) \d+(?:{_TO}\d+)?)(?![\w:])",
    re.IGNORECASE,
)
"""Words that can only mean weeks, and so need no brackets among times."""


def week_of(first_day: date, day: date) -> int:
    """The number of the week that holds `day`, in a term that starts on `first_day`."""
    return ((day - first_day).days + first_day.weekday()) // 7 + 1


class WeekWords:
    """Resolves weeks against one calendar. Whatever is faulty is reported, and gives no options."""

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar
        odd = frozenset(range(1, calendar.weeks + 1, 2))
        self._named = {"odd": odd, "even": calendar.all_weeks - odd, "all": calendar.all_weeks}

    def options(self, at: Cursor) -> WeekOptions:
        """What a `weeks` field holds: text, a list whose weeks add up, or `{one_of: [...]}`."""
        if not isinstance(at.node.value, dict):
            return self._union(at)
        keys = [key for key in at.node.fields if at[key].named(at.label).is_known("key", key, ["one_of"])]
        if not at.node.fields or (keys and not at["one_of"].node.items):
            self._report_empty(at)
        return tuple(dict.fromkeys(weeks for entry in at["one_of"] for weeks in self._union(entry)))

    def text(self, at: Cursor, text: str) -> WeekOptions:
        """Alternatives are separated by `or`."""
        alternatives = re.split(r" (?:or|ou) ", fold(text))
        return tuple(dict.fromkeys(weeks for each in alternatives for weeks in self._listed(at, each)))

    def _union(self, at: Cursor) -> WeekOptions:
        entries = [node.value for node in at.node.items]
        words = [entry for entry in entries if isinstance(entry, str)]
        if len(words) < len(entries):
            at.error(tr("list the weeks one by one or as ranges, such as [1-4, 7]."))
            return ()
        return self.text(at, words[0]) if len(words) == 1 else self._listed(at, fold(",".join(words)))

    def _listed(self, at: Cursor, text: str) -> WeekOptions:
        words = [" ".join(word.split()) for word in re.split(r"[,;]| e | and ", _UNIT.sub("", text))]
        words = [word for word in words if word]
        if len(words) == 1 and _MEANING.get(words[0]) == "either":
            return tuple(filter(None, (self._named["odd"], self._named["even"])))
        parts = [self._word(at, word) for word in words]
        if None in parts:
            return ()
        if weeks := frozenset(week for part in parts for week in part or ()):
            return (weeks,)
        self._report_empty(at)
        return ()

    def _word(self, at: Cursor, word: str) -> Weeks | None:
        if _MEANING.get(word) in self._named:
            return self._named[_MEANING[word]]
        if match := _NUMBERS.fullmatch(word):
            return self._numbers(at, word, int(match[1]), int(match[2] or match[1]))
        if match := _DATES.fullmatch(word):
            return self._dates(at, word, [match[1], match[2] or match[1]])
        cause = tr(
            '"{word}" names no weeks. Write odd, even, a range such as 1-9, or dates such as '
            "2027-03-01..2027-05-01.",
            word=word[:60],
        )
        at.error(cause)
        return None

    def _numbers(self, at: Cursor, word: str, first: int, last: int) -> Weeks | None:
        if last < first:
            at.error(tr('"{word}" ends before it starts.', word=word))
        elif first < 1 or last > self._calendar.weeks:
            cause = tr(
                "there is no week {n}: the term has weeks 1 to {last}.",
                n=first if first < 1 else last,
                last=self._calendar.weeks,
            )
            at.error(cause)
        else:
            return frozenset(range(first, last + 1))
        return None

    def _dates(self, at: Cursor, word: str, edges: Sequence[str]) -> Weeks | None:
        term = self._calendar.term
        if term is None:
            at.error(tr("dates need the calendar's `term`. Give its start and end, or number the weeks."))
            return None
        try:
            begins, ends = map(_date, edges)
        except ValueError:
            at.error(
                tr('"{word}" holds a date that does not exist. With slashes, the day is first.', word=word)
            )
            return None
        first, last = week_of(term[0], begins), week_of(term[0], ends)
        if ends < begins:
            at.error(tr('"{word}" ends before it starts.', word=word))
        elif first < 1 or last > max(self._calendar.weeks, week_of(*term)):
            cause = tr(
                '"{word}" goes beyond the term, which runs from {start} to {end}.',
                word=word,
                start=term[0],
                end=term[1],
            )
            at.error(cause)
        else:  # the term's dates may outlast its stated weeks
            return self._calendar.all_weeks.intersection(range(first, last + 1))
        return None

    @staticmethod
    def _report_empty(at: Cursor) -> None:
        at.error(tr("this leaves no week of the term. Name some, or leave it out for every week."))


def _date(text: str) -> date:
    if "/" not in text:
        return date.fromisoformat(text)
    day, month, year = map(int, text.split("/"))
    return date(year, month, day)
