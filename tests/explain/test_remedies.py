"""A remedy's edit, made to the letter, gives a problem that has a plan; and its sentence says that edit."""

import json

import pytest

import horarium
from horarium.domain.rules import CATALOGUE
from horarium.formats.scenario_file import read_scenarios
from tests.random_problems import Maker, rules_of
from tests.random_terms import TermMaker

AMPLE = 600
CALENDAR = {
    "days": ["Mon", "Tue"],
    "slots": [
        {"id": "M1", "shift": "morning"},
        {"id": "M2", "shift": "morning"},
        {"id": "N1", "shift": "night"},
    ],
}


def explained(problem, **options):
    try:
        horarium.solve(problem, time_limit=AMPLE, threads=1, **options)
    except horarium.InfeasibleError as error:
        return error.explanation
    return None


def edited(problem, remedy):
    """By way of JSON and a scenario, as another program would apply it."""
    edit = json.loads(json.dumps(remedy.to_dict()))["edit"]
    return read_scenarios(problem, [{"name": "remedy", **edit}])[0].problem


def remedies(sections, teachers=("ana",), **more):
    """Each sentence with the problem that its edit makes, in the order given."""
    data = {"calendar": CALENDAR, "teachers": list(teachers), "sections": sections}
    problem = horarium.load(data | more)
    return {remedy.message: edited(problem, remedy) for remedy in explained(problem).remedies}


def drawn(maker, seed):
    hard = [rule for n, rule in enumerate(rules_of(1, 2, 3)) if (n + seed) % 11 == 0]
    rules = {rule: True for rule in hard if rule not in ("preference", "lowest_load", "teacher_span")}
    rules |= {"teaching_hours": True, "cohort_overlap": True}
    return maker(seed, sections=2, rooms=seed % 3 and 2).problem(rules, open_share=0.6, free_times=12)


@pytest.mark.parametrize("maker", [Maker, TermMaker])
def test_every_remedy_made_to_the_letter_gives_a_plan(maker):
    made = 0
    for seed in range(10):
        problem = drawn(maker, seed)
        if explanation := explained(problem):
            for remedy in explanation.remedies:
                assert edited(problem, remedy) == remedy.problem
                assert horarium.solve(remedy.problem.without_soft_rules(), time_limit=AMPLE, explain=False)
                made += 1
    assert made >= 5


def test_a_limit_on_hours_moves_to_a_load_that_can_be_had():
    sections = [{"id": name, "lessons": [], "load_hours": 3} for name in "xy"]
    teachers = [{"id": "t1", "name": "Ana", "min_hours": 4, "max_hours": 4}, "bia"]
    found = remedies(sections, teachers, rules={"teaching_hours": "hard"})
    lower, higher = list(found)[:2]
    assert lower == "Lower the minimum hours of Ana from 4 to 3."
    assert higher == "Raise the maximum hours of Ana from 4 to 6."
    assert (found[lower].teachers["t1"].min_hours, found[lower].teachers["t1"].max_hours) == (3, 4)


def test_a_rule_that_stops_everyone_is_softened_or_turned_off_and_told_once():
    sections = [{"id": f"{shift}{n}", "times": f"Mon {shift}1"} for shift in "MN" for n in (1, 2)]
    problem = horarium.load(
        {
            "calendar": CALENDAR,
            "teachers": ["ana", "bia"],
            "sections": sections,
            "rules": {"morning_or_night": "hard"},
        }
    )
    explanation = explained(problem)
    edits = [remedy.edit.get("set", {}).get("rules") for remedy in explanation.remedies]
    soft, off = ({"morning_or_night": {"weight": weight}} for weight in (100, "off"))
    assert edits.index(soft) < edits.index(off)
    assert [
        sentence.message for sentence in explanation.summary() if sentence.kind == "morning_or_night"
    ] == [
        "The rule “A teacher may not have both mornings and nights” (morning_or_night) "
        "holds for: ana and bia."
    ]
    assert len(explanation.summary()) < len(explanation.conditions)


def test_a_limit_is_raised_only_for_whoever_needs_it():
    sections = [{"id": "x", "times": ["Mon M1", "Tue M1"], "teachers": ["ana"]}]
    found = remedies(sections, ["ana", "bia"], rules={"teacher_days": {"weight": "hard", "max": 1}})
    sentence = "For ana alone, raise the limit to 2"
    (problem,) = [problem for text, problem in found.items() if text.startswith(sentence)]
    limits = {t: [s.max for s in problem.settings_of("teacher_days") if s.binds(t)] for t in problem.teachers}
    assert limits == {"ana": [2], "bia": [1]}


def test_only_the_pin_that_is_named_goes():
    pins = [{"section": "x", "teacher": "ana"}, {"section": "x", "times": "Mon N1"}]
    found = remedies([{"id": "x", "hours": 1, "shift": "morning"}], pins=pins)
    assert [pin.teacher for pin in found["Remove this pin: x must start at Mon N1."].pins] == ["ana"]


def test_what_a_role_blocks_is_freed_in_the_role():
    roles = {"regular": {"unavailable": ["Mon"]}}
    found = remedies([{"id": "x", "times": "Mon M1", "teachers": ["ana"]}], roles=roles)
    problem = found["Take Mon M1 out of the unavailable times of the role regular."]
    assert problem.teachers["ana"].unavailable == {(0, 1), (0, 2)}


def test_a_fixed_lesson_is_moved_to_a_named_time():
    teachers = [{"id": "ana", "unavailable": ["Mon", "Tue M1", "Tue N1"]}]
    found = remedies([{"id": "x", "times": "Mon M1", "teachers": ["ana"]}], teachers)
    (spec,) = found["Move the lesson of x from Mon M1 to Tue M2."].sections["x"].lessons
    assert spec.at == {(1, 1)}


def test_a_pin_of_the_request_is_withdrawn_and_is_no_edit():
    problem = horarium.load(
        {"calendar": CALENDAR, "sections": [{"id": "x", "times": "Mon M1", "teachers": []}]}
    )
    first = explained(problem, pins=["x:times=Tue M1"]).remedies[0]
    assert (first.message, first.edit) == ("Leave this pin out of the request: x must start at Tue M1.", {})
    assert [condition.kind for condition in first.withdrawn] == ["pin"]


def test_every_rule_that_can_be_hard_has_a_plain_sentence():
    assert [name for name, rule in CATALOGUE.items() if rule.can_be_hard != bool(rule.requirement)] == []


def test_kept_choices_are_withdrawn_as_a_whole():
    data = {"calendar": CALENDAR, "teachers": ["ana", "bia"], "sections": [{"id": "x", "hours": 1}]}
    plan = horarium.solve(horarium.load(data), pins=["x:teacher=ana"], until=1, time_limit=AMPLE)
    data["teachers"][0] = {"id": "ana", "unavailable": ["Mon"]}
    problem = horarium.load(data | {"rooms": [{"id": "r", "unavailable": ["Tue"]}]})
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(problem, start=plan, keep="teachers", time_limit=AMPLE)
    (remedy,) = [remedy for remedy in caught.value.explanation.remedies if remedy.withdrawn]
    assert remedy.message.startswith("Do not keep the choices of the earlier plan")
    assert remedy.problem == problem
