"""Everything that a problem demands, as separate conditions in the department's words."""

from collections.abc import Iterable, Iterator, Mapping

from ..domain.entities import Cohort, Link, Need, Pin, Ref, Room, RoomDemand, Section, Teacher
from ..domain.explanation import Condition
from ..domain.meetings import Times
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting
from ..scoring import given_violations
from ..scoring.violation import refs
from ..text.language import tr
from ..text.words import count, listing, named, shift_name


def conditions_of(problem: Problem) -> list[Condition]:
    """In the order in which staff would sooner give them up: pins first, a section's lessons last.

    A joint class is what the problem is made of, and no condition: apart, its codes would ask for more.
    """
    return [
        *(_pin(problem, number, pin) for number, pin in enumerate(problem.pins)),
        *(_link(number, link) for number, link in enumerate(problem.links) if link.kind != "together"),
        *_availability(problem),
        *(condition for teacher in problem.teachers.values() for condition in _teacher(problem, teacher)),
        *_sections(problem),
        *_conflicts(problem),
        *(c for number, setting in enumerate(problem.settings) for c in _rule(problem, number, setting)),
        *_existence(problem),
    ]


def _pin(problem: Problem, number: int, pin: Pin) -> Condition:
    labels, either = problem.calendar.labels, tr("or")
    demands = [tr("have teacher {id}", id=pin.teacher)] if pin.teacher else []
    if pin.not_teacher:
        demands.append(tr("not have teacher {ids}", ids=listing(sorted(pin.not_teacher), either)))
    demands += [tr("start at {times}", times=listing(labels(times), either)) for times in pin.times]
    if pin.not_times:
        demands.append(tr("not start at {times}", times=listing(labels(pin.not_times), either)))
    if pin.room:
        demands.append(tr("be in room {id}", id=pin.room))
    if pin.not_room:
        demands.append(tr("not be in room {ids}", ids=listing(sorted(pin.not_room), either)))
    values = {
        "what": pin.section if pin.lesson is None else f"{pin.section}#{pin.lesson}",
        "demands": listing(demands),
    }
    text = (
        tr("A kept choice: {what} must {demands}.", **values)
        if pin.kept
        else tr("A pin: {what} must {demands}.", **values)
    )
    who = (
        refs("section", [pin.section])
        + refs("teacher", filter(None, [pin.teacher]))
        + refs("room", filter(None, [pin.room]))
    )
    return Condition("pin", number, text, who, tuple(labels(pin.not_times.union(*pin.times))))


def _link(number: int, link: Link) -> Condition:
    sections = listing(link.sections)
    sentences = {
        "same_teacher": tr("Sections {sections} must have the same teacher.", sections=sections),
        "same_time": tr("Sections {sections} must meet at the same times.", sections=sections),
        "different_days": tr("Sections {sections} must meet on different days.", sections=sections),
    }
    return Condition("link", number, sentences[link.kind], refs("section", link.sections))


def _availability(problem: Problem) -> Iterator[Condition]:
    def labels(times: Times) -> tuple[str, ...]:
        return tuple(problem.calendar.labels(times))

    for kind in ("teacher", "room", "section", "cohort"):
        entities: Mapping[str, Teacher | Room | Section | Cohort] = getattr(problem, f"{kind}s")
        for entity in entities.values():
            if when := labels(entity.unavailable):
                text = tr("{who} is unavailable at {times}.", who=named(kind, entity.id), times=listing(when))
                yield Condition("unavailable", Ref(kind, entity.id), text, (Ref(kind, entity.id),), when)
    if when := labels(problem.calendar.closed):
        yield Condition(
            "closed", None, tr("The calendar is closed at {times}.", times=listing(when)), (), when
        )


def _teacher(problem: Problem, teacher: Teacher) -> Iterator[Condition]:
    name, sentences = teacher.id, {}
    if problem.is_hard("teaching_hours", name) and teacher.max_hours is not None:
        sentences["max_hours"] = tr(
            "Teacher {id} may teach at most {hours}.", id=name, hours=count(teacher.max_hours, "hour")
        )
    if problem.is_hard("teaching_hours", name) and teacher.min_hours:
        sentences["min_hours"] = tr(
            "Teacher {id} must teach at least {hours}.", id=name, hours=count(teacher.min_hours, "hour")
        )
    if teacher.must_teach:
        sentences["must_teach"] = tr(
            "Teacher {id} must teach {what}.", id=name, what=listing(sorted(teacher.must_teach))
        )
    if teacher.can_teach is not None:
        what = listing(sorted(teacher.can_teach)) or tr("nothing")
        sentences["can_teach"] = tr("Teacher {id} can teach only {what}.", id=name, what=what)
    if problem.rooms and (wishes := list(_required(teacher.needs))):
        sentences["needs"] = tr("Teacher {id} needs a room {wishes}.", id=name, wishes=listing(wishes))
    return (Condition(kind, name, text, refs("teacher", [name])) for kind, text in sentences.items())


def _sections(problem: Problem) -> Iterator[Condition]:
    """A section that is excused as given would lose that with its time or room, so those stay as they are."""
    accepted = given_violations(problem) if problem.accept_given else ()
    excused = {ref for violation in accepted for ref in violation.who}
    for section in problem.sections.values():
        for condition in _section(problem, section):
            if condition.kind not in ("at", "room") or condition.who[0] not in excused:
                yield condition


def _section(problem: Problem, section: Section) -> Iterator[Condition]:
    name, who = section.id, refs("section", [section.id])
    if starts := frozenset().union(*(spec.at or () for spec in section.lessons or ())):
        when = tuple(_set_times(problem, section, starts))
        yield Condition(
            "at",
            name,
            tr("Section {id} has its lessons set at {times}.", id=name, times=listing(when)),
            who,
            when,
        )
    if section.patterns and name == problem.joins.codes(name)[0]:
        text = tr("Section {id} must take one of its patterns.", id=name)
        yield Condition("patterns", name, text, who)
    demands = [spec.demand for spec in section.lessons] if section.lessons else [section.demand]
    if problem.rooms and (wishes := list(dict.fromkeys(_room_wishes(section, demands)))):
        yield Condition(
            "room", name, tr("Section {id} needs a room {wishes}.", id=name, wishes=listing(wishes)), who
        )
    if section.shift != "any":
        text = tr("Section {id} must meet in the {shift} shift.", id=name, shift=shift_name(section.shift))
        heading = tr("These must meet in the {shift} shift", shift=shift_name(section.shift))
        yield Condition("shift", name, text, who, among=(heading, name))


def _set_times(problem: Problem, section: Section, starts: Times) -> list[str]:
    """Its allowed starts or, where weeks or clock times tell its lessons apart, each of those in full."""
    calendar, specs = problem.calendar, section.lessons or ()
    if not section.has_fixed_times or not any(spec.clock or spec.weeks or section.weeks for spec in specs):
        return calendar.labels(starts)
    labels = []
    for spec in specs:
        options = spec.weeks or section.weeks
        weeks = options[0] if len(options) == 1 else None
        labels.append(
            calendar.describe(calendar.meeting(*min(spec.at or ()), spec.length, weeks, spec.clock))
        )
    return labels


def _room_wishes(section: Section, demands: Iterable[RoomDemand]) -> Iterator[str]:
    for demand in (demand for demand in demands if demand.takes_room):
        if demand.type:
            yield tr("of type {type}", type=demand.type)
        if demand.rooms:
            yield tr("among {rooms}", rooms=listing(sorted(demand.rooms)))
        if section.campus:
            yield tr("on campus {campus}", campus=section.campus)
        yield from _required(demand.needs)


def _required(needs: Iterable[Need]) -> Iterator[str]:
    required = (need for need in needs if need.level == "required")
    return (tr("with {n} × {feature}", n=need.count, feature=need.feature) for need in required)


def _conflicts(problem: Problem) -> Iterator[Condition]:
    if any(setting.is_hard for setting in problem.settings_of("conflict")):
        for number, conflict in enumerate(problem.conflicts):
            text = tr(
                "Sections {sections} may not meet at the same time.", sections=listing(conflict.sections)
            )
            yield Condition("conflict", number, text, refs("section", conflict.sections))


def _rule(problem: Problem, number: int, setting: Setting) -> Iterator[Condition]:
    """One for each entity that a hard setting covers."""
    rule = CATALOGUE[setting.rule]
    if not setting.is_hard or rule.spelled_out:
        return
    limits = ", ".join(f"{key} {getattr(setting, key)}" for key in ("min", "max") if key in rule.parameters)
    values = {"rule": f"{rule.name} ({limits})" if limits else rule.name, "what": tr(rule.summary)}
    if rule.scope is None:
        yield Condition(rule.name, (number, ""), tr("The hard rule {rule} forbids {what}.", **values))
        return
    heading = tr("The hard rule {rule} forbids {what}, for", **values)
    for name in filter(setting.covers, getattr(problem, f"{rule.scope}s")):
        text = tr("{who}: the hard rule {rule} forbids {what}.", who=named(rule.scope, name), **values)
        yield Condition(rule.name, (number, name), text, (Ref(rule.scope, name),), among=(heading, name))


def _existence(problem: Problem) -> Iterator[Condition]:
    sections = problem.sections.values()
    for section in sections:
        if section.is_open and not problem.may_go_unstaffed(section):
            hours = count(section.load_hours, "hour")
            text = tr("Section {id} needs a teacher for {hours}.", id=section.id, hours=hours)
            if section.teacher_count > 1:
                teachers = count(section.teacher_count, "teacher")
                text = tr(
                    "Section {id} needs {teachers} for {hours}.",
                    id=section.id,
                    teachers=teachers,
                    hours=hours,
                )
            among = tr("These need a teacher"), f"{section.id} ({hours})"
            yield Condition("staffing", section.id, text, refs("section", [section.id]), among=among)
    for section in (section for section in sections if section.hours):
        people = refs("teacher", section.given_teachers) + refs("cohort", section.cohorts)
        values = {
            "id": section.id,
            "slots": count(section.slots, "slot"),
            "people": listing(ref.id for ref in people),
        }
        text = (
            tr("Section {id} needs {slots} a week with {people}.", **values)
            if people
            else tr("Section {id} needs {slots} a week.", **values)
        )
        facts = ", ".join([count(section.slots, "slot"), *(ref.id for ref in people)])
        among = tr("These need their lessons"), f"{section.id} ({facts})"
        yield Condition("lessons", section.id, text, refs("section", [section.id]) + people, among=among)
