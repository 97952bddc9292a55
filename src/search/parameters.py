"""The figures that tune the search. Those that users may set are in `tuning`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParameters:
    """How colouring, annealing and late acceptance drive the kernel."""

    batch: int = 20_000
    """Moves between two looks at the clock."""
    last_moment_seconds: float = 0.12
    """Seconds of quick cooling after a stop."""
    colouring_steps: int = 50
    """Lessons coloured between two looks at the clock."""
    repair_temperatures: tuple[float, ...] = (0.15, 0.1, 0.2, 0.07)
    """Temperatures, in hard violations, that the repair takes in turn."""
    samples: int = 20_000
    """Random moves from which the temperatures are estimated."""
    frozen_exponent: int = 9
    """At the end, the smallest step up is accepted once in e to this power of tries."""
    first_history: int = 20
    """Moves that late acceptance looks back in the run that sizes the next."""
    max_history: int = 4_000_000
    """Moves that it looks back at most."""


@dataclass(frozen=True)
class PenaltyParameters:
    """How the penalty on a hard violation follows the walk in and out of valid plans."""

    initial: float = 20.0
    """The first penalty, in starting temperatures."""
    least: float = 12.0
    """The least penalty at first, in present temperatures."""
    increase: float = 1.1
    """Its factor after a batch that met no valid plan."""
    decrease: float = 0.98
    """Its factor after a batch that met one."""
    max_batches_away: int = 60
    """Batches without a valid plan, after which the walk goes back to its best."""
    increase_of_least: float = 1.5
    """The factor on the least penalty each time that happens."""


@dataclass(frozen=True)
class TeacherSearchParameters:
    """How phase 1 is searched. A *range* is the dearest price of preference minus the cheapest."""

    sample: int = 12
    """Teachers who do not rank a seat, but are tried for it in the construction."""
    max_chain: int = 4
    """Seats that one ejection chain moves."""
    focus_share: float = 0.5
    """The share of moves that start at a teacher who breaks a rule or is off their target."""
    listed_share: float = 0.7
    """The share of links in a chain that follow some teacher's list of preferences."""
    hot: float = 0.12
    """The first temperature of a round, in ranges."""
    cold: float = 0.02
    """Its last, likewise."""
    penalty: float = 0.6
    """The least price of a unit of strain, in ranges."""
    construction_penalty: float = 20
    """Its price in the construction, likewise."""
    penalty_increase: float = 0.3
    """What each batch adds to it for a teacher who is still troubled, likewise."""
    penalty_decay: float = 0.98
    """The factor by which each batch brings it back toward the least."""
    closing_from: float = 0.9
    """The share of a round by which that decay has faded away."""
    least_strain: float = 0.4
    """The strain of being off by next to no hours, where a mean seat's hours have 1."""
    target_strain: float = 0.8
    """The strain of hours off a target, as a share of that of hours against a hard rule."""
    min_exchange_staff: int = 60
    """Teachers from which on cyclic exchanges are made by matching, since random chains then seldom close."""
    batches_an_exchange: int = 12
    """Batches of chains between two of them."""
    exchange_sample: int = 3
    """Teachers who do not rank a seat, but are offered it in one."""
    max_flows: int = 8
    """Levels of the lowest workload that each get a flow of their own."""
    small_staff: int = 10
    """The penalty rises by its least with each doubling of the staff beyond twice this."""
    max_seat_sets: int = 1_800_000
    """Sets of seats that may be tried. Listing them is given up once a teacher passes their equal part."""
    batch: int = 100
    """Moves, at least, between two looks at the clock and at who is troubled."""


SEARCH = SearchParameters()
PENALTY = PenaltyParameters()
TEACHER_SEARCH = TeacherSearchParameters()
