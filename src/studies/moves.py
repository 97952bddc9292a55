"""Every other place for one lesson, with what it would cost or what is in the way.

The scorer judges each, but on the few sections that the lesson can affect, which keeps it fast enough to
follow a hand that drags the lesson about.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..classes.room_fit import MISFIT, RoomFinder
from ..classes.spec import class_spec
from ..common.errors import InputError
from ..common.groups import group
from ..common.numbers import tidy
from ..domain.answers import Move
from ..domain.meetings import Time
from ..domain.plans import Assignment, Lesson, Plan, Schedule, completed, with_rooms
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..scoring import Violation, judge_lessons
from ..text.language import tr


def moves(plan: Plan, section: str, index: int = 0) -> list[Move]:
    """The lesson at each other start, in a room that is free then; and at its own in each other room.

    A joint class moves as one, and a lesson keeps its weeks.
    """
    lesson = next((each for each in plan.lessons if each.key == (section, index)), None)
    if lesson is None:
        raise InputError(
            tr("the plan has no lesson {index} of section {section}.", index=index, section=section)
        )
    around, calendar = _Surroundings(plan, lesson), plan.problem.calendar
    starts = [t for t in calendar.times if t != lesson.time and t[1] + lesson.length <= len(calendar.slots)]
    targets = list(map(around.at, starts))
    targets += [replace(lesson, room=room) for room in plan.problem.rooms if lesson.room not in (None, room)]
    return [around.judged(target) for target in targets]


def moved(plan: Plan, target: Lesson) -> Plan:
    """The plan with one lesson, and all that are one class with it, in another place.

    Unlisted lessons are numbered afresh, by the week's order.
    """
    codes = set(plan.problem.joins.partners(target.section))
    own = _with_class_at(plan.problem, [each for each in plan.lessons if each.section in codes], target)
    lessons = [each for each in plan.lessons if each.section not in codes] + own
    assignment = plan.assignment
    return with_rooms(assignment, lessons) if plan.phase == 3 else Schedule(assignment, tuple(lessons))


class _Surroundings:
    """A class of a plan, with the part of the plan and of the problem that its place can affect."""

    def __init__(self, plan: Plan, lesson: Lesson) -> None:
        self._plan, self._lesson, self._problem = plan, lesson, plan.problem
        self._spec = class_spec(plan.assignment, *lesson.key, lesson.length)
        members = plan.problem.joins.members(*lesson.key)
        self._others = [each for each in plan.lessons if each.key not in members]
        self._by_day = group(self._others, lambda each: each.day)
        self._own = [each for each in plan.lessons if each.section in self._spec.sections]
        self._near = self._related()
        self._lessons_near = [each for each in self._others if each.section in self._near]
        self._finder = RoomFinder(self._problem)
        # A peak, or an amount accepted for the plan as a whole, can only be judged with every lesson in view.
        self._sees_all = any(CATALOGUE[s.rule].is_a_peak or "" in s.accepted for s in self._problem.settings)
        self._part = self._part_of_problem()

    def at(self, time: Time) -> Lesson:
        """The lesson at another start: in its own room if free, else a familiar one, else the fittest."""
        lesson = replace(self._lesson, day=time[0], start=time[1], begins=None, ends=None)
        lesson = completed(self._problem, lesson)
        if lesson.room is None:
            return lesson
        rooms = self._finder.open_for(self._spec, lesson.meeting(self._problem.calendar))
        free = rooms - {each.room for each in self._at_once(lesson)}
        familiar = {each.room for each in self._lessons_near}
        room = min(
            free, key=lambda r: (r != lesson.room, r not in familiar, self._misfit(r), r), default=lesson.room
        )
        return replace(lesson, room=room)

    def _at_once(self, lesson: Lesson) -> Iterator[Lesson]:
        calendar = self._problem.calendar
        meeting = lesson.meeting(calendar)
        return (each for each in self._by_day.get(lesson.day, ()) if meeting.overlaps(each.meeting(calendar)))

    def judged(self, target: Lesson) -> Move:
        far = self._far_lessons(target)
        before, after = (self._violations(place, far) for place in (self._lesson, target))
        rules: dict[str, float] = {}
        for sign, found in ((-1, before), (1, after)):
            for violation in found[1]:
                rules[violation.rule] = tidy(rules.get(violation.rule, 0) + sign * violation.cost)
        known = {(violation.rule, violation.message) for violation in before[0]}
        obstacles = dict.fromkeys((v.rule, v.message) for v in after[0] if (v.rule, v.message) not in known)
        return Move(
            target, immutabledict({rule: cost for rule, cost in rules.items() if cost}), tuple(obstacles)
        )

    def _violations(self, place: Lesson, far: tuple[Lesson, ...]) -> tuple[list[Violation], list[Violation]]:
        near = (each for each in self._lessons_near if each.section not in self._spec.sections)
        lessons = [*_with_class_at(self._problem, self._own, place), *near, *far]
        return judge_lessons(self._part, lessons, self._plan.phase)

    def _far_lessons(self, target: Lesson) -> tuple[Lesson, ...]:
        """Those of other sections that matter only as users of rooms."""
        if self._sees_all:
            found: Iterator[Lesson] = iter(self._others)
        elif self._plan.phase == 2:
            found = self._at_once(target) if self._problem.rooms else iter(())
        else:
            places = {(self._lesson.day, self._lesson.room), (target.day, target.room)}
            found = (each for each in self._others if each.room and (each.day, each.room) in places)
        return tuple(dict.fromkeys(each for each in found if each.section not in self._near))

    def _related(self) -> set[str]:
        spec, problem, teachers = self._spec, self._problem, self._plan.teachers
        near = set(spec.sections) | {
            other.id
            for other in problem.sections.values()
            if not set(spec.cohorts).isdisjoint(other.cohorts)
            or not set(spec.teachers).isdisjoint(teachers[other.id])
        }
        ties = [*(c.sections for c in problem.conflicts), *(link.sections for link in problem.links)]
        return near.union(*(sections for sections in ties if self._is_among(sections)))

    def _is_among(self, sections: Iterable[str]) -> bool:
        return any(section in self._spec.sections for section in sections)

    def _part_of_problem(self) -> Assignment:
        """The rules as they apply to the lesson's own section, teachers and cohorts alone.

        What limits other lessons' choice of rooms stays, since that decides whether rooms are left.
        """
        problem, spec = self._problem, self._spec
        own = {"section": spec.sections, "teacher": spec.teachers, "cohort": spec.cohorts}
        settings = []
        for setting in (*problem.settings_in(2), *problem.settings_in(3)):
            ids = None if setting.rule in MISFIT else own.get(CATALOGUE[setting.rule].scope or "")
            settings.append(
                setting if ids is None else replace(setting, only=frozenset(filter(setting.covers, ids)))
            )
        part = replace(
            problem,
            settings=tuple(settings),
            pins=tuple(pin for pin in problem.pins if self._plan.phase == 2 or pin.section in spec.sections),
            links=tuple(
                link for link in problem.links if link.kind == "together" or self._is_among(link.sections)
            ),
            conflicts=tuple(c for c in problem.conflicts if self._sees_all or self._is_among(c.sections)),
        )
        return Assignment(part, self._plan.teachers)

    def _misfit(self, room: str) -> float:
        soft = (s for s in self._problem.settings if s.rule in MISFIT and self._spec.is_covered_by(s))
        return sum(
            (s.weight or 0) * MISFIT[s.rule](s, self._spec.request, self._problem.rooms[room]) for s in soft
        )


def _with_class_at(problem: Problem, lessons: Sequence[Lesson], target: Lesson) -> list[Lesson]:
    """All the lessons of some sections, with those of the target's class in its place."""
    members, result = problem.joins.members(*target.key), []
    for section, own in group(lessons, lambda lesson: lesson.section).items():
        placed = [_in_place(problem, each, target) if each.key in members else each for each in own]
        if problem.sections[section].lessons is None:
            placed = [
                replace(each, index=n) for n, each in enumerate(sorted(placed, key=lambda each: each.time))
            ]
        result += placed
    return result


def _in_place(problem: Problem, lesson: Lesson, target: Lesson) -> Lesson:
    """It keeps its weeks unless the target states others. Its own clock times go with its old time."""
    there = replace(target, section=lesson.section, index=lesson.index, weeks=target.weeks or lesson.weeks)
    return completed(problem, there if target.time == lesson.time else replace(there, begins=None, ends=None))
