"""Phase 1 level by level reaches what brute force does, whatever `lowest_load` weighs."""

import random
from dataclasses import replace

import pytest

import horarium
from horarium.phase1 import HeldLevel, Staffing, lowest_load_setting, staffing_model
from horarium.portfolio.incumbent import Incumbent
from horarium.portfolio.job import Job
from horarium.portfolio.levels import LevelSearch
from horarium.runtime.limits import UNLIMITED
from tests.brute_force import assignments
from tests.model_checks import instances
from tests.random_problems import Maker, rules_of


def two_departments(seed):
    """Sections of several lengths, some given, and teachers who may or may not cross over."""
    pick = random.Random(seed).choice
    teachers = [
        {
            "id": f"t{n}",
            "can_teach": pick([["xy"[n % 2]]] * 4 + [["x", "y"]]),
            "prefers": [f"s{pick(range(7))}" for _ in range(2)],
            "extra_hours": pick([0, 0, 1.5, 4]),
            "min_hours": pick([0, 2, 3]),
            "balanced": pick([True, True, True, False]),
        }
        for n in range(4)
    ]
    sections = [
        {"id": f"s{n}", "area": "xy"[n % 2], "hours": 1, "load_hours": pick([0, 1, 2, 2.5, 3, 5])}
        | pick([{}] * 7 + [{"teachers": ["t0", "t1"]}])
        for n in range(7)
    ]
    rules = {"lowest_load": pick([1, 4, 500]), "unstaffed": pick(["hard", 1])}
    data = {"preset": "upe", "hour_factor": pick([1, 2.5]), "rules": rules}
    return horarium.load(data | {"teachers": teachers, "sections": sections})


def with_every_rule(seed):
    rules = dict.fromkeys(rules_of(1), False)
    return Maker(seed, sections=4, teachers=3).problem(rules, open_share=0.75, free_times=24, relations=0.5)


@pytest.fixture(scope="module")
def judged():
    return instances(two_departments, assignments, 20, bool) + instances(
        with_every_rule, assignments, 15, bool
    )


def least(scores):
    return min((verdict.phases[1] for verdict in scores if verdict.feasible), default=None)


def test_the_optimum_is_brute_forces(judged, solver):
    for instance in judged:
        best = least(verdict for _, verdict in instance.judged)
        try:
            run = horarium.assign_teachers(instance.given, solver=solver).run
        except horarium.InfeasibleError:
            assert best is None, f"seed {instance.seed}"
        else:
            assert (run.status, run.cost) == ("optimal", pytest.approx(best)), f"seed {instance.seed}"


def adopt(incumbent, assignment):
    return incumbent.updated(assignment, "cpsat")


def test_the_descent_never_bounds_above_the_optimum_and_mostly_proves_it(judged):
    proven = 0
    for instance in judged:
        best, setting = least(verdict for _, verdict in instance.judged), lowest_load_setting(instance.given)
        if best is not None and setting:
            job = Job({"solver": "cpsat"})
            incumbent = LevelSearch(job, instance.given, setting, None).improve(
                Incumbent((1,)), (), job.limits, adopt
            )
            assert incumbent.bound is None or incumbent.bound <= best + 1e-6, f"seed {instance.seed}"
            proven += incumbent.is_proven
    assert proven >= 15


def test_a_held_level_admits_just_the_assignments_that_reach_it(judged, engine):
    for instance in judged[:12]:
        problem, setting = instance.given, lowest_load_setting(instance.given)
        free = replace(problem, settings=tuple(s for s in problem.settings if s is not setting))
        reached = [(-v.rules["lowest_load"].amount, v) for _, v in instance.judged if v.feasible]
        levels = HeldLevel(Staffing(problem, UNLIMITED), setting).levels()
        assert {level for level, _ in reached} <= set(levels) or not levels
        for level in levels:
            rest = [v.phases[1] + setting.weight * own for own, v in reached if own >= level]
            outcome = engine.solve(staffing_model(problem, level=level).model, UNLIMITED)
            expected = pytest.approx(min(rest) - setting.weight * level) if rest else None
            assert outcome.bound == expected, f"seed {instance.seed}, level {level}"
            assert staffing_model(free).least_cost() <= min(rest, default=1e9) + 1e-6
