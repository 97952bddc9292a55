"""Versions: undo, compare and restore."""

from collections.abc import Iterator

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from ...domain.changes import diff
from ...formats.edits import ENTITIES, RELATIONS
from ...formats.sheets.vocabulary import PROBLEM_SHEETS
from ...text.language import later, tr
from ...text.words import listing
from .. import store
from ..models import Version
from ..state import Data
from ..store import StaleVersion, note
from .common import Visit, term_view

_PAGE = 50
_SHEETS = {sheet.key: sheet for sheet in PROBLEM_SHEETS}


@term_view
def versions(visit: Visit) -> HttpResponse:
    """List the term's versions, newest first, a page at a time."""
    every = visit.term.versions.defer("data", "plan").order_by("-number")
    return visit.page(
        "history.html", "history", page=Paginator(every, _PAGE).get_page(visit.query.get("page"))
    )


@term_view
def compare(visit: Visit) -> HttpResponse:
    """Show how the data and the plan differ between the versions `from` and `to`."""
    old, new = _version(visit, "from"), _version(visit, "to")
    before, after = store.state_of(old), store.state_of(new)
    changes = diff(before.plan, after.plan) if before.plan and after.plan else None
    context = {"old": old, "new": new, "changes": changes, "verdicts": (before.verdict, after.verdict)}
    return visit.page(
        "compare.html", "history", edits=list(_data_changes(before.data, after.data)), **context
    )


@require_POST
@term_view
def undo(visit: Visit) -> HttpResponse:
    """Take back the latest change, unless there has been another since the version `seen`."""
    if not store.undo(visit.term, visit.author, visit.number("seen", 1, 10**9)):
        raise StaleVersion(tr("There has been another change since, so nothing was undone. See the history."))
    return visit.back()


@require_POST
@term_view
def restore(visit: Visit) -> HttpResponse:
    """Make an earlier version the latest again, as a new version, so that no history is lost."""
    version = _version(visit, "number")
    visit.change(note(later("Version {n} restored"), n=version.number), lambda state: store.state_of(version))
    return visit.go("history", said=tr("Version {n} restored", n=version.number))


def _version(visit: Visit, name: str) -> Version:
    version: Version = get_object_or_404(visit.term.versions, number=visit.number(name, 1, 10**9))
    return version


def _data_changes(before: Data, after: Data) -> Iterator[tuple[str, str]]:
    """For each difference, the part of the data and what happened to it."""
    for key in (key for key in {**before, **after} if before.get(key) != after.get(key)):
        title = _SHEETS[key].title if key in _SHEETS else tr("Calendar")
        old, new = _keyed(key, before.get(key)), _keyed(key, after.get(key))
        for name in (name for name in {**old, **new} if old.get(name) != new.get(name)):
            if name not in old or name not in new:
                yield title, tr("Added {name}", name=name) if name in new else tr("Deleted {name}", name=name)
            else:
                was, now = _keyed("", old[name]), _keyed("", new[name])
                fields = (k for k in {**was, **now} if was.get(k) != now.get(k))
                yield (
                    title,
                    f"{name}: "
                    + listing(f"{k} {_text(was.get(k))} → {_text(now.get(k))}".strip() for k in fields),
                )


def _keyed(key: str, value: object) -> Data:
    if isinstance(value, list) and key in (*ENTITIES, *RELATIONS):
        return {record["id"] if key in ENTITIES else _text(record): record for record in value}
    return value if isinstance(value, dict) else {key: value} if value else {}


def _text(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_text(item)}" for key, item in value.items())
    return ", ".join(map(_text, value)) if isinstance(value, list) else str(value or "-")
