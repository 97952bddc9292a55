"""Who gains and who loses, in hours and in preferences, from one plan to another."""

from dataclasses import asdict, dataclass
from typing import Any

from ..common.numbers import tidy
from .entities import Teacher
from .plans import Assignment, Plan


@dataclass(frozen=True)
class Standing:
    """How a teacher fares in one plan.

    `first_choices` and `unlisted` count the courses that they were chosen for. `preference` is their part of
    that rule's amount, so lower is better.
    """

    hours: float
    workload: float
    first_choices: int
    unlisted: int
    preference: float


@dataclass(frozen=True)
class Effect:
    """A teacher's standing in two plans. It is None in one whose problem does not have them."""

    teacher: str
    name: str
    before: Standing | None
    after: Standing | None

    @property
    def hours(self) -> float:
        """The class hours gained, or if negative lost."""
        before, after = (standing.hours if standing else 0 for standing in (self.before, self.after))
        return tidy(after - before)

    @property
    def preference(self) -> float:
        """Negative if they get more of what they asked for; 0 for one who joins or leaves."""
        return tidy(self.after.preference - self.before.preference) if self.before and self.after else 0

    def to_dict(self) -> dict[str, Any]:
        """Its entry under `effects` in a comparison's JSON."""
        return asdict(self) | {"hours": self.hours, "preference": self.preference}


def effects(before: Plan, after: Plan) -> tuple[Effect, ...]:
    """One for each teacher whose standing differs. The plans may be of two versions of a problem."""
    found = []
    for teacher in {**before.problem.teachers, **after.problem.teachers}.values():
        old, new = (_standing(plan.assignment, teacher.id) for plan in (before, after))
        if old != new:
            found.append(Effect(teacher.id, teacher.name or teacher.id, old, new))
    return tuple(found)


def _standing(assignment: Assignment, teacher_id: str) -> Standing | None:
    problem = assignment.problem
    if (teacher := problem.teachers.get(teacher_id)) is None:
        return None
    settings = [setting for setting in problem.settings_of("preference") if setting.covers(teacher_id)]
    choices = _choices(assignment, teacher)
    ranks = [rank for rank, _ in choices]
    preference = sum(setting.rank_value(rank) * share for setting in settings for rank, share in choices)
    hours, workload = assignment.hours(teacher_id), assignment.workload(teacher_id)
    return Standing(hours, workload, ranks.count(0), ranks.count(None), tidy(preference))


def _choices(assignment: Assignment, teacher: Teacher) -> list[tuple[int | None, float]]:
    """The rank of each course that the teacher was chosen for, and their share of it."""
    return [
        (course.rank(teacher), 1 / course.teacher_count)
        for course in assignment.courses_of(teacher.id)
        if any(teacher.id in assignment.main_teachers(section) for section in course.open_sections)
    ]
