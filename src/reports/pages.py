"""Self-contained HTML pages. The templates escape everything, so users' text stays text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from ..common.groups import group
from ..domain.answers import Front, Outcome
from ..domain.entities import Teacher
from ..domain.plans import Assignment, Plan
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..scoring import score
from ..text.language import language, tr
from ..text.words import count, shift_name
from .accepted import accepted_groups
from .charts import front_scatter, load_ranges
from .comparison import front_rows, scenario_rows, teacher_rows
from .figures import engine_name, figure, gap_label, phase_label, problem_facts, signed, status_name
from .gains import gain_lines, gain_rows
from .held_classes import HeldClasses
from .loads import Teaching, load_figures, teaching_of
from .room_use import room_use, shifts_of
from .week_grids import GRID_KINDS, PALETTE, WeekGrids

if TYPE_CHECKING:
    import jinja2


@dataclass(frozen=True)
class LoadBar:
    """One teacher's bar in the chart of workloads.

    `teaching` and `other` are the lengths of its two parts, as percentages of the highest workload.
    """

    teacher: Teacher
    hours: float
    workload: float
    teaching: float
    other: float
    entries: Sequence[Teaching]


def report_page(plan: Plan, public: bool = False, **extras: Any) -> str:
    """A plan's report, as one HTML page. `extras` are further variables for its template.

    A `public` page has the timetables alone: nothing of preferences, availability or workloads.
    """
    weeks = group(WeekGrids(plan), lambda week: week.kind)
    return render(
        "report.html",
        plan=plan,
        problem=plan.problem,
        weeks=weeks,
        public=public,
        **extras,
        **({} if public else assessment(plan)),
    )


def assessment(plan: Plan) -> dict[str, Any]:
    """The template variables that judge a plan: its score, penalties, workloads and use of rooms."""
    verdict = score(plan)
    # Rewards, such as a first choice, are shown with the teachers and are no violations.
    penalties = group((each for each in verdict.penalties if each.amount > 0), lambda penalty: penalty.rule)
    return {
        "verdict": verdict,
        "penalties": penalties,
        "lessons_a_week": _lessons_a_week(plan),
        "loads": load_figures(plan.assignment),
        "bars": load_bars(plan.assignment),
        "room_use": room_use(plan),
        "shifts": shifts_of(plan),
    }


def _lessons_a_week(plan: Plan) -> float:
    """The mean over the term, with a joint class as one."""
    return (
        sum(len(held.meeting.weeks) for held in HeldClasses(plan).of(plan.lessons))
        / plan.problem.calendar.weeks
    )


def load_bars(assignment: Assignment) -> list[LoadBar]:
    """A bar for each teacher, all on one scale."""
    teachers = assignment.problem.teachers.values()
    scale = 100 / (max((assignment.workload(teacher.id) for teacher in teachers), default=0) or 1)
    bars = []
    for teacher in teachers:
        hours, workload = assignment.hours(teacher.id), assignment.workload(teacher.id)
        teaching = round((workload - teacher.extra_hours) * scale, 1)
        other = round(teacher.extra_hours * scale, 1)
        bars.append(LoadBar(teacher, hours, workload, teaching, other, teaching_of(assignment, teacher)))
    return bars


def whatif_page(outcomes: Sequence[Outcome]) -> str:
    """The HTML page that compares scenarios. The first outcome is the base."""
    return render("whatif.html", problem=outcomes[0].problem, **comparison(outcomes))


def comparison(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """The template variables of a comparison of scenarios, which the web application shows too."""
    tables = {"scenarios": scenario_rows(outcomes), "teachers": teacher_rows(outcomes)}
    return {"outcomes": outcomes, "ranges": load_ranges(outcomes), **tables}


def tradeoff_page(problem: Problem, front: Front) -> str:
    """The HTML page with a trade-off's chart and its table of points."""
    return render("tradeoff.html", problem=problem, **front_view(front))


def front_view(front: Front) -> dict[str, Any]:
    """The template variables of a trade-off, which the web application shows too."""
    return {"rows": front_rows(front), "scatter": front_scatter(front)}


def render(template: str, **context: Any) -> str:
    """The text of one of the reports' templates, filled in."""
    return environment().get_template(template).render(context)


@cache
def environment() -> "jinja2.Environment":
    """The Jinja environment of the reports. It is made on first use, so importing this file stays cheap."""
    import jinja2

    found = jinja2.Environment(
        loader=jinja2.PackageLoader("horarium.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = (tr, language, count, figure, signed, accepted_groups, shift_name, problem_facts)
    labels = (engine_name, gap_label, phase_label, status_name, gain_lines, gain_rows)
    found.globals.update(
        {helper.__name__: helper for helper in (*helpers, *labels)},
        GRID_KINDS=GRID_KINDS,
        PALETTE=PALETTE,
        CATALOGUE=CATALOGUE,
    )
    return found
