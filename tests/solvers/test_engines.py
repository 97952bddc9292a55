import random
import threading

import gurobipy
import pytest

import horarium
from horarium.runtime.limits import UNLIMITED, Limits
from horarium.solvers import choice
from horarium.solvers.engine import Watch
from horarium.solvers.gurobi import Gurobi, licence
from horarium.solvers.linear import ZERO, total
from horarium.solvers.model import Model, Tag

ROW = Tag("test")


def test_fractions_in_rows_and_costs_are_exact(engine):
    model = Model("test")
    x = model.integer(ROW, 0, 100)
    model.at_least(x * 0.1, 0.3, ROW)  # 3 × 0.1 is not 0.3 in floats
    model.costs.append((ROW, x * 1.1 + 0.25))
    outcome = engine.solve(model, UNLIMITED)
    assert (outcome.status, outcome.values, outcome.bound) == ("optimal", [3], 3.55)


def test_a_model_without_variables_is_solved_or_refuted(engine):
    model = Model("test")
    assert engine.solve(model, UNLIMITED).status == "optimal"
    model.equal(ZERO, 1, ROW)
    assert engine.solve(model, UNLIMITED).status == "infeasible"


def test_a_stop_ends_the_search_with_its_best_solution_and_no_claim_of_optimality(engine):
    """The market split problem is tiny, easy to get near and hopeless to prove."""
    model, numbers = Model("test"), random.Random(1)
    picks = [model.binary(ROW) for _ in range(70)]
    for _ in range(8):
        weights = [numbers.randrange(100) for _ in picks]
        miss = total(pick * weight for pick, weight in zip(picks, weights, strict=True)) - sum(weights) // 2
        model.costs.append((ROW, model.excess([miss, miss * -1], ROW)))
    stop = threading.Event()
    outcome = engine.solve(model, Limits(stop=stop), watch=Watch(lambda cost, _: cost and stop.set()))
    assert outcome.status == "feasible"
    assert outcome.bound < model.objective.value(outcome.values)


@pytest.mark.parametrize(
    ("found", "name"), [("full", "gurobi"), ("limited", "cpsat"), ("none", "cpsat"), ("missing", "cpsat")]
)
def test_auto_takes_gurobi_only_under_the_users_own_licence(monkeypatch, found, name):
    monkeypatch.setattr(choice, "_gurobi_licence", lambda: found)
    engine, reason = choice.choose_engine("auto")
    assert engine.name == name
    assert "licence" in reason or "not installed" in reason


def test_a_model_beyond_the_licence_names_its_size_the_limit_and_the_remedy():
    if licence() == "full":
        pytest.skip("this machine has a full Gurobi licence")
    model = Model("times")
    model.one_of(ROW, 2001)
    with pytest.raises(horarium.SolverError, match=r"times model has 2,001 variables.*2,000.*--solver cpsat"):
        Gurobi().solve(model, UNLIMITED)


def test_a_broken_licence_file_is_no_licence(horarium, small, tmp_path, monkeypatch):
    (tmp_path / "gurobi.lic").write_text("nonsense")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(tmp_path / "gurobi.lic"))
    refused = horarium("solve", small, "--solver", "gurobi")
    assert refused.returncode == 2
    assert "no valid licence" in refused.stderr


def test_the_lp_files_have_the_optimum_of_the_models(small, tmp_path):
    plan = horarium.solve(horarium.load(small), solver="gurobi", write_models=tmp_path)
    with gurobipy.Env(params={"OutputFlag": 0, "MIPGap": 0}) as env:
        for phase, run in enumerate(plan.runs, start=1):
            with gurobipy.read(str(tmp_path / f"phase{phase}.lp"), env) as model:
                model.optimize()
                assert model.ObjVal == pytest.approx(run.cost)
    assert "teaching_hours_ana" in (tmp_path / "phase1.lp").read_text()
