import os
import subprocess
import sys
import threading

import pytest

import horarium
from horarium import score
from horarium.runtime.limits import Limits
from horarium.search import loader
from horarium.search.budget import Budget
from horarium.search.kernel import records
from horarium.search.methods import annealing
from horarium.search.parameters import SEARCH
from horarium.search.space import Space
from horarium.search.tuning import Tuning
from horarium.search.walker import Target, Walker

AMPLE = 600


@pytest.fixture
def teachers(small):
    return horarium.assign_teachers(horarium.load(small))


@pytest.mark.parametrize("method", ["sa", "lahc"])
def test_a_seed_and_a_number_of_iterations_repeat_the_plan(teachers, method):
    def search(seed):
        effort = {"method": method, "iterations": 60_000, "threads": 2, "seed": seed, "time_limit": AMPLE}
        return horarium.solve(teachers.problem, start=teachers, keep="teachers", **effort)

    assert search(1) == search(1) != search(2)


@pytest.mark.parametrize("method", ["sa", "lahc"])
def test_search_reaches_the_proven_cost_and_claims_no_more_than_its_bound(teachers, method):
    proven = horarium.schedule_lessons(teachers, method="exact").run
    run = horarium.schedule_lessons(teachers, method=method, iterations=1_500_000, time_limit=AMPLE).run
    assert (run.engine, run.cost) == (method, proven.cost)
    assert run.bound <= proven.cost
    assert (run.status == "optimal") == (run.bound == run.cost)


def test_annealing_that_has_lost_a_lesson_for_good_goes_back_to_its_best_plan(teachers):
    class Lost(Walker):
        """It drops a lesson in its first batch of annealing, and never moves again."""

        has_dropped = False

        def run(self, command, count):
            if command != records.ANNEAL:
                return super().run(command, count)
            if not self.has_dropped:
                self.place([Target(0, self.places()[0].kind)])
                self.has_dropped = True
            self.root.valid_moves = self.root.cost < records.HARD
            return count

    walker = Lost(Space(teachers, (2,)), 0)
    annealing(walker, Budget(walker, Limits(), 200 * SEARCH.batch, lambda walker: None), Tuning())
    assert walker.has_dropped and walker.root.cost == walker.root.best < records.HARD


def test_a_search_that_cannot_succeed_ends_with_the_proof():
    sections = [{"id": name, "hours": 2, "cohorts": ["c"], "teachers": []} for name in "xy"]
    cohort = {"id": "c", "unavailable": ["Tue-Fri"]}
    problem = horarium.load({"preset": "upe", "cohorts": [cohort], "sections": sections})
    with pytest.raises(horarium.InfeasibleError):
        horarium.solve(problem, method="sa", time_limit=AMPLE)


def test_a_stop_ends_the_search_with_its_best_plan(small):
    problem = horarium.load(small.with_name("department.yaml"))
    teachers = horarium.load_plan(problem, small.parents[1] / "tests/samples/department-teachers.json")
    stop = threading.Event()

    def stop_at_first_plan(step):
        if step.moves:
            stop.set()

    plan = horarium.solve(
        problem,
        start=teachers,
        keep="teachers",
        method="sa",
        stop=stop,
        progress=stop_at_first_plan,
        time_limit=AMPLE,
    )
    assert stop.is_set()
    assert (plan.phase, score(plan).feasible, plan.schedule.run.status) == (3, True, "feasible")


def test_colouring_places_every_lesson_at_upe(cases):
    plan = horarium.solve(horarium.load(cases / "upe-2010-2.yaml"), method="colouring", time_limit=AMPLE)
    assert (plan.runs[-1].engine, score(plan).feasible) == ("colouring", True)


def test_cycles_improve_the_papers_worked_example(cases):
    problem = horarium.load(cases / "upe-cycles.yaml")
    start = horarium.load_plan(problem, cases / "upe-cycles.start.json")
    plan = horarium.solve(problem, start=start, method="cycles", time_limit=AMPLE)
    assert (score(start).cost, plan.runs[-1].engine) == (3, "cycles")
    assert score(plan).cost <= 2


def test_the_kernel_loads_without_numba_and_a_damaged_copy_is_not_run(tmp_path, monkeypatch):
    loader.kernel(False)
    code = loader._cached_code(False)
    script = (
        "import sys; from horarium.search.loader import kernel; kernel(False); print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
    monkeypatch.setenv("HORARIUM_CACHE_DIR", str(tmp_path))
    loader._keep(loader._cache_file(False), code)
    assert loader._cached_code(False) == code
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:-100])
    assert loader._cached_code(False) is None


def test_a_small_problem_never_waits_for_the_kernel(tmp_path):
    data = {"preset": "upe", "sections": [{"id": "s", "hours": 2, "teachers": []}]}
    script = f"import sys, horarium; horarium.solve(horarium.load({data})); print('numba' in sys.modules)"
    fresh = os.environ | {"HORARIUM_CACHE_DIR": str(tmp_path)}
    assert subprocess.check_output([sys.executable, "-c", script], env=fresh, text=True).strip() == "False"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "tabu"}, "unknown method"),
        ({"iterations": 0}, "number of iterations"),
        ({"iterations": 5, "method": "exact"}, "does not use"),
        ({"start_temperature": 1, "end_temperature": 2}, "end temperature"),
        ({"history": -1}, "history"),
    ],
)
def test_bad_search_settings_are_input_errors(small, options, cause):
    with pytest.raises(horarium.InputError, match=cause):
        horarium.solve(horarium.load(small), **options)
