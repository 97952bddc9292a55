"""The sets of teachers, slots or rooms on which the counts try Hall's condition."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from ..classes.candidates import teachers_for
from ..common.groups import group
from ..domain.courses import Course
from ..domain.problem import Problem
from .parameters import EXPLANATION

Element = TypeVar("Element")


class Pool(NamedTuple):
    """Some teachers, and the open courses that have just them as candidates."""

    teachers: frozenset[str]
    courses: list[Course]


def candidate_pools(problem: Problem) -> list[Pool]:
    """Thousands of courses may share one long list of candidates, so each list is walked only once."""
    listed = [(teachers_for(problem, each), each) for each in problem.courses.all if each.open_sections]
    pools: dict[frozenset[str], list[Course]] = {}
    for alike in group(listed, lambda entry: id(entry[0])).values():
        pools.setdefault(frozenset(alike[0][0]), []).extend(course for _, course in alike)
    return [Pool(teachers, courses) for teachers, courses in pools.items()]


def pools_to_try(sets: Iterable[frozenset[Element]]) -> list[frozenset[Element]]:
    """The commonest sets and the union of all, smallest first. Single members are cheap, so all are kept."""
    counts = Counter(sets)
    single = [pool for pool in counts if len(pool) == 1]
    common = [pool for pool, _ in counts.most_common(EXPLANATION.max_pools)]
    return sorted(dict.fromkeys([*single, *common, frozenset().union(*counts)]), key=len)
