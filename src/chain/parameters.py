"""The figures that tune the chain of phases."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ChainParameters:
    """How the phases share the time left, and how hard a no-good cut is worked for."""

    teachers_share: float = 0.4
    """The share after which phase 1 is content with its incumbent, if others follow."""
    times_share: float = 0.8
    """The share after which phase 2 is, if phase 3 follows."""
    before_joint_share: float = 0.25
    """The share for a first plan in two steps, from which a joint model starts."""
    subproblems_share: float = 0.2
    """The share for solving teachers' weeks alone."""
    subproblem_seconds: float = 2
    """Seconds for one teacher's week."""
    overtime_seconds: float = 0.6
    """Seconds to find rooms for a timetable that was stopped short."""
    max_room_cuts: int = 4
    """Cuts from phase 3, after which phase 2 takes on its hard rules and so settles the matter."""
    dead_ends_before_reserve: tuple[int, ...] = (2, 5)
    """Dead ends after which a plan is sought by choosing times first, to keep in reserve."""
    reserve_share: float = 0.3
    """The share for that."""
    reserve_content_share: float = 0.4
    """The part of it after which any plan will do."""
    conflict_share: float = 0.3
    """The share for cutting a dead end down to a minimal conflict."""
    conflict_test_seconds: float = 3
    """Seconds for each test on the way to it."""


CHAIN = ChainParameters()
