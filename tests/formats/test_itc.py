from pathlib import Path

import pytest

import horarium as library
from horarium import score

TOY = Path(__file__).parents[1] / "samples" / "toy.ctt"
TERMS = ("room_capacity", "min_days", "cohort_isolated", "section_rooms")


def costs(plan):
    verdict = score(plan)
    assert verdict.feasible
    return [*(verdict.rules[term].cost for term in TERMS), verdict.cost]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("comp03", [23, 90, 260, 59, 432]),
        ("comp05", [410, 135, 698, 35, 1278]),
        ("comp07", [42, 135, 332, 99, 608]),
    ],
)
def test_solutions_score_as_the_official_validator_scored_them(cases, name, expected):
    problem = library.load(cases / "itc2007" / f"{name}.ctt")
    assert costs(library.load_plan(problem, cases / "itc2007" / f"{name}.sol")) == expected


def test_the_extended_format_gives_the_same_problem(cases):
    plain, extended = (library.load(cases / "itc2007" / f"comp01.{ending}") for ending in ("ctt", "ectt"))
    assert plain == extended


def test_a_solution_is_written_as_it_was_read(tmp_path):
    plan = library.load_plan(library.load(TOY), TOY.with_suffix(".sol"))
    assert costs(plan) == [30, 5, 6, 1, 42]
    library.save_plan(plan, tmp_path / "again.sol")
    assert (tmp_path / "again.sol").read_text() == TOY.with_suffix(".sol").read_text()
    with pytest.raises(library.InputError, match="it stops at phase 2"):
        library.save_plan(plan.schedule, tmp_path / "times.sol")


def test_solving_an_instance_also_writes_its_solution(horarium):
    assert horarium("solve", TOY).returncode == 0
    assert "Valid plan, cost 19." in horarium("check", TOY, "out/plan.sol").stdout


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Courses: 3", "Courses: 4", ":2: the header says 4, but COURSES has 3 lines"),
        ("calc ana 3 3 45", "calc ana 3", ":10: this line should read"),
        ("math 2 calc alg", "math 2 calc algg", ':19: unknown course "algg". Did you mean "alg"'),
        ("prog 2 2\n\nEND", "prog 3 2\n\nEND", ":24: the day must be a whole number from 0 to 2"),
        ("big 40", "big many", ":15: room big, capacity: must be a whole number"),
    ],
)
def test_a_fault_names_its_line(tmp_path, old, new, fault):
    (tmp_path / "bad.ctt").write_text(TOY.read_text().replace(old, new))
    with pytest.raises(library.InputError, match=fault):
        library.load(tmp_path / "bad.ctt")
