"""The rules of phase 2 that look at one cohort's week."""

from ..common.groups import group, group_many
from ..domain.rules import Setting
from ..text.language import tr
from ..text.words import listing, shift_name
from .view import Classes, Held, View, by_time, codes_of, covered, covered_days
from .violation import Violation, Violations, about, refs


def cohort_overlap(view: View, setting: Setting) -> Violations:
    """For each slot, the classes at once above the limit."""
    for cohort, lessons in covered(view.by_cohort, setting):
        for time, at_once in view.at_once(lessons).items():
            if len(at_once) > setting.max:
                sections = [lesson.section for lesson in at_once]
                message = tr(
                    "Cohort {cohort} has {sections} at once, {when}.",
                    cohort=cohort,
                    sections=listing(sections),
                    when=view.calendar.label(*time),
                )
                who = refs("cohort", [cohort]) + refs("section", codes_of(at_once))
                yield Violation(len(at_once) - setting.max, message, who, (time,))


def cohort_idle(view: View, setting: Setting) -> Violations:
    """The free slots between the first and the last class of each day."""
    for cohort, _, lessons in covered_days(view.by_cohort, setting):
        if idle := view.idle_times(lessons):
            text = tr("waits between lessons at {when}", when=listing(view.calendar.labels(idle)))
            yield about("cohort", cohort, len(idle), text, idle)


def cohort_isolated(view: View, setting: Setting) -> Violations:
    """The classes in each slot that has none in the slots on either side."""
    for cohort, lessons in covered(view.by_cohort, setting):
        busy = by_time(lessons)
        for (day, slot), here in busy.items():
            if (day, slot - 1) not in busy and (day, slot + 1) not in busy:
                text = tr(
                    "has nothing before or after its lesson at {when}", when=view.calendar.label(day, slot)
                )
                yield about("cohort", cohort, len(here), text, [(day, slot)])


def cohort_one_shift(view: View, setting: Setting) -> Violations:
    """For each day, the shifts beyond the first among the cohort's own sections."""
    for cohort, day, lessons in covered_days(view.by_main_cohort, setting):
        shifts = view.shifts(lessons)
        if len(shifts) > 1:
            text = tr(
                "has {shift_name} lessons on {day}",
                shift_name=listing(map(shift_name, shifts)),
                day=view.calendar.day_name(day),
            )
            yield about("cohort", cohort, len(shifts) - 1, text)


def cohort_path(view: View, setting: Setting) -> Violations:
    """1 for a cohort that cannot pick a section of each discipline and part without a clash."""
    for cohort, sections in group_many(view.problem.sections.values(), lambda s: s.cohorts).items():
        parallel = group(sections, lambda section: (section.discipline, section.part)).values()
        choices = [[view.by_section.get(section.id, ()) for section in options] for options in parallel]
        if setting.covers(cohort) and not _has_path(choices):
            yield about("cohort", cohort, 1, tr("cannot take one section of each discipline without a clash"))


def _has_path(choices: list[list[Classes]]) -> bool:
    """Whether one section's classes can be picked from each choice, with no two overlapping."""
    pending = [choices]
    while pending:
        left = pending.pop()
        if not left:
            return True
        tightest, *others = sorted(left, key=len)
        # Parallel sections at the very same times are one option, or a cohort with many would take for ever.
        for picked in {tuple(map(_identity, option)): option for option in tightest}.values():
            pending.append([[each for each in options if not _clash(picked, each)] for options in others])
    return False


def _identity(held: Held) -> object:
    return held if len(held.lessons) > 1 else held.meeting


def _clash(first: Classes, second: Classes) -> bool:
    """A class that two sections share is no clash between them."""
    own, others = (
        [each for each in first if each not in second],
        [each for each in second if each not in first],
    )
    return any(one.meeting.overlaps(other.meeting) for one in own for other in others)


RULES = (cohort_overlap, cohort_idle, cohort_isolated, cohort_one_shift, cohort_path)
