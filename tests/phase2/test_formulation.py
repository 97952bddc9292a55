import pytest

from horarium import Assignment, score
from horarium.phase2 import room_supply, timetable_model
from tests.brute_force import schedules
from tests.model_checks import assert_agrees, instances, turns_on
from tests.random_problems import Maker, modes_of, rules_of

DAY_RULES = [
    "split_cost",
    "day_gap",
    "same_start",
    "min_days",
    "day_pairs",
    "teacher_days",
    "cohort_one_shift",
]


def assignment(seed, rules, rooms=0, free_times=6, **options):
    given = Assignment(Maker(seed, rooms=rooms).problem(rules, free_times=free_times, **options), {})
    return given if score(given).feasible else None


def telling(rule, hard, once_a_day=False):
    rules = {"one_lesson_a_day": True, rule: hard} if once_a_day else {rule: hard}
    return instances(lambda seed: assignment(seed, rules), schedules, 3, turns_on(rule, hard))


@pytest.mark.parametrize(("rule", "hard"), modes_of(rules_of(2)))
def test_each_rule_matches_the_scorer_and_brute_force(rule, hard):
    assert_agrees(timetable_model, telling(rule, hard), (2,))


@pytest.mark.parametrize(("rule", "hard"), modes_of(DAY_RULES))
def test_rules_on_days_match_when_weeks_are_modelled_as_shapes(rule, hard):
    assert_agrees(timetable_model, telling(rule, hard, once_a_day=True), (2,))


def mixed(hard_rules):
    rules = {rule: rule in hard_rules for rule in rules_of(2)}
    return instances(lambda seed: assignment(seed, rules, rooms=2, relations=0.6), schedules, 12, bool)


@pytest.mark.parametrize("hard_rules", [(), ("cohort_overlap", "one_lesson_a_day")])
def test_all_rules_together(hard_rules):
    assert_agrees(timetable_model, mixed(hard_rules), (2,))


def bound_by(requirement):
    def make(seed):
        return assignment(
            seed,
            {"slot_cost": False, "room_capacity": True},
            rooms=2,
            relations=0.9 if requirement in ("pin", "link") else 0,
        )

    return instances(make, schedules, 5, turns_on(requirement, hard=True))


@pytest.mark.parametrize(
    "requirement", ["pin", "link", "clash", "availability", "lesson_time", "room_supply"]
)
def test_fixed_requirements(requirement):
    assert_agrees(timetable_model, bound_by(requirement), (2,))


def test_room_supply_as_a_flow_when_the_sets_of_rooms_are_too_many(monkeypatch):
    monkeypatch.setattr(room_supply, "_pools", lambda choices: None)
    assert_agrees(timetable_model, bound_by("room_supply"), (2,))
