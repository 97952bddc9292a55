"""The rules of phase 1 that look at one teacher or section at a time."""

from collections.abc import Iterable

from ..common.groups import group, group_many
from ..domain.courses import Course
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Tag, tag
from .staffing import Staffing


def preference(staffing: Staffing, setting: Setting) -> None:
    """Each choice costs the value of its rank."""
    for teacher in staffing.covered(setting):
        amount = total(
            chosen * (setting.rank_value(course.rank(teacher)) / course.teacher_count)
            for course, _ in staffing.courses_of[teacher.id]
            if (chosen := staffing.chosen[course].get(teacher.id))
        )
        amount += total(piece.taken for piece in staffing.pooled_of[teacher.id]) * setting.unlisted
        staffing.model.charge(setting, amount, tag(setting.rule, teacher=teacher.id))


def teaching_hours(staffing: Staffing, setting: Setting) -> None:
    """Hours below the minimum or above the maximum."""
    for teacher in staffing.covered(setting):
        row = tag(setting.rule, teacher=teacher.id)
        if teacher.min_hours is not None:
            staffing.model.charge_excess(setting, row, teacher.min_hours - staffing.hours(teacher))
        if teacher.max_hours is not None:
            staffing.model.charge_excess(setting, row, staffing.hours(teacher) - teacher.max_hours)


def fill_hours(staffing: Staffing, setting: Setting) -> None:
    """Hours below the maximum, for those who are to be filled."""
    for teacher in staffing.covered(setting):
        if teacher.fill and teacher.max_hours is not None:
            row = tag(setting.rule, teacher=teacher.id)
            staffing.model.charge_excess(setting, row, teacher.max_hours - staffing.hours(teacher))


def areas_per_teacher(staffing: Staffing, setting: Setting) -> None:
    """A binary for each area that a teacher enters."""
    for teacher in staffing.covered(setting):
        by_area = group(staffing.courses_of[teacher.id], lambda option: option[0].area)
        if teacher.max_areas is not None and len(by_area) > teacher.max_areas:
            row = tag(setting.rule, teacher=teacher.id)
            areas = total(_takes_any(staffing, options, row) for options in by_area.values())
            staffing.model.charge_excess(setting, row, areas - teacher.max_areas)


def sections_per_area(staffing: Staffing, setting: Setting) -> None:
    """A teacher's sections in one area, above the limit."""
    for teacher in staffing.covered(setting):
        for options in group(staffing.courses_of[teacher.id], lambda option: option[0].area).values():
            taken = total(teaches for _, teaches in options)
            staffing.model.charge_excess(setting, tag(setting.rule, teacher=teacher.id), taken - setting.max)


def night_sections(staffing: Staffing, setting: Setting) -> None:
    """A teacher's night sections, above the limit."""
    for teacher in staffing.covered(setting):
        taken = total(teaches for c, teaches in staffing.courses_of[teacher.id] if "night" in c.shifts)
        staffing.model.charge_excess(setting, tag(setting.rule, teacher=teacher.id), taken - setting.max)


def one_section_per_cohort(staffing: Staffing, setting: Setting) -> None:
    """A binary for each discipline that a teacher gives to a main cohort."""
    for teacher in staffing.covered(setting):
        by_main_cohort = group_many(staffing.courses_of[teacher.id], lambda option: option[0].main_cohorts)
        for cohort, options in by_main_cohort.items():
            disciplines = group(options, lambda option: option[0].discipline)
            if len(disciplines) > 1:
                row = tag(setting.rule, teacher=teacher.id, cohort=cohort)
                taught = total(_takes_any(staffing, parallel, row) for parallel in disciplines.values())
                staffing.model.charge_excess(setting, row, taught - 1)


def unstaffed(staffing: Staffing, setting: Setting) -> None:
    """The hours of each open section that nobody takes."""
    for course in staffing.chosen:
        if any(setting.covers(section.id) for section in course.open_sections):
            hours = staffing.vacancies(course) * staffing.problem.courses.open_hours(course)
            staffing.model.charge(setting, hours, tag(setting.rule, section=course.id))


def _takes_any(staffing: Staffing, options: Iterable[tuple[Course, Expr]], row: Tag) -> Expr:
    return staffing.model.any_of((teaches for _, teaches in options), row)


RULES = (
    preference,
    teaching_hours,
    fill_hours,
    areas_per_teacher,
    sections_per_area,
    night_sections,
    one_section_per_cohort,
    unstaffed,
)
