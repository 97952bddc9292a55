"""Holds an exact model against the scorer and against brute force. The three phases' tests share this."""

import random
from dataclasses import dataclass
from itertools import islice

import pytest

from horarium import score
from horarium.runtime.limits import UNLIMITED
from horarium.solvers.cpsat import CpSat
from horarium.solvers.gurobi import Gurobi
from tests.brute_force import TooLarge
from tests.seeds import note, seeds

MOST_SEEDS = 4000
GLANCE = 30


@dataclass
class Instance:
    seed: int
    given: object  # the problem, or the result of the phase before
    judged: list  # every plan with its score


def instances(make, enumerate_plans, wanted, is_telling):
    """The first `wanted` seeded instances that can be enumerated and that put the matter to the test."""
    found = []
    for seed in seeds(range(MOST_SEEDS)):
        try:
            given = make(seed)
            plans = list(enumerate_plans(given)) if given else []
        except TooLarge:
            continue
        glance = random.Random(seed).sample(plans, min(len(plans), GLANCE))
        if is_telling([score(plan) for plan in glance]):
            note(seed)
            found.append(Instance(seed, given, [(plan, score(plan)) for plan in plans]))
        if len(found) == wanted:
            return found
    raise AssertionError("too few random problems put this to the test")


def turns_on(rule, hard):
    """Whether the rule alone makes a difference between plans."""

    def is_telling(scores):
        if hard:
            rejected = any({v.rule for v in verdict.violations} == {rule} for verdict in scores)
            return rejected and any(verdict.feasible for verdict in scores)
        return len({verdict.rules[rule].cost for verdict in scores if verdict.feasible}) > 1

    return is_telling


def cost(verdict, phases):
    return sum(verdict.phases[phase] for phase in phases)


def assert_optimum(engine, formulation, instance, phases):
    outcome = engine.solve(formulation.model, UNLIMITED)
    costs = [cost(verdict, phases) for _, verdict in instance.judged if verdict.feasible]
    assert outcome.status == ("optimal" if costs else "infeasible"), f"seed {instance.seed}"
    if costs:
        verdict = score(formulation.read(outcome.values))
        assert verdict.feasible, f"seed {instance.seed}: {verdict.violations}"
        assert outcome.bound == pytest.approx(min(costs)), f"seed {instance.seed}"
        assert cost(verdict, phases) == pytest.approx(min(costs)), f"seed {instance.seed}"


def assert_same_costs(engine, formulation, instance, phases):
    """With a plan fixed, the model gives the scorer's cost, or no solution if the scorer rejects it."""
    kinds = {}
    for plan, verdict in random.Random(0).sample(instance.judged, len(instance.judged)):
        broken = {violation.rule for violation in verdict.violations}
        if len(broken) <= 1:
            kinds.setdefault(min(broken) if broken else cost(verdict, phases), (plan, verdict))
    for plan, verdict in islice(kinds.values(), 8):
        outcome = engine.solve(formulation.model.variant(fixed=formulation.encode(plan)), UNLIMITED)
        if verdict.feasible:
            assert outcome.bound == pytest.approx(cost(verdict, phases)), f"seed {instance.seed}"
        elif outcome.status != "infeasible":  # a plan that the variables cannot express encodes as another
            assert score(formulation.read(outcome.values)).feasible, f"seed {instance.seed}"


def assert_agrees(build, found, phases):
    """On both engines within one test, since finding the instances takes longer than solving them."""
    for instance in found:
        formulation = build(instance.given)
        for engine in (CpSat(), Gurobi()):
            assert_optimum(engine, formulation, instance, phases)
            assert_same_costs(engine, formulation, instance, phases)
