import dataclasses
import pickle
import threading
from pathlib import Path

import pytest

import horarium
from horarium import score

SMALL = Path(__file__).parents[2] / "examples" / "small.yaml"


@pytest.fixture(scope="module")
def plan():
    return horarium.solve(horarium.load(SMALL), solver="gurobi")


def solve(plan, **arguments):
    return horarium.solve(plan.problem, start=plan, solver="gurobi", **arguments)


def starts(plan, section):
    return [plan.problem.calendar.label(*lesson.time) for lesson in plan.lessons if lesson.section == section]


def test_every_exported_name_resolves():
    assert all(getattr(horarium, name) for name in horarium.__all__)


def test_each_phase_runs_alone_and_feeds_the_next(solver):
    assignment = horarium.assign_teachers(horarium.load(SMALL), solver=solver)
    schedule = horarium.schedule_lessons(assignment, solver=solver)
    rooms = horarium.assign_rooms(schedule, solver=solver)
    assert rooms.schedule is schedule
    assert schedule.assignment is assignment
    assert [(run.engine, run.status) for run in rooms.runs] == [(solver, "optimal")] * 3
    assert [run.cost for run in rooms.runs] == list(score(rooms).phases.values())


def test_results_are_frozen_and_survive_pickling(plan):
    with pytest.raises(dataclasses.FrozenInstanceError):
        plan.schedule.lessons = ()
    with pytest.raises(TypeError):
        plan.teachers["ALG"] = ("ana",)
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_each_result_gives_a_table(plan):
    teachers = plan.assignment.to_frame().set_index("section")
    assert teachers.loc["NUM", ["teacher", "rank", "hours"]].tolist() == ["elisa", 1, 4]
    physics = plan.schedule.to_frame().query("section == 'FIS1'")
    assert physics[["day", "begins", "ends"]].to_numpy().tolist()[0] == ["Tue", "08:40", "10:40"]
    assert set(plan.to_frame().query("section == 'NUM'")["room"]) == {"LAB1"}


def test_keeping_times_solves_only_the_rooms(plan):
    again = solve(plan, keep="times", pins=["EST:room=A101"])
    assert again.schedule.lessons == plan.schedule.lessons
    assert {lesson.room for lesson in again.lessons if lesson.section == "EST"} == {"A101"}
    assert [run.phases for run in again.runs] == [(3,)]


def test_pins_and_forbids_hold(plan):
    pins = ["CALC3:teacher=carla", "ALG:times=Tue T1,Fri T1", "NUM#1:times=qui 13h"]
    again = solve(plan, pins=pins, forbids=["EST:teacher=carla", "PROB:room=A103,A102", "EST:times=Mon"])
    assert again.teachers["CALC3"] == ("carla",) != again.teachers["EST"]
    assert (starts(again, "ALG"), starts(again, "NUM")[1]) == (["Tue T1", "Fri T1"], "Thu T1")
    assert score(again).feasible


def test_a_pin_wins_over_a_kept_choice_and_the_rest_stays(plan):
    assert plan.teachers["GEO-E"] != ("carla",)
    again = solve(plan, keep="teachers", pins=["GEO-E:teacher=carla"])
    assert again.teachers == {**plan.teachers, "GEO-E": ("carla",)}
    day = starts(plan, "EST")[0][:3]
    moved = solve(plan, keep="times", forbids=[f"EST:times={day}"])
    assert {lesson.section for lesson in set(moved.schedule.lessons) ^ set(plan.schedule.lessons)} == {"EST"}


def test_a_kept_choice_that_breaks_a_rule_is_reported_not_mended(plan):
    edited = horarium.Assignment(plan.problem, {**plan.teachers, "CALC3": ("ana",)})
    with pytest.raises(horarium.InfeasibleError, match="Teacher ana has 8 hours, above the maximum of 5"):
        solve(edited, keep="teachers")
    with pytest.raises(horarium.InfeasibleError, match="Teacher ana has 8 hours, above the maximum of 5"):
        solve(plan, keep="teachers", pins=["CALC3:teacher=ana"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"pins": ["ALG=ana"]}, "write it as SECTION:teacher=ID"),
        ({"pins": ["ALG:teachr=ana"]}, 'Did you mean "teacher"'),
        ({"forbids": ["ALGG:room=A101"]}, 'Did you mean "ALG"'),
        ({"keep": "teachers"}, "no plan whose teachers could be kept"),
        ({"time_limit": 0}, "time limit"),
        ({"threads": 0}, "threads"),
        ({"solver": "cplex"}, "unknown solver"),
        ({"until": 4}, "1, 2 or 3"),
    ],
)
def test_bad_arguments_are_input_errors(plan, arguments, cause):
    with pytest.raises(horarium.InputError, match=cause):
        horarium.solve(plan.problem, **arguments)


def test_a_stop_between_phases_hands_over_what_was_settled(plan):
    stop = threading.Event()
    with pytest.raises(horarium.TimeLimitError, match="Stopped before any timetable") as caught:
        horarium.solve(plan.problem, stop=stop, progress=lambda step: step.phases == (2,) and stop.set())
    assert score(caught.value.partial).phases == {1: plan.runs[0].cost}
