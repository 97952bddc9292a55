"""How many lessons of an earlier plan a new assignment is sure to move."""

from collections.abc import Iterator, Mapping, Sequence

from ..common.groups import group, group_many
from ..domain.atoms import Atoms
from ..domain.entities import Teacher
from ..domain.meetings import Meeting
from ..domain.plans import Lesson
from ..domain.weeks import week_groups
from ..solvers.linear import ONE, Expr, total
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
        for lesson, teaches in _lessons_of(staffing, teacher, by_section):
            stays = model.integer(_ROW, 0, int(teacher.unavailable.isdisjoint(lesson.times)))
            model.at_most(stays, teaches, _ROW)
            kept.append((lesson, stays))
            staying.append((lesson, teaches - stays))
        _fit_weeks(staffing, teacher, kept)
    moved = []
    for lesson, leavings in group(staying, lambda entry: entry[0]).items():
        flags, section = [leaves for _, leaves in leavings], staffing.problem.sections[lesson.section]
        has_one = section.is_open and section.teacher_count == 1 and not section.lesson_teachers
        moved.append(total(flags) if has_one else model.excess(flags, _ROW))
    return total(moved)


def _lessons_of(
    staffing: Staffing, teacher: Teacher, by_section: Mapping[str, Sequence[Lesson]]
) -> Iterator[tuple[Lesson, Expr]]:
    """The lessons that a teacher could be busy in, less any whose faults might be accepted as given."""
    for section, is_main in staffing.sections_of(teacher.id):
        for lesson in by_section.get(section.id, ()):
            # Its time also counts as kept if another lesson of the section, with other teachers, takes it.
            specs = [spec for spec in section.lessons or () if spec.length == lesson.length]
            specs.append(section.spec(lesson.index, lesson.length))
            if staffing.problem.accept_given and any(spec.is_fixed for spec in specs):
                continue
            if all(spec.teachers is None for spec in specs):
                yield lesson, is_main
            elif all(teacher.id in (spec.teachers or ()) for spec in specs):
                yield lesson, ONE


def _fit_weeks(staffing: Staffing, teacher: Teacher, kept: _Kept) -> None:
    calendar, joins = staffing.problem.calendar, staffing.problem.joins
    one_code_each = {joins.members(*entry[0].key): entry for entry in kept}.values()
    meetings = [(lesson.meeting(calendar), stays) for lesson, stays in one_code_each]
    for weeks in week_groups(calendar.all_weeks, (meeting.weeks for meeting, _ in meetings)):
        _fit_one_week(staffing, teacher, [entry for entry in meetings if weeks <= entry[0].weeks])


def _fit_one_week(staffing: Staffing, teacher: Teacher, kept: Sequence[tuple[Meeting, Expr]]) -> None:
    model, problem = staffing.model, staffing.problem
    atoms = Atoms(problem.calendar, (meeting for meeting, _ in kept))

    def any_of(some: Sequence[tuple[Meeting, Expr]]) -> Expr:
        return model.any_of((stays for _, stays in some), _ROW)

    for at_once in group_many(kept, lambda entry: atoms.of(entry[0])).values():
        model.at_most(total(stays for _, stays in at_once), 1, _ROW)
    for setting in problem.settings_of("teacher_days"):
        if setting.binds(teacher.id):
            days = group(kept, lambda entry: entry[0].day).values()
            model.at_most(total(map(any_of, days)), setting.max, _ROW)
    if problem.is_hard("morning_or_night", teacher.id):
        by_shift = group_many(kept, lambda entry: problem.calendar.shifts_of(entry[0]))
        model.at_most(any_of(by_shift.get("morning", ())) + any_of(by_shift.get("night", ())), 1, _ROW)
