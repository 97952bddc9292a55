"""Listing, editing and deleting teachers, sections, cohorts, rooms, conflicts, links and pins."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.views.decorators.http import require_POST

from ...common.errors import InputError
from ...domain.problem import Problem
from ...formats.cursor import Cursor, Findings
from ...formats.edits import ENTITIES, EditedDocument
from ...formats.problem_source import effective_data
from ...formats.sheets import vocabulary as words
from ...formats.sheets.problem_tables import take_lessons
from ...formats.sheets.vocabulary import Column, Sheet
from ...formats.tree import Node
from ...text.language import later, tr
from ...text.words import fold
from .. import fields as form
from ..state import Data, State, fingerprint
from ..store import StaleVersion, note
from .common import Visit, term_view

_PAGE = 100


@dataclass(frozen=True)
class RecordForm:
    """How one kind of record is listed and edited.

    `listed` are the columns of its list, and `painted` those on the week grid. It first matters in `phase`.
    """

    sheet: Sheet
    listed: Sequence[str]
    phase: int
    painted: Sequence[str] = ()
    hidden: Sequence[str] = ()

    @property
    def typed(self) -> list[Column]:
        """The columns that are edited as ordinary fields."""
        return [column for column in self.sheet.columns if column.key not in (*self.painted, *self.hidden)]


RECORD_FORMS = {
    "teachers": RecordForm(
        words.TEACHERS,
        ("id", "name", "role", "extra_hours", "prefers", "unavailable"),
        1,
        ("unavailable", "avoid"),
    ),
    "sections": RecordForm(
        words.SECTIONS,
        ("id", "name", "area", "hours", "shift", "cohorts", "students"),
        1,
        ("unavailable",),
        ("semester_hours",),
    ),
    "cohorts": RecordForm(words.COHORTS, ("id", "name", "unavailable"), 2, ("unavailable",)),
    "rooms": RecordForm(words.ROOMS, ("id", "name", "capacity", "type", "features"), 3, ("unavailable",)),
    "conflicts": RecordForm(words.CONFLICTS, ("sections", "weight"), 2, hidden=("first", "second")),
    "links": RecordForm(words.LINKS, ("sections", "kind"), 1),
    "pins": RecordForm(
        words.PINS,
        ("section", "lesson", "teacher", "not_teacher", "times", "not_times", "room", "not_room"),
        1,
    ),
}


def data_tabs() -> list[tuple[str, str]]:
    """The key and title of the tab for each kind of record."""
    return [(name, kind.sheet.title) for name, kind in RECORD_FORMS.items()]


@term_view
def listed(visit: Visit, kind: str) -> HttpResponse:
    """List the records of one kind that hold every word of the query `q`, a page at a time."""
    columns = [_kind(kind).sheet[key] for key in _kind(kind).listed]
    wanted = fold(visit.query.get("q", "")).split()
    rows = [
        (_key(kind, record), [_shown(record, column) for column in columns])
        for record in visit.state.data[kind]
    ]
    found = [(key, cells) for key, cells in rows if all(word in fold(" ".join(cells)) for word in wanted)]
    page = Paginator(found, _PAGE).get_page(visit.query.get("page"))
    return visit.page(
        "records.html",
        "data",
        kind=kind,
        tabs=data_tabs(),
        columns=columns,
        page=page,
        q=visit.query.get("q", ""),
    )


@term_view
def edit(visit: Visit, kind: str) -> HttpResponse:
    """Show and save the form of the record that the query's `key` names, or of a new one."""
    spec, key, problem = _kind(kind), visit.query.get("key"), visit.state.problem
    current = _find(visit.state.data, kind, key)
    if key is not None and current is None and not visit.is_post:
        raise StaleVersion(tr("That record no longer exists."))
    shown = _editable(problem, kind, current or {})
    known = form.known_words(problem, dict.fromkeys(["regular", *effective_data(problem).get("roles", {})]))
    fields, refusal = list(form.fields_of(spec.typed, shown, known)), None
    if visit.is_post:
        theirs = [
            f"{each.label}: {each.value or '-'}"
            for each in fields
            if each.value != visit.posted.get(each.name)
        ]
        what = note(later("Edited {name}") if key else later("Added {name}"), name=_name(visit.posted))
        if not (refusal := visit.save(what, lambda state: _saved(state, kind, key, visit.posted), fields)):
            return visit.go("records", kind, said=tr("Saved."))
        refusal.errors.extend(theirs if current and refusal.status == 409 else ())
    marks = visit.posted if visit.is_post else form.painted(problem.calendar, shown, spec.painted)
    context: Data = {"kind": kind, "tabs": data_tabs(), "key": key if current else None, "fields": fields}
    context |= {"states": spec.painted, "marks": marks, "lessons": "lessons" in shown}
    return visit.form_page("record.html", current, refusal, **context)


@require_POST
@term_view
def delete(visit: Visit, kind: str) -> HttpResponse:
    """Delete a record, unless it has changed since it was shown. With `anyway`, references to it go too."""
    key, phase = visit.query.get("key"), _kind(kind).phase

    def without(state: State) -> State:
        data = state.data
        record = _find(data, kind, key)
        if record is None or fingerprint(record) != visit.posted.get("seen"):
            raise StaleVersion(tr("Somebody else changed this record meanwhile, so it was not deleted."))
        if "anyway" in visit.posted and kind in ENTITIES:
            draft = EditedDocument(Node.of(data))
            draft.remove(kind, record["id"], Cursor(draft.document, Findings()))
            return state.with_data(draft.document.plain(), 1)
        data[kind].remove(record)
        return state.with_data(data, phase)

    try:
        visit.change(
            note(later("Deleted {name}"), name=_name(_find(visit.state.data, kind, key) or {})), without
        )
    except InputError as error:
        if "anyway" in visit.posted:
            raise
        users = list(dict.fromkeys(fault.message.split(": ")[0] for fault in error.faults))
        return visit.page(
            "in_use.html", "data", 409, kind=kind, key=key, users=users, seen=visit.posted.get("seen")
        )
    if kind == "teachers":
        visit.term.invitations.filter(
            teacher=key
        ).delete()  # a later teacher with this code must not inherit it
    return visit.go("records", kind, said=tr("Deleted."))


def _saved(state: State, kind: str, key: str | None, posted: form.Posted) -> State:
    data, spec, problem = state.data, RECORD_FORMS[kind], state.problem
    current = _find(data, kind, key)
    if fingerprint(current) != posted.get("seen"):
        gone = tr("Somebody else has changed or deleted this record. Nothing was saved.")
        raise StaleVersion(
            gone
            if current is None
            else tr(
                "Somebody else saved this record while you were editing, and yours was not saved. Save "
                "again to replace their version, which has:"
            )
        )
    shown = _editable(problem, kind, current or {})
    changes = form.record_from(form.touched(spec.typed, shown, posted), posted)
    changes |= form.times_from(problem.calendar, posted, shown, spec.painted)
    # Listed lessons become `times` only when those are edited: that renumbers them, and links go by number.
    base = shown if changes.keys() & {"times", "hours"} else current or {}
    record = form.updated(base, changes | ({"id": key} if current and kind in ENTITIES else {}))
    if record.get("hours") == "0":
        record = form.updated(record, {"hours": None, "lessons": []})
    position = data[kind].index(current) if current else len(data[kind])
    data[kind][position : position + 1] = [record]
    form.validate(data, {(kind, position): "id"} | {(kind, position, name): name for name in record})
    return state.with_data(data, spec.phase)


def _editable(problem: Problem, kind: str, record: Data) -> Data:
    """Plain fixed times become one field. Lessons that say more than that are left as they are."""
    simple = dict(record)
    return record if kind == "sections" and record and take_lessons(problem, simple) else simple


def _kind(name: str) -> RecordForm:
    if name not in RECORD_FORMS:
        raise Http404
    return RECORD_FORMS[name]


def _key(kind: str, record: Data) -> str:
    return str(record["id"]) if kind in ENTITIES else fingerprint(record)


def _find(data: Data, kind: str, key: str | None) -> Data | None:
    return next((record for record in data[kind] if _key(kind, record) == key), None)


def _name(record: Data) -> str:
    name = record.get("id") or record.get("section") or record.get("sections") or ""
    return ", ".join(name) if isinstance(name, list) else str(name)


def _shown(record: Data, column: Column) -> str:
    value = record.get(column.key)
    if column.key == "prefers" and isinstance(value, list):
        return " › ".join(form.cell_text(tied, "ids") for tied in value)
    return str(value) if column.key == "id" else form.cell_text(value, column.kind)
