"""Times as people type them: `Fri`, `Thu T3-T6`, `seg a qua manhã`, `qua 7:30-12:00`, `24M12`."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

from ..common.groups import runs
from ..domain.calendar import SECTION_SHIFTS, Calendar
from ..domain.meetings import ClockRange, Times
from ..text.language import tr
from ..text.weekdays import NAMES, weekday
from ..text.words import fold
from .cursor import Cursor
from .values import SECTION_SHIFT_WORDS, minutes_of

_SIGAA = re.compile(r"([1-7]+)([mtn])([1-9]+)")
_SIGAA_SHIFTS = {"m": "morning", "t": "afternoon", "n": "night"}


class TimeWords:
    """Resolves time words against one calendar, and reports those that name nothing in it."""

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar
        self._weekdays = {weekday(name): day for day, name in enumerate(calendar.days)}
        by_weekday_name = {
            name: day
            for number, day in self._weekdays.items()
            if number is not None
            for name in " ".join(NAMES[number]).split()
        }
        self._days = by_weekday_name | {_normal(name): day for day, name in enumerate(calendar.days)}
        self._slots = {_normal(slot.id): position for position, slot in enumerate(calendar.slots)}
        self._shifts = {
            typed: [n for n, slot in enumerate(calendar.slots) if slot.shift in SECTION_SHIFTS[shift]]
            for shift, synonyms in SECTION_SHIFT_WORDS.items()
            for typed in (shift, *synonyms)
        }
        self._known: dict[str, Times] = {}
        self._ranges: dict[str, tuple[Sequence[int], ClockRange] | None] = {}

    def times(self, at: Cursor, words: Iterable[str]) -> Times:
        """Every slot that the words in the list at `at` cover."""
        return frozenset().union(*(self.word(place, word) for place, word in _split(at, words)))

    def starts(self, at: Cursor, words: Iterable[str]) -> tuple[Times, ...]:
        """The starts that a pin asks for: one somewhere in each word, or one on each day of a SIGAA code."""
        wanted: list[Times] = []
        for place, word in _split(at, words):
            times = self.word(place, word)
            if times and self._sigaa(_normal(word)):
                for day in sorted({day for day, _ in times}):
                    slots = sorted(slot for on, slot in times if on == day)
                    wanted.extend(frozenset({(day, start)}) for start, _ in runs(slots))
            elif times:
                wanted.append(times)
        return tuple(wanted)

    def clock_range(self, word: str) -> tuple[Sequence[int], ClockRange] | None:
        """The days and minutes of a word such as `Mon 8:00-10:00`, if the slots have clock times."""
        if word not in self._ranges:
            self._ranges[word] = self._clock_range(_normal(word)) if self._calendar.has_clock else None
        return self._ranges[word]

    def is_time(self, word: str) -> bool:
        """Whether a word names some time of the calendar. Nothing is reported."""
        return bool(self._resolve(_normal(word)))

    def is_sigaa(self, word: str) -> bool:
        """Whether a word is a time code of the SIGAA academic system, such as `24M12`."""
        return bool(self._sigaa(_normal(word)))

    def word(self, at: Cursor, word: str) -> Times:
        """The times that a word names. If there are none, that is reported at `at`."""
        if word not in self._known:
            self._known[word] = self._resolve(_normal(word))
        if not self._known[word]:
            self._report(at, word, "day or slot")
        return self._known[word]

    def day(self, at: Cursor, word: str) -> int | None:
        """The position of the day that a word names, or None with a fault reported at `at`."""
        day = self._days.get(_normal(word))
        if day is None:
            self._report(at, word, "day", self._calendar.days)
        return day

    def slot(self, at: Cursor, word: str) -> int | None:
        """The position of the one slot that a word names, or None with a fault reported at `at`."""
        slots = self._slots_in(_normal(word))
        if len(slots) != 1:
            self._report(at, word, "single slot", [slot.id for slot in self._calendar.slots])
        return slots[0] if len(slots) == 1 else None

    def _resolve(self, text: str) -> Times:
        every_day, every_slot = range(len(self._calendar.days)), range(len(self._calendar.slots))
        if slots := self._slots_in(text):
            return frozenset(product(every_day, slots))
        if days := _span(text, self._days):
            return frozenset(product(days, every_slot))
        for first, second in _cuts(text, " "):
            for day_part, slot_part in ((first, second), (second, first)):
                if times := frozenset(product(_span(day_part, self._days), self._slots_in(slot_part))):
                    return times
        return self._sigaa(text)

    def _slots_in(self, text: str) -> Sequence[int]:
        return _span(text, self._slots) or self._shifts.get(text) or self._by_clock(text)

    def _clock_range(self, text: str) -> tuple[Sequence[int], ClockRange] | None:
        readings: list[tuple[Sequence[int], str]] = [(range(len(self._calendar.days)), text)]
        for first, second in _cuts(text, " "):
            readings += [(_span(first, self._days), second), (_span(second, self._days), first)]
        for days, rest in readings:
            # Slots may be named after their clock times, and a range of those includes its last.
            if days and "-" in rest and not _span(rest, self._slots) and (minutes := _minutes(rest)):
                return days, minutes
        return None

    def _by_clock(self, text: str) -> list[int]:
        """The slots that a range touches. A time of day names those that start then, or else hold it."""
        if not (minutes := _minutes(text)):
            return []
        slots = list(enumerate(self._calendar.slots))
        starting = [position for position, slot in slots if slot.start == minutes[0] and "-" not in text]
        return starting or [
            position
            for position, slot in slots
            if slot.start is not None and slot.end is not None
            if slot.start < minutes[1] and minutes[0] < slot.end
        ]

    def _sigaa(self, text: str) -> Times:
        """One or more codes, in which 2 is Monday. Nothing, unless every part is in the calendar."""
        times = set()
        for code in text.split():
            if not (match := _SIGAA.fullmatch(code)):
                return frozenset()
            for digit, number in product(match[1], match[3]):
                day, slot = self._weekdays.get((int(digit) - 2) % 7), self._sigaa_slot(match[2], int(number))
                if day is None or slot is None:
                    return frozenset()
                times.add((day, slot))
        return frozenset(times)

    def _sigaa_slot(self, letter: str, number: int) -> int | None:
        if any(re.fullmatch(r"[mtn]\d", name) for name in self._slots):
            return self._slots.get(f"{letter}{number}")
        in_shift = self._calendar.slots_of(_SIGAA_SHIFTS[letter])
        return in_shift[number - 1] if number <= len(in_shift) else None

    def _report(self, at: Cursor, word: str, kind: str, known: Sequence[str] = ()) -> None:
        cause = tr('"{word}" names no {kind} of the calendar', word=word, kind=tr(kind))
        if at.node.shipped:  # the user has changed the calendar under the preset, and cannot edit the preset
            at.warn(tr("{cause}, so this part of the preset is left out.", cause=cause))
        else:
            at.error(f"{cause}.{at.findings.suggestion(word, known or self._guesses(word))}")

    def _guesses(self, word: str) -> list[str]:
        """Valid words that share their understood parts with `word`, for a "did you mean"."""
        calendar = self._calendar
        slots = [slot.id for slot in calendar.slots] + list(dict.fromkeys(s.shift for s in calendar.slots))
        portuguese = (NAMES[number][1] for number in self._weekdays if number is not None)
        days = [*calendar.days, *" ".join(portuguese).split()]
        first, _, rest = word.partition(" ")
        if rest and self._slots_in(_normal(rest)):
            return [f"{day} {rest}" for day in days]
        return (
            [f"{first} {slot}" for slot in slots] if rest and self._resolve(_normal(first)) else days + slots
        )


def _normal(word: str) -> str:
    text = re.sub(r"[- ]feira\b|\.(?= |$|-)", "", fold(word))
    return re.sub(r" ?[-\u2010-\u2014\u2212] ?| (?:a|as|ate|to) ", "-", text)


def _minutes(text: str) -> ClockRange | None:
    """A range such as `das 8:00-10:00` or `8-10h`. A time of day is the minute that begins then."""
    first, dash, last = re.sub(r"^(?:das|de|from) ", "", text).partition("-")
    if dash and first.isdecimal() and not last.isdecimal():
        first += "h"
    start, end = minutes_of(first), minutes_of(last if dash else first)
    if start is None or end is None or (dash and end <= start):
        return None
    return start, max(end, start + 1)


def _split(at: Cursor, words: Iterable[str]) -> Iterator[tuple[Cursor, str]]:
    """Each word with its place; one entry may hold several, separated by commas."""
    for index, entry in enumerate(words):
        for word in re.split("[,;]", entry):
            if word.strip():
                yield at[index], word.strip()


def _cuts(text: str, separator: str) -> Iterator[tuple[str, str]]:
    return ((text[:cut], text[cut + 1 :]) for cut, letter in enumerate(text) if letter == separator)


def _span(text: str, positions: Mapping[str, int]) -> range:
    """The positions that one name, or a range between two names, covers."""
    if text in positions:
        return range(positions[text], positions[text] + 1)
    for first, last in _cuts(text, "-"):
        if first in positions and last in positions:
            return range(positions[first], positions[last] + 1)
    return range(0)
