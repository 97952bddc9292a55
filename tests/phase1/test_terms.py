"""The model of phase 1 on problems with shared teaching, joint classes and loads by the week."""

import pytest

from horarium.phase1 import staffing_model
from tests.brute_force import assignments
from tests.model_checks import assert_agrees, instances, turns_on
from tests.random_problems import modes_of, rules_of
from tests.random_terms import TermMaker


def problem(seed, rules, *features, **options):
    maker = TermMaker(seed, sections=4, teachers=3).including(*features)
    return maker.problem(rules, open_share=0.65, free_times=24, **options)


@pytest.mark.parametrize(("rule", "hard"), [*modes_of(rules_of(1)), ("morning_or_night", True)])
def test_each_rule_matches_the_scorer_and_brute_force(rule, hard):
    # A vacancy under a hard `unstaffed` is reported by the fixed requirement on staffing too.
    is_telling = bool if (rule, hard) == ("unstaffed", True) else turns_on(rule, hard)
    found = instances(lambda seed: problem(seed, {rule: hard}), assignments, 3, is_telling)
    assert_agrees(staffing_model, found, (1,))


@pytest.mark.parametrize("feature", ["together", "lesson_teachers", "teacher_count", "shares", "weeks"])
def test_all_rules_together_with_pins_and_links(feature):
    rules = dict.fromkeys(rules_of(1), False)
    found = instances(lambda seed: problem(seed, rules, feature, relations=0.7), assignments, 8, bool)
    assert_agrees(staffing_model, found, (1,))


@pytest.mark.parametrize("rule", ["teaching_hours", "sections_per_area", "one_section_per_cohort"])
def test_what_given_teachers_break_is_accepted_and_not_added_to(rule):
    def is_telling(scores):
        return any(s.feasible and s.accepted for s in scores) and turns_on(rule, True)(scores)

    rules = {rule: True, "preference": False}
    found = instances(lambda seed: problem(seed, rules, "accept_given"), assignments, 3, is_telling)
    assert_agrees(staffing_model, found, (1,))
