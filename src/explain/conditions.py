"""Everything that a problem demands, as separate conditions in the department's words."""

from collections.abc import Iterable, Iterator, Mapping

from ..domain.entities import Cohort, Link, Need, Pin, Ref, Room, Section, Teacher
from ..domain.explanation import Condition
from ..domain.meetings import Times
from ..domain.names import Names, requirement
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE, Setting
from ..scoring import given_violations
from ..scoring.violation import refs
from ..text.language import tr
from ..text.words import count, listing, shift_name


def conditions_of(problem: Problem) -> list[Condition]:
    """In the order in which staff would sooner give them up: pins first, a section's lessons last.

    A joint class is what the problem is made of, and no condition: apart, its codes would ask for more.
    """
    names = Names(problem)
    return [
        *(_pin(problem, names, number, pin) for number, pin in enumerate(problem.pins)),
        *(_link(names, number, link) for number, link in enumerate(problem.links) if link.kind != "together"),
        *_availability(problem, names),
        *(each for teacher in problem.teachers.values() for each in _teacher(problem, names, teacher)),
        *_sections(problem, names),
        *_conflicts(problem, names),
        *(each for number, s in enumerate(problem.settings) for each in _rule(problem, names, number, s)),
        *_staffing(problem, names),
        *_lessons(problem, names),
    ]


def _pin(problem: Problem, names: Names, number: int, pin: Pin) -> Condition:
    lesson = [] if pin.lesson is None else [tr("lesson {n}", n=pin.lesson)]
    what, demands = names.of("section", pin.section, *lesson), listing(_pin_demands(problem, names, pin))
    entry = tr("{what} must {demands}", what=what, demands=demands)
    text = tr("A kept choice: {what}.", what=entry) if pin.kept else tr("A pin: {what}.", what=entry)
    who = (
        refs("section", [pin.section])
        + refs("teacher", filter(None, [pin.teacher]))
        + refs("room", filter(None, [pin.room]))
    )
    when = tuple(problem.calendar.labels(pin.not_times.union(*pin.times)))
    return Condition("pin", number, text, who, when, (tr("Kept choices") if pin.kept else tr("Pins"), entry))


def _pin_demands(problem: Problem, names: Names, pin: Pin) -> Iterator[str]:
    labels = problem.calendar.labels
    if pin.teacher:
        yield tr("have teacher {id}", id=names.of("teacher", pin.teacher))
    if pin.not_teacher:
        yield tr("not have teacher {ids}", ids=names.every("teacher", sorted(pin.not_teacher), "or"))
    for times in pin.times:
        yield tr("start at {times}", times=listing(labels(times), "or"))
    if pin.not_times:
        yield tr("not start at {times}", times=listing(labels(pin.not_times), "or"))
    if pin.room:
        yield tr("be in room {id}", id=names.of("room", pin.room))
    if pin.not_room:
        yield tr("not be in room {ids}", ids=names.every("room", sorted(pin.not_room), "or"))


def _link(names: Names, number: int, link: Link) -> Condition:
    sections = names.some("section", link.sections)
    sentences = {
        "same_teacher": tr("Sections {sections} must have the same teacher.", sections=sections),
        "same_time": tr("Sections {sections} must meet at the same times.", sections=sections),
        "different_days": tr("Sections {sections} must meet on different days.", sections=sections),
    }
    return Condition("link", number, sentences[link.kind], refs("section", link.sections))


def _availability(problem: Problem, names: Names) -> Iterator[Condition]:
    for kind in ("teacher", "room", "section", "cohort"):
        entities: Mapping[str, Teacher | Room | Section | Cohort] = getattr(problem, f"{kind}s")
        for entity in entities.values():
            if when := tuple(problem.calendar.labels(entity.unavailable)):
                ref, times = Ref(kind, entity.id), listing(when)
                text = tr("{who} is unavailable at {times}.", who=names.subject(*ref), times=times)
                among = tr("These are unavailable"), names.of(*ref, times)
                yield Condition("unavailable", ref, text, (ref,), when, among)
    if when := tuple(problem.calendar.labels(problem.calendar.closed)):
        text = tr("The calendar is closed at {times}.", times=listing(when))
        yield Condition("closed", None, text, (), when)


def _teacher(problem: Problem, names: Names, teacher: Teacher) -> Iterator[Condition]:
    def condition(kind: str, text: str, heading: str, fact: str) -> Condition:
        among = heading, names.of("teacher", teacher.id, fact)
        return Condition(kind, teacher.id, text, refs("teacher", [teacher.id]), among=among)

    name, is_hard = names.of("teacher", teacher.id), problem.is_hard("teaching_hours", teacher.id)
    if is_hard and teacher.max_hours is not None:
        hours = count(teacher.max_hours, "hour")
        text = tr("Teacher {id} may teach at most {hours}.", id=name, hours=hours)
        yield condition("max_hours", text, tr("These may teach no more than their maximum"), hours)
    if is_hard and teacher.min_hours:
        hours = count(teacher.min_hours, "hour")
        text = tr("Teacher {id} must teach at least {hours}.", id=name, hours=hours)
        yield condition("min_hours", text, tr("These must teach at least their minimum"), hours)
    if teacher.must_teach:
        what = listing(names.taught(sorted(teacher.must_teach)))
        text = tr("Teacher {id} must teach {what}.", id=name, what=what)
        yield condition("must_teach", text, tr("These must teach certain sections"), what)
    if teacher.can_teach is not None:
        what = listing(names.taught(sorted(teacher.can_teach)), most=3) or tr("nothing")
        text = tr("Teacher {id} can teach only {what}.", id=name, what=what)
        yield condition("can_teach", text, tr("These can teach only certain sections"), what)
    if problem.rooms and (wishes := listing(required_features(teacher.needs))):
        text = tr("Teacher {id} needs a room {wishes}.", id=name, wishes=wishes)
        yield condition("needs", text, tr("These need a certain room"), wishes)


def _sections(problem: Problem, names: Names) -> Iterator[Condition]:
    """A section that is excused as given would lose that with its time or room, so those stay as they are."""
    accepted = given_violations(problem) if problem.accept_given else ()
    excused = {ref for violation in accepted for ref in violation.who}
    for section in problem.sections.values():
        for condition in _section(problem, names, section):
            if condition.kind not in ("at", "room") or condition.who[0] not in excused:
                yield condition


def _section(problem: Problem, names: Names, section: Section) -> Iterator[Condition]:
    def condition(kind: str, text: str, heading: str, *facts: str, when: Iterable[str] = ()) -> Condition:
        among = heading, names.of("section", section.id, *facts)
        return Condition(kind, section.id, text, refs("section", [section.id]), tuple(when), among)

    name = names.of("section", section.id)
    if starts := frozenset().union(*(spec.at or () for spec in section.lessons or ())):
        when = _set_times(problem, section, starts)
        text = tr("Section {id} has its lessons set at {times}.", id=name, times=listing(when))
        yield condition("at", text, tr("These have their times set"), listing(when), when=when)
    if section.patterns and section.id == problem.joins.codes(section.id)[0]:
        text = tr("Section {id} must take one of its patterns.", id=name)
        yield condition("patterns", text, tr("These must take one of their patterns"))
    if problem.rooms and (wishes := listing(room_wishes(names, section))):
        text = tr("Section {id} needs a room {wishes}.", id=name, wishes=wishes)
        yield condition("room", text, tr("These need a certain room"), wishes)
    if section.shift != "any":
        shift = shift_name(section.shift)
        text = tr("Section {id} must meet in the {shift} shift.", id=name, shift=shift)
        yield condition("shift", text, tr("These must meet in the {shift} shift", shift=shift))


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


def room_wishes(names: Names, section: Section) -> list[str]:
    """What a section's lessons require of a room, as phrases such as `of type lab`."""
    demands = [spec.demand for spec in section.lessons] if section.lessons else [section.demand]
    wishes = []
    for demand in (demand for demand in demands if demand.takes_room):
        if demand.type:
            wishes.append(tr("of type {type}", type=demand.type))
        if demand.rooms:
            wishes.append(tr("among {rooms}", rooms=names.some("room", sorted(demand.rooms))))
        if section.campus:
            wishes.append(tr("on campus {campus}", campus=section.campus))
        wishes += required_features(demand.needs)
    return list(dict.fromkeys(wishes))


def required_features(needs: Iterable[Need]) -> Iterator[str]:
    """The needs that are no mere wishes, as phrases such as `with 1 × projector`."""
    required = (need for need in needs if need.level == "required")
    return (tr("with {n} × {feature}", n=need.count, feature=need.feature) for need in required)


def _conflicts(problem: Problem, names: Names) -> Iterator[Condition]:
    if any(setting.is_hard for setting in problem.settings_of("conflict")):
        for number, conflict in enumerate(problem.conflicts):
            pair = [names.of("section", each) for each in conflict.sections]
            text = tr("Sections {sections} may not meet at the same time.", sections=listing(pair))
            among = tr("These pairs may not meet at the same time"), " / ".join(pair)
            yield Condition("conflict", number, text, refs("section", conflict.sections), among=among)


def _rule(problem: Problem, names: Names, number: int, setting: Setting) -> Iterator[Condition]:
    """One for each entity that a hard setting covers."""
    rule = CATALOGUE[setting.rule]
    if not setting.is_hard or rule.spelled_out:
        return
    if rule.scope is None:
        yield Condition(rule.name, (number, ""), tr("The rule {rule} holds.", rule=requirement(setting)))
        return
    heading = tr("The rule {rule} holds for", rule=requirement(setting))
    for entity_id in filter(setting.covers, getattr(problem, f"{rule.scope}s")):
        ref, name = Ref(rule.scope, entity_id), names.of(rule.scope, entity_id)
        yield Condition(rule.name, (number, entity_id), f"{heading} {name}.", (ref,), among=(heading, name))


def _staffing(problem: Problem, names: Names) -> Iterator[Condition]:
    for section in problem.sections.values():
        if section.is_open and not problem.may_go_unstaffed(section):
            name, hours = names.of("section", section.id), count(section.load_hours, "hour")
            text, facts = tr("Section {id} needs a teacher for {hours}.", id=name, hours=hours), [hours]
            if section.teacher_count > 1:
                teachers = count(section.teacher_count, "teacher")
                text = tr(
                    "Section {id} needs {teachers} for {hours}.", id=name, teachers=teachers, hours=hours
                )
                facts.append(teachers)
            among = tr("These need a teacher"), names.of("section", section.id, *facts)
            yield Condition("staffing", section.id, text, refs("section", [section.id]), among=among)


def _lessons(problem: Problem, names: Names) -> Iterator[Condition]:
    for section in (section for section in problem.sections.values() if section.hours):
        people = refs("teacher", section.given_teachers) + refs("cohort", section.cohorts)
        name, slots = names.of("section", section.id), count(section.slots, "slot")
        text, heading = (
            tr("Section {id} needs {slots} a week.", id=name, slots=slots),
            tr("These need their lessons"),
        )
        if company := listing(names.of(*ref) for ref in people):
            text = tr(
                "Section {id} needs {slots} a week with {people}.", id=name, slots=slots, people=company
            )
        if cohorts := names.some("cohort", section.cohorts):
            heading = tr("These need their lessons with {people}", people=cohorts)
        teachers = (names.of("teacher", each) for each in section.given_teachers)
        among = heading, names.of("section", section.id, slots, *teachers)
        yield Condition("lessons", section.id, text, refs("section", [section.id]) + people, among=among)
