"""The arguments and flags that several subcommands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option
from typer.core import TyperCommand, TyperGroup

_STAGES = "Working in stages"
_EFFORT = "Solver and effort"
_TUNING = "Search settings (none is needed)"


class Command(TyperCommand):
    """A subcommand whose help shows flags without a value."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _bare_flags(super().get_params(ctx))


class Group(TyperGroup):
    """The top-level command, whose help shows flags without a value."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _bare_flags(super().get_params(ctx))


def _bare_flags(parameters: list[Any]) -> list[Any]:
    """Help would print `<bool>` after a flag, as if it took a value."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    return parameters


class Keep(StrEnum):
    """The values of `--keep`: how much of the starting plan stays as it is."""

    teachers = "teachers"
    times = "times"


class Solver(StrEnum):
    """The values of `--solver`: which exact solver to use."""

    auto = "auto"
    gurobi = "gurobi"
    cpsat = "cpsat"


class Method(StrEnum):
    """The values of `--method`: an exact solver, one of the heuristics, or an automatic choice."""

    auto = "auto"
    exact = "exact"
    sa = "sa"
    lahc = "lahc"
    colouring = "colouring"
    cycles = "cycles"


class Balance(StrEnum):
    """The values of `--balance`: raise only the lowest workload, or each in turn from the lowest up."""

    lowest = "lowest"
    leximin = "leximin"


ProblemPath = Annotated[
    Path, Argument(metavar="PROBLEM", help="A workbook, a YAML file or a CSV folder.", show_default=False)
]
PlanPath = Annotated[Path, Argument(metavar="PLAN", help="A plan of that problem.", show_default=False)]
Output = Annotated[Path, Option("-o", "--output", metavar="DIR", help="The folder to write to.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON for other programs instead of tables.")]

Until = Annotated[
    int,
    Option(metavar="1|2|3", help="Stop after teachers (1), times (2) or rooms (3).", rich_help_panel=_STAGES),
]
Start = Annotated[
    Path | None, Option("--from", metavar="PLAN", help="Start from this plan.", rich_help_panel=_STAGES)
]
KeepPart = Annotated[
    Keep | None,
    Option("--keep", help="Keep that plan's teachers, or its teachers and times.", rich_help_panel=_STAGES),
]
Pins = Annotated[
    list[str] | None,
    Option(
        "--pin",
        metavar="CHOICE",
        help='Require SECTION:teacher=ID, "SECTION:times=Mon M3,Wed M3" or SECTION:room=ID. Repeatable.',
        rich_help_panel=_STAGES,
    ),
]
Forbids = Annotated[
    list[str] | None,
    Option(
        "--forbid", metavar="CHOICE", help="Rule out a choice, written as for --pin.", rich_help_panel=_STAGES
    ),
]

SolverChoice = Annotated[
    Solver,
    Option("--solver", help="auto is Gurobi under your own licence, else CP-SAT.", rich_help_panel=_EFFORT),
]
TimeLimit = Annotated[
    float,
    Option(metavar="SECONDS", help="The most that the whole command may take.", rich_help_panel=_EFFORT),
]
Threads = Annotated[
    int | None, Option(metavar="N", help="How many cores to use. All, by default.", rich_help_panel=_EFFORT)
]
Seed = Annotated[int, Option(metavar="N", help="Another seed tries other paths.", rich_help_panel=_EFFORT)]
WriteModels = Annotated[
    Path | None,
    Option(metavar="DIR", help="Also save each exact model as an LP file.", rich_help_panel=_EFFORT),
]
MethodChoice = Annotated[
    Method,
    Option(
        "--method",
        metavar="METHOD",
        help="For times and rooms: exact, sa, lahc, colouring, cycles; or auto, which joins sa and exact.",
        rich_help_panel=_EFFORT,
    ),
]
Iterations = Annotated[
    int | None,
    Option(metavar="N", help="Search for N moves, so that a seed repeats its plan.", rich_help_panel=_TUNING),
]
StartTemperature = Annotated[
    float | None, Option(metavar="COST", help="Where annealing starts.", rich_help_panel=_TUNING)
]
EndTemperature = Annotated[
    float | None, Option(metavar="COST", help="Where annealing ends.", rich_help_panel=_TUNING)
]
History = Annotated[
    int | None, Option(metavar="N", help="How far back late acceptance looks.", rich_help_panel=_TUNING)
]
LeastChange = Annotated[
    bool,
    Option(
        "--least-change", help="Change that plan as little as the problem allows.", rich_help_panel=_STAGES
    ),
]
BalanceChoice = Annotated[
    Balance,
    Option(
        "--balance",
        help="Lift the lowest workload; or, with leximin, each next lowest too.",
        rich_help_panel=_STAGES,
    ),
]
Alternatives = Annotated[
    int | None, Option(metavar="N", help="Find the N best assignments of teachers.", rich_help_panel=_STAGES)
]
NoExplanation = Annotated[
    bool,
    Option(
        "--no-explanation", help="If no plan exists, stop without seeking the cause.", rich_help_panel=_EFFORT
    ),
]
Seeds = Annotated[
    int,
    Option(
        metavar="N", help="Solve with N seeds as separate jobs, and take the best.", rich_help_panel=_EFFORT
    ),
]
Cluster = Annotated[
    str | None,
    Option(metavar="ADDRESS", help="Run separate jobs on this Dask scheduler.", rich_help_panel=_EFFORT),
]
Language = Annotated[
    str | None,
    Option(
        "--lang", metavar="en|pt-BR", help="The language of messages and reports. By default, the system's."
    ),
]
DataFolder = Annotated[
    Path | None,
    Option("--data", metavar="DIR", help="Where the database is. By default, your user data folder."),
]
