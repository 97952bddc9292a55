"""The model of phase 2 on problems with weeks, clock times, patterns, joint classes and given data."""

import pytest

from horarium import Assignment, score
from horarium.domain.rules import CATALOGUE
from horarium.phase2 import timetable_model
from tests.brute_force import schedules
from tests.model_checks import assert_agrees, instances, turns_on
from tests.random_problems import modes_of, rules_of
from tests.random_terms import TermMaker

TIME_FEATURES = [
    "weeks",
    "one_of",
    "overlaps",
    "across_shifts",
    "off_grid",
    "patterns",
    "together",
    "lesson_teachers",
]


def assignment(seed, rules, *features, rooms=0, **options):
    problem = TermMaker(seed, rooms=rooms).including(*features).problem(rules, free_times=5, **options)
    return given if not problem.is_plain and score(given := Assignment(problem, {})).feasible else None


def has_a_plan(scores):
    return any(verdict.feasible for verdict in scores)


@pytest.mark.parametrize(("rule", "hard"), modes_of(rules_of(2)))
def test_each_rule_matches_the_scorer_and_brute_force(rule, hard):
    found = instances(lambda seed: assignment(seed, {rule: hard}), schedules, 2, turns_on(rule, hard))
    assert_agrees(timetable_model, found, (2,))


@pytest.mark.parametrize("feature", [*TIME_FEATURES, "accept_given"])
def test_all_rules_together_with_pins_and_links(feature):
    def make(seed):
        hard = ("cohort_overlap", "one_lesson_a_day") if seed % 2 else ()
        return assignment(seed, {rule: rule in hard for rule in rules_of(2)}, feature, rooms=2, relations=0.6)

    assert_agrees(timetable_model, instances(make, schedules, 3, has_a_plan), (2,))


def test_what_given_times_break_is_accepted_and_not_added_to():
    def make(seed):
        rules = {r: CATALOGUE[r].can_be_hard and (seed + n) % 6 == 0 for n, r in enumerate(rules_of(2))}
        return assignment(seed, rules, "accept_given", rooms=2, relations=0)

    def is_telling(scores):
        return any(s.feasible and s.accepted for s in scores) and not all(s.feasible for s in scores)

    assert_agrees(timetable_model, instances(make, schedules, 6, is_telling), (2,))


@pytest.mark.parametrize("requirement", ["clash", "availability", "lesson_time", "room_supply"])
def test_fixed_requirements(requirement):
    def make(seed):
        return assignment(seed, {"slot_cost": False, "room_capacity": True}, rooms=2, relations=0)

    assert_agrees(timetable_model, instances(make, schedules, 3, turns_on(requirement, hard=True)), (2,))
