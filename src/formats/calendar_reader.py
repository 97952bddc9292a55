"""The `calendar` of a problem file."""

import re
import zoneinfo
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from ..domain.calendar import SHIFTS, Calendar, Slot, clock
from ..domain.weeks import USUAL_WEEKS
from ..text.language import tr
from ..text.words import fold, shift_name
from .cursor import Cursor
from .schema import CalendarRecord, SlotRecord
from .time_words import TimeWords
from .values import MAX_DAYS, MAX_SLOTS, MAX_WEEKS
from .week_words import week_of

_SHIFT_LETTERS = dict(zip("mtn", SHIFTS, strict=True))
_NOON = 12 * 60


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
    slots = _slots(at["slots"], record.slots)
    _check_order(at["slots"], slots)
    term = (record.term.start, record.term.end) if record.term else None
    if term and term[1] < term[0]:
        at["term"].error(tr("it ends on {term}, before it starts.", term=term[1]))
    if record.timezone:
        at["timezone"].is_known("time zone", record.timezone, zoneinfo.available_timezones())
    calendar = Calendar(
        tuple(record.days),
        slots,
        term=term,
        holidays=tuple(record.holidays),
        timezone=record.timezone,
        weeks=record.weeks or _weeks_of(at["term"], term),
        slot_hours=record.slot_hours,
        across_shifts=record.across_shifts,
    )
    return replace(calendar, closed=TimeWords(calendar).times(at["closed"], record.closed))


def shift_by_clock(start: int | None) -> str:
    """The shift of a slot that begins `start` minutes after midnight.

    With no clock time, it is the morning.
    """
    hour = (start or 0) // 60
    return "morning" if hour < 12 else "afternoon" if hour < 18 else "night"


def _weeks_of(at: Cursor, term: tuple[date, date] | None) -> int:
    if term is None or term[1] < term[0]:
        return USUAL_WEEKS
    if (weeks := week_of(*term)) > MAX_WEEKS:
        at.warn(tr("it has {n} weeks, and only the first {most} are numbered.", n=weeks, most=MAX_WEEKS))
    return min(weeks, MAX_WEEKS)


def _slots(at: Cursor, records: Sequence[SlotRecord]) -> tuple[Slot, ...]:
    """A slot has the shift that it states, else that of the M, T or N in its id, else that of its start."""
    by_clock = tuple(_slot(place, record) for place, record in zip(at, records, strict=True))
    by_letter = tuple(
        replace(slot, shift=_SHIFT_LETTERS[fold(slot.id)[0]])
        if not record.shift and re.fullmatch(r"[mtn]\d", fold(slot.id))
        else slot
        for slot, record in zip(by_clock, records, strict=True)
    )
    if by_letter == by_clock or not _in_order(by_clock):
        return by_letter
    # Slots numbered T1, T2, T3 from the early morning on are "tempos", not "tarde".
    first = by_letter[0]
    is_numbering = first.shift == "afternoon" and first.end is not None and first.end <= _NOON
    if _in_order(by_letter) and not is_numbering:
        return by_letter
    at.warn(
        tr(
            "the letters of these slots do not follow the day, so the clock sets their shifts. "
            "State each `shift`."
        )
    )
    return by_clock


def _in_order(slots: Sequence[Slot]) -> bool:
    return all(SHIFTS.index(one.shift) <= SHIFTS.index(other.shift) for one, other in pairwise(slots))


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
    return Slot(record.id, record.shift or shift_by_clock(record.start), record.start, record.end)


def _check_order(at: Cursor, slots: Sequence[Slot]) -> None:
    for index, (before, slot) in enumerate(pairwise(slots), start=1):
        place = at[index].named(f"slot {slot.id}")
        if before.start is not None and slot.start is not None and slot.start < before.start:
            cause = tr(
                "it starts at {start}, before {before} does. List the slots in the order of their starts.",
                start=clock(slot.start),
                before=before.id,
            )
            place.error(cause)
        elif slot.start is not None and (slot.start, slot.end) == (before.start, before.end):
            place.error(tr("it has the same times as {before}.", before=before.id))
        elif SHIFTS.index(slot.shift) < SHIFTS.index(before.shift):
            place.error(
                tr(
                    "a {shift} slot cannot follow the {shift2} slot {before}.",
                    shift=shift_name(slot.shift),
                    shift2=shift_name(before.shift),
                    before=before.id,
                )
            )
