"""What every request and response gets."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from ..text.language import speaking

Handler = Callable[[HttpRequest], HttpResponse]
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'self'"


def in_language(respond: Handler) -> Handler:
    """Middleware that has the library word its sentences in the language of the request."""

    def handle(request: HttpRequest) -> HttpResponse:
        with speaking(request.LANGUAGE_CODE):
            return respond(request)

    return handle


def guarded(respond: Handler) -> Handler:
    """Pages run no script but ours, and stay out of caches and search engines: an address may be a key."""

    def handle(request: HttpRequest) -> HttpResponse:
        response = respond(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers.setdefault("Cache-Control", "no-store")
        response.headers["X-Robots-Tag"] = "noindex"
        return response

    return handle
