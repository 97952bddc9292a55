"""Lessons as iCalendar events that recur weekly over the term."""

import uuid
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from ..domain.calendar import Calendar
from ..domain.errors import InputError
from ..domain.language import tr
from ..domain.plans import Lesson, Plan
from ..domain.weekdays import weekday

_NAMESPACE = uuid.UUID("5d0f6f0e-8a55-4c0b-9d0c-6b1f4a7c2e19")


def calendar_obstacle(plan: Plan) -> str | None:
    """What keeps this plan from having calendar files, if anything."""
    calendar = plan.problem.calendar
    if plan.phase < 2:
        return tr("this plan stops at phase 1, so it has no times for a calendar.")
    if calendar.term is None:
        return tr(
            "calendar files need the term's first and last day. Give them in the problem, under "
            "calendar, term."
        )
    if any(slot.start is None for slot in calendar.slots) or None in map(weekday, calendar.days):
        return tr("calendar files need slots with clock times, and days named as days of the week.")
    return None


def calendar_bytes(plan: Plan, lessons: Sequence[Lesson], title: str, owner: str = "") -> bytes:
    """An event's id depends on its term, lesson and `owner` alone, so importing again updates it in place."""
    import icalendar

    if obstacle := calendar_obstacle(plan):
        raise InputError(obstacle)
    calendar, feed = plan.problem.calendar, icalendar.Calendar()
    assert calendar.term is not None
    for key, value in {"prodid": "-//Horarium//EN", "version": "2.0", "x-wr-calname": title}.items():
        feed.add(key, value)
    if calendar.timezone:
        feed.add("x-wr-timezone", calendar.timezone)
        feed.add_component(_zone(calendar.timezone, *calendar.term))
    for lesson in lessons:
        if dates := _dates(calendar, lesson.day):
            event = icalendar.Event()
            event.add("uid", _uid(calendar.term[0], owner, lesson))
            for key, detail in (_timing(calendar, lesson, dates) | _description(plan, lesson)).items():
                if detail:
                    event.add(key, detail)
            feed.add_component(event)
    return bytes(feed.to_ical())


def _uid(term_start: date, owner: str, lesson: Lesson) -> str:
    """By half-year and not by date, so that putting the term off by a week keeps it."""
    identity = repr((term_start.year, term_start.month > 6, owner, *lesson.key))
    return f"{uuid.uuid5(_NAMESPACE, identity)}@horarium"


@cache
def _zone(name: str, first: date, last: date) -> Any:
    import icalendar

    return icalendar.Timezone.from_tzid(
        name, first_date=first - timedelta(days=1), last_date=last + timedelta(days=2)
    )


def _dates(calendar: Calendar, day: int) -> list[date]:
    """That weekday's dates in the term, from the first one with lessons."""
    assert calendar.term is not None
    start, end = calendar.term
    first = start + timedelta(days=((weekday(calendar.days[day]) or 0) - start.weekday()) % 7)
    dates = [first + timedelta(weeks=week) for week in range((end - first).days // 7 + 1)]
    while dates and dates[0] in calendar.holidays:
        del dates[0]
    return dates


def _timing(calendar: Calendar, lesson: Lesson, dates: Sequence[date]) -> dict[str, object]:
    """Without a time zone the times float: they are local wherever the calendar is opened."""
    zone, slots = (
        ZoneInfo(calendar.timezone) if calendar.timezone else None,
        calendar.slots[lesson.start : lesson.end],
    )

    def moment(day: date, minutes: int | None) -> datetime:
        return datetime.combine(day, time(), zone) + timedelta(minutes=minutes or 0)

    last = moment(dates[-1], slots[0].start)
    return {
        "dtstamp": datetime.now(UTC).replace(microsecond=0),
        "dtstart": moment(dates[0], slots[0].start),
        "dtend": moment(dates[0], slots[-1].end),
        "rrule": {"freq": "weekly", "until": last.astimezone(UTC) if zone else last},
        "exdate": [moment(day, slots[0].start) for day in dates if day in calendar.holidays],
    }


def _description(plan: Plan, lesson: Lesson) -> dict[str, object]:
    problem, section = plan.problem, plan.problem.sections[lesson.section]
    teachers = ", ".join(problem.teachers[teacher].name or teacher for teacher in plan.teachers[section.id])
    return {
        "summary": f"{section.name} ({section.id})" if section.name else section.id,
        "location": lesson.room and (problem.rooms[lesson.room].name or lesson.room),
        "description": "\n".join(filter(None, [teachers, ", ".join(section.cohorts)])),
    }
