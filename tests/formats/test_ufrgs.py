from pathlib import Path

import pytest

import horarium

SAMPLE = Path(__file__).parents[1] / "samples" / "ufrgs-list.yml"


def test_the_discipline_list_is_a_problem():
    problem = horarium.load(SAMPLE)
    calculus, lab = problem.sections["MAT001-B"], problem.sections["MAT002-U"]
    assert (calculus.discipline, calculus.name, calculus.hours, calculus.students) == (
        "MAT001",
        "Cálculo",
        2,
        35,
    )
    assert (calculus.teachers, calculus.demand.type, lab.cohorts) == (
        ("p1", "p2"),
        "sala",
        ("etapa1", "etapa2"),
    )
    assert calculus.unavailable == {(0, 0), *((day, 4) for day in range(5))}
    assert set(problem.calendar.times) - lab.unavailable == {(0, 4), (1, 1)}
    assert horarium.solve(problem).phase == 2


def test_what_the_figure_does_not_show_is_reported(tmp_path):
    (tmp_path / "a.yml").write_text(SAMPLE.read_text("utf-8") + "      fixed: [seg5]\n", "utf-8")
    (warning,) = horarium.load(tmp_path / "a.yml").warnings
    assert (warning.line, 'the key "fixed"' in warning.message) == (19, True)
    (tmp_path / "b.yml").write_text(SAMPLE.read_text("utf-8").replace("-seg1", "-antes_1030"), "utf-8")
    with pytest.raises(horarium.InputError, match=r"b\.yml:8: .*antes_1030"):
        horarium.load(tmp_path / "b.yml")
