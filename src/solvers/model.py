"""An integer linear model whose rows and costs say which rule and entities they stand for."""

import copy
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, Protocol, TypeVar

from ..common.numbers import ceil, exact, tidy
from ..domain.entities import Ref
from ..domain.plans import Plan
from ..domain.rules import Setting
from ..runtime.limits import UNLIMITED, Limits
from .linear import ONE, ZERO, Expr, total
from .parameters import FORMULATION

Result_co = TypeVar("Result_co", bound=Plan, covariant=True)


class Tag(NamedTuple):
    """What a variable, row or cost stands for: a rule or requirement, and the entities that it is about."""

    rule: str
    who: tuple[Ref, ...] = ()


def tag(rule: str, **who: str) -> Tag:
    """`tag("clash", teacher="t1")`."""
    return Tag(rule, tuple(map(Ref._make, who.items())))


class Row(NamedTuple):
    """`terms <= limit`, or `terms == limit`, in whole numbers."""

    terms: Mapping[int, int]
    limit: int
    is_equation: bool
    tag: Tag


class Model:
    """A minimisation over bounded whole numbers.

    Helper variables are bounded only on the side that the objective pushes against. So a solution's
    objective is never below the scorer's cost for its plan, and the two are equal at an optimum.
    """

    def __init__(self, name: str, limits: Limits = UNLIMITED, is_compact: bool = False) -> None:
        self.name = name
        self.is_compact = is_compact  # presolve finds little in it, and its whole relaxation is cheap
        self.is_proven_by_cores = True  # its costs are penalties, of which a good solution pays few
        self.has_shares = False  # its costs are a few variables, which start at bounds close to the optimum
        self._limits = limits
        self.lows: list[int] = []
        self.highs: list[int] = []
        self.variable_tags: list[Tag] = []
        self.rows: list[Row] = []
        self.costs: list[tuple[Tag, Expr]] = []

    @property
    def objective(self) -> Expr:
        """The sum of its costs."""
        return total(cost for _, cost in self.costs)

    def integer(self, tag: Tag, low: int, high: int) -> Expr:
        """A new variable between two bounds. Raises `OutOfTime` once the limits have ended."""
        if not len(self.lows) % 256:
            self._limits.check()
        self.lows.append(low)
        self.highs.append(high)
        self.variable_tags.append(tag)
        return Expr({len(self.lows) - 1: 1})

    def binary(self, tag: Tag) -> Expr:
        return self.integer(tag, 0, 1)

    def one_of(self, tag: Tag, options: int) -> list[Expr]:
        """Binaries of which exactly one is 1. A single option needs no variable."""
        chosen = [ONE] if options == 1 else [self.binary(tag) for _ in range(options)]
        self.equal(total(chosen), 1, tag)
        return chosen

    def lowest(self, expr: Expr) -> float:
        """The least that an expression can be, by its variables' bounds alone."""
        return expr.constant + sum(
            f * (self.lows[v] if f > 0 else self.highs[v]) for v, f in expr.terms.items()
        )

    def highest(self, expr: Expr) -> float:
        """The most that it can be, likewise."""
        return expr.constant + sum(
            f * (self.highs[v] if f > 0 else self.lows[v]) for v, f in expr.terms.items()
        )

    def at_most(self, expr: Expr, limit: Expr | float, tag: Tag) -> None:
        """Add a row, unless the variables' bounds already meet it."""
        difference = expr - limit
        if tidy(self.highest(difference)) > 0:
            terms, constant = _in_whole_numbers(difference)[:2]
            self._add(Row(terms, -constant, False, tag))

    def at_least(self, expr: Expr, limit: Expr | float, tag: Tag) -> None:
        """The same for a lower limit."""
        self.at_most(expr * -1, limit * -1, tag)

    def equal(self, expr: Expr, value: Expr | float, tag: Tag) -> None:
        """Add an equation, unless it holds trivially."""
        terms, constant = _in_whole_numbers(expr - value)[:2]
        if terms or constant:
            self._add(Row(terms, -constant, True, tag))

    def any_of(self, flags: Iterable[Expr], tag: Tag, both_ways: bool = False) -> Expr:
        """1 if any of the 0-or-1 `flags` is 1. With `both_ways`, also 0 if none is."""
        possible = [flag for flag in flags if not flag.is_zero]
        if any(not flag.terms for flag in possible):
            return ONE
        if len(possible) < 2:
            return total(possible)
        result = self.binary(tag)
        for flag in possible:
            self.at_most(flag, result, tag)
        if both_ways:
            self.at_most(result, total(possible), tag)
        return result

    def excess(self, exprs: Sequence[Expr], tag: Tag) -> Expr:
        """The largest of `exprs` and zero."""
        exprs = [expr for expr in exprs if tidy(self.highest(expr)) > 0]
        if not exprs:
            return ZERO
        if len(exprs) == 1 and self.lowest(exprs[0]) >= 0:
            return exprs[0]
        steps = math.lcm(*(_in_whole_numbers(expr)[2] for expr in exprs))
        result = self.integer(tag, 0, round(max(map(self.highest, exprs)) * steps))
        for expr in exprs:
            self.at_most(expr * steps, result, tag)
        return result if steps == 1 else result * (1 / steps)

    def auxiliary(self, expr: Expr, least: float, tag: Tag) -> Expr:
        """An expression that is held at or above `least`: as one variable, unless it is too finely graded."""
        steps = _in_whole_numbers(expr)[2]
        if steps > FORMULATION.max_auxiliary_steps:
            self.at_least(expr, least, tag)
            return expr
        low = ceil(least * steps)
        result = self.integer(tag, low, max(low, round(self.highest(expr) * steps)))
        self.equal(expr * steps, result, tag)
        return result * (1 / steps)

    def charge(self, setting: Setting, amount: Expr, tag: Tag) -> None:
        """Put a rule's amount into the objective or, if the rule is hard, hold it at zero."""
        if setting.weight is None:
            self.at_most(amount, 0, tag)
        elif setting.weight and not amount.is_zero:
            self.costs.append((tag, amount * setting.weight))

    def charge_excess(self, setting: Setting, tag: Tag, *exprs: Expr, times: float = 1) -> None:
        """Charge `times` the amount by which the largest of `exprs` is above zero."""
        if setting.is_hard and times:
            for expr in exprs:
                self.at_most(expr, 0, tag)
        elif setting.weight and times:
            self.charge(setting, self.excess(exprs, tag) * times, tag)

    def hold(self, setting: Setting, charge: Callable[[Setting], None]) -> None:
        """Have `charge` state a rule. An amount that is accepted as given is its limit, in place of 0."""
        for part, accepted in setting.parts():
            first = len(self.costs)
            charge(part)
            if accepted is not None:
                self.at_most(total(cost for _, cost in self.costs[first:]), accepted, Tag(setting.rule))
                del self.costs[first:]

    def variant(self, objective: Expr | None = None, fixed: Mapping[int, int] | None = None) -> "Model":
        """A copy that can grow by itself, optionally with another objective or some variables fixed."""
        other = copy.copy(self)
        other._limits = UNLIMITED
        other.lows, other.highs, other.rows = list(self.lows), list(self.highs), list(self.rows)
        other.variable_tags = list(self.variable_tags)
        other.costs = list(self.costs) if objective is None else [(Tag("objective"), objective)]
        other.has_shares = self.has_shares and objective is None
        for variable, value in (fixed or {}).items():
            other.lows[variable] = other.highs[variable] = value
        return other

    def capped(self, cost: float) -> "Model":
        """A copy without the values that would, each by itself, take the objective above `cost`."""
        other, objective = self.variant(), self.objective
        room = cost - self.lowest(objective)
        for variable, price in objective.terms.items():
            if price > 0:
                most = self.lows[variable] + math.floor(room / price + 1e-3)
                other.highs[variable] = min(self.highs[variable], most)
        return other

    def lift_limits(self) -> None:
        """From now on it may grow after the time is up, so that a solution in hand is not lost."""
        self._limits = UNLIMITED

    def make_elastic(self, optional: Callable[[str], bool]) -> Expr:
        """Let every variable be 0, by excusing what a row demands beyond that. Gives the total excused.

        An equation of an `optional` rule may also fall short of whatever its other variables call for.
        """
        excuses = []
        for number, row in enumerate(self.rows):
            falls_short = row.is_equation and optional(row.tag.rule)
            if falls_short or row.limit < 0 or (row.is_equation and row.limit):
                most = abs(row.limit) + falls_short * sum(
                    -f * self.highs[v] for v, f in row.terms.items() if f < 0
                )
                excuses.append(self.integer(row.tag, 0, most))
                terms = {**row.terms, len(self.lows) - 1: -1 if row.limit < 0 else 1}
                self.rows[number] = row._replace(terms=terms)
        return total(excuses)

    def _add(self, row: Row) -> None:
        if not len(self.rows) % 256:
            self._limits.check()
        self.rows.append(row)


class Formulation(Protocol[Result_co]):
    """A model together with the way between its solutions and plans."""

    @property
    def model(self) -> Model: ...

    def read(self, values: Sequence[int]) -> Result_co:
        """The plan that a solution stands for."""

    def encode(self, plan: Plan) -> dict[int, int]:
        """The values of the decision variables that stand for `plan`."""


def assigned(choices: Iterable[tuple[Expr, bool]]) -> dict[int, int]:
    """Values for those of the 0-or-1 choices that are variables rather than constants."""
    return {variable: int(taken) for choice, taken in choices for variable in choice.terms}


def _in_whole_numbers(expr: Expr) -> tuple[dict[int, int], int, int]:
    """The terms and constant of the least multiple of `expr` that has no fractions, and that multiple."""
    whole = {variable: int(factor) for variable, factor in expr.terms.items()}
    if whole == expr.terms and expr.constant == int(expr.constant):
        return whole, int(expr.constant), 1
    scale = math.lcm(*(exact(value).denominator for value in (*expr.terms.values(), expr.constant)))
    scaled = {variable: int(exact(factor) * scale) for variable, factor in expr.terms.items()}
    return scaled, int(exact(expr.constant) * scale), scale
