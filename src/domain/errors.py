"""The errors that say there is no plan."""

from ..common.errors import HorariumError
from .explanation import Explanation
from .plans import Plan


class NoPlanError(HorariumError):
    """There is no valid plan to return. `partial` holds the most that was settled, if anything was."""

    def __init__(self, message: str, partial: Plan | None = None) -> None:
        super().__init__(message)
        self.partial = partial


class InfeasibleError(NoPlanError):
    """It is proven that no plan exists. `explanation` says why, unless what was kept breaks a rule itself."""

    explanation: Explanation | None = None

    @property
    def verdict(self) -> str:
        """The first sentences, without the explanation's details."""
        return str(self.args[0])

    def __str__(self) -> str:
        return "\n".join([self.verdict, *(self.explanation.details() if self.explanation else ())])


class TimeLimitError(NoPlanError):
    """No plan was found before the time ran out or the run was stopped. One may still exist."""
