import pytest

import horarium
from horarium import score
from horarium.studies.moves import moved
from tests.random_problems import Maker, rules_of
from tests.random_terms import TermMaker
from tests.seeds import note, seeds


@pytest.mark.parametrize("until", [2, 3])
@pytest.mark.parametrize("kind", [Maker, TermMaker])
def test_each_move_is_judged_as_the_whole_plan_would_be(until, kind):
    possible = blocked = 0
    for seed in seeds(range(400)):
        rules = {
            rule: (seed + n) % 15 == 0 and rule != "teacher_span" for n, rule in enumerate(rules_of(2, 3))
        }
        if seed % 2:
            del rules["peak_rooms"]  # it brings every lesson into view, which would hide an oversight
        problem = kind(seed, sections=6, teachers=4, cohorts=5, rooms=4).problem(rules, free_times=18)
        try:
            plan = horarium.solve(problem, until=until, iterations=2000, threads=1, explain=False)
        except horarium.NoPlanError:
            continue
        note(seed)
        for lesson in plan.lessons[:4]:
            for move in horarium.moves(plan, *lesson.key):
                verdict = score(moved(plan, move.lesson))
                assert {rule for rule, _ in move.obstacles} == {v.rule for v in verdict.violations}, seed
                if verdict.feasible:
                    assert move.cost == pytest.approx(verdict.cost - score(plan).cost), seed
                possible, blocked = possible + verdict.feasible, blocked + (not verdict.feasible)
        if min(possible, blocked) > (150 if kind is Maker else 80):
            return
    pytest.fail("too few random problems had plans")


def test_an_unknown_lesson_is_an_input_error(small):
    with pytest.raises(horarium.InputError, match="no lesson 0 of section ALG"):
        horarium.moves(horarium.assign_teachers(horarium.load(small)), "ALG")
