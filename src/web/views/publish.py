"""Exports, and the read-only link. That shows one chosen version, so work can go on behind it."""

import base64
import hashlib
import io
import re
import zipfile
from functools import lru_cache

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from ...api.publishing import CALENDAR_KINDS, WRITERS, calendar_files, calendar_names, calendar_of
from ...common.errors import InputError
from ...domain.entities import Ref
from ...domain.plans import Plan, lessons_of
from ...formats.files import file_name
from ...reports.calendars import calendar_obstacle
from ...reports.pages import report_page
from ...text.language import language, tr
from .. import store
from ..models import Term, new_token
from ..state import State
from .common import Visit, attachment, term_view


@term_view
def manage(visit: Visit) -> HttpResponse:
    """Show the exports and the read-only link. A POST publishes the latest version, or revokes the link."""
    term, plan, verdict = visit.term, visit.state.plan, visit.state.verdict
    is_ready = bool(plan and verdict and verdict.feasible and plan.phase > 1)
    if visit.is_post:
        if visit.posted.get("action") == "revoke":
            term.public_token = term.published = None
        elif is_ready:
            term.public_token, term.published = term.public_token or new_token(), visit.version
        else:
            raise InputError(tr("Only a valid plan with times can be published."))
        term.save(update_fields=("public_token", "published"))
        return visit.go("publish")
    return visit.page(
        "publish.html", "publish", plan=plan, is_ready=is_ready, no_calendars=plan and calendar_obstacle(plan)
    )


@term_view
def download(visit: Visit, ending: str) -> HttpResponse:
    """The latest plan as a file with this ending. A `zip` holds the calendar files."""
    plan, name = visit.state.plan, f"{file_name(visit.term.name)}-timetable.{ending}"
    if plan is None or (ending != "zip" and f".{ending}" not in WRITERS):
        raise Http404
    return attachment(_zipped_calendars(plan) if ending == "zip" else WRITERS[f".{ending}"](plan), name)


@login_not_required
def public_page(request: HttpRequest, token: str) -> HttpResponse:
    """The published timetables, for anyone with the link. The policy lets only the page's own script run."""
    page = _public_page(_published(token), language())
    script = re.search(r"<script>(.*)</script>", page, re.DOTALL)
    digest = base64.b64encode(hashlib.sha256(script[1].encode() if script else b"").digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return HttpResponse(page, headers={"Content-Security-Policy": policy})


@login_not_required
def feed(request: HttpRequest, token: str, name: str) -> HttpResponse:
    """One calendar of the published plan, for a calendar application to subscribe to."""
    plan = _published(token).plan
    assert plan is not None
    for kind in CALENDAR_KINDS if not calendar_obstacle(plan) else ():
        for entity_id, file in calendar_names(plan, kind).items():
            if file == f"{name}.ics":
                owner = Ref(kind, entity_id)
                return attachment(calendar_of(plan, owner, lessons_of(plan, owner)), file)
    raise Http404


def _published(token: str) -> State:
    return store.state_of(get_object_or_404(Term, public_token=token, published__isnull=False).published)


@lru_cache(maxsize=8)
def _public_page(state: State, lang: str) -> str:
    plan = state.plan
    assert plan is not None
    feeds = {} if calendar_obstacle(plan) else {kind: calendar_names(plan, kind) for kind in CALENDAR_KINDS}
    return report_page(plan, public=True, feeds=feeds)


def _zipped_calendars(plan: Plan) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, calendar in calendar_files(plan):
            archive.writestr(name, calendar)
    return content.getvalue()
