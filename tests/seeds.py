"""Seeds for the property tests, with those first that are known to give a telling problem.

Finding such a problem takes far longer than checking it. `seeds.txt` only saves that search: a test whose
noted seeds no longer tell goes on through the others. `make seeds` notes them afresh.
"""

import os
from functools import cache
from pathlib import Path

NOTED = Path(__file__).with_name("seeds.txt")


def seeds(candidates):
    """Every one of a range of seeds, with the running test's noted ones first."""
    return list(
        dict.fromkeys([*(seed for seed in _noted().get(_test(), ()) if seed in candidates), *candidates])
    )


def note(seed):
    """Say that this seed put the running test's matter to the test."""
    if os.environ.get("HORARIUM_NOTE_SEEDS"):
        with NOTED.with_suffix(".new").open("a", encoding="utf-8") as file:
            file.write(f"{_test()}\t{seed}\n")


def _test():
    """A fixture is set up by whichever test of its file comes first, so its seeds go by the file."""
    name, _, stage = os.environ["PYTEST_CURRENT_TEST"].removeprefix("tests/").rpartition(" ")
    return name if stage == "(call)" else name.partition("::")[0]


@cache
def _noted():
    rows = (line.split("\t") for line in NOTED.read_text("utf-8").splitlines())
    return {test: [int(seed) for seed in own.split()] for test, own in rows}


if __name__ == "__main__":
    found = {}
    for line in (new := NOTED.with_suffix(".new")).read_text("utf-8").splitlines():
        test, seed = line.split("\t")
        found.setdefault(test, set()).add(int(seed))
    lines = (f"{test}\t{' '.join(map(str, sorted(own)))}\n" for test, own in sorted(found.items()))
    NOTED.write_text("".join(lines), "utf-8")
    new.unlink()
