"""The settings of a search that users may, but need not, give."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    """Whatever is None is fitted to the problem and the time. Temperatures are in units of cost."""

    iterations: int | None = None
    start_temperature: float | None = None
    end_temperature: float | None = None
    history: int | None = None
