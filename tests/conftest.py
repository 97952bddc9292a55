import gc
import os
import subprocess
import sys
from pathlib import Path

import pytest

from horarium.solvers.choice import choose_engine

ROOT = Path(__file__).parent.parent
CASES = ROOT.parent / "shared" / "cases"

gc.set_threshold(100_000)  # as the command sets it


@pytest.fixture(params=["cpsat", "gurobi"])
def solver(request):
    """Runs a test on both engines. Its models must fit Gurobi's pip licence."""
    return request.param


@pytest.fixture
def engine(solver):
    return choose_engine(solver)[0]


@pytest.fixture
def cases():
    if not CASES.is_dir():
        pytest.skip("the folder of cases with known answers, ../shared/cases, is absent")
    return CASES


@pytest.fixture
def small():
    return ROOT / "examples" / "small.yaml"


@pytest.fixture
def horarium(tmp_path):
    """Runs the real command in a scratch folder."""

    def run(*args, **options):
        command = [sys.executable, "-m", "horarium", *map(str, args)]
        options.setdefault("env", os.environ | {"LC_ALL": "C.UTF-8"})
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", **options)
        assert "Traceback" not in done.stderr
        return done

    return run
