"""The moves. Each changes the plan through the journal and says whether it came off; if not, it is undone."""

from .build import HAS_ROSTERS
from .fits import (
    SEVERAL,
    blocker,
    fits,
    free_room,
    in_the_way,
    is_free,
    may_start,
    may_use,
    nth_start,
    random_room,
    random_sibling,
    random_start,
    sibling,
)
from .native import (
    CELL,
    CHANGE,
    KIND,
    LESSON,
    PAIR,
    SECTION,
    TARGET,
    Record,
    below,
    holder,
    jit,
    number,
)
from .parameters import MOVE
from .records import MOVE_DRAWS, MOVES, NONE, UNSHARED_SLOTS
from .rosters import n_places, rival, roster
from .screen import room_is_too_dear, swap_is_too_dear
from .state import drop, lift, remember, seat, set_kind, unseat

TIME, TIME_AND_ROOM, KEMPE, RESHAPE, ROOM, SECTION_ROOM = range(len(MOVES))


@jit
def random_move(k: Record) -> bool:
    """Draw a lesson and a move from its neighbourhood, and make it. False if it did not come off."""
    index = number(k, k.movable + below(k, k.n_movable))
    if k.n_focus and below(k, MOVE.focus_odds):
        index = CELL(k, k.focus + below(k, k.n_focus)).value
    lesson, move = LESSON(k, index), number(k, k.move_draws + below(k, MOVE_DRAWS))
    if lesson.kind == NONE:
        return False
    section = SECTION(k, lesson.section)
    # With one layout and nothing that ties its lessons together, moving them one by one does as well.
    moves_as_one = section.n_layouts > 1 or section.n_time_tallies > 0
    if (move == RESHAPE and moves_as_one) or KIND(k, lesson.kind).n_starts == 0:
        return _reshape(k, section)
    needs_room = KIND(k, lesson.kind).needs_room != 0
    if move >= ROOM and lesson.day != NONE:
        return needs_room and _move_rooms(k, index, random_room(k, lesson), move == SECTION_ROOM)
    day, start = random_start(k, lesson)
    if day == lesson.day and start == lesson.start:
        return False
    if lesson.day != NONE and (move == KEMPE or (section.has_twin and below(k, 2))):
        return _kempe(k, index, day, start)
    room = random_room(k, lesson) if needs_room and move == TIME_AND_ROOM else NONE
    return _move_time(k, index, day, start, lesson.room if k.prices_rooms and below(k, 2) else room)


@jit
def _move_time(k: Record, index: int, day: int, start: int, room: int) -> bool:
    """Move a lesson, into `room` unless that is NONE. One lesson in its way takes its old place."""
    lesson, other = LESSON(k, index), NONE
    if room != NONE:
        if not may_use(k, lesson, room, day, start):
            return False
        other = in_the_way(k, k.first_room + room, index, day, start, NONE)
    if other != SEVERAL:
        other = blocker(k, index, day, start, other)
    if other == SEVERAL:
        return False
    old_day, old_start, old_room = lesson.day, lesson.start, lesson.room
    other_room, swaps = NONE, False
    if other != NONE:
        other_room = LESSON(k, other).room
        if LESSON(k, other).length != lesson.length and below(k, 2):
            old_start += lesson.length - LESSON(k, other).length  # line up their ends, not their starts
        swaps = may_start(k, LESSON(k, other), old_day, old_start)
        swaps = swaps and blocker(k, other, old_day, old_start, index) != SEVERAL
        if not swaps and old_day != NONE and below(k, MOVE.eviction_odds):
            return False
    if (swaps or other == NONE) and swap_is_too_dear(k, index, day, start, room, other):
        return False
    if other != NONE:
        lift(k, other)
    lift(k, index)
    drop(k, index, day, start)
    seat(k, index, free_room(k, index, old_room if room == NONE else room, other_room))
    return not swaps or _place(k, other, old_day, old_start, other_room, old_room)


@jit
def _place(k: Record, index: int, day: int, start: int, first_room: int, second_room: int) -> bool:
    if not fits(k, index, day, start):
        return False
    drop(k, index, day, start)
    seat(k, index, free_room(k, index, first_room, second_room))
    return True


@jit
def _move_rooms(k: Record, index: int, room: int, whole_section: bool) -> bool:
    """Move a lesson, or all of its section, into a room. Whoever is there gets the room that was left."""
    section = SECTION(k, LESSON(k, index).section)
    for turn in range(section.n_siblings if whole_section else 1):
        mover = sibling(k, section, turn) if whole_section else index
        lesson = LESSON(k, mover)
        if (
            lesson.day == NONE
            or lesson.room == room
            or not may_use(k, lesson, room, lesson.day, lesson.start)
        ):
            continue
        if not whole_section:
            other = in_the_way(k, k.first_room + room, mover, lesson.day, lesson.start, NONE)
            if other != SEVERAL and room_is_too_dear(k, mover, room, other):
                return False
        left, displaced = lesson.room, 0
        unseat(k, mover)
        for place in range(n_places(k, k.first_room + room, mover, lesson.day) - 1, -1, -1):
            other = rival(k, k.first_room + room, mover, lesson.day, lesson.start, place)
            if other != NONE:
                unseat(k, other)
                TARGET(k, displaced).lesson = other
                displaced += 1
        seat(k, mover, room)
        for position in range(displaced):
            other = TARGET(k, position).lesson
            seat(k, other, free_room(k, other, left, NONE))
    return k.n_changes > 0


@jit
def _kempe(k: Record, index: int, day: int, start: int) -> bool:
    """Shift a lesson, shift those in its way by as much in the other direction, and so on.

    The journal is the chain, and `targets` holds where each of its lessons goes.
    """
    _add_to_chain(k, index, day - LESSON(k, index).day, start - LESSON(k, index).start)
    position = 0
    while position < k.n_changes:
        if k.n_changes > MOVE.max_chain or not _extend_chain(k, position):
            k.n_changes = 0  # nothing has changed yet
            return False
        position += 1
    for position in range(k.n_changes):
        lift(k, CHANGE(k, position).lesson)
    for position in range(k.n_changes):
        target = TARGET(k, position)
        if not fits(k, target.lesson, target.day, target.start):
            return False
        drop(k, target.lesson, target.day, target.start)
        if is_free(k, target.lesson, CHANGE(k, position).room):
            seat(k, target.lesson, CHANGE(k, position).room)
    for position in range(k.n_changes):
        lesson = LESSON(k, CHANGE(k, position).lesson)
        if lesson.room == NONE:
            room = free_room(k, CHANGE(k, position).lesson, random_sibling(k, lesson).room, NONE)
            seat(k, CHANGE(k, position).lesson, room)
    return True


@jit
def _extend_chain(k: Record, position: int) -> bool:
    target = TARGET(k, position)
    lesson = LESSON(k, target.lesson)
    section, days, slots = SECTION(k, lesson.section), target.day - lesson.day, target.start - lesson.start
    if not may_start(k, lesson, target.day, target.start):
        return False
    for entry in range(section.agents, section.agents + section.n_exclusive):
        who = number(k, entry)
        for place in range(n_places(k, who, target.lesson, target.day)):
            _add_to_chain(k, rival(k, who, target.lesson, target.day, target.start, place), -days, -slots)
    for entry in range(section.pairs, section.pairs + section.n_pairs * section.has_twin):
        if PAIR(k, entry).term == UNSHARED_SLOTS:  # a section linked to the same time comes along
            for place in range(n_places(k, PAIR(k, entry).other, target.lesson, lesson.day)):
                _add_to_chain(k, _twin(k, PAIR(k, entry).other, lesson, place), days, slots)
    return True


@jit
def _twin(k: Record, who: int, lesson: Record, place: int) -> int:
    """What a section holds in one of its places, if that is in the lesson's slots, in whichever weeks."""
    if not HAS_ROSTERS:
        return holder(k, who, lesson.day, lesson.start + place).value
    other = CELL(k, roster(k, who, lesson.day) + 1 + place).value
    return other if LESSON(k, other).bits & lesson.bits else NONE


@jit
def _add_to_chain(k: Record, index: int, days: int, slots: int) -> None:
    if index != NONE and LESSON(k, index).touched != k.move:
        target, lesson = TARGET(k, k.n_changes), LESSON(k, index)
        target.lesson, target.day, target.start = index, lesson.day + days, lesson.start + slots
        remember(k, index)


@jit
def _reshape(k: Record, section: Record) -> bool:
    """Lay a section's week out afresh, in any of its layouts."""
    layout = section.layouts + below(k, section.n_layouts) * section.n_lessons
    room = LESSON(k, section.first_lesson).room
    for place in range(section.n_lessons):
        lift(k, section.first_lesson + place)
        set_kind(k, section.first_lesson + place, number(k, layout + place))
    start, aligned = NONE, below(k, 4) > 0
    for index in range(section.first_lesson, section.first_lesson + section.n_lessons):
        if LESSON(k, index).kind != NONE:
            day, start = _free_start(k, index, start if aligned else NONE)
            if not _place(k, index, day, start, room, NONE):
                return False
    return True


@jit
def _free_start(k: Record, index: int, wanted_start: int) -> tuple[int, int]:
    """A random start that fits: if it can be had, on a new day and in the slot that is wanted."""
    lesson = LESSON(k, index)
    for attempt in range(MOVE.reshape_tries if KIND(k, lesson.kind).n_starts else 0):
        day, start = nth_start(k, lesson, below(k, KIND(k, lesson.kind).n_starts))
        choosy = attempt < MOVE.reshape_tries // 2
        if choosy and wanted_start != NONE:
            start = wanted_start
        if not (choosy and SECTION(k, lesson.section).days >> day & 1) and fits(k, index, day, start):
            return day, start
    return NONE, NONE
