"""A plan's summary for the terminal. Users' text always goes in as `Text`, so it is never read as markup."""

from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from ..domain.entities import Teacher
from ..domain.plans import Assignment, Plan
from ..domain.rules import CATALOGUE
from ..domain.runs import Run
from ..scoring import Score
from ..text.language import tr
from ..text.words import count
from .accepted import accepted_groups
from .figures import engine_name, figure, gap_label, phase_label, problem_facts, status_name
from .loads import teaching_of, vacancies

_BAR_WIDTH = 14
_MOST_ACCEPTED = 12  # sentences of one rule
_PLAIN_BOX = box.Box("    \n    \n -- \n    \n -- \n -- \n    \n    \n", ascii=True)


def is_fancy(console: Console) -> bool:
    """Whether lines and blocks can be drawn. Piped output stays plain text."""
    return console.is_terminal and not console.options.ascii_only


def new_table(console: Console, title: str, *columns: str) -> Table:
    """A table in the house style. A column whose name begins with `>` holds figures."""
    table = Table(
        title=Text(title, "bold"),
        title_justify="left",
        box=box.SIMPLE_HEAD if is_fancy(console) else _PLAIN_BOX,
        header_style="dim",
        border_style="dim",
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
    )
    for column in columns:
        figures = column.startswith(">")
        table.add_column(
            Text(column.removeprefix(">")),
            justify="right" if figures else "left",
            no_wrap=figures,
            overflow="fold",
        )
    return table


def verdict(score: Score) -> Text:
    """One line that says whether a plan is valid, with its cost or its number of violations."""
    if score.feasible:
        return Text.assemble((tr("Valid plan"), "bold green"), tr(", cost {cost}.", cost=figure(score.cost)))
    return Text.assemble(
        (tr("Not a valid plan"), "bold red"), f": {count(len(score.violations), 'violation')}."
    )


def summary(console: Console, plan: Plan, score: Score) -> Iterator[RenderableType]:
    """The parts of a plan's summary in order: teachers, phases, feedback, costs and violations."""
    yield Text.assemble((plan.problem.name, "bold"), "\n", (problem_facts(plan.problem), "dim"))
    if plan.problem.teachers:
        yield _teachers(console, plan.assignment)
    if plan.runs:
        yield _runs(console, plan.runs)
    for run in plan.runs:
        for step in run.feedback:
            sent = tr(
                "Phase {from_phase} sent phase {phases} back: ",
                from_phase=step.from_phase,
                phases=run.phases[0],
            )
            yield Text.assemble(
                (sent, "yellow"),
                tr("{reason}. Avoiding that cost {cost}.", reason=step.reason, cost=figure(step.cost)),
            )
    if any(rule.cost for rule in score.rules.values()):
        yield _costs(console, score)
    if score.accepted:
        yield _accepted(console, score)
    if score.violations:
        table = new_table(console, tr("Broken hard rules"), tr("Rule"), tr("What is wrong"))
        for violation in score.violations:
            table.add_row(Text(violation.rule, "red"), Text(violation.message))
        yield table


def _accepted(console: Console, score: Score) -> Table:
    table = new_table(console, tr("Accepted as given"), tr("Rule"), tr("What the given data breaks"))
    for rule, _, messages in accepted_groups(score):
        lines = list(messages[:_MOST_ACCEPTED])
        if left := len(messages) - len(lines):
            lines.append(tr("And {n} more.", n=left) + " " + tr("The report lists them all."))
        table.add_row(Text(f"{rule} ({len(messages)})", "yellow"), Text("\n".join(lines)))
    return table


def _teachers(console: Console, assignment: Assignment) -> Table:
    table = new_table(
        console,
        tr("Teachers"),
        tr("Teacher"),
        tr("Sections (choice)"),
        ">" + tr("Hours"),
        ">" + tr("Load"),
        "",
    )
    table.columns[-1].min_width = _BAR_WIDTH
    teachers = assignment.problem.teachers.values()
    scale = _BAR_WIDTH / (max(assignment.workload(teacher.id) for teacher in teachers) or 1)
    for teacher in teachers:
        workload = assignment.workload(teacher.id)
        teaching = round((workload - teacher.extra_hours) * scale)
        marks = "■■" if is_fancy(console) else "#+"
        bar = Text.assemble(
            (marks[0] * teaching, "cyan"), (marks[1] * (round(workload * scale) - teaching), "dim")
        )
        hours = figure(assignment.hours(teacher.id))
        table.add_row(
            Text(teacher.name or teacher.id), _sections(assignment, teacher), hours, figure(workload), bar
        )
    if vacant := vacancies(assignment):
        hours = figure(sum(vacancy.hours for vacancy in vacant))
        table.add_row(Text(tr("nobody"), "red"), Text(", ".join(vacancy.codes for vacancy in vacant)), hours)
    if any(teacher.extra_hours for teacher in teachers):
        other = tr("grey") if is_fancy(console) else "+"
        table.caption = Text(tr("Load is teaching, and other duties ({other}).", other=other), "dim")
        table.caption_justify = "left"
    return table


def _sections(assignment: Assignment, teacher: Teacher) -> Text:
    labelled = []
    for entry in teaching_of(assignment, teacher):
        style = {0: "green", None: "yellow"}.get(entry.rank, "cyan") if entry.is_chosen else "dim"
        labelled.append(Text.assemble(entry.codes, (f"({entry.note})", style)))
    return Text(" ").join(labelled)


def _runs(console: Console, runs: Sequence[Run]) -> Table:
    table = new_table(
        console,
        tr("Phases"),
        tr("Phase"),
        tr("Engine"),
        tr("Status"),
        ">" + tr("Cost"),
        ">" + tr("Bound"),
        ">" + tr("Gap"),
        ">" + tr("Seconds"),
    )
    for run in runs:
        status = Text(status_name(run), "green" if run.status == "optimal" else "yellow")
        figures = (figure(run.cost), figure(run.bound), gap_label(run), f"{run.seconds:.1f}")
        table.add_row(phase_label(run.phases), engine_name(run), status, *figures)
    return table


def _costs(console: Console, score: Score) -> Table:
    table = new_table(
        console,
        tr("Cost by rule"),
        ">" + tr("Phase"),
        tr("Rule"),
        tr("Counts"),
        ">" + tr("Amount"),
        ">" + tr("Cost"),
    )
    for name, rule in score.rules.items():
        if rule.cost:
            entry = CATALOGUE[name]
            table.add_row(
                str(entry.phase), name, Text(tr(entry.summary), "dim"), figure(rule.amount), figure(rule.cost)
            )
    table.add_row("", tr("total"), "", "", figure(score.cost), style="bold")
    return table
