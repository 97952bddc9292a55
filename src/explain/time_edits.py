"""The edits that open the times which a plan uses: availability, the calendar, set times and patterns."""

import math
from collections.abc import Iterable, Iterator

from ..domain.calendar import Calendar
from ..domain.entities import LessonSpec, Ref
from ..domain.explanation import Condition
from ..domain.meetings import Time, Times
from ..domain.names import in_full
from ..domain.plans import Lesson, Plan, lessons_of
from ..text.language import speaking, tr
from ..text.words import shift_name
from .proposals import Data, Loss, Proposal, Source, setting_fields


def freed(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    """Make someone available when the plan needs them. What a role blocks is freed for the whole role."""
    calendar, ref = source.problem.calendar, condition.who[0]
    used, own = _slots(lessons_of(plan, ref)), source.times(source.record(*ref).get("unavailable"))
    if needed := used & own:
        times = in_full(calendar.labels(needed))
        text = tr("Make {who} available at {times}.", who=source.names.of(*ref), times=times)
        edit = setting_fields(*ref, unavailable=_words(calendar, own - needed))
        among = tr("Make these available"), source.names.of(*ref, times)
        yield Proposal(text, edit, Loss(size=len(needed)), among=among)
    if ref.kind == "teacher":
        yield from _freed_for_role(source, source.problem.teachers[ref.id].role, plan)


def _freed_for_role(source: Source, role: str, plan: Plan) -> Iterator[Proposal]:
    calendar, blocked = source.problem.calendar, source.role_times(role)
    members = [Ref("teacher", each.id) for each in source.problem.teachers.values() if each.role == role]
    if needed := blocked & _slots(lesson for ref in members for lesson in lessons_of(plan, ref)):
        times = in_full(calendar.labels(needed))
        text = tr("Take {times} out of the unavailable times of the role {role}.", times=times, role=role)
        edit = {"set": {"roles": {role: {"unavailable": _words(calendar, blocked - needed)}}}}
        yield Proposal(text, edit, Loss(reach=len(members), size=len(needed)))


def opened(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    """Open the closed slots that the plan uses."""
    calendar = source.problem.calendar
    if needed := calendar.closed & _slots(plan.lessons):
        text = tr("Open the calendar at {times}.", times=in_full(calendar.labels(needed)))
        edit = {"set": {"calendar": {"closed": _words(calendar, calendar.closed - needed)}}}
        yield Proposal(text, edit, Loss(reach=len(source.problem.sections), size=len(needed)))


def any_shift(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    """The whole field goes, since rules such as that on night sections read it whatever the times."""
    section = source.problem.sections[condition.who[0].id]
    name, shifts = (
        source.names.of("section", section.id),
        {"old": shift_name(section.shift), "new": shift_name("any")},
    )
    text = tr("Change the shift of {section} from “{old}” to “{new}”.", section=name, **shifts)
    among = tr("Change the shift of these from “{old}” to “{new}”", **shifts), name
    yield Proposal(text, setting_fields("section", section.id, shift="any"), Loss(size=math.inf), among=among)


def moved(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    """Set a section's lessons where the plan has them. A lesson with a choice of starts gets one more."""
    section, calendar = source.problem.sections[condition.who[0].id], source.problem.calendar
    specs, name = section.lessons or (), source.names.of("section", section.id)
    placed = (lesson for lesson in plan.lessons if lesson.section == section.id)
    changed = {each.index: each for each in placed if _has_moved(specs[each.index], each)}
    if not changed:
        return
    record = source.record("section", section.id)
    fields = _listed_lessons(calendar, record, specs, changed)
    if any(specs[index].clock for index in changed) and "hours" in record:
        fields["hours"] = None  # on the grid, the lessons may add up to a little more or less
    text = " ".join(_move(calendar, name, specs[index], lesson) for index, lesson in changed.items())
    size = sum(lesson.length for lesson in changed.values())
    yield Proposal(text, setting_fields("section", section.id, **fields), Loss(size=size))


def _has_moved(spec: LessonSpec, lesson: Lesson) -> bool:
    is_now_on_grid = spec.clock is not None and lesson.begins is None
    return spec.at is not None and (lesson.time not in spec.at or is_now_on_grid)


def _move(calendar: Calendar, name: str, spec: LessonSpec, lesson: Lesson) -> str:
    if not spec.is_fixed:
        starts = in_full(calendar.labels(spec.at or ()), "or")
        return tr(
            "Let the lesson of {section} that starts at {starts} also start at {new}.",
            section=name,
            starts=starts,
            new=calendar.label(*lesson.time),
        )
    old = calendar.describe(calendar.meeting(*min(spec.at or ()), spec.length, None, spec.clock), False)
    new = calendar.label(*lesson.time, lesson.length)
    return tr("Move the lesson of {section} from {old} to {new}.", section=name, old=old, new=new)


def _listed_lessons(
    calendar: Calendar, record: Data, specs: tuple[LessonSpec, ...], changed: dict[int, Lesson]
) -> Data:
    """The section's new `times` if it was typed so and they can say it all, or else its new `lessons`."""
    if "lessons" not in record and not any(spec.weeks or spec.clock or spec.as_typed for spec in specs):
        starts = (changed[n].time if n in changed else min(s.at or ()) for n, s in enumerate(specs))
        return {"times": [_word(calendar, at, spec.length) for at, spec in zip(starts, specs, strict=True)]}
    typed = record.get("lessons") or [_lesson_record(calendar, spec) for spec in specs]
    lessons = [entry if isinstance(entry, dict) else {"length": entry} for entry in typed]
    for index, lesson in changed.items():
        spec = specs[index]
        allowed = {lesson.time} if spec.is_fixed else {lesson.time, *(spec.at or ())}
        rest = {key: value for key, value in lessons[index].items() if key != "time"}
        lessons[index] = _weeks(spec) | rest | {"length": lesson.length, "at": _words(calendar, allowed)}
    return {"times": None, "lessons": lessons}


def _lesson_record(calendar: Calendar, spec: LessonSpec) -> Data:
    start = min(spec.at or ())
    if not spec.as_typed:
        return {"length": spec.length, "at": _word(calendar, start)} | _weeks(spec)
    meeting = calendar.meeting(*start, spec.length, None, spec.clock)
    return {"time": f"{calendar.days[start[0]]} {calendar.clock_of(meeting)}"} | _weeks(spec)


def _weeks(spec: LessonSpec) -> Data:
    return {"weeks": {"one_of": [sorted(weeks) for weeks in spec.weeks]}} if spec.weeks else {}


def further_pattern(source: Source, condition: Condition, plan: Plan) -> Iterator[Proposal]:
    """Add the week that the plan gives a section to its patterns, and to those of its other codes."""
    section, calendar = source.problem.sections[condition.who[0].id], source.problem.calendar
    week = tuple(sorted((each.time, each.length) for each in plan.lessons if each.section == section.id))
    if not week or any(pattern.lessons == week for pattern in section.patterns):
        return
    priced = [*((pattern.lessons, pattern.cost) for pattern in section.patterns), (week, 0)]
    patterns = [{"times": [_word(calendar, *each) for each in own], "cost": cost} for own, cost in priced]
    codes = source.problem.joins.codes(section.id)
    text = tr(
        "Add {times} to the patterns of {section}.",
        times=in_full(calendar.label(*start, length) for start, length in week),
        section=source.names.every("section", codes),
    )
    edit = {"set": {"sections": {code: {"patterns": patterns} for code in codes}}}
    yield Proposal(text, edit, Loss(size=section.slots))


def _slots(lessons: Iterable[Lesson]) -> Times:
    return frozenset(time for lesson in lessons for time in lesson.times)


def _words(calendar: Calendar, times: Iterable[Time]) -> list[str]:
    with speaking("en"):  # an edit is data, and the same in every language
        return calendar.labels(times)


def _word(calendar: Calendar, start: Time, length: int = 1) -> str:
    with speaking("en"):
        return calendar.label(*start, length)
