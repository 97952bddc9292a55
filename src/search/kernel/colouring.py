"""A first timetable, as a colouring of the conflict graph.

Lessons are the vertices and starts the colours; two lessons are adjacent if they share a teacher, a section
or a cohort that cannot overlap. The most constrained lesson goes first and takes its cheapest free colour.
Where Verçosa and Loiola's greedy pass would leave a lesson out, it evicts those in its way instead. A lesson
that has often been evicted is dearer to evict, which steers the repair out of its loops.
"""

from .fits import free_room, may_use, nth_start, random_sibling
from .native import KIND, LESSON, SECTION, Record, below, jit, number
from .records import NONE
from .rosters import n_places, rival
from .state import begin_move, drop, lift, seat, undo

_NEVER = 1 << 62


@jit
def colour(k: Record, steps: int) -> int:
    """Place up to `steps` lessons. Gives 0 once there is none left to place."""
    for _ in range(steps):
        index = _next_lesson(k)
        if index == NONE:
            return 0
        if not _take_cheapest_free_start(k, index):
            _evict_for(k, index)
    return 1


@jit
def _next_lesson(k: Record) -> int:
    for _ in range(k.n_lessons):
        index = number(k, k.by_constraint + k.next_to_colour)
        k.next_to_colour = (k.next_to_colour + 1) % k.n_lessons
        lesson = LESSON(k, index)
        if lesson.kind == NONE or not KIND(k, lesson.kind).n_starts:
            continue
        if lesson.day == NONE or (lesson.room == NONE and KIND(k, lesson.kind).needs_room):
            return index
    return NONE


@jit
def _take_cheapest_free_start(k: Record, index: int) -> bool:
    lesson = LESSON(k, index)
    kind, usual_room = KIND(k, lesson.kind), random_sibling(k, lesson).room
    begin_move(k)
    lift(k, index)
    cheapest, best, offset = _NEVER, NONE, below(k, kind.n_starts)
    for turn in range(kind.n_starts):
        position = (offset + turn) % kind.n_starts
        day, start = nth_start(k, lesson, position)
        begin_move(k)
        if _people_price(k, index, day, start) == 0:
            _put(k, index, day, start, usual_room)
            if k.cost < cheapest and (lesson.room != NONE or not kind.needs_room):
                cheapest, best = k.cost, position
            undo(k)
    if best != NONE:
        day, start = nth_start(k, lesson, best)
        _put(k, index, day, start, usual_room)
    return best != NONE


@jit
def _put(k: Record, index: int, day: int, start: int, room: int) -> None:
    lift(k, index)
    drop(k, index, day, start)
    seat(k, index, free_room(k, index, room, NONE))


@jit
def _evict_for(k: Record, index: int) -> None:
    lesson = LESSON(k, index)
    kind, section = KIND(k, lesson.kind), SECTION(k, lesson.section)
    cheapest, best, best_room = _NEVER, 0, NONE
    for position in range(kind.n_starts):
        day, start = nth_start(k, lesson, position)
        begin_move(k)
        price, room = _people_price(k, index, day, start), NONE
        if kind.needs_room and price << 8 < cheapest:
            room, room_price = _cheapest_room(k, index, day, start)
            price += room_price
        price = price << 8 | below(k, 256)  # ties fall at random
        if price < cheapest:
            cheapest, best, best_room = price, position, room
    day, start = nth_start(k, lesson, best)
    begin_move(k)
    for entry in range(section.agents, section.agents + section.n_exclusive):
        _evict(k, number(k, entry), index, day, start)
    if best_room != NONE:
        _evict(k, k.first_room + best_room, index, day, start)
    _put(k, index, day, start, best_room)


@jit
def _people_price(k: Record, index: int, day: int, start: int) -> int:
    """The price of evicting the lesson's neighbours from a time. It marks them, so that each counts once."""
    lesson, price = LESSON(k, index), 0
    section = SECTION(k, lesson.section)
    for entry in range(section.agents, section.agents + section.n_exclusive):
        for place in range(n_places(k, number(k, entry), index, day)):
            other = rival(k, number(k, entry), index, day, start, place)
            if other != NONE and LESSON(k, other).touched != k.move:
                LESSON(k, other).touched = k.move
                price += 1 + LESSON(k, other).evictions
    return price


@jit
def _cheapest_room(k: Record, index: int, day: int, start: int) -> tuple[int, int]:
    """The open room that is cheapest to clear, once the marked lessons have gone, and that price."""
    lesson = LESSON(k, index)
    kind, best, cheapest = KIND(k, lesson.kind), NONE, _NEVER >> 16
    for entry in range(kind.rooms, kind.rooms + kind.n_rooms):
        room, price = number(k, entry), 0
        if may_use(k, lesson, room, day, start):
            for place in range(n_places(k, k.first_room + room, index, day)):
                other = rival(k, k.first_room + room, index, day, start, place)
                if other != NONE and LESSON(k, other).touched != k.move:
                    price += 1 + LESSON(k, other).evictions
            if price < cheapest:
                best, cheapest = room, price
    return best, cheapest


@jit
def _evict(k: Record, who: int, index: int, day: int, start: int) -> None:
    for place in range(n_places(k, who, index, day) - 1, -1, -1):
        other = rival(k, who, index, day, start, place)
        if other != NONE:
            LESSON(k, other).evictions += 1
            lift(k, other)
