"""The figures that tune an explanation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ExplanationParameters:
    """How much time goes on the conflict, the remedies and the partial plan."""

    max_pools: int = 40
    """Sets of teachers, slots or rooms that are tried for each kind of count."""
    conflict_share: float = 0.5
    """The share of the time left for finding a minimal conflict."""
    conflict_seconds_after_count: float = 5
    """Seconds for it where a failed count is the explanation already."""
    test_seconds: float = 5
    """Seconds for one test of whether some conditions can hold together."""
    max_conditions: int = 200
    """Conditions beyond which a list is the whole problem over again."""
    remedies_share: float = 0.7
    """The share of the time then left for the remedies, where a partial plan is to follow."""
    partial_share: float = 0.5
    """The share of the time left after those for the partial plan."""
    partial_cost_seconds: float = 1
    """Seconds for lowering the cost of each phase of it."""
    max_partial_rounds: int = 10
    """Rounds of cuts for its teachers."""
    max_remedies: int = 5
    """Remedies that are offered."""
    max_remedies_of_a_kind: int = 2
    """Remedies of one kind among those."""
    max_tries_of_a_kind: int = 3
    """Conditions of one kind that are tried alone, before several are given up together."""
    least_soft_weight: float = 100
    """The weight that a softened rule gets, unless its phase has a heavier one to match."""
    refuting_seconds: float = 0.5
    """Seconds in which phase 1's model may show that giving something up is not enough."""
    remedy_seconds: float = 10
    """Seconds for verifying one remedy."""
    remedy_shrinking_seconds: float = 1
    """Seconds for making it give up less."""


EXPLANATION = ExplanationParameters()
