"""Puts an explanation together within the time that is left."""

from dataclasses import replace

from ..domain.explanation import Explanation
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..portfolio.job import Job
from ..text.language import tr
from .conflicts import ConflictFinder
from .partial import best_partial
from .remedies import Remedies
from .shortages import shortages

_CORE_SHARE, _PARTIAL_SHARE = 0.5, 0.5
_SECONDS_AFTER_A_COUNT = 5  # a failed count is the explanation already; its conflict only leads to remedies
_MOST_NAMED = 200  # a longer list is the whole problem over again


def explain(
    job: Job, problem: Problem, until: int, with_partial: bool = True
) -> tuple[Explanation, Plan | None]:
    """For a problem that is known to have no plan. Also gives the best partial plan, if that is wanted."""
    limits, quiet = job.limits, job.for_subproblem(job.limits)
    explanation = Explanation(tuple(shortages(problem, until)))
    job.activity(tr("Finding the cause"))
    accepting = Remedies(quiet, problem, until, None).accepting_given(limits)
    finder, seconds = ConflictFinder(quiet, problem, until), limits.seconds_left * _CORE_SHARE
    seconds = min(seconds, _SECONDS_AFTER_A_COUNT) if explanation.shortages or accepting else seconds
    conflict, irreducible = finder.minimal(finder.conditions, limits.within(seconds))
    if irreducible or len(conflict) <= _MOST_NAMED:
        explanation = replace(explanation, conditions=tuple(conflict), irreducible=irreducible)
    partial = None
    if with_partial:
        job.activity(tr("Planning as much as can be"))
        partial = best_partial(quiet, problem, until, limits.within(limits.seconds_left * _PARTIAL_SHARE))
    job.activity(tr("Trying remedies"))
    remedies = Remedies(quiet, problem, until, partial).find(finder, explanation.conditions, limits)
    return replace(explanation, remedies=(*accepting, *remedies)), partial
