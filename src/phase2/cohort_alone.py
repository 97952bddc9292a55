"""One cohort's week with the other cohorts out of the way.

Each is a relaxation, and no two price the same thing, so their optima add up to a bound on the timetable.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from immutabledict import immutabledict

from ..common.groups import connected
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting


def cohort_alone(assignment: Assignment, cohort: str) -> Assignment:
    """The cohort's sections, with any that are joined to them, priced by its own rules and its sections'."""
    problem, partners = assignment.problem, assignment.problem.joins.partners
    joined = connected(problem.sections.values(), lambda section: partners(section.id))
    sections = {s.id: s for own in joined if any(cohort in s.cohorts for s in own) for s in own}
    # A section is priced with its main cohort alone, and only if no other could be charged for its classes.
    priced = [
        name
        for name in sections
        if all(problem.sections[code].main_cohort == cohort for code in partners(name))
    ]
    alone = replace(
        problem,
        rooms=immutabledict(),
        sections=immutabledict({name: each for name, each in problem.sections.items() if name in sections}),
        settings=tuple(_settings(problem, cohort, priced)),
        conflicts=(),
        links=tuple(link for link in problem.links_of("together") if link.sections[0] in sections),
        pins=tuple(pin for pin in problem.pins if pin.section in sections),
    )
    return Assignment(alone, assignment.teachers)


def _settings(problem: Problem, cohort: str, priced: Collection[str]) -> Iterator[Setting]:
    yield from problem.settings_of("unstaffed")  # it tells a vacancy from a lesson's own teacher
    for setting in problem.settings_in(2):
        rule = CATALOGUE[setting.rule]
        if rule.scope == "cohort":
            yield replace(setting, only=frozenset(filter(setting.covers, [cohort])))
        elif setting.is_hard and rule.monotone:
            yield setting
        elif rule.scope == "section":
            yield replace(setting, only=frozenset(filter(setting.covers, priced)))
