"""The language that staff read. Every sentence for them goes through `tr` or `trn`."""

import gettext
import io
import locale
import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib import resources
from typing import Any

from ..common.errors import InputError
from ..common.numbers import shown

LANGUAGES = ("en", "pt-BR")
_current: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    """The one that sentences are being made in: `en` or `pt-BR`."""
    return _current.get()


def language_of_locale() -> str:
    """The one that the user's system asks for, or English."""
    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""  # Windows says `Portuguese_Brazil`
    return "pt-BR" if name.lower().startswith(("pt", "portuguese")) else "en"


@contextmanager
def speaking(lang: str | None) -> Iterator[None]:
    """Word every sentence that is made inside this block in `lang`. None leaves the language as it is."""
    chosen = next(
        (
            each
            for each in LANGUAGES
            if each[:2] == (lang or language()).lower().replace("_", "-").split("-")[0]
        ),
        None,
    )
    if chosen is None:
        raise InputError(tr('unknown language "{lang}". Choose from en or pt-BR.', lang=lang))
    token = _current.set(chosen)
    try:
        yield
    finally:
        _current.reset(token)


def tr(text: str, /, **values: object) -> str:
    """The sentence in the current language, with `values` in its braces."""
    values = {key: _readable(value) for key, value in values.items()}
    if language() == "en" or not text:
        return text.format(**values)
    return _catalogue(language()).gettext(text).format(**_localised(values))


def trn(singular: str, plural: str, n: float, /) -> str:
    """The same for a phrase that depends on the number `n`, and shows it."""
    n = _readable(n)
    if language() == "en":
        return (singular if n == 1 else plural).format(n=n)
    return (
        _catalogue(language()).ngettext(singular, plural, 1 if n == 1 else 2).format(**_localised({"n": n}))
    )


def later(text: str) -> str:
    """Marks a constant for the translators. It goes through `tr` when it is shown."""
    return text


def _readable(value: Any) -> Any:
    return (
        shown(value) if type(value) is float and math.isfinite(value) and value != round(value, 9) else value
    )


def decimal(value: float) -> str:
    """A figure with the current language's decimal mark."""
    value = _readable(value)
    return str(value) if language() == "en" else str(value).replace(".", ",")


class _Decimal(float):
    def __format__(self, spec: str) -> str:
        return format(float(self), spec).translate(str.maketrans(",.", ".,"))


class _Whole(int):
    def __format__(self, spec: str) -> str:
        return format(int(self), spec).replace(",", ".")


def _localised(values: dict[str, object]) -> dict[str, object]:
    kinds = {float: _Decimal, int: _Whole}
    return {key: kinds[type(v)](v) if type(v) in kinds else v for key, v in values.items()}


@cache
def _catalogue(lang: str) -> gettext.NullTranslations:
    """Compiled as it is loaded, so that the `.po` file is the only copy and needs no build step."""
    import polib

    source = resources.files("horarium").joinpath("locale", f"{lang.replace('-', '_')}.po").read_text("utf-8")
    return gettext.GNUTranslations(io.BytesIO(polib.pofile(source).to_binary()))
