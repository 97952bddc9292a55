"""The counts of phase 2: the slots that lessons need, against those of their teachers, cohorts and rooms."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..classes.candidates import forced_assignment
from ..classes.layouts import Bundle, ClassKind, bundles_of
from ..classes.placements import allowed_starts, placements_of
from ..classes.room_fit import RoomFinder
from ..classes.spec import ClassSpec
from ..common.groups import group, group_many
from ..domain.entities import Ref
from ..domain.explanation import Shortage
from ..domain.meetings import Times
from ..domain.names import Names
from ..domain.problem import Problem
from ..domain.weeks import Weeks, week_groups
from ..scoring.violation import refs
from ..text.language import tr
from ..text.words import count, listing, shift_name
from .pools import pools_to_try


@dataclass(frozen=True)
class _Demand:
    """The slots that classes with the same people must fill, and every slot and room open to them."""

    spec: ClassSpec
    needed: int
    slots: Times
    rooms: frozenset[str] | None  # None unless every class takes one


def slot_shortages(problem: Problem, names: Names) -> list[Shortage]:
    """Every count of phase 2 that fails, with only the teachers who are beyond choice."""
    finder = RoomFinder(problem)
    checked = [_Reach(problem, bundle, finder) for bundle in bundles_of(forced_assignment(problem))]
    found = [_no_place(problem, names, reach.stuck) for reach in checked if reach.stuck]
    for weeks in week_groups(problem.calendar.all_weeks, (k.weeks for reach in checked for k in reach.slots)):
        demands = [demand for reach in checked if not reach.stuck for demand in reach.demands(weeks)]
        found += [*_full_cohorts(problem, names, demands), *_full_teachers(problem, names, demands)]
        found += _full_rooms(problem, names, demands)
    return found


class _Reach:
    """The slots and rooms that each kind of a bundle could take. If no layout fits, a kind is `stuck`."""

    def __init__(self, problem: Problem, bundle: Bundle, finder: RoomFinder) -> None:
        self.slots: dict[ClassKind, Times] = {}
        self._rooms: dict[ClassKind, frozenset[str]] = {}
        for kind in bundle.kinds:
            placements = placements_of(problem, kind, finder)
            self.slots[kind] = frozenset(time for placement in placements for time in placement.times)
            if problem.rooms and kind.spec.request.takes_room:
                self._rooms[kind] = finder.eligible(kind.spec)
        self._layouts = [layout for layout in bundle.layouts if all(map(self.slots.get, layout.counts))]
        stuck = [] if self._layouts else [kind for kind in bundle.kinds if not self.slots[kind]]
        self.stuck = stuck[0] if stuck else None

    def demands(self, weeks: Weeks) -> Iterator[_Demand]:
        """For a group of alike weeks. Only regular classes are counted, since the others may share a slot."""
        possible = dict.fromkeys(kind for layout in self._layouts for kind in layout.counts)
        counted = (kind for kind in possible if kind.is_regular and weeks <= kind.weeks)
        for kinds in group(counted, lambda kind: (kind.spec.sections, kind.spec.teachers)).values():
            needed = min(sum(k.length * layout.counts.get(k, 0) for k in kinds) for layout in self._layouts)
            slots = frozenset().union(*(self.slots[kind] for kind in kinds))
            in_rooms = self._rooms.keys() >= set(kinds)
            rooms = frozenset().union(*(self._rooms[kind] for kind in kinds)) if in_rooms else None
            if needed:
                yield _Demand(kinds[0].spec, needed, slots, rooms)


def _no_place(problem: Problem, names: Names, kind: ClassKind) -> Shortage:
    spec, name = kind.spec, " + ".join(names.of("section", code) for code in kind.spec.sections)
    people = refs("teacher", spec.teachers) + refs("cohort", spec.cohorts)
    who = refs("section", spec.sections) + people
    if allowed_starts(problem, kind):
        text = tr("No room is suitable and open for a lesson of section {id}.", id=name)
        students = [count(spec.request.students, "student")] if spec.request.students else []
        text += "".join(" " + tr("It has {students}.", students=each) for each in students)
        among = tr("No room is suitable and open for these"), names.of("section", spec.sections[0], *students)
        return Shortage(2, text, who, "no_room", among)
    text = tr(
        "No time fits a lesson of {length} of section {id}, given its shift, its pins and the "
        "availability of {who}.",
        length=count(kind.length, "slot"),
        id=name,
        who=listing(names.of(*ref) for ref in who),
    )
    heading = tr("No time fits these, given their shifts, their pins and everyone's availability")
    entry = names.of("section", spec.sections[0], *(names.of(*ref) for ref in people))
    return Shortage(2, text, who, "no_time", (heading, entry))


def _full_cohorts(problem: Problem, names: Names, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    for cohort, own in group_many(demands, lambda demand: demand.spec.cohorts).items():
        if limits := [
            setting.max for setting in problem.settings_of("cohort_overlap") if setting.binds(cohort)
        ]:
            yield from _overfull(
                problem, names, Ref("cohort", cohort), own, min(limits), len(problem.calendar.days)
            )


def _full_teachers(problem: Problem, names: Names, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    for teacher, own in group_many(demands, lambda demand: demand.spec.teachers).items():
        limits = (setting.max for setting in problem.settings_of("teacher_days") if setting.binds(teacher))
        yield from _overfull(
            problem, names, Ref("teacher", teacher), own, 1, min([len(problem.calendar.days), *limits])
        )


def _overfull(
    problem: Problem, names: Names, owner: Ref, demands: Sequence[_Demand], at_once: int, days: int
) -> Iterator[Shortage]:
    """The smallest set of slots that must hold more of the owner's lessons than it can."""
    for pool in pools_to_try(demand.slots for demand in demands):
        confined = [demand for demand in demands if demand.slots <= pool]
        sections = _codes(confined)
        by_day = Counter(day for day, _ in pool)
        needed, room = (
            sum(demand.needed for demand in confined),
            at_once * sum(n for _, n in by_day.most_common(days)),
        )
        if needed > room:
            values = {
                "id": names.of(*owner),
                "needed": _slots(problem, needed, pool),
                "sections": names.some("section", sections),
                "room": room,
            }
            if owner.kind == "cohort":
                text = tr("Cohort {id} needs {needed} for {sections}, but has only {room}.", **values)
            elif days < len(by_day):
                limit = count(days, "day")
                text = tr(
                    "Teacher {id} needs {needed} for {sections}, but has only {room} in {limit}.",
                    limit=limit,
                    **values,
                )
            else:
                text = tr("Teacher {id} needs {needed} for {sections}, but has only {room}.", **values)
            yield Shortage(2, text, (owner, *refs("section", sections)), owner.kind)
            return


def _full_rooms(problem: Problem, names: Names, demands: Sequence[_Demand]) -> Iterator[Shortage]:
    alike = group((demand for demand in demands if demand.rooms), lambda d: (d.rooms or frozenset(), d.slots))
    windows = pools_to_try((slots for _, slots in alike))
    for rooms in pools_to_try((rooms for rooms, _ in alike)):
        confined = [key for key in alike if key[0] <= rooms]
        for pool in windows:
            inside = [demand for key in confined if key[1] <= pool for demand in alike[key]]
            needed, sections = sum(demand.needed for demand in inside), _codes(inside)
            if needed > (room := sum(len(pool - problem.rooms[each].unavailable) for each in rooms)):
                text = tr(
                    "{sections} need {needed}, but the rooms that suit them ({rooms}) have only {room}.",
                    sections=names.some("section", sections),
                    needed=_slots(problem, needed, pool),
                    rooms=names.some("room", sorted(rooms)),
                    room=room,
                )
                yield Shortage(2, text, refs("room", sorted(rooms)) + refs("section", sections), "room")
                return


def _slots(problem: Problem, number: int, pool: Times) -> str:
    shifts = {problem.calendar.slots[slot].shift for _, slot in pool}
    if len(shifts) == 1 and len({slot.shift for slot in problem.calendar.slots}) > 1:
        return tr("{n} {shift} slots", n=number, shift=shift_name(shifts.pop()))
    return count(number, "slot")


def _codes(demands: Iterable[_Demand]) -> list[str]:
    return [code for demand in demands for code in demand.spec.sections]
