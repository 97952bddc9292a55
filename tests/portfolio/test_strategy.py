"""A department stands in for a campus, by being declared too large for the exact model to have to itself."""

import threading
from dataclasses import replace

import pytest

import horarium
from horarium.portfolio import strategy
from horarium.portfolio.exact import Optimiser


@pytest.fixture
def teachers(small, monkeypatch):
    beside = {
        "provable_size": 0,
        "provable_size_a_second": 0,
        "first_search_share": 0,
        "max_gap_for_proof": 1,
    }
    monkeypatch.setattr(strategy, "STRATEGY", replace(strategy.STRATEGY, **beside))
    problem = horarium.load(small.with_name("department.yaml"))
    return horarium.load_plan(problem, small.parents[1] / "tests/samples/department-teachers.json")


def schedule(teachers, **options):
    return horarium.schedule_lessons(teachers, solver="cpsat", threads=2, time_limit=600, **options)


def test_a_proof_beside_the_search_ends_both(teachers):
    steps = []
    run = schedule(teachers, progress=steps.append).run
    assert (run.status, run.cost) == ("optimal", schedule(teachers, method="exact").run.cost)
    costs = [step.cost for step in steps if step.cost is not None]
    assert costs == sorted(costs, reverse=True)


def test_a_stop_ends_both_with_a_valid_plan(teachers, monkeypatch):
    stop, improve = threading.Event(), Optimiser.improve

    def stopped(*args, **options):
        stop.set()
        return improve(*args, **options)

    monkeypatch.setattr(Optimiser, "improve", stopped)
    plan = schedule(teachers, stop=stop)
    assert stop.is_set() and horarium.score(plan).feasible
    assert plan.run.bound <= plan.run.cost
