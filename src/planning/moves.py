"""Every other place for one lesson, with what it would cost or what is in the way.

The scorer judges each, but on the few sections that the lesson can affect, which keeps it fast enough to
follow a hand that drags the lesson about.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..domain.answers import Move
from ..domain.errors import InputError
from ..domain.groups import group_many
from ..domain.language import tr
from ..domain.meetings import Time
from ..domain.numbers import tidy
from ..domain.plans import Assignment, Lesson, Plan, Schedule, with_rooms
from ..domain.problem import Problem
from ..domain.room_fit import MISFIT, RoomFinder
from ..domain.rules import CATALOGUE
from ..scoring import Violation, judge_lessons


def moves(plan: Plan, section: str, index: int = 0) -> list[Move]:
    """The lesson at each other start, in a room that is free then; and at its own in each other room."""
    lesson = next((each for each in plan.lessons if each.key == (section, index)), None)
    if lesson is None:
        raise InputError(
            tr("the plan has no lesson {index} of section {section}.", index=index, section=section)
        )
    around, calendar = _Neighbourhood(plan, lesson), plan.problem.calendar
    starts = [t for t in calendar.times if t != lesson.time and t[1] + lesson.length <= len(calendar.slots)]
    targets = [
        replace(lesson, day=day, start=start, room=around.room_at((day, start))) for day, start in starts
    ]
    targets += [replace(lesson, room=room) for room in plan.problem.rooms if lesson.room not in (None, room)]
    return [around.judged(target) for target in targets]


def moved(plan: Plan, target: Lesson) -> Plan:
    """The plan with one lesson in another place.

    Unlisted lessons are numbered afresh, by the week's order.
    """
    lessons = [target if each.key == target.key else each for each in plan.lessons]
    own = _numbered(plan.problem, [each for each in lessons if each.section == target.section])
    lessons = [each for each in lessons if each.section != target.section] + own
    assignment = plan.assignment
    return with_rooms(assignment, lessons) if plan.phase == 3 else Schedule(assignment, tuple(lessons))


class _Neighbourhood:
    def __init__(self, plan: Plan, lesson: Lesson) -> None:
        self._plan, self._lesson, self._problem = plan, lesson, plan.problem
        self._section = section = plan.problem.sections[lesson.section]
        self._others = [each for each in plan.lessons if each.key != lesson.key]
        self._by_time = group_many(self._others, lambda each: each.times)
        self._near = self._related()
        self._lessons_near = [each for each in self._others if each.section in self._near]
        self._finder = RoomFinder(self._problem)
        self._rooms = self._finder.eligible(
            section, section.spec(lesson.index, lesson.length).demand, lesson.index
        )
        self._part = self._part_of_problem()

    def room_at(self, time: Time) -> str | None:
        """Its own room if that is free; else one that its neighbours use; else the one that fits it best."""
        lesson = self._lesson
        if lesson.room is None:
            return None
        taken = {
            each.room
            for t in replace(lesson, day=time[0], start=time[1]).times
            for each in self._by_time.get(t, ())
        }
        free = self._finder.open_at(self._rooms, *time, lesson.length) - taken
        familiar = {each.room for each in self._lessons_near}
        return min(
            free, key=lambda r: (r != lesson.room, r not in familiar, self._misfit(r), r), default=lesson.room
        )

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
        own = _numbered(
            self._problem, [place, *(e for e in self._lessons_near if e.section == place.section)]
        )
        lessons = [*own, *(each for each in self._lessons_near if each.section != place.section), *far]
        return judge_lessons(self._part, lessons, self._plan.phase)

    def _far_lessons(self, target: Lesson) -> tuple[Lesson, ...]:
        """Those of other sections that matter only as users of rooms."""
        if self._problem.settings_of("peak_rooms"):
            found: Iterator[Lesson] = iter(self._others)
        elif self._plan.phase == 2:
            at_once = (each for time in target.times for each in self._by_time.get(time, ()))
            found = at_once if self._problem.rooms else iter(())
        else:
            places = {(self._lesson.day, self._lesson.room), (target.day, target.room)}
            found = (each for each in self._others if each.room and (each.day, each.room) in places)
        return tuple(dict.fromkeys(each for each in found if each.section not in self._near))

    def _related(self) -> set[str]:
        section, problem, teachers = self._section, self._problem, self._plan.teachers
        near = {section.id} | {
            other.id
            for other in problem.sections.values()
            if set(other.cohorts) & set(section.cohorts)
            or set(teachers[other.id]) & set(teachers[section.id])
        }
        ties = [*(c.sections for c in problem.conflicts), *(link.sections for link in problem.links)]
        return near.union(*(sections for sections in ties if section.id in sections))

    def _part_of_problem(self) -> Assignment:
        """The rules as they apply to the lesson's own section, teachers and cohorts alone.

        What limits other lessons' choice of rooms stays, since that decides whether rooms are left.
        """
        problem, section = self._problem, self._section
        own = {
            "section": {section.id},
            "teacher": set(self._plan.teachers[section.id]),
            "cohort": set(section.cohorts),
        }
        settings = []
        for setting in (*problem.settings_in(2), *problem.settings_in(3)):
            ids = None if setting.rule in MISFIT else own.get(CATALOGUE[setting.rule].scope or "")
            settings.append(
                setting if ids is None else replace(setting, only=frozenset(filter(setting.covers, ids)))
            )
        part = replace(
            problem,
            settings=tuple(settings),
            pins=problem.pins if self._plan.phase == 2 else tuple(problem.pins_of(section.id)),
            links=tuple(link for link in problem.links if section.id in link.sections),
            conflicts=tuple(conflict for conflict in problem.conflicts if section.id in conflict.sections),
        )
        return Assignment(part, self._plan.teachers)

    def _misfit(self, room: str) -> float:
        section, lesson = self._section, self._lesson
        demand = section.spec(lesson.index, lesson.length).demand
        soft = (s for s in self._problem.settings if s.rule in MISFIT and s.weight and s.covers(section.id))
        return sum(
            (s.weight or 0) * MISFIT[s.rule](s, section, demand, self._problem.rooms[room]) for s in soft
        )


def _numbered(problem: Problem, lessons: Sequence[Lesson]) -> list[Lesson]:
    if problem.sections[lessons[0].section].lessons is not None:
        return list(lessons)
    return [replace(each, index=n) for n, each in enumerate(sorted(lessons, key=lambda each: each.time))]
