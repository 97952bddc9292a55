"""Whole solves, repairs and explanations of terms with weeks, clock times, joint classes and given data."""

import copy

import pytest

import horarium
from horarium import diff, score
from horarium.domain.rules import CATALOGUE
from horarium.explain.shortages import shortages
from horarium.portfolio.cohort_bound import cohort_bound
from horarium.portfolio.job import Job
from horarium.runtime.limits import UNLIMITED
from tests.brute_force import TooLarge, assignments, room_plans, schedules, valid
from tests.random_problems import TIMES, rules_of
from tests.random_terms import TermMaker
from tests.seeds import note, seeds

AMPLE = 600
SOFT = dict.fromkeys(
    ["preference", "slot_cost", "teacher_span", "cohort_idle", "same_start", "spare_seats"], False
)


def tiny_term(seed, rules):
    """Its rooms suit every section, so that what stands in a plan's way is people and times."""
    maker = TermMaker(seed, rooms=2)
    maker.problem(rules, open_share=0.6, free_times=4, relations=0.1)
    for teacher in maker.data["teachers"]:
        teacher["unavailable"] = maker.some(TIMES, 0, 3)
    for room in maker.data["rooms"]:
        room |= {"campus": None, "type": "lab", "features": {"computer": 5}, "unavailable": None}
    return maker


def every_plan(problem):
    times = (each for chosen in valid(assignments(problem, 64)) for each in valid(schedules(chosen, 60)))
    return list(valid(plan for each in times for plan in room_plans(each, 32)))


def solved(problem, **options):
    try:
        return horarium.solve(problem, time_limit=AMPLE, threads=1, explain=False, **options)
    except horarium.InfeasibleError:
        return None


def test_the_chain_has_the_best_complete_plan_or_there_is_none():
    outcomes = {"plan": 0, "none": 0, "handed back": 0}
    for seed in seeds(range(3000)):
        hard = [
            r for n, r in enumerate(rules_of(1, 2, 3)) if (n + seed) % 14 == 0 and CATALOGUE[r].can_be_hard
        ]
        problem = horarium.load(tiny_term(seed, SOFT | dict.fromkeys(hard, True)).data)
        try:
            plans = every_plan(problem)
        except TooLarge:
            continue
        plan = solved(problem, solver=["cpsat", "gurobi"][seed % 2])
        assert bool(plan) == bool(plans), seed
        outcomes[kind := "plan" if plan else "none"] += 1
        if outcomes[kind] <= 20 or (plan and plan.runs[0].feedback):
            note(seed)
        if plan:
            costs = [(score(each).phases, each.assignment) for each in plans]
            later = min(phases[2] for phases, chosen in costs if same_staff(chosen, plan.assignment))
            best = min(phases[1] for phases, _ in costs)
            assert [run.cost for run in plan.runs[:2]] == pytest.approx([best, later]), seed
            assert shortages(problem) == [], seed
            assert cohort_bound(Job({}), plan, UNLIMITED) <= later + 1e-6, seed
            outcomes["handed back"] += bool(plan.runs[0].feedback)
        if outcomes["plan"] >= 20 and outcomes["handed back"]:
            return
    pytest.fail(f"too few random problems put this to the test: {outcomes}")


def same_staff(one, other):
    sections = one.problem.sections.values()
    return all(set(one.main_teachers(section)) == set(other.main_teachers(section)) for section in sections)


def disturbed(seed):
    """A plan, and its problem after a teacher or a room of one lesson became unavailable then."""
    maker = tiny_term(seed, {"preference": False, "slot_cost": False, "cohort_overlap": True})
    old = solved(horarium.load(maker.data), method="exact")
    if not (old and old.lessons):
        return None, None
    data, lesson = copy.deepcopy(maker.data), maker.random.choice(old.lessons)
    names = [*old.teachers[lesson.section][:1]] if seed % 3 else [lesson.room]
    for record in (*data["teachers"], *data["rooms"]):
        if record["id"] in names:
            record["unavailable"] = [*(record["unavailable"] or []), old.problem.calendar.label(*lesson.time)]
    return old, horarium.load(data)


def test_a_repair_changes_no_more_than_brute_force_finds_necessary():
    repairs = 0
    for seed in seeds(range(3000)):
        old, problem = disturbed(seed)
        try:
            least = old and min((diff(old, plan).counts for plan in every_plan(problem)), default=None)
        except TooLarge:
            continue
        if least and any(least) and not problem.is_plain:
            assert diff(old, solved(problem, start=old, least_change=True)).counts == least, seed
            note(seed)
            if (repairs := repairs + 1) == 10:
                return
    pytest.fail("too few random problems needed a repair")


def term(sections, **others):
    slots = [{"id": f"M{n}", "start": f"{7 + n}:00", "end": f"{8 + n}:00"} for n in (1, 2)]
    calendar = {"days": ["Mon", "Tue"], "slots": slots, "weeks": 4}
    return horarium.load({"calendar": calendar, "teachers": ["ana", "bia"], "sections": sections} | others)


FORTNIGHTLY = {"lessons": [{"length": 2, "at": "Mon M1"}], "weeks": {"one_of": ["odd", "even"]}}
JOINED = {"links": [{"kind": "together", "sections": ["x", "y"]}]}


def test_two_labs_of_one_teacher_take_turns_and_stay_so_when_kept():
    problem = term([{"id": name, "teachers": ["ana"]} | FORTNIGHTLY for name in "xy"], rooms=["r", "q"])
    plan = horarium.solve(problem)
    assert {lesson.weeks for lesson in plan.lessons} == {(1, 3), (2, 4)}
    assert plan.assignment.hours("ana") == 2
    again = horarium.solve(problem, start=plan, keep="times", least_change=True, pins=["x:room=q"])
    assert again.schedule.lessons == plan.schedule.lessons


def test_a_pin_on_one_code_moves_the_whole_joint_class():
    problem = term([{"id": name, "hours": 1} for name in "xy"], **JOINED)
    old = horarium.solve(problem, pins=["x:teacher=ana", "x:times=Mon M1"])
    old = horarium.Schedule(horarium.Assignment(problem, old.teachers), old.lessons)
    plan = horarium.solve(problem, start=old, keep="times", pins=["y:times=Tue M2", "y:teacher=bia"])
    assert [(lesson.time, plan.teachers[lesson.section]) for lesson in plan.lessons] == [
        ((1, 1), ("bia",))
    ] * 2
    price = horarium.why(old, ["y:times=Tue M2"])
    assert [change.message for change in price.changes] == [f"{s} moves from Mon M1 to Tue M2." for s in "xy"]


def test_a_change_of_weeks_alone_is_a_change():
    problem = term([{"id": "x", "teachers": ["ana"]} | FORTNIGHTLY])
    odd, even = (
        horarium.Schedule(horarium.Assignment(problem, {}), (horarium.Lesson("x", 0, 0, 0, 2, weeks=weeks),))
        for weeks in [(1, 3), (2, 4)]
    )
    (change,) = diff(odd, even)
    assert change.message == "x moves from Mon M1-M2 (odd weeks) to Mon M1-M2 (even weeks)."


CLASHING = [{"id": name, "teachers": ["ana"], "times": "Mon M1"} for name in "xy"]


def test_a_dead_end_of_given_data_offers_to_accept_it():
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(term(CLASHING), time_limit=AMPLE)
    remedy = caught.value.explanation.remedies[0]
    assert remedy.message.startswith("Add `accept_given: true`, to accept the 1 violation")
    verdict = score(horarium.solve(term(CLASHING, accept_given=True)))
    assert [fault.message for fault in verdict.accepted] == list(remedy.concessions)


def test_nothing_chosen_may_add_to_what_is_accepted():
    problem = term([*CLASHING, {"id": "z", "times": "Mon M1"}], accept_given=True)
    assert horarium.solve(problem).teachers["z"] == ("bia",)
    with pytest.raises(horarium.InfeasibleError):
        horarium.solve(problem, pins=["z:teacher=ana"], explain=False)


def test_an_explanation_names_the_weeks_and_clock_times_that_meet():
    sections = [
        {"id": "x", "teachers": ["ana"], "times": "Mon 8:30-9:30", "weeks": "1-3"},
        {"id": "y", "teachers": ["ana"], "times": "Mon M2", "weeks": "3-4"},
    ]
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(term(sections), time_limit=AMPLE)
    assert "x (Mon 08:30–09:30 (weeks 1-3)) and y (Mon M2 (weeks 3-4))." in str(caught.value)


def test_a_what_if_counts_shares_and_a_joint_class_once():
    sections = [{"id": "x", "hours": 2}, {"id": "y", "hours": 2}, {"id": "z", "hours": 1, "teacher_count": 2}]
    scenario = {"name": "ana can take no more", "set": {"teachers": {"ana": {"max_hours": 0.5}}}}
    problem = term(sections, rules={"teaching_hours": "hard"}, **JOINED)
    _, outcome = horarium.whatif(problem, [scenario], threads=1)
    assert [outcome.plan.assignment.hours(name) for name in ("ana", "bia")] == [0.5, 2.5]
