"""One teacher's week with everybody else out of the way.

It is a relaxation that is solved in a moment. Its optimum bounds that teacher's share of the cost, and if
it has no solution, neither has any timetable in which the teacher has those sections.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import fields, replace

from immutabledict import immutabledict

from ..common.groups import group
from ..domain.entities import LessonSpec, Link, RoomDemand, Section, Teacher
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..solvers.linear import total
from ..solvers.model import tag
from ..solvers.parameters import ENGINES
from .timetable import Timetable

_OWN_RULES = [r.name for r in CATALOGUE.values() if r.phase == 2 and r.scope in ("teacher", "section")]


# The fields that a week alone does not read. Any other field, a new one too, tells two records apart.
_UNREAD_OF_TEACHERS = (
    *("id", "name", "role", "min_hours", "max_hours", "max_areas", "balanced", "fill", "extra_hours"),
    *("prefers", "must_teach", "can_teach", "needs"),
)
_UNREAD_OF_SECTIONS = (
    *("id", "name", "discipline", "part", "area", "load_hours", "students", "campus", "teachers", "shares"),
    "teacher_count",
)


class TeacherAlone:
    """Makes the one-teacher problems of a problem, and tells which of them are the same but for names."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._settings = [setting for setting in problem.settings if setting.rule in _OWN_RULES]

    def assignment(self, teacher: str, load: Mapping[str, bool], whole: bool = True) -> Assignment:
        """`load` has the teacher's sections, each with whether they are its main teacher or only a lesson's.

        Unless it is their `whole` load, rules that more sections could mend are off.
        """
        problem = self._problem
        sections = {
            name: self._own(problem.sections[name], teacher, is_main) for name, is_main in load.items()
        }
        alone = replace(
            problem,
            teachers=immutabledict({teacher: replace(problem.teachers[teacher], needs=())}),
            cohorts=immutabledict(),
            rooms=immutabledict(),
            sections=immutabledict(sections),
            settings=tuple(s for s in self._settings if whole or CATALOGUE[s.rule].monotone),
            conflicts=(),
            links=tuple(self._joins_among(sections)),
            pins=tuple(pin for name in load for pin in problem.pins_of(name)),
        )
        return Assignment(alone, {name: (teacher,) for name, is_main in load.items() if is_main})

    def teacher_profile(self, teacher: Teacher) -> Hashable:
        """Equal for teachers whose weeks alone are the same."""
        return _fields(teacher, _UNREAD_OF_TEACHERS), self._coverage("teacher", teacher.id)

    def section_profile(self, section: Section) -> Hashable:
        """Equal for sections that a week alone cannot tell apart."""
        if self.is_entangled(section):
            return section.id
        pins = self._problem.pins_of(section.id)
        on_times = tuple(pin for pin in pins if pin.times or pin.not_times or pin.lesson is not None)
        is_given = self._problem.accept_given and not section.is_open
        timing = _fields(self._bare(section), _UNREAD_OF_SECTIONS)
        return timing, on_times, is_given, self._coverage("section", section.id)

    def is_entangled(self, section: Section) -> bool:
        """Whether what it asks of a teacher depends on who that is, or on what else they teach."""
        has_own_teachers = any(spec.teachers is not None for spec in section.taught)
        return has_own_teachers or section.id in self._problem.joins

    def _bare(self, section: Section) -> Section:
        """The section without its cohorts and rooms, but still out of its cohorts' unavailable times."""
        away = section.unavailable.union(*(self._problem.cohorts[c].unavailable for c in section.cohorts))
        lessons = section.lessons and tuple(replace(spec, demand=RoomDemand()) for spec in section.lessons)
        return replace(
            section, cohorts=(), unavailable=away, lessons=lessons, demand=RoomDemand(), untimed=()
        )

    def _own(self, section: Section, teacher: str, is_main: bool) -> Section:
        """The bare section with no other teacher.

        A joined one counts as given, since a code that is left out here could be the one that gives it.
        """

        def only_theirs(spec: LessonSpec) -> LessonSpec:
            return replace(spec, teachers=spec.teachers and (teacher,) * (teacher in spec.teachers))

        bare = self._bare(section)
        stays_open = section.is_open and is_main and section.id not in self._problem.joins
        return replace(
            bare,
            lessons=bare.lessons and tuple(map(only_theirs, bare.lessons)),
            teachers=None if stays_open else (teacher,) * is_main,
            teacher_count=1,
        )

    def _joins_among(self, sections: Mapping[str, Section]) -> Iterator[Link]:
        joins = self._problem.joins
        for section in (section for section in sections.values() if section.id in joins):
            yield Link("together", tuple(code for code in joins.codes(section.id) if code in sections))
            for index in range(len(section.lessons or ())):
                members = [key for key in joins.members(section.id, index) if key[0] in sections]
                yield Link("together", tuple(code for code, _ in members), tuple(n for _, n in members))

    def _coverage(self, scope: str, entity_id: str) -> Hashable:
        own = (setting for setting in self._settings if CATALOGUE[setting.rule].scope == scope)
        return tuple((setting.covers(entity_id), setting.accepted.get(entity_id)) for setting in own)


def _fields(record: Teacher | Section, unread: Sequence[str]) -> Hashable:
    return tuple(getattr(record, field.name) for field in fields(record) if field.name not in unread)


def sections_priced(assignment: Assignment, teacher: str) -> set[str]:
    """The sections under whose names the costs of a teacher's classes may be charged."""
    partners = assignment.problem.joins.partners
    return {code for section in assignment.sections_of(teacher) for code in partners(section.id)}


def bound_teacher_shares(timetable: Timetable, bounds: Mapping[str, float]) -> None:
    """Give each teacher's part of the objective a variable, which starts at what the week alone proved.

    The objective then starts at the sum of the bounds, and a solver has only the last few units to prove.
    """
    model = timetable.model
    costs = group(model.costs, lambda cost: cost[0])
    unclaimed, shares = set(costs), []
    for teacher, bound in bounds.items():
        sections, row = sorted(sections_priced(timetable.assignment, teacher)), tag("bound", teacher=teacher)
        tags = [tag(rule, teacher=teacher) for rule in _OWN_RULES]
        tags += [tag(rule, section=section) for rule in _OWN_RULES for section in sections]
        share = total(cost for own in tags for _, cost in costs.get(own, ()))
        if unclaimed >= costs.keys() & tags:
            unclaimed.difference_update(tags)
            shares.append((row, model.auxiliary(share, bound, row)))
        else:  # a section that it teaches with another is already in that one's variable
            model.at_least(share, bound, row)
    model.costs = [cost for cost in model.costs if cost[0] in unclaimed] + shares
    model.has_shares = bool(shares)
    model.is_compact = model.has_shares and len(model.lows) > ENGINES.max_presolved_size
