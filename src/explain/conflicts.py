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
        whole = self._with(held)
        cheapest_first = (self._counts, self._teachers, self._times)
        cheap = next((test for test in cheapest_first if test(whole)), self._plan)
        few_sections = self._shrunk(held, cheap, rough=True)
        conflict = self._shrunk(few_sections, cheap)
        self._undecided = False
        # What the cheap test needed, a whole solve may not. Only that one finds the plans that prove it.
        conflict = self._shrunk(conflict, self._plan)
        if needs_every_section(conflict):
            conflict = [
                condition
                for condition in conflict
                if condition.kind != "lessons" or _concerns(condition, conflict)
            ]
        return conflict, not self._undecided

    def _shrunk(self, held: Sequence[Condition], test: _Test, rough: bool = False) -> list[Condition]:
        """Lessons go first and alone when `rough`, since every later test is then on a small problem."""
        lessons = [condition for condition in held if condition.kind == "lessons"]
        others = [condition for condition in held if condition.kind != "lessons"]
        if rough:
            plain = [condition for condition in others if not needs_every_section([condition])]
            others = plain if len(plain) == len(others) or test(self._with(plain + lessons)) else others
        else:
            others = minimal_conflict(others, lambda part: test(self._with(part + lessons)))
        if not needs_every_section(others):
            lessons = minimal_conflict(lessons, lambda part: test(self._with(others + part)))
        return others + lessons

    def _with(self, held: Sequence[Condition]) -> Problem:
        kept = set(held)
        return relaxed(self._problem, (condition for condition in self.conditions if condition not in kept))

    def _counts(self, problem: Problem) -> bool:
        return not self._limits.is_over() and bool(shortages(problem, self._until))

    def _teachers(self, problem: Problem) -> bool:
        brief = self._limits.within(EXPLANATION.test_seconds)
        return is_infeasible(self._job, lambda: staffing_model(problem, (), brief).model, brief)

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


def _concerns(lessons: Condition, conflict: Sequence[Condition]) -> bool:
    """Whether a section is worth naming, where all sections had to stay in the problem."""
    named = {ref for condition in conflict if condition.kind != "lessons" for ref in condition.who}
    return not named.isdisjoint(lessons.who)
