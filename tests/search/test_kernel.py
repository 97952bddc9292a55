"""The kernel's running cost is the scorer's, whatever moves led to the plan."""

from dataclasses import replace
from itertools import pairwise

import pytest

from horarium import Assignment, load, score
from horarium.classes.layouts import bundles_of
from horarium.domain.rules import CATALOGUE
from horarium.search.kernel import records
from horarium.search.rules import RULES
from horarium.search.space import Space
from horarium.search.walker import Walker
from tests.random_problems import Maker, modes_of, rules_of
from tests.random_terms import TermMaker
from tests.seeds import note, seeds

LOOKS, MOVES_A_LOOK = 25, 200


def walk(given, phases, seed):
    """The kernel's cost and its plan, at points along a hot walk that often breaks hard rules."""
    space = Space(given, phases)
    if space.is_infeasible or not space.constants["n_movable"]:
        return
    walker = Walker(space, seed)
    walker.run(records.COLOUR, 200)
    walker.root.goal, walker.root.temperature = -1, 30.0 * space.scale
    for look in range(LOOKS):
        walker.root.penalty = walker.root.temperature * (2 if look % 2 else 30)
        walker.run(records.ANNEAL, MOVES_A_LOOK)
        yield divmod(int(walker.root.cost), records.HARD), space.scale, walker.plan(best=False)


def in_order(plan):
    """Where a pin names a lesson by its order in the week, the kernel also demands that order of numbers."""
    pairs = (pair for pair in pairwise(plan.lessons) if pair[0].section == pair[1].section)
    ordered = {
        code for bundle in bundles_of(plan.assignment) if bundle.is_ordered for code in bundle.sections
    }
    return all(a.time < b.time for a, b in pairs if a.section in ordered)


def assert_agreement(given, phases, seed):
    """Returns the scorer's verdicts, so that a test can tell whether its rule came into play."""
    verdicts = []
    for (broken, soft), scale, plan in walk(given, phases, seed):
        verdicts.append(verdict := score(plan))
        assert (broken == 0) == (verdict.feasible and in_order(plan)), f"seed {seed}: {verdict.violations}"
        # A section's split has no price for the scorer until all its lessons are placed.
        if not any(violation.rule == "lessons" for violation in verdict.violations):
            assert soft / scale == pytest.approx(sum(verdict.phases[p] for p in phases)), f"seed {seed}"
    return verdicts


def assignment(seed, rules, relations=0.0, kind=Maker):
    maker = kind(seed, sections=6 if kind is Maker else 5, teachers=3, cohorts=3, rooms=4)
    problem = maker.problem(rules, free_times=14, relations=relations)
    found = Assignment(problem, {})
    return found if score(found).feasible else None


def test_every_rule_of_times_and_rooms_has_a_kernel_term():
    assert set(RULES) == set(rules_of(2, 3))


@pytest.mark.parametrize(("rule", "hard"), modes_of(rules_of(2, 3)))
@pytest.mark.parametrize("kind", [Maker, TermMaker])
def test_the_running_cost_is_the_scorers(rule, hard, kind):
    telling = 0
    for seed in seeds(range(600)):
        given = assignment(seed, {rule: hard}, kind=kind)
        verdicts = assert_agreement(given, (2, 3), seed) if given else []
        amounts = {verdict.rules[rule].amount for verdict in verdicts}
        # A hard rule that narrows a lesson's choices beforehand can never be seen broken.
        if any(verdict.feasible for verdict in verdicts) and (hard or len(amounts) > 1):
            telling += 1
            note(seed)
        if telling == 6:
            return
    pytest.fail("too few random problems put this rule to the test")


@pytest.mark.parametrize("phases", [(2,), (3,), (2, 3)], ids=str)
@pytest.mark.parametrize("kind", [Maker, TermMaker])
def test_all_rules_together_with_pins_and_links(phases, kind):
    valid = 0
    for seed in seeds(range(400)):
        rules = {name: CATALOGUE[name].can_be_hard and (seed + n) % 23 == 0 for n, name in enumerate(RULES)}
        given = assignment(seed, rules, relations=0.7, kind=kind)
        if given and phases == (3,):
            plans = (plan for (broken, _), _, plan in walk(given, (2,), seed) if not broken)
            given = next((replace(plan.schedule, run=None) for plan in plans), None)
        if given and any(verdict.feasible for verdict in assert_agreement(given, phases, seed)):
            valid += 1
            note(seed)
        if valid == 20:
            return
    pytest.fail("too few random problems had valid plans")


def test_what_given_data_breaks_is_taken_off_the_count():
    unseen = {"clash", "availability", "cohort_overlap", "cohort_isolated", "conflict", "teacher_days"}
    telling = 0
    for seed in seeds(range(250)):
        rules = {name: CATALOGUE[name].can_be_hard and (seed + n) % 9 == 0 for n, name in enumerate(RULES)}
        problem = (
            TermMaker(seed, sections=4).including("accept_given").problem(rules, free_times=14, relations=0)
        )
        verdicts = (
            assert_agreement(given, (2, 3), seed) if score(given := Assignment(problem, {})).feasible else []
        )
        accepted = {fault.rule for verdict in verdicts if verdict.feasible for fault in verdict.accepted}
        if accepted & unseen or (accepted and telling < 25):
            unseen, telling = unseen - accepted, telling + 1
            note(seed)
        if not unseen and telling >= 25:
            return
    pytest.fail(f"too few random problems had given faults: {unseen}")


def test_the_screen_hides_no_helpful_move():
    """A cold walk must end where no change of one lesson's time would help."""
    rules = dict.fromkeys(("teacher_span", "teacher_idle", "teacher_days", "min_days", "slot_cost"), False)
    rules |= {"cohort_overlap": True, "cohort_isolated": False, "same_start": False}
    looked_at = 0
    for seed in range(40):
        space = (given := assignment(seed, rules)) and Space(given, (2,))
        if not space or space.is_infeasible or not space.tables["sections"]["is_plain"].any():
            continue
        walker = Walker(space, seed)
        walker.run(records.COLOUR, 200)
        walker.root.goal, walker.root.temperature, walker.root.penalty = -1, 1e-9, records.HARD
        walker.run(records.ANNEAL, 200_000)
        for place in walker.places() if walker.has_valid_plan else ():
            for day, start in given.problem.calendar.times if place.kind != records.NONE else ():
                cost = walker.probe([place._replace(day=day, start=start)])
                assert cost is None or cost >= walker.root.cost, f"seed {seed}"
                looked_at += cost is not None
    assert looked_at > 300


@pytest.mark.parametrize(
    ("weight", "fixed", "open_shifts"),
    [
        ("hard", "night", {"afternoon", "night"}),
        ("hard", "morning", {"morning", "afternoon"}),
        ("hard", "day", {"morning", "afternoon", "night"}),
        (5, "night", {"morning", "afternoon", "night"}),
    ],
)
def test_a_section_at_one_end_of_the_day_closes_the_other_to_its_teacher(weight, fixed, open_shifts):
    sections = [
        {"id": "fixed", "hours": 2, "shift": fixed, "teachers": ["t"]},
        {"id": "free", "hours": 2, "shift": "any", "teachers": ["t"]},
    ]
    rules = {"morning_or_night": weight}
    problem = load({"preset": "ufes", "rules": rules, "teachers": ["t"], "sections": sections})
    walker, calendar = Walker(Space(Assignment(problem, {}), (2,)), 0), problem.calendar
    free = walker.places()[1]
    starts = (slot for slot in range(len(calendar.slots)) if walker.probe([free._replace(day=0, start=slot)]))
    assert {calendar.slots[slot].shift for slot in starts} == open_shifts
