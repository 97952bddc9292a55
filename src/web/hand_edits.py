"""What the coordinator does to a plan by hand, as changes of a term's state."""

from ..common.errors import InputError
from ..domain.courses import Course
from ..domain.entities import LessonKey, Pin
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..domain.rebasing import without_runs
from ..formats.problem_source import document_of
from ..reports.loads import chosen_teachers
from ..studies.moves import moved, moves
from ..text.language import speaking, tr
from .state import Data, State

_TEACHER_KEYS = ("teacher", "not_teacher")


def with_teacher(state: State, action: str, section: str, teacher: str, replaces: str = "") -> State:
    """Assign, pin, forbid or release. A choice that breaks a rule is taken, and shown as broken.

    It holds for every section that is joined whole with this one. Where a section has several chosen
    teachers, `teacher` takes the place of `replaces` and the others stay.
    """
    problem, data = state.problem, state.data
    if section not in problem.sections or not problem.sections[section].is_open:
        raise InputError(tr("The teachers of {section} are set in its data.", section=section))
    if teacher not in problem.teachers and not (action in ("assign", "release") and not teacher):
        raise InputError(tr("Choose a teacher."))
    if action == "forbid":
        data["pins"].append({"section": section, "not_teacher": [teacher]})
        return state.with_data(data, 1)
    course = problem.courses.of[section]
    if action == "release":
        return _with_teacher_pins(state, course, [])
    before = chosen_teachers(state.plan.assignment, course) if state.plan else ()
    chosen = _with_place_taken(course, before, teacher, replaces)
    if action == "pin":
        held = {pin.teacher for code in course.sections for pin in problem.pins_of(code.id)}
        pins = [{"section": section, "teacher": each} for each in chosen if each == teacher or each in held]
        state = _with_teacher_pins(state, course, pins)
    if state.plan and chosen == before:
        return state
    return state.with_plan(_reassigned(state.plan or Assignment(state.problem, {}), course, chosen), 2)


def with_move(state: State, lesson: Lesson, target: str) -> State:
    """The state with a lesson moved to `target`, as `target_of` spells it.

    An obstacle raises `InputError`.
    """
    plan = state.plan
    assert plan is not None
    move = next((move for move in moves(plan, *lesson.key) if target_of(move.lesson) == target), None)
    if move is None or move.obstacles:
        raise InputError(move.obstacles[0][1] if move else tr("The lesson cannot go there."))
    if move.lesson.time == lesson.time and isinstance(plan, RoomPlan):
        rooms = dict.fromkeys(plan.problem.joins.members(*lesson.key), move.lesson.room or "")
        return state.with_plan(RoomPlan(plan.schedule, {**plan.rooms, **rooms}))
    return state.with_plan(moved(plan, move.lesson), 3)


def with_pin(state: State, lesson: Lesson, key: str, pinned: bool) -> State:
    """Pin or unpin a lesson's start (`times`) or `room`. A pin on any code of a joint class holds it all."""
    data, calendar = state.data, state.problem.calendar
    with speaking("en"):  # the calendar's own names
        start = calendar.label(*lesson.time)
    if not pinned:
        for code, index in state.problem.joins.members(*lesson.key):
            data["pins"] = _released(data["pins"], code, (key,), index, start)
    elif key == "times":
        is_named = _has_unlike_lessons(state.problem, lesson.section)
        which = {"lesson": _number_in_file(state.problem, lesson)} if is_named else {}
        data["pins"].append({"section": lesson.section, **which, "times": [start]})
    else:
        number = _number_in_file(state.problem, lesson)
        data["pins"].append({"section": lesson.section, "lesson": number, "room": lesson.room})
    return state.with_data(data).unproven(4 if pinned else 1)


def pinned_lessons(plan: Plan | None, key: str) -> set[LessonKey]:
    """The lessons whose room is pinned if `key` is "room", and otherwise those pinned to their time.

    A pin on one code of a joint class holds for all its codes.
    """

    def holds(lesson: Lesson) -> bool:
        assert plan is not None
        pins = (pin for pin in plan.problem.pins_of(lesson.section) if pin.covers(lesson.index))
        return any(pin.room if key == "room" else {lesson.time} in pin.times for pin in pins)

    if plan is None:
        return set()
    return {
        member for each in plan.lessons if holds(each) for member in plan.problem.joins.members(*each.key)
    }


def target_of(lesson: Lesson) -> str:
    """A lesson's place as `day:start:room`, by which the page names where to move it."""
    return f"{lesson.day}:{lesson.start}:{lesson.room or ''}"


def _with_place_taken(
    course: Course, chosen: tuple[str, ...], teacher: str, replaces: str
) -> tuple[str, ...]:
    """Unless `replaces` says whose place it is, the teacher takes a vacant one, or else the last."""
    if course.teacher_count == 1:
        return (teacher,) if teacher else ()
    if teacher in chosen:
        if replaces in chosen and replaces != teacher:
            raise InputError(tr("{teacher} already teaches {section}.", teacher=teacher, section=course.id))
        return chosen
    staying = tuple(each for each in chosen if each != replaces)
    return (*staying[: course.teacher_count - 1], teacher) if teacher else staying


def _with_teacher_pins(state: State, course: Course, pins: list[Data]) -> State:
    """With these in place of all that pinned or barred a teacher of the course."""
    data = state.data
    for section in course.sections:
        data["pins"] = _released(data["pins"], section.id, _TEACHER_KEYS)
    data["pins"] += pins
    freed = any(
        pin.teacher or pin.not_teacher for s in course.sections for pin in state.problem.pins_of(s.id)
    )
    return state.with_data(data).unproven(1 if freed else 4)


def _number_in_file(problem: Problem, lesson: Lesson) -> str:
    """How a pin names the lesson. It may count a section's `times` as typed, and not in the week's order."""
    document = document_of(problem.with_pins([Pin(*lesson.key)]))
    return str(document.fields["pins"].items[-1].plain()["lesson"])


def _has_unlike_lessons(problem: Problem, section: str) -> bool:
    """Whether a pin must name its lesson, lest one of other weeks, teachers or codes take the time."""
    specs = problem.sections[section].lessons or ()
    return any(spec.weeks or spec.teachers is not None or section in problem.joins for spec in specs)


def _released(
    pins: list[Data], section: str, keys: tuple[str, ...], index: int | None = None, start: str = ""
) -> list[Data]:
    """Without these keys in the section's pins; for one lesson, only in those that hold it."""
    kept = []
    for pin in pins:
        ours = pin["section"] == section and (index is None or pin.get("lesson") in (None, str(index)))
        starts = pin.get("times") if keys == ("times",) else None
        if ours and isinstance(starts, list) and start in starts:
            pin = pin | {"times": [each for each in starts if each != start]}
        elif ours and not (starts and _another_pin_has(pins, section, start)):
            pin = {key: value for key, value in pin.items() if key not in keys}
        if any(value for key, value in pin.items() if key not in ("section", "lesson")):
            kept.append(pin)
    return kept


def _another_pin_has(pins: list[Data], section: str, start: str) -> bool:
    return any(pin["section"] == section and start in (pin.get("times") or ()) for pin in pins)


def _reassigned(plan: Plan, course: Course, teachers: tuple[str, ...]) -> Plan:
    chosen = {section.id: teachers for section in course.open_sections}
    assignment, bare = Assignment(plan.problem, {**plan.teachers, **chosen}), without_runs(plan)
    if isinstance(bare, Assignment):
        return assignment
    schedule = Schedule(assignment, bare.lessons)
    return schedule if isinstance(bare, Schedule) else RoomPlan(schedule, bare.rooms)
