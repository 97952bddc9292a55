"""The front where times and rooms matter, what is claimed of it, and the plan in hand."""

import json
import math
from dataclasses import replace

import pytest

import horarium as library
from horarium import Point, score
from horarium.solvers.cpsat import CpSat
from horarium.solvers.engine import SolveResult
from horarium.studies.front_bounds import Bound, Proofs
from tests.brute_force import assignments, valid
from tests.tiny_terms import plans_with, tiny_term

AMPLE = 600


def uneven_term(seed):
    data = tiny_term(seed, sections=3)
    for section in data["sections"]:  # fewer times, so that brute force stays quick
        section["unavailable"] = section.get("hours") and [*section["unavailable"], "Tue M3"]
    for number, teacher in enumerate(data["teachers"]):
        teacher["extra_hours"] = (seed >> number) % 3 / 2
    if seed % 3 == 0:
        data["rules"]["load_spread"] = [{"weight": 2}, {"weight": "hard", "only": ["t0", "t1"]}]
        data["teachers"][1]["extra_hours"] = data["teachers"][0]["extra_hours"]
    if seed % 4 == 1:
        data["rules"]["teacher_days"] = {"weight": "hard", "max": 1}
    return library.load(data)


def measures(plan):
    loads = list(map(plan.workload, plan.problem.teachers))
    return max(loads) - min(loads), score(plan).rules["preference"].amount


def has_timetable(assignment):
    return any(plans_with(assignment))


def true_front(problem, counts):
    """The measures of the assignments that count and that no other such beats, the most even first."""
    front = []
    for chosen in sorted(valid(assignments(problem)), key=measures):
        if (not front or measures(chosen)[1] < front[-1][1]) and counts(chosen):
            front.append(measures(chosen))
    return front


def test_every_point_has_a_timetable_and_none_is_missing():
    changed_by_times = 0
    for problem in map(uneven_term, range(8)):
        if not (best := true_front(problem, has_timetable)):
            continue
        front = library.tradeoff(problem, threads=1, time_limit=AMPLE)
        assert [(point.load_spread, point.preference) for point in front.points] == best
        assert [measures(point.plan) for point in front.points] == best
        assert all(p.proven and score(p.plan).feasible and has_timetable(p.plan) for p in front.points)
        assert front.complete
        changed_by_times += best != true_front(problem, bool)
    assert changed_by_times


def lopsided():
    staff = [{"id": "keen", "name": "Kim", "prefers": [["x", "y"]]}, {"id": "other"}]
    sections = [{"id": "x", "hours": 2}, {"id": "y", "hours": 2}]
    teachers = [teacher | {"balanced": True} for teacher in staff]
    rules = {"preference": 1, "load_spread": 100}
    return {"calendar": tiny_term(0)["calendar"], "rules": rules, "teachers": teachers, "sections": sections}


def test_a_band_that_the_engine_gives_up_on_leaves_nothing_proven(monkeypatch):
    solve = CpSat.solve

    def never_in_a_band(engine, model, *rest):
        is_band = any(row.tag.rule == "tradeoff" for row in model.rows)
        return SolveResult("unknown") if is_band else solve(engine, model, *rest)

    monkeypatch.setattr(CpSat, "solve", never_in_a_band)
    front = library.tradeoff(library.load(lopsided()), threads=1, solver="cpsat", time_limit=AMPLE)
    assert not front.complete
    assert not any(point.proven for point in front.points)


def test_claims_follow_from_the_bounds():
    even, keen = Point(0, 3, None), Point(4, -14, None)
    proofs = Proofs([Bound(-14), Bound(3, width=3)], levels=[0, 2], step=1)
    assert proofs.is_efficient(even) and proofs.is_efficient(keen) and proofs.is_complete([even, keen])
    assert not proofs.is_complete([keen])
    assert not proofs.is_efficient(replace(keen, load_spread=5))
    one_level = Proofs([Bound(-14), Bound(math.inf, 3, lowest=2, highest=2)], levels=[0, 2], step=1)
    assert not one_level.is_efficient(keen)
    with pytest.raises(RuntimeError, match="bug"):
        proofs.is_efficient(replace(even, preference=0))


def test_points_are_compared_with_the_best_plan_by_the_present_weights():
    front = library.tradeoff(library.load(lopsided()), threads=1, time_limit=AMPLE)
    even, keen = front.points
    assert (front.base.load_spread, front.base.preference, front.base_is_given) == (0, 3, False)
    assert even.effects == ()
    assert [(e.name, e.hours, e.preference) for e in keen.effects] == [("Kim", 2, -7), ("other", -2, -10)]


def test_the_command_marks_the_plan_in_hand(horarium, tmp_path):
    (tmp_path / "term.yaml").write_text(json.dumps(lopsided()))
    (tmp_path / "mine.json").write_text(
        json.dumps({"format": 1, "teachers": {"x": ["other"], "y": ["other"]}})
    )
    done = horarium("tradeoff", "term.yaml", "--from", "mine.json", "--threads", 1, "--time-limit", AMPLE)
    _, keen = json.loads((tmp_path / "out/tradeoff.json").read_bytes())
    assert (keen["base"], keen["complete"]) == ({"load_spread": 4, "preference": 20, "given": True}, True)
    assert [(e["teacher"], e["hours"], e["after"]["first_choices"]) for e in keen["effects"]] == [
        ("keen", 4, 2),
        ("other", -4, 0),
    ]
    page = (tmp_path / "out/tradeoff.html").read_text("utf-8")
    assert "X = Your plan." in done.stdout and 'class="base"' in page
    assert "More hours: Kim +4." in done.stdout and "More hours: Kim +4." in page
