import copy
import random
from itertools import islice

import pytest
import yaml

import horarium
from horarium import diff, score
from horarium.planning.parameters import RepairParameters
from tests.brute_force import TooLarge, assignments, room_plans, schedules, valid
from tests.conftest import ROOT
from tests.random_problems import Maker
from tests.seeds import note, seeds
from tests.tiny_terms import TIMES, plans_with, tiny_term

AMPLE = 600
RULES = {"preference": False, "slot_cost": False, "spare_seats": False, "cohort_overlap": True}


def every_plan(problem):
    times = (each for chosen in valid(assignments(problem)) for each in valid(schedules(chosen, 150)))
    return list(valid(plan for each in times for plan in room_plans(each, 16)))


def disturbed(seed):
    """A plan, and its problem after something that the plan uses was taken away."""
    maker = Maker(seed, rooms=2)
    maker.problem(RULES, open_share=0.7, free_times=4, relations=0)
    for section in maker.data["sections"]:
        section |= {"room_type": None, "rooms": None, "needs": None, "campus": None, "shift": None}
        section |= {"hours": maker.random.choice([1, 1, 2]), "lessons": None}
    old = horarium.solve(horarium.load(maker.data), method="exact", explain=False)
    data, lesson = copy.deepcopy(maker.data), maker.random.choice(old.lessons)
    kind, name = [
        ("teachers", [*old.teachers[lesson.section], ""][0]),
        ("rooms", lesson.room),
        ("sections", lesson.section),
    ][seed % 3]
    for record in data[kind]:
        if record["id"] == name:
            record["unavailable"] = [*(record["unavailable"] or []), old.problem.calendar.label(*lesson.time)]
    return old, horarium.load(data)


def test_a_repair_changes_no_more_than_brute_force_finds_necessary(solver):
    seen = set()
    for seed in seeds(range(400)):
        try:
            old, problem = disturbed(seed)
            least = min((diff(old, plan).counts for plan in every_plan(problem)), default=None)
        except (horarium.InfeasibleError, TooLarge):
            continue
        if least:
            plan = horarium.solve(problem, start=old, least_change=True, solver=solver, time_limit=AMPLE)
            assert diff(old, plan).counts == least, seed
            assert {run.status for run in plan.runs} == {"optimal"}
            if least not in seen:
                seen.add(least)
                note(seed)
        if len(seen) >= 4 and all(map(any, zip(*seen, strict=True))):
            return
    pytest.fail(f"too few kinds of repair came up: {seen}")


def after_a_departure(seed):
    """Any valid plan, and its problem once one of its teachers has left and the rooms are less free."""
    data, draw = tiny_term(seed, teachers=4), random.Random(seed)
    staffed = list(valid(assignments(horarium.load(data))))
    plans = list(islice(plans_with(draw.choice(staffed)), 12)) if staffed else []
    if not plans:
        return None
    old = draw.choice(plans)
    data["teachers"] = [each for each in data["teachers"] if each["id"] not in old.teachers["s0"]]
    for record in data["teachers"] + data["rooms"]:
        record["unavailable"] = draw.sample(TIMES, draw.randint(2, 4) if "prefers" in record else 2)
    if seed % 4 == 0:
        data["rooms"][0]["id"] = "new"
    return old, horarium.load(data)


def distance(old, plan):
    return *diff(old, plan).counts, score(plan).phases[1]


def test_ties_among_teachers_go_the_way_of_fewer_lessons_and_rooms():
    misleading = 0
    for old, problem in filter(None, map(after_a_departure, range(30))):
        every = [distance(old, plan) for chosen in valid(assignments(problem)) for plan in plans_with(chosen)]
        if every:
            plan = horarium.solve(problem, start=old, least_change=True, threads=1, time_limit=AMPLE)
            assert distance(old, plan) == min(every)
            assert {run.status for run in plan.runs} == {"optimal"}
            misleading += min(every, key=lambda d: (d[0], d[1], d[3], d[2])) != min(every)
    assert misleading  # the cheapest teachers were not always those who change the fewest rooms


def three_mornings(**records):
    calendar = {"days": ["Mon", "Tue", "Wed"], "slots": [{"id": f"M{n}", "shift": "morning"} for n in (1, 2)]}
    return {"calendar": calendar, "rules": {"preference": 1}, "splits": {2: [[1, 1], [2]]}} | records


def test_a_lesson_of_a_day_that_is_gone_takes_its_room_along():
    rooms = [{"id": "snug", "capacity": 10}, {"id": "hall", "capacity": 90}]
    data = three_mornings(rooms=rooms, teachers=["t"], sections=[{"id": "s", "hours": 1, "students": 10}])
    data["rules"]["spare_seats"] = 1
    old = horarium.solve(horarium.load(data), pins=["s:times=Wed", "s:room=hall"], method="exact")
    data["calendar"]["days"].remove("Wed")
    assert diff(old, horarium.solve(horarium.load(data), start=old, least_change=True)).counts == (0, 1, 0)


def test_two_lessons_with_other_teachers_may_swap_times_and_move_nothing():
    section = {"id": "s", "lessons": [{"length": 1, "teachers": ["guest"]}, {"length": 1}]}
    staff = [{"id": "gone"}, {"id": "guest"}]
    before = horarium.load(three_mornings(teachers=staff, sections=[section]))
    old = horarium.solve(before, pins=["s:teacher=gone"], method="exact")
    guests, own = (before.calendar.label(*each.time) for each in sorted(old.lessons, key=lambda x: x.index))
    staff = [{"id": "new", "unavailable": [own]}, {"id": "guest", "unavailable": [guests]}]
    problem = horarium.load(three_mornings(teachers=staff, sections=[section]))
    plan = horarium.solve(problem, start=old, least_change=True, time_limit=AMPLE)
    assert diff(old, plan).counts == (1, 0, 0)


def test_colleagues_in_a_section_may_swap_a_lesson_so_that_nothing_moves():
    lessons = [{"length": 1, "teachers": ["a", "b"]}, {"length": 2}]
    data = three_mornings(teachers=[{"id": "a"}, {"id": "b"}], sections=[{"id": "s", "lessons": lessons}])
    old = horarium.solve(horarium.load(data), method="exact")
    long = next(lesson for lesson in old.lessons if lesson.length == 2)
    chosen = next(each for each in data["teachers"] if each["id"] == old.teachers["s"][0])
    chosen["unavailable"] = [old.problem.calendar.label(*long.time)]
    assert not diff(old, horarium.solve(horarium.load(data), start=old, least_change=True, time_limit=AMPLE))


def test_many_equal_substitutes_are_settled_without_trying_each(monkeypatch):
    monkeypatch.setattr("horarium.planning.repair.REPAIR", RepairParameters(min_assignments=2, proof_share=0))
    staff, sections = [f"t{n}" for n in range(12)], [{"id": "s", "hours": 1}]
    before = three_mornings(teachers=["gone"], rooms=["closed"], sections=sections)
    old = horarium.solve(horarium.load(before), method="exact")
    problem = horarium.load(three_mornings(teachers=staff, rooms=["other"], sections=sections))
    plan = horarium.solve(problem, start=old, least_change=True, time_limit=AMPLE)
    assert diff(old, plan).counts == (1, 0, 1)
    assert {run.status for run in plan.runs} == {"optimal"}


@pytest.fixture(scope="module")
def data():
    return yaml.safe_load((ROOT / "examples" / "small.yaml").read_text("utf-8"))


@pytest.fixture(scope="module")
def plan(data):
    return horarium.solve(horarium.load(data), method="exact")


def test_a_substitute_is_chosen_who_is_free_at_the_old_times():
    staff = [{"id": "gone"}, {"id": "keen", "prefers": ["s"], "unavailable": ["Mon"]}, {"id": "free"}]
    base = {"preset": "upe", "sections": [{"id": "s", "hours": 1}]}
    old = horarium.solve(horarium.load(base | {"teachers": staff}), pins=["s:teacher=gone", "s:times=Mon"])
    plan = horarium.solve(horarium.load(base | {"teachers": staff[1:]}), start=old, least_change=True)
    assert [change.message for change in diff(old, plan)] == ["s goes from gone to free."]


def test_added_and_removed_records_are_repaired_through_a_saved_plan(data, plan, tmp_path):
    horarium.save_plan(plan, tmp_path / "plan.json")
    room = next(lesson.room for lesson in plan.lessons if lesson.section == "EST")
    changed = data | {
        "rooms": [each for each in data["rooms"] if each["id"] != room],
        "sections": [each for each in data["sections"] if each["id"] != "PROB"] + [{"id": "NEW", "hours": 4}],
    }
    problem = horarium.load(changed)
    old = horarium.load_plan(problem, tmp_path / "plan.json", outdated=True)
    changes = diff(old, horarium.solve(problem, start=old, least_change=True, time_limit=AMPLE))
    assert {(change.kind, change.section) for change in changes} >= {
        ("section_added", "NEW"),
        ("section_removed", "PROB"),
        ("room", "EST"),
    }
    assert changes.teachers_changed == 0
    assert room in {change.before for change in changes}


def test_a_valid_plan_is_left_as_it_is(plan):
    assert not diff(plan, horarium.solve(plan.problem, start=plan, least_change=True))


def test_why_prices_a_choice_by_rule(plan):
    price = horarium.why(plan, ["ALG:times=Tue T5"])
    assert price.cost == pytest.approx(score(price.plan).cost - score(plan).cost)
    assert "ALG" in {change.section for change in price.changes}
    assert plan.teachers["ALG"][0] in price.changes.teachers


def test_why_gives_the_reason_that_a_choice_is_impossible(plan):
    price = horarium.why(plan, ["CALC1-M:teacher=ana"])
    assert not price.possible
    assert {condition.kind for condition in price.explanation.conditions} == {"pin", "max_hours"}
    assert "Raise the maximum hours of Ana from 5 to 6." in str(price.explanation)


def test_a_kept_choice_is_named_as_such_in_an_explanation(plan):
    with pytest.raises(horarium.InfeasibleError) as caught:
        horarium.solve(plan.problem, start=plan, keep="times", pins=["GEO-M:times=Tue M3"])
    assert "Section Física I (FIS1) has its lessons set at Tue M3 and Thu M3." in str(caught.value)


def test_blocking_one_slot_at_department_size_moves_one_lesson(cases):
    data = yaml.safe_load((cases / "department-a.yaml").read_text("utf-8"))
    before = horarium.load(data)
    old = horarium.assign_rooms(
        horarium.load_plan(before, cases / "department-a.times.json"), time_limit=AMPLE
    )
    lesson = next(islice(old.lessons, 7, None))
    teacher = next(each for each in data["teachers"] if each["id"] in old.teachers[lesson.section])
    teacher["unavailable"] = [before.calendar.label(*lesson.time)]
    plan = horarium.solve(horarium.load(data), start=old, least_change=True, time_limit=AMPLE)
    assert diff(old, plan).counts[:2] == (0, 1)
    assert {run.status for run in plan.runs} == {"optimal"}
