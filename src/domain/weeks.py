"""Sets of the term's weeks, which are numbered from 1."""

from collections.abc import Iterable

from ..common.groups import runs
from ..text.language import tr

Weeks = frozenset[int]

USUAL_WEEKS = 15
"""The length of a term that states neither its weeks nor its dates."""


def week_groups(term: Weeks, sets: Iterable[Weeks]) -> list[Weeks]:
    """The fewest groups of the term's weeks such that each of `sets` has all of a group or none of it."""
    groups = [term]
    for weeks in set(sets) - {term}:
        groups = [part for whole in groups for part in (whole & weeks, whole - weeks) if part]
    return sorted(groups, key=min)


def parity(weeks: Iterable[int], term: Weeks) -> str | None:
    """`odd` or `even`, if the weeks are just those of the term."""
    own = set(weeks)
    for name, remainder in (("odd", 1), ("even", 0)):
        if len(own) > 1 and own == {week for week in term if week % 2 == remainder}:
            return name
    return None


def week_ranges(weeks: Iterable[int]) -> list[str]:
    """`1-4`, `6`: the weeks as runs."""
    return [f"{first}-{first + n - 1}" if n > 1 else str(first) for first, n in runs(sorted(weeks))]


def weeks_label(weeks: Iterable[int], term: Weeks) -> str:
    """`odd weeks` or `weeks 1-9`, in the current language. Nothing for the whole term."""
    own = frozenset(weeks)
    if own == term:
        return ""
    if name := parity(own, term):
        return tr("odd weeks") if name == "odd" else tr("even weeks")
    ranges = ", ".join(week_ranges(own))
    return tr("week {n}", n=ranges) if len(own) == 1 else tr("weeks {ranges}", ranges=ranges)
