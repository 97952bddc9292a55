"""That the benchmark's tools work. Its timings are not tested."""

import pytest

import horarium
from benchmarks.compare import draw, summary
from benchmarks.generate import campus
from benchmarks.measure import Measurement
from benchmarks.table import cases_in, table


@pytest.mark.parametrize("multiple", [1, 3])
def test_generated_problems_are_multiples_of_ufes(multiple):
    problem = horarium.load(campus(multiple, seed=5))
    areas = {section.area for section in problem.sections.values()}
    sizes = map(len, (problem.teachers, problem.sections, areas, problem.cohorts, problem.rooms))
    assert [size / multiple for size in sizes] == [18, 49, 29, 36, 16]
    assert problem.warnings == ()
    assert campus(multiple, seed=5) == campus(multiple, seed=5) != campus(multiple, seed=6)


def test_the_table_has_a_row_for_each_case(small):
    assert [case.stem for case in cases_in([small.parent])] == ["department", "small"]
    *_, row, total = table([small], 1, {"time_limit": 600, "method": "exact"})
    cost = horarium.score(horarium.solve(horarium.load(small), method="exact")).phases[1]
    assert row.startswith(f"| small | optimal | {cost} / ")
    assert "Valid plans: 1 of 1" in total


def test_time_to_target_counts_only_the_runs_that_reach_it(tmp_path):
    runs = [Measurement("valid", trace=trace) for trace in ([(0.1, 9), (0.5, 4)], [(0.2, 8)], [])]
    assert "| sa | 2 of 3 | 4 | 6 | 8 | 1 of 3 | 0.50 |" in summary({"sa": runs}, 5)
    draw({"sa": runs}, 5, "case", tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
