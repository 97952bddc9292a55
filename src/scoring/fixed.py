"""The fixed requirements, which no setting relaxes. A function's name is the rule that it reports."""

from collections.abc import Iterator, Mapping

from ..domain.calendar import SECTION_SHIFTS, Times
from ..domain.entities import Section
from ..domain.plans import Lesson
from ..domain.room_fit import unmet_demands
from ..domain.words import count, listing
from .view import Lessons, View, by_time
from .violation import Violation, Violations, about, refs


def staffing(view: View) -> Violations:
    for section in view.problem.sections.values():
        for fault in _staffing_faults(view, section, view.assignment.teachers[section.id]):
            yield about("section", section.id, 1, fault)


def lessons(view: View) -> Violations:
    for section in view.problem.sections.values():
        planned = sorted(view.by_section.get(section.id, ()), key=lambda lesson: lesson.index)
        lengths = tuple(lesson.length for lesson in planned)
        if section.lessons is None:
            allowed = [split.lengths for split in section.splits]
            fits = tuple(sorted(lengths, reverse=True)) in allowed
        else:
            allowed = [tuple(spec.length for spec in section.lessons)]
            fits = lengths in allowed
        if not fits:
            has = f"lessons of {_sum(lengths)} slots" if lengths else "no lessons"
            text = f"has {has}, but needs {listing(map(_sum, allowed), 'or')}"
            yield about("section", section.id, max(1, abs(section.hours - sum(lengths))), text)
        elif [lesson.index for lesson in planned] != list(range(len(planned))):
            yield about("section", section.id, 1, "must have its lessons numbered 0, 1, 2 and so on")


def lesson_time(view: View) -> Violations:
    for lesson in view.lessons:
        section, at = view.section(lesson), view.spec(lesson).at
        if not view.calendar.in_one_shift(lesson.start, lesson.length):
            yield _at(view, lesson, f"does not fit its {count(lesson.length, 'slot')} inside one shift")
        elif view.shift(lesson) not in SECTION_SHIFTS[section.shift]:
            yield _at(view, lesson, f"is outside its shift, {section.shift}")
        if at is not None and lesson.time not in at:
            yield _at(view, lesson, f"must start at {listing(view.calendar.labels(at), 'or')}")


def availability(view: View) -> Violations:
    for lesson in view.lessons:
        if not view.calendar.closed.isdisjoint(lesson.times):
            yield _at(view, lesson, "falls in a closed time")
        for kind, entity_id, unavailable in _involved(view, lesson):
            if not unavailable.isdisjoint(lesson.times):
                message = (
                    f"Section {lesson.section} at {view.when(lesson)}: {kind} {entity_id} is unavailable."
                )
                who = dict.fromkeys(refs(kind, [entity_id]) + refs("section", [lesson.section]))
                yield Violation(1, message, tuple(who), tuple(lesson.times))


def clash(view: View) -> Violations:
    yield from _clashes(view, "teacher", view.by_teacher)
    yield from _clashes(view, "section", view.by_section)
    yield from _clashes(view, "room", view.by_room)


def room(view: View) -> Violations:
    for lesson in view.lessons:
        demand = view.spec(lesson).demand
        if lesson.room is None:
            if demand.takes_room and view.problem.rooms:
                yield _at(view, lesson, "has no room")
        elif not demand.takes_room:
            yield _at(view, lesson, f"takes no room, but has {lesson.room}")
        else:
            for fault in unmet_demands(view.section(lesson), demand, view.problem.rooms[lesson.room]):
                yield _at(view, lesson, f"is in room {lesson.room}, which {fault}")


def _staffing_faults(view: View, section: Section, teachers: tuple[str, ...]) -> Iterator[str]:
    if section.teachers is not None:
        if set(teachers) != set(section.teachers):
            yield f"is given to {listing(section.teachers) or 'nobody'}, not {listing(teachers) or 'nobody'}"
        return
    if len(teachers) > 1:
        yield f"takes one teacher, but has {listing(teachers)}"
    if not teachers and not view.problem.may_go_unstaffed(section):
        yield "has no teacher"
    if (obliged := view.problem.obliged.get(section.id)) and obliged not in teachers:
        yield f"must be taught by {obliged}"
    for teacher in teachers:
        if not view.problem.teachers[teacher].can(section):
            yield f"is not among those that {teacher} can teach"


def _involved(view: View, lesson: Lesson) -> Iterator[tuple[str, str, Times]]:
    section = view.section(lesson)
    yield "section", section.id, section.unavailable
    for teacher in view.assignment.teachers[section.id]:
        yield "teacher", teacher, view.problem.teachers[teacher].unavailable
    for cohort in section.cohorts:
        yield "cohort", cohort, view.problem.cohorts[cohort].unavailable
    if lesson.room:
        yield "room", lesson.room, view.problem.rooms[lesson.room].unavailable


def _clashes(view: View, kind: str, groups: Mapping[str, Lessons]) -> Violations:
    for entity_id, held in groups.items():
        for time, at_once in by_time(held).items():
            if len(at_once) > 1:
                sections = [lesson.section for lesson in at_once]
                what = f"{len(at_once)} lessons" if kind == "section" else listing(sections)
                message = f"{kind.capitalize()} {entity_id} has {what} at once, {view.calendar.label(*time)}."
                who = dict.fromkeys(refs(kind, [entity_id]) + refs("section", sections))
                yield Violation(len(at_once) - 1, message, tuple(who), (time,))


def _at(view: View, lesson: Lesson, text: str) -> Violation:
    return about("section", lesson.section, 1, f"at {view.when(lesson)} {text}", [lesson.time])


def _sum(lengths: tuple[int, ...]) -> str:
    return "+".join(map(str, lengths)) or "none"
