"""Puts the model of phase 1 together."""

from collections.abc import Callable, Iterable, Mapping

from ..domain.limits import UNLIMITED, Limits
from ..domain.problem import Problem
from ..domain.rules import Setting
from . import balance, rules
from .cuts import Cut, add_cuts
from .staffing import Staffing

RULES: Mapping[str, Callable[[Staffing, Setting], None]] = {
    rule.__name__: rule for rule in (*rules.RULES, *balance.RULES)
}


def staffing_model(problem: Problem, cuts: Iterable[Cut] = (), limits: Limits = UNLIMITED) -> Staffing:
    staffing = Staffing(problem, limits)
    for setting in problem.settings_in(1):
        RULES[setting.rule](staffing, setting)
    for setting in problem.settings_of("morning_or_night"):
        if setting.is_hard:
            rules.keep_morning_and_night_apart(staffing, setting)
    add_cuts(staffing, cuts)
    return staffing
