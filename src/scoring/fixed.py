"""The fixed requirements, which no setting relaxes. A function's name is the rule that it reports."""

from collections.abc import Iterator, Mapping

from ..domain.calendar import SECTION_SHIFTS
from ..domain.entities import Section
from ..domain.language import tr
from ..domain.meetings import Times
from ..domain.plans import Lesson
from ..domain.room_fit import unmet_demands
from ..domain.words import count, listing, named, shift_name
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
            has = tr("lessons of {lengths} slots", lengths=_sum(lengths)) if lengths else tr("no lessons")
            text = tr("has {has}, but needs {sum}", has=has, sum=listing(map(_sum, allowed), "or"))
            yield about("section", section.id, max(1, abs(section.hours - sum(lengths))), text)
        elif [lesson.index for lesson in planned] != list(range(len(planned))):
            yield about("section", section.id, 1, tr("must have its lessons numbered 0, 1, 2 and so on"))


def lesson_time(view: View) -> Violations:
    for lesson in view.lessons:
        section, at = view.section(lesson), view.spec(lesson).at
        if not view.calendar.in_one_shift(lesson.start, lesson.length):
            yield _at(
                view,
                lesson,
                tr("does not fit its {slots} inside one shift", slots=count(lesson.length, "slot")),
            )
        elif view.shift(lesson) not in SECTION_SHIFTS[section.shift]:
            yield _at(view, lesson, tr("is outside its shift, {shift}", shift=shift_name(section.shift)))
        if at is not None and lesson.time not in at:
            yield _at(view, lesson, tr("must start at {when}", when=listing(view.calendar.labels(at), "or")))


def availability(view: View) -> Violations:
    for lesson in view.lessons:
        if not view.calendar.closed.isdisjoint(lesson.times):
            yield _at(view, lesson, tr("falls in a closed time"))
        for kind, entity_id, unavailable in _involved(view, lesson):
            if not unavailable.isdisjoint(lesson.times):
                message = tr(
                    "Section {section} at {when}: {kind} {entity_id} is unavailable.",
                    section=lesson.section,
                    when=view.when(lesson),
                    kind=tr(kind),
                    entity_id=entity_id,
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
                yield _at(view, lesson, tr("has no room"))
        elif not demand.takes_room:
            yield _at(view, lesson, tr("takes no room, but has {room}", room=lesson.room))
        else:
            for fault in unmet_demands(view.section(lesson), demand, view.problem.rooms[lesson.room]):
                yield _at(view, lesson, tr("is in room {room}, which {fault}", room=lesson.room, fault=fault))


def _staffing_faults(view: View, section: Section, teachers: tuple[str, ...]) -> Iterator[str]:
    if section.teachers is not None:
        if set(teachers) != set(section.teachers):
            yield tr(
                "is given to {teachers}, not {teachers2}",
                teachers=listing(section.teachers) or tr("nobody"),
                teachers2=listing(teachers) or tr("nobody"),
            )
        return
    if len(teachers) > 1:
        yield tr("takes one teacher, but has {teachers}", teachers=listing(teachers))
    if not teachers and not view.problem.may_go_unstaffed(section):
        yield tr("has no teacher")
    if (obliged := view.problem.obliged.get(section.id)) and obliged not in teachers:
        yield tr("must be taught by {obliged}", obliged=obliged)
    for teacher in teachers:
        if not view.problem.teachers[teacher].can(section):
            yield tr("is not among those that {teacher} can teach", teacher=teacher)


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
                what = count(len(at_once), "lesson") if kind == "section" else listing(sections)
                message = tr(
                    "{who} has {what} at once, {when}.",
                    who=named(kind, entity_id),
                    what=what,
                    when=view.calendar.label(*time),
                )
                who = dict.fromkeys(refs(kind, [entity_id]) + refs("section", sections))
                yield Violation(len(at_once) - 1, message, tuple(who), (time,))


def _at(view: View, lesson: Lesson, text: str) -> Violation:
    return about(
        "section",
        lesson.section,
        1,
        tr("at {when} {fault}", when=view.when(lesson), fault=text),
        [lesson.time],
    )


def _sum(lengths: tuple[int, ...]) -> str:
    return "+".join(map(str, lengths)) or tr("none")
