"""Where a lesson can go, and what stands in its way. These change nothing."""

from .build import HAS_ROSTERS
from .native import KIND, LESSON, SECTION, Record, below, day_of, inlined, jit, number, slot_bits
from .records import NONE
from .rosters import n_places, rival

SEVERAL = -2


@jit
def may_start(k: Record, lesson: Record, day: int, start: int) -> bool:
    """Whether the start exists and is allowed to the lesson's kind, whoever is there."""
    if day < 0 or day >= k.n_days or start < 0 or start >= k.n_slots:
        return False
    return number(k, KIND(k, lesson.kind).start_prices + day * k.n_slots + start) != NONE


@jit
def random_start(k: Record, lesson: Record) -> tuple[int, int]:
    """One of the starts that the lesson's kind allows."""
    return nth_start(k, lesson, below(k, KIND(k, lesson.kind).n_starts))


@jit
def nth_start(k: Record, lesson: Record, position: int) -> tuple[int, int]:
    """The day and slot at this position in the list of its kind's starts."""
    entry = KIND(k, lesson.kind).starts + 2 * position
    return number(k, entry), number(k, entry + 1)


@jit
def in_the_way(k: Record, who: int, index: int, day: int, start: int, found: int) -> int:
    """Add to `found` what an agent holds where the lesson would go: NONE, one lesson, or SEVERAL."""
    if HAS_ROSTERS or day_of(k, who, day).busy & slot_bits(start, LESSON(k, index).length):
        for place in range(n_places(k, who, index, day)):
            other = rival(k, who, index, day, start, place)
            if other != NONE and other != index and other != found:
                if found != NONE:
                    return SEVERAL
                found = other
    return found


@jit
def blocker(k: Record, index: int, day: int, start: int, found: int) -> int:
    """The same, for all of the lesson's section, teachers and exclusive cohorts."""
    section = SECTION(k, LESSON(k, index).section)
    for entry in range(section.agents, section.agents + section.n_exclusive):
        found = in_the_way(k, number(k, entry), index, day, start, found)
        if found == SEVERAL:
            break
    return found


@jit
def fits(k: Record, index: int, day: int, start: int) -> bool:
    """Whether the lesson may start there, and nothing of its people's is in the way."""
    return may_start(k, LESSON(k, index), day, start) and blocker(k, index, day, start, NONE) == NONE


@jit
def may_use(k: Record, lesson: Record, room: int, day: int, start: int) -> bool:
    """Whether the room is eligible and open then, whoever is in it."""
    if room == NONE or number(k, KIND(k, lesson.kind).room_prices + room) == NONE:
        return False
    if HAS_ROSTERS and KIND(k, lesson.kind).has_given_place:
        return True
    return day_of(k, k.first_room + room, day).shut & slot_bits(start, lesson.length) == 0


@jit
def is_free(k: Record, index: int, room: int) -> bool:
    """Whether a lesson that has a time could take the room as things stand."""
    lesson = LESSON(k, index)
    if not may_use(k, lesson, room, lesson.day, lesson.start):
        return False
    if HAS_ROSTERS:
        return in_the_way(k, k.first_room + room, index, lesson.day, lesson.start, NONE) == NONE
    return day_of(k, k.first_room + room, lesson.day).busy & lesson.bits == 0


@jit
def random_sibling(k: Record, lesson: Record) -> Record:
    """A lesson that shares a code with this one, or this one itself."""
    section = SECTION(k, lesson.section)
    return LESSON(k, sibling(k, section, below(k, section.n_siblings)))


@inlined
def sibling(k: Record, section: Record, place: int) -> int:
    """One of the lessons that share a code with those of a row of `sections`."""
    return number(k, section.siblings + place) if HAS_ROSTERS else section.first_lesson + place


@jit
def random_room(k: Record, lesson: Record) -> int:
    """Often the room of another lesson of the section, else any, with a leaning to the cheaper ones."""
    kind, draw = KIND(k, lesson.kind), below(k, 4)
    if draw < 2:
        room = random_sibling(k, lesson).room
        if room != NONE and room != lesson.room:
            return room
    among = kind.n_rooms if draw & 1 else below(k, kind.n_rooms) + 1
    return number(k, kind.rooms + below(k, among))


@jit
def free_room(k: Record, index: int, first_choice: int, second_choice: int) -> int:
    """A room for a lesson that has a time: one of the two choices, else the cheapest free one, else NONE."""
    lesson = LESSON(k, index)
    kind = KIND(k, lesson.kind)
    if not kind.needs_room:
        return NONE
    for room in (first_choice, second_choice):
        if is_free(k, index, room):
            return room
    for entry in range(kind.rooms, kind.rooms + kind.n_rooms):
        if is_free(k, index, number(k, entry)):
            return number(k, entry)
    return NONE
