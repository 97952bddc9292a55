"""Runs every rule that applies to a plan and adds up the result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from immutabledict import immutabledict

from ..common.numbers import tidy
from ..domain.calendar import Calendar
from ..domain.plans import Assignment, Lesson, Plan
from ..domain.rules import CATALOGUE
from ..text.language import speaking
from .given import marked
from .known_times import time_conflicts
from .measures import REQUIREMENTS, broken, measured, weekly
from .room_supply import room_supply
from .view import View
from .violation import Violation


@dataclass(frozen=True)
class RuleScore:
    """What one rule counts in a plan, and what that costs, over all its settings."""

    amount: float
    cost: float


@dataclass(frozen=True)
class Score:
    """A plan's verdict. `violations` make it invalid; `penalties` are what its soft rules counted.

    `accepted` are the hard rules that given data breaks by itself, where the problem says `accept_given`.
    """

    phases: Mapping[int, float]
    rules: Mapping[str, RuleScore] = field(repr=False)
    violations: tuple[Violation, ...]
    penalties: tuple[Violation, ...] = field(repr=False)
    _calendar: Calendar = field(repr=False)
    accepted: tuple[Violation, ...] = ()

    @property
    def feasible(self) -> bool:
        """Whether the plan is valid: it breaks no hard rule beyond what is accepted."""
        return not self.violations

    @property
    def cost(self) -> float:
        """The sum over the phases that the plan has reached."""
        return tidy(sum(self.phases.values()))

    def to_dict(self) -> dict[str, Any]:
        """The `score` object of a plan file."""
        return {
            "feasible": self.feasible,
            "cost": self.cost,
            "phases": {str(phase): cost for phase, cost in self.phases.items()},
            "rules": {name: {"amount": rule.amount, "cost": rule.cost} for name, rule in self.rules.items()},
            "violations": list(map(self._violation_data, self.violations)),
        } | ({"accepted": list(map(self._violation_data, self.accepted))} if self.accepted else {})

    def _violation_data(self, violation: Violation) -> dict[str, Any]:
        return {
            "rule": violation.rule,
            "amount": violation.amount,
            "message": violation.message,
            "who": [ref._asdict() for ref in violation.who],
            "when": self._labels(violation),
        }

    def _labels(self, violation: Violation) -> list[str]:
        with speaking("en"):  # they are data, so they use the calendar's own names
            return self._calendar.labels(violation.when)


def score(plan: Plan) -> Score:
    """Judge `plan` by the fixed requirements and the rules of the phases that it has reached."""
    view = View(plan)
    hard = list(_fixed_violations(view, plan.phase))
    penalties: list[Violation] = []
    phases: dict[int, float] = dict.fromkeys(range(1, plan.phase + 1), 0)
    rules: dict[str, RuleScore] = {}
    for setting in plan.problem.settings:
        phase = CATALOGUE[setting.rule].phase
        if phase > plan.phase:
            continue
        found = marked(setting, measured(view, setting))
        (hard if setting.is_hard else penalties).extend(found)
        amount = sum(violation.amount for violation in found)
        cost = amount * (setting.weight or 0)
        before = rules.get(setting.rule, RuleScore(0, 0))
        rules[setting.rule] = RuleScore(tidy(before.amount + amount), tidy(before.cost + cost))
        phases[phase] = tidy(phases[phase] + cost)
    violations = tuple(violation for violation in hard if not violation.accepted)
    accepted = tuple(violation for violation in hard if violation.accepted)
    return Score(
        immutabledict(phases), immutabledict(rules), violations, tuple(penalties), view.calendar, accepted
    )


def judge_lessons(
    assignment: Assignment, lessons: Sequence[Lesson], phase: int
) -> tuple[list[Violation], list[Violation]]:
    """The violations and penalties of times and rooms among some lessons, as if no others were due."""
    view = View(assignment, lessons)
    requirements = (each for each in REQUIREMENTS if 1 < each.phase <= phase and each.name != "lessons")
    hard = [*broken(view, requirements), *(_lack_of_rooms(view) if phase == 2 else ())]
    penalties: list[Violation] = []
    for setting in assignment.problem.settings:
        if 1 < CATALOGUE[setting.rule].phase <= phase:
            (hard if setting.is_hard else penalties).extend(marked(setting, measured(view, setting)))
    return [violation for violation in hard if not violation.accepted], penalties


def _fixed_violations(view: View, phase: int) -> Iterator[Violation]:
    yield from broken(view, (requirement for requirement in REQUIREMENTS if requirement.phase <= phase))
    # A plan that stops early must still leave the next phase a chance.
    if phase == 1:
        yield from time_conflicts(view.assignment)
    if phase == 2:
        yield from _lack_of_rooms(view)


def _lack_of_rooms(view: View) -> Iterator[Violation]:
    return (replace(violation, rule="room_supply") for violation in weekly(view, room_supply))
