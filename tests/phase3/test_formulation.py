import pytest

from horarium import Assignment, score
from horarium.phase2 import timetable_model
from horarium.phase3 import add_rooms, rooms_model
from tests.brute_force import room_plans, schedules, valid
from tests.model_checks import assert_agrees, instances, turns_on
from tests.random_problems import Maker, modes_of, rules_of


def schedule(seed, rules, **options):
    problem = Maker(seed).problem(rules, free_times=5, **options)
    return next(valid(schedules(Assignment(problem, {}), most=200)), None)


def telling(rule, hard):
    return instances(lambda seed: schedule(seed, {rule: hard}), room_plans, 3, turns_on(rule, hard))


@pytest.mark.parametrize(("rule", "hard"), modes_of(rules_of(3)))
def test_each_rule_matches_the_scorer_and_brute_force(rule, hard):
    assert_agrees(rooms_model, telling(rule, hard), (3,))


@pytest.mark.parametrize("requirement", ["pin", "room", "clash", "availability"])
def test_fixed_requirements_with_all_rules(requirement):
    rules = dict.fromkeys(rules_of(3), False)
    found = instances(
        lambda seed: schedule(seed, rules, relations=0.6), room_plans, 3, turns_on(requirement, True)
    )
    assert_agrees(rooms_model, found, (3,))


def joint_instances():
    def make(seed):
        problem = Maker(seed, rooms=2).problem(
            dict.fromkeys(rules_of(2, 3), False), free_times=4, relations=0.5
        )
        return given if score(given := Assignment(problem, {})).feasible else None

    def plans(assignment):
        return [
            plan for times in valid(schedules(assignment, most=60)) for plan in room_plans(times, most=32)
        ]

    return instances(make, plans, 12, bool)


def test_times_and_rooms_in_one_model():
    def build(assignment):
        timetable = timetable_model(assignment)
        return add_rooms(timetable.model, assignment, timetable.chosen)

    assert_agrees(build, joint_instances(), (2, 3))
