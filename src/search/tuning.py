"""The settings of a search that users may, but need not, give."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """The search settings that users may give. None is fitted to the problem; temperatures are costs."""

    iterations: int | None = None
    start_temperature: float | None = None
    end_temperature: float | None = None
    history: int | None = None
