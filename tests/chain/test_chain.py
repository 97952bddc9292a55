"""Feedback between the phases must never lose a plan, nor settle for a worse one."""

import threading
from collections import Counter
from dataclasses import replace

import pytest

import horarium
from horarium import score
from horarium.chain import chain
from tests.brute_force import TooLarge, assignments, room_plans, schedules, valid
from tests.random_problems import TIMES, Maker
from tests.seeds import note, seeds

# One keen teacher cannot fit sixteen night hours into four nights, given the splits and a free day.
OVERLOADED = {
    "preset": "ufes",
    "rules": {"lowest_load": "off", "teaching_hours": "off"},
    "teachers": [{"id": "keen", "prefers": ["x"]}, {"id": "other"}],
    "sections": [
        {"id": f"n{n}", "area": "x", "hours": hours, "shift": "night"} for n, hours in enumerate((5, 5, 6))
    ],
}


def test_an_unschedulable_assignment_is_handed_back_with_its_price(solver):
    notes = []
    plan = horarium.solve(
        horarium.load(OVERLOADED), solver=solver, progress=lambda step: notes.append(step.note)
    )
    (step,) = plan.runs[0].feedback
    assert (plan.runs[0].status, plan.runs[0].cost) == ("optimal", -7 - 7 + 10)
    assert (step.from_phase, step.reason, step.cost) == (2, "keen cannot fit n0, n1 and n2 into one week", 17)
    assert f"Back to phase 1: {step.reason}." in notes


def test_stopping_at_phase_1_warns_of_an_assignment_that_has_no_timetable():
    notes = []
    assignment = horarium.assign_teachers(
        horarium.load(OVERLOADED), progress=lambda step: notes.append(step.note)
    )
    assert assignment.run.cost == -21
    assert any("no timetable" in each for each in notes if each)


def test_kept_and_pinned_choices_are_never_undone():
    problem = horarium.load(OVERLOADED)
    with pytest.raises(horarium.InfeasibleError, match="with these teachers: keen cannot fit"):
        horarium.solve(problem, start=horarium.assign_teachers(problem), keep="teachers", explain=False)
    with pytest.raises(horarium.InfeasibleError, match="keen cannot fit"):
        horarium.solve(problem, pins=[f"n{n}:teacher=keen" for n in range(3)], explain=False)


def test_a_dead_end_between_two_teachers_blames_just_their_two_choices(solver):
    staff = [
        {"id": name, "prefers": [likes], "unavailable": ["Tue-Fri", "M2-M3"]} for name, likes in ("ax", "by")
    ]
    sections = [{"id": name, "hours": 1, "cohorts": ["c"]} for name in "xy"] + [{"id": "z", "hours": 1}]
    data = {"preset": "upe", "teachers": [*staff, {"id": "free", "prefers": ["z"]}], "cohorts": ["c"]}
    plan = horarium.solve(horarium.load(data | {"sections": sections}), solver=solver)
    assert plan.runs[0].feedback[0].reason == "there is no timetable while a has x and b has y"
    assert plan.runs[0].cost == -7 - 7 + 10


def test_times_that_leave_no_rooms_are_handed_back(solver):
    data = {
        "preset": "upe",
        "rules": {"section_rooms": "hard", "slot_cost": {"weight": 1, "costs": {"Wed-Fri": 1, "M2-M3": 5}}},
        "rooms": [{"id": "r1", "unavailable": ["Mon"]}, {"id": "r2", "unavailable": ["Tue"]}],
        "sections": [{"id": "s", "hours": 2, "teachers": []}],
    }
    plan = horarium.solve(horarium.load(data), solver=solver)
    (step,) = plan.schedule.run.feedback
    assert (step.from_phase, step.reason, step.cost) == (
        3,
        "no choice of rooms suits s at Mon M1 and s at Tue M1",
        1,
    )


def best_by_brute_force(problem):
    """The least cost of phase 1 among complete plans, and for each assignment the least of the rest."""
    later = {}
    for assignment in valid(assignments(problem)):
        plans = (plan for times in valid(schedules(assignment, 100)) for plan in room_plans(times, 32))
        if costs := [verdict.phases for verdict in map(score, plans) if verdict.feasible]:
            later[assignment] = min(c[2] + c[3] * problem.joint for c in costs)
    return min((score(assignment).cost for assignment in later), default=None), later


def cramped_problem(seed, joint):
    """Hard rules that only later phases can check, and teachers with little time."""
    rules = dict.fromkeys(["teacher_idle", "teacher_room_change", "section_rooms", "cleaning"], True)
    rules |= dict.fromkeys(["preference", "slot_cost", "teacher_span", "spare_seats"], False)
    maker = Maker(seed, rooms=2)
    maker.problem(rules, open_share=0.8, free_times=4, relations=0.1, joint=joint)
    for teacher in maker.data["teachers"]:
        teacher["unavailable"] = maker.some(TIMES, 2, 6)
    for room in maker.data["rooms"]:
        room |= {"unavailable": maker.some(TIMES, 5, 9), "campus": None}
    for section in maker.data["sections"]:
        section |= {"room_type": None, "rooms": None, "needs": None}
        section |= {"hours": maker.random.choice([1, 1, 2]), "lessons": None, "shift": None}
    return horarium.load(maker.data | {"pins": []})


def has_dead_end(problem, solver):
    """The plan or None, and the phases that sent another back or refuted what phase 1 allowed."""
    try:
        plan = horarium.solve(problem, solver=solver, threads=1, explain=False)
    except horarium.InfeasibleError as error:
        return None, {"none"} if "timetable" in str(error) else set()
    return plan, {step.from_phase for run in plan.runs for step in run.feedback}


@pytest.mark.parametrize(("joint", "room_cuts"), [(False, 4), (False, 1), (True, 4)])
def test_after_dead_ends_the_chain_has_the_best_complete_plan_or_there_is_none(joint, room_cuts, monkeypatch):
    monkeypatch.setattr(chain, "CHAIN", replace(chain.CHAIN, max_room_cuts=room_cuts))
    wanted = Counter({"none": 3, 2: 5, 3: 0 if joint else 2})
    for seed in seeds(range(room_cuts * 1000, room_cuts * 1000 + 1000)):
        problem = cramped_problem(seed, joint)
        plan, kinds = has_dead_end(problem, ["cpsat", "gurobi"][seed % 2])
        if not any(wanted[kind] > 0 for kind in kinds):
            continue
        try:
            best, later = best_by_brute_force(problem)
        except TooLarge:
            continue
        if plan is None:
            assert best is None, f"seed {seed}"
        else:
            assert [run.cost for run in plan.runs[:2]] == pytest.approx([best, later[plan.assignment]]), seed
            assert {run.status for run in plan.runs} == {"optimal"}
        note(seed)
        if not (wanted := wanted - Counter(kinds)):
            return
    pytest.fail(f"too few random problems had dead ends: {wanted}")


def crowded_monday():
    """Any two of the keen teachers would have to give the cohort both lessons at once."""
    keen = [{"id": f"t{n}", "prefers": ["x", "y"], "unavailable": ["Tue-Fri", "M2-M3"]} for n in range(3)]
    sections = [{"id": name, "hours": 1, "cohorts": ["c"]} for name in "xy"]
    data = {"preset": "upe", "teachers": [*keen, "free", "idle"], "cohorts": ["c"]}
    return horarium.load(data | {"sections": sections})


def test_when_dead_ends_drag_on_a_plan_is_kept_in_reserve(monkeypatch):
    learn, stop, dead_ends = chain.Chain._learn, threading.Event(), []

    def stop_at_the_third(self, assignment, failure):
        dead_ends.append(learn(self, assignment, failure))
        if len(dead_ends) == 3:
            stop.set()
        return dead_ends[-1]

    monkeypatch.setattr(chain.Chain, "_learn", stop_at_the_third)
    plan = horarium.solve(crowded_monday(), until=2, stop=stop, time_limit=600)
    assert len(dead_ends) == 3 and plan.phase == 2 and score(plan).feasible


def test_a_valid_start_is_never_lost():
    problem, stop = crowded_monday(), threading.Event()
    start = horarium.solve(problem, pins=["x:teacher=free", "y:teacher=free"], until=2)
    stop.set()
    plan = horarium.solve(problem, start=start, until=2, stop=stop)
    assert score(plan).feasible and plan.phase == 2


def test_a_number_of_iterations_does_not_limit_the_feedback():
    plan = horarium.solve(crowded_monday(), until=2, iterations=1000, time_limit=600)
    assert (plan.runs[0].status, plan.runs[0].cost) == ("optimal", -7 + 10)


def test_a_kept_teacher_who_is_now_away_gets_an_explanation_with_remedies():
    data = {"preset": "upe", "sections": [{"id": "x", "lessons": [{"at": "Mon M1"}]}]}
    start = horarium.assign_teachers(horarium.load(data | {"teachers": [{"id": "a", "prefers": ["x"]}, "b"]}))
    later = horarium.load(data | {"teachers": [{"id": "a", "unavailable": ["Mon"]}, "b"]})
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(later, start=start, keep="teachers")
    assert caught.value.explanation.remedies


def test_a_dead_end_is_told_by_names():
    teachers = [{"id": "keen", "name": "Ana", "prefers": ["x"]}, {"id": "other"}]
    sections = [section | {"name": "Calculus"} for section in OVERLOADED["sections"]]
    plan = horarium.solve(horarium.load(OVERLOADED | {"teachers": teachers, "sections": sections}))
    assert plan.runs[0].feedback[0].reason.startswith("Ana cannot fit Calculus (n0), Calculus (n1) and")


def test_a_start_whose_times_leave_no_rooms_does_not_contradict_a_joint_dead_end():
    data = {
        "preset": "upe",
        "rules": {"section_rooms": "hard"},
        "rooms": [{"id": "r1", "unavailable": ["Mon"]}, {"id": "r2", "unavailable": ["Tue"]}],
        "sections": [{"id": "s", "lessons": [{"at": "Mon M1"}, {"at": "Tue M1"}], "teachers": []}],
    }
    start = horarium.solve(horarium.load(data), until=2)
    with pytest.raises(horarium.InfeasibleError, match="no timetable with rooms"):
        horarium.solve(horarium.load(data | {"joint": True}), start=start, until=2, explain=False)
