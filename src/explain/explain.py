"""Puts an explanation together within the time that is left."""

from dataclasses import replace

from ..domain.explanation import Explanation
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..formats.problem_source import ProblemSource
from ..portfolio.job import Job
from ..text.language import tr
from .conflicts import ConflictFinder
from .parameters import EXPLANATION
from .partial import best_partial
from .remedies import Remedies
from .shortages import shortages


def explain(
    job: Job, problem: Problem, until: int, with_partial: bool = True
) -> tuple[Explanation, Plan | None]:
    """For a problem that is known to have no plan. Also gives the best partial plan, if that is wanted."""
    limits, quiet = job.limits, job.for_subproblem(job.limits)
    explanation = Explanation(tuple(shortages(problem, until)))
    job.activity(tr("Finding the cause"))
    # A problem that was built by hand has no records for an edit to change.
    remedies = Remedies(quiet, problem, until) if isinstance(problem.source, ProblemSource) else None
    accepting = remedies.accepting_given() if remedies else []
    finder, seconds = ConflictFinder(quiet, problem, until), limits.seconds_left * EXPLANATION.conflict_share
    seconds = (
        min(seconds, EXPLANATION.conflict_seconds_after_count)
        if explanation.shortages or accepting
        else seconds
    )
    conflict, irreducible = finder.minimal(finder.conditions, limits.within(seconds))
    if irreducible or len(conflict) <= EXPLANATION.max_conditions:
        explanation = replace(explanation, conditions=tuple(conflict), irreducible=irreducible)
    if remedies:
        job.activity(tr("Trying remedies"))
        share = EXPLANATION.remedies_share if with_partial else 1
        found = remedies.find(finder, conflict, limits.within(limits.seconds_left * share))
        explanation = replace(explanation, remedies=(*accepting, *found))
    if not with_partial:
        return explanation, None
    job.activity(tr("Planning as much as can be"))
    return explanation, best_partial(
        quiet, problem, until, limits.within(limits.seconds_left * EXPLANATION.partial_share)
    )
