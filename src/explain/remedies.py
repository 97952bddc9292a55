"""The smallest changes to a problem that give it a plan, each shown by finding one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..chain.chain import Chain
from ..domain.calendar import SECTION_SHIFTS
from ..domain.entities import Ref
from ..domain.errors import InfeasibleError, NoPlanError, TimeLimitError
from ..domain.explanation import Condition, Remedy
from ..domain.meetings import Times
from ..domain.plans import Plan, lessons_of
from ..domain.problem import Problem
from ..domain.rebasing import rebased, without_runs
from ..domain.rules import CATALOGUE, Setting
from ..portfolio.job import Job
from ..runtime.limits import Limits
from ..scoring import Violation, given_violations, score, with_given_accepted
from ..text.language import tr
from ..text.words import count, listing, named
from .conflicts import ConflictFinder
from .parameters import EXPLANATION
from .relaxing import relaxed
from .shortages import shortages


class Remedies:
    """Finds the remedies of a problem without a plan, solving up to phase `until` from any `start`."""

    def __init__(self, job: Job, problem: Problem, until: int, start: Plan | None) -> None:
        self._job, self._problem, self._until, self._start = job, problem, until, start

    def find(self, finder: ConflictFinder, conflict: Sequence[Condition], limits: Limits) -> list[Remedy]:
        """Single conditions of the conflict or, if other contradictions are left, one from each of them."""
        found: list[Remedy] = []
        refuted = []
        for condition in conflict:
            alike = sum(remedy.conditions[0].kind == condition.kind for remedy in found)
            if len(found) < EXPLANATION.max_remedies and alike < EXPLANATION.max_remedies_of_a_kind:
                try:
                    found.append(self._verified([condition], limits))
                except InfeasibleError:
                    refuted.append(condition)
                except TimeLimitError:
                    continue
        return found or list(self._several(finder, refuted[:1], limits))

    def accepting_given(self, limits: Limits) -> list[Remedy]:
        """The remedy of `accept_given`, if all that is wrong is what given data breaks by itself."""
        accepting = with_given_accepted(self._problem.without_soft_rules())
        if self._problem.accept_given or not given_violations(accepting) or shortages(accepting, self._until):
            return []
        try:
            plan, broken = self._solved(accepting, limits)
        except NoPlanError:
            return []
        advice = tr(
            "Add `accept_given: true`, to accept the {faults} that the given teachers, times and rooms "
            "have by themselves.",
            faults=count(len(score(rebased(plan, accepting)).accepted), "violation"),
        )
        condition = Condition("accept_given", None, tr("Given data must keep to every hard rule."))
        return [Remedy(advice, (condition,), tuple(violation.message for violation in broken), plan)]

    def _several(self, finder: ConflictFinder, dropped: list[Condition], limits: Limits) -> Iterator[Remedy]:
        while dropped and not limits.is_over():
            conflict, _ = finder.minimal([c for c in finder.conditions if c not in dropped], limits)
            if not conflict:
                return
            dropped = [*dropped, conflict[0]]
            try:
                yield self._verified(dropped, limits)
            except InfeasibleError:
                continue
            except TimeLimitError:
                pass
            return

    def _verified(self, dropped: Sequence[Condition], limits: Limits) -> Remedy:
        eased = relaxed(self._problem, dropped)
        if shortages(eased, self._until):
            raise InfeasibleError("")
        for condition in dropped:
            eased = _priced(self._problem, eased, condition)
        plan, broken = self._solved(eased, limits)
        advice = " ".join(_advice(plan, condition, broken) for condition in dropped)
        return Remedy(advice, tuple(dropped), tuple(violation.message for violation in broken), plan)

    def _solved(self, eased: Problem, limits: Limits) -> tuple[Plan, Sequence[Violation]]:
        """A plan of the eased problem, as a plan of the problem itself, and what it breaks there."""
        brief = replace(
            limits.within(EXPLANATION.remedy_seconds),
            enough=limits.now() + EXPLANATION.remedy_shrinking_seconds,
        )
        start = self._start and rebased(self._start, eased)
        found = Chain(self._job.for_subproblem(brief), eased, self._until, start).from_scratch()
        plan = without_runs(rebased(found, self._problem))
        return plan, score(plan).violations


def _priced(problem: Problem, eased: Problem, condition: Condition) -> Problem:
    """Price what was dropped, where it has a size, so that the plan gives up no more than it must."""
    kind, names = condition.kind, frozenset(ref.id for ref in condition.who)
    price: Setting | None = None
    if kind in CATALOGUE and isinstance(condition.key, tuple):
        price = replace(
            problem.settings[condition.key[0]], weight=1, only=names if kind != "load_spread" else None
        )
    elif kind in ("min_hours", "max_hours"):
        teacher = replace(eased.teachers[min(names)], **{kind: getattr(problem.teachers[min(names)], kind)})
        settings = (
            replace(s, exempt=s.exempt | names) if s.rule == "teaching_hours" else s for s in eased.settings
        )
        eased = replace(
            eased, teachers=immutabledict({**eased.teachers, teacher.id: teacher}), settings=tuple(settings)
        )
        price = Setting("teaching_hours", 1, names)
    elif kind == "unavailable" and condition.who[0].kind == "teacher":
        if not problem.is_hard("teacher_avoid", min(names)):
            teacher = replace(eased.teachers[min(names)], avoid=_barred(problem, condition))
            eased = replace(eased, teachers=immutabledict({**eased.teachers, teacher.id: teacher}))
            price = Setting("teacher_avoid", 1, names)
    elif kind in ("closed", "shift", "unavailable"):
        sections = (
            s.id for s in problem.sections.values() if not names or not names.isdisjoint([s.id, *s.cohorts])
        )
        price = Setting(
            "slot_cost",
            1,
            frozenset(sections),
            costs=immutabledict(dict.fromkeys(_barred(problem, condition), 1)),
        )
    return replace(eased, settings=(*eased.settings, price)) if price else eased


def _barred(problem: Problem, condition: Condition) -> Times:
    calendar = problem.calendar
    if condition.kind == "closed":
        return calendar.closed
    kind, name = condition.who[0]
    entity = getattr(problem, f"{kind}s")[name]
    if condition.kind == "shift":
        return frozenset(
            t for t in calendar.times if calendar.slots[t[1]].shift not in SECTION_SHIFTS[entity.shift]
        )
    return frozenset(entity.unavailable)


def _advice(plan: Plan, condition: Condition, broken: Sequence[Violation]) -> str:
    kind, name = condition.who[0] if condition.who else Ref("", "")
    own = [violation for violation in broken if not condition.who or condition.who[0] in violation.who]
    if condition.kind in ("closed", "unavailable", "shift"):
        lessons = lessons_of(plan, Ref(kind, name)) if name else plan.lessons
        used = _barred(plan.problem, condition) & {time for lesson in lessons for time in lesson.times}
        times = listing(plan.problem.calendar.labels(used))
        if condition.kind == "closed":
            return tr("Open the calendar at {times}.", times=times)
        if condition.kind == "shift":
            return tr("Let section {id} meet outside its shift, at {times}.", id=name, times=times)
        return tr("{who}: free {times}.", who=named(kind, name), times=times)
    if condition.kind in ("min_hours", "max_hours"):
        hours = plan.assignment.hours(name)
        return tr("Set the {field} of teacher {id} to {hours}.", field=condition.kind, id=name, hours=hours)
    if condition.kind == "staffing":
        return tr("Leave section {id} without a teacher, or hire one.", id=name)
    if condition.kind == "lessons":
        return tr("Do not offer section {id}.", id=name)
    if condition.kind in CATALOGUE and (exceptions := [v.message for v in own if v.rule == condition.kind]):
        return tr(
            "Allow this exception to {rule}: {what}", rule=condition.kind, what=" ".join(exceptions[:3])
        )
    return tr("Drop this: {what}", what=condition.message)
