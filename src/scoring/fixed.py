"""The fixed requirements, which no setting relaxes. A function's name is the rule that it reports."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from ..classes.room_fit import unmet_demands
from ..classes.spec import Member
from ..common.groups import group, group_many
from ..domain.calendar import SECTION_SHIFTS
from ..domain.entities import Section
from ..domain.meetings import Time, Times
from ..domain.weeks import Weeks
from ..text.language import tr
from ..text.words import count, listing, named, shift_name
from .view import Classes, Held, View, codes_of
from .violation import Violation, Violations, about, about_class, refs


def staffing(view: View) -> Violations:
    """Each section has its given teachers, or as many as it takes of those who can and must teach it."""
    for section in view.problem.sections.values():
        for fault in _staffing_faults(view, section, view.assignment.teachers[section.id]):
            yield about("section", section.id, 1, fault)


def lessons(view: View) -> Violations:
    """Each section has its listed lessons, or those of a split or pattern, numbered from 0."""
    for section in view.problem.sections.values():
        planned = sorted(view.lessons_of(section), key=lambda lesson: lesson.index)
        lengths = tuple(lesson.length for lesson in planned)
        if section.patterns:
            allowed = list(dict.fromkeys(_lengths(pattern.lessons) for pattern in section.patterns))
            fits = tuple(sorted(lengths, reverse=True)) in allowed
        elif section.lessons is None:
            allowed = [split.lengths for split in section.splits]
            fits = tuple(sorted(lengths, reverse=True)) in allowed
        else:
            allowed = [tuple(spec.length for spec in section.lessons)]
            fits = lengths in allowed
        if not fits:
            has = tr("lessons of {lengths} slots", lengths=_sum(lengths)) if lengths else tr("no lessons")
            text = tr("has {has}, but needs {sum}", has=has, sum=listing(map(_sum, allowed), "or"))
            yield about("section", section.id, max(1, abs(section.slots - sum(lengths))), text)
        elif [lesson.index for lesson in planned] != list(range(len(planned))):
            yield about("section", section.id, 1, tr("must have its lessons numbered 0, 1, 2 and so on"))


def lesson_time(view: View) -> Violations:
    """Each class keeps to its shift, its allowed starts, its clock times and its weeks."""
    for held in view.classes:
        for fault, accepted in dict.fromkeys(_time_faults(view, held)):
            yield _at(view, held, fault, accepted)


def whole_week(view: View) -> Violations:
    """What a section's lessons must have in common: one of its patterns, and one of its sets of weeks."""
    for section_id, classes in view.by_section.items():
        section = view.problem.sections[section_id]
        week = tuple((each.time, each.meeting.length) for each in classes)
        if section.patterns and all(pattern.lessons != week for pattern in section.patterns):
            text = tr("meets at {when}, which is none of its patterns", when=listing(map(view.when, classes)))
            yield about("section", section_id, 1, text, (each.time for each in classes))
        if len(section.weeks) > 1:
            following = (x for x in view.lessons_of(section) if not section.spec(x.index, x.length).weeks)
            if len({lesson.weeks for lesson in following}) > 1:
                yield about("section", section_id, 1, tr("must have all its lessons in the same weeks"))


def availability(view: View) -> Violations:
    """No class is in a closed time, or one at which its sections, people or room are unavailable."""
    for held in view.classes:
        if not view.calendar.closed.isdisjoint(held.times):
            yield _at(view, held, tr("falls in a closed time"), _is_as_given(held))
        for kind, entity_id, unavailable in _involved(view, held):
            if not unavailable.isdisjoint(held.times):
                message = tr(
                    "Section {section} at {when}: {kind} {entity_id} is unavailable.",
                    section=held.section,
                    when=view.when(held),
                    kind=tr(kind),
                    entity_id=entity_id,
                )
                who = tuple(dict.fromkeys(refs(kind, [entity_id]) + refs("section", held.codes)))
                accepted = _is_as_given(held) and held.spec.is_given_for(kind, entity_id)
                yield Violation(1, message, who, held.times, accepted=accepted)


def clash(view: View) -> Violations:
    """A teacher, a section and a room each hold one class at a time."""
    yield from _clashes(view, "teacher", view.by_teacher)
    yield from _clashes(view, "section", view.by_section)
    yield from _clashes(view, "room", view.by_room)


def room(view: View) -> Violations:
    """Each class that takes a room has one that meets its demands, and no other class has any."""
    for held in view.classes:
        spec = held.spec
        if held.room is None:
            if spec.request.takes_room and view.problem.rooms:
                yield _at(view, held, tr("has no room"))
        elif not spec.request.takes_room:
            yield _at(view, held, tr("takes no room, but has {room}", room=held.room))
        else:
            taken = view.problem.rooms[held.room]
            accepted = list(unmet_demands(spec.given_request, taken)) if taken.id == spec.given_room else []
            for fault in unmet_demands(spec.request, taken):
                text = tr("is in room {room}, which {fault}", room=held.room, fault=fault)
                yield _at(view, held, text, fault in accepted)


def _staffing_faults(view: View, section: Section, teachers: tuple[str, ...]) -> Iterator[str]:
    if not section.is_open:
        if set(teachers) != set(section.given_teachers):
            yield tr(
                "is given to {teachers}, not {teachers2}",
                teachers=listing(section.given_teachers) or tr("nobody"),
                teachers2=listing(teachers) or tr("nobody"),
            )
        return
    chosen, wanted = view.assignment.main_teachers(section), section.teacher_count
    if len(chosen) > wanted == 1:
        yield tr("takes one teacher, but has {teachers}", teachers=listing(chosen))
    elif len(chosen) > wanted or (0 < len(chosen) < wanted and not view.problem.may_go_unstaffed(section)):
        yield tr(
            "takes {wanted}, but has {teachers}", wanted=count(wanted, "teacher"), teachers=listing(chosen)
        )
    if not chosen and not view.problem.may_go_unstaffed(section):
        yield tr("has no teacher")
    for obliged in view.problem.obliged_to(section):
        if obliged not in teachers:
            yield tr("must be taught by {obliged}", obliged=obliged)
    for teacher in chosen:
        if not view.problem.teachers[teacher].can(section):
            yield tr("is not among those that {teacher} can teach", teacher=teacher)


def _time_faults(view: View, held: Held) -> Iterator[tuple[str, bool]]:
    """What is wrong with a class's time, each with whether it is accepted."""
    calendar, meeting, is_given = view.calendar, held.meeting, _is_as_given(held)
    is_given = is_given and meeting.end <= len(calendar.slots)  # slots that do not exist cannot be accepted
    as_typed = any(member.spec.as_typed and _keeps_to(held, member) for member in held.spec.members)
    fits = as_typed or calendar.holds(meeting.start, meeting.length)
    if not fits and (calendar.across_shifts or calendar.in_one_shift(meeting.start, meeting.length)):
        slots = count(meeting.length, "slot")
        yield tr("does not find its {slots} one after another", slots=slots), is_given
    elif not fits:
        yield tr("does not fit its {slots} inside one shift", slots=count(meeting.length, "slot")), is_given
    for member in held.spec.members:
        shift, at = member.section.shift, member.spec.at
        if fits and not set(calendar.shifts_of(meeting)) <= set(SECTION_SHIFTS[shift]):
            yield tr("is outside its shift, {shift}", shift=shift_name(shift)), is_given
        if at is not None and meeting.time not in at:
            yield tr("must start at {when}", when=listing(calendar.labels(at), "or")), False
        elif (
            own := calendar.meeting(*meeting.time, meeting.length, meeting.weeks, member.spec.clock)
        ) != meeting:
            yield tr("must keep to the clock times {times}", times=calendar.clock_of(own)), False
    if meeting.weeks not in held.spec.weeks:
        yield (
            tr("must meet in {weeks}", weeks=listing((_weeks(view, w) for w in held.spec.weeks), "or")),
            False,
        )


def _weeks(view: View, weeks: Weeks) -> str:
    return view.calendar.weeks_label(weeks) or tr("every week")


def _keeps_to(held: Held, member: Member) -> bool:
    return held.time in (member.spec.at or ()) and held.meeting.length == member.spec.length


def _is_as_given(held: Held) -> bool:
    """Whether its time is given, and the plan has left it there."""
    return held.spec.has_given_time and any(_keeps_to(held, member) for member in held.spec.members)


def _involved(view: View, held: Held) -> Iterator[tuple[str, str, Times]]:
    for section, _, _ in held.spec.members:
        yield "section", section.id, section.unavailable
    for teacher in held.spec.teachers:
        yield "teacher", teacher, view.problem.teachers[teacher].unavailable
    for cohort in held.spec.cohorts:
        yield "cohort", cohort, view.problem.cohorts[cohort].unavailable
    if held.room:
        yield "room", held.room, view.problem.rooms[held.room].unavailable


def _clashes(view: View, kind: str, groups: Mapping[str, Classes]) -> Violations:
    """One for each slot in which a holder has several classes; but one for each pair that is accepted."""
    for holder, classes in groups.items():
        days = group(classes, lambda each: each.day).values()
        pairs = (
            pair for day in days for pair in combinations(day, 2) if pair[0].meeting.overlaps(pair[1].meeting)
        )
        unaccepted = []
        for pair in pairs:
            if all(_is_as_given(each) and each.spec.is_given_for(kind, holder) for each in pair):
                yield _clash(view, kind, holder, pair, view.shared_times(*pair), accepted=True)
            else:
                unaccepted.append(pair)
        for time, in_slot in group_many(unaccepted, lambda pair: view.shared_times(*pair)).items():
            yield _clash(view, kind, holder, list(dict.fromkeys(x for pair in in_slot for x in pair)), [time])


def _clash(
    view: View, kind: str, holder: str, classes: Classes, times: list[Time], accepted: bool = False
) -> Violation:
    what = count(len(classes), "lesson") if kind == "section" else listing(each.section for each in classes)
    when = listing(view.calendar.labels(times))
    if weeks := view.calendar.weeks_label(classes[0].meeting.weeks & classes[1].meeting.weeks):
        when = f"{when} ({weeks})"
    message = tr("{who} has {what} at once, {when}.", who=named(kind, holder), what=what, when=when)
    who = dict.fromkeys(refs(kind, [holder]) + refs("section", codes_of(classes)))
    return Violation(len(classes) - 1, message, tuple(who), tuple(times), accepted=accepted)


def _at(view: View, held: Held, text: str, accepted: bool = False) -> Violation:
    return about_class(
        held, 1, tr("at {when} {fault}", when=view.when(held), fault=text), [held.time], accepted
    )


def _lengths(lessons: tuple[tuple[Time, int], ...]) -> tuple[int, ...]:
    return tuple(sorted((length for _, length in lessons), reverse=True))


def _sum(lengths: tuple[int, ...]) -> str:
    return "+".join(map(str, lengths)) or tr("none")
