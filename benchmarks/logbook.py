"""The measurements of a long benchmark, kept on disk so that it can be stopped and resumed."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from .measure import Measurement, measure_baseline, measure_command


class Logbook:
    def __init__(self, folder: Path, resume: bool) -> None:
        self._folder, self._resume = folder, resume
        folder.mkdir(parents=True, exist_ok=True)

    def solve(self, case: Path, *flags: object) -> Measurement:
        words = (flag.name if isinstance(flag, Path) else flag for flag in flags)
        return self._kept(["solve", case.name, *words], lambda: measure_command(case, *flags))

    def baseline(self, case: Path, cap: float) -> Measurement:
        return self._kept(["baseline", case.name, f"{cap:g}"], lambda: measure_baseline(case, cap))

    def _kept(self, words: list[object], take: Callable[[], Measurement]) -> Measurement:
        path = self._folder / f"{'_'.join(map(str, words))}.json"
        if not (self._resume and path.is_file()):
            path.write_text(json.dumps(asdict(take())), "utf-8")
        return Measurement(**json.loads(path.read_text("utf-8")))
