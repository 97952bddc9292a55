"""From conditions that a plan does without, to the edits of the problem that would make that plan valid."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from itertools import count as counting
from typing import cast

from ..common.groups import group
from ..common.numbers import tidy
from ..domain.entities import Need, RoomDemand
from ..domain.explanation import Condition
from ..domain.names import in_full
from ..domain.plans import Plan
from ..text.language import tr
from . import rule_edits, time_edits
from .conditions import required_features, room_wishes
from .proposals import Data, Gravity, Loss, Proposal, Source, combined, listed, setting_fields

_Editor = Callable[[Source, Condition, Plan], Iterator[Proposal]]


def family_of(source: Source, condition: Condition) -> Hashable:
    """What conditions share if they are given up in the same way: a kind, and for a rule its setting."""
    if condition.kind == "pin":
        number = cast(int, condition.key)
        return "pin", number >= source.own_pins, source.problem.pins[number].kept
    return condition.kind, setting_number(condition)


def setting_number(condition: Condition) -> int | None:
    """The position of the setting that a rule's condition comes from. Other conditions have none."""
    return (
        condition.key[0] if isinstance(condition.key, tuple) and isinstance(condition.key[0], int) else None
    )


def proposals(source: Source, dropped: Sequence[Condition], plan: Plan) -> list[Proposal]:
    """Each is meant to be enough alone, and the first is the one to offer first.

    `plan` is a valid plan of the problem without the `dropped` conditions.
    """
    families = group(dropped, lambda condition: family_of(source, condition)).values()
    ways = [own for family in families if (own := list(filter(None, _ways(source, family, plan))))]
    return ways[0] if len(ways) == 1 else list(filter(None, [combined([own[0] for own in ways])]))


def _ways(source: Source, family: Sequence[Condition], plan: Plan) -> Iterator[Proposal | None]:
    kind, ids = family[0].kind, [str(condition.key) for condition in family]
    if (number := setting_number(family[0])) is not None:
        yield from rule_edits.eased_rule(source, number, plan)
    elif kind == "pin" and cast(int, family[0].key) >= source.own_pins:
        yield _withdrawn(source, family)
    elif kind in ("pin", "link", "conflict"):
        yield _without_relations(source, family)
    elif kind == "staffing":
        yield rule_edits.unstaffed(source, ids)
        yield _hired(source, ids)
    elif kind == "lessons":
        text = tr("Do not offer {sections}.", sections=source.names.every("section", ids))
        yield Proposal(text, {"remove": {"sections": ids}}, Loss(Gravity.CANCELLED, len(ids)))
    else:
        yield (own := combined([each for one in family for each in _EDITORS[kind](source, one, plan)]))
        if own and kind in ("min_hours", "max_hours"):
            yield from _soft_hours(source, ids, own.loss.size)


def _withdrawn(source: Source, pins: Sequence[Condition]) -> Proposal:
    if source.problem.pins[cast(int, pins[0].key)].kept:
        text = tr("Do not keep the choices of the earlier plan; ask for the least change instead.")
        return Proposal(text, {}, Loss(reach=len(pins), size=math.inf), tuple(pins))
    text = " ".join(
        tr("Leave this pin out of the request: {what}.", what=pin.among[1]) for pin in pins if pin.among
    )
    return Proposal(text, {}, Loss(reach=len(pins), size=len(pins)), tuple(pins))


def _without_relations(source: Source, family: Sequence[Condition]) -> Proposal:
    """A scenario removes all the pins, links or conflicts of a section, so the others are added again."""
    kind, sections = family[0].kind, list(dict.fromkeys(condition.who[0].id for condition in family))
    numbers, pairs = {each.key for each in family}, [{ref.id for ref in each.who} for each in family]
    others = []
    for number, record in enumerate(source.records(f"{kind}s")):
        named = set(listed(record.get("section", record.get("sections"))))
        is_dropped = named in pairs if kind == "conflict" else number in numbers
        owners = {name if name in source.problem.sections else name.split("#")[0].strip() for name in named}
        if not is_dropped and not owners.isdisjoint(sections):
            others.append(record)
    edit = {"remove": {f"{kind}s": sections}} | ({"add": {f"{kind}s": others}} if others else {})
    return Proposal(" ".join(map(_removal, family)), edit, Loss(reach=len(family), size=len(family)))


def _removal(condition: Condition) -> str:
    if condition.kind == "pin" and condition.among:
        return tr("Remove this pin: {what}.", what=condition.among[1])
    if condition.kind == "link":
        return tr("Remove this link: {what}", what=condition.message)
    return tr("Remove this conflict: {what}", what=condition.message)


def _hired(source: Source, sections: Sequence[str]) -> Proposal:
    new_id = next(each for n in counting(1) if (each := f"new-{n}") not in source.problem.teachers)
    teacher = {"id": new_id, "can_teach": list(sections), "min_hours": 0, "balanced": False}
    text = tr(
        "Add a teacher, {id}, who can teach only {sections}, has no minimum hours and is not balanced.",
        id=new_id,
        sections=source.names.every("section", sections),
    )
    return Proposal(text, {"add": {"teachers": [teacher]}}, Loss(Gravity.HIRED, len(sections)))


def _hours(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    teacher = source.problem.teachers[condition.who[0].id]
    # A sentence shows two decimals, and the edit must be the figure that it shows.
    outward = math.floor if condition.kind == "min_hours" else math.ceil
    old, new = (
        getattr(teacher, condition.kind),
        tidy(outward(tidy(plan.assignment.hours(teacher.id) * 100)) / 100),
    )
    values = {"who": source.names.of("teacher", teacher.id), "old": old, "new": new}
    if condition.kind == "min_hours" and new < old:
        text = tr("Lower the minimum hours of {who} from {old} to {new}.", **values)
        heading = tr("Lower the minimum hours of these")
    elif condition.kind == "max_hours" and new > old:
        text = tr("Raise the maximum hours of {who} from {old} to {new}.", **values)
        heading = tr("Raise the maximum hours of these")
    else:
        return
    edit = setting_fields("teacher", teacher.id, **{condition.kind: new})
    among = heading, tr("{who} from {old} to {new}", **values)
    yield Proposal(text, edit, Loss(size=max(1, tidy(abs(new - old)))), among=among)


def _soft_hours(source: Source, teachers: Sequence[str], amount: float) -> Iterator[Proposal]:
    for number, setting in enumerate(source.problem.settings):
        if setting.rule == "teaching_hours" and all(map(setting.binds, teachers)):
            yield rule_edits.softened(source, number, amount + 1)  # no limit is sure to hold any more


def _obligations(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    teacher = source.problem.teachers[condition.who[0].id]
    sections = source.problem.sections.values()
    lost = [each for each in sections if each.is_open and teacher.id not in plan.teachers[each.id]]
    if not (gone := sorted(teacher.must_teach.intersection(name for each in lost for name in each.names))):
        return
    values = {"who": source.names.of("teacher", teacher.id), "what": in_full(source.names.taught(gone))}
    fields = {"must_teach": sorted(teacher.must_teach.difference(gone))}
    text = tr("Take {what} off what {who} must teach.", **values)
    if teacher.can_teach is not None and not teacher.can_teach.issuperset(gone):
        fields["can_teach"] = _with_skills(source, teacher.id, gone)
        text = tr("Move {what} from what {who} must teach to what they can teach.", **values)
    yield Proposal(text, setting_fields("teacher", teacher.id, **fields), Loss(size=len(gone)))


def _skills(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    teacher = source.problem.teachers[condition.who[0].id]
    chosen = (s for s in source.problem.sections.values() if s.is_open and teacher.id in plan.teachers[s.id])
    if new := [section.id for section in chosen if not teacher.can(section)]:
        who, what = source.names.of("teacher", teacher.id), source.names.every("section", new)
        edit = setting_fields("teacher", teacher.id, can_teach=_with_skills(source, teacher.id, new))
        yield Proposal(
            tr("Add {what} to what {who} can teach.", what=what, who=who), edit, Loss(size=len(new))
        )


def _with_skills(source: Source, teacher: str, more: Iterable[str]) -> list[str]:
    """The typed list is extended, since it may name what is not offered this term."""
    return list(dict.fromkeys([*listed(source.record("teacher", teacher).get("can_teach")), *more]))


def _teacher_needs(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    teacher = source.problem.teachers[condition.who[0].id]
    wishes = list(required_features(teacher.needs))
    edit = setting_fields("teacher", teacher.id, needs=_wished(teacher.needs))
    yield Proposal(_any_room(source.names.of("teacher", teacher.id), wishes), edit, Loss(size=len(wishes)))


def _section_needs(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    section = source.problem.sections[condition.who[0].id]
    record, wishes = source.record("section", section.id), room_wishes(source.names, section)
    fields = _undemanding(record, section.demand) | ({"campus": None} if section.campus else {})
    typed = [each if isinstance(each, dict) else {"length": each} for each in record.get("lessons", ())]
    specs = zip(typed, section.lessons or (), strict=False)
    if (lessons := [lesson | _undemanding(lesson, spec.demand) for lesson, spec in specs]) != typed:
        fields["lessons"] = lessons
    edit = setting_fields("section", section.id, **fields)
    yield Proposal(_any_room(source.names.of("section", section.id), wishes), edit, Loss(size=len(wishes)))


def _undemanding(record: Data, demand: RoomDemand) -> Data:
    """The fields of a record that require something of a room, emptied. Mere wishes stay."""
    emptied = {"rooms": None, "needs": _wished(demand.needs)} | (
        {"room_type": None} if demand.takes_room else {}
    )
    return {key: value for key, value in emptied.items() if key in record}


def _wished(needs: Iterable[Need]) -> list[Data]:
    return [asdict(need) for need in needs if need.level != "required"]


def _any_room(who: str, wishes: Iterable[str]) -> str:
    return tr("For {who}, no longer require a room {wishes}.", who=who, wishes=in_full(wishes))


_EDITORS: Mapping[str, _Editor] = {
    "unavailable": time_edits.freed,
    "closed": time_edits.opened,
    "shift": time_edits.any_shift,
    "at": time_edits.moved,
    "patterns": time_edits.further_pattern,
    "min_hours": _hours,
    "max_hours": _hours,
    "must_teach": _obligations,
    "can_teach": _skills,
    "needs": _teacher_needs,
    "room": _section_needs,
}
