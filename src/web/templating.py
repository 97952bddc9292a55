"""The templates' environment. It is the reports' own, so the screens draw weeks and charts as those do."""

from typing import Any

import jinja2
from django.conf import settings
from django.contrib.messages import get_messages
from django.http import HttpRequest
from django.templatetags.static import static
from django.urls import reverse

from ..reports import pages


def environment(**options: Any) -> jinja2.Environment:
    """Django's factory of the Jinja environment. It also finds the reports' templates and helpers."""
    reports = pages.environment()
    assert reports.loader is not None
    loader = jinja2.ChoiceLoader([options["loader"], reports.loader])
    found = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    found.globals.update(
        reports.globals, url=url, static=static, get_messages=get_messages, absolute=absolute
    )
    return found


def url(name: str, *args: object, **query: object) -> str:
    """The path of a named route, with those parameters of `query` that are not None."""
    return str(
        reverse(name, args=args, query={key: value for key, value in query.items() if value is not None})
    )


def absolute(request: HttpRequest, path: str) -> str:
    """A path as a link to give to others, under the public address if one is set."""
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else str(request.build_absolute_uri(path))
