"""The model of phase 3 on problems with weeks, clock times, joint classes and given rooms."""

import pytest

from horarium import Assignment, score
from horarium.domain.rules import CATALOGUE
from horarium.phase2 import timetable_model
from horarium.phase3 import add_rooms, rooms_model
from tests.brute_force import room_plans, schedules, valid
from tests.model_checks import assert_agrees, instances, turns_on
from tests.random_problems import modes_of, rules_of
from tests.random_terms import TermMaker


def schedule(seed, rules, *features, **options):
    problem = TermMaker(seed).including(*features).problem(rules, free_times=5, **options)
    return None if problem.is_plain else next(valid(schedules(Assignment(problem, {}), most=100)), None)


@pytest.mark.parametrize(("rule", "hard"), modes_of(rules_of(3)))
def test_each_rule_matches_the_scorer_and_brute_force(rule, hard):
    found = instances(lambda seed: schedule(seed, {rule: hard}), room_plans, 2, turns_on(rule, hard))
    assert_agrees(rooms_model, found, (3,))


@pytest.mark.parametrize("feature", ["weeks", "overlaps", "off_grid", "together", "teacher_needs"])
def test_all_rules_together(feature):
    rules = dict.fromkeys(rules_of(3), False)
    found = instances(
        lambda seed: schedule(seed, rules, feature, relations=0.4), room_plans, 4, turns_on("clash", True)
    )
    assert_agrees(rooms_model, found, (3,))


def test_what_given_rooms_break_is_accepted_and_not_added_to():
    def make(seed):
        rules = {r: CATALOGUE[r].can_be_hard and (seed + n) % 4 == 0 for n, r in enumerate(rules_of(3))}
        return schedule(seed, rules, "accept_given", relations=0)

    def is_telling(scores):
        return any(ref.kind == "room" for s in scores for fault in s.accepted for ref in fault.who)

    assert_agrees(rooms_model, instances(make, room_plans, 8, is_telling), (3,))


def test_times_and_rooms_in_one_model():
    def make(seed):
        rules = dict.fromkeys(rules_of(2, 3), False)
        problem = TermMaker(seed, rooms=2).problem(rules, free_times=4, relations=0.3)
        return given if not problem.is_plain and score(given := Assignment(problem, {})).feasible else None

    def plans(assignment):
        return [
            plan for times in valid(schedules(assignment, most=40)) for plan in room_plans(times, most=32)
        ]

    def build(assignment):
        timetable = timetable_model(assignment)
        return add_rooms(timetable.model, assignment, timetable.chosen)

    assert_agrees(build, instances(make, plans, 8, bool), (2, 3))
