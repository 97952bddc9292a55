"""The tables of the manual's page on performance. Each is written between that page's marks of its name."""

import re
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean, median

from .generate import write_campus
from .growth import growth_table
from .logbook import Logbook
from .markdown import by_phase, figure, heading, line
from .measure import Measurement, measure
from .staged import commands_table

PAGE = Path(__file__).parent.parent / "docs" / "performance.md"
TABLES = (
    "departments",
    "real",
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
_CAP = 300  # seconds for the baseline
_SOLVED = ("Status", "Cost by phase", "Bound", "Seconds", "Peak MB")


@dataclass(frozen=True)
class Page:
    """`cases` is the folder of cases with known answers, and `folder` takes whatever is generated."""

    cases: Path
    folder: Path
    log: Logbook

    def departments(self) -> Iterator[str]:
        cases = [self._case("department-a"), self._case("department-b")]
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
        runs = [(self._case(name), ()) for name in names] + [(self._case("uerj-times"), ("--time-limit", 2))]
        yield from self._solves(runs)
        outcome, cost, bound = _baseline(self.log.baseline(self._case(names[0]), _CAP))
        yield f"\nThe baseline on `{names[0]}`: {outcome}, with a cost of {cost} and a bound of {bound}."

    def large(self) -> Iterator[str]:
        campus, kept = (
            self._case("campus"),
            ("--from", self.cases / "campus.teachers.json", "--keep", "teachers"),
        )
        runs = [(campus, ("--time-limit", 8)), (campus, ()), (campus, kept)]
        runs += [
            (write_campus(self.folder, n), ("--time-limit", limit)) for n, limit in ((10, 55), (30, 170))
        ]
        yield from self._solves(runs)

    def growth(self) -> Iterator[str]:
        yield from growth_table({n: write_campus(self.folder, n) for n in (1, 10, 30)}, self.folder)

    def itc(self) -> Iterator[str]:
        cases = sorted((self.cases / "itc2007").glob("comp*.ctt"))
        yield heading(["Threads", *(case.stem.removeprefix("comp") for case in cases), "Mean"])
        for threads in (1, 2):
            flags = [("--threads", threads, "--seed", seed) for seed in range(_SEEDS)]
            results = self._on_two_cores([(case, own) for case in cases for own in flags], threads)
            means = [_mean_cost(results[n : n + _SEEDS]) for n in range(0, len(results), _SEEDS)]
            yield line([threads, *means, _mean_cost(results)])

    def itc_large(self) -> Iterator[str]:
        cases = [self.cases / "itc2007" / f"{name}.ctt" for name in ("DDS1", "erlangen2012_1", "UUMCAS_A131")]
        yield heading(["Case", "Cost, by seed", "Most seconds", "Peak MB"])
        flags = [("--threads", 1, "--seed", seed) for seed in range(_SEEDS)]
        results = self._on_two_cores([(case, own) for case in cases for own in flags], 1)
        for number, case in enumerate(cases):
            own = results[number * _SEEDS :][:_SEEDS]
            seconds, megabytes = max(run.seconds for run in own), max(run.megabytes for run in own)
            costs = ", ".join(_mean_cost([run]) for run in own)
            yield line([f"`{case.stem}`", costs, f"{seconds:.1f}", f"{megabytes:.0f}"])

    def kernel(self) -> Iterator[str]:
        yield heading(["Case", "Million moves a second"])
        for case in (self.cases / "itc2007" / "comp07.ctt", self._case("uerj-times")):
            runs = [measure(case, method="sa", threads=1, time_limit=8, seed=seed) for seed in range(_SEEDS)]
            yield line([f"`{case.stem}`", f"{median(run.moves_a_second or 0 for run in runs) / 1e6:.1f}"])

    def methods(self) -> Iterator[str]:
        from .compare import draw, race, summary

        results, target = race(self._case("uerj-times"), 30, time_limit=2), 66
        draw(results, target, "uerj-times", PAGE.parent / "pictures" / "sa-lahc.png")
        yield summary(results, target)

    def commands(self) -> Iterator[str]:
        yield from commands_table(self._case("department-a"), self._case("impossible"), self.folder)

    def web(self) -> Iterator[str]:
        from .web import web_table

        yield from web_table(self._case("campus"))

    def _case(self, name: str) -> Path:
        return self.cases / f"{name}.yaml"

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
