"""What can be wrong with the input or the solver, as errors that callers may catch."""

from collections.abc import Iterable
from dataclasses import dataclass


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


def refusal(file: object, message: str, line: int | None = None) -> InputError:
    """An `InputError` of one fault in a file."""
    return InputError([Fault(message, None if file is None else str(file), line)])
