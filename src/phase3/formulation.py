"""Puts the model of phase 3 together."""

from collections.abc import Mapping
from functools import partial

from ..classes.layouts import settled_kinds
from ..classes.placements import Placement
from ..classes.room_fit import RoomFinder
from ..domain.plans import Assignment, Schedule
from ..runtime.limits import UNLIMITED, Limits
from ..solvers.linear import ONE, Expr
from ..solvers.model import Model
from .rooming import Rooming
from .rules import RULES


def rooms_model(schedule: Schedule, limits: Limits = UNLIMITED) -> Rooming:
    """The rooms of lessons whose times are settled."""
    calendar, finder = schedule.problem.calendar, RoomFinder(schedule.problem)
    settled = {}
    for kind, lesson in settled_kinds(schedule):
        meeting = lesson.meeting(calendar)
        settled[Placement(kind, meeting, finder.open_for(kind.spec, meeting))] = ONE
    return add_rooms(Model("rooms", limits, is_compact=True), schedule.assignment, settled)


def add_rooms(model: Model, assignment: Assignment, present: Mapping[Placement, Expr]) -> Rooming:
    """Add the rooms of these placements, and the rules of phase 3, to `model`."""
    rooming = Rooming(model, assignment, present)
    for setting in assignment.problem.settings_in(3):
        model.hold(setting, partial(RULES[setting.rule], rooming))
    return rooming
