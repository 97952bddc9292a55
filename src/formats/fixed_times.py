"""Fixed times as lessons: `24M12`, `seg 8:00-10:00`, `2M12 (odd)`, `segunda das 19h às 21h, quinzenal I`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..domain.calendar import Calendar
from ..domain.entities import LessonSpec
from ..domain.meetings import ClockRange, Time
from ..text.language import tr
from ..text.words import listing
from .cursor import Cursor
from .time_words import TimeWords
from .week_words import NAMED_WEEKS, WeekOptions, WeekWords

_TOKEN = re.compile(
    rf"\((?P<bracketed>[^()]*)\)|(?P<named>{NAMED_WEEKS.pattern})|(?P<mark>[,;])", re.IGNORECASE
)


@dataclass
class _Phrase:
    """One time word, and the weeks that were typed after it."""

    at: Cursor
    word: str
    weeks: list[WeekOptions] = field(default_factory=list)


def mentions_weeks(text: str) -> bool:
    """Whether a fixed time also says in which weeks it holds, as `2M12 (odd)` does."""
    return "(" in text or bool(NAMED_WEEKS.search(text))


def start_of(spec: LessonSpec) -> Time:
    """Where a fixed lesson starts."""
    return min(spec.at or ())


def week_order(specs: Sequence[LessonSpec]) -> list[int]:
    """The positions of fixed lessons, from the earliest in the week to the latest."""

    def key(position: int) -> tuple[Time, int, int]:
        spec = specs[position]
        return start_of(spec), spec.clock[0] if spec.clock else 0, min(map(min, spec.weeks), default=1)

    return sorted(range(len(specs)), key=key)


class FixedTimes:
    """Reads the lessons that time words spell out, in the order in which they were typed."""

    def __init__(self, calendar: Calendar, words: TimeWords, weeks: WeekWords) -> None:
        self._calendar, self._words, self._weeks = calendar, words, weeks

    def lessons(self, at: Cursor, entries: Sequence[str]) -> list[LessonSpec]:
        """The lessons that a `times` field spells out, each with any weeks that its phrase gives."""
        found = []
        for phrase in self._phrases(at, entries):
            specs = list(self._spelled(phrase.at, phrase.word))
            weeks = self._common_weeks(phrase)
            found += [replace(spec, weeks=weeks) for spec in specs] if weeks else specs
        return found

    def _phrases(self, at: Cursor, entries: Sequence[str]) -> list[_Phrase]:
        """Weeks hold for the time before them or, after a comma, for all since other weeks or a `;`."""
        phrases: list[_Phrase] = []
        series: list[_Phrase] = []  # the times that weeks after a comma would hold for
        for index, entry in enumerate(entries):
            mark = ";"
            for kind, text in self._tokens(entry):
                if kind == "mark":
                    mark = text
                    continue
                if kind == "time":
                    if mark == ";" or (series and series[-1].weeks):
                        series = []
                    series.append(_Phrase(at[index], text))
                    phrases.append(series[-1])
                else:
                    series = series if mark else series[-1:]
                    self._qualify(at[index], series, text)
                mark = ""
        return phrases

    def _tokens(self, entry: str) -> Iterator[tuple[str, str]]:
        """Times, weeks and the marks between them. A slot whose id looks like weeks is still a slot."""
        pieces = [piece.strip() for piece in re.split("([,;])", entry) if piece.strip()]
        if not mentions_weeks(entry) or all(p in ",;" or self._words.is_time(p) for p in pieces):
            yield from (("mark" if piece in ",;" else "time", piece) for piece in pieces)
            return
        position = 0
        for match in _TOKEN.finditer(entry):
            if word := entry[position : match.start()].strip(" -–"):
                yield "time", word
            kind = str(match.lastgroup)
            yield kind, match[kind]
            position = match.end()
        if word := entry[position:].strip(" ."):
            yield "time", word

    def _qualify(self, at: Cursor, phrases: Sequence[_Phrase], text: str) -> None:
        if not phrases:
            at.error(tr('"{weeks}" must follow the time that it is about.', weeks=text))
        elif len(phrases) > 1:
            cause = tr(
                '"{weeks}" is taken to hold for {times}. If it does not, put it in brackets after '
                "its own time.",
                weeks=text,
                times=listing(phrase.word for phrase in phrases),
            )
            at.warn(cause)
        options = self._weeks.text(at, text)
        for phrase in phrases if options else ():
            phrase.weeks.append(options)

    def _common_weeks(self, phrase: _Phrase) -> WeekOptions:
        """Dates and `quinzenal I` after one time leave the weeks that are in both."""
        if not phrase.weeks:
            return ()
        common = phrase.weeks[0]
        for options in phrase.weeks[1:]:
            common = tuple(dict.fromkeys(one & other for one in common for other in options if one & other))
        if not common:
            phrase.at.error(tr('the weeks after "{word}" have none in common.', word=phrase.word))
        return common

    def _spelled(self, at: Cursor, word: str) -> Iterator[LessonSpec]:
        if typed := self._words.clock_range(word):
            days, minutes = typed
            start, length, clock = self._slots_under(at, word, minutes)
            # A range that is just some slots of one shift is the same lesson as those slots by name.
            as_typed = clock is not None or not self._calendar.in_one_shift(start, length)
            for day in days:
                yield LessonSpec(length, frozenset({(day, start)}), clock=clock, as_typed=as_typed)
            return
        lessons: list[list[Time]] = []
        for time in sorted(self._words.word(at, word)):
            if lessons and lessons[-1][-1] == (time[0], time[1] - 1) and self._runs_on(at, word, time[1]):
                lessons[-1].append(time)
            else:
                lessons.append([time])
        yield from (LessonSpec(len(times), frozenset(times[:1])) for times in lessons)

    def _runs_on(self, at: Cursor, word: str, slot: int) -> bool:
        """Whether a lesson in the slot before this one goes on into it."""
        calendar = self._calendar
        before, after = calendar.slots[slot - 1 : slot + 1]
        gap = calendar.spans[slot][0] - calendar.spans[slot - 1][1]
        if gap < 0:
            cause = tr(
                "slots {first} and {second} overlap, so no lesson takes both.",
                first=before.id,
                second=after.id,
            )
            at.error(cause)
        if before.shift == after.shift:
            return True
        # SIGAA needs a code for each shift, so only a long break tells two lessons from one.
        if self._words.is_sigaa(word) and gap >= calendar.usual_minutes:
            return False
        if not calendar.across_shifts:
            cause = tr(
                '"{word}" runs into another shift at {slot}, so it is taken as separate lessons. For one '
                "lesson, type its clock times or turn on the calendar's `across_shifts`.",
                word=word,
                slot=after.id,
            )
            at.warn(cause)
        return calendar.across_shifts

    def _slots_under(self, at: Cursor, word: str, minutes: ClockRange) -> tuple[int, int, ClockRange | None]:
        """The first slot and the length of a clock range, and the range itself if it is off the grid."""
        spans, (begins, ends) = self._calendar.spans, minutes
        touched = [n for n, (first, last) in enumerate(spans) if first < ends and begins < last]
        for start in (n for n in touched if spans[n][0] == begins):
            for last in (n for n in touched if n >= start and spans[n][1] == ends):
                if all(one[1] <= other[0] for one, other in pairwise(spans[start : last + 1])):
                    return start, last - start + 1, None
        if touched:
            return touched[0], touched[-1] - touched[0] + 1, minutes
        nearest = min(range(len(spans)), key=lambda n: max(spans[n][0] - ends, begins - spans[n][1]))
        cause = tr(
            '"{word}" touches no slot of the calendar. It keeps its times, and the rules count it as {slot}.',
            word=word,
            slot=self._calendar.slots[nearest].id,
        )
        at.warn(cause)
        return nearest, 1, minutes
