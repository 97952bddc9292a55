"""Pins and links, phase by phase."""

from itertools import combinations

from ..common.groups import group_many
from ..domain.entities import Pin
from ..domain.plans import Lesson
from ..text.language import tr
from ..text.words import listing
from .view import View, days_of, filled
from .violation import Violation, Violations, about, refs


def teacher_pins(view: View) -> Violations:
    """A pinned teacher is among a section's, and no forbidden one is."""
    for pin in view.problem.pins:
        teachers = view.assignment.teachers[pin.section]
        if pin.teacher and pin.teacher not in teachers:
            yield about("section", pin.section, 1, tr("is pinned to teacher {teacher}", teacher=pin.teacher))
        for teacher in sorted(pin.not_teacher.intersection(teachers)):
            yield about("section", pin.section, 1, tr("may not have teacher {teacher}", teacher=teacher))


def time_pins(view: View) -> Violations:
    """Lessons start where they are pinned to and not where forbidden. Kept ones keep length and weeks."""
    for pin in view.problem.pins:
        starts = {lesson.time for lesson in _pinned_lessons(view, pin)}
        for times in pin.times:
            if starts.isdisjoint(times):
                text = tr(
                    "is pinned to start{which} at {when}",
                    which=_which(pin),
                    when=listing(view.calendar.labels(times), "or"),
                )
                yield about("section", pin.section, 1, text, sorted(times))
        if any(pin.length not in (None, lesson.length) for lesson in _pinned_lessons(view, pin)):
            yield about(
                "section",
                pin.section,
                1,
                tr("must keep{which} at a length of {length}", which=_which(pin), length=pin.length),
            )
        if pin.weeks and any(x.meeting(view.calendar).weeks != pin.weeks for x in _pinned_lessons(view, pin)):
            text = tr("must keep{which} in the same weeks", which=_which(pin))
            yield about("section", pin.section, 1, text)
        for time in sorted(starts & pin.not_times):
            text = tr("may not start{which} at {when}", which=_which(pin), when=view.calendar.label(*time))
            yield about("section", pin.section, 1, text, [time])


def room_pins(view: View) -> Violations:
    """Lessons are in their pinned room, and in no forbidden one."""
    for pin in view.problem.pins:
        for lesson in _pinned_lessons(view, pin):
            if lesson.room and not pin.allows_room(lesson.room):
                fault = (
                    tr("a forbidden room")
                    if lesson.room in pin.not_room
                    else tr("not its pinned {room}", room=pin.room)
                )
                when = view.calendar.describe(lesson.meeting(view.calendar))
                text = tr("at {when} is in {room}, {fault}", when=when, room=lesson.room, fault=fault)
                yield about("section", pin.section, 1, text, [lesson.time])


def pinned_lessons_exist(view: View) -> Violations:
    """A section's split has each lesson that a pin puts in a room."""
    for pin in view.problem.pins:
        if pin.room and pin.lesson is not None and not _pinned_lessons(view, pin):
            yield about(
                "section",
                pin.section,
                1,
                tr("has no lesson {lesson} to put in room {room}", lesson=pin.lesson, room=pin.room),
            )


def same_teacher(view: View) -> Violations:
    """Linked sections have a teacher in common, unless none has any."""
    for link in view.problem.links_of("same_teacher"):
        teachers = [set(view.assignment.teachers[section]) for section in link.sections]
        if any(teachers) and not set.intersection(*teachers):
            message = tr("Sections {sections} must have the same teacher.", sections=listing(link.sections))
            yield Violation(1, message, refs("section", link.sections))


def same_time(view: View) -> Violations:
    """Linked sections fill the same slots, in whichever weeks."""
    for link in view.problem.links_of("same_time"):
        if len({frozenset(filled(view.by_section.get(section, ()))) for section in link.sections}) > 1:
            message = tr("Sections {sections} must meet at the same times.", sections=listing(link.sections))
            yield Violation(1, message, refs("section", link.sections))


def together(view: View) -> Violations:
    """The codes of a joint class meet at one time in one room."""
    joins = view.problem.joins
    joined = (each for each in view.classes if each.lessons[0].section in joins)
    for members, classes in group_many(joined, lambda each: [joins.members(*each.lessons[0].key)]).items():
        if len(classes) > 1:
            codes = [code for code, _ in members]
            text = tr(
                "Sections {sections} are one class, with one time and one room.", sections=listing(codes)
            )
            yield Violation(1, text, refs("section", codes), tuple(each.time for each in classes))


def one_staff(view: View) -> Violations:
    """Open sections that are joined whole have the same chosen teachers."""
    for course in view.problem.courses.all:
        if len({frozenset(view.assignment.main_teachers(section)) for section in course.open_sections}) > 1:
            codes = [section.id for section in course.open_sections]
            message = tr("Sections {sections} must have the same teacher.", sections=listing(codes))
            yield Violation(1, message, refs("section", codes))


def different_days(view: View) -> Violations:
    """No two linked sections meet on one day. It takes a view of one week."""
    for link in view.problem.links_of("different_days"):
        for pair in combinations(link.sections, 2):
            first, second = (set(days_of(view.by_section.get(section, ()))) for section in pair)
            for day in sorted(first & second):
                message = tr(
                    "Sections {pair} may not both meet on {day}.",
                    pair=listing(pair),
                    day=view.calendar.day_name(day),
                )
                yield Violation(1, message, refs("section", pair))


def _pinned_lessons(view: View, pin: Pin) -> list[Lesson]:
    lessons = view.lessons_of(view.problem.sections[pin.section])
    if pin.lesson is not None and view.problem.sections[pin.section].lessons is None:
        return lessons[pin.lesson : pin.lesson + 1]  # unlisted lessons are known by their order in the week
    return [lesson for lesson in lessons if pin.covers(lesson.index)]


def _which(pin: Pin) -> str:
    return "" if pin.lesson is None else " " + tr("lesson {n}", n=pin.lesson)
