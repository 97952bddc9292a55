"""A cost that no plan can beat, from the kernel's tables alone."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ..common.groups import group_many
from .draft import Draft
from .kernel.records import HARD, ROOMS
from .kinds import KindTable

Layouts = Sequence[Sequence[int]]


def lower_bound(draft: Draft, kinds: KindTable, layouts: Sequence[Layouts]) -> int:
    """Each lesson at its cheapest, and what it must add to keep a cohort's or a section's rooms few."""
    bound = sum(min(map(kinds.least_cost, own), default=HARD) for own in layouts)
    if bound >= HARD or not draft.problem.rooms:
        return bound
    counted: set[int] = set()
    for extra, bundles in sorted(_room_extras(draft, kinds, layouts), reverse=True):
        if counted.isdisjoint(bundles):  # or the same dear room could be paid for twice
            counted.update(bundles)
            bound += extra
    return bound


def _room_extras(
    draft: Draft, kinds: KindTable, layouts: Sequence[Layouts]
) -> Iterator[tuple[int, list[int]]]:
    """Bundles whose rooms are counted either share one room, suit them as it may, or pay for a second."""

    def tallies(number: int) -> set[int]:
        parties = {draft.party_of[kind] for kind in draft.bundles[number].kinds}
        return set.intersection(*(set(draft.tallies_of.get(party, ())) for party in parties))

    for number, bundles in group_many(range(len(layouts)), tallies).items():
        if (tally := draft.tallies[number])["counts"] == ROOMS and not (
            draft.accepted and tally["weight"] >= HARD
        ):
            in_one_room = np.sum([_extra_by_room(kinds, layouts[n]) for n in bundles], axis=0)
            yield min(int(in_one_room.min()), tally["weight"]), bundles


def _extra_by_room(kinds: KindTable, layouts: Layouts) -> NDArray[np.int64]:
    """How far above its cheapest a bundle is, if all its lessons are in that room."""
    cheapest = min(map(kinds.least_cost, layouts))
    extras = [kinds.least_cost(layout) - cheapest + kinds.above_cheapest_room(layout) for layout in layouts]
    return np.asarray(np.min(extras, axis=0).clip(max=HARD), np.int64)
