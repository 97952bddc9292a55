"""Editing the calendar: the term, its days and slots, and the meetings of each role."""

from collections.abc import Iterator

from django.http import HttpResponse

from ...formats.problem_source import effective_data
from ...formats.sheets import vocabulary as words
from ...text.language import later, tr
from .. import fields as form
from ..fields import FormField
from ..state import Data, State, fingerprint
from ..store import StaleVersion, note
from .common import Visit, term_view
from .records import data_tabs

_GENERAL = [column for column in words.GENERAL if column.key not in ("preset", "format")]
_TOP_LEVEL = ("name", "hour_factor", "joint", "accept_given")
_SPARE_SLOTS = 2


@term_view
def calendar(visit: Visit) -> HttpResponse:
    """Show and save the form of the term's dates, slots and roles."""
    shown = _editable(visit.state)
    general = list(form.fields_of(_GENERAL, shown["general"], {}))
    slots = _rows("slots", words.SLOTS, shown["slots"] + [{}] * _SPARE_SLOTS)
    roles = _rows("roles", words.ROLES, [*shown["roles"], {}])
    every, refusal = [*general, *(each for row in slots + roles for each in row)], None
    if visit.is_post:
        refusal = visit.save(note(later("Calendar edited")), lambda state: _saved(state, visit.posted), every)
        if not refusal:
            return visit.go("calendar", said=tr("Saved."))
    context = {"general": general, "slots": slots, "roles": roles}
    return visit.form_page("calendar.html", shown, refusal, kind="calendar", tabs=data_tabs(), **context)


def _editable(state: State) -> Data:
    data = effective_data(state.problem)
    week = data["calendar"]
    term = {f"term_{end}": day for end, day in (week.get("term") or {}).items()}
    general = {column.key: (data | week | term).get(column.key) for column in _GENERAL}
    roles = [{"id": name, **(role or {})} for name, role in (data.get("roles") or {}).items()]
    return {"general": general, "slots": week["slots"], "roles": roles}


def _rows(prefix: str, sheet: words.Sheet, records: list[Data]) -> list[list[FormField]]:
    rows = [list(form.fields_of(sheet.columns, record, {})) for record in records]
    for number, row in enumerate(rows):
        for each in row:
            each.name = f"{prefix}{number}-{each.name}"
    return rows


def _posted_rows(prefix: str, sheet: words.Sheet, posted: form.Posted) -> Iterator[tuple[str, Data]]:
    """Each row that is not blank, with the prefix of its fields' names."""
    for row in dict.fromkeys(name.split("-")[0] for name in posted if name.startswith(prefix)):
        own = {name.split("-", 1)[-1]: value for name, value in posted.items() if name.startswith(f"{row}-")}
        if record := form.updated({}, form.record_from(sheet.columns, own)):
            yield row, record


def _saved(state: State, posted: form.Posted) -> State:
    if fingerprint(_editable(state)) != posted.get("seen"):
        raise StaleVersion(
            tr(
                "Somebody else saved this page while you were editing, and yours was not saved. Save "
                "again to replace theirs."
            )
        )
    general, data = form.record_from(_GENERAL, posted), state.data
    slots, roles = (
        dict(_posted_rows(key, sheet, posted))
        for key, sheet in (("slots", words.SLOTS), ("roles", words.ROLES))
    )
    term = form.updated({}, {end: general.pop(f"term_{end}", None) for end in ("start", "end")})
    data = form.updated(data, {key: general.pop(key) for key in _TOP_LEVEL if key in general})
    week = form.updated(data.get("calendar") or {}, general | {"term": term or None})
    # An empty list, unlike a blank, overrides the preset's.
    data["calendar"] = {"closed": [], "holidays": [], "days": []} | week
    data["calendar"]["slots"] = list(slots.values())
    names = {row: role.pop("id", "") for row, role in roles.items()}
    data["roles"] = {names[row]: {"unavailable": []} | role for row, role in roles.items() if names[row]}
    places: dict[tuple[str | int, ...], str] = {(key,): key for key in _TOP_LEVEL}
    places |= {("calendar", key): key for key in general} | {("calendar", "term"): "term_end"}
    for number, (row, slot) in enumerate(slots.items()):
        places |= {("calendar", "slots", number): f"{row}-id"} | {
            ("calendar", "slots", number, key): f"{row}-{key}" for key in slot
        }
    places |= {
        ("roles", names[row], key): f"{row}-{key}"
        for row, role in roles.items()
        if names[row]
        for key in role
    }
    form.validate(data, places)
    return state.with_data(data, 1)
