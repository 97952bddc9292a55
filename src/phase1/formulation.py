"""Puts the model of phase 1 together."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from ..domain.problem import Problem
from ..domain.rules import Setting
from ..runtime.limits import UNLIMITED, Limits
from . import balance, rules
from .cuts import NoGood, add_cuts
from .held_level import HeldLevel, lowest_load_setting
from .staffing import Staffing

RULES: Mapping[str, Callable[[Staffing, Setting], None]] = {
    rule.__name__: rule for rule in (*rules.RULES, *balance.RULES)
}


def staffing_model(
    problem: Problem, cuts: Iterable[NoGood] = (), limits: Limits = UNLIMITED, level: int | None = None
) -> Staffing:
    """With a `level`, every balanced workload must reach it, and `lowest_load` counts just that."""
    staffing, held = Staffing(problem, limits), lowest_load_setting(problem)
    for setting in problem.settings_in(1):
        if level is not None and setting is held:
            HeldLevel(staffing, setting).hold(level)
        else:
            staffing.model.hold(setting, partial(RULES[setting.rule], staffing))
    for setting in problem.settings_of("morning_or_night"):
        if setting.is_hard:
            rules.keep_morning_and_night_apart(staffing, setting)
    add_cuts(staffing, cuts)
    return staffing
