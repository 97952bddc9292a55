"""Indexing records by what they share."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def group(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """The items under their key, in order of first appearance."""
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def group_many(items: Iterable[Item], keys: Callable[[Item], Iterable[Key]]) -> dict[Key, list[Item]]:
    """The items under each of their keys."""
    groups: dict[Key, list[Item]] = {}
    for item in items:
        for key in keys(item):
            groups.setdefault(key, []).append(item)
    return groups


def connected(items: Iterable[Item], keys: Callable[[Item], Iterable[Key]]) -> list[list[Item]]:
    """The items in groups, such that two which share a key, even by way of others, are in the same one."""
    listed = list(items)
    parents = list(range(len(listed)))
    first_with: dict[Key, int] = {}

    def root(number: int) -> int:
        while parents[number] != number:
            parents[number] = parents[parents[number]]
            number = parents[number]
        return number

    for number, item in enumerate(listed):
        for other in {first_with.setdefault(key, number) for key in keys(item)}:
            parents[root(number)] = root(other)
    return [[listed[n] for n in numbers] for numbers in group(range(len(listed)), root).values()]


def runs(positions: Iterable[int]) -> list[tuple[int, int]]:
    """The start and length of each run of consecutive numbers in ascending `positions`."""
    found: list[tuple[int, int]] = []
    for position in positions:
        if found and sum(found[-1]) == position:
            found[-1] = (found[-1][0], found[-1][1] + 1)
        else:
            found.append((position, 1))
    return found
