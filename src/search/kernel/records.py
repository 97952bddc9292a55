"""The kernel's memory: flat tables of integer records, and one root record that holds their addresses.

A cost is one integer: the soft cost in the low bits and the number of hard violations above them, so a
rule's weight is its scaled price or `HARD`, and both kinds of rule share all their code. A field that
names a list or a curve is an offset into the table of `numbers`.

On a plain grid an agent's day is one bit mask, and a slot holds one lesson. Where weeks, clock times, joint
classes or accepted clashes break that, a second build of the kernel serves, in which
each agent has a roster of its lessons of each day.
"""

import numpy as np

HARD_SHIFT = 40
HARD = 1 << HARD_SHIFT
NONE = -1
"""No lesson, day, room or kind; and, as a price, a start or room that is not allowed."""

# What a tally counts, beyond the first: rooms, starts, each day's shifts, or each day's lessons.
ROOMS, STARTS, SHIFTS, LESSONS = range(4)
# How the cost of a pair of sections arises: the first three compare days, the others back-to-back lessons.
SHARED_SLOTS, UNSHARED_SLOTS, SHARED_DAYS, CAMPUS, ROOM_CHANGE, WALK = range(6)
# What `execute` can be asked to do.
COLOUR, REPAIR, ANNEAL, LATE_ACCEPTANCE, SAMPLE, PLACE, PROBE = range(7)

MOVES = ("time", "time_and_room", "kempe", "reshape", "room", "section_room")
MOVE_DRAWS = 64
SPAN = 4


def _record(integers: str, **others: str) -> np.dtype[np.void]:
    return np.dtype([(name, "i8") for name in integers.split()] + list(others.items()), align=True)


TABLES = {
    # A place for a lesson. Its kind is NONE while the section's layout has fewer lessons than places.
    "lessons": _record(
        "section kind length day start bits room best_kind best_day best_start best_room touched evictions "
        "weeks begins ends reach shade"
    ),
    # `price` is that of the layout, and is carried by the kind of the layout's first lesson. `absence` is
    # what it costs to lack a time, and again a room. `weeks` has a bit for each group of alike weeks.
    # `spans` lists SPAN numbers for each start: its first atom, the atom after it, its reach, and the slots
    # that it shades. `given` lists the agents for which it may clash with another such lesson.
    "kinds": _record(
        "length price needs_room fills_room starts n_starts start_prices rooms n_rooms room_prices absence "
        "weeks spans given n_given has_given_place"
    ),
    # Its agents begin with those that hold one lesson at a time. `days` is the mask of its teaching days.
    # It `is_plain` if `screen` knows every rule that could make its lessons cheaper. With rosters, the rows
    # after the sections' own hold the layouts and agents of lessons: one for each party of each bundle.
    "sections": _record(
        "first_lesson n_lessons layouts n_layouts agents n_exclusive n_agents days day_prices "
        "time_tallies n_time_tallies room_tallies n_room_tallies pairs n_pairs neighbours n_neighbours "
        "pins n_pins ordered has_twin on_a_path is_plain siblings n_siblings"
    ),
    # Whatever has a week: each section, then parties, teachers and cohorts, then each room.
    "agents": _record(
        "exclusive has_day_terms has_week_terms idle isolated overlap_curve slots_curve lessons_curve "
        "meals n_meals span days_curve both_ends path choices n_choices cleaning "
        "roster roster_size idle_allowed isolated_allowed",
        position="f8",
    ),
    # One day of one agent, with a bit for each slot.
    "agent_days": _record("busy starts shut"),
    # One slot of one agent: the lesson in it or, if the agent can hold several, their number.
    "holders": np.dtype([("value", "i4")]),
    "tallies": _record("counts weight cells weeks"),
    "pairs": _record("other term weight", per="f8"),
    "cells": _record("value"),
    "numbers": _record("value"),
    # What the move under way has changed, as it was before.
    "journal": _record("lesson kind day start room"),
    # Where lessons are to go: filled by a move, or by the caller of PLACE and PROBE.
    "targets": _record("lesson kind day start room"),
    "history": np.dtype([("value", "f8")]),
}

ROOT = _record(
    " ".join(TABLES)
    + " n_days n_slots n_lessons n_rooms first_room morning night shift_of prices_rooms"
    + " movable n_movable by_constraint next_to_colour move_draws peak_curve peak loads load_counts picks"
    + " cost best best_is_saved cost_before move n_changes history_length history_at goal valid_moves"
    + " focus n_focus marks screens refused"
    + " n_sections n_groups group_weights n_atoms slot_of_atom n_loads depths",
    random="u8",
    temperature="f8",
    penalty="f8",
    allowance="f8",  # how far uphill the move under way may go
)
