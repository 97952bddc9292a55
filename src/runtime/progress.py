"""What a run tells its caller while it works."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """The best cost and bound of the phases at work or, with a `note`, something to tell the user once."""

    phases: tuple[int, ...] = ()
    cost: float | None = None
    bound: float | None = None
    note: str | None = None
    activity: str | None = None  # what is being done, when that is no single phase
    verdict: str | None = None  # that there is no plan, told before the slower search for the cause
    excused: float = 0  # seconds so far that were not charged to the time limit
    moves: int = 0  # tried by the search so far, in `search_seconds`
    search_seconds: float = 0
