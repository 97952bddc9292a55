"""Runs every rule that applies to a plan and adds up the result."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from immutabledict import immutabledict

from ..domain.calendar import Calendar
from ..domain.language import speaking
from ..domain.numbers import tidy
from ..domain.plans import Assignment, Plan
from ..domain.rules import CATALOGUE, Setting
from . import cohort_times, fixed, pins, rooms, section_times, staffing, teacher_times
from .room_supply import room_supply
from .view import Lessons, View
from .violation import Violation, Violations

SCORERS: Mapping[str, Callable[[View, Setting], Violations]] = {
    scorer.__name__: scorer
    for module in (staffing, section_times, teacher_times, cohort_times, rooms)
    for scorer in module.RULES
}

_FIXED: tuple[tuple[int, str, Callable[[View], Violations]], ...] = (
    (1, "staffing", fixed.staffing),
    (1, "pin", pins.teacher_pins),
    (1, "link", pins.same_teacher),
    (2, "lessons", fixed.lessons),
    (2, "lesson_time", fixed.lesson_time),
    (2, "availability", fixed.availability),
    (2, "clash", fixed.clash),
    (2, "pin", pins.time_pins),
    (2, "pin", pins.pinned_lessons_exist),
    (2, "link", pins.same_time),
    (2, "link", pins.different_days),
    (3, "room", fixed.room),
    (3, "pin", pins.room_pins),
)


@dataclass(frozen=True)
class RuleScore:
    amount: float
    cost: float


@dataclass(frozen=True)
class Score:
    """A plan's verdict. `violations` make it invalid; `penalties` are what its soft rules counted."""

    phases: Mapping[int, float]
    rules: Mapping[str, RuleScore] = field(repr=False)
    violations: tuple[Violation, ...]
    penalties: tuple[Violation, ...] = field(repr=False)
    _calendar: Calendar = field(repr=False)
    accepted: tuple[Violation, ...] = ()  # what given data breaks by itself, under `accept_given`

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def cost(self) -> float:
        return tidy(sum(self.phases.values()))

    def to_dict(self) -> dict[str, Any]:
        """The `score` object of a plan file."""
        return {
            "feasible": self.feasible,
            "cost": self.cost,
            "phases": {str(phase): cost for phase, cost in self.phases.items()},
            "rules": {name: {"amount": rule.amount, "cost": rule.cost} for name, rule in self.rules.items()},
            "violations": [
                {
                    "rule": violation.rule,
                    "amount": violation.amount,
                    "message": violation.message,
                    "who": [ref._asdict() for ref in violation.who],
                    "when": self._labels(violation),
                }
                for violation in self.violations
            ],
        }

    def _labels(self, violation: Violation) -> list[str]:
        with speaking("en"):  # they are data, so they use the calendar's own names
            return self._calendar.labels(violation.when)


def score(plan: Plan) -> Score:
    """Judge `plan` by the fixed requirements and the rules of the phases that it has reached."""
    view = View(plan)
    violations = list(_fixed_violations(view, plan.phase))
    penalties: list[Violation] = []
    phases: dict[int, float] = dict.fromkeys(range(1, plan.phase + 1), 0)
    rules: dict[str, RuleScore] = {}
    for setting in plan.problem.settings:
        phase = CATALOGUE[setting.rule].phase
        if phase > plan.phase:
            continue
        found = _measure(setting, SCORERS[setting.rule](view, setting))
        (violations if setting.is_hard else penalties).extend(found)
        amount = sum(violation.amount for violation in found)
        cost = amount * (setting.weight or 0)
        before = rules.get(setting.rule, RuleScore(0, 0))
        rules[setting.rule] = RuleScore(tidy(before.amount + amount), tidy(before.cost + cost))
        phases[phase] = tidy(phases[phase] + cost)
    return Score(
        immutabledict(phases), immutabledict(rules), tuple(violations), tuple(penalties), view.calendar
    )


def judge_lessons(
    assignment: Assignment, lessons: Lessons, phase: int
) -> tuple[list[Violation], list[Violation]]:
    """The violations and penalties of times and rooms among some lessons, as if no others were due."""
    view = View(assignment, lessons)
    requirements = [entry for entry in _FIXED if 1 < entry[0] <= phase and entry[1] != "lessons"]
    requirements += [(2, "room_supply", room_supply)] if phase == 2 else []
    violations = [
        replace(found, rule=name) for _, name, requirement in requirements for found in requirement(view)
    ]
    penalties: list[Violation] = []
    for setting in assignment.problem.settings:
        if 1 < CATALOGUE[setting.rule].phase <= phase:
            (violations if setting.is_hard else penalties).extend(
                _measure(setting, SCORERS[setting.rule](view, setting))
            )
    return violations, penalties


def _fixed_violations(view: View, phase: int) -> Iterator[Violation]:
    for first_phase, name, requirement in _FIXED:
        if first_phase <= phase:
            yield from (replace(violation, rule=name) for violation in requirement(view))
    # A plan that stops early must still leave the next phase a chance.
    if phase == 1:
        for setting in view.problem.settings_of("morning_or_night"):
            if setting.is_hard:
                yield from _measure(setting, staffing.morning_and_night_sections(view, setting))
    if phase == 2:
        yield from (replace(violation, rule="room_supply") for violation in room_supply(view))


def _measure(setting: Setting, found: Violations) -> list[Violation]:
    weight = setting.weight or 0
    return [
        Violation(tidy(v.amount), v.message, v.who, v.when, setting.rule, tidy(v.amount * weight))
        for v in found
        if tidy(v.amount)
    ]
