"""What `preference` charges for each teacher of a course, without a table of all teachers by all courses."""

from collections.abc import Mapping

from ..common.groups import group_many
from ..domain.courses import Course
from ..domain.problem import Problem


class Prices:
    """A teacher who ranks a course has a price of their own for it, and any other their `unlisted` price."""

    def __init__(self, problem: Problem) -> None:
        self._problem, settings = problem, problem.settings_of("preference")
        self._settings = {
            name: [s for s in settings if s.weight and s.covers(name)] for name in problem.teachers
        }
        self._ranking = group_many(problem.teachers.values(), lambda teacher: set().union(*teacher.prefers))
        self._order = {name: position for position, name in enumerate(problem.teachers)}
        self.unlisted = {name: self._price(name, None) for name in problem.teachers}

    def listed(self, course: Course) -> Mapping[str, float]:
        """The price of each teacher who ranks the course, in the order of the file, for all of it."""
        names = (name for section in course.sections for name in section.names)
        ranking = {teacher.id: teacher for name in names for teacher in self._ranking.get(name, ())}
        in_order = sorted(ranking, key=self._order.__getitem__)
        return {name: self._price(name, course.rank(ranking[name])) for name in in_order}

    def _price(self, teacher: str, rank: int | None) -> float:
        return sum((setting.weight or 0) * setting.rank_value(rank) for setting in self._settings[teacher])
