"""What a partial plan lacks."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..domain.groups import group
from ..domain.language import tr
from ..domain.plans import Plan
from ..domain.words import count


@dataclass(frozen=True)
class Omission:
    section: str
    lacks: str  # teacher, time or room
    hours: float
    message: str


def left_out(plan: Plan) -> Iterator[Omission]:
    by_section, label = group(plan.lessons, lambda lesson: lesson.section), plan.problem.calendar.label
    for section in plan.problem.sections.values():
        name, lessons = section.id, by_section.get(section.id, [])
        if section.is_open and not plan.teachers[name]:
            yield Omission(name, "teacher", section.load_hours, tr("{id} has no teacher.", id=name))
        if plan.phase > 1 and (short := section.hours - sum(lesson.length for lesson in lessons)) > 0:
            text = tr("{id} lacks {n} of its {slots}.", id=name, n=short, slots=count(section.hours, "slot"))
            yield Omission(name, "time", short, text)
        for lesson in lessons if plan.phase == 3 else ():
            if lesson.room is None and section.spec(lesson.index, lesson.length).demand.takes_room:
                text = tr("{id} has no room at {when}.", id=name, when=label(*lesson.time, lesson.length))
                yield Omission(name, "room", lesson.length, text)
