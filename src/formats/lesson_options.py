"""The `splits` and `patterns` of a problem file: the ways in which a section may take its hours."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import combinations
from typing import TypeVar

from ..domain.calendar import Calendar
from ..domain.entities import LessonSpec, Pattern, Split
from ..text.language import tr
from ..text.words import count
from .cursor import Cursor
from .fixed_times import FixedTimes, start_of
from .schema import PatternRecord, SplitRecord
from .values import MAX_DAYS, MAX_SLOTS, figure_of

Option = TypeVar("Option", Split, Pattern)

_TOLERANCE = 0.001  # of a slot, since a `slot_hours` of five sixths is typed as 0.8333


def slots_in(calendar: Calendar, hours: float) -> int | None:
    """The slots that make these class hours, unless no whole number of them does."""
    slots = round(hours / calendar.slot_hours)
    is_whole = abs(hours / calendar.slot_hours - slots) <= _TOLERANCE
    return slots if is_whole and slots <= MAX_DAYS * MAX_SLOTS else None


def not_whole_slots(calendar: Calendar, hours: float) -> str:
    """The sentence that refuses a number of hours that no whole number of slots makes."""
    if calendar.slot_hours == 1:
        return tr("must be a whole number, not {input}", input=f'"{hours}"') + "."
    return tr(
        "a slot is worth {worth} hours, so no whole number of slots makes {hours}.",
        worth=calendar.slot_hours,
        hours=hours,
    )


class LessonOptions:
    """The splits and patterns for each number of slots."""

    def __init__(self, root: Cursor, calendar: Calendar, fixed: FixedTimes) -> None:
        self._calendar, self._fixed = calendar, fixed
        self._splits = self._by_slots(root["splits"], self._read_splits)
        self.patterns = self._by_slots(root["patterns"], self.read_patterns)

    def splits(self, at: Cursor, slots: int) -> tuple[Split, ...]:
        """The ways to divide `slots` into lessons, which are single slots unless the problem says otherwise.

        It is an error at `at` if every way has a lesson that is too long for the calendar.
        """
        splits = self._splits.get(slots) or (Split((1,) * slots),)
        shortest = min(max(split.lengths, default=0) for split in splits)
        if cause := self.too_long(shortest):
            hours = self._calendar.hours_of(slots)
            at.error(tr("under the splits for {hours} hours, {shortest}", hours=hours, shortest=cause))
        return splits

    def too_long(self, length: int) -> str:
        """Why no lesson can be so long, or nothing if one can."""
        if length <= self._longest:
            return ""
        facts = {"length": length, "longest": count(self._longest, "slot")}
        if self._calendar.across_shifts or self._calendar.has_overlaps:
            return tr("a lesson of {length} slots does not fit in a day; the most is {longest}.", **facts)
        return tr("a lesson of {length} slots is longer than any shift; the longest has {longest}.", **facts)

    def read_patterns(self, at: Cursor, slots: int | None) -> tuple[Pattern, ...]:
        """The weekly patterns listed at one place, cheapest first.

        Without `slots`, the first pattern sets how many the others must have.
        """
        cheapest: dict[object, Pattern] = {}
        for place in at:
            if not (pattern := self._pattern(place.as_record("times"))):
                continue
            own = sum(length for _, length in pattern.lessons)
            slots = slots or own
            if own != slots:
                hours, stated = self._calendar.hours_of(own), self._calendar.hours_of(slots)
                place.error(tr("this pattern has {hours} hours, not {stated}.", hours=hours, stated=stated))
            elif pattern.cost <= cheapest.get(pattern.lessons, pattern).cost:
                cheapest[pattern.lessons] = pattern
        return tuple(sorted(cheapest.values(), key=lambda pattern: pattern.cost))

    @cached_property
    def _longest(self) -> int:
        longest = 1
        for start in range(len(self._calendar.slots)):
            while self._calendar.holds(start, longest + 1):
                longest += 1
        return longest

    def _by_slots(
        self, at: Cursor, read: Callable[[Cursor, int], tuple[Option, ...]]
    ) -> Mapping[int, tuple[Option, ...]]:
        found = {}
        for key in at.node.fields:
            place, hours = at[key].named(_title(at.label, key)), figure_of(key)
            if hours is None:
                place.named(at.label).error(
                    tr('each key is a number of hours, which "{key}" is not.', key=key)
                )
            elif place.node.shipped and self._calendar.slot_hours != 1:
                cause = tr("the preset's `{key}` are for slots of one hour, and are left out.", key=at.label)
                at.named("").warn(cause)
            elif (slots := slots_in(self._calendar, hours)) is not None:
                found[slots] = read(place, slots)
            elif hours <= MAX_DAYS * MAX_SLOTS:
                place.error(not_whole_slots(self._calendar, hours))
        return found

    def _read_splits(self, at: Cursor, slots: int) -> tuple[Split, ...]:
        # Dearest first, so that of two with the same lengths the cheaper is kept.
        options = sorted(self._split_options(at, slots), key=lambda split: -split.cost)
        cheapest = {split.lengths: split for split in options}
        return tuple(sorted(cheapest.values(), key=lambda split: split.cost))

    def _split_options(self, at: Cursor, slots: int) -> Iterator[Split]:
        for place in at:
            if not (record := place.as_record("lengths").parse(SplitRecord)):
                continue
            if (total := sum(record.lengths)) == slots:
                yield Split(tuple(sorted(record.lengths, reverse=True)), record.cost)
                continue
            cause = tr("the lengths add up to {lengths}, not {hours}.", lengths=total, hours=slots)
            if (worth := self._calendar.slot_hours) != 1:
                cause += " " + tr("Lengths are in slots, and a slot is worth {worth} hours.", worth=worth)
            place.error(cause)

    def _pattern(self, at: Cursor) -> Pattern | None:
        faults = len(at.findings.errors)
        record = at.parse(PatternRecord)
        specs = self._fixed.lessons(at["times"].named(at.label), record.times) if record else []
        if record is None or len(at.findings.errors) > faults:
            return None
        if cause := self._unfit(specs):
            at.error(cause)
            return None
        return Pattern(tuple(sorted((start_of(spec), spec.length) for spec in specs)), record.cost)

    def _unfit(self, specs: list[LessonSpec]) -> str:
        """Why these lessons are no pattern, or nothing if they are one."""
        calendar = self._calendar
        if not specs:
            return tr("a pattern needs its times, such as 24M12.")
        if any(spec.weeks for spec in specs):
            return tr("a pattern has no weeks of its own. Give them as the section's `weeks`.")
        if any(spec.clock for spec in specs):
            return tr("the lessons of a pattern must begin and end with slots of the calendar.")
        if not all(calendar.holds(start_of(spec)[1], spec.length) for spec in specs):
            return tr("a lesson of this pattern runs into another shift, which needs `across_shifts`.")
        meetings = [calendar.meeting(*start_of(spec), spec.length) for spec in specs]
        if any(one.overlaps(other) for one, other in combinations(meetings, 2)):
            return tr("two lessons of this pattern overlap.")
        return ""


def _title(kind: str, key: str) -> str:
    return (
        tr("splits for {key} hours", key=key) if kind == "splits" else tr("patterns for {key} hours", key=key)
    )
