"""The commands other than a plain solve, on a department."""

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import yaml

from .markdown import heading, line
from .measure import never_gurobi, run

_QUICK_TRIES = 9


def commands_table(department: Path, impossible: list[Path], folder: Path) -> Iterator[str]:
    yield heading(["Command", "Result", "Seconds"], words=2)
    yield _quick("`--help`", 0, "--help")
    yield _quick("`check`", 0, "check", department)
    for case in impossible:
        yield _quick(f"`check` on `{case.stem}`", 1, "check", case)
    _solved("solve", department, "-o", folder)
    yield _repair(department, folder)
    yield _sweep(department, folder)
    yield _front(department, folder)


def _quick(name: str, status: int, *arguments: object) -> str:
    tries = [run("horarium", *arguments) for _ in range(_QUICK_TRIES)]
    if any(done.code != status for done in tries):
        raise RuntimeError(f"{name} did not exit with {status}")
    return line([name, "says why there is no plan" * status, f"{median(done.seconds for done in tries):.2f}"])


def _repair(department: Path, folder: Path) -> str:
    data, plan = yaml.safe_load(department.read_text("utf-8")), _read(folder / "plan.json")
    lesson = plan["lessons"][0]
    teacher = next(each for each in data["teachers"] if each["id"] in plan["teachers"][lesson["section"]])
    teacher["unavailable"] = [*teacher.get("unavailable", ()), f"{lesson['day']} {lesson['start']}"]
    (changed := folder / "changed.yaml").write_text(yaml.safe_dump(data), "utf-8")
    seconds = _solved(
        "solve", changed, "--from", folder / "plan.json", "--least-change", "-o", folder / "new"
    )
    new = _read(folder / "new" / "plan.json")
    counts = "teachers changed: {teachers_changed}, lessons moved: {lessons_moved}".format(**new["changes"])
    proven = all(each["status"] == "optimal" for each in new["runs"])
    return line(["`--least-change` after a teacher loses a slot", counts + "; proven" * proven, seconds])


def _sweep(department: Path, folder: Path) -> str:
    teachers = [each["id"] for each in yaml.safe_load(department.read_text("utf-8"))["teachers"]]
    scenarios = [{"name": teacher, "remove": {"teachers": [teacher]}} for teacher in teachers]
    (path := folder / "leaves.yaml").write_text(yaml.safe_dump({"scenarios": scenarios}), "utf-8")
    seconds = _solved("whatif", department, path, "--until", 1, "-o", folder / "sweep")
    settled = sum(
        row["status"] in ("optimal", "infeasible") for row in _read(folder / "sweep/comparison.json")[1:]
    )
    return line(
        ["`whatif --until 1`, each teacher on leave", f"{settled} of {len(teachers)} proven", seconds]
    )


def _front(department: Path, folder: Path) -> str:
    seconds = _solved("tradeoff", department, "-o", folder / "front")
    points = _read(folder / "front" / "tradeoff.json")
    return line(["`tradeoff`", f"{len(points)} points, {sum(p['proven'] for p in points)} proven", seconds])


def _solved(*arguments: object) -> str:
    done = run("horarium", *arguments, *never_gurobi())
    if done.code:
        raise RuntimeError(f"horarium {arguments[0]} exited with {done.code}")
    return f"{done.seconds:.1f}"


def _read(path: Path) -> Any:
    return json.loads(path.read_text("utf-8"))
