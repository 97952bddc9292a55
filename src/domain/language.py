"""The language that staff read. Every sentence for them goes through `tr` or `trn`."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

_current: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    return _current.get()


@contextmanager
def speaking(lang: str) -> Iterator[None]:
    """Word every sentence that is made inside this block in `lang`."""
    token = _current.set(lang)
    try:
        yield
    finally:
        _current.reset(token)


def tr(text: str, /, **values: object) -> str:
    """The sentence in the current language, with `values` in its braces."""
    return _catalogue(language()).gettext(text).format(**values)


def trn(singular: str, plural: str, n: float, /, **values: object) -> str:
    """The same for a sentence that depends on the number `n`, which it may also show."""
    return _catalogue(language()).ngettext(singular, plural, 1 if n == 1 else 2).format(n=n, **values)


@cache
def _catalogue(lang: str) -> gettext.NullTranslations:
    return gettext.NullTranslations()
