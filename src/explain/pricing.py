"""A price on the conditions that were dropped, so that a plan gives up no more of them than it must."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..domain.entities import Teacher
from ..domain.explanation import Condition
from ..domain.meetings import Times
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting
from .edits import setting_number
from .proposals import Source


def priced(source: Source, eased: Problem, dropped: Sequence[Condition]) -> Problem:
    """`eased` with a soft rule for each dropped condition that has a size, or else `eased` itself."""
    problem = source.problem
    teachers, prices = dict(eased.teachers), list(_on_rules(problem, dropped))
    for condition in dropped:
        if condition.who and condition.who[0].kind == "teacher":
            teacher = teachers[condition.who[0].id]
            teachers[teacher.id], own = _on_teacher(source, teacher, condition.kind)
            prices += own
        elif barred := _barred(problem, condition):
            prices.append(_on_slots(problem, condition, barred))
    if not prices:
        return eased
    soft_hours = frozenset().union(*(each.only or () for each in prices if each.rule == "teaching_hours"))
    hard = (
        replace(s, exempt=s.exempt | soft_hours) if s.rule == "teaching_hours" else s for s in eased.settings
    )
    return replace(eased, teachers=immutabledict(teachers), settings=(*hard, *prices))


def _on_rules(problem: Problem, dropped: Sequence[Condition]) -> Iterable[Setting]:
    for number in sorted({number for each in dropped if (number := setting_number(each)) is not None}):
        setting = problem.settings[number]
        ids = frozenset(ref.id for each in dropped if setting_number(each) == number for ref in each.who)
        yield replace(
            setting, weight=1, only=setting.only if CATALOGUE[setting.rule].collective else ids or None
        )


def _on_teacher(source: Source, eased: Teacher, kind: str) -> tuple[Teacher, list[Setting]]:
    """The teacher with the data that the prices read, and those prices."""
    teacher, only = source.problem.teachers[eased.id], frozenset({eased.id})
    if kind in ("min_hours", "max_hours"):
        return replace(eased, **{kind: getattr(teacher, kind)}), [Setting("teaching_hours", 1, only)]
    if kind == "must_teach":
        return replace(eased, prefers=(teacher.must_teach,)), [Setting("preference", 1, only, ranks=(-1,))]
    if kind == "can_teach":
        price = Setting("preference", 1, only, ranks=(0,), unlisted=1)
        return replace(eased, prefers=(teacher.must_teach.union(teacher.can_teach or ()),)), [price]
    if kind == "unavailable" and not source.problem.is_hard("teacher_avoid", teacher.id):
        # Phase 1 comes before the price of a slot, so it is told to give them few sections.
        prices = [Setting("teacher_avoid", 1, only), Setting("preference", 1, only, ranks=(1,), unlisted=1)]
        return replace(eased, avoid=teacher.unavailable, wants=frozenset()), prices
    return eased, []


def _barred(problem: Problem, condition: Condition) -> Times:
    """The slots that a condition keeps lessons out of."""
    calendar = problem.calendar
    if condition.kind == "closed":
        return calendar.closed
    if condition.kind == "unavailable":
        kind, entity_id = condition.who[0]
        return frozenset(getattr(problem, f"{kind}s")[entity_id].unavailable)
    if condition.kind == "at":
        specs = problem.sections[condition.who[0].id].lessons or ()
        own = {(day, slot + n) for spec in specs for day, slot in spec.at or () for n in range(spec.length)}
        return frozenset(calendar.times) - own
    return frozenset()


def _on_slots(problem: Problem, condition: Condition, barred: Times) -> Setting:
    sections = problem.sections.values()
    kind, entity_id = condition.who[0] if condition.who else ("", "")
    only = {"section": [entity_id], "cohort": [each.id for each in sections if entity_id in each.cohorts]}
    costs = immutabledict(dict.fromkeys(barred, 1))
    return Setting("slot_cost", 1, frozenset(only[kind]) if kind in only else None, costs=costs)
