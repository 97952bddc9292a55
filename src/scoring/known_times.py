"""What the known times already rule out in an assignment that has no timetable yet."""

from collections.abc import Sequence
from typing import cast

from ..classes.claims import CLASH, FREE_SLOTS, Limit
from ..classes.known_times import KnownTimes, Teaching, known_times, use_of
from ..common.groups import group
from ..domain.atoms import Atom
from ..domain.plans import Assignment
from ..domain.rules import CATALOGUE
from ..text.language import tr
from ..text.words import count, listing, named
from .violation import Violation, Violations, refs


def time_conflicts(assignment: Assignment) -> Violations:
    """The hard rules of phase 2 that some teacher would break in any timetable, each under its own name."""
    known = known_times(assignment.problem)
    for teacher in assignment.problem.teachers:
        yield from _conflicts(assignment, known, teacher)


def _conflicts(assignment: Assignment, known: KnownTimes, teacher: str) -> Violations:
    teachings = _teachings_of(assignment, known, teacher)
    for teaching in (each for each in teachings if not known.fits(teacher, each)):
        text = tr("is not free at any time that {sections} can take", sections=_names([teaching]))
        yield _violation(FREE_SLOTS, teacher, text, [teaching])
    use = use_of(teachings)
    passed = (each for each in use if (room := known.room(teacher, each)) is not None and use[each] > room)
    for (rule, claimants), limits in group(passed, lambda x: (x.rule, _claimants(teachings, x))).items():
        if rule == CLASH:
            yield _clash(assignment, known, teacher, claimants, limits)
        else:
            text = _fault(known, teacher, claimants, limits[0], use[limits[0]])
            yield _violation(rule, teacher, text, claimants)


def _teachings_of(assignment: Assignment, known: KnownTimes, teacher: str) -> list[Teaching]:
    teachings = list(known.of_teacher.get(teacher, ()))
    for section in assignment.sections_of(teacher):
        if section.is_open and teacher in assignment.main_teachers(section):
            teachings += known.of_course.get(assignment.problem.courses.of[section.id], ())
    return list(dict.fromkeys(teachings))


def _claimants(teachings: Sequence[Teaching], limit: Limit) -> tuple[Teaching, ...]:
    return tuple(each for each in teachings if any(claim.limit == limit for claim in each.claims))


def _clash(
    assignment: Assignment,
    known: KnownTimes,
    teacher: str,
    claimants: Sequence[Teaching],
    limits: Sequence[Limit],
) -> Violation:
    calendar = assignment.problem.calendar
    times = sorted({known.atoms.time(cast(Atom, limit.key)) for limit in limits})
    when = listing(calendar.labels(times))
    if weeks := calendar.weeks_label(week for limit in limits for week in limit.weeks):
        when = f"{when} ({weeks})"
    message = tr(
        "{who} has {what} at once, {when}.", who=named("teacher", teacher), what=_names(claimants), when=when
    )
    return Violation(
        1, message, refs("teacher", [teacher]) + refs("section", _codes(claimants)), tuple(times), CLASH
    )


def _fault(known: KnownTimes, teacher: str, claimants: Sequence[Teaching], limit: Limit, use: int) -> str:
    if limit.rule == FREE_SLOTS:
        facts = {
            "slots": count(use, "slot"),
            "sections": _names(claimants),
            "room": known.room(teacher, limit),
        }
        return tr("needs {slots} for {sections}, but has only {room} free at those times", **facts)
    what = tr(CATALOGUE[limit.rule].summary)
    return tr(
        "cannot have {sections}, since a hard rule forbids {what}", sections=_names(claimants), what=what
    )


def _violation(rule: str, teacher: str, text: str, teachings: Sequence[Teaching]) -> Violation:
    who = refs("teacher", [teacher]) + refs("section", _codes(teachings))
    return Violation(1, f"{named('teacher', teacher)} {text}.", who, rule=rule)


def _names(teachings: Sequence[Teaching]) -> str:
    return listing(dict.fromkeys(" + ".join(teaching.sections) for teaching in teachings))


def _codes(teachings: Sequence[Teaching]) -> list[str]:
    return [code for teaching in teachings for code in teaching.sections]
