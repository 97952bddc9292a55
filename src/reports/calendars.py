"""Lessons as iCalendar events that recur in their weeks of the term."""

import math
import uuid
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

from ..common.errors import InputError
from ..domain.calendar import Calendar
from ..domain.meetings import Meeting
from ..domain.plans import Lesson, Plan
from ..text.language import tr
from ..text.weekdays import weekday
from .held_classes import HeldClass, HeldClasses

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
    """An iCalendar file with a recurring event for each of these lessons.

    An event's id depends on its term, lesson and `owner` alone, so importing again updates it in place. A
    joint class is one event for its owner. The whole timetable, which has no owner, has one for each code.
    """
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
    classes = HeldClasses(plan)
    for held in classes.of(lessons) if owner else map(classes.led_by, lessons):
        if dates := _dates(calendar, held.meeting):
            event = icalendar.Event()
            event.add("uid", _uid(calendar.term[0], owner, held.lesson))
            for key, detail in (_timing(calendar, held.meeting, dates) | _description(plan, held)).items():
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


def _dates(calendar: Calendar, meeting: Meeting) -> list[date]:
    """The meeting's dates in the term, from the first one that is no holiday."""
    assert calendar.term is not None
    start, end = calendar.term
    after_monday = timedelta(days=weekday(calendar.days[meeting.day]) or 0)
    in_its_weeks = (calendar.monday_of(week) + after_monday for week in sorted(meeting.weeks))
    dates = [day for day in in_its_weeks if start <= day <= end]
    while dates and dates[0] in calendar.holidays:
        del dates[0]
    return dates


def _timing(calendar: Calendar, meeting: Meeting, dates: Sequence[date]) -> dict[str, object]:
    """The sparsest weekly rule that reaches every date, less the dates that it should not reach.

    Without a time zone the times float: they are local wherever the calendar is opened.
    """
    zone = ZoneInfo(calendar.timezone) if calendar.timezone else None

    def moment(day: date, minutes: int = meeting.begins) -> datetime:
        return datetime.combine(day, time(), zone) + timedelta(minutes=minutes)

    offsets = [(day - dates[0]).days // 7 for day in dates]
    interval, last = math.gcd(*offsets) or 1, moment(dates[-1])
    reached = (dates[0] + timedelta(weeks=n) for n in range(0, offsets[-1] + 1, interval))
    rule = {"freq": "weekly", "until": last.astimezone(UTC) if zone else last}
    return {
        "dtstamp": datetime.now(UTC).replace(microsecond=0),
        "dtstart": moment(dates[0]),
        "dtend": moment(dates[0], meeting.ends),
        "rrule": rule | ({"interval": interval} if interval > 1 else {}),
        "exdate": [moment(day) for day in reached if day in calendar.holidays or day not in dates],
    }


def _description(plan: Plan, held: HeldClass) -> dict[str, object]:
    problem, room = plan.problem, held.lesson.room
    teachers = ", ".join(problem.teachers[teacher].name or teacher for teacher in held.teachers)
    lines = [teachers, ", ".join(held.cohorts), problem.calendar.weeks_label(held.lesson.weeks)]
    return {
        "summary": f"{held.name} ({held.codes})" if held.name else held.codes,
        "location": room and (problem.rooms[room].name or room),
        "description": "\n".join(filter(None, lines)),
    }
