"""The tables of the manual's page on performance. Each is written between that page's marks of its name."""

import re
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean, median

from .generate import open_to_all, write, write_campus
from .growth import growth_table
from .logbook import Logbook
from .markdown import by_phase, figure, heading, line
from .measure import Measurement, measure
from .staged import commands_table

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
TABLES = (
    "departments",
    "real",
    "teachers",
    "large",
    "growth",
    "itc",
    "itc_large",
    "kernel",
    "methods",
    "commands",
    "web",
)

_GENERATED, _SEEDS = 10, 3
_COMPETITION = ("01", "03", "05", "07", "09", "11", "13", "17", "19", "21")
_CAP = 300  # seconds for the baseline
_SOLVED = ("Status", "Cost by phase", "Bound", "Seconds", "Peak MB")


@dataclass(frozen=True)
class Page:
    """Measures the page's tables, with one method for each.

    `cases` is a folder of named cases, if there is one, and `folder` takes whatever is generated. A case
    that is not there is skipped, and its file's name is added to `lacking`.
    """

    cases: Path | None
    folder: Path
    log: Logbook
    lacking: set[str] = field(default_factory=set)

    def departments(self) -> Iterator[str]:
        cases = self._found("department-a.yaml", "department-b.yaml")
        cases += [write_campus(self.folder, 1, seed) for seed in range(_GENERATED)]
        yield heading(["Case", "Status", "Cost by phase", "Seconds", "Baseline", "Its cost", "Its bound"], 2)
        pairs = []
        for case in cases:
            pairs.append((self.log.solve(case), self.log.baseline(case, _CAP)))
            yield line([f"`{case.stem}`", *_solved(pairs[-1][0], bound=False)[:3], *_baseline(pairs[-1][1])])
        proven = sum(ours.status == "optimal" for ours, _ in pairs)
        ratios = [theirs.seconds / ours.seconds for ours, theirs in pairs]
        yield (
            f"\n{proven} of {len(pairs)} are proven optimal in all three phases, in a median of "
            f"{median(ours.seconds for ours, _ in pairs):.1f} s. The baseline proves "
            f"{sum(theirs.status == 'optimal' for _, theirs in pairs)}. Counting its cap as its time, "
            f"it takes a median of {median(ratios):.0f} times as long, and at least {min(ratios):.0f} times."
        )

    def real(self) -> Iterator[str]:
        names = ("ufrgs-2014-1", "uerj-rooms", "upe-2010-2", "ufop-teachers", "department-c", "uerj-times")
        runs = [(case, ()) for case in self._found(*(f"{name}.yaml" for name in names))]
        runs += [(case, ("--time-limit", 2)) for case in self._found("uerj-times.yaml")]
        if runs:
            yield from self._solves(runs)
        for case in self._found("ufrgs-2014-1.yaml"):
            outcome, cost, bound = _baseline(self.log.baseline(case, _CAP))
            yield f"\nThe baseline on `{case.stem}`: {outcome}, with a cost of {cost} and a bound of {bound}."

    def teachers(self) -> Iterator[str]:
        names = ("times-first-a", "times-mixed", "times-first-b", "department-a-fixed-times")
        real = ("unifesp-teachers", "ufrj-teachers", "ufrrj-2015-1", "ufrrj-2016-1", "ufrrj-2017-1")
        cases = self._found(*(f"{name}.yaml" for name in names), *(f"real/{name}.yaml" for name in real))
        schools = self._found("free-500.yaml")
        schools += [write(self.folder / f"open-{n}-0.yaml", open_to_all(n)) for n in (2000, 5000)]
        yield from self._solves([*((case, ()) for case in cases), *((x, ("--until", 1)) for x in schools)])

    def large(self) -> Iterator[str]:
        runs = []
        for campus in self._found("campus.yaml"):
            runs += [(campus, ("--time-limit", 8)), (campus, ())]
            for teachers in self._found("campus.teachers.json"):
                runs.append((campus, ("--from", teachers, "--keep", "teachers")))
        runs += [
            (write_campus(self.folder, n), ("--time-limit", limit)) for n, limit in ((10, 55), (30, 170))
        ]
        yield from self._solves(runs)

    def growth(self) -> Iterator[str]:
        yield from growth_table({n: write_campus(self.folder, n) for n in (1, 10, 30)}, self.folder)

    def itc(self) -> Iterator[str]:
        cases = self._found(*(f"itc2007/comp{number}.ctt" for number in _COMPETITION))
        if not cases:
            return
        yield heading(["Threads", *(case.stem.removeprefix("comp") for case in cases), "Mean"])
        for threads in (1, 2):
            flags = [("--threads", threads, "--seed", seed) for seed in range(_SEEDS)]
            results = self._on_two_cores([(case, own) for case in cases for own in flags], threads)
            means = [_mean_cost(results[n : n + _SEEDS]) for n in range(0, len(results), _SEEDS)]
            yield line([threads, *means, _mean_cost(results)])

    def itc_large(self) -> Iterator[str]:
        cases = self._found(*(f"itc2007/{name}.ctt" for name in ("DDS1", "erlangen2012_1", "UUMCAS_A131")))
        if not cases:
            return
        yield heading(["Case", "Cost, by seed", "Most seconds", "Peak MB"])
        flags = [("--threads", 1, "--seed", seed) for seed in range(_SEEDS)]
        results = self._on_two_cores([(case, own) for case in cases for own in flags], 1)
        for number, case in enumerate(cases):
            own = results[number * _SEEDS :][:_SEEDS]
            seconds, megabytes = max(run.seconds for run in own), max(run.megabytes for run in own)
            costs = ", ".join(_mean_cost([run]) for run in own)
            yield line([f"`{case.stem}`", costs, f"{seconds:.1f}", f"{megabytes:.0f}"])

    def kernel(self) -> Iterator[str]:
        cases = self._found("itc2007/comp07.ctt", "uerj-times.yaml")
        if not cases:
            return
        yield heading(["Case", "Million moves a second"])
        for case in cases:
            runs = [measure(case, method="sa", threads=1, time_limit=8, seed=seed) for seed in range(_SEEDS)]
            yield line([f"`{case.stem}`", f"{median(run.moves_a_second or 0 for run in runs) / 1e6:.1f}"])

    def methods(self) -> Iterator[str]:
        for case in self._found("uerj-times.yaml"):
            from .compare import draw, race, summary

            results, target = race(case, 30, time_limit=2), 66
            draw(results, target, case.stem, PAGE.parent / "pictures" / "sa-lahc.png")
            yield summary(results, target)

    def commands(self) -> Iterator[str]:
        impossible = self._found("impossible.yaml")
        for department in self._found("department-a.yaml"):
            yield from commands_table(department, impossible, self.folder)

    def web(self) -> Iterator[str]:
        for campus in self._found("campus.yaml"):
            from .web import web_table

            yield from web_table(campus)

    def _found(self, *names: str) -> list[Path]:
        """Those of these files that the folder of cases has."""
        paths = {name: self.cases / name for name in names if self.cases and (self.cases / name).is_file()}
        self.lacking.update(name for name in names if name not in paths)
        return list(paths.values())

    def _solves(self, runs: Iterable[tuple[Path, tuple[object, ...]]]) -> Iterator[str]:
        yield heading(["Case", *_SOLVED], words=2)
        for case, flags in runs:
            words = (flag.name if isinstance(flag, Path) else str(flag) for flag in flags)
            yield line([f"`{' '.join([case.stem, *words])}`", *_solved(self.log.solve(case, *flags))])

    def _on_two_cores(self, runs: list[tuple[Path, tuple[object, ...]]], threads: int) -> list[Measurement]:
        with ThreadPoolExecutor(2 // threads) as pool:
            return list(pool.map(lambda run: self.log.solve(run[0], *run[1]), runs))


def with_table(text: str, name: str, table: str) -> str:
    """The page with a new table between the marks `<!-- name -->` and `<!-- end -->`."""
    marks = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    if not marks.search(text):
        raise ValueError(f"The page has no place for the table {name}.")
    return marks.sub(lambda found: f"{found[1]}{table}\n{found[2]}", text)


def _solved(result: Measurement, bound: bool = True) -> list[str]:
    bounds = ["" if result.status == "optimal" else by_phase(result, "bound")] * bound
    return [
        result.status,
        by_phase(result, "cost"),
        *bounds,
        f"{result.seconds:.1f}",
        f"{result.megabytes:.0f}",
    ]


def _baseline(result: Measurement) -> list[str]:
    return [f"{result.status} at {result.seconds:.0f} s", by_phase(result, "cost"), by_phase(result, "bound")]


def _mean_cost(results: list[Measurement]) -> str:
    costs = [result.cost for result in results if result.cost is not None]
    return figure(mean(costs)) if len(costs) == len(results) else "no plan"
