"""An assignment is judged by what is known of the times, and never blamed for what a timetable avoids."""

from itertools import islice

import pytest

import horarium
from horarium import Assignment, score
from horarium.domain.rules import CATALOGUE
from tests import brute_force
from tests.random_terms import TermMaker

WEEK_RULES = ("teacher_days", "teacher_day_slots", "teacher_day_lessons", "teacher_cohort_once")
WEEK_RULES += ("morning_or_night", "meal_break", "teacher_avoid")


def faults(*sections, teacher=None, rules=None):
    """Of giving all the sections to Ana."""
    data = {"preset": "ufes", "roles": {"regular": {"min_hours": 0}}, "rules": rules or {}}
    sections = [{"id": f"s{n}", **section} for n, section in enumerate(sections)]
    problem = horarium.load(data | {"teachers": [{"id": "ana", **(teacher or {})}], "sections": sections})
    return score(Assignment(problem, dict.fromkeys(problem.sections, ("ana",)))).violations


def at(*starts, **more):
    return {"lessons": [{"length": 2, "at": [start]} for start in starts], **more}


def test_a_teacher_with_two_sections_at_one_fixed_time_is_not_valid():
    (clash,) = faults(at("Mon M1"), at("Mon M2"))
    assert (clash.rule, clash.message) == ("clash", "Teacher ana has s0 and s1 at once, Mon M2.")
    assert faults(at("Mon M1"), at("Mon M3")) == ()


@pytest.mark.parametrize(
    ("rule", "sections", "teacher"),
    [
        ("availability", [at("Mon M1")], {"unavailable": ["Mon M2"]}),
        ("availability", [{"hours": 6, "shift": "night"}] * 3, {"unavailable": ["Mon"]}),
        ("morning_or_night", [at("Mon M1"), {"hours": 2, "shift": "night"}], {}),
        ("teacher_days", [at("Mon M1", "Wed M1", "Fri M1"), at("Tue M1", "Thu M1")], {}),
        ("meal_break", [at("Tue M5"), at("Tue T1")], {}),
    ],
)
def test_what_is_sure_to_break_a_rule_of_the_week_is_a_fault_of_the_assignment(rule, sections, teacher):
    assert [violation.rule for violation in faults(*sections, teacher=teacher)] == [rule]


def test_a_soft_rule_of_the_week_rejects_no_assignment():
    assert faults(at("Tue M5"), at("Tue T1"), rules={"meal_break": {"weight": 3}}) == ()


def rejected_for_their_times(seeds):
    for seed in seeds:
        maker = TermMaker(seed, sections=3, teachers=2)
        rules = dict.fromkeys(maker.random.sample(WEEK_RULES, 3), True)
        problem = maker.problem(rules, open_share=0.8, free_times=5, relations=0.1)
        for assignment in brute_force.assignments(problem):
            broken = {violation.rule for violation in score(assignment).violations}
            if broken and broken <= {"clash", "availability", *WEEK_RULES}:
                yield seed, assignment, broken
                break


def test_no_assignment_that_is_rejected_for_its_times_has_a_timetable():
    seen = set()
    for seed, assignment, broken in islice(rejected_for_their_times(range(3000)), 80):
        try:
            schedules = list(brute_force.schedules(assignment, most=150))
        except brute_force.TooLarge:
            continue
        assert not any(score(schedule).feasible for schedule in schedules), f"seed {seed}"
        seen |= broken if schedules else set()
    assert seen >= {"clash", "availability"} and len(seen & CATALOGUE.keys()) >= 3
