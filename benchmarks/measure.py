"""One run in a process of its own, so that its time and memory include everything that a user's would."""

import compileall
import json
import math
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import psutil

import horarium
from horarium.solvers.choice import choose_engine

_ROOT = Path(__file__).parent.parent


@dataclass
class Measurement:
    """`trace` holds the second and cost of each better plan, from the start of the last phase."""

    status: str
    runs: list[dict[str, Any]] = field(default_factory=list)
    cost: float | None = None
    moves_a_second: float | None = None
    trace: list[tuple[float, float]] = field(default_factory=list)
    seconds: float = 0
    megabytes: float = 0


class Process(NamedTuple):
    """`code` is None if it had to be ended."""

    output: str
    code: int | None
    seconds: float
    megabytes: float


def measure(case: Path, start: Path | None = None, **options: Any) -> Measurement:
    """A solve through the Python API, which also tells the search's speed and progress."""
    request = json.dumps({"case": str(case.resolve()), "start": start and str(start.resolve()), **options})
    done = run("benchmarks.solve_one", request)
    fields = {"status": "crashed"} if done.code else json.loads(done.output)
    return Measurement(**fields, seconds=done.seconds, megabytes=done.megabytes)


def measure_command(case: Path, *flags: object) -> Measurement:
    """The whole of `horarium solve`, from starting Python to writing the reports."""
    with tempfile.TemporaryDirectory() as folder:
        done = run("horarium", "solve", case.resolve(), "-o", folder, *never_gurobi(), *flags)
        if done.code:
            return Measurement("no plan", seconds=done.seconds, megabytes=done.megabytes)
        plan = json.loads((Path(folder) / "plan.json").read_text("utf-8"))
    status = "optimal" if all(each["status"] == "optimal" for each in plan["runs"]) else "valid"
    return Measurement(status, plan["runs"], plan["score"]["cost"], None, [], done.seconds, done.megabytes)


def measure_baseline(case: Path, cap: float) -> Measurement:
    done = run("benchmarks.baseline", case.resolve(), cap=cap)
    states = done.output.split("\n")[:-1]  # the last line may have been cut short
    fields = (
        {"status": "crashed"} if done.code else json.loads(states[-1]) if states else {"status": "unproven"}
    )
    return Measurement(**fields, seconds=done.seconds, megabytes=done.megabytes)


def run(module: str, *arguments: object, cap: float = math.inf) -> Process:
    command, peak = [sys.executable, "-m", module, *map(str, arguments)], 0
    with tempfile.TemporaryFile() as output:
        began = time.monotonic()
        child = psutil.Popen(command, cwd=_ROOT, stdout=output, stderr=subprocess.DEVNULL)
        try:
            while (code := child.poll()) is None and time.monotonic() - began < cap:
                peak = max(peak, _resident_bytes(child))
                time.sleep(0.005 if time.monotonic() - began < 2 else 0.03)
            seconds = min(cap, time.monotonic() - began)
        finally:
            if child.poll() is None:
                child.kill()
                child.wait()
        output.seek(0)
        return Process(output.read().decode(), code, seconds, peak / 2**20)


def warm_up() -> None:
    """Do now what only a first run or an installer does, so that no case is charged for it."""
    compileall.compile_dir(Path(horarium.__file__).parent, quiet=2)
    subprocess.run(
        [sys.executable, "-c", "from horarium.search.loader import kernel; kernel(False); kernel(True)"],
        check=True,
    )


@cache
def never_gurobi() -> list[str]:
    """Its licence forbids publishing timings."""
    return ["--solver", "cpsat"] if choose_engine("auto")[0].name == "gurobi" else []


def _resident_bytes(child: psutil.Process) -> int:
    try:
        return child.memory_info().rss
    except psutil.Error:  # it has just ended
        return 0
