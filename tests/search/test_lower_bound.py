"""The search calls a plan optimal when it meets its floor, so the floor must never be above the optimum."""

import pytest

import horarium
from horarium import Assignment
from horarium.search.space import Space
from tests.random_problems import Maker


def rooms_bound(rules):
    """A cohort with a small section and a large one, and a room that is just right for each."""
    sizes = {"small": 10, "large": 50}
    sections = [
        {"id": name, "hours": 2, "students": size, "cohorts": ["c"], "teachers": []}
        for name, size in sizes.items()
    ]
    rooms = [{"id": name, "capacity": size} for name, size in sizes.items()]
    data = {"preset": "ufes", "rules": rules, "cohorts": ["c"], "rooms": rooms, "sections": sections}
    return Space(horarium.solve(horarium.load(data), until=2, method="exact"), (3,)).bound


@pytest.mark.parametrize(("weight", "bound"), [("off", 0), (3, 3), (10, 4), ("hard", 4)])
def test_a_cohort_pays_for_spare_seats_or_for_a_second_room(weight, bound):
    assert rooms_bound({"cohort_rooms": weight}) == bound


def test_two_settings_do_not_count_the_same_seats_twice():
    assert rooms_bound({"cohort_rooms": [{"weight": 10}, {"weight": 20}]}) == 4


@pytest.mark.parametrize("joint", [False, True])
def test_the_floor_is_never_above_the_optimum(joint):
    telling = 0
    for seed in range(100):
        rules = dict.fromkeys(("spare_seats", "missing_features", "split_cost", "slot_cost"), False)
        counts = {"cohort_rooms": seed % 5 == 0, "section_rooms": seed % 7 == 0}
        maker = Maker(seed, sections=4, rooms=3)
        problem = maker.problem(rules | counts, free_times=14, joint=joint)
        try:
            plan = horarium.solve(problem, method="exact", solver="cpsat", explain=False, time_limit=600)
        except horarium.InfeasibleError:
            continue
        given, phases = (plan.assignment, (2, 3)) if joint else (plan.schedule, (3,))
        space = Space(given, phases)
        assert not space.is_infeasible and space.bound <= plan.run.cost + 1e-9, f"seed {seed}"
        if joint:
            plain = {name: setting for name, setting in maker.data["rules"].items() if name in rules}
            uncounted = Assignment(horarium.load(maker.data | {"rules": plain}), {})
            telling += space.bound > Space(uncounted, phases).bound
        else:
            telling += space.bound == plan.run.cost > 0
    assert telling >= 10
