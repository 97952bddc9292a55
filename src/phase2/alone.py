"""One teacher's week with everybody else out of the way.

It is a relaxation that is solved in a moment. Its optimum bounds that teacher's share of the cost, and if
it has no solution, neither has any timetable in which the teacher has those sections.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..domain.entities import LessonSpec, RoomDemand, Section, Teacher
from ..domain.groups import group
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting
from ..solvers.linear import total
from ..solvers.model import tag
from .timetable import Timetable

_OWN_RULES = [r.name for r in CATALOGUE.values() if r.phase == 2 and r.scope in ("teacher", "section")]
_PRESOLVED_QUICKLY = (
    2000  # variables; with more, a full presolve takes longer than the proof from these bounds
)


class Solo:
    """Makes the one-teacher problems of a problem, and tells which of them are the same but for names."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._settings = [setting for setting in problem.settings if setting.rule in _OWN_RULES]

    def assignment(self, teacher: str, sections: Sequence[Section], whole: bool = True) -> Assignment:
        """Unless `sections` are the teacher's `whole` load, rules that more of them could mend are off."""
        problem = self._problem
        alone = replace(
            problem,
            teachers=immutabledict({teacher: problem.teachers[teacher]}),
            cohorts=immutabledict(),
            rooms=immutabledict(),
            sections=immutabledict({s.id: replace(self._bare(s), teachers=(teacher,)) for s in sections}),
            settings=tuple(s for s in self._settings if whole or CATALOGUE[s.rule].monotone),
            conflicts=(),
            links=(),
            pins=tuple(pin for section in sections for pin in problem.pins_of(section.id)),
        )
        return Assignment(alone, {})

    def teacher_profile(self, teacher: Teacher) -> Hashable:
        return teacher.unavailable, teacher.avoid, self._coverage("teacher", teacher.id)

    def section_profile(self, section: Section) -> Hashable:
        bare = self._bare(section)
        pins = (
            pin
            for pin in self._problem.pins_of(section.id)
            if pin.times or pin.not_times or pin.lesson is not None
        )
        timing = (bare.lessons, bare.splits, bare.shift, bare.unavailable, bare.min_days)
        return *timing, tuple(pins), self._coverage("section", section.id)

    def _bare(self, section: Section) -> Section:
        """The section without its cohorts and rooms, but still out of its cohorts' unavailable times."""
        away = section.unavailable.union(*(self._problem.cohorts[c].unavailable for c in section.cohorts))
        lessons = section.lessons and tuple(LessonSpec(spec.length, spec.at) for spec in section.lessons)
        return replace(section, cohorts=(), unavailable=away, lessons=lessons, demand=RoomDemand())

    def _coverage(self, scope: str, entity_id: str) -> tuple[bool, ...]:
        def applies(setting: Setting) -> bool:
            return CATALOGUE[setting.rule].scope == scope and setting.covers(entity_id)

        return tuple(map(applies, self._settings))


def bound_teacher_shares(timetable: Timetable, bounds: Mapping[str, float]) -> None:
    """Give each teacher's part of the objective a variable, which starts at what the week alone proved.

    The objective then starts at the sum of the bounds, and a solver has only the last few units to prove.
    """
    model = timetable.model
    costs = group(model.costs, lambda cost: cost[0])
    unclaimed, shares = set(costs), []
    for teacher, bound in bounds.items():
        sections, row = timetable.assignment.sections_of(teacher), tag("bound", teacher=teacher)
        tags = [tag(rule, teacher=teacher) for rule in _OWN_RULES]
        tags += [tag(rule, section=section.id) for rule in _OWN_RULES for section in sections]
        share = total(cost for own in tags for _, cost in costs.get(own, ()))
        if unclaimed >= costs.keys() & tags:
            unclaimed.difference_update(tags)
            shares.append((row, model.standing_for(share, bound, row)))
        else:  # a section that it teaches with another is already in that one's variable
            model.at_least(share, bound, row)
    model.costs = [cost for cost in model.costs if cost[0] in unclaimed] + shares
    model.has_shares = bool(shares)
    model.is_compact = model.has_shares and len(model.lows) > _PRESOLVED_QUICKLY
