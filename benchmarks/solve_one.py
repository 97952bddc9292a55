"""The child process of `measure`: solves one case and prints what it came to, as JSON."""

import json
import sys
import time
from dataclasses import asdict
from typing import Any

STARTED = time.monotonic()
_WRAPPING_UP = 0.4  # seconds, as the command keeps


def solve_one(case: str, start: str | None, time_limit: float, **options: Any) -> dict[str, Any]:
    import horarium

    steps = []
    try:
        problem = horarium.load(case)
        plan = horarium.solve(
            problem,
            start=horarium.load_plan(problem, start) if start else None,
            time_limit=max(0.01, time_limit - (time.monotonic() - STARTED) - _WRAPPING_UP),
            solver="cpsat",  # Gurobi's licence forbids publishing its timings
            progress=lambda step: step.note or steps.append((time.monotonic(), step)),
            **options,
        )
    except horarium.HorariumError as error:
        outcomes = {horarium.InfeasibleError: "impossible", horarium.TimeLimitError: "not found"}
        return {"status": outcomes.get(type(error), "refused")}
    last = steps[-1][1]
    final = [(moment, step.cost) for moment, step in steps if step.phases == last.phases]
    return {
        "status": "optimal" if all(run.status == "optimal" for run in plan.runs) else "valid",
        "runs": [asdict(run) for run in plan.runs],
        "cost": horarium.score(plan).cost,
        "moves_a_second": last.moves / last.search_seconds if last.search_seconds else None,
        "trace": [(moment - final[0][0], cost) for moment, cost in final if cost is not None],
    }


if __name__ == "__main__":
    print(json.dumps(solve_one(**json.loads(sys.argv[1]))))
