"""What the coordinator does to a plan by hand, as changes of a term's state."""

from ..domain.entities import LessonKey
from ..domain.errors import InputError
from ..domain.language import speaking, tr
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..planning.keep import without_runs
from ..planning.moves import moved, moves
from .state import Data, State

_TEACHER_KEYS = ("teacher", "not_teacher")


def with_teacher(state: State, action: str, section: str, teacher: str) -> State:
    """Assign, pin, forbid or release. A choice that breaks a rule is taken, and shown as broken."""
    problem, data = state.problem, state.data
    if section not in problem.sections or not problem.sections[section].is_open:
        raise InputError(tr("The teachers of {section} are set in its data.", section=section))
    if teacher not in problem.teachers and not (action in ("assign", "release") and not teacher):
        raise InputError(tr("Choose a teacher."))
    if action == "forbid":
        data["pins"].append({"section": section, "not_teacher": [teacher]})
        return state.with_data(data, 1)
    if action in ("pin", "release"):
        data["pins"] = _released(data["pins"], section, _TEACHER_KEYS)
        data["pins"] += [{"section": section, "teacher": teacher}] if action == "pin" else []
        freed = any(pin.teacher or pin.not_teacher for pin in problem.pins_of(section))
        state = state.with_data(data).unproven(1 if freed else 4)
    plan, chosen = state.plan, (teacher,) if teacher else ()
    if action == "release" or (plan and plan.teachers[section] == chosen):
        return state
    return state.with_plan(_reassigned(plan or Assignment(state.problem, {}), section, chosen), 2)


def with_move(state: State, lesson: Lesson, target: str) -> State:
    plan = state.plan
    assert plan is not None
    move = next((move for move in moves(plan, *lesson.key) if target_of(move.lesson) == target), None)
    if move is None or move.obstacles:
        raise InputError(move.obstacles[0][1] if move else tr("The lesson cannot go there."))
    if move.lesson.time == lesson.time and isinstance(plan, RoomPlan):
        return state.with_plan(RoomPlan(plan.schedule, {**plan.rooms, lesson.key: move.lesson.room or ""}))
    return state.with_plan(moved(plan, move.lesson), 3)


def with_pin(state: State, lesson: Lesson, key: str, pinned: bool) -> State:
    """Pin or unpin a lesson's start (`times`) or `room`."""
    data, calendar = state.data, state.problem.calendar
    with speaking("en"):  # the calendar's own names
        start = calendar.label(*lesson.time)
    if not pinned:
        data["pins"] = _released(data["pins"], lesson.section, (key,), lesson, start)
    elif key == "times":
        data["pins"].append({"section": lesson.section, "times": [start]})
    else:
        data["pins"].append({"section": lesson.section, "lesson": str(lesson.index), "room": lesson.room})
    return state.with_data(data).unproven(4 if pinned else 1)


def pinned_lessons(plan: Plan | None, key: str) -> set[LessonKey]:
    def holds(lesson: Lesson) -> bool:
        assert plan is not None
        pins = (pin for pin in plan.problem.pins_of(lesson.section) if pin.covers(lesson.index))
        return any(pin.room if key == "room" else {lesson.time} in pin.times for pin in pins)

    return {lesson.key for lesson in (plan.lessons if plan else ()) if holds(lesson)}


def target_of(lesson: Lesson) -> str:
    return f"{lesson.day}:{lesson.start}:{lesson.room or ''}"


def _released(
    pins: list[Data], section: str, keys: tuple[str, ...], lesson: Lesson | None = None, start: str = ""
) -> list[Data]:
    """Without these keys in the section's pins; for one lesson, only in those that hold it."""
    kept = []
    for pin in pins:
        ours = pin["section"] == section and (
            lesson is None or pin.get("lesson") in (None, str(lesson.index))
        )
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


def _reassigned(plan: Plan, section: str, teachers: tuple[str, ...]) -> Plan:
    assignment, bare = Assignment(plan.problem, {**plan.teachers, section: teachers}), without_runs(plan)
    if isinstance(bare, Assignment):
        return assignment
    schedule = Schedule(assignment, bare.lessons)
    return schedule if isinstance(bare, Schedule) else RoomPlan(schedule, bare.rooms)
