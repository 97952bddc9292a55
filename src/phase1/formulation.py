"""Puts the model of phase 1 together."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from ..domain.problem import Problem
from ..domain.rules import Setting
from ..runtime.limits import UNLIMITED, Limits
from . import balance, rules
from .cuts import NoGood, add_cuts
from .held_level import HeldLevel, lowest_load_setting
from .pooling import Pooling
from .staffing import Staffing
from .time_limits import keep_time_limits

RULES: Mapping[str, Callable[[Staffing, Setting], None]] = {
    rule.__name__: rule for rule in (*rules.RULES, *balance.RULES)
}


def staffing_model(
    problem: Problem,
    cuts: Iterable[NoGood] = (),
    limits: Limits = UNLIMITED,
    level: int | None = None,
    pooling: Pooling | None = None,
) -> Staffing:
    """The fixed requirements, the rules of phase 1, what is known of the times, and the cuts.

    With a `level`, every balanced workload must reach it, and `lowest_load` counts just that. With a
    `pooling` the model is a relaxation, whose solutions leave some courses for the search to staff.
    """
    staffing, held = Staffing(problem, limits, pooling), lowest_load_setting(problem)
    for setting in problem.settings_in(1):
        if level is not None and setting is held:
            HeldLevel(staffing, setting).hold(level)
        else:
            staffing.model.hold(setting, partial(RULES[setting.rule], staffing))
    keep_time_limits(staffing)
    add_cuts(staffing, cuts)
    return staffing
