"""The answers to staff's questions about a plan: why not this, what if that, how much for balance."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..common.numbers import tidy
from ..text.language import tr
from .changes import Changes
from .effects import Effect
from .explanation import Explanation
from .plans import Assignment, Lesson, Plan
from .problem import Problem


@dataclass(frozen=True)
class Price:
    """What a choice takes: the nearest plan that has it, or else the explanation of why there is none."""

    plan: Plan | None = field(default=None, repr=False)
    rules: Mapping[str, float] = field(default_factory=dict)
    changes: Changes = field(default_factory=Changes)
    explanation: Explanation | None = None

    @property
    def possible(self) -> bool:
        """Whether some valid plan has the choice."""
        return self.plan is not None

    @property
    def cost(self) -> float:
        """What the choice adds to the cost, over all rules."""
        return tidy(sum(self.rules.values()))


@dataclass(frozen=True)
class Move:
    """Another place for a lesson while all else stays: the change in cost by rule, and what is in the way."""

    lesson: Lesson
    rules: Mapping[str, float]
    obstacles: tuple[tuple[str, str], ...]  # each a rule and a sentence

    @property
    def cost(self) -> float | None:
        """What the move adds to the cost, or None if something is in its way."""
        return None if self.obstacles else tidy(sum(self.rules.values()))


@dataclass(frozen=True)
class Scenario:
    """A named variant of a problem, for a what-if."""

    name: str
    problem: Problem


@dataclass(frozen=True)
class Outcome:
    """What a scenario came to. Without a plan, `message` says why, and `impossible` that none exists.

    `changes` and `effects` are against the base.
    """

    name: str
    problem: Problem
    plan: Plan | None = field(default=None, repr=False)
    changes: Changes = field(default_factory=Changes)
    message: str = ""
    impossible: bool = False
    explanation: Explanation | None = None
    effects: tuple[Effect, ...] = field(default=(), repr=False)

    @property
    def feasible(self) -> bool:
        return self.plan is not None

    def remarks(self, most: int = 8) -> list[str]:
        """Why there is no plan, or else the first of the changes."""
        if self.plan is None:
            return [*self.message.splitlines(), *(self.explanation.details() if self.explanation else ())]
        lines = [change.message for change in self.changes]
        return lines if len(lines) <= most + 1 else [*lines[:most], tr("And {n} more.", n=len(lines) - most)]


@dataclass(frozen=True)
class Point:
    """An assignment that has a timetable. If `proven`, no other is as good in both and better in one.

    `effects` are against the front's `base`.
    """

    load_spread: float
    preference: float
    plan: Assignment = field(repr=False)
    proven: bool = True
    effects: tuple[Effect, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Front:
    """The points, most even first. It is `complete` if it is proven that none is missing.

    `base` is the plan in hand by the same two measures; it may be invalid, or have no timetable. Unless
    `base_is_given`, it is the best assignment under the problem's own weights, or None if that is unproven.
    """

    points: tuple[Point, ...]
    complete: bool
    base: Point | None = None
    base_is_given: bool = False
