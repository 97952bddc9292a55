"""The smallest edits to a problem that give it a plan, each shown by making the edit and finding one.

Conditions are first dropped from the problem in memory, which is quick, until it has a plan. That plan says
how much of each must go. The edit is then written, read back as any scenario is, and put to the scorer.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from ..chain.chain import Chain
from ..chain.minimal_conflict import minimal_conflict
from ..common.errors import InputError
from ..common.groups import group
from ..domain.errors import NoPlanError
from ..domain.explanation import Condition, Remedy
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..formats.scenario_file import with_edit
from ..portfolio.job import Job
from ..runtime.limits import Limits
from ..scoring import given_violations, score, with_given_accepted
from ..text.language import tr
from ..text.words import count
from .conflicts import ConflictFinder, has_no_assignment
from .edits import family_of, proposals
from .parameters import EXPLANATION
from .pricing import priced
from .proposals import Loss, Proposal, Source, combined
from .relaxing import relaxed
from .rule_edits import eased_rules
from .shortages import shortages

_LAST_RESORTS = ("staffing", "lessons")


class _Verified(NamedTuple):
    loss: Loss
    remedy: Remedy


class Remedies:
    """Finds the remedies of a problem that was loaded and has no plan, solving up to phase `until`."""

    def __init__(self, job: Job, problem: Problem, until: int) -> None:
        self._job, self._problem, self._until = job, problem, until
        self._source = Source(problem)
        self._filed = replace(problem, pins=problem.pins[: self._source.own_pins])
        self._limits = job.limits
        self._start: Plan | None = None
        self._plans: dict[frozenset[Condition], Plan | None] = {}

    def accepting_given(self) -> list[Remedy]:
        """The remedy of `accept_given`, if all that is wrong is what given data breaks by itself."""
        accepting = with_given_accepted(self._problem.without_soft_rules())
        if self._problem.accept_given or not given_violations(accepting):
            return []
        if (plan := self._solved(accepting, None)) is None:
            return []
        advice = tr(
            "Add `accept_given: true`, to accept the {faults} that the given teachers, times and rooms "
            "have by themselves.",
            faults=count(len(score(plan).accepted), "violation"),
        )
        condition = Condition("accept_given", None, tr("Given data must keep to every hard rule."))
        verified = self._verified(
            Proposal(advice, {"set": {"accept_given": True}}, Loss()), [condition], plan
        )
        return [verified.remedy] if verified else []

    def find(self, finder: ConflictFinder, conflict: Sequence[Condition], limits: Limits) -> list[Remedy]:
        """Remedies of each kind in the conflict or, if none is enough, one for several conflicts at once."""
        self._limits = limits
        whole = group(finder.conditions, lambda condition: family_of(self._source, condition))
        families = group(conflict, lambda condition: family_of(self._source, condition))
        found = {key: self._singly(suspects) for key, suspects in families.items()}
        for key, suspects in families.items():
            is_needless = suspects[0].kind in _LAST_RESORTS and any(found.values())
            if not found[key] and not is_needless:
                found[key] = self._together(suspects, whole[key])
        return _best(list(found.values())) or _best([self._across(finder, conflict)])

    def _singly(self, suspects: Sequence[Condition]) -> list[_Verified]:
        """The remedies that give up one condition: first the main way for each, and then the other ways."""
        found: list[list[_Verified]] = []
        for condition in suspects[: 0 if self._is_kept(suspects[0]) else EXPLANATION.max_tries_of_a_kind]:
            if len(found) < EXPLANATION.max_remedies_of_a_kind and (own := self._giving_up([condition])):
                found.append(own)
        found.sort(key=lambda own: own[0].loss)
        return [each for ways in zip_longest(*found) for each in ways if each]

    def _together(self, suspects: Sequence[Condition], family: Sequence[Condition]) -> list[_Verified]:
        """Where the same contradiction comes up many times, as few of a whole family as will do."""
        if self._plan_without(family) is None:
            return []
        is_priced = priced(self._source, self._problem, family) is not self._problem
        if is_priced or self._is_kept(family[0]):  # a price finds the few, and choices are kept as a whole
            return self._giving_up(family)
        likeliest_last = [*(each for each in family if each not in suspects), *suspects]
        return self._giving_up(self._fewest(likeliest_last))

    def _across(self, finder: ConflictFinder, conflict: Sequence[Condition]) -> list[_Verified]:
        """One condition from each conflict in turn, until no conflict is left."""
        dropped: list[Condition] = []
        while conflict and not self._limits.is_over():
            first = conflict[0]
            dropped += filter(self._is_kept, finder.conditions) if self._is_kept(first) else [first]
            if self._plan_without(dropped):
                kept = list(filter(self._is_kept, dropped))
                return self._giving_up(dropped if kept else self._fewest(dropped))
            conflict, _ = finder.minimal([c for c in finder.conditions if c not in dropped], self._limits)
        return []

    def _fewest(self, dropped: Sequence[Condition]) -> list[Condition]:
        """A minimal correction set. The deletion that shrinks a conflict serves, with the test reversed."""
        return minimal_conflict(dropped, lambda part: bool(part) and self._plan_without(part) is not None)

    def _giving_up(self, dropped: Sequence[Condition]) -> list[_Verified]:
        if (plan := self._plan_without(dropped)) is None:
            return []
        plan = self._sparing(dropped, plan)
        offered = proposals(self._source, dropped, plan)
        found = list(filter(None, (self._verified(proposal, dropped, plan) for proposal in offered)))
        if not found and offered and (mended := self._mended(offered[0], dropped, plan)):
            return list(filter(None, [self._verified(mended, dropped, plan)]))
        return found

    def _mended(self, proposal: Proposal, dropped: Sequence[Condition], plan: Plan) -> Proposal | None:
        """An edit may make a rule bite, as a lower maximum changes a full load. That rule is eased too."""
        if any(condition.kind == "lessons" for condition in dropped):  # the plan still staffs those sections
            return None
        with suppress(InputError):
            more = eased_rules(Source(self._edited(proposal)), plan)
            return combined([proposal, *more]) if more else None
        return None

    def _plan_without(self, dropped: Sequence[Condition]) -> Plan | None:
        if (key := frozenset(dropped)) not in self._plans:
            is_over = self._limits.is_over()
            self._plans[key] = None if is_over else self._solved(relaxed(self._problem, dropped), self._start)
            self._start = self._plans[key] or self._start  # most of it will serve the next try too
        return self._plans[key]

    def _sparing(self, dropped: Sequence[Condition], plan: Plan) -> Plan:
        """A plan that breaks the dropped conditions as little as a short search finds, and no others."""
        eased = plan.problem
        if (problem := priced(self._source, eased, dropped)) is eased:
            return plan
        better = rebased(self._solved(problem, plan) or plan, eased)
        return better if score(better).feasible else plan

    def _verified(self, proposal: Proposal, dropped: Sequence[Condition], plan: Plan) -> _Verified | None:
        """The remedy, if the problem that the very edit makes has a plan. It is most often `plan` itself."""
        try:
            edited = self._edited(proposal)
        except InputError:
            return None
        if any(pin.section not in edited.sections for pin in edited.pins):  # the request would be refused
            return None
        valid: Plan | None = rebased(plan, edited)
        if valid is None or not score(valid).feasible:
            valid = self._solved(edited.without_soft_rules(), plan)
        if valid is None:
            return None
        shown = without_runs(rebased(valid, self._problem))
        broken = tuple(violation.message for violation in score(shown).violations)
        remedy = Remedy(
            proposal.sentence, tuple(dropped), broken, shown, proposal.edit, proposal.withdrawn, edited
        )
        return _Verified(proposal.loss, remedy)

    def _edited(self, proposal: Proposal) -> Problem:
        """The file's problem under the edit, with the pins of the request that still stand."""
        edited = with_edit(self._filed, proposal.edit) if proposal.edit else self._filed
        withdrawn = {condition.key for condition in proposal.withdrawn}
        asked = list(enumerate(self._problem.pins))[self._source.own_pins :]
        return edited.with_pins(pin for n, pin in asked if n not in withdrawn)

    def _solved(self, problem: Problem, start: Plan | None) -> Plan | None:
        if self._limits.is_over() or shortages(problem, self._until):
            return None
        if has_no_assignment(self._job, problem, self._limits.within(EXPLANATION.refuting_seconds)):
            return None
        limits = self._limits.within(EXPLANATION.remedy_seconds)
        brief = replace(limits, enough=limits.now() + EXPLANATION.remedy_shrinking_seconds)
        with suppress(NoPlanError):
            start = start and without_runs(rebased(start, problem))
            return Chain(self._job.for_subproblem(brief), problem, self._until, start).from_scratch()
        return None

    def _is_kept(self, condition: Condition) -> bool:
        return (
            isinstance(condition.key, int)
            and condition.kind == "pin"
            and self._problem.pins[condition.key].kept
        )


def _best(families: Sequence[Sequence[_Verified]]) -> list[Remedy]:
    """Those that give up least. Each family has its first considered before any has a second."""
    chosen: dict[str, _Verified] = {}
    for round_ in zip_longest(*families):
        for each in sorted(filter(None, round_), key=lambda verified: verified.loss):
            if len(chosen) < EXPLANATION.max_remedies:
                chosen.setdefault(each.remedy.message, each)
    return [each.remedy for each in sorted(chosen.values(), key=lambda verified: verified.loss)]
