"""An assignment compiled into classes: which must be placed, and the sets in which they come.

The exact models and the search draw their choices from here. The scorer does not, so that it stays an
independent check on them.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..common.groups import connected, group
from ..domain.entities import Section
from ..domain.meetings import ClockRange, Times
from ..domain.plans import Assignment, Lesson, Schedule, joint_classes
from ..domain.weeks import Weeks
from .spec import ClassSpec, class_spec


@dataclass(frozen=True, eq=False)
class ClassKind:
    """Classes that are interchangeable, in one choice of their weeks.

    `indices` are the lessons that it stands for, under each of its codes. It is empty where an index is just
    the lesson's order in the week and no pin depends on it. `at` holds its allowed starts; None allows any.
    """

    spec: ClassSpec
    length: int
    weeks: Weeks
    indices: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    at: Times | None = None
    clock: ClockRange | None = None

    @cached_property
    def is_regular(self) -> bool:
        """Whether it clashes with every other regular class of its teachers that counts for the same slot.

        One off the grid may only touch that slot, and one with a given time may have its clash accepted.
        """
        return self.clock is None and not self.spec.has_given_time

    def matches(self, lesson: Lesson, term: Weeks) -> bool:
        """Whether a lesson of one of its codes is of this kind."""
        is_listed = not self.indices or lesson.index in self.indices[lesson.section]
        return lesson.length == self.length and is_listed and self.weeks == frozenset(lesson.weeks or term)


@dataclass(frozen=True)
class Layout:
    """One full set of a bundle's classes: how many of each kind, and what `split_cost` counts for it."""

    counts: Mapping[ClassKind, int]
    cost: float = 0


@dataclass(frozen=True, eq=False)
class Bundle:
    """Classes whose layout is one choice: a split, a pattern, a set of weeks. Most often they are a section.

    It `is_ordered` if a pin names one of its lessons by their order in the week, which a plan must then keep.
    """

    layouts: Sequence[Layout]
    sections: tuple[str, ...]
    is_ordered: bool = False

    @cached_property
    def kinds(self) -> list[ClassKind]:
        """Those of all its layouts, once each."""
        return list(dict.fromkeys(kind for layout in self.layouts for kind in layout.counts))

    @cached_property
    def most_lessons(self) -> int:
        """The classes in its longest layout."""
        return max((sum(layout.counts.values()) for layout in self.layouts), default=0)

    def slots_range(self, kinds: Iterable[ClassKind]) -> tuple[int, int]:
        """The fewest and the most slots that classes of these kinds take together, in any layout."""
        own = set(kinds)
        totals = [sum(k.length * n for k, n in layout.counts.items() if k in own) for layout in self.layouts]
        return min(totals, default=0), max(totals, default=0)


def bundles_of(assignment: Assignment) -> Iterator[Bundle]:
    """Every class that must be placed, in one bundle or another."""
    problem, done = assignment.problem, set[str]()
    timed = [section for section in problem.sections.values() if section.hours]
    joined = connected((s for s in timed if s.id in problem.joins), lambda s: problem.joins.partners(s.id))
    component_of = {section.id: component for component in joined for section in component}
    for section in timed:
        if section.id not in done:
            sections = component_of.get(section.id, [section])
            done.update(each.id for each in sections)
            if section.lessons is None:
                yield _unlisted(assignment, sections)
            else:
                yield from _listed(assignment, sections)


def settled_kinds(schedule: Schedule) -> Iterator[tuple[ClassKind, Lesson]]:
    """A kind for each class of a timetable, held to the time that it has there, with one of its lessons."""
    calendar = schedule.problem.calendar
    for lesson, *_ in joint_classes(schedule.problem, schedule.lessons):
        spec, meeting = class_spec(schedule.assignment, *lesson.key, lesson.length), lesson.meeting(calendar)
        clock = (meeting.begins, meeting.ends) if meeting.off_grid else None
        yield (
            ClassKind(spec, lesson.length, meeting.weeks, _indices([spec]), frozenset({lesson.time}), clock),
            lesson,
        )


def _listed(assignment: Assignment, sections: Sequence[Section]) -> Iterator[Bundle]:
    """The bundles of sections that list their lessons, and that share classes if they are several."""
    specs: dict[Hashable, ClassSpec] = {}
    for section in sections:
        for index, lesson in enumerate(section.lessons or ()):
            if (members := assignment.problem.joins.members(section.id, index)) not in specs:
                specs[members] = class_spec(assignment, section.id, index, lesson.length)
    for tied in connected(specs.values(), _ties):
        alike = group(tied, _likeness).values()
        choices = tied[0].weeks if len(tied[0].weeks) > 1 else [None]
        layouts = [Layout({_listed_kind(same, weeks): len(same) for same in alike}) for weeks in choices]
        yield Bundle(layouts, tuple(dict.fromkeys(code for spec in tied for code in spec.sections)))


def _ties(spec: ClassSpec) -> list[Hashable]:
    """What a class shares with the others of its bundle: a section's choice of weeks, or else its codes."""
    if len(spec.weeks) == 1:
        return [spec.sections]
    return [section.id for section, _, own in spec.members if not own.weeks] or [spec]


def _likeness(spec: ClassSpec) -> Hashable:
    """Equal for classes of one bundle that could swap places unnoticed."""
    is_named = any(pin.lesson is not None for pin in spec.pins)
    if is_named or spec.has_given_time:
        return spec
    return tuple((section.id, own) for section, _, own in spec.members)


def _listed_kind(same: Sequence[ClassSpec], weeks: Weeks | None) -> ClassKind:
    spec = same[0]
    starts = [own.at for _, _, own in spec.members if own.at is not None]
    clock = next((own.clock for _, _, own in spec.members if own.clock), None)
    at = frozenset.intersection(*starts) if starts else None
    return ClassKind(spec, spec.members[0].spec.length, weeks or spec.weeks[0], _indices(same), at, clock)


def _indices(specs: Sequence[ClassSpec]) -> dict[str, tuple[int, ...]]:
    members = group((member for spec in specs for member in spec.members), lambda member: member.section.id)
    return {code: tuple(member.number for member in own) for code, own in members.items()}


def _unlisted(assignment: Assignment, sections: Sequence[Section]) -> Bundle:
    """The bundle of a section, or of several joined whole, whose lessons come from patterns or splits."""
    problem, lead = assignment.problem, sections[0]
    pins = [pin for section in sections for pin in problem.pins_of(section.id) if pin.lesson is not None]
    fewest = 1 + max((pin.lesson or 0 for pin in pins if pin.times or pin.room), default=0)
    kinds: dict[Hashable, ClassKind] = {}

    def kind(weeks: Weeks, length: int, index: int | None, at: Times | None) -> ClassKind:
        if (key := (weeks, length, index, at)) not in kinds:
            spec = class_spec(assignment, lead.id, index or 0, length)
            kinds[key] = ClassKind(spec, length, weeks, {} if index is None else _indices([spec]), at)
        return kinds[key]

    layouts = [
        Layout(Counter(kind(weeks, *lesson) for lesson in lessons), cost)
        for weeks in lead.weeks or (problem.calendar.all_weeks,)
        for lessons, cost in _cuts_of(lead, numbered=bool(pins))
        if len(lessons) >= fewest
    ]
    return Bundle(layouts, tuple(section.id for section in sections), bool(pins) and not lead.patterns)


def _cuts_of(
    section: Section, numbered: bool
) -> Iterator[tuple[list[tuple[int, int | None, Times | None]], float]]:
    """Each way to cut a section into lessons (a length, any index, any set start), and its cost."""
    for pattern in section.patterns:
        lessons = enumerate(pattern.lessons)
        yield (
            [(length, n if numbered else None, frozenset({time})) for n, (time, length) in lessons],
            pattern.cost,
        )
    for split in section.splits:
        for order in _orders(Counter(split.lengths)) if numbered else [split.lengths]:
            yield [(length, n if numbered else None, None) for n, length in enumerate(order)], split.cost


def _orders(lengths: Counter[int]) -> Iterator[tuple[int, ...]]:
    """The distinct permutations of a multiset."""
    if len(lengths) == 1:
        yield tuple(lengths.elements())
        return
    for first in lengths:
        for rest in _orders(lengths - Counter([first])):
            yield (first, *rest)
