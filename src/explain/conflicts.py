"""Cutting a problem's conditions down to a few that cannot hold together.

An engine's own IIS or conflict is a set of rows, and most conditions have none: an unavailable time is simply
a variable that was never made. So conditions are taken out of the problem itself, and either engine
re-checks what is left.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..chain.chain import Chain
from ..chain.minimal_conflict import minimal_conflict
from ..classes.candidates import forced_assignment
from ..domain.errors import InfeasibleError, TimeLimitError
from ..domain.explanation import Condition
from ..domain.problem import Problem
from ..phase1 import staffing_model
from ..phase2 import timetable_model
from ..portfolio.exact import is_infeasible
from ..portfolio.job import Job
from ..runtime.limits import Limits
from .conditions import conditions_of
from .parameters import EXPLANATION
from .relaxing import needs_every_section, relaxed
from .shortages import shortages

_Test = Callable[[Problem], bool]
_Shrink = Callable[[Sequence[Condition], Callable[[list[Condition]], bool]], list[Condition]]


class ConflictFinder:
    """Finds minimal conflicts among the `conditions` of one problem, solved up to phase `until`.

    A test that runs out of time answers no, which only leaves a conflict larger.
    """

    def __init__(self, job: Job, problem: Problem, until: int) -> None:
        self._job, self._problem, self._until = job, problem, until
        self.conditions = conditions_of(problem)
        self._limits = job.limits
        self._undecided = False

    def minimal(self, held: Sequence[Condition], limits: Limits) -> tuple[list[Condition], bool]:
        """A part of the contradictory `held`, and whether it is proven that no condition of it can go."""
        self._limits = limits
        held = self._around_a_count(held)
        cheapest_first = (self._counts, self._teachers, self._times)
        cheap = next((test for test in cheapest_first if self._fails(test, held)), self._plan)
        few_sections = self._shrunk(held, cheap, minimal_conflict, rough=True)
        conflict = self._shrunk(few_sections, cheap, minimal_conflict)
        self._undecided = False
        # What the cheap test needed, a whole solve may not. Only that one finds the plans that prove it.
        conflict = self._shrunk(conflict, self._plan, _one_by_one)
        if needs_every_section(conflict):
            conflict = [
                condition
                for condition in conflict
                if condition.kind != "lessons" or _concerns(condition, conflict)
            ]
        return conflict, not self._undecided

    def _around_a_count(self, held: Sequence[Condition]) -> Sequence[Condition]:
        """Only the conditions on those whom a failed count names, and the lessons, if it fails on those."""
        if not (found := shortages(self._with(held), self._until)):
            return held
        blamed = set(found[0].who)
        near = [each for each in held if each.kind == "lessons" or not each.who or each.who[0] in blamed]
        return near if self._fails(self._counts, near) else held

    def _shrunk(
        self, held: Sequence[Condition], test: _Test, shrink: _Shrink, rough: bool = False
    ) -> list[Condition]:
        """Lessons go first and alone when `rough`, since every later test is then on a small problem."""
        lessons = [condition for condition in held if condition.kind == "lessons"]
        others = [condition for condition in held if condition.kind != "lessons"]
        if rough:
            plain = [condition for condition in others if not needs_every_section([condition])]
            others = plain if len(plain) == len(others) or self._fails(test, plain + lessons) else others
        else:
            others = shrink(others, lambda part: self._fails(test, part + lessons))
        if not needs_every_section(others):
            lessons = shrink(lessons, lambda part: self._fails(test, others + part))
        return others + lessons

    def _fails(self, test: _Test, held: Sequence[Condition]) -> bool:
        """Whether the test proves that these conditions cannot hold together."""
        if self._limits.is_over():
            self._undecided = True
            return False
        return test(self._with(held))

    def _with(self, held: Sequence[Condition]) -> Problem:
        kept = set(held)
        return relaxed(self._problem, (condition for condition in self.conditions if condition not in kept))

    def _counts(self, problem: Problem) -> bool:
        return bool(shortages(problem, self._until))

    def _teachers(self, problem: Problem) -> bool:
        return has_no_assignment(self._job, problem, self._limits.within(EXPLANATION.test_seconds))

    def _times(self, problem: Problem) -> bool:
        """With only the teachers who are beyond choice. Others' sections might fill their idle slots."""
        settings = tuple(
            setting for setting in problem.settings if setting not in problem.mendable_by_sections
        )
        assignment = forced_assignment(replace(problem, settings=settings))
        brief = self._limits.within(EXPLANATION.test_seconds)
        return self._until > 1 and is_infeasible(
            self._job, lambda: timetable_model(assignment, brief).model, brief
        )

    def _plan(self, problem: Problem) -> bool:
        job = self._job.for_subproblem(self._limits.within(2 * EXPLANATION.test_seconds))
        try:
            Chain(job, problem, self._until).from_scratch()
        except InfeasibleError:
            return True
        except TimeLimitError:
            self._undecided = True
        return False


def has_no_assignment(job: Job, problem: Problem, limits: Limits) -> bool:
    """Whether phase 1's model proves it, which is far quicker than a solve that searches first."""
    return is_infeasible(job, lambda: staffing_model(problem, (), limits).model, limits)


def _one_by_one(items: Sequence[Condition], contradict: Callable[[list[Condition]], bool]) -> list[Condition]:
    """Plain deletion, which takes half the tests of `minimal_conflict` where nearly every item is needed."""
    conflict = list(items)
    for item in items:
        if contradict(rest := [each for each in conflict if each != item]):
            conflict = rest
    return conflict


def _concerns(lessons: Condition, conflict: Sequence[Condition]) -> bool:
    """Whether a section is worth naming, where all sections had to stay in the problem."""
    named = {ref for condition in conflict if condition.kind != "lessons" for ref in condition.who}
    return not named.isdisjoint(lessons.who)
