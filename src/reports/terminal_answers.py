"""Changes, prices and comparisons, for the terminal."""

from collections.abc import Iterator, Sequence

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ..domain.answers import Move, Price
from ..domain.changes import Changes
from ..domain.plans import Plan
from ..domain.rules import CATALOGUE
from ..text.language import tr
from ..text.words import count, listing
from .comparison import TextTable
from .figures import signed
from .terminal import new_table

_NARROW = 12  # the width at which a column's heading wraps


def rows_table(console: Console, rows: TextTable) -> Table:
    """A table of text, drawn in the house style."""
    table = new_table(console, rows.title, *rows.header)
    table.caption, table.caption_justify = Text(rows.caption, "dim") if rows.caption else None, "left"
    for row in rows.rows:
        table.add_row(*map(Text, row))
    return table


def wide_tables(console: Console, rows: TextTable) -> Iterator[Table]:
    """As many tables as the columns need, each repeating the first two."""
    labels = max(len(row[0]) for row in (rows.header, *rows.rows)) + 2
    fit = max(1, (console.width - labels) // (_NARROW + 2) - 1)
    for first in range(2, max(3, len(rows.header)), fit):
        header, *body = ([*row[:2], *row[first : first + fit]] for row in (rows.header, *rows.rows))
        table = rows_table(console, rows._replace(header=header, rows=body))
        for column in table.columns[1:]:
            column.no_wrap, column.width = False, _NARROW
        yield table


def headed(title: str, lines: Sequence[str], style: str = "bold") -> Group:
    """Lines under a title. They stay indented where they wrap."""
    return Group(Text(title, style), Padding(Text("\n".join(lines)), (0, 0, 0, 2), expand=False))


def changes_summary(console: Console, changes: Changes) -> Iterator[RenderableType]:
    """A table of what changed between two plans, and a line of totals."""
    if not changes:
        yield Text(tr("Nothing changes."))
        return
    kinds = {"teacher": tr("teacher"), "time": tr("time"), "room": tr("room")}
    kinds |= {"lesson_added": tr("new lesson"), "lesson_removed": tr("lesson dropped")}
    kinds |= {"section_added": tr("new section"), "section_removed": tr("section dropped")}
    table = new_table(console, tr("Changes"), tr("Section"), tr("What"), tr("From"), tr("To"), tr("Touches"))
    for change in changes:
        before = "" if change.kind == "section_removed" else change.before
        who = Text(", ".join([*change.teachers, *change.cohorts]), "dim")
        table.add_row(Text(change.section), kinds[change.kind], Text(before), Text(change.after, "cyan"), who)
    yield table
    teachers, lessons, rooms = changes.counts
    totals = tr(
        "Teachers changed: {teachers}. Lessons moved: {lessons}. Rooms changed: {rooms}.",
        teachers=teachers,
        lessons=lessons,
        rooms=rooms,
    )
    touched = listing([count(len(changes.teachers), "teacher"), count(len(changes.cohorts), "cohort")])
    yield Text(f"{totals} {tr('This touches {who}.', who=touched)}")


def repair_verdict(plan: Plan) -> Text:
    """One line that says whether a repair is proven to be the smallest change."""
    if all(run.status == "optimal" for run in plan.runs):
        return Text(tr("It is proven that no smaller change will do."), "green")
    return Text(tr("It is not proven that no smaller change would do."), "yellow")


def price_summary(console: Console, price: Price) -> Iterator[RenderableType]:
    """The answer to `why`: that it is impossible and why, that it holds already, or its cost and changes."""
    if price.plan is None:
        yield Text.assemble((tr("That is impossible."), "bold red"), f"\n{price.explanation or ''}")
        return
    if not price.changes:
        yield Text(tr("The plan already has that."), "green")
        return
    yield Text(tr("That is possible. It changes the cost by {cost}.", cost=signed(price.cost)), "bold")
    if price.rules:
        table = new_table(console, tr("Price by rule"), tr("Rule"), tr("Counts"), ">" + tr("Change"))
        for rule, change in price.rules.items():
            table.add_row(rule, Text(tr(CATALOGUE[rule].summary), "dim"), _change(change))
        yield table
    yield from changes_summary(console, price.changes)
    yield repair_verdict(price.plan)


def moves_table(console: Console, plan: Plan, moves: Sequence[Move]) -> Table:
    """The other places for a lesson: the possible ones, cheapest first, and then those that are ruled out."""
    table = new_table(console, tr("Other places"), tr("Time"), tr("Room"), ">" + tr("Change"), tr("Why"))
    for move in sorted(moves, key=lambda move: (move.cost is None, move.cost or 0)):
        lesson, calendar = move.lesson, plan.problem.calendar
        place = Text(calendar.describe(lesson.meeting(calendar))), Text(lesson.room or "")
        if move.cost is None:
            table.add_row(*place, Text(tr("no"), "red"), Text(move.obstacles[0][1], "dim"))
        else:
            table.add_row(
                *place, _change(move.cost), ", ".join(f"{r} {signed(c)}" for r, c in move.rules.items())
            )
    return table


def _change(cost: float) -> Text:
    return Text(signed(cost), "green" if cost < 0 else "yellow" if cost else "")
