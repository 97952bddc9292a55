"""What a choice would cost, or why it cannot be had."""

from collections.abc import Iterable
from typing import Unpack

from immutabledict import immutabledict

from ..common.errors import InputError
from ..common.numbers import tidy
from ..domain.answers import Price
from ..domain.changes import diff
from ..domain.errors import InfeasibleError
from ..domain.plans import Plan
from ..formats.relations_reader import parse_pins
from ..planning.request import Request
from ..portfolio.job import Job, Options
from ..scoring import score
from ..text.language import tr


def why(
    plan: Plan, pins: Iterable[str] = (), forbids: Iterable[str] = (), **options: Unpack[Options]
) -> Price:
    """Prices the plan that meets the pins with the least change. Raises `TimeLimitError` if undecided."""
    new_pins = parse_pins(plan.problem, pins, forbids)
    if not new_pins:
        raise InputError(tr("name the choice to price, with --pin or --forbid."))
    for pin in new_pins:
        if plan.phase < (3 if pin.room or pin.not_room else 2 if pin.times or pin.not_times else 1):
            raise InputError(
                tr("the plan stops at phase {phase}, before that choice is made.", phase=plan.phase)
            )
    request = Request(
        plan.problem.with_pins(new_pins), plan.phase, plan, least_change=True, with_partial=False
    )
    try:
        nearest = request(Job(options))
    except InfeasibleError as error:
        return Price(explanation=error.explanation)
    return Price(nearest, price_by_rule(plan, nearest), diff(plan, nearest))


def price_by_rule(before: Plan, after: Plan) -> immutabledict[str, float]:
    old, new = score(before).rules, score(after).rules
    changes = {name: tidy(new[name].cost - old[name].cost) for name in new if name in old}
    return immutabledict({name: change for name, change in changes.items() if change})
