"""One solve in a process of its own, so that its time and memory include everything that a user's would."""

import json
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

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


def measure(case: Path, start: Path | None = None, **options: Any) -> Measurement:
    request = json.dumps({"case": str(case.resolve()), "start": start and str(start.resolve()), **options})
    began, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "benchmarks.solve_one", request]
    with psutil.Popen(command, cwd=_ROOT, stdout=subprocess.PIPE) as child:
        while True:
            try:
                output = child.communicate(timeout=0.05)[0]
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, _resident_bytes(child))
    fields = {"status": "crashed"} if child.returncode else json.loads(output)
    return Measurement(**fields, seconds=time.monotonic() - began, megabytes=peak / 2**20)


def warm_up() -> None:
    """Compile the kernel now, if need be, so that no case is charged for it."""
    subprocess.run([sys.executable, "-c", "from horarium.search.loader import kernel; kernel()"], check=True)


def _resident_bytes(child: psutil.Process) -> int:
    try:
        return child.memory_info().rss
    except psutil.Error:  # it has just ended
        return 0
