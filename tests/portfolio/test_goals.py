"""The front, leximin and alternatives, against brute force."""

from itertools import islice

import horarium
from horarium import score
from horarium.phase1 import Pooling
from horarium.studies.parameters import TradeoffParameters
from tests.brute_force import assignments, valid
from tests.random_problems import Maker
from tests.seeds import note, seeds


def tiny_problems(rules):
    """With every valid assignment. There are no lessons, so that each of those has a timetable."""
    for seed in seeds(range(1000)):
        maker = Maker(seed, sections=5, teachers=3, rooms=0)
        maker.problem(rules, open_share=1, relations=0)
        maker.data["rules"] |= {"preference": 1, "lowest_load": 50, "load_spread": 0}
        for section in maker.data["sections"]:
            section |= {
                "hours": None,
                "lessons": [],
                "rooms": None,
                "load_hours": maker.random.choice([1, 1.5, 2, 3]),
            }
        for teacher in maker.data["teachers"]:
            teacher |= {
                "balanced": teacher["balanced"] or teacher["id"] == "t0",
                "max_hours": maker.maybe(0.3, 4, 6),
            }
        problem = horarium.load(maker.data)
        if len(every := list(valid(assignments(problem)))) > 8:
            note(seed)
            yield problem, every


def amounts(plan):
    rules = score(plan).rules
    return rules["load_spread"].amount, rules["preference"].amount


def unbeaten(every):
    pairs = set(map(amounts, every))
    return sorted(p for p in pairs if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in pairs))


def test_the_front_is_that_of_brute_force(solver):
    sizes = []
    for problem, every in islice(tiny_problems({"teaching_hours": True}), 8):
        best, front = unbeaten(every), horarium.tradeoff(problem, solver=solver, threads=1)
        assert [(point.load_spread, point.preference) for point in front.points] == best
        assert [amounts(point.plan) for point in front.points] == best
        assert front.complete
        sizes.append(len(best))
    assert max(sizes) >= 3


def test_the_front_is_the_same_by_way_of_the_pooled_model(monkeypatch):
    monkeypatch.setattr("horarium.studies.front_search.TRADEOFF", TradeoffParameters(min_pooling_gain=0))
    pooled = (pair for pair in tiny_problems({"areas_per_teacher": True}) if Pooling(pair[0]).pools)
    for problem, every in islice(pooled, 3):
        front = horarium.tradeoff(problem, threads=1)
        assert [amounts(point.plan) for point in front.points] == unbeaten(every)
        assert front.complete


def test_the_front_is_the_same_from_several_processes():
    problem, _ = max(islice(tiny_problems({}), 4), key=lambda pair: len(set(map(amounts, pair[1]))))
    alone, shared = (horarium.tradeoff(problem, threads=threads).points for threads in (1, 3))
    assert [amounts(point.plan) for point in alone] == [amounts(point.plan) for point in shared]


def test_a_point_without_a_timetable_is_not_on_the_front():
    staff = [{"id": "keen", "prefers": ["x"], "balanced": True}, {"id": "other", "balanced": True}]
    sections = [{"id": f"n{n}", "area": "x", "hours": h, "shift": "night"} for n, h in enumerate((5, 5, 6))]
    problem = horarium.load(
        {"preset": "ufes", "rules": {"teaching_hours": "off"}, "teachers": staff, "sections": sections}
    )
    assert [point.preference for point in horarium.tradeoff(problem, threads=1).points] == [-7 - 7 + 10]


def test_leximin_is_that_of_brute_force(solver):
    def merit(plan):
        loads = sorted(plan.workload(t.id) for t in plan.problem.teachers.values() if t.balanced)
        return [-load for load in loads], score(plan).cost

    differs = False
    for problem, every in islice(tiny_problems({"areas_per_teacher": True}), 12):
        plan = horarium.solve(problem, until=1, balance="leximin", solver=solver)
        assert merit(plan) == min(map(merit, every))
        assert (plan.run.status, plan.run.goal) == ("optimal", "leximin")
        differs |= merit(plan) < merit(min(every, key=lambda each: score(each).cost))
    assert differs


def test_alternatives_are_the_cheapest_distinct_assignments(solver):
    for problem, every in islice(tiny_problems({"teaching_hours": True}), 3):
        plans = horarium.alternatives(problem, 5, until=1, solver=solver)
        assert len({plan.teachers for plan in plans}) == 5
        assert [score(plan).cost for plan in plans] == sorted(score(each).cost for each in every)[:5]


def test_fewer_alternatives_come_back_if_no_more_exist():
    problem = horarium.load({"preset": "upe", "teachers": ["a", "b"], "sections": [{"id": "s", "hours": 1}]})
    assert len(horarium.alternatives(problem, 5)) == 2
