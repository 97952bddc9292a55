"""That the benchmark's tools work. Its timings are not tested."""

import pytest
from typer.testing import CliRunner

import horarium
from benchmarks import __main__ as command
from benchmarks.baseline.__main__ import solve as solve_baseline
from benchmarks.compare import draw, summary
from benchmarks.generate import campus, open_to_all, times_first
from benchmarks.logbook import Logbook
from benchmarks.markdown import figure
from benchmarks.measure import Measurement
from benchmarks.page import PAGE, TABLES, Page, with_table
from benchmarks.table import cases_in, table


@pytest.mark.parametrize("multiple", [1, 3])
def test_generated_problems_are_multiples_of_ufes(multiple):
    problem = horarium.load(campus(multiple, seed=5))
    areas = {section.area for section in problem.sections.values()}
    sizes = map(len, (problem.teachers, problem.sections, areas, problem.cohorts, problem.rooms))
    assert [size / multiple for size in sizes] == [18, 49, 29, 36, 16]
    assert problem.warnings == ()
    assert campus(multiple, seed=5) == campus(multiple, seed=5) != campus(multiple, seed=6)


def test_generated_problems_may_have_their_times_first_or_be_open_to_all():
    shares = [
        [s.has_fixed_times for s in horarium.load(times_first(1, x)).sections.values()] for x in (1, 0.5)
    ]
    assert all(shares[0]) and 0 < sum(shares[1]) < len(shares[1])
    school = horarium.load(open_to_all(90))
    assert (len(school.sections), len(school.teachers), school.warnings) == (90, 30, ())


def test_the_table_has_a_row_for_each_case(small):
    assert [case.stem for case in cases_in([small.parent])] == ["department", "small", "term"]
    *_, row, total = table([small], 1, {"time_limit": 600, "method": "exact"})
    cost = horarium.score(horarium.solve(horarium.load(small), method="exact")).phases[1]
    assert row.startswith(f"| small | optimal | {figure(cost)} / ")
    assert "Valid plans: 1 of 1" in total


def test_time_to_target_counts_only_the_runs_that_reach_it(tmp_path):
    runs = [Measurement("valid", trace=trace) for trace in ([(0.1, 9), (0.5, 4)], [(0.2, 8)], [])]
    assert "| sa | 2 of 3 | 4 | 6 | 8 | 1 of 3 | 0.50 |" in summary({"sa": runs}, 5)
    draw({"sa": runs}, 5, "case", tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


UFES = {
    "preset": "ufes",
    "teachers": [{"id": "a", "prefers": ["x"]}, {"id": "b", "prefers": ["y"], "extra_hours": 3}],
    "cohorts": ["c", "d", "e"],
    "rooms": ["r", "q"],
    "sections": [
        {"id": "s1", "area": "x", "hours": 4, "shift": "morning", "cohorts": ["c"]},
        {"id": "s2", "area": "x", "hours": 5, "shift": "day", "cohorts": ["d", "c"]},
        {"id": "s3", "area": "y", "hours": 6, "shift": "night", "cohorts": ["e"]},
        {"id": "s4", "area": "y", "hours": 3, "shift": "afternoon", "cohorts": ["c"]},
    ],
}
UFRGS = {
    "preset": "ufrgs",
    "teachers": ["a"],
    "cohorts": ["c"],
    "rooms": ["r", "q"],
    "sections": [
        {"id": "s1", "hours": 2, "cohorts": ["c"], "teachers": ["a"], "campus": "north", "unavailable": "N1"},
        {"id": "s2", "lessons": [2], "cohorts": ["c"], "teachers": ["a"], "campus": "south"},
        {"id": "s3", "lessons": [{"at": "Mon M1"}, {"at": "Mon N1"}], "cohorts": ["c"], "teachers": []},
        {"id": "s4", "lessons": [{"at": "Mon M1"}], "teachers": []},
    ],
    "conflicts": [["s3", "s4"]],
}


@pytest.mark.parametrize("data", [UFES, UFRGS], ids=lambda data: data["preset"])
def test_the_baseline_solves_the_same_problem_as_the_product(data):
    problem, states = horarium.load(data), []
    solve_baseline(problem, states.append)
    ours = [run.cost for run in horarium.solve(problem, until=2).runs if run.engine != "given"]
    assert states[-1]["status"] == "optimal"
    assert [run["cost"] for run in states[-1]["runs"]] == pytest.approx(ours)


@pytest.mark.parametrize("name", TABLES)
def test_each_table_has_its_own_place_on_the_page(name):
    text = with_table(with_table(PAGE.read_text("utf-8"), name, "| old |"), name, "| new |")
    assert callable(getattr(Page, name))
    assert (text.count("| new |"), text.count("| old |"), text.count("<!-- end -->")) == (1, 0, len(TABLES))


@pytest.fixture
def benchmark_command(tmp_path, monkeypatch):
    """Runs the command on a copy of the page, with every solve replaced by a stand-in."""
    result = Measurement("optimal", cost=1, seconds=1)
    (tmp_path / "page.md").write_bytes(PAGE.read_bytes())
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "PAGE", tmp_path / "page.md")
    monkeypatch.setattr(command, "warm_up", lambda: None)
    monkeypatch.setattr("benchmarks.table.measure", lambda *_, **__: result)
    monkeypatch.setattr(Logbook, "_kept", lambda *_: result)

    def run(*arguments):
        done = CliRunner().invoke(command.app, arguments, catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.output

    return run


def test_with_no_argument_it_solves_generated_problems(benchmark_command):
    printed = benchmark_command()
    assert "| ufes-x1-0 | optimal |" in printed
    assert "Valid plans: 3 of 3" in printed


def test_cases_that_are_lacking_are_skipped_and_the_page_keeps_its_tables(benchmark_command, tmp_path):
    printed = benchmark_command("page", *(f"--only={name}" for name in TABLES if name != "growth"))
    assert "10 of 10 are proven optimal" in printed
    (tmp_path / "upe-2010-2.yaml").touch()
    measured, lacking = benchmark_command("page", ".", "--only=real").split("not found")
    assert "| `upe-2010-2` | optimal |" in measured
    assert "uerj-rooms.yaml" in lacking
    assert command.PAGE.read_bytes() == PAGE.read_bytes()


def test_a_whole_table_is_written_into_the_page(benchmark_command, tmp_path):
    for name in ("department-a", "department-b"):
        (tmp_path / f"{name}.yaml").touch()
    benchmark_command("page", ".", "--only=departments")
    assert "in a median of 1.0 s" in command.PAGE.read_text("utf-8")
