"""Whether a timetable that has no rooms yet leaves a room for every lesson in every slot."""

from collections.abc import Mapping

from ..domain.language import tr
from ..domain.plans import Lesson
from ..domain.room_fit import RoomFinder
from ..domain.words import count, listing
from .view import View, by_time
from .violation import Violation, Violations, refs


def room_supply(view: View) -> Violations:
    if not view.problem.rooms:
        return
    finder = RoomFinder(view.problem)
    options = {}
    for lesson in view.lessons:
        if (demand := view.spec(lesson).demand).takes_room:
            rooms = finder.eligible(view.section(lesson), demand, lesson.index)
            options[lesson] = finder.open_at(rooms, lesson.day, lesson.start, lesson.length)
    for time, lessons in by_time(options).items():
        holder: dict[str, Lesson] = {}
        for lesson in lessons:
            if rivals := _seat(lesson, options, holder):
                sections = sorted(rival.section for rival in rivals)
                message = tr(
                    "{when} has {rooms} for {lessons}: {sections}.",
                    when=view.calendar.label(*time),
                    rooms=count(len(rivals) - 1, "suitable room"),
                    lessons=count(len(rivals), "lesson"),
                    sections=listing(sections),
                )
                yield Violation(1, message, refs("section", sections), (time,))


def _seat(
    lesson: Lesson, options: Mapping[Lesson, frozenset[str]], holder: dict[str, Lesson]
) -> list[Lesson]:
    """Give `lesson` a room, moving others along an augmenting path.

    Returns nothing on success, else the lessons that compete for one room fewer than they need.
    """
    queue: list[tuple[Lesson, str | None]] = [(lesson, None)]
    wanted_by: dict[str, tuple[Lesson, str | None]] = {}
    for seeker, held in queue:
        for room in options[seeker] - wanted_by.keys():
            wanted_by[room] = (seeker, held)
            if room not in holder:
                vacated: str | None = room
                while vacated is not None:
                    holder[vacated], vacated = wanted_by[vacated]
                return []
            queue.append((holder[room], room))
    return [seeker for seeker, _ in queue]
