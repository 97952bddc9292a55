"""The scorer agrees with a naive judge on seeded random plans, valid and not."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

import pytest

from horarium import Assignment, RoomPlan, Schedule, score
from horarium.domain.rules import CATALOGUE
from tests import brute_force
from tests.oracle import TERM_RULES, Oracle, mean_hours
from tests.random_problems import modes_of
from tests.random_terms import TermMaker


def rules_for(seed):
    """Every rule, with none, a few or most of them hard."""
    hard = random.Random(seed).sample(list(CATALOGUE), [0, 1, 2, 36][seed // 6 % 4])
    return {name: name in hard and rule.can_be_hard for name, rule in CATALOGUE.items()}


def some_teachers(problem, draw):
    chosen = {}
    for course in problem.courses.all:
        size = course.teacher_count - (draw.random() < 0.15)
        for section in course.open_sections:
            if section is course.open_sections[0] or draw.random() < 0.05:
                team = tuple(draw.sample(list(problem.teachers), size))
            chosen[section.id] = team
    return Assignment(problem, chosen)


def some_times(assignment, options, draw):
    """Joint classes mostly keep together, and a lesson is now and then astray."""
    problem, lessons = assignment.problem, ()
    for weeks in options:
        shuffled = draw.sample(weeks, len(weeks))
        joined = (week for week in shuffled if brute_force.keeps_joins(problem, lessons + week))
        lessons += next(joined if draw.random() < 0.97 else iter(shuffled), shuffled[0] if weeks else ())
    if lessons and draw.random() < 0.15:
        lost = draw.choice(lessons)
        lessons = tuple(astray(x, draw) if x is lost else x for x in lessons)
    return Schedule(assignment, lessons)


def astray(lesson, draw):
    return replace(lesson, **draw.choice([{"day": draw.randrange(4)}, {"weeks": (1, 2)}]))


def some_rooms(schedule, draw):
    problem, rooms = schedule.problem, {}
    keys = [lesson.key for lesson in schedule.lessons]
    for joined in brute_force.blocks(keys, list(brute_force.tied_lessons(problem, schedule.lessons))):
        demands = [problem.sections[code].spec(index, 1).demand for code, index in joined]
        named = sorted(room for demand in demands for room in demand.rooms or ())
        if any(demand.takes_room for demand in demands):
            room = draw.choice(named if named and draw.random() < 0.9 else list(problem.rooms))
            rooms |= dict.fromkeys(joined, room)
    if rooms and draw.random() < 0.05:
        rooms[draw.choice(list(rooms))] = draw.choice(list(problem.rooms))
    return RoomPlan(schedule, rooms)


def likely(weeks, section):
    """Those that keep to the allowed starts, if there are any."""
    starts = [spec.at for spec in section.lessons or ()]
    return [
        w for w in weeks if all(not at or x.time in at for x, at in zip(w, starts, strict=False))
    ] or weeks


def first_valid(plans):
    """Of a few tries, or else the last."""
    for plan in islice(plans, 5):
        if score(plan).feasible:
            break
    return plan


def few_rules(seed):
    """They are quick to judge, and being soft they leave many plans valid."""
    return dict.fromkeys(random.Random(seed).sample(list(CATALOGUE), 3), False)


def plans(maker, rules):
    """A plan of each phase that was tried for, and one that was not."""
    draw = maker.random
    problem = maker.problem(rules, open_share=draw.choice([0, 0.3, 0.6]), free_times=7, relations=0.2)
    options = [likely(list(brute_force.weeks(problem, s)), s) for s in problem.sections.values()]
    yield (assignment := first_valid(iter(lambda: some_teachers(problem, draw), None)))
    yield (schedule := first_valid(iter(lambda: some_times(assignment, options, draw), None)))
    yield first_valid(iter(lambda: some_rooms(schedule, draw), None))
    yield some_rooms(some_times(some_teachers(problem, draw), options, draw), draw)


def staffings(maker, rules):
    """Sections that are mostly open, and mostly keep to a shift."""
    problem = maker.problem(rules, open_share=0.75, free_times=24)
    return [some_teachers(problem, maker.random) for _ in range(2)]


def figure(amount):
    return round(float(amount), 6)


def is_whole(oracle):
    """Amounts mean nothing for a plan that parts a class or a course, or may have moved a given time."""
    is_moved = oracle.problem.accept_given and "lesson_time" in oracle.faults
    return not (is_moved or oracle.parts_a_class or oracle.staff.parts_a_course)


def without_foresight(verdict):
    """What the scorer foresees of an assignment's times is checked by brute force, in `test_known_times`."""
    of_times = {"clash", "availability", *(name for name, rule in CATALOGUE.items() if rule.phase == 2)}
    return replace(verdict, violations=tuple(v for v in verdict.violations if v.rule not in of_times))


def scorers_answer(plan, verdict, oracle):
    verdict = without_foresight(verdict) if plan.phase == 1 else verdict
    if not is_whole(oracle):
        return {"valid": verdict.feasible}
    clashes = (v for v in verdict.accepted if v.rule == "clash")
    return {
        "valid": verdict.feasible,
        "faults": {violation.rule for violation in verdict.violations},
        "cost": figure(verdict.cost),
        "hours": {teacher: figure(plan.assignment.hours(teacher)) for teacher in plan.problem.teachers},
        "accepted clashes": Counter((*clash.who[0], clash.amount) for clash in clashes),
    } | {name: figure(rule.amount) for name, rule in verdict.rules.items()}


def oracles_answer(oracle):
    if not is_whole(oracle):
        return {"valid": not oracle.faults}
    return {
        "valid": not oracle.faults,
        "faults": oracle.faults,
        "cost": figure(oracle.cost),
        "hours": {teacher: figure(hours) for teacher, hours in oracle.staff.hours.items()},
        "accepted clashes": Counter((kind, holder, 1) for kind, holder, *_ in oracle.accepted_clashes),
    } | {name: figure(amount) for name, amount in oracle.amounts.items()}


class Case(NamedTuple):
    seed: int
    file: dict
    plan: object
    verdict: object
    oracle: Oracle


def maker_for(seed):
    return TermMaker(seed, sections=3 + seed % 2, teachers=2 + seed % 3 // 2)


@pytest.fixture(scope="module")
def cases():
    found = []
    for seeds, draw_plans, draw_rules in (
        (range(72), plans, rules_for),
        (range(100, 160), staffings, rules_for),
        (range(200, 340), plans, few_rules),
    ):
        for seed in seeds:
            drawn = draw_plans(maker := maker_for(seed), draw_rules(seed))
            found += [Case(seed, maker.data, plan, score(plan), Oracle(plan)) for plan in drawn]
    return found


def test_the_scorer_agrees_with_the_oracle(cases):
    for seed, _, plan, verdict, oracle in cases:
        assert scorers_answer(plan, verdict, oracle) == oracles_answer(oracle), f"seed {seed}"


def test_a_section_without_load_hours_loads_its_hours_for_its_share_of_the_term(cases):
    loads = [
        (section.load_hours, sum(mean_hours(case.plan.problem, section, spec) for spec in section.lessons))
        for case in cases
        for record, section in zip(case.file["sections"], case.plan.problem.sections.values(), strict=True)
        if section.lessons and "load_hours" not in record
    ]
    assert all(figure(load) == figure(expected) for load, expected in loads)
    assert any(load != int(load) for load, _ in loads)


def amounts_of(cases, rule, hard):
    """Of each setting of the rule, in the plans whose amounts were compared."""
    measured = (entry for case in cases if is_whole(case.oracle) for entry in case.oracle.measured)
    return {sum(own.values()) for s, own in measured if s.rule == rule and (s.weight is None) == hard}


def test_every_rule_was_put_to_the_test_soft_and_hard(cases):
    assert [mode for mode in modes_of(CATALOGUE) if len(amounts_of(cases, *mode)) < 2] == []


def test_every_weekly_rule_was_seen_to_differ_between_weeks(cases):
    whole = {rule for rule in CATALOGUE if all(amount % 1 == 0 for amount in amounts_of(cases, rule, False))}
    weekly = {name for name, rule in CATALOGUE.items() if rule.phase > 1} - set(TERM_RULES)
    assert whole & weekly == set()


def test_every_fixed_requirement_was_the_only_fault_of_some_plan(cases):
    alone = {fault for case in cases if len(case.oracle.faults) == 1 for fault in case.oracle.faults}
    assert alone >= {"staffing", "pin", "link", "lesson_time", "availability", "clash", "room", "room_supply"}


def test_both_miss_a_lesson_that_is_left_out(cases):
    valid = [case.plan for case in cases if case.plan.phase == 2 and case.verdict.feasible]
    short = [Schedule(plan.assignment, plan.lessons[:-1]) for plan in valid if plan.lessons]
    assert short
    for plan in short:
        assert "lessons" in Oracle(plan).faults & {violation.rule for violation in score(plan).violations}


def test_given_data_was_accepted_in_every_way(cases):
    holders = {kind for case in cases for kind, *_ in case.oracle.accepted_clashes}
    accepted = {violation.rule for case in cases for violation in case.verdict.accepted}
    assert holders == {"teacher", "section", "room"}
    assert accepted >= {"lesson_time", "availability", "room"}
    assert {CATALOGUE[rule].phase for rule in accepted & CATALOGUE.keys()} == {1, 2, 3}


def any_section(has):
    return lambda case: any(map(has, case.plan.problem.sections.values()))


def any_class(has):
    return lambda case: any(has(case, one) for one in case.oracle.classes)


def any_teacher(has):
    return any_class(lambda case, one: any(has(case.plan.problem.teachers[t]) for t in one.teachers))


def shares_a_slot_and_a_teacher(case):
    return any(a.times & b.times and a.teachers & b.teachers for a, b in combinations(case.oracle.classes, 2))


FEATURES = {
    "a section's weeks": any_section(lambda s: len(s.weeks) == 1),
    "a section's choice of weeks": any_section(lambda s: len(s.weeks) > 1),
    "a lesson's weeks": any_section(lambda s: any(len(x.weeks) == 1 for x in s.lessons or ())),
    "a lesson's choice of weeks": any_section(lambda s: any(len(x.weeks) > 1 for x in s.lessons or ())),
    "two lessons of a teacher in one slot": shares_a_slot_and_a_teacher,
    "overlapping slots": lambda case: case.plan.problem.calendar.has_overlaps,
    "a lesson across shifts": any_class(lambda case, one: len(case.oracle.rules.shifts([one])) > 1),
    "a lesson off the grid": lambda case: any(lesson.begins for lesson in case.plan.lessons),
    "slot_hours": lambda case: case.plan.problem.calendar.slot_hours != 1,
    "patterns": any_section(lambda s: s.patterns),
    "listed sections joined": lambda case: any(
        len(c) > 1 and c[0].lessons for c in case.oracle.staff.courses
    ),
    "unlisted ones joined": lambda case: any(len(c) > 1 and c[0].splits for c in case.oracle.staff.courses),
    "single lessons joined": lambda case: any(link.lessons for link in case.plan.problem.links),
    "a class of three codes": any_class(lambda case, one: len(one.keys) > 2),
    "shares": any_section(lambda s: s.shares),
    "a lesson's own teachers": any_section(lambda s: s.lesson_teachers),
    "teacher_count": any_section(lambda s: s.teacher_count > 1),
    "wants": any_teacher(lambda teacher: teacher.wants),
    "a teacher's needs": any_teacher(lambda teacher: teacher.needs),
    "an accepted clash": lambda case: case.oracle.accepted_clashes,
}


def test_every_feature_was_in_valid_and_invalid_timetables(cases):
    timetables = [case for case in cases if case.plan.phase > 1]
    seen = {
        name: {case.verdict.feasible for case in timetables if has(case)} for name, has in FEATURES.items()
    }
    assert seen == {name: {True, False} for name in FEATURES}
