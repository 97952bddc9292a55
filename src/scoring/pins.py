"""Pins and links, phase by phase."""

from itertools import combinations

from ..domain.entities import Pin
from ..domain.words import listing
from .view import Lessons, View, days_of
from .violation import Violation, Violations, about, refs


def teacher_pins(view: View) -> Violations:
    for pin in view.problem.pins:
        teachers = view.assignment.teachers[pin.section]
        if pin.teacher and pin.teacher not in teachers:
            yield about("section", pin.section, 1, f"is pinned to teacher {pin.teacher}")
        for teacher in sorted(pin.not_teacher.intersection(teachers)):
            yield about("section", pin.section, 1, f"may not have teacher {teacher}")


def time_pins(view: View) -> Violations:
    for pin in view.problem.pins:
        starts = {lesson.time for lesson in _pinned_lessons(view, pin)}
        for times in pin.times:
            if starts.isdisjoint(times):
                text = f"is pinned to start{_which(pin)} at {listing(view.calendar.labels(times), 'or')}"
                yield about("section", pin.section, 1, text, sorted(times))
        if any(pin.length not in (None, lesson.length) for lesson in _pinned_lessons(view, pin)):
            yield about("section", pin.section, 1, f"must keep{_which(pin)} at a length of {pin.length}")
        for time in sorted(starts & pin.not_times):
            text = f"may not start{_which(pin)} at {view.calendar.label(*time)}"
            yield about("section", pin.section, 1, text, [time])


def room_pins(view: View) -> Violations:
    for pin in view.problem.pins:
        for lesson in _pinned_lessons(view, pin):
            if lesson.room and not pin.allows_room(lesson.room):
                fault = "a forbidden room" if lesson.room in pin.not_room else f"not its pinned {pin.room}"
                text = f"at {view.when(lesson)} is in {lesson.room}, {fault}"
                yield about("section", pin.section, 1, text, [lesson.time])


def pinned_lessons_exist(view: View) -> Violations:
    for pin in view.problem.pins:
        if pin.room and pin.lesson is not None and not _pinned_lessons(view, pin):
            yield about("section", pin.section, 1, f"has no lesson {pin.lesson} to put in room {pin.room}")


def same_teacher(view: View) -> Violations:
    for link in view.problem.links_of("same_teacher"):
        teachers = [set(view.assignment.teachers[section]) for section in link.sections]
        if any(teachers) and not set.intersection(*teachers):
            message = f"Sections {listing(link.sections)} must have the same teacher."
            yield Violation(1, message, refs("section", link.sections))


def same_time(view: View) -> Violations:
    for link in view.problem.links_of("same_time"):
        if len({frozenset(view.times_of(section)) for section in link.sections}) > 1:
            message = f"Sections {listing(link.sections)} must meet at the same times."
            yield Violation(1, message, refs("section", link.sections))


def different_days(view: View) -> Violations:
    for link in view.problem.links_of("different_days"):
        for pair in combinations(link.sections, 2):
            first, second = (set(days_of(view.by_section.get(section, ()))) for section in pair)
            for day in sorted(first & second):
                message = f"Sections {listing(pair)} may not both meet on {view.calendar.days[day]}."
                yield Violation(1, message, refs("section", pair))


def _pinned_lessons(view: View, pin: Pin) -> Lessons:
    lessons = view.by_section.get(pin.section, ())
    if pin.lesson is not None and view.problem.sections[pin.section].lessons is None:
        return lessons[pin.lesson : pin.lesson + 1]  # unlisted lessons are known by their order in the week
    return [lesson for lesson in lessons if pin.covers(lesson.index)]


def _which(pin: Pin) -> str:
    return "" if pin.lesson is None else f" lesson {pin.lesson}"
