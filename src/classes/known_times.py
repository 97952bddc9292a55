"""What is known of the times before there is a timetable, as limits on what one teacher can be given.

A class *claims* part of some limits of whoever teaches it: an atom if its time is fixed, a day or a shift if
it is sure to meet in that one, and so many of the slots of any shift that it is confined to. Only what holds
in every timetable is claimed, so an assignment that passes a limit has none.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, cast

from immutabledict import immutabledict

from ..common.groups import group, group_many
from ..domain.atoms import Atoms
from ..domain.calendar import SECTION_SHIFTS
from ..domain.courses import Course
from ..domain.meetings import Meeting, Times
from ..domain.problem import Problem
from ..domain.weeks import Weeks, week_groups
from .candidates import part_of_assignment
from .claims import CLASH, FREE_SLOTS, Claim, Limit, allowed, class_claims
from .layouts import Bundle, ClassKind, bundles_of
from .placements import allowed_starts, placed

Options = frozenset[Meeting]
"""The times that are open to a class."""


class Timing(NamedTuple):
    """The times that some classes could take: for each of their layouts, each class's options and count."""

    layouts: frozenset[tuple[tuple[Options, int], ...]]

    def fits(self, is_open: Callable[[Meeting], bool]) -> bool:
        """Whether some layout has, for each class, a time that `is_open` accepts."""
        return any(all(any(map(is_open, options)) for options, _ in layout) for layout in self.layouts)


@dataclass(frozen=True, eq=False)
class Teaching:
    """The classes of one bundle that have the same codes and teachers, and what they ask of a teacher."""

    sections: tuple[str, ...]
    given: tuple[str, ...]
    excused: tuple[str, ...]  # those of the given teachers whose faults here are accepted
    courses: tuple[Course, ...]  # whose chosen teachers are busy in them
    timing: Timing
    claims: Sequence[Claim]


class KnownTimes:
    """The teachings of a problem by course and by given teacher, and each teacher's room under each limit."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._calendar = problem, problem.calendar
        self._bare = part_of_assignment(_always_available(problem), {})
        bundles = list(bundles_of(self._bare))
        kinds = [kind for bundle in bundles for kind in bundle.kinds]
        off_grid = (placed(self._calendar, k, start) for k in kinds if k.clock for start in k.at or ())
        self.atoms = Atoms(self._calendar, off_grid)
        self._groups = week_groups(self._calendar.all_weeks, (kind.weeks for kind in kinds))
        self._known: dict[Hashable, object] = {}
        teachings = [teaching for bundle in bundles for teaching in self._teachings(bundle)]
        self.of_course = group_many(teachings, lambda teaching: teaching.courses)
        self.of_teacher = group_many(teachings, lambda teaching: teaching.given)

    def fits(self, teacher: str, teaching: Teaching) -> bool:
        """Whether the teacher's own availability leaves these classes any time."""
        blocked = self._blocked[teacher]
        if not blocked or teacher in teaching.excused:
            return True
        if (key := (blocked, teaching.timing)) not in self._known:
            self._known[key] = teaching.timing.fits(lambda meeting: blocked.isdisjoint(meeting.times))
        return bool(self._known[key])

    def can_take(self, teacher: str, course: Course) -> bool:
        """Whether that holds for all the classes in which a course's chosen teachers are busy."""
        teachings = self.of_course.get(course, ()) if self._blocked[teacher] else ()
        return all(self.fits(teacher, teaching) for teaching in teachings)

    def room(self, teacher: str, limit: Limit) -> int | None:
        """The most that a teacher may have under a limit, or None if no hard rule sets any."""
        if limit.rule == FREE_SLOTS:
            most: int | None = self.free_slots(teacher, cast(frozenset[int], limit.key))
        elif limit.rule == CLASH:
            most = 1
        else:
            hard = (s for s in self._problem.settings_of(limit.rule) if s.is_hard and s.covers(teacher))
            most = min((n for setting in hard if (n := allowed(setting, limit)) is not None), default=None)
        if most is None or not self._problem.accept_given:
            return most
        return max(most, self._given_use(teacher).get(limit, 0))

    def free_slots(self, teacher: str, slots: frozenset[int]) -> int:
        """How many of these slots of the day a teacher can teach in a week, within their limits on days."""
        days, a_day = (self._most(teacher, rule) for rule in ("teacher_days", "teacher_day_slots"))
        if (key := (self._blocked[teacher], slots, days, a_day)) not in self._known:
            shut = self._blocked[teacher] | self._calendar.closed
            by_day = (sum((day, n) not in shut for n in slots) for day in range(len(self._calendar.days)))
            counts = sorted((free if a_day is None else min(free, a_day) for free in by_day), reverse=True)
            self._known[key] = sum(counts[:days])
        return cast(int, self._known[key])

    def _most(self, teacher: str, rule: str) -> int | None:
        return min((s.max for s in self._problem.settings_of(rule) if s.binds(teacher)), default=None)

    def _given_use(self, teacher: str) -> Mapping[Limit, int]:
        if (key := ("given", teacher)) not in self._known:
            self._known[key] = use_of(self.of_teacher.get(teacher, ()))
        return cast(Mapping[Limit, int], self._known[key])

    @cached_property
    def _blocked(self) -> Mapping[str, Times]:
        """The slots that each teacher cannot teach. Equal sets are one object, which is quick to look up."""
        distinct: dict[Times, Times] = {}
        blocked = {}
        for name, teacher in self._problem.teachers.items():
            shunned = self._calendar.times if self._problem.is_hard("teacher_avoid", name) else ()
            times = teacher.unavailable.union(filter(teacher.shuns, shunned))
            blocked[name] = distinct.setdefault(times, times)
        return blocked

    @cached_property
    def windows(self) -> list[frozenset[int]]:
        """The parts of the day whose slots are counted: each shift, the daytime, and the whole."""
        slots_of = self._calendar.slots_of
        parts = (
            frozenset(n for shift in shifts for n in slots_of(shift)) for shifts in SECTION_SHIFTS.values()
        )
        return list(dict.fromkeys(filter(None, parts)))

    def _teachings(self, bundle: Bundle) -> Iterator[Teaching]:
        options = {kind: self._options(kind) for kind in bundle.kinds}
        layouts = [layout for layout in bundle.layouts if all(map(options.get, layout.counts))]
        # A bundle that fits nowhere, whoever teaches it, is for phase 2 to report.
        for (sections, given, courses), kinds in group(bundle.kinds if layouts else (), self._people).items():
            classes = (
                tuple((options[k], layout.counts[k]) for k in kinds if k in layout.counts)
                for layout in layouts
            )
            timing, spec = Timing(frozenset(classes)), kinds[0].spec
            excused = tuple(t for t in given if any(kind.spec.is_given_for("teacher", t) for kind in kinds))
            sure = self._sure_claims(timing, spec.cohorts, all(kind.is_regular for kind in kinds))
            claims = [Claim(limit, kinds[0] if item is None else item, n) for limit, item, n in sure]
            yield Teaching(sections, given, excused, courses, timing, claims)

    def _people(self, kind: ClassKind) -> tuple[tuple[str, ...], tuple[str, ...], tuple[Course, ...]]:
        sections, course_of = self._problem.sections, self._problem.courses.of
        is_open = (s.id for s, _, own in kind.spec.members if own.teachers is None and sections[s.id].is_open)
        return (
            kind.spec.sections,
            kind.spec.teachers,
            tuple(dict.fromkeys(map(course_of.__getitem__, is_open))),
        )

    def _options(self, kind: ClassKind) -> Options:
        spec, cohorts = kind.spec, self._problem.cohorts
        own = tuple(
            (section.shift, section.unavailable, lesson.as_typed) for section, _, lesson in spec.members
        )
        away = tuple(cohorts[cohort].unavailable for cohort in spec.cohorts)
        key = (kind.at, kind.length, kind.weeks, kind.clock, own, away, spec.pins, spec.has_given_time)
        if key not in self._known:
            starts = allowed_starts(self._bare.problem, kind)
            self._known[key] = frozenset(placed(self._calendar, kind, start) for start in starts)
        return cast(Options, self._known[key])

    def _sure_claims(self, timing: Timing, cohorts: tuple[str, ...], is_regular: bool) -> list[Claim]:
        """What every layout claims. An item of None stands for the classes themselves."""
        cohorts = cohorts if self._problem.settings_of("teacher_cohort_once") else ()
        if (key := (timing, cohorts, is_regular)) not in self._known:
            by_layout = [self._claims(layout, cohorts, is_regular) for layout in timing.layouts]
            least = by_layout[0]
            for other in by_layout[1:]:
                least = least & other
            self._known[key] = sorted((Claim(limit, item, n) for (limit, item), n in least.items()), key=repr)
        return cast(list[Claim], self._known[key])

    def _claims(
        self, layout: Iterable[tuple[Options, int]], cohorts: tuple[str, ...], is_regular: bool
    ) -> Counter[tuple[Limit, Hashable]]:
        claimed: Counter[tuple[Limit, Hashable]] = Counter()
        for options, count in layout:
            for weeks in self._weeks_of(options):
                windows = self.windows if is_regular else ()
                for limit, item, n in class_claims(
                    self._problem, self.atoms, options, weeks, cohorts, windows
                ):
                    if limit.rule in (CLASH, FREE_SLOTS) or self._problem.settings_of(limit.rule):
                        claimed[limit, item] = claimed[limit, item] + n * count if item is None else n
        return claimed

    def _weeks_of(self, options: Options) -> list[Weeks]:
        return [weeks for weeks in self._groups if weeks <= next(iter(options)).weeks]


def known_times(problem: Problem) -> KnownTimes:
    """The problem's own, which is worked out once."""
    if KnownTimes not in problem.compiled:
        problem.compiled[KnownTimes] = KnownTimes(problem)
    return cast(KnownTimes, problem.compiled[KnownTimes])


def use_of(teachings: Iterable[Teaching]) -> Counter[Limit]:
    """How much of each limit these take together. An item that several claim counts once."""
    use: Counter[Limit] = Counter()
    for limit, _, amount in dict.fromkeys(claim for teaching in teachings for claim in teaching.claims):
        use[limit] += amount
    return use


def _always_available(problem: Problem) -> Problem:
    if not any(teacher.unavailable for teacher in problem.teachers.values()):
        return problem
    teachers = {name: replace(teacher, unavailable=frozenset()) for name, teacher in problem.teachers.items()}
    return replace(problem, teachers=immutabledict(teachers))
