"""The `calendar` of a problem file."""

import zoneinfo
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..domain.calendar import SHIFTS, Calendar, Slot, clock
from ..domain.language import tr
from ..domain.words import fold, shift_name
from .cursor import Cursor
from .schema import CalendarRecord, SlotRecord
from .time_words import TimeWords
from .values import MAX_DAYS, MAX_SLOTS


def read_calendar(at: Cursor) -> Calendar | None:
    """The calendar, or None if it is too faulty to resolve times against."""
    if at.node.value is None:
        at.error(tr("there is none. Give a calendar, or name a preset that has one, such as `preset: ufes`."))
        return None
    record = at.parse(CalendarRecord)
    if record is None:
        return None
    days_fit = _check_names(at["days"], record.days, "days", MAX_DAYS)
    slots_fit = _check_names(at["slots"], [slot.id for slot in record.slots], "slots a day", MAX_SLOTS)
    if not (days_fit and slots_fit):
        return None
    slots = tuple(_slot(place, slot) for place, slot in zip(at["slots"], record.slots, strict=True))
    _check_order(at["slots"], slots)
    term = (record.term.start, record.term.end) if record.term else None
    if term and term[1] < term[0]:
        at["term"].error(tr("it ends on {term}, before it starts.", term=term[1]))
    if record.timezone:
        at["timezone"].is_known("time zone", record.timezone, zoneinfo.available_timezones())
    calendar = Calendar(tuple(record.days), slots, frozenset(), term, tuple(record.holidays), record.timezone)
    return replace(calendar, closed=TimeWords(calendar).times(at["closed"], record.closed))


def _check_names(at: Cursor, names: Sequence[str], what: str, most: int) -> bool:
    if not 0 < len(names) <= most:
        at.error(
            tr("there must be between 1 and {most} {what}, not {n}.", most=most, what=tr(what), n=len(names))
        )
        return False
    folded = [fold(name) for name in names]
    for index, name in enumerate(names):
        if folded[index] in folded[:index]:
            at[index].error(tr('duplicate id "{name}".', name=name))
    return True


def _slot(at: Cursor, record: SlotRecord) -> Slot:
    at = at.named(f"slot {record.id}")
    if (record.start is None) != (record.end is None):
        at.error(tr("give both its start and its end, or neither."))
    elif record.start is not None and record.end is not None and record.end <= record.start:
        at.error(
            tr(
                "it ends at {end}, which is not after its start at {start}.",
                end=clock(record.end),
                start=clock(record.start),
            )
        )
    hour = (record.start or 0) // 60
    shift = record.shift or ("morning" if hour < 12 else "afternoon" if hour < 18 else "night")
    return Slot(record.id, shift, record.start, record.end)


def _check_order(at: Cursor, slots: Sequence[Slot]) -> None:
    for index, (before, slot) in enumerate(pairwise(slots), start=1):
        place = at[index].named(f"slot {slot.id}")
        if before.end is not None and slot.start is not None and slot.start < before.end:
            place.error(
                tr(
                    "it starts at {start}, before {before} ends at {end}.",
                    start=clock(slot.start),
                    before=before.id,
                    end=clock(before.end),
                )
            )
        elif SHIFTS.index(slot.shift) < SHIFTS.index(before.shift):
            place.error(
                tr(
                    "a {shift} slot cannot follow the {shift2} slot {before}.",
                    shift=shift_name(slot.shift),
                    shift2=shift_name(before.shift),
                    before=before.id,
                )
            )
