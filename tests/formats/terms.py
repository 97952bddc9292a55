"""A small calendar, and problems on it, for the tests of the keys of real terms."""

import pytest

import horarium

CLOCK = {
    "M1": "08:00-09:00",
    "M2": "09:00-10:00",
    "M3": "10:00-11:00",
    "M4": "11:00-12:00",
    "T1": "14:00-15:00",
    "T2": "18:00-19:00",
    "T3": "19:00-20:00",
    "N1": "19:10-20:00",
    "N2": "20:00-21:00",
}
TERM = {"start": "2027-03-03", "end": "2027-04-23"}  # a Wednesday, and the Friday of week 8
ODD, EVEN = {1, 3, 5, 7}, {2, 4, 6, 8}


def slots(clock):
    return [{"id": name, "start": times[:5], "end": times[6:]} for name, times in clock.items()]


def load(*sections, calendar=(), **rest):
    """The sections are named A, B, C."""
    return horarium.load(
        {
            "calendar": {
                "days": ["Mon", "Tue", "Wed"],
                "slots": slots(CLOCK),
                "term": TERM,
                **dict(calendar),
            },
            "teachers": ["ana", "bia", "caio"],
            "sections": [{"id": name, **fields} for name, fields in zip("ABC", sections, strict=False)],
            **rest,
        }
    )


def section(calendar=(), **fields):
    return load(fields, calendar=calendar).sections["A"]


def only_fault(*sections, **rest):
    with pytest.raises(horarium.InputError) as caught:
        load(*sections, **rest)
    (fault,) = caught.value.faults
    return fault.message


def together(*groups):
    return [{"kind": "together", "sections": group.split()} for group in groups]


def placed(section):
    """The day, start and length of each of its fixed lessons."""
    return [(*min(spec.at), spec.length) for spec in section.lessons]
