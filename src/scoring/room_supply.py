"""Whether a timetable that has no rooms yet leaves a room for every lesson in every slot."""

from collections.abc import Mapping

from ..classes.room_fit import RoomFinder
from ..text.language import tr
from ..text.words import count, listing
from .view import Classes, Held, View, codes_of
from .violation import Violation, Violations, refs


def room_supply(view: View) -> Violations:
    """At each moment of one week, the classes can be matched to different rooms that suit them."""
    if not view.problem.rooms:
        return
    finder = RoomFinder(view.problem)
    in_rooms = (each for each in view.classes if each.spec.request.takes_room)
    options = {each: finder.open_for(each.spec, each.meeting) for each in in_rooms}
    found = []
    for atom, classes in view.by_atom(options).items():
        time, holder = view.atoms.time(atom), dict[str, Held]()
        for held in _seekers(classes, options):
            if rivals := _seat(held, options, holder):
                message = tr(
                    "{when} has {rooms} for {lessons}: {sections}.",
                    when=view.calendar.label(*time),
                    rooms=count(len(rivals) - 1, "suitable room"),
                    lessons=count(len(rivals), "lesson"),
                    sections=listing(sorted(rival.section for rival in rivals)),
                )
                found.append(Violation(1, message, refs("section", sorted(codes_of(rivals))), (time,)))
    yield from dict.fromkeys(found)


def _seekers(classes: Classes, options: Mapping[Held, frozenset[str]]) -> Classes:
    """Classes that were knowingly given one room at one time need that room only once."""
    return list(
        {
            options[each] if each.spec.has_given_place and options[each] else each: each for each in classes
        }.values()
    )


def _seat(lesson: Held, options: Mapping[Held, frozenset[str]], holder: dict[str, Held]) -> list[Held]:
    """Give `lesson` a room, moving others along an augmenting path.

    Returns nothing on success, else the lessons that compete for one room fewer than they need.
    """
    queue: list[tuple[Held, str | None]] = [(lesson, None)]
    wanted_by: dict[str, tuple[Held, str | None]] = {}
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
