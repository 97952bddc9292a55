"""Proven costs on the quick cases. The slower ones are in the benchmarks."""

import pytest

import horarium

AMPLE = 600


@pytest.mark.parametrize(
    ("case", "until", "phase", "cost"),
    [
        ("ufrgs-2014-1", 3, 2, 1006),
        ("uerj-rooms", 3, 3, 120),
        ("ufop-teachers", 1, 1, -429),
        ("trap", 3, 1, -18),
    ],
)
def test_real_cases_reach_their_proven_costs(cases, case, until, phase, cost):
    plan = horarium.solve(horarium.load(cases / f"{case}.yaml"), until=until, time_limit=AMPLE)
    assert horarium.score(plan).phases[phase] == cost
    assert {run.status for run in plan.runs} == {"optimal"}


@pytest.mark.parametrize(("case", "cost"), [("department-a", 48), ("department-b", 80), ("department-c", 59)])
def test_rooms_for_the_departments_known_times(cases, case, cost):
    schedule = horarium.load_plan(horarium.load(cases / f"{case}.yaml"), cases / f"{case}.times.json")
    run = horarium.assign_rooms(schedule, time_limit=AMPLE).run
    assert (run.status, run.cost) == ("optimal", cost)


@pytest.mark.parametrize(
    ("case", "plan", "cost", "accepted"),
    [
        ("ufabc", "rooms", 1016, 5),
        ("ufsc-ine", "published", 0, 11),
        ("unifesp-ict", "published", 0, 5),
        ("uenf-2022-2", "published", 87, 0),
    ],
)
def test_real_terms_own_plans_are_valid(cases, case, plan, cost, accepted):
    problem = horarium.load(cases / "real" / f"{case}.yaml")
    verdict = horarium.score(horarium.load_plan(problem, cases / "real" / f"{case}.{plan}.json"))
    assert (verdict.feasible, verdict.cost, len(verdict.accepted)) == (True, cost, accepted)
