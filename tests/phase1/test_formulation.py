import pytest

import horarium
from horarium.phase1 import Holding, staffing_model
from horarium.runtime.limits import UNLIMITED
from tests.brute_force import assignments
from tests.model_checks import assert_agrees, instances, turns_on
from tests.random_problems import Maker, modes_of, rules_of


def problem(seed, rules, **options):
    return Maker(seed, sections=4, teachers=3).problem(rules, open_share=0.75, free_times=24, **options)


def telling(rule, hard):
    if (rule, hard) == ("unstaffed", True):  # which the fixed requirement on staffing reports too
        return instances(lambda seed: problem(seed, {rule: hard}), assignments, 4, bool)
    return instances(lambda seed: problem(seed, {rule: hard}), assignments, 4, turns_on(rule, hard))


@pytest.mark.parametrize(("rule", "hard"), [*modes_of(rules_of(1)), ("morning_or_night", True)])
def test_each_rule_matches_the_scorer_and_brute_force(rule, hard):
    assert_agrees(staffing_model, telling(rule, hard), (1,))


def test_all_rules_together_with_pins_and_links():
    rules = dict.fromkeys(rules_of(1), False)
    found = instances(lambda seed: problem(seed, rules, relations=0.9), assignments, 25, bool)
    assert_agrees(staffing_model, found, (1,))


def test_finely_graded_loads_are_balanced_without_a_level_for_each():
    loads = [1.333, 2.5, 4, 3.001]
    data = {
        "preset": "upe",
        "hour_factor": 2.5,
        "rules": {"lowest_load": 3, "load_spread": 2},
        "teachers": [{"id": "a", "extra_hours": 0.7}, {"id": "b"}],
        "sections": [{"id": f"s{n}", "hours": 1, "load_hours": load} for n, load in enumerate(loads)],
    }
    assert len(staffing_model(horarium.load(data)).model.lows) < 20
    assert_agrees(staffing_model, instances(lambda _: horarium.load(data), assignments, 1, bool), (1,))


@pytest.mark.parametrize(
    ("holding", "left_to_a"),
    [
        (Holding("a", frozenset({"s0", "s1", "s2"}), 3), 2),
        (Holding("a", frozenset({"s0", "s1", "s2"}), 2), 1),
        (Holding("a", frozenset({"s0", "s1"}), 2, nothing_else=True), 3),
    ],
)
def test_a_cut_rules_out_just_what_it_names(engine, holding, left_to_a):
    sections = [{"id": f"s{n}", "area": "x", "hours": 1} for n in range(3)]
    keen = horarium.load(
        {"preset": "upe", "teachers": [{"id": "a", "prefers": "x"}, "b"], "sections": sections}
    )
    staffing = staffing_model(keen, [frozenset({holding})])
    assert len(staffing.read(engine.solve(staffing.model, UNLIMITED).values).sections_of("a")) == left_to_a
