"""The figures by which assignments are compared."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..domain.numbers import tidy
from ..domain.plans import Assignment


@dataclass(frozen=True)
class LoadFigures:
    """`lowest` and `highest` are among the balanced teachers, or among all if none is balanced."""

    teachers: Mapping[str, Mapping[str, float]]
    lowest: float
    highest: float
    spread: float
    first_choices: int
    chosen_sections: int
    unstaffed_hours: float


def load_figures(assignment: Assignment) -> LoadFigures:
    problem = assignment.problem
    teachers = {
        t: {"hours": assignment.hours(t), "workload": assignment.workload(t)} for t in problem.teachers
    }
    balanced = [teacher.id for teacher in problem.teachers.values() if teacher.balanced] or teachers
    loads = [teachers[teacher]["workload"] for teacher in balanced] or [0]
    chosen = [
        (section, assignment.teachers[section.id]) for section in problem.sections.values() if section.is_open
    ]
    return LoadFigures(
        teachers,
        min(loads),
        max(loads),
        tidy(max(loads) - min(loads)),
        sum(problem.teachers[teacher].rank(section) == 0 for section, own in chosen for teacher in own),
        len(chosen),
        tidy(sum(section.load_hours for section, own in chosen if not own)),
    )
