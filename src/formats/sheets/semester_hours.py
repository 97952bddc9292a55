"""Turns the `Semester hours` of a sheet of sections into hours a week."""

from collections.abc import Sequence

from ...common.numbers import DECIMALS, tidy
from ...domain.weeks import USUAL_WEEKS
from ...text.language import tr
from ..calendar_reader import read_calendar
from ..cursor import Cursor, Findings
from ..lesson_options import slots_in
from ..tree import Node
from ..values import figure_of
from .vocabulary import SECTIONS, plain

_VAGUE_HEADERS = ("ch", "carga horaria", "horas", "hours")
_LONG_SLOT = 90  # minutes; such a slot is seldom one class hour


class SemesterHours:
    """Turns the hours of a whole semester into weekly hours.

    It divides by the calendar's `weeks` if it states them, and by 15 if it does not.
    """

    def __init__(self, calendar: Node, findings: Findings) -> None:
        quiet = Cursor(calendar, Findings())  # its faults are reported when the problem is read
        self._calendar, self._findings = read_calendar(quiet), findings
        self._weeks = self._calendar.weeks if self._calendar and quiet.has("weeks") else USUAL_WEEKS
        self._states_worth = quiet.has("slot_hours")

    def convert(self, sections: Sequence[Node], hours_header: str) -> None:
        """Each record is changed in place. `hours_header` is what heads the column of weekly hours."""
        totals = [each.fields["semester_hours"] for each in sections if "semester_hours" in each.fields]
        if totals:
            self._warn_of_long_slots(totals[0])
        for fields in (section.fields for section in sections):
            if "semester_hours" in fields:
                self._divide(fields)
            elif "hours" in fields and plain(hours_header) in _VAGUE_HEADERS:
                self._refuse_if_vague(fields["hours"])
            if "hours" in fields and _figure(fields["hours"]) == 0:
                fields["lessons"] = fields.pop("hours").holding([])

    def _divide(self, fields: dict[str, Node]) -> None:
        stated, semester = fields.get("hours"), fields.pop("semester_hours")
        at, total = Cursor(semester, self._findings), _figure(semester)
        worth = self._calendar.slot_hours if self._calendar else 1
        weekly = tidy(round((total or 0) / self._weeks, DECIMALS))
        is_whole = slots_in(self._calendar, weekly) is not None if self._calendar else weekly == int(weekly)
        if total is None or not is_whole:
            facts = {"weeks": tidy(self._weeks * worth), "value": semester.value}
            at.error(tr('semester hours must be a multiple of {weeks}, not "{value}".', **facts))
            weekly = worth  # so that this is the row's only fault
        elif stated is not None and _figure(stated) != weekly and "weeks" not in fields:
            facts = {"total": total, "n": weekly, "weekly": stated.value}
            at.error(tr("{total} hours a semester are {n} a week, but the row also says {weekly}.", **facts))
        elif stated is None and "weeks" in fields:
            cause = tr(
                "{total} hours a semester are taken as {n} in each week that it meets, as if it met in all "
                "{weeks}. If it takes more, give its weekly hours.",
                total=total,
                n=weekly,
                weeks=self._weeks,
            )
            at.warn(cause)
        fields["hours"] = stated or semester.holding(str(weekly))

    def _refuse_if_vague(self, node: Node) -> None:
        hours = _figure(node) or 0
        if any(hours >= 2 * weeks and not hours % weeks for weeks in {USUAL_WEEKS, max(self._weeks, 10)}):
            cause = tr(
                '{n} could be hours a week or a semester. Name the column "{weekly}" or "{semester}".',
                n=hours,
                weekly=SECTIONS["hours"].title,
                semester=SECTIONS["semester_hours"].title,
            )
            Cursor(node, self._findings).error(cause)

    def _warn_of_long_slots(self, node: Node) -> None:
        calendar = self._calendar
        if (
            calendar
            and calendar.has_clock
            and calendar.usual_minutes >= _LONG_SLOT
            and not self._states_worth
        ):
            cause = tr(
                "a slot of {minutes} minutes is taken as one class hour, so {total} hours a semester are 4 "
                "slots a week. If a slot is worth more, give the calendar's `slot_hours`.",
                minutes=calendar.usual_minutes,
                total=4 * self._weeks,
            )
            Cursor(node, self._findings).warn(cause)


def _figure(node: Node) -> float | None:
    return figure_of(str(node.value))
