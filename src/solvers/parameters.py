"""The figures that choose between formulations, and tune the engines."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FormulationParameters:
    """The sizes at which a tighter formulation stops paying for itself."""

    max_load_levels: int = 2000
    """Workloads of one teacher, beyond which a ladder's rungs are too many to be worth it."""
    max_leximin_rungs: int = 40
    """Levels that one step of leximin may climb; a longer climb takes further steps."""
    max_mixes: int = 80
    """Mixes of section lengths that are listed for one teacher."""
    max_lengths_in_mixes: int = 6
    """Different lengths beyond which listing the mixes would take too long."""
    max_sections_in_a_mix: int = 12
    """Sections in one mix beyond which it would too."""
    max_unpooled_size: int = 12_000
    """Choices of a teacher for a course, up to which phase 1 has a variable for each."""
    min_pooling_gain: int = 4
    """How many times smaller the pooled model of phase 1 must be, for it to be used beyond that."""
    max_shapes: int = 120
    """Shapes of one section's week that each get a binary."""
    max_room_pools: int = 60
    """Sets of rooms in one slot, beyond which Hall's condition is stated as a flow."""
    max_auxiliary_steps: int = 1000
    """Steps to a unit of cost, beyond which an auxiliary variable is not worth making."""


@dataclass(frozen=True)
class EngineParameters:
    """How a model is handed to an engine."""

    max_presolved_size: int = 2000
    """Variables beyond which a full presolve takes longer than a proof from teachers' bounds."""
    max_compact_size: int = 5000
    """Variables up to which CP-SAT takes a model's whole relaxation at once."""
    min_part_size: int = 400
    """Variables below which independent parts are bundled, since each solve has its overhead."""
    objective_share: float = 0.5
    """The share of the time left for an objective that is not the last in rank."""


@dataclass(frozen=True)
class PartitionParameters:
    """How the relaxation of set partitioning is solved."""

    entering: int = 10
    """Columns of each owner that join the master in one round."""
    max_rounds: int = 100
    """Rounds after which the bound is taken as it is."""
    artificial_cost: int = 20
    """The cost of leaving a row uncovered, in multiples of the dearest column."""


PARTITION = PartitionParameters()
FORMULATION = FormulationParameters()
ENGINES = EngineParameters()
