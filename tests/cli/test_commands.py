import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import horarium as library

SAMPLES = Path(__file__).parent.parent / "samples"
SAMPLE = (SAMPLES / "problem-1.yaml", SAMPLES / "plan-1.json")


def test_version_and_help_need_no_heavy_library():
    script = (
        "import sys, horarium.cli.app; print(sorted({'ortools', 'pandas', 'pydantic'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_version(horarium):
    assert horarium("--version").stdout == f"horarium {library.__version__}\n"


def test_solve_saves_a_plan_and_prints_plain_results(horarium, small, tmp_path):
    done = horarium("solve", small, "-o", "new/folder", "--solver", "gurobi", "--threads", 1, "--seed", 3)
    plan = json.loads((tmp_path / "new/folder/plan.json").read_bytes())
    assert done.returncode == 0
    assert [run["status"] for run in plan["runs"]] == ["optimal"] * 3
    assert all(
        words in done.stdout for words in ("Elisa", "NUM(1st)", "optimal", "teacher_span", "Valid plan")
    )
    assert "\x1b" not in done.stdout + done.stderr
    assert "Solver: Gurobi" in done.stderr
    assert json.loads(horarium("check", small, "new/folder/plan.json", "--json").stdout) == plan["score"]


def test_stages_through_the_command_line(horarium, small):
    first = json.loads(horarium("solve", small, "--until", 1, "--solver", "gurobi", "--json").stdout)
    rest = horarium("solve", small, "--from", "out/plan.json", "--keep", "teachers", "--until", 2, "--json")
    assert "lessons" not in first
    assert json.loads(rest.stdout)["teachers"] == first["teachers"]
    assert "room" not in json.loads(rest.stdout)["lessons"][0]


def test_no_plan_and_none_in_time_differ_and_leave_the_earlier_plan(horarium, small, tmp_path):
    (tmp_path / "plan.json").write_text("earlier")
    impossible = horarium("solve", small, "-o", ".", "--pin", "CALC1-M:teacher=ana", "--json")
    too_slow = horarium("solve", small, "-o", ".", "--time-limit", 1e-9)
    assert (impossible.returncode, too_slow.returncode) == (1, 1)
    assert json.loads(impossible.stdout)["status"] == "infeasible"
    assert "No plan exists" in impossible.stderr
    assert "No plan was found in time" in too_slow.stderr
    assert (tmp_path / "plan.json").read_text() == "earlier"


def test_check_exits_1_on_a_broken_rule_and_says_which(horarium, tmp_path):
    (tmp_path / "plan.json").write_text(SAMPLE[1].read_text("utf-8").replace('"M4"', '"T1"'), "utf-8")
    done = horarium("check", SAMPLE[0], "plan.json")
    assert done.returncode == 1
    assert "Section CALC1-A is pinned to start at Mon M4." in done.stdout


def test_show_draws_a_week_and_takes_names_as_text(horarium, tmp_path):
    (tmp_path / "p.yaml").write_text(SAMPLE[0].read_text("utf-8").replace("Cálculo I", '"[/red] I"'), "utf-8")
    lines = horarium("show", "p.yaml", SAMPLE[1], "--cohort", "eng-1").stdout.splitlines()
    row = next(line for line in lines if line.startswith("M4"))
    assert row.index("|[/red] I") == lines[1].index("Mon")


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (("check", "missing.yaml"), "missing.yaml: there is no such file"),
        (("check", "."), "this is a folder"),
        (("solve", SAMPLE[0], "--keep", "times"), "needs --from"),
        (("solve", SAMPLE[0], "-o", SAMPLE[1]), "cannot be created"),
        (("show", *SAMPLE), "say whose week"),
        (("show", *SAMPLE, "--room", "a101"), 'Did you mean "A101"?'),
    ],
)
def test_bad_input_exits_2(horarium, args, cause):
    done = horarium(*args)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_saves_the_best_plan_so_far_and_keeps_the_earlier_one(small, tmp_path):
    (tmp_path / "plan.json").write_text("earlier")
    department = small.with_name("department.yaml")
    start = ["--from", SAMPLES / "department-teachers.json", "--keep", "teachers"]
    command = [sys.executable, "-m", "horarium", "solve", department, "-o", tmp_path, *start]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("Phase 2") for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "Stopped" in process.stderr.read()
    saved = library.load_plan(library.load(department), tmp_path / "plan.json")
    assert library.score(saved).feasible
    assert process.returncode == (0 if saved.phase == 3 else 1)
    assert saved.phase == 3 or (tmp_path / "plan.previous.json").read_text() == "earlier"
