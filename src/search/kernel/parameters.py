"""The figures that tune the moves. They are compiled into the kernel, so they are a tuple of constants."""

from typing import NamedTuple


class MoveParameters(NamedTuple):
    """How far a move goes, and how often its rarer turns are taken."""

    max_chain: int = 16
    """Lessons in a Kempe chain."""
    reshape_tries: int = 12
    """Random starts tried for each lesson when a week is laid out afresh."""
    focus_odds: int = 8
    """During a repair, one move in so many may be away from the faults."""
    eviction_odds: int = 32
    """One in so many blocked moves pushes the other lesson out of the timetable."""
    max_path_steps: int = 20_000
    """Steps of backtracking, after which a cohort is taken to have no clash-free path."""


MOVE = MoveParameters()
