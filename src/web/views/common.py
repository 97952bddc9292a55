"""What the screens of a term share."""

from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme

from ...common.errors import InputError
from .. import store
from ..fields import FormField, place_errors, refill
from ..models import Task, Term, Version
from ..state import State, fingerprint
from ..store import Note, StaleVersion
from ..templating import url

_TYPES = {"html": "text/html; charset=utf-8", "pdf": "application/pdf", "ics": "text/calendar; charset=utf-8"}


class Refusal(NamedTuple):
    """Why a form was not saved: the errors that belong to no field, and the HTTP status."""

    errors: list[str]
    status: int


class Visit:
    """One request about one term."""

    def __init__(self, request: HttpRequest, term: Term) -> None:
        self.request, self.term = request, term
        self.is_post: bool = request.method == "POST"
        self.posted: dict[str, str] = request.POST.dict()
        self.query: dict[str, str] = request.GET.dict()
        self.author = str(request.user)

    @cached_property
    def version(self) -> Version:
        """The term's latest version."""
        return store.head(self.term)

    @cached_property
    def state(self) -> State:
        """The problem and plan of `version`."""
        return store.state_of(self.version)

    def change(self, what: Note, edit: Callable[[State], State]) -> None:
        """Make a new version in this user's name.

        `edit` gets the latest state, which may be newer than `state`.
        """
        store.change(self.term, self.author, what, edit)

    def save(self, what: Note, edit: Callable[[State], State], fields: Sequence[FormField]) -> Refusal | None:
        """Make the change that a form posted.

        If it is refused, the fields get its errors and what was typed.
        """
        try:
            self.change(what, edit)
            return None
        except InputError as error:
            refusal = Refusal(place_errors(error, fields), 400)
        except StaleVersion as conflict:
            refusal = Refusal([str(conflict)], 409)
        refill(fields, self.posted)
        return refusal

    def form_page(
        self, template: str, shown: object, refusal: Refusal | None, **context: Any
    ) -> HttpResponse:
        """Render a screen that has a form, with any refusal of what was posted.

        `shown` is what the form edits. After a conflict, saving again is meant to replace it.
        """
        errors, status = refusal or ([], 200)
        seen = self.posted.get("seen") if status == 400 else fingerprint(shown)
        return self.page(template, "data", status, errors=errors, seen=seen, **context)

    def page(self, template: str, tab: str, status: int = 200, /, **context: Any) -> HttpResponse:
        """Render one of the term's screens, with `tab` as the current one in the menu."""
        running = self.term.tasks.filter(status__in=Task.ACTIVE).first()
        shared = {
            "term": self.term,
            "version": self.version,
            "state": self.state,
            "problem": self.state.problem,
        }
        return render(
            self.request, template, shared | {"tab": tab, "running": running} | context, status=status
        )

    def go(self, name: str, *args: object, said: str = "") -> HttpResponse:
        """Redirect to one of the term's routes, with `said` as a message of success."""
        if said:
            messages.success(self.request, said)
        return redirect(url(name, self.term.pk, *args))

    def back(self) -> HttpResponse:
        """Redirect to the page that the request came from if it is ours, or else to the term's own."""
        came_from = self.request.headers.get("Referer", "")
        return (
            redirect(came_from)
            if url_has_allowed_host_and_scheme(came_from, {self.request.get_host()})
            else self.go("term")
        )

    def number(self, name: str, least: int, most: int, default: int | None = None) -> int:
        """A whole number from the form or the query. Anything outside `least` to `most` is a 404."""
        text = self.posted.get(name) or self.query.get(name) or str(default)
        if not (text.isascii() and text.isdecimal() and len(text) < 10 and least <= int(text) <= most):
            raise Http404
        return int(text)


def term_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Hands the view a `Visit`. A refused change goes back to the page it came from, with the reason."""

    @wraps(view)
    def handle(request: HttpRequest, term_id: int, **arguments: Any) -> HttpResponse:
        visit = Visit(request, get_object_or_404(Term, pk=term_id))
        try:
            return view(visit, **arguments)
        except (StaleVersion, InputError) as error:
            messages.error(request, str(error)[:2000])
            return visit.back()

    return handle


def attachment(content: str | bytes, name: str) -> HttpResponse:
    """A response that the browser saves as a file called `name`, whose ending sets the content type."""
    response = HttpResponse(content, _TYPES.get(name.rpartition(".")[2], "application/octet-stream"))
    response["Content-Disposition"] = content_disposition_header(True, name)
    return response
