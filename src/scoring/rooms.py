"""The configurable rules of phase 3."""

from collections.abc import Mapping

from ..classes.room_fit import MISFIT, walk
from ..domain.rules import Setting
from ..text.language import tr
from ..text.words import listing
from .view import Classes, View, back_to_back, covered, covered_days
from .violation import Violation, Violations, about, refs


def room_capacity(view: View, setting: Setting) -> Violations:
    """For each class, its students above the room's seats."""
    return _misfits(view, setting, tr("has more students than there are seats"))


def spare_seats(view: View, setting: Setting) -> Violations:
    """For each class, the empty seats over `per`, rounded down."""
    return _misfits(view, setting, tr("leaves seats empty"))


def spare_features(view: View, setting: Setting) -> Violations:
    """For each need that is met, how many more times over the room could meet it."""
    return _misfits(view, setting, tr("takes up more equipment than it needs"))


def missing_features(view: View, setting: Setting) -> Violations:
    """For each optional need that is not met, the price of its level."""
    return _misfits(view, setting, tr("lacks equipment that it asked for"))


def cohort_rooms(view: View, setting: Setting) -> Violations:
    """The rooms beyond the first, among the cohort's own sections."""
    return _further_rooms("cohort", view.by_main_cohort, setting)


def section_rooms(view: View, setting: Setting) -> Violations:
    """The rooms beyond the first, over the whole term."""
    return _further_rooms("section", view.by_section, setting)


def cohort_walk(view: View, setting: Setting) -> Violations:
    """The distance between the rooms of each pair of back-to-back classes."""
    for cohort, lessons in covered(view.by_cohort, setting):
        for first, second in back_to_back(lessons):
            if first.room and second.room:
                distance = walk(setting, view.problem.rooms[first.room], view.problem.rooms[second.room])
                text = tr(
                    "walks from {room} to {room2} for {when}",
                    room=first.room,
                    room2=second.room,
                    when=view.when(second),
                )
                yield about("cohort", cohort, distance, text, [second.time])


def teacher_room_change(view: View, setting: Setting) -> Violations:
    """1 for each pair of back-to-back classes in different rooms."""
    for teacher, lessons in covered(view.by_teacher, setting):
        for first, second in back_to_back(lessons):
            if first.room and second.room and first.room != second.room:
                text = tr(
                    "moves from {room} to {room2} for {when}",
                    room=first.room,
                    room2=second.room,
                    when=view.when(second),
                )
                yield about("teacher", teacher, 1, text, [second.time])


def cleaning(view: View, setting: Setting) -> Violations:
    """1 for each day on which a room is used and has no open slot free."""
    for room, day, lessons in covered_days(view.by_room, setting):
        taken = view.not_free(lessons) | view.calendar.closed | view.problem.rooms[room].unavailable
        if all((day, slot) in taken for slot in range(len(view.calendar.slots))):
            yield about(
                "room", room, 1, tr("has no free slot for cleaning on {day}", day=view.calendar.day_name(day))
            )


def _misfits(view: View, setting: Setting, fault: str) -> Violations:
    measure = MISFIT[setting.rule]
    for lesson in view.classes:
        if lesson.room and lesson.spec.is_covered_by(setting):
            spec, room = lesson.spec, view.problem.rooms[lesson.room]
            if amount := measure(setting, spec.request, room):
                message = tr(
                    "Section {section} {fault} in room {room}, {when}.",
                    section=lesson.section,
                    fault=fault,
                    room=room.id,
                    when=view.when(lesson),
                )
                who = refs("section", lesson.codes) + refs("room", [room.id])
                accepted = room.id == spec.given_room and amount == measure(setting, spec.given_request, room)
                yield Violation(amount, message, who, lesson.times, accepted=accepted)


def _further_rooms(kind: str, groups: Mapping[str, Classes], setting: Setting) -> Violations:
    for entity_id, lessons in covered(groups, setting):
        rooms = sorted({lesson.room for lesson in lessons if lesson.room})
        if len(rooms) > 1:
            yield about(kind, entity_id, len(rooms) - 1, tr("uses rooms {rooms}", rooms=listing(rooms)))


RULES = (
    room_capacity,
    spare_seats,
    spare_features,
    missing_features,
    cohort_rooms,
    section_rooms,
    cohort_walk,
    teacher_room_change,
    cleaning,
)
