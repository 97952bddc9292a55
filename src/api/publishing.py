"""A plan as the files that people read, by the ending of the path asked for."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from ..common.errors import InputError
from ..domain.entities import Ref
from ..domain.plans import Lesson, Plan
from ..formats import itc
from ..formats.files import file_name
from ..formats.plan_writer import plan_text
from ..formats.sheets.plan_sheets import plan_tables
from ..formats.sheets.writers import csv_bytes, workbook_bytes
from ..reports.calendars import calendar_bytes, calendar_obstacle
from ..reports.grid_sheets import add_grid_sheets
from ..reports.pages import report_page
from ..reports.pdf import pdf_bytes
from ..reports.week_grids import WeekGrids
from ..runtime.writing import write_atomically
from ..text.language import speaking, tr
from ..text.words import listing

Files = Iterator[tuple[str, str | bytes]]
"""Each file's path within a folder, and its content."""

CALENDAR_KINDS = ("teacher", "cohort", "room")
WRITERS: Mapping[str, Callable[[Plan], str | bytes]] = {
    ".html": report_page,
    ".xlsx": lambda plan: workbook_bytes(plan_tables(plan), partial(add_grid_sheets, WeekGrids(plan))),
    ".pdf": lambda plan: pdf_bytes(plan, WeekGrids(plan)),
    ".ics": lambda plan: calendar_bytes(plan, plan.lessons, plan.problem.name),
    ".csv": lambda plan: csv_bytes(plan_tables(plan)[-1]),
    ".json": plan_text,
    ".sol": itc.solution_text,
}


def export(plan: Plan, path: str | os.PathLike[str], *, lang: str | None = None) -> list[Path]:
    """Write the report that the path's ending names, and give the paths written.

    `.ics` also fills a folder of the same name with a calendar for each teacher, cohort and room. A path
    without an ending is a folder, which gets every report.
    """
    target = Path(path)
    suffix = "" if target.is_dir() else target.suffix.lower()
    with speaking(lang):
        if not suffix:
            return _written(target, every_file(plan))
        if suffix not in WRITERS:
            raise InputError(
                tr(
                    'there is no report that ends in "{ending}". Choose from {endings}, or name a folder.',
                    ending=target.suffix,
                    endings=listing(WRITERS, "or"),
                )
            )
        write_atomically(target, WRITERS[suffix](plan))
        return [target, *(_written(target.with_suffix(""), calendar_files(plan)) if suffix == ".ics" else ())]


def every_file(plan: Plan) -> Files:
    for name in ("report.html", "timetable.xlsx", "timetable.pdf"):
        yield name, WRITERS[Path(name).suffix](plan)
    yield from ((f"{file_name(table.name)}.csv", csv_bytes(table)) for table in plan_tables(plan))
    if not calendar_obstacle(plan):
        yield from ((f"calendars/{name}", content) for name, content in calendar_files(plan))


def calendar_files(plan: Plan) -> Files:
    """A calendar for each teacher, cohort and room, under its file's name."""
    for kind in CALENDAR_KINDS:
        names, lessons = calendar_names(plan, kind), WeekGrids(plan).groups(kind)
        for entity_id, name in names.items():
            yield name, calendar_of(plan, Ref(kind, entity_id), lessons.get(entity_id, ()))


def calendar_of(plan: Plan, owner: Ref, lessons: Sequence[Lesson]) -> bytes:
    """The `.ics` content of one teacher's, cohort's or room's lessons."""
    name = getattr(plan.problem, f"{owner.kind}s")[owner.id].name or owner.id
    return calendar_bytes(plan, lessons, f"{name} · {plan.problem.name}", " ".join(owner))


def calendar_names(plan: Plan, kind: str) -> dict[str, str]:
    """Ids that would come to the same name are numbered."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for entity_id in getattr(plan.problem, f"{kind}s"):
        stem, number = f"{kind}-{file_name(entity_id)}", 1
        while (name := stem + f"_{number}" * (number > 1)) in taken:
            number += 1
        taken.add(name)
        names[entity_id] = f"{name}.ics"
    return names


def _written(folder: Path, files: Iterable[tuple[str, str | bytes]]) -> list[Path]:
    paths = []
    for name, content in files:
        write_atomically(folder / name, content)
        paths.append(folder / name)
    return paths
