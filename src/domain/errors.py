"""What can go wrong, as the errors that callers may catch."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .explanation import Explanation
    from .plans import Plan


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input, and where it is."""

    message: str
    file: str | None = None
    line: int | None = None
    cell: str | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.cell or self.line) if part)
        return f"{place}: {self.message}" if place else self.message


class HorariumError(Exception):
    """The base of every error that Horarium raises on purpose."""


class InputError(HorariumError):
    """A file or an argument is wrong. `faults` holds everything that was found."""

    def __init__(self, faults: Iterable[Fault] | str) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class SolverError(HorariumError):
    """The chosen solver cannot take the model: it is missing, unlicensed, or the model is too large."""


class NoPlanError(HorariumError):
    """There is no valid plan to return. `partial` holds the most that was settled, if anything was."""

    def __init__(self, message: str, partial: "Plan | None" = None) -> None:
        super().__init__(message)
        self.partial = partial


class InfeasibleError(NoPlanError):
    """It is proven that no plan exists. `explanation` says why, unless what was kept breaks a rule itself."""

    explanation: "Explanation | None" = None

    @property
    def verdict(self) -> str:
        return str(self.args[0])

    def __str__(self) -> str:
        return "\n".join([self.verdict, *(self.explanation.details() if self.explanation else ())])


class TimeLimitError(NoPlanError):
    """No plan was found before the time ran out or the run was stopped. One may still exist."""
