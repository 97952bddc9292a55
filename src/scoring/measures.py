"""Which function measures each rule and fixed requirement, and the mean of its amount over the weeks."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ..common.numbers import tidy
from ..domain.rules import CATALOGUE, Setting
from . import cohort_times, fixed, pins, rooms, section_times, staffing, teacher_times
from .view import View
from .violation import Violation, Violations

SCORERS: Mapping[str, Callable[[View, Setting], Violations]] = {
    scorer.__name__: scorer
    for module in (staffing, section_times, teacher_times, cohort_times, rooms)
    for scorer in module.RULES
}


class Requirement(NamedTuple):
    """A fixed requirement, which holds from its `phase` on and is reported under its `name`."""

    phase: int
    name: str
    measure: Callable[[View], Violations]


REQUIREMENTS = (
    Requirement(1, "staffing", fixed.staffing),
    Requirement(1, "pin", pins.teacher_pins),
    Requirement(1, "link", pins.same_teacher),
    Requirement(1, "link", pins.one_staff),
    Requirement(2, "lessons", fixed.lessons),
    Requirement(2, "lesson_time", fixed.lesson_time),
    Requirement(2, "lesson_time", fixed.whole_week),
    Requirement(2, "availability", fixed.availability),
    Requirement(2, "clash", fixed.clash),
    Requirement(2, "pin", pins.time_pins),
    Requirement(2, "pin", pins.pinned_lessons_exist),
    Requirement(2, "link", pins.same_time),
    Requirement(2, "link", lambda view: weekly(view, pins.different_days)),
    Requirement(2, "link", pins.together),
    Requirement(3, "room", fixed.room),
    Requirement(3, "pin", pins.room_pins),
)


def broken(view: View, requirements: Iterable[Requirement]) -> Violations:
    """The violations of fixed requirements, each under the requirement's name."""
    for requirement in requirements:
        yield from (replace(violation, rule=requirement.name) for violation in requirement.measure(view))


def measured(view: View, setting: Setting) -> list[Violation]:
    """All that a setting counts in a plan, each with its rule and cost."""
    rule, scorer, weight = CATALOGUE[setting.rule], SCORERS[setting.rule], setting.weight or 0
    if rule.weekly and rule.phase > 1:
        found = weekly(view, lambda week: scorer(week, setting))
    else:
        found = scorer(view, setting)
    return [
        Violation(
            amount,
            v.message,
            v.who,
            v.when,
            rule.name,
            tidy(amount * weight),
            v.accepted and setting.is_hard,
            v.lasting,
        )
        for v in found
        if (amount := tidy(v.amount))
    ]


def weekly(view: View, measure: Callable[[View], Violations]) -> Violations:
    """What `measure` finds week by week: each finding once, at its weeks' share of the term."""
    if len(view.by_week) == 1:
        yield from measure(view)
        return
    weeks_of: dict[tuple[Violation, int], set[int]] = {}
    for week in view.by_week:
        for violation, times in Counter(measure(week)).items():
            for repeat in range(times):
                weeks_of.setdefault((violation, repeat), set()).update(week.weeks)
    for (violation, _), weeks in weeks_of.items():
        label = view.calendar.weeks_label(weeks)
        message = f"{violation.message.removesuffix('.')} ({label})." if label else violation.message
        yield replace(violation, amount=violation.amount * len(weeks) / view.calendar.weeks, message=message)
