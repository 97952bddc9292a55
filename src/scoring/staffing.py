"""The configurable rules of phase 1."""

from ..domain.entities import Teacher
from ..domain.groups import group, group_many
from ..domain.numbers import floor, tidy
from ..domain.rules import Setting
from ..domain.words import count, listing
from .view import View
from .violation import Violation, Violations, about, refs


def preference(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        for section in view.assignment.sections_of(teacher.id):
            if section.is_open:
                rank = teacher.rank(section)
                choice = "which they did not list" if rank is None else f"their choice number {rank + 1}"
                message = f"Teacher {teacher.id} teaches {section.id}, {choice}."
                who = refs("teacher", [teacher.id]) + refs("section", [section.id])
                yield Violation(setting.rank_value(rank), message, who)


def lowest_load(view: View, setting: Setting) -> Violations:
    if loads := _balanced_loads(view, setting):
        load, teacher = min(loads)
        yield about("teacher", teacher, -floor(load), f"has the lowest workload, {load}")


def load_spread(view: View, setting: Setting) -> Violations:
    if loads := _balanced_loads(view, setting):
        (low, least), (high, most) = min(loads), max(loads)
        message = f"Workloads run from {low} ({least}) to {high} ({most})."
        yield Violation(tidy(high - low), message, refs("teacher", [least, most]))


def teaching_hours(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        hours = view.assignment.hours(teacher.id)
        if teacher.min_hours is not None and hours < teacher.min_hours:
            text = f"has {count(hours, 'hour')}, below the minimum of {teacher.min_hours}"
            yield about("teacher", teacher.id, teacher.min_hours - hours, text)
        if teacher.max_hours is not None and hours > teacher.max_hours:
            text = f"has {count(hours, 'hour')}, above the maximum of {teacher.max_hours}"
            yield about("teacher", teacher.id, hours - teacher.max_hours, text)


def fill_hours(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        hours = view.assignment.hours(teacher.id)
        if teacher.fill and teacher.max_hours is not None and hours < teacher.max_hours:
            text = f"has {count(hours, 'hour')} of the {teacher.max_hours} to be filled"
            yield about("teacher", teacher.id, teacher.max_hours - hours, text)


def areas_per_teacher(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        areas = {section.area for section in view.assignment.sections_of(teacher.id)}
        if teacher.max_areas is not None and len(areas) > teacher.max_areas:
            text = f"teaches in {count(len(areas), 'area')}, above the limit of {teacher.max_areas}"
            yield about("teacher", teacher.id, len(areas) - teacher.max_areas, text)


def sections_per_area(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        for area, sections in group(view.assignment.sections_of(teacher.id), lambda s: s.area).items():
            if len(sections) > setting.max:
                text = f"has {count(len(sections), 'section')} in {area}, above the limit of {setting.max}"
                yield about("teacher", teacher.id, len(sections) - setting.max, text)


def night_sections(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        nights = sum(section.shift == "night" for section in view.assignment.sections_of(teacher.id))
        if nights > setting.max:
            text = f"has {count(nights, 'night section')}, above the limit of {setting.max}"
            yield about("teacher", teacher.id, nights - setting.max, text)


def one_section_per_cohort(view: View, setting: Setting) -> Violations:
    for teacher in _teachers(view, setting):
        by_main_cohort = group_many(view.assignment.sections_of(teacher.id), lambda s: s.cohorts[:1])
        for cohort, sections in by_main_cohort.items():
            disciplines = sorted({section.discipline for section in sections})
            if len(disciplines) > 1:
                message = f"Teacher {teacher.id} teaches cohort {cohort} in {listing(disciplines)}."
                who = refs("teacher", [teacher.id]) + refs("cohort", [cohort])
                yield Violation(len(disciplines) - 1, message, who)


def unstaffed(view: View, setting: Setting) -> Violations:
    for section in view.problem.sections.values():
        if section.is_open and setting.covers(section.id) and not view.assignment.teachers[section.id]:
            yield about("section", section.id, section.load_hours, "has no teacher")


def morning_and_night_sections(view: View, setting: Setting) -> Violations:
    """What a hard `morning_or_night` already rules out before there are any times."""
    for teacher in _teachers(view, setting):
        shifts = {s.shift: s.id for s in view.assignment.sections_of(teacher.id) if s.hours}
        if "morning" in shifts and "night" in shifts:
            text = f"has a morning section, {shifts['morning']}, and a night section, {shifts['night']}"
            yield about("teacher", teacher.id, 1, text)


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
