import pytest

from horarium.common.groups import connected
from horarium.runtime.limits import Limits
from horarium.solvers.cpsat import CpSat
from horarium.solvers.linear import Expr, total
from horarium.solvers.model import Model, Tag
from horarium.solvers.parameters import ENGINES
from horarium.solvers.parts import parts_of

ROW = Tag("test")


def pieces(*wanted):
    """For each number, a piece that must pick so many of its items, priced 1, 2, 3…; and a loose variable."""
    model = Model("test", is_compact=True)
    items = [[model.binary(ROW) for _ in wanted] for _ in range(ENGINES.min_part_size)]
    for piece, count in enumerate(wanted):
        own = [each[piece] for each in items]
        model.at_least(total(own), count, ROW)
        model.costs.append((ROW, total(item * (n + 1) for n, item in enumerate(own))))
    model.costs.append((ROW, model.integer(ROW, 2, 9) * -0.5 + Expr(constant=7)))
    return model


def test_items_are_connected_by_way_of_others():
    assert connected(["ab", "xy", "cd", "", "bc"], set) == [["ab", "cd", "bc"], ["xy"], [""]]


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_the_parts_add_up_to_the_whole(threads):
    model = pieces(1, 2, 3)
    outcome = CpSat().solve(model, Limits(threads=threads))
    assert len(parts_of(model)) == 3
    assert (outcome.status, outcome.bound, model.objective.value(outcome.values)) == ("optimal", 12.5, 12.5)


def test_one_impossible_part_makes_the_whole_impossible():
    assert CpSat().solve(pieces(1, ENGINES.min_part_size + 1, 1), Limits(threads=2)).status == "infeasible"


def test_after_a_stop_there_is_a_bound_and_no_solution():
    limits = Limits()
    limits.stop.set()
    outcome = CpSat().solve(pieces(1, 2), limits)
    assert (outcome.status, outcome.values, outcome.bound) == ("unknown", None, 2.5)


def test_a_cap_keeps_every_solution_that_is_as_cheap():
    model = Model("test")
    first, second, free = (model.integer(ROW, low, 100) for low in (3, 0, 0))
    model.costs = [(ROW, first * 0.1 + second * 2 - free * 0.01)]
    assert model.capped(1.3).highs == [23, 1, 100]


def test_a_small_leftover_is_not_a_part_of_its_own():
    for wanted, parts in [((1,), 0), ((1, 2), 2)]:
        model = pieces(*wanted)
        model.at_least(total(model.binary(ROW) for _ in range(ENGINES.min_part_size - 1)), 1, ROW)
        assert len(parts_of(model)) == parts
