"""Holding on to the earlier phases of a plan while the rest is solved again."""

from collections.abc import Iterator, Sequence

from ..chain.fixed_times import time_pins
from ..domain.entities import Pin
from ..domain.errors import InfeasibleError
from ..domain.plans import Assignment, Plan, Schedule
from ..scoring import score
from ..scoring.known_times import time_conflicts
from ..text.language import tr

_MOST_SHOWN = 20


def with_pinned_teachers(kept: Plan, pins: Sequence[Pin]) -> Plan:
    """The kept plan with the teachers that new pins name, for the sections whose teacher can be chosen."""
    pinned: dict[str, tuple[str, ...]] = {}
    for pin in (pin for pin in pins if pin.teacher and pin.teacher not in kept.teachers[pin.section]):
        course = kept.problem.courses.of[pin.section]
        if pin.teacher and course.teacher_count == 1 and kept.problem.sections[pin.section].is_open:
            pinned |= {section.id: (pin.teacher,) for section in course.open_sections}
    assignment = Assignment(kept.problem, {**kept.teachers, **pinned})
    return assignment if isinstance(kept, Assignment) else Schedule(assignment, kept.lessons)


def overruled(kept: Plan, pins: Sequence[Pin], phase: int) -> set[str]:
    """The sections whose kept teacher (phase 1) or kept times (phase 2) a new pin contradicts."""
    sections, joins = set[str](), kept.problem.joins
    for pin in (pin for pin in pins if pin.section in kept.teachers):
        starts = {
            each.time for each in kept.lessons if each.section == pin.section and pin.covers(each.index)
        }
        times_hold = starts.isdisjoint(pin.not_times) and not any(map(starts.isdisjoint, pin.times))
        if not (pin.allows_teachers(kept.teachers[pin.section]) if phase == 1 else times_hold):
            sections.update(joins.codes(pin.section) if phase == 1 else joins.partners(pin.section))
    return sections


def pins_keeping(kept: Plan, pins: Sequence[Pin]) -> Iterator[Pin]:
    """Pins that hold every kept choice but those which the new `pins` overrule."""
    problem, free_teachers, free_times = kept.problem, overruled(kept, pins, 1), overruled(kept, pins, 2)
    for section, teachers in kept.teachers.items():
        if section not in free_teachers and problem.sections[section].is_open:
            yield from (Pin(section, teacher=teacher, kept=True) for teacher in teachers)
            if len(teachers) < problem.sections[section].teacher_count + len(
                problem.sections[section].lesson_teachers
            ):
                yield Pin(section, not_teacher=frozenset(problem.teachers).difference(teachers), kept=True)
    yield from time_pins(problem, (lesson for lesson in kept.lessons if lesson.section not in free_times))


def require_valid(kept: Plan, until: int) -> None:
    """What staff chose to keep is reported if it breaks a rule, and never mended behind their back.

    Kept teachers who merely have no timetable pass, since phase 2 tells that with its remedies.
    """
    foreseen = set(time_conflicts(kept.assignment)) if kept.phase == 1 < until else set()
    if violations := [violation for violation in score(kept).violations if violation not in foreseen]:
        lines = [f"  - {violation.message} ({violation.rule})" for violation in violations[:_MOST_SHOWN]]
        if len(violations) > _MOST_SHOWN:
            lines.append("  - " + tr("And {n} more.", n=len(violations) - _MOST_SHOWN))
        what = tr("teachers") if kept.phase == 1 else tr("times")
        raise InfeasibleError(
            "\n".join([tr("No plan exists with these {what}, which break hard rules:", what=what), *lines])
        )
