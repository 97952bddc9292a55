"""The search, the flow, the pooled model and set partitioning of phase 1, each against brute force."""

import math
import os
import random
import subprocess
import sys

import pytest

import horarium
from benchmarks.generate import open_to_all, times_first, write
from horarium import score
from horarium.phase1 import Pooling, lowest_load_setting, staffing_model
from horarium.portfolio.incumbent import Incumbent
from horarium.portfolio.partitioning import partition_at
from horarium.runtime.limits import UNLIMITED
from horarium.search.teachers.exchange import exchange
from horarium.search.teachers.flow import relaxed
from horarium.search.teachers.search import TeacherSearch
from horarium.search.teachers.seats import NOBODY, Seats
from horarium.search.teachers.state import State
from horarium.solvers.cpsat import CpSat
from tests.brute_force import assignments
from tests.model_checks import instances
from tests.random_problems import rules_of
from tests.random_terms import TermMaker


def tiny_term(seed):
    """Every rule of phase 1, hard or soft, and many fixed times."""
    maker = TermMaker(seed, sections=4, teachers=3)
    if seed % 3:
        maker.excluding("teacher_count", "shares", "lesson_teachers")
    rules = {rule: rule not in ("preference", "lowest_load") and maker.chance(0.2) for rule in rules_of(1)}
    return maker.problem(rules | {"teacher_days": True}, open_share=0.85, free_times=12, relations=0.15)


def has_choice(scores):
    return len({verdict.cost for verdict in scores if verdict.feasible}) > 1


@pytest.fixture(scope="module")
def judged():
    found = instances(tiny_term, lambda problem: assignments(problem, 300), 24, has_choice)
    return [(x.seed, x.given, [verdict for _, verdict in x.judged if verdict.feasible]) for x in found]


def least(verdicts):
    return min(verdict.cost for verdict in verdicts)


def test_the_search_finds_a_valid_assignment_and_mostly_the_best(judged):
    best = 0
    for seed, problem, valid in judged:
        search = TeacherSearch(Seats(problem), seed)
        search.start({}, UNLIMITED)
        found = [score(plan) for _ in range(4) if (plan := search.anneal(300, UNLIMITED))]
        best += any(verdict.feasible and verdict.cost <= least(valid) + 1e-6 for verdict in found)
        assert any(verdict.feasible for verdict in found) or problem.links, f"seed {seed}"
    assert best >= 0.6 * len(judged)


def test_no_relaxation_bounds_above_the_optimum(judged):
    met = 0
    for seed, problem, valid in judged:
        seats, setting = Seats(problem), lowest_load_setting(problem)
        pooled = staffing_model(problem, pooling=Pooling(problem)).model
        bounds = [seats.least_cost(), CpSat().solve(pooled, UNLIMITED).bound]
        bounds += [relaxed(seats, setting).cost] if seats.is_exact and setting else []
        assert max(bounds) <= least(valid) + 1e-6, f"seed {seed}"
        met += max(bounds) == pytest.approx(least(valid))
    assert met >= len(judged) / 2


def test_set_partitioning_gives_the_optimum_of_each_level(judged):
    solved = 0
    for seed, problem, valid in judged:
        setting = lowest_load_setting(problem)
        for level in {-verdict.rules["lowest_load"].amount for verdict in valid} if setting else ():
            if partition := partition_at(Seats(problem), setting, level, UNLIMITED):
                above = [(v.cost, -v.rules["lowest_load"].amount - level) for v in valid]
                best = min(cost + setting.weight * more for cost, more in above if more >= 0)
                steps = list(partition.solutions(CpSat(), (), UNLIMITED, math.inf))
                assert all(score(found).feasible for found, _ in steps if found), f"seed {seed}"
                assert all(bound <= best + 1e-6 for _, bound in steps), f"seed {seed}"
                solved += steps[-1][1] == pytest.approx(best)
    assert solved >= 15


def test_an_exchange_by_matching_never_raises_the_cost_and_soon_lowers_it():
    seats, draw = Seats(horarium.load(open_to_all(60))), random.Random(0)
    state, teachers = State(seats, penalty=0), list(seats.problem.teachers)
    for number, seat in enumerate(seats.all):
        state.give(seat, teachers[number % len(teachers)])
    costs = [state.soft_cost()]
    for _ in range(5):
        exchange(state, draw)
        costs.append(state.soft_cost())
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0]
    assert NOBODY not in state.holder.values()


def test_a_school_whose_sections_are_open_to_all_gets_a_model_that_grows_with_the_preferences():
    sizes = [Pooling(horarium.load(open_to_all(sections))) for sections in (300, 600)]
    assert sizes[1].whole_size == 4 * sizes[0].whole_size and sizes[1].size < 2.2 * sizes[0].size


def test_such_a_school_is_staffed_close_to_its_bound():
    problem = horarium.load(open_to_all(240))
    seats = Seats(problem)
    flow, search = relaxed(seats, lowest_load_setting(problem)), TeacherSearch(seats, 0)
    search.start(flow.holders, UNLIMITED)
    verdict = score(search.anneal(15_000, UNLIMITED))
    assert verdict.feasible and flow.cost <= verdict.cost <= 0.98 * flow.cost


def test_one_thread_gives_the_same_proven_plan_in_every_process(tmp_path):
    path = write(tmp_path / "department.yaml", times_first(1))
    script = (
        "import sys, horarium\n"
        "problem = horarium.load(sys.argv[1])\n"
        "plan = horarium.solve(problem, until=2, threads=1, solver='cpsat', time_limit=900)\n"
        "print([run.status for run in plan.runs], sorted(plan.teachers.items()), plan.lessons)"
    )
    command = [sys.executable, "-c", script, str(path)]
    first, second = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": n}, text=True) for n in "12"
    )
    assert first == second and first.startswith("['optimal', 'optimal']")


@pytest.mark.parametrize("order", [1, -1])
def test_of_equal_assignments_the_one_with_the_best_timetable_is_taken(order):
    starts = {"early-1": "Mon M1", "late-1": "Mon T1", "late-2": "Tue T1", "early-2": "Tue M1"}
    sections = [{"id": name, "lessons": [{"length": 2, "at": [at]}]} for name, at in starts.items()]
    data = {"preset": "ufes", "roles": {"regular": {"min_hours": 0}}, "teachers": ["ana", "bia"]}
    plan = horarium.solve(horarium.load(data | {"sections": sections[::order]}), until=2, seed=order + 1)
    assert plan.teachers["early-1"] == plan.teachers["early-2"] != plan.teachers["late-1"]


@pytest.mark.parametrize("contradiction", [{"bound": 1}, {"impossible": True}])
def test_a_contradiction_is_raised_and_not_clamped(judged, contradiction):
    plan = horarium.assign_teachers(judged[0][1])
    with pytest.raises(RuntimeError, match="bug"):
        Incumbent((1,), plan, 0, **contradiction)
