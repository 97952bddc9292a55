"""Figures and labels that every report words in the same way."""

from ..domain.entities import Section, Teacher
from ..domain.numbers import tidy
from ..domain.plans import Run

PHASE_NAMES = {1: "teachers", 2: "times", 3: "rooms"}
ENGINE_NAMES = {"cpsat": "CP-SAT", "gurobi": "Gurobi", "sa": "annealing", "lahc": "late acceptance"}


def figure(value: float | None) -> str:
    return "-" if value is None else str(tidy(round(value, 2)))


def signed(change: float) -> str:
    return "+" * (round(change, 2) > 0) + figure(change)


def phase_label(phases: tuple[int, ...]) -> str:
    """`2 times`, or `2+3 times and rooms`."""
    return f"{'+'.join(map(str, phases))} {' and '.join(PHASE_NAMES[phase] for phase in phases)}"


def gap_label(run: Run) -> str:
    if run.gap is None:
        return "-"
    return "<0.1%" if 0 < run.gap < 0.001 else f"{run.gap:.1%}"


def choice_label(teacher: Teacher, section: Section) -> str:
    """Where a section stood in its teacher's ranking: `1st`, `2nd`, `unlisted`, or `given` if not chosen."""
    if not section.is_open:
        return "given"
    if (rank := teacher.rank(section)) is None:
        return "unlisted"
    number = rank + 1
    suffix = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{suffix}"
