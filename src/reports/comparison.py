"""Scenarios and trade-off points as rows of text, for the terminal and for pages alike."""

from collections.abc import Sequence
from typing import NamedTuple

from ..domain.answers import Front, Outcome, Point
from ..domain.changes import Changes
from ..domain.effects import Effect
from ..domain.plans import Plan
from ..scoring import score
from ..text.language import tr
from .figures import figure, signed
from .loads import load_figures

BASE_MARK = "X"


class TextTable(NamedTuple):
    """A table whose cells are already worded. A header that begins with `>` stands over figures."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""


def scenario_rows(outcomes: Sequence[Outcome]) -> TextTable:
    """A row for each scenario: its workloads, costs and changes, or why it has no plan."""
    phases = range(1, max((outcome.plan.phase for outcome in outcomes if outcome.plan), default=1) + 1)
    header = [
        tr("Scenario"),
        *_load_header(),
        ">" + tr("Unstaffed"),
        *(">" + tr("Cost {n}", n=n) for n in phases),
    ]
    rows = []
    for outcome in outcomes:
        if plan := outcome.plan:
            unstaffed = figure(load_figures(plan.assignment).unstaffed_hours)
            costs = [_cost(plan, phase) for phase in phases]
            rows.append([outcome.name, *_load_cells(plan), unstaffed, *costs, _counts(outcome.changes, plan)])
        else:
            blanks = [""] * (len(header) - 1)
            reason = tr("impossible") if outcome.impossible else tr("not found")
            rows.append([outcome.name, *blanks, reason])
    caption = tr(
        "Changes counts teachers / times / rooms against the base. A cost with * is not proven the least."
    )
    return TextTable(tr("Scenarios"), [*header, ">" + tr("Changes")], rows, caption)


def teacher_rows(outcomes: Sequence[Outcome]) -> TextTable:
    """Each teacher's hours and workload. After the first column, only what differs from it is shown."""
    solved = [
        (outcome.name, load_figures(outcome.plan.assignment).teachers) for outcome in outcomes if outcome.plan
    ]
    names = {t.id: t.name or t.id for outcome in outcomes for t in outcome.problem.teachers.values()}
    rows = []
    for teacher, name in names.items():
        loads = [own.get(teacher) for _, own in solved]
        cells = [f"{figure(load['hours'])} ({figure(load['workload'])})" if load else "-" for load in loads]
        rows.append([name, *cells[:1], *("=" if cell == cells[0] else cell for cell in cells[1:])])
    header = [tr("Teacher"), *(f">{name}" for name, _ in solved)]
    return TextTable(tr("Hours (workload)"), header, rows, tr("= is the same as in the first column."))


def front_rows(front: Front) -> TextTable:
    """A row for the plan in hand and for each point, with a caption that says what is proven."""
    lowest, highest, spread, first = _load_header()
    header = [">" + tr("Point"), spread, ">" + tr("Preference"), lowest, highest, first]
    rows = [
        _point_cells(str(n), point, "" if point.proven else "*") for n, point in enumerate(front.points, 1)
    ]
    whole = tr("No other assignment with a timetable is better in one and as good in the other.")
    notes = [
        whole if front.complete else tr("Time ran out: points may be missing, and one with * may be beaten.")
    ]
    if front.base:
        header += [">" + tr("Hours +/-"), ">" + tr("Preferences +/-")]
        rows = [row + _gain_counts(point.effects) for row, point in zip(rows, front.points, strict=True)]
        rows.insert(0, [*_point_cells(BASE_MARK, front.base, ""), "", ""])
        notes.append(base_note(front))
        notes.append(tr("The last two columns count the teachers who gain / lose against it."))
    return TextTable(tr("Trade-off"), header, rows, " ".join(notes))


def base_name(front: Front) -> str:
    """What a trade-off's points are compared with."""
    return tr("Your plan") if front.base_is_given else tr("Best under the present weights")


def base_note(front: Front) -> str:
    """Says what the mark stands for, and warns if that plan is not valid."""
    note = f"{BASE_MARK} = {base_name(front)}."
    is_valid = front.base is None or score(front.base.plan).feasible
    return (
        note if is_valid else f"{note} {tr('It breaks a hard rule, so it may look better than any point.')}"
    )


def alternative_rows(plans: Sequence[Plan], changes: Sequence[Changes]) -> TextTable:
    """A row for each alternative assignment. `changes` holds how each differs from the first."""
    costs = [score(plan).phases[1] for plan in plans]
    header = [
        ">" + tr("Alternative"),
        *_load_header(),
        ">" + tr("Cost {n}", n=1),
        ">" + tr("Against the first"),
        tr("Other teachers for"),
    ]
    rows = []
    for number, (plan, cost, differences) in enumerate(zip(plans, costs, changes, strict=True), start=1):
        sections = ", ".join(change.section for change in differences if change.kind == "teacher")
        rows.append([str(number), *_load_cells(plan), _cost(plan, 1), signed(cost - costs[0]), sections])
    return TextTable(tr("Alternatives"), header, rows)


def _point_cells(label: str, point: Point, doubt: str) -> list[str]:
    lowest, highest, _, first = _load_cells(point.plan)
    return [label, figure(point.load_spread), figure(point.preference) + doubt, lowest, highest, first]


def _gain_counts(effects: Sequence[Effect]) -> list[str]:
    """`3 / 2` twice: the teachers with more and fewer hours, and with better and worse preferences."""
    more, fewer = sum(e.hours > 0 for e in effects), sum(e.hours < 0 for e in effects)
    better, worse = sum(e.preference < 0 for e in effects), sum(e.preference > 0 for e in effects)
    return [f"{more} / {fewer}", f"{better} / {worse}"]


def _load_header() -> list[str]:
    return [">" + name for name in (tr("Lowest"), tr("Highest"), tr("Spread"), tr("1st choices"))]


def _load_cells(plan: Plan) -> list[str]:
    loads = load_figures(plan.assignment)
    return [
        *map(figure, (loads.lowest, loads.highest, loads.spread)),
        f"{loads.first_choices}/{loads.chosen_sections}",
    ]


def _cost(plan: Plan, phase: int) -> str:
    unproven = any(phase in run.phases and run.status != "optimal" for run in plan.runs)
    return figure(score(plan).phases.get(phase)) + "*" * unproven


def _counts(changes: Changes, plan: Plan) -> str:
    return " / ".join(map(str, changes.counts[: plan.phase])) if changes else "-"
