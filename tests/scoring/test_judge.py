import json
from dataclasses import replace

import pytest

import horarium
from horarium import Assignment, Lesson, RoomPlan, Schedule, score
from horarium.domain.plans import with_rooms
from horarium.domain.rules import CATALOGUE
from horarium.phase1.formulation import RULES as PHASE_1
from horarium.phase2.formulation import RULES as PHASE_2
from horarium.phase3.rules import RULES as PHASE_3
from horarium.scoring.measures import SCORERS


def test_every_rule_of_the_catalogue_has_a_scorer_and_a_model_function():
    assert SCORERS.keys() == CATALOGUE.keys()
    for phase, rules in enumerate((PHASE_1, PHASE_2, PHASE_3), start=1):
        assert rules.keys() == {name for name, rule in CATALOGUE.items() if rule.phase == phase}


def test_all_rules_case_has_its_known_amounts(cases):
    verdict = score(
        horarium.load_plan(horarium.load(cases / "all-rules.yaml"), cases / "all-rules.plan.json")
    )
    expected = json.loads((cases / "all-rules.expected.json").read_text())
    assert verdict.feasible
    assert {name: rule.amount for name, rule in verdict.rules.items()} == expected["amounts"]
    assert verdict.to_dict()["phases"] == expected["cost_by_phase"]


def test_the_published_ufrgs_timetable_scores_as_in_the_thesis(cases):
    problem = horarium.load(cases / "ufrgs-2014-1.yaml")
    verdict = score(horarium.load_plan(problem, cases / "ufrgs-2014-1.published.json"))
    assert (verdict.feasible, verdict.cost) == (True, 1028)
    assert [verdict.rules[name].amount for name in ("cohort_idle", "cohort_overlap", "peak_rooms")] == [
        2,
        8,
        10,
    ]


def plan(sections=({}, {}), lessons=((0, 0, "r1"), (1, 0, "r2")), teachers=("t1", "t2"), **extra):
    """Two one-slot sections, `a` and `b`, in a valid plan unless the arguments spoil it."""
    data = {
        "preset": "upe",
        "teachers": ["t1", "t2"],
        "cohorts": ["c"],
        "rooms": [{"id": "r1", "type": "lab", "campus": "north", "features": {"pc": 5}}, "r2"],
        "sections": [{"id": name, "hours": 1, **fields} for name, fields in zip("ab", sections, strict=True)],
    }
    chosen = {name: (teacher,) if teacher else () for name, teacher in zip("ab", teachers, strict=True)}
    placed = [
        Lesson(name, 0, day, start, 1, room) for name, (day, start, room) in zip("ab", lessons, strict=False)
    ]
    return with_rooms(Assignment(horarium.load(data | extra), chosen), placed)


def test_the_plan_that_the_next_test_spoils_is_valid():
    assert score(plan()).violations == ()


@pytest.mark.parametrize(
    ("spoilt", "rule", "words"),
    [
        ({"teachers": ("t1", None)}, "staffing", "b has no teacher"),
        ({"sections": ({"teachers": ["t2"]}, {})}, "staffing", "a is given to t2, not t1"),
        ({"sections": ({"hours": 2}, {})}, "lessons", "a has lessons of 1 slots, but needs 1+1"),
        ({"lessons": ((0, 0, "r1"),)}, "lessons", "b has no lessons"),
        ({"sections": ({"shift": "night"}, {})}, "lesson_time", "outside its shift"),
        ({"sections": ({"lessons": [{"at": "Tue M2"}]}, {})}, "lesson_time", "must start at Tue M2"),
        ({"calendar": {"closed": ["Mon"]}}, "availability", "closed time"),
        ({"sections": ({"unavailable": ["M1"]}, {})}, "availability", "section a is unavailable"),
        ({"rooms": [{"id": "r1", "unavailable": "Mon"}, "r2"]}, "availability", "room r1 is unavailable"),
        ({"roles": {"regular": {"unavailable": "Tue"}}}, "availability", "teacher t2 is unavailable"),
        ({"lessons": ((0, 0, "r1"), (0, 0, "r1"))}, "clash", "Room r1 has a and b at once, Mon M1"),
        (
            {"lessons": ((0, 0, "r1"), (0, 0, "r2")), "teachers": ("t1", "t1")},
            "clash",
            "Teacher t1 has a and b",
        ),
        ({"lessons": ((0, 0, "r1"), (1, 0, None))}, "room", "has no room"),
        ({"sections": ({}, {"room_type": "lab"})}, "room", "r2, which is not of type lab"),
        ({"sections": ({"room_type": "none"}, {})}, "room", "takes no room"),
        (
            {"sections": ({"campus": "south"}, {"campus": "south"})},
            "room",
            "r1, which is not on campus south",
        ),
        ({"sections": ({"rooms": ["r2"]}, {})}, "room", "not among its rooms"),
        ({"sections": ({"needs": [{"feature": "pc", "count": 6}]}, {})}, "room", "lacks 6 × pc"),
        ({"pins": [{"section": "a", "teacher": "t2"}]}, "pin", "pinned to teacher t2"),
        ({"pins": [{"section": "a", "not_teacher": "t1"}]}, "pin", "may not have teacher t1"),
        ({"pins": [{"section": "a", "times": ["Fri M2"]}]}, "pin", "pinned to start at Fri M2"),
        ({"pins": [{"section": "a", "not_times": ["Mon"]}]}, "pin", "may not start at Mon M1"),
        ({"pins": [{"section": "a", "lesson": 0, "room": "r2"}]}, "pin", "not its pinned r2"),
        ({"pins": [{"section": "a", "not_room": "r1"}]}, "pin", "a forbidden room"),
        ({"links": [{"sections": ["a", "b"], "kind": "same_teacher"}]}, "link", "same teacher"),
        ({"links": [{"sections": ["a", "b"], "kind": "same_time"}]}, "link", "same times"),
    ],
)
def test_each_fixed_requirement_is_reported_in_words(spoilt, rule, words):
    (violation,) = score(plan(**spoilt)).violations
    assert violation.rule == rule
    assert words in violation.message


def test_must_teach_and_can_teach_bind_open_sections_only():
    def faults(**section):
        staff = [{"id": "t1", "can_teach": ["b"]}, {"id": "t2", "must_teach": ["a"]}]
        data = {"preset": "upe", "teachers": staff, "sections": [{"id": "a", "hours": 1, **section}]}
        data["sections"].append({"id": "b", "hours": 1, "teachers": []})
        return [v.message for v in score(Assignment(horarium.load(data), {"a": ("t1",)})).violations]

    assert faults() == ["Section a must be taught by t2.", "Section a is not among those that t1 can teach."]
    assert faults(teachers=["t1"]) == []


def test_listed_settings_add_up_each_within_its_scope():
    settings = [
        {"weight": 3, "max": 0},
        {"weight": 10, "max": 0, "only": "t2"},
        {"weight": "hard", "except": "t2"},
    ]
    verdict = score(plan(rules={"teacher_days": settings}))
    assert verdict.rules["teacher_days"].cost == 3 * 2 + 10
    assert [violation.who[0].id for violation in verdict.violations] == ["t1"]


def test_unstaffed_hours_are_priced_once_the_rule_has_a_weight():
    verdict = score(plan(sections=({}, {"load_hours": 3}), teachers=("t1", None), rules={"unstaffed": 100}))
    assert verdict.feasible
    assert verdict.rules["unstaffed"].cost == 300


def test_a_timetable_without_rooms_must_leave_one_for_each_lesson():
    labs = ({"room_type": "lab"}, {"room_type": "lab"})
    (violation,) = score(plan(labs, ((0, 0, None), (0, 0, None))).schedule).violations
    assert violation.message == "Mon M1 has 1 suitable room for 2 lessons: a and b."
    assert score(plan(({}, {"room_type": "lab"}), ((0, 0, None), (0, 0, None))).schedule).feasible


def test_a_lesson_that_runs_off_the_end_of_the_day_is_reported():
    whole = plan(({"cohorts": ["c"]}, {"cohorts": ["c"]}), ((0, 2, "r1"), (0, 2, "r1")))
    overlong = Schedule(whole.assignment, tuple(replace(lesson, length=3) for lesson in whole.lessons))
    reported = score(RoomPlan(overlong, whole.rooms)).to_dict()["violations"]
    assert "lesson_time" in {violation["rule"] for violation in reported}
