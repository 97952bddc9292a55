"""The counts of phase 1: the hours that need a teacher, against the hours that teachers may and must have."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..classes.candidates import part_of_assignment, teachers_needed
from ..common.groups import group
from ..common.numbers import tidy
from ..domain.explanation import Shortage
from ..domain.names import Names
from ..domain.problem import Problem
from ..scoring.violation import refs
from ..text.language import tr
from ..text.words import count
from .free_hours import FreeHours
from .pools import Pool, candidate_pools, pools_to_try


class _Claim(NamedTuple):
    """Hours of a section that must go to some teacher of a pool."""

    pool: frozenset[str]
    section: str
    hours: float


def hour_shortages(problem: Problem, names: Names) -> list[Shortage]:
    """Every count of phase 1 that fails."""
    pools = candidate_pools(problem)
    untaught = FreeHours(problem, names, pools).sections_without_a_free_teacher()
    return [*_too_many_hours(problem, names, pools), *untaught, *_too_few_hours(problem, names, pools)]


def _too_many_hours(problem: Problem, names: Names, pools: Sequence[Pool]) -> Iterator[Shortage]:
    """Sections that only some teachers can take, against the most that those may teach."""
    by_pool = group(_claims(problem, pools), lambda claim: claim.pool)
    for claim in by_pool.pop(frozenset(), ()):
        name = names.of("section", claim.section)
        text, among = (
            tr("No teacher may take section {id}.", id=name),
            (tr("No teacher may take these"), name),
        )
        yield Shortage(1, text, refs("section", [claim.section]), "no_candidate", among)
    hard = (t for t in problem.teachers.values() if problem.is_hard("teaching_hours", t.id))
    limits = {teacher.id: teacher.max_hours for teacher in hard if teacher.max_hours is not None}
    blamed: set[str] = set()
    for pool in pools_to_try(by_pool.keys()):
        if pool <= limits.keys() and blamed.isdisjoint(pool):
            inside = [pool] if len(pool) == 1 else [own for own in by_pool if own <= pool]
            claims = [claim for own in inside for claim in by_pool[own]]
            if tidy(sum(claim.hours for claim in claims)) > (most := tidy(sum(limits[t] for t in pool))):
                blamed |= pool
                yield _overloaded(names, sorted(pool), claims, most)


def _overloaded(names: Names, teachers: Sequence[str], claims: Sequence[_Claim], most: float) -> Shortage:
    sections = [claim.section for claim in claims]
    text = tr(
        "{needed} of {sections} can go only to {teachers}, who may take {most} at most.",
        sections=names.some("section", sections),
        needed=count(sum(claim.hours for claim in claims), "hour"),
        teachers=names.some("teacher", teachers),
        most=most,
    )
    return Shortage(1, text, refs("teacher", teachers) + refs("section", sections), "max_hours")


def _claims(problem: Problem, pools: Sequence[Pool]) -> Iterator[_Claim]:
    given = part_of_assignment(problem, {})
    for section in problem.sections.values():
        for teacher in section.given_teachers:
            yield _Claim(frozenset({teacher}), section.id, given.hours_in(teacher, section.id))
    for teachers, courses in pools:
        for course in courses:
            if needed := teachers_needed(problem, course):
                # A class that is shared with another section may add nothing to whoever has that one too.
                is_joined = len(problem.joins.partners(course.id)) != len(course.sections)
                hours = 0 if is_joined or course.given_teachers else problem.courses.open_hours(course)
                yield _Claim(teachers, course.id, needed * hours)


def _too_few_hours(problem: Problem, names: Names, pools: Sequence[Pool]) -> Iterator[Shortage]:
    """Each teacher's minimum against the hours open to them, and then all the minima against all hours."""
    minima = {
        teacher.id: least
        for teacher in problem.teachers.values()
        if (least := teacher.min_hours) and problem.is_hard("teaching_hours", teacher.id)
    }
    if not minima:
        return
    given = part_of_assignment(problem, {})
    fixed = {teacher: given.hours(teacher) for teacher in minima}
    own, shared = dict(fixed), sum(fixed.values())
    for teachers, courses in pools:
        takers, hours = minima.keys() & teachers, list(map(problem.courses.open_hours, courses))
        shared += sum(
            n * min(each.teacher_count, len(takers)) for n, each in zip(hours, courses, strict=True)
        )
        total = sum(hours)
        own.update({teacher: own[teacher] + total for teacher in takers})
    groups = [([teacher], hours) for teacher, hours in own.items() if tidy(hours) < minima[teacher]]
    offered_enough = {teacher: least for teacher, least in minima.items() if tidy(own[teacher]) >= least}
    yield from FreeHours(problem, names, pools).teachers_without_time(offered_enough, fixed)
    for short, most in groups or [(list(minima), shared)]:
        if tidy(most) < (needed := tidy(sum(minima[teacher] for teacher in short))):
            text = tr(
                "The minimum for {teachers} comes to {needed}, but the sections open to them have only "
                "{hours}.",
                teachers=names.some("teacher", short),
                needed=count(needed, "hour"),
                hours=tidy(most),
            )
            yield Shortage(1, text, refs("teacher", short), "min_hours")
