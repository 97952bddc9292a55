"""Linear expressions over a model's variables."""

from collections.abc import Iterable, Sequence


class Expr:
    """A constant plus a coefficient for each of some variables, which are known by number. Never mutated."""

    __slots__ = ("constant", "terms")

    def __init__(self, terms: dict[int, float] | None = None, constant: float = 0) -> None:
        self.terms = terms or {}
        self.constant = constant

    def __add__(self, other: "Expr | float") -> "Expr":
        if isinstance(other, Expr):
            return total((self, other))
        return Expr(self.terms, self.constant + other)

    def __sub__(self, other: "Expr | float") -> "Expr":
        return self + other * -1

    def __rsub__(self, other: float) -> "Expr":
        return self * -1 + other

    def __mul__(self, factor: float) -> "Expr":
        if factor == 1:
            return self
        terms = {variable: value * factor for variable, value in self.terms.items()} if factor else {}
        return Expr(terms, self.constant * factor)

    @property
    def is_zero(self) -> bool:
        """Whether it is 0 whatever the variables are."""
        return not self.terms and not self.constant

    def value(self, values: Sequence[int]) -> float:
        """What it comes to in a solution."""
        return self.constant + sum(factor * values[variable] for variable, factor in self.terms.items())


ZERO = Expr()
ONE = Expr(constant=1)


def total(parts: Iterable[Expr]) -> Expr:
    """The sum of expressions, in one pass."""
    terms: dict[int, float] = {}
    constant: float = 0
    for part in parts:
        constant += part.constant
        for variable, factor in part.terms.items():
            terms[variable] = terms.get(variable, 0) + factor
    if 0 in terms.values():
        terms = {variable: factor for variable, factor in terms.items() if factor}
    return Expr(terms, constant)
