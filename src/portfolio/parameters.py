"""The figures that tune how one phase is solved. A model's size is its number of decisions."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StrategyParameters:
    """How a stage shares its time between the search and the exact model."""

    tiny_model_size: int = 300
    """Decisions up to which a proof is likely to come before a search is under way."""
    provable_size: int = 8000
    """Decisions up to which a proof is worth a try, at any time limit."""
    provable_size_a_second: int = 300
    """Decisions for which each second of the limit makes a proof worth a try."""
    parallel_size_a_second: int = 1500
    """Decisions for each second, up to which the model may run beside the search."""
    max_parallel_model_size: int = 150_000
    """Decisions beyond which the model never runs beside the search."""
    max_gap_for_proof: float = 0.15
    """The relative gap within which the model is given threads beside the search."""
    max_model_size: int = 400_000
    """Decisions beyond which a model takes more memory than an ordinary computer can spare."""
    decisions_built_a_second: int = 5000
    """Decisions of a model that are built in about a second."""
    quick_proof_seconds: float = 0.3
    """Seconds that a tiny model gets before the search starts."""
    seconds_before_compiling: float = 5
    """Seconds that a provable model gets if the kernel has yet to be compiled."""
    grace_seconds: float = 0.4
    """Seconds for a first plan, if starting up took all of a short limit."""
    latest_grace_seconds: float = 1
    """Seconds past the limit after which that grace is no longer given."""
    first_turn_seconds: float = 2
    """Seconds that a method which was asked for by name has to itself."""
    first_search_share: float = 0.05
    """The share of the time, at most, for the search that starts the model."""
    first_search_seconds_a_decision: float = 0.0002
    """Seconds, at most, of that search for each decision."""
    patience_share: float = 0.08
    """The share of the time that the model may go without closing the gap."""
    min_patience_seconds: float = 2
    """Seconds that it may always go without doing so."""
    headway: float = 0.9
    """The share of itself to which the gap must shrink for the model to earn more time."""
    near_gap: float = 0.06
    """The relative gap within which a proof counts as near."""
    near_patience: int = 4
    """How many times longer the model may stall when a proof is near."""
    repeatable_turns: tuple[tuple[int, float], ...] = ((400, 3), (2000, 15))
    """On one thread, for each turn: moves for each decision, then the engine's deterministic units."""
    cohorts_share: float = 0.3
    """The share of the time left for solving each cohort alone."""
    max_cohorts_a_section: float = 1.5
    """The mean number of cohorts in a section, above which none is solved alone."""
    ties_share: float = 0.25
    """The share of the time kept for breaking ties toward an earlier plan."""
    repeatable_work: int = 15
    """An engine's deterministic units, each about a second, for a repeatable solve."""


@dataclass(frozen=True)
class LevelParameters:
    """How phase 1 is searched level by level of the lowest workload."""

    max_solves: int = 8
    """Levels solved, after which one model with all of them does better."""
    infeasible_before_bottom: int = 2
    """Infeasible levels after which the lowest, which bounds them all, is solved."""
    quick_seconds: float = 0.5
    """Seconds for the usual model at one level, after which the sets of seats are listed."""
    patient_seconds: float = 2.5
    """The same where no open section has fixed times, since that model then seldom stalls."""
    max_partitioned_seats: int = 150
    """Seats beyond which the sets are not listed."""
    first_seat_sets: int = 1200
    """The most promising sets that are tried first."""
    seat_sets_growth: int = 2
    """The factor on their number for each further try."""
    max_seat_sets: int = 20_000
    """Sets beyond which the usual model does better."""
    content_share: float = 0.7
    """The share of the time left after which a level is content with a solution."""
    give_up_share: float = 0.85
    """The share of the time left after which a level gives up without one."""


@dataclass(frozen=True)
class TeacherParameters:
    """How phase 1 shares its time between the search, the exact model and the breaking of ties."""

    first_moves_a_seat: int = 60
    """Moves for each seat in the first round of the search. Each further round has twice as many."""
    first_rounds: int = 4
    """Rounds, at most, that the search may take to reach a valid assignment before the model is tried."""
    max_moves_a_seat: int = 8000
    """Moves for each seat beyond which the rounds stop growing."""
    completing_heat: float = 0.3
    """The share of the usual temperature at which a pooled solution is completed."""
    pooled_share: float = 0.6
    """The share of the time left that the pooled model gets, before the search has the rest."""
    min_flow_size: int = 12_000
    """Choices of a teacher for a course, beyond which a flow of hours gives a bound and a start."""
    max_pooled_size: int = 12_000
    """Choices beyond which the pooled model is not built."""
    max_model_size: int = 150_000
    """Choices beyond which the whole model is not."""
    max_ties_size: int = 3000
    """Choices up to which ties are broken by an estimate of the timetable."""
    ties_seconds: float = 3
    """Seconds, at most, for that."""
    ties_seconds_without_sets: float = 0.7
    """The same where the sets of seats are not listed, since the model then gains little and slowly."""
    ties_share: float = 0.2
    """The share of the time left that it may take at most."""


@dataclass(frozen=True)
class WorkerParameters:
    """How separate jobs share one time limit."""

    max_shares: int = 3
    """How many of its shares of the time a job may take while it has no plan."""
    max_restarts: int = 2
    """How often the processes are started again after one was killed."""


STRATEGY = StrategyParameters()
LEVELS = LevelParameters()
TEACHERS = TeacherParameters()
WORKERS = WorkerParameters()
