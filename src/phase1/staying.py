"""How many lessons of an earlier plan a new assignment is sure to move."""

from collections.abc import Sequence

from ..domain.entities import Teacher
from ..domain.groups import group, group_many
from ..domain.plans import Lesson
from ..solvers.linear import Expr, total
from ..solvers.model import Tag
from .staffing import Staffing

_ROW = Tag("least_change")
_Kept = Sequence[tuple[Lesson, Expr]]


def lessons_moved(staffing: Staffing, lessons: Sequence[Lesson]) -> Expr:
    """A lower bound: a lesson stays only with a teacher who is free then, and within that teacher's week."""
    model, by_section = staffing.model, group(lessons, lambda lesson: lesson.section)
    staying = []
    for teacher in staffing.problem.teachers.values():
        kept = []
        for section, teaches in staffing.sections_of[teacher.id]:
            for lesson in by_section.get(section.id, ()):
                stays = model.integer(_ROW, 0, int(teacher.unavailable.isdisjoint(lesson.times)))
                model.at_most(stays, teaches, _ROW)
                kept.append((lesson, stays))
                staying.append((lesson, teaches - stays))
        _fit_one_week(staffing, teacher, kept)
    moved = []
    for lesson, leavings in group(staying, lambda entry: entry[0]).items():
        flags = [leaves for _, leaves in leavings]
        shared = not staffing.problem.sections[lesson.section].is_open
        moved.append(model.excess(flags, _ROW) if shared else total(flags))
    return total(moved)


def _fit_one_week(staffing: Staffing, teacher: Teacher, kept: _Kept) -> None:
    model, problem = staffing.model, staffing.problem

    def any_of(some: _Kept) -> Expr:
        return model.any_of((stays for _, stays in some), _ROW)

    for at_once in group_many(kept, lambda entry: entry[0].times).values():
        model.at_most(total(stays for _, stays in at_once), 1, _ROW)
    for setting in problem.settings_of("teacher_days"):
        if setting.is_hard and setting.covers(teacher.id):
            days = group(kept, lambda entry: entry[0].day).values()
            model.at_most(total(map(any_of, days)), setting.max, _ROW)
    if problem.is_hard("morning_or_night", teacher.id):
        by_shift = group(kept, lambda entry: problem.calendar.slots[entry[0].start].shift)
        model.at_most(any_of(by_shift.get("morning", ())) + any_of(by_shift.get("night", ())), 1, _ROW)
