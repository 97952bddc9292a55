"""The sets on which a count tries Hall's condition, since it cannot try them all."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeVar

from .parameters import EXPLANATION

Element = TypeVar("Element")


def pools_to_try(sets: Iterable[frozenset[Element]]) -> list[frozenset[Element]]:
    """The commonest sets and the union of all, smallest first. Single members are cheap, so all are kept."""
    counts = Counter(sets)
    single = [pool for pool in counts if len(pool) == 1]
    common = [pool for pool, _ in counts.most_common(EXPLANATION.max_pools)]
    return sorted(dict.fromkeys([*single, *common, frozenset().union(*counts)]), key=len)
