"""The configurable rules of phase 1."""

from dataclasses import replace

from ..common.groups import group, group_many
from ..common.numbers import floor, tidy
from ..domain.entities import Teacher
from ..domain.rules import Setting
from ..text.language import tr
from ..text.words import count, listing
from .view import View
from .violation import Violation, Violations, about, refs


def preference(view: View, setting: Setting) -> Violations:
    """The value of the rank of each course that a teacher was chosen for, at their share of it."""
    for teacher in _teachers(view, setting):
        for course in view.assignment.courses_of(teacher.id):
            if any(teacher.id in view.assignment.main_teachers(section) for section in course.open_sections):
                rank, codes = course.rank(teacher), [section.id for section in course.sections]
                choice = (
                    tr("which they did not list")
                    if rank is None
                    else tr("their choice number {n}", n=rank + 1)
                )
                message = tr(
                    "Teacher {teacher} teaches {section}, {choice}.",
                    teacher=teacher.id,
                    section=" + ".join(codes),
                    choice=choice,
                )
                who = refs("teacher", [teacher.id]) + refs("section", codes)
                yield Violation(setting.rank_value(rank) / course.teacher_count, message, who)


def lowest_load(view: View, setting: Setting) -> Violations:
    """Minus the lowest workload among balanced teachers, rounded down first."""
    if loads := _balanced_loads(view, setting):
        load, teacher = min(loads)
        yield about("teacher", teacher, -floor(load), tr("has the lowest workload, {load}", load=load))


def load_spread(view: View, setting: Setting) -> Violations:
    """The highest workload among balanced teachers, minus the lowest."""
    if loads := _balanced_loads(view, setting):
        (low, least), (high, most) = min(loads), max(loads)
        message = tr(
            "Workloads run from {low} ({least}) to {high} ({most}).",
            low=low,
            least=least,
            high=high,
            most=most,
        )
        yield Violation(tidy(high - low), message, refs("teacher", [least, most]))


def teaching_hours(view: View, setting: Setting) -> Violations:
    """The hours below a teacher's minimum or above their maximum."""
    for teacher in _teachers(view, setting):
        hours = view.assignment.hours(teacher.id)
        if teacher.min_hours is not None and hours < teacher.min_hours:
            text = tr(
                "has {hours}, below the minimum of {min_hours}",
                hours=count(hours, "hour"),
                min_hours=teacher.min_hours,
            )
            yield about("teacher", teacher.id, teacher.min_hours - hours, text)
        if teacher.max_hours is not None and hours > teacher.max_hours:
            text = tr(
                "has {hours}, above the maximum of {max_hours}",
                hours=count(hours, "hour"),
                max_hours=teacher.max_hours,
            )
            yield replace(about("teacher", teacher.id, hours - teacher.max_hours, text), lasting=True)


def fill_hours(view: View, setting: Setting) -> Violations:
    """The hours below the maximum, for teachers who are to be filled."""
    for teacher in _teachers(view, setting):
        hours = view.assignment.hours(teacher.id)
        if teacher.fill and teacher.max_hours is not None and hours < teacher.max_hours:
            text = tr(
                "has {hours} of the {max_hours} to be filled",
                hours=count(hours, "hour"),
                max_hours=teacher.max_hours,
            )
            yield about("teacher", teacher.id, teacher.max_hours - hours, text)


def areas_per_teacher(view: View, setting: Setting) -> Violations:
    """The areas above a teacher's own limit."""
    for teacher in _teachers(view, setting):
        areas = {course.area for course in view.assignment.courses_of(teacher.id)}
        if teacher.max_areas is not None and len(areas) > teacher.max_areas:
            text = tr(
                "teaches in {areas}, above the limit of {max_areas}",
                areas=count(len(areas), "area"),
                max_areas=teacher.max_areas,
            )
            yield about("teacher", teacher.id, len(areas) - teacher.max_areas, text)


def sections_per_area(view: View, setting: Setting) -> Violations:
    """For each teacher and area, the courses above `max`."""
    for teacher in _teachers(view, setting):
        for area, sections in group(view.assignment.courses_of(teacher.id), lambda c: c.area).items():
            if len(sections) > setting.max:
                text = tr(
                    "has {sections} in {area}, above the limit of {max}",
                    sections=count(len(sections), "section"),
                    area=area,
                    max=setting.max,
                )
                yield about("teacher", teacher.id, len(sections) - setting.max, text)


def night_sections(view: View, setting: Setting) -> Violations:
    """A teacher's night courses above `max`."""
    for teacher in _teachers(view, setting):
        nights = sum("night" in course.shifts for course in view.assignment.courses_of(teacher.id))
        if nights > setting.max:
            text = tr(
                "has {sections}, above the limit of {max}",
                sections=count(nights, "night section"),
                max=setting.max,
            )
            yield about("teacher", teacher.id, nights - setting.max, text)


def one_section_per_cohort(view: View, setting: Setting) -> Violations:
    """For each teacher and main cohort, the disciplines beyond the first."""
    for teacher in _teachers(view, setting):
        by_main_cohort = group_many(view.assignment.courses_of(teacher.id), lambda c: c.main_cohorts)
        for cohort, sections in by_main_cohort.items():
            disciplines = sorted({section.discipline for section in sections})
            if len(disciplines) > 1:
                message = tr(
                    "Teacher {teacher} teaches cohort {cohort} in {disciplines}.",
                    teacher=teacher.id,
                    cohort=cohort,
                    disciplines=listing(disciplines),
                )
                who = refs("teacher", [teacher.id]) + refs("cohort", [cohort])
                yield Violation(len(disciplines) - 1, message, who)


def unstaffed(view: View, setting: Setting) -> Violations:
    """The hours of each open course that no teacher takes."""
    for course in view.problem.courses.all:
        if section := next((each for each in course.open_sections if setting.covers(each.id)), None):
            chosen = len(view.assignment.main_teachers(section))
            if (missing := course.teacher_count - chosen) > 0:
                text = (
                    tr("lacks {teachers}", teachers=count(missing, "teacher"))
                    if chosen
                    else tr("has no teacher")
                )
                yield about("section", section.id, missing * view.problem.courses.open_hours(course), text)


def _teachers(view: View, setting: Setting) -> list[Teacher]:
    return [teacher for teacher in view.problem.teachers.values() if setting.covers(teacher.id)]


def _balanced_loads(view: View, setting: Setting) -> list[tuple[float, str]]:
    return [(view.assignment.workload(t.id), t.id) for t in _teachers(view, setting) if t.balanced]


RULES = (
    preference,
    lowest_load,
    load_spread,
    teaching_hours,
    fill_hours,
    areas_per_teacher,
    sections_per_area,
    night_sections,
    one_section_per_cohort,
    unstaffed,
)
