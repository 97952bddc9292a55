"""A contradiction planted in a feasible problem is found, and nothing else is blamed."""

import copy

import pytest

import horarium
from horarium import score
from horarium.explain.conditions import conditions_of
from horarium.explain.relaxing import needs_every_section, relaxed
from horarium.explain.shortages import shortages, verdict_of
from horarium.reports.left_out import left_out
from tests.brute_force import TooLarge, assignments, room_plans, schedules, valid
from tests.random_problems import DAYS, TIMES, Maker, rules_of
from tests.seeds import note, seeds

AMPLE = 600
BASE_RULES = {"preference": False, "teacher_span": False} | dict.fromkeys(
    ["teaching_hours", "cohort_overlap", "one_lesson_a_day", "room_capacity"], True
)


def hard(rule, scope, **parameters):
    def plant(data, maker):
        data["rules"][rule] = {"weight": "hard", "only": maker.some(maker.ids[scope], 1, 1), **parameters}

    return plant


def away(kind):
    def plant(data, maker):
        maker.random.choice(data[kind])["unavailable"] = maker.some(TIMES, 14, 22)

    return plant


def few_hours(data, maker):
    maker.random.choice(data["teachers"])["max_hours"] = 1


def pin(data, maker):
    choices = {"teacher": maker.ids["teacher"], "times": TIMES + DAYS, "room": maker.ids["room"]}
    key = maker.random.choice(list(choices))
    data["pins"] = [
        {"section": maker.random.choice(maker.ids["section"]), key: maker.random.choice(choices[key])}
    ]


def link(data, maker):
    data["links"] = [maker.link()]


PLANTS = {
    "phase 1, hours": (few_hours, "max_hours"),
    "phase 1, rule": (hard("one_section_per_cohort", "teacher"), "one_section_per_cohort"),
    "phase 2, availability": (away("teachers"), "unavailable"),
    "phase 2, rule": (hard("teacher_days", "teacher", max=1), "teacher_days"),
    "phase 2, rule that more lessons can mend": (hard("cohort_isolated", "cohort"), "cohort_isolated"),
    "phase 3, availability": (away("rooms"), "unavailable"),
    "phase 3, rule": (hard("cohort_rooms", "cohort"), "cohort_rooms"),
    "pin": (pin, "pin"),
    "link": (link, "link"),
}


def has_plan(problem):
    """On the other engine than the explanation's. A plan that it finds has passed the scorer."""
    try:
        return bool(horarium.solve(problem, solver="gurobi", method="exact", explain=False, time_limit=AMPLE))
    except horarium.InfeasibleError:
        return False


def planted(plant):
    """Pairs of a problem that has a plan and the same with one more demand, which has none."""
    for seed in seeds(range(3000)):
        maker = Maker(seed, sections=4, rooms=2)
        maker.problem(BASE_RULES, open_share=0.6, free_times=10, relations=0)
        for teacher in maker.data["teachers"]:
            teacher |= {"unavailable": None, "max_hours": None, "min_hours": None}
        for room in maker.data["rooms"]:
            room |= {"unavailable": maker.some(DAYS, 1, 2), "campus": None}
        for section in maker.data["sections"]:
            section |= {"room_type": None, "rooms": None, "needs": None}
        data = copy.deepcopy(maker.data)
        plant(data, maker)
        try:
            before, after = horarium.load(maker.data), horarium.load(data)
        except horarium.InputError:  # a room pin on a section that takes none
            continue
        if not shortages(before) and has_plan(before) and not has_plan(after):
            note(seed)
            yield before, after


def only(problem, held):
    if needs_every_section(held):
        held = [*held, *(condition for condition in conditions_of(problem) if condition.kind == "lessons")]
    return held


def with_only(problem, held):
    return relaxed(problem, [condition for condition in conditions_of(problem) if condition not in held])


@pytest.mark.parametrize("kind", PLANTS)
def test_a_planted_contradiction_is_explained_irreducibly(kind):
    plant, planted_kind = PLANTS[kind]
    found = planted(plant)
    for _ in range(2):
        before, after = next(found)
        with pytest.raises(horarium.InfeasibleError) as caught:
            horarium.solve(after, solver="cpsat", time_limit=AMPLE)
        explanation, known = caught.value.explanation, {each.message for each in conditions_of(before)}
        core, held = explanation.conditions, only(after, explanation.conditions)
        assert [each.kind for each in core if each.message not in known] == [planted_kind]
        assert explanation.irreducible
        assert not has_plan(with_only(after, held))
        for condition in core:
            if not (condition.kind == "lessons" and needs_every_section(core)):
                assert has_plan(with_only(after, [each for each in held if each != condition])), condition
        assert explanation.remedies
        for remedy in explanation.remedies:
            assert has_plan(relaxed(after, remedy.conditions))
            assert remedy.concessions
        assert not score(caught.value.partial).feasible


def test_no_count_fails_and_no_relaxation_loses_a_plan_on_problems_that_have_one():
    solvable = 0
    for seed in seeds(range(700)):
        rules = {rule: True for n, rule in enumerate(rules_of(1, 2, 3)) if (n + seed) % 9 == 0}
        rules = {
            rule: rule not in ("preference", "lowest_load", "teacher_span") for rule in rules | BASE_RULES
        }
        problem = Maker(seed, sections=2, rooms=2).problem(rules, open_share=0.5, free_times=5)
        try:
            times = (each for chosen in valid(assignments(problem)) for each in valid(schedules(chosen, 60)))
            plan = next(valid(plan for each in times for plan in room_plans(each, 32)), None)
        except TooLarge:
            continue
        if plan:
            solvable += 1
            note(seed)
            assert shortages(problem) == [], seed
            for condition in conditions_of(problem):
                if condition.kind != "lessons":
                    eased = horarium.Assignment(relaxed(problem, [condition]), plan.teachers)
                    again = horarium.RoomPlan(horarium.Schedule(eased, plan.lessons), plan.rooms)
                    assert score(again).feasible, (seed, condition)
        if solvable == 25:
            return
    pytest.fail("too few random problems had plans")


def week(**changes):
    sections = [
        {"id": name, "discipline": "d", "hours": 4, "shift": "night", "cohorts": ["c"], "teachers": ["t"]}
        for name in "xy"
    ]
    data = {"preset": "ufes", "teachers": [{"id": "t"}], "cohorts": [{"id": "c"}], "sections": sections}
    return horarium.load(data | changes)


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        (
            {"teachers": [{"id": "t", "max_hours": 6, "min_hours": 0}]},
            "8 hours of x and y can go only to t, who may take 6",
        ),
        ({"teachers": [{"id": "t", "min_hours": 9}]}, "The minimum for t comes to 9 hours"),
        (
            {"cohorts": [{"id": "c", "unavailable": ["Tue-Fri"]}]},
            "Cohort c needs 8 night slots for x and y, but has only 4.",
        ),
        (
            {"rules": {"teacher_days": {"max": 1}}},
            "Teacher t needs 8 night slots for x and y, but has only 4 in 1 day.",
        ),
        (
            {"teachers": [{"id": "t", "unavailable": ["N2-N3"]}]},
            "No time fits a lesson of 2 slots of section x",
        ),
        (
            {"rooms": [{"id": "r", "unavailable": ["night"]}]},
            "No room is suitable and open for a lesson of section x.",
        ),
        ({"rooms": [{"id": "r", "unavailable": ["Tue-Fri"]}]}, "the rooms that suit them (r) have only 4."),
    ],
)
def test_each_count_says_what_is_short(changes, sentence):
    assert sentence in " ".join(shortage.message for shortage in shortages(week(**changes)))


AWAY = ["Mon-Thu", "Fri M1-N2"]


@pytest.mark.parametrize(
    ("teachers", "sentence"),
    [
        ([{"unavailable": ["Mon-Fri"]}, {}], "Ana must teach 4 hours, but has no free slot."),
        ([{"unavailable": AWAY}, {}], "Ana must teach 4 hours, but is free to teach only 2."),
        (
            [{"unavailable": ["Mon-Fri"]}] * 2,
            "These must teach, but have no free slot: Ana (4 hours) and Bia (4 hours).",
        ),
        (
            [{"unavailable": ["night"]}] * 2,
            "Nobody who may teach these is free when they can meet: w, x, y and z.",
        ),
    ],
)
def test_phase_1_counts_by_when_teachers_are_free(teachers, sentence):
    named = [
        own | {"id": name, "name": name.title(), "min_hours": 4}
        for name, own in zip(["ana", "bia"], teachers, strict=True)
    ]
    sections = [{"id": name, "hours": 2, "shift": "night"} for name in "wxyz"]
    assert sentence in verdict_of(shortages(week(teachers=named, sections=sections), until=1))


def test_a_remedy_is_as_small_as_it_can_be_and_the_partial_plan_as_full():
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(
            week(teachers=[{"id": "t", "unavailable": ["Tue", "Thu-Fri", "Wed N3-N4"]}]), time_limit=AMPLE
        )
    remedy = caught.value.explanation.remedies[0]
    used = {time for lesson in remedy.plan.lessons for time in lesson.times}
    assert remedy.message.startswith("Make t available at ")
    assert len(used & remedy.plan.problem.teachers["t"].unavailable) == 2
    assert [omission.hours for omission in left_out(caught.value.partial)] == [2]


def test_two_separate_contradictions_get_one_remedy_for_both():
    pins = [{"section": name, "times": "Mon M1"} for name in "xy"]
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(week(pins=pins), time_limit=AMPLE)
    (remedy,) = caught.value.explanation.remedies
    assert [condition.kind for condition in remedy.conditions] == ["pin", "pin"]


def test_the_impossible_case_is_explained_by_a_count(cases):
    (shortage,) = shortages(horarium.load(cases / "impossible.yaml"))
    assert shortage.message == "Cohort c07 needs 21 night slots for s01, s03, s08 and s44, but has only 20."
