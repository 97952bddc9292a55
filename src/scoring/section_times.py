"""The rules of phase 2 that look at sections, and at the week as a whole."""

from collections.abc import Iterator
from itertools import pairwise, product

from ..common.groups import group
from ..domain.rules import Setting
from ..text.language import tr
from ..text.words import count, listing
from .view import Classes, Held, View, back_to_back, codes_of, covered, days_of, filled
from .violation import Violation, Violations, about, about_class, refs


def split_cost(view: View, setting: Setting) -> Violations:
    """The price of the split or pattern that each section has."""
    for section_id, lessons in covered(view.by_section, setting):
        section = view.problem.sections[section_id]
        lengths = tuple(sorted((lesson.meeting.length for lesson in lessons), reverse=True))
        for split in section.splits:
            if split.lengths == lengths:
                text = tr("is taught as {parts}, a split with a price", parts="+".join(map(str, lengths)))
                yield about("section", section_id, split.cost, text)
        week = tuple((lesson.time, lesson.meeting.length) for lesson in lessons)
        if costs := [pattern.cost for pattern in section.patterns if pattern.lessons == week]:
            text = tr("meets at {when}, a pattern with a price", when=listing(map(view.when, lessons)))
            yield about("section", section_id, min(costs), text)


def slot_cost(view: View, setting: Setting) -> Violations:
    """The listed prices of the slots that each class counts for."""
    for lesson in view.classes:
        if lesson.spec.is_covered_by(setting) and (price := setting.slot_price(lesson.times)):
            text = tr("meets at an unpopular time, {when}", when=view.when(lesson))
            yield about_class(lesson, price, text, lesson.times, accepted=lesson.spec.has_given_time)


def one_lesson_a_day(view: View, setting: Setting) -> Violations:
    """For each section and day, the lessons beyond the first."""
    for section_id, lessons in _movable(view, setting):
        for day, on_day in group(lessons, lambda lesson: lesson.day).items():
            if len(on_day) > 1:
                text = tr("has {n} lessons on {day}", n=len(on_day), day=view.calendar.day_name(day))
                yield about("section", section_id, len(on_day) - 1, text, sorted(filled(on_day)))


def day_gap(view: View, setting: Setting) -> Violations:
    """1 for each two successive teaching days whose distance is outside `min` to `max`."""
    for section_id, lessons in _movable(view, setting):
        if setting.hours is not None and view.problem.sections[section_id].hours not in setting.hours:
            continue
        for first, second in pairwise(days_of(lessons)):
            if not setting.min <= second - first <= setting.max:
                fault = tr("too close together") if second - first < setting.min else tr("too far apart")
                text = tr(
                    "meets on {day} and {day2}, {fault}",
                    day=view.calendar.day_name(first),
                    day2=view.calendar.day_name(second),
                    fault=fault,
                )
                yield about("section", section_id, 1, text)


def same_start(view: View, setting: Setting) -> Violations:
    """The different starting slots beyond the first, over the whole term."""
    for section_id, lessons in _movable(view, setting):
        starts = sorted({lesson.meeting.start for lesson in lessons})
        if len(starts) > 1:
            text = tr(
                "starts at different times: {items}",
                items=listing(view.calendar.slots[slot].id for slot in starts),
            )
            yield about("section", section_id, len(starts) - 1, text)


def min_days(view: View, setting: Setting) -> Violations:
    """The teaching days short of the section's own minimum."""
    for section_id, lessons in _movable(view, setting):
        wanted, days = view.problem.sections[section_id].min_days or 0, len(days_of(lessons))
        if days < wanted:
            yield about(
                "section",
                section_id,
                wanted - days,
                tr("meets on {days}, not {wanted}", days=count(days, "day"), wanted=wanted),
            )


def day_pairs(view: View, setting: Setting) -> Violations:
    """1 for each listed pair of days on both of which the section meets."""
    for section_id, lessons in _movable(view, setting):
        for first, second in setting.pairs:
            if {first, second} <= set(days_of(lessons)):
                text = tr(
                    "meets on both {day} and {day2}",
                    day=view.calendar.day_name(first),
                    day2=view.calendar.day_name(second),
                )
                yield about("section", section_id, 1, text)


def conflict(view: View, setting: Setting) -> Violations:
    """The slots in which both sections of a pair meet at once, times the pair's weight."""
    for pair in view.problem.conflicts:
        first, second = pair.sections
        own = [each for each in view.by_section.get(first, ()) if second not in each.codes]
        others = [each for each in view.by_section.get(second, ()) if first not in each.codes]
        clashes = ((one, other) for one, other in product(own, others) if one.meeting.overlaps(other.meeting))
        if shared := sorted({time for clash in clashes for time in view.shared_times(*clash)}):
            message = tr(
                "Sections {first} and {second} conflict at {when}.",
                first=first,
                second=second,
                when=listing(view.calendar.labels(shared)),
            )
            yield Violation(len(shared) * pair.weight, message, refs("section", pair.sections), tuple(shared))


def campus_change(view: View, setting: Setting) -> Violations:
    """1 for each back-to-back pair in one shift that shares people and changes campus."""
    pairs: dict[tuple[Held, Held], None] = {}
    for lessons in (*view.by_cohort.values(), *view.by_teacher.values()):
        pairs.update(dict.fromkeys(back_to_back(lessons)))
    for first, second in pairs:
        here, there = first.spec.campus, second.spec.campus
        if here and there and here != there and view.calendar.keeps_shift(first.meeting, second.meeting):
            message = tr(
                "Section {section} at {here} is followed at once by {section2} at {there}, {when}.",
                section=first.section,
                here=here,
                section2=second.section,
                there=there,
                when=view.when(second),
            )
            yield Violation(1, message, refs("section", codes_of([first, second])), (second.time,))


def peak_rooms(view: View, setting: Setting) -> Violations:
    """The most classes that need a room at one moment of any week, above `max`."""
    weeks = (
        week.at_once(each for each in week.classes if each.spec.request.takes_room) for week in view.by_week
    )
    moments = (moment for week in weeks for moment in week.items())
    time, busiest = max(moments, key=lambda moment: len(moment[1]), default=((0, 0), ()))
    if (peak := len(busiest)) > setting.max:
        message = tr(
            "The busiest time, {when}, needs {rooms}.",
            when=view.calendar.label(*time),
            rooms=count(peak, "room"),
        )
        who = refs("section", codes_of(busiest))
        yield Violation(peak - setting.max, message, who, (time,))


def _movable(view: View, setting: Setting) -> Iterator[tuple[str, Classes]]:
    for section_id, lessons in covered(view.by_section, setting):
        if view.problem.sections[section_id].has_free_days:
            yield section_id, lessons


RULES = (
    split_cost,
    slot_cost,
    one_lesson_a_day,
    day_gap,
    same_start,
    min_days,
    day_pairs,
    conflict,
    campus_change,
    peak_rooms,
)
