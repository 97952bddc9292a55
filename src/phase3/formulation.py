"""Puts the model of phase 3 together."""

from collections.abc import Mapping

from ..domain.choices import Kind, Placement
from ..domain.limits import UNLIMITED, Limits
from ..domain.plans import Assignment, Schedule
from ..domain.room_fit import RoomFinder
from ..solvers.linear import ONE, Expr
from ..solvers.model import Model
from .rooming import Rooming
from .rules import RULES


def rooms_model(schedule: Schedule, limits: Limits = UNLIMITED) -> Rooming:
    """The rooms of lessons whose times are settled."""
    problem = schedule.problem
    finder = RoomFinder(problem)
    settled = {}
    for lesson in schedule.lessons:
        section = problem.sections[lesson.section]
        spec = section.spec(lesson.index, lesson.length)
        rooms = finder.open_at(
            finder.eligible(section, spec.demand, lesson.index), *lesson.time, lesson.length
        )
        settled[Placement(Kind(section, spec, (lesson.index,)), lesson.day, lesson.start, rooms)] = ONE
    return add_rooms(Model("rooms", limits, is_compact=True), schedule.assignment, settled)


def add_rooms(model: Model, assignment: Assignment, present: Mapping[Placement, Expr]) -> Rooming:
    """Add the rooms of these placements, and the rules of phase 3, to `model`."""
    rooming = Rooming(model, assignment, present)
    for setting in assignment.problem.settings_in(3):
        RULES[setting.rule](rooming, setting)
    return rooming
