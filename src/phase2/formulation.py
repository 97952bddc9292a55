"""Puts the model of phase 2 together."""

from collections.abc import Callable, Mapping
from functools import partial

from ..domain.plans import Assignment
from ..domain.rules import Setting
from ..runtime.limits import UNLIMITED, Limits
from . import cohort_rules, fixed, section_rules, teacher_rules
from .room_supply import room_supply
from .timetable import Timetable

RULES: Mapping[str, Callable[[Timetable, Setting], None]] = {
    rule.__name__: rule for module in (section_rules, teacher_rules, cohort_rules) for rule in module.RULES
}


def timetable_model(assignment: Assignment, limits: Limits = UNLIMITED) -> Timetable:
    """The fixed requirements and every rule of phase 2. Raises `OutOfTime` if the limits end first."""
    timetable = Timetable(assignment, limits)
    for requirement in (*fixed.REQUIREMENTS, room_supply):
        requirement(timetable)
    for setting in assignment.problem.settings_in(2):
        timetable.model.hold(setting, partial(RULES[setting.rule], timetable))
    return timetable
