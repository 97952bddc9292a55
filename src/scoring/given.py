"""What staff have already decided, and the hard rules that it breaks by itself (`accept_given`).

A fixed requirement, or a rule on single lessons, tells by itself which of its violations are given. For
any other rule, each entity may keep the amount that it has in the given part of the plan, and no more.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from immutabledict import immutabledict

from ..classes.spec import class_spec
from ..common.groups import group
from ..common.numbers import tidy
from ..domain.plans import Assignment, Lesson, completed
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Rule, Setting
from ..text.language import tr
from .measures import REQUIREMENTS, broken, measured
from .view import Held, View
from .violation import Violation


def with_given_accepted(problem: Problem) -> Problem:
    """The problem with `accept_given` on, and each hard setting told what given data amounts to."""
    problem = replace(problem, accept_given=True)
    part = _GivenPart(problem)
    return replace(problem, settings=tuple(map(part.accepting, problem.settings)))


def given_violations(problem: Problem) -> list[Violation]:
    """The hard rules that given data breaks in any plan of a problem with `accept_given`."""
    return list(_GivenPart(problem).violations())


def marked(setting: Setting, found: list[Violation]) -> list[Violation]:
    """A setting's violations, with those of the entities that keep within their given amount accepted."""
    if not setting.accepted:
        return found
    result: list[Violation] = []
    for holder, own in group(found, lambda violation: _holder(setting, violation)).items():
        if tidy(sum(violation.amount for violation in own) - setting.accepted.get(holder, 0)) <= 0:
            result += [replace(violation, accepted=True) for violation in own]
        else:  # only what differs from the given is at fault
            told_apart = [replace(each, accepted=_facts(each) in setting.given_faults) for each in own]
            result += own if all(violation.accepted for violation in told_apart) else told_apart
    return result


def _facts(violation: Violation) -> Hashable:
    """What tells a violation from others, in any language."""
    return violation.amount, violation.who, violation.when


def _holder(setting: Setting, violation: Violation) -> str:
    rule = CATALOGUE[setting.rule]
    return "" if rule.collective else next((ref.id for ref in violation.who if ref.kind == rule.scope), "")


class _Timeless(View):
    """A view of classes whose times are not known, and stand in only so that their rooms can be judged."""

    def when(self, held: Held) -> str:
        return tr("any time")


class _GivenPart:
    """The plan in which nothing is chosen: given teachers, and the lessons whose time or room is given."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        closed = {name: replace(s, teachers=s.teachers or ()) for name, s in problem.sections.items()}
        self._assignment = Assignment(replace(problem, sections=immutabledict(closed)), {})
        timed: list[Lesson] = []
        self._untimed: list[Lesson] = []
        for lesson, has_time in self._lessons():
            (timed if has_time else self._untimed).append(lesson)
        self._timed = View(self._assignment, timed)
        self._in_rooms = View(self._assignment, [*timed, *self._untimed])

    def accepting(self, setting: Setting) -> Setting:
        found = self.lasting(setting)
        by_holder = group(found, lambda violation: _holder(setting, violation))
        amounts = {holder: tidy(sum(each.amount for each in own)) for holder, own in by_holder.items()}
        return replace(
            setting, given_amounts=immutabledict(amounts), given_faults=frozenset(map(_facts, found))
        )

    def lasting(self, setting: Setting) -> list[Violation]:
        """What a hard setting counts here that is not just for want of the choices still to be made."""
        rule = CATALOGUE[setting.rule]
        if not setting.is_hard or rule.per_lesson or not rule.can_be_given:
            return []
        counts_rooms = rule.phase == 3 and not rule.weekly
        found = measured(self._in_rooms if counts_rooms else self._timed, setting)
        return [v for v in found if not rule.shortfall or v.lasting or self._is_settled(rule, setting, v)]

    def violations(self) -> Iterator[Violation]:
        timeless = _Timeless(self._assignment, self._untimed)
        found = [
            *broken(self._timed, REQUIREMENTS),
            *broken(timeless, (r for r in REQUIREMENTS if r.name == "room")),
        ]
        for setting in self._problem.settings:
            rule = CATALOGUE[setting.rule]
            if setting.is_hard and rule.per_lesson:
                found += measured(self._timed, setting) + (
                    measured(timeless, setting) if rule.phase == 3 else []
                )
            found += [replace(violation, accepted=True) for violation in self.lasting(setting)]
        return (violation for violation in found if violation.accepted)

    def _lessons(self) -> Iterator[tuple[Lesson, bool]]:
        """Every lesson that is sure to exist, with whether its time is given."""
        problem = self._assignment.problem
        for section in problem.sections.values():
            lengths = [spec.length for spec in section.lessons or ()] or [1] * bool(section.hours)
            for index, length in enumerate(lengths):
                spec = class_spec(self._assignment, section.id, index, length)
                starts = (min(own.at) for _, _, own in spec.members if own.at and own.is_fixed)
                day, start = next(starts) if spec.has_given_time else (0, 0)
                if spec.has_given_time or spec.given_room:
                    lesson = Lesson(section.id, index, day, start, length, spec.given_room)
                    yield completed(problem, lesson), spec.has_given_time

    def _is_settled(self, rule: Rule, setting: Setting, violation: Violation) -> bool:
        """Whether no choice bears on a shortfall. A section's days are open, or the rule would skip it."""
        if rule.scope != "teacher":
            return False
        teachers: Sequence[str] = [_holder(setting, violation)]
        if rule.collective:
            teachers = [teacher.id for teacher in self._problem.balanced(setting)]
        return self._candidates.isdisjoint(teachers)

    @cached_property
    def _candidates(self) -> set[str]:
        """The teachers who could take some open section."""
        open_sections = (section for section in self._problem.sections.values() if section.is_open)
        return {teacher for section in open_sections for teacher in self._problem.able_to_teach(section)}
