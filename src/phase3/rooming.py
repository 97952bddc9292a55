"""The variables of phase 3 and its fixed requirements."""

from collections.abc import Iterable, Mapping, Sequence

from ..classes.placements import Placement, lessons_from, overlapping
from ..common.groups import group
from ..domain.plans import Assignment, Plan, RoomPlan, with_rooms
from ..solvers.linear import ZERO, Expr, total
from ..solvers.model import Model, assigned, tag


class Rooming:
    """A binary for each placement and each room that it may take.

    `present` is 1 for a lesson whose time is settled. Given phase 2's variables instead, the same rows
    make one model of times and rooms together.
    """

    def __init__(self, model: Model, assignment: Assignment, present: Mapping[Placement, Expr]) -> None:
        self.model, self.assignment, self.problem = model, assignment, assignment.problem
        self.present = present
        self.rooms_of = {p: self._choose_room(p) for p in present if p.spec.request.takes_room}
        self._no_clashes()

    def in_rooms(self, placements: Iterable[Placement]) -> dict[str, Expr]:
        """The number of these placements in each room."""
        options = (option for placement in placements for option in self.rooms_of[placement].items())
        by_room = group(options, lambda option: option[0])
        return {room: total(taken for _, taken in takers) for room, takers in by_room.items()}

    def read(self, values: Sequence[int]) -> RoomPlan:
        chosen = []
        for placement, present in self.present.items():
            if present.value(values):
                options = self.rooms_of.get(placement, {}).items()
                chosen.append((placement, next((room for room, x in options if x.value(values)), None)))
        return with_rooms(self.assignment, lessons_from(self.problem.calendar, chosen))

    def encode(self, plan: Plan) -> dict[int, int]:
        starting = group(plan.lessons, lambda lesson: (lesson.section, lesson.time))
        choices, term = [], self.problem.calendar.all_weeks
        for placement, present in self.present.items():
            lessons = starting.get((placement.section, placement.time), ())
            rooms = [lesson.room for lesson in lessons if placement.kind.matches(lesson, term)]
            choices.append((present, bool(rooms)))
            if None not in rooms:
                choices += [
                    (taken, room in rooms) for room, taken in self.rooms_of.get(placement, {}).items()
                ]
        return assigned(choices)

    def _choose_room(self, placement: Placement) -> dict[str, Expr]:
        """A lesson that is present has exactly one room."""
        who = {"section": placement.section, "time": self.problem.calendar.label(*placement.time)}
        options = {
            room: self.model.binary(tag("in_room", **who, room=room)) for room in sorted(placement.rooms)
        }
        self.model.equal(total(options.values()), self.present[placement], tag("room", **who))
        return options

    def _no_clashes(self) -> None:
        """A room holds one class at a time. Those given one room at one time each get a row with the rest."""
        for at_once in overlapping(self.problem.calendar, self.rooms_of):
            given = group((p for p in at_once if p.spec.has_given_place), lambda p: p.spec.given_room)
            others = self.in_rooms(placement for placement in at_once if not placement.spec.has_given_place)
            for room, classes in others.items():
                rows = [classes + self.in_rooms([each]).get(room, ZERO) for each in given.get(room, ())]
                for taken in rows or [classes]:
                    self.model.at_most(taken, 1, tag("clash", room=room))
