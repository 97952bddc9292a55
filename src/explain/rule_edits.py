"""The edits that ease a hard rule: a higher limit or an exception for some, or softening or ending it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ..domain.names import requirement
from ..domain.plans import Plan
from ..domain.rebasing import rebased
from ..domain.rules import CATALOGUE, Setting
from ..scoring import Violation, score, with_given_accepted
from ..text.language import tr
from .parameters import EXPLANATION
from .proposals import Data, Gravity, Loss, Proposal, Source

_HIGHEST_RAISE = 30


def eased_rule(source: Source, number: int, plan: Plan) -> Iterator[Proposal]:
    """The ways to let `plan` pass the hard setting with this number, the one to offer first."""
    setting = source.problem.settings[number]
    if not (broken := _violations(source, plan, setting)):
        return
    covered, amount = _covered(source, setting), sum(violation.amount for violation in broken)
    culprits = [each for each in covered if any((_scope(setting), each) in v.who for v in broken)]
    is_for_some = 0 < len(culprits) < len(covered) and not CATALOGUE[setting.rule].collective
    if (limit := _limit_needed(source, plan, setting)) is not None:
        yield _raised(source, number, limit, culprits if is_for_some else None)
    elif is_for_some:
        who = source.names.every(_scope(setting), culprits)
        text = tr("Exempt {who} from the rule {rule}.", who=who, rule=requirement(setting))
        edit = _replacing(source, number, _exempting(setting, culprits))
        yield Proposal(text, edit, Loss(reach=len(culprits), bends_a_rule=True, size=amount))
    text = tr("Turn off the rule {rule}.", rule=_rule_and_scope(source, setting))
    yield Proposal(text, _replacing(source, number, {"weight": "off"}), _whole(source, setting, math.inf))
    yield softened(source, number, amount)


def eased_rules(source: Source, plan: Plan) -> list[Proposal]:
    """The first way to ease each hard setting that `plan` breaks."""
    hard = (number for number, setting in enumerate(source.problem.settings) if setting.is_hard)
    return [way for number in hard for way in islice(eased_rule(source, number, plan), 1)]


def softened(source: Source, number: int, amount: float) -> Proposal:
    """A weight in place of `hard`, heavy enough that the rule is still broken as little as can be."""
    setting = source.problem.settings[number]
    weight = _heavy_weight(source, setting.rule)
    text = tr(
        "Make the rule {rule} a wish, with weight {weight} in place of hard.",
        rule=_rule_and_scope(source, setting),
        weight=str(weight),
    )
    return Proposal(text, _replacing(source, number, {"weight": weight}), _whole(source, setting, amount))


def unstaffed(source: Source, sections: Sequence[str]) -> Proposal:
    """Let just these sections stay without a teacher."""
    settings, weight = source.problem.settings_of("unstaffed"), _heavy_weight(source, "unstaffed")
    entries = [
        entry | _exempting(setting, sections) if setting.is_hard else entry
        for setting, entry in zip(settings, source.rule_entries("unstaffed"), strict=True)
    ]
    text = tr(
        "Let {sections} go without a teacher: give the rule unstaffed the weight {weight} there.",
        sections=source.names.every("section", sections),
        weight=str(weight),
    )
    edit = _listing("unstaffed", [*entries, {"weight": weight, "only": list(sections)}])
    return Proposal(text, edit, Loss(Gravity.UNSTAFFED, len(sections)))


def _raised(source: Source, number: int, limit: int, culprits: Sequence[str] | None) -> Proposal:
    setting = source.problem.settings[number]
    size = limit - setting.max
    if culprits is None:
        rule = _rule_and_scope(source, setting)
        text = tr("Raise the limit to {limit} in the rule {rule}.", limit=limit, rule=rule)
        return Proposal(text, _replacing(source, number, {"max": limit}), _whole(source, setting, size))
    text = tr(
        "For {who} alone, raise the limit to {limit} in the rule {rule}.",
        who=source.names.every(_scope(setting), culprits),
        limit=limit,
        rule=requirement(setting),
    )
    own = {"max": limit, "only": list(culprits), "except": None}
    edit = _replacing(source, number, _exempting(setting, culprits), own)
    return Proposal(text, edit, Loss(reach=len(culprits), bends_a_rule=True, size=size))


def _limit_needed(source: Source, plan: Plan, setting: Setting) -> int | None:
    """The lowest `max` that the plan keeps to, if that is all there is to the rule."""
    if set(CATALOGUE[setting.rule].parameters) != {"max"}:
        return None
    limits = range(setting.max + 1, setting.max + _HIGHEST_RAISE)
    return next(
        (limit for limit in limits if not _violations(source, plan, replace(setting, max=limit))), None
    )


def _violations(source: Source, plan: Plan, setting: Setting) -> list[Violation]:
    alone = replace(source.problem, settings=(setting,))
    alone = with_given_accepted(alone) if alone.accept_given else alone
    return [each for each in score(rebased(plan, alone)).violations if each.rule == setting.rule]


def _replacing(source: Source, number: int, *changes: Data) -> Data:
    """The edit that puts one changed copy of a setting in its place for each of `changes`."""
    settings = source.problem.settings
    rule = settings[number].rule
    entries, position = source.rule_entries(rule), sum(each.rule == rule for each in settings[:number])
    if len(entries) == len(changes) == 1 and source.is_typed_once(rule):
        return {"set": {"rules": {rule: changes[0]}}}
    entries[position : position + 1] = [entries[position] | change for change in changes]
    return _listing(rule, entries)


def _listing(rule: str, entries: Sequence[Data]) -> Data:
    """Each entry states its scope, since it would otherwise inherit that of the setting which it replaces."""
    unscoped: Data = {"only": None, "except": None} if CATALOGUE[rule].scope else {}
    return {"set": {"rules": {rule: [unscoped | entry for entry in entries]}}}


def _exempting(setting: Setting, ids: Sequence[str]) -> Data:
    return {"except": sorted(setting.exempt.union(ids))}


def _heavy_weight(source: Source, rule: str) -> int:
    weights = (setting.weight or 0 for setting in source.problem.settings_in(CATALOGUE[rule].phase))
    return math.ceil(max([EXPLANATION.least_soft_weight, *weights]))


def _rule_and_scope(source: Source, setting: Setting) -> str:
    """Where a rule has several settings, those whom it covers tell which one is meant."""
    if len(source.problem.settings_of(setting.rule)) == 1:
        return requirement(setting)
    if who := source.names.some(_scope(setting), _covered(source, setting)):
        return tr("{rule}, where it is hard for {who}", rule=requirement(setting), who=who)
    return tr("{rule}, where it is hard", rule=requirement(setting))


def _whole(source: Source, setting: Setting, size: float) -> Loss:
    return Loss(reach=len(_covered(source, setting) or source.problem.sections), bends_a_rule=True, size=size)


def _covered(source: Source, setting: Setting) -> list[str]:
    entities = getattr(source.problem, f"{_scope(setting)}s") if _scope(setting) else ()
    return list(filter(setting.covers, entities))


def _scope(setting: Setting) -> str:
    return CATALOGUE[setting.rule].scope or ""
