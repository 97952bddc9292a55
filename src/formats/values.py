"""The kinds of value that a field can hold, read from text as people type it."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

from ..common.numbers import DECIMALS, tidy
from ..text.language import tr
from ..text.words import fold

Item = TypeVar("Item")

MAX_DAYS = 14
MAX_SLOTS = 64
MAX_WEEKS = 54
MAX_FIGURE = 1_000_000_000

SHIFT_WORDS = {
    "morning": ("manha", "matutino"),
    "afternoon": ("tarde", "vespertino"),
    "night": ("noite", "noturno", "evening"),
}
SECTION_SHIFT_WORDS = SHIFT_WORDS | {"day": ("dia", "diurno"), "any": ("qualquer",)}

_CLOCK = re.compile(r"(\d{1,2})(?::(\d\d)(?::00)?h?|h(?:(\d\d)(?:min)?)?)")


class Record(BaseModel):
    """A record that refuses unknown keys, and takes a key left blank as absent."""

    model_config = ConfigDict(extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, data: Any) -> Any:
        if not isinstance(data, dict) or None not in data.values():
            return data
        known = {info.alias or name for name, info in cls.model_fields.items()}
        return {key: value for key, value in data.items() if value is not None or key not in known}


def minutes_of(text: str) -> int | None:
    """`7:30`, `07:30:00`, `14h` or `14h30` as minutes after midnight."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    hour, minute = int(match[1]), int(match[2] or match[3] or 0)
    return hour * 60 + minute if minute < 60 and hour * 60 + minute <= 24 * 60 else None


def figure_of(text: str) -> float | None:
    """`4`, `4.5` or `4,5` as a number."""
    return tidy(float(text.replace(",", "."))) if re.fullmatch(r"\d{1,4}([.,]\d{1,6})?", text) else None


def one_of(words: Mapping[str, tuple[str, ...]]) -> AfterValidator:
    """Accepts each key of `words` and its synonyms, in any case and with or without accents."""
    meaning = {typed: word for word, synonyms in words.items() for typed in (word, *synonyms)}

    def choose(text: str) -> str:
        if fold(text) not in meaning:
            raise PydanticCustomError(
                "unknown_word", "unknown word", {"word": text, "known": " ".join(words)}
            )
        return meaning[fold(text)]

    return AfterValidator(choose)


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _decimal_point(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", value):
        raise ValueError(
            tr('"{value}" could be thousands or decimals. Write it without the comma', value=value)
        )
    if isinstance(value, str):
        return value.replace(",", ".").replace("−", "-")
    return value


def _whole(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", value):
        raise ValueError(
            tr('"{value}" could be thousands or decimals. Write it as digits alone', value=value)
        )
    return _decimal_point(value)


def _yes_or_no(value: object) -> object:
    words = {"sim": True, "verdadeiro": True, "nao": False, "falso": False}
    return words.get(fold(value), value) if isinstance(value, str) else value


def _clock(value: object) -> int:
    minutes = minutes_of(fold(value)) if isinstance(value, str) else None
    if minutes is None:
        raise ValueError(tr('"{value}" is not a time of day, such as 07:30', value=value))
    return minutes


def _date(value: object) -> date:
    try:
        return date.fromisoformat(str(value))
    except ValueError:
        raise ValueError(
            tr('"{value}" is not a date written year-month-day, such as 2027-03-01', value=value)
        ) from None


_PRINTABLE = r"^[^\x00-\x1f\x7f-\x9f]*$"

Text = Annotated[str, Field(max_length=1000, pattern=_PRINTABLE)]
Id = Annotated[str, Field(min_length=1, max_length=200, pattern=_PRINTABLE)]
Many = Annotated[list[Item], BeforeValidator(_as_list)]
Flag = Annotated[bool, BeforeValidator(_yes_or_no)]
Clock = Annotated[int, BeforeValidator(_clock)]
Date = Annotated[date, BeforeValidator(_date)]

_FIGURE = Field(allow_inf_nan=False, le=MAX_FIGURE)
_ROUNDED = AfterValidator(lambda value: tidy(round(value, DECIMALS)))
Number = Annotated[float, _FIGURE, Field(ge=-MAX_FIGURE), _ROUNDED, BeforeValidator(_decimal_point)]
Amount = Annotated[float, _FIGURE, Field(ge=0), _ROUNDED, BeforeValidator(_decimal_point)]
Load = Annotated[
    float, Field(allow_inf_nan=False, ge=0, le=10_000), _ROUNDED, BeforeValidator(_decimal_point)
]
Factor = Annotated[
    float, Field(allow_inf_nan=False, ge=0.001, le=10_000), _ROUNDED, BeforeValidator(_decimal_point)
]
Count = Annotated[int, Field(ge=0, le=1_000_000), BeforeValidator(_whole)]
Positive = Annotated[int, Field(gt=0, le=1_000_000), BeforeValidator(_whole)]
ClassHours = Annotated[
    float, Field(allow_inf_nan=False, gt=0, le=MAX_DAYS * MAX_SLOTS), _ROUNDED, BeforeValidator(_whole)
]
Hours = Annotated[int, Field(gt=0, le=MAX_DAYS * MAX_SLOTS), BeforeValidator(_whole)]
