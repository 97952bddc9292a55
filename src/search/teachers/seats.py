"""Phase 1 compiled for the search: the seats to fill, who may fill each, and the limits that they claim."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...classes.candidates import required_teachers, teachers_for, teachers_needed
from ...classes.claims import Claim, Limit
from ...classes.known_times import known_times
from ...classes.prices import Prices
from ...common.groups import connected, group_many
from ...domain.courses import Course
from ...domain.plans import Assignment
from ...domain.problem import Problem
from ...domain.rules import CATALOGUE
from .hours import Hours

NOBODY = ""
"""The holder of a seat that is vacant."""

Bar = tuple[str, frozenset[str], int]
"""A teacher may have no more than so many of these sections."""

_ONCE, _BAR = "once", "bar"  # limits of the search's own: one seat of a course each, and a `Bar`


@dataclass(frozen=True, eq=False)
class Seat:
    """The place of one teacher in a course, or in several that must have the same.

    `prices` has the teachers who rank it, and NOBODY if it may stay vacant. `claims` are by number: a limit,
    an item and an amount.
    """

    courses: tuple[Course, ...]
    steps: int
    share: float  # how many times a teacher's `unlisted` price it costs
    candidates: Sequence[str]
    allowed: frozenset[str]
    prices: Mapping[str, float]
    claims: Sequence[tuple[int, int, int]]


class Seats:
    """The seats of a problem. A teacher's room under a limit is asked for only when they first claim it."""

    def __init__(self, problem: Problem, bars: Sequence[Bar] = ()) -> None:
        self.problem, self.hours, self.prices = problem, Hours(problem), Prices(problem)
        self._known, self._bars = known_times(problem), bars
        self._barred = group_many(range(len(bars)), lambda number: bars[number][1])
        self._limits: dict[Limit, int] = {}
        self._items: dict[object, int] = {}
        self._sets: dict[int, tuple[Sequence[str], frozenset[str]]] = {}
        open_courses = (course for course in problem.courses.all if course.open_sections)
        self.all = [seat for linked in connected(open_courses, self._links) for seat in self._seats(linked)]
        given = group_many(problem.courses.all, lambda course: course.given_teachers)
        self.given_claims = {name: self._given_claims(name, given.get(name, ())) for name in problem.teachers}

    def price(self, seat: Seat, teacher: str) -> float:
        price = seat.prices.get(teacher)
        return seat.share * self.prices.unlisted[teacher] if price is None else price

    def can_take(self, teacher: str, seat: Seat) -> bool:
        """Whether the teacher may fill the seat and is free for it, whatever else they have."""
        return teacher in seat.allowed and all(self._known.can_take(teacher, c) for c in seat.courses)

    def holders_in(self, partial: Assignment) -> dict[Seat, str]:
        """The seats that an assignment fills with a teacher who can take them."""
        left = {s.courses[0]: list(partial.main_teachers(s.courses[0].open_sections[0])) for s in self.all}
        holders = {}
        for seat in self.all:
            own = left[seat.courses[0]]
            if teacher := next((each for each in own if self.can_take(each, seat)), None):
                own.remove(teacher)
                holders[seat] = teacher
        return holders

    def rooms(self, teacher: str, number: int) -> tuple[int | None, list[tuple[int, float]]]:
        """A teacher's hard room under a limit, if any; and each soft one, with its weight."""
        limit = self._listed_limits[number]
        if limit.rule == _ONCE:
            return 1, []
        if limit.rule == _BAR:
            barred, _, most = self._bars[int(str(limit.key))]
            return most if barred == teacher else None, []
        if limit.rule not in CATALOGUE or CATALOGUE[limit.rule].phase > 1:
            return self._known.room(teacher, limit), []
        return self._rule_rooms(teacher, limit, number)

    def least_cost(self) -> float:
        """A bound: each course at its cheapest, and the lowest workload as high as the hours allow."""
        lowest = self.problem.settings_of("lowest_load")
        return self.least_prices() - sum((s.weight or 0) * self.hours.highest_level(s) for s in lowest)

    def least_prices(self) -> float:
        """What the courses cost if each has its cheapest teacher or vacancy."""
        problem, unlisted = self.problem, min(self.prices.unlisted.values(), default=0)
        least: float = 0
        for course in (course for course in problem.courses.all if course.open_sections):
            able = self._as_set(teachers_for(problem, course))
            prices = [price for teacher, price in self.prices.listed(course).items() if teacher in able]
            prices += [unlisted] * (len(able) > len(prices))
            if teachers_needed(problem, course) < course.teacher_count:
                prices.append(self._vacancy(course) * course.teacher_count)
            least += min(prices, default=0)
        return least

    @cached_property
    def price_range(self) -> float:
        """The dearest price of preference minus the cheapest, or 1 if they are all alike."""
        prices = [price for seat in self.all for teacher, price in seat.prices.items() if teacher]
        prices += self.prices.unlisted.values()
        return (max(prices, default=0) - min(prices, default=0)) or 1

    @cached_property
    def is_exact(self) -> bool:
        """Whether a teacher's hours and prices are just the sums of their seats', with nothing shared."""
        courses = self.problem.courses
        is_alone = all(c.teacher_count == 1 and not c.given_teachers for c in courses.all if c.open_sections)
        payers = (
            {charge.teacher or courses.of[charge.section] for charge in duty} for duty in courses.duties
        )
        return is_alone and all(len(own) == 1 or all(isinstance(x, str) for x in own) for own in payers)

    @cached_property
    def _listed_limits(self) -> list[Limit]:
        return list(self._limits)

    @cached_property
    def _links_of(self) -> Mapping[str, Sequence[Sequence[str]]]:
        return group_many((link.sections for link in self.problem.links_of("same_teacher")), iter)

    def _links(self, course: Course) -> list[Sequence[str]]:
        """Only courses of one teacher are moved as one. The scorer has the last word on any other link."""
        own = (link for section in course.open_sections for link in self._links_of.get(section.id, ()))
        return list(own) if course.teacher_count == 1 else []

    def _seats(self, courses: Sequence[Course]) -> Iterator[Seat]:
        problem, lead = self.problem, courses[0]
        candidates, required = self._candidates(courses), required_teachers(problem, lead)
        listed = [self.prices.listed(course) for course in courses]
        prices = {
            teacher: sum(own.get(teacher, self.prices.unlisted[teacher]) for own in listed)
            / lead.teacher_count
            for own in listed
            for teacher in own
        }
        steps = sum(self.hours.steps(problem.courses.open_hours(course)) for course in courses)
        for place in range(lead.teacher_count):
            able = required[place : place + 1] if lead.teacher_count > 1 and required[place:] else candidates
            may_lapse = all(teachers_needed(problem, course) <= place for course in courses)
            vacancy = {NOBODY: sum(map(self._vacancy, courses))} if may_lapse else {}
            claims = [claim for course in courses for claim in self._chosen_claims(course, place)]
            share = len(courses) / lead.teacher_count
            yield Seat(
                tuple(courses),
                steps,
                share,
                able,
                self._as_set(able),
                prices | vacancy,
                self._numbered(claims),
            )

    def _candidates(self, courses: Sequence[Course]) -> Sequence[str]:
        """Those who may take all the courses, and are among the given teachers of any linked section."""
        candidates = teachers_for(self.problem, courses[0])
        linked = (
            self.problem.sections[name] for course in courses for link in self._links(course) for name in link
        )
        others: list[Sequence[str]] = [section.given_teachers for section in linked if not section.is_open]
        for allowed in (*others, *(teachers_for(self.problem, course) for course in courses[1:])):
            candidates = [teacher for teacher in candidates if teacher in self._as_set(allowed)]
        return candidates

    def _as_set(self, teachers: Sequence[str]) -> frozenset[str]:
        """Many courses have the very same list, which is kept here so that its id stays its own."""
        if id(teachers) not in self._sets:
            self._sets[id(teachers)] = teachers, frozenset(teachers)
        return self._sets[id(teachers)][1]

    def _vacancy(self, course: Course) -> float:
        settings = self.problem.settings_of("unstaffed")
        weight = sum(
            s.weight or 0 for s in settings if any(s.covers(each.id) for each in course.open_sections)
        )
        return weight * self.problem.courses.open_hours(course)

    def _chosen_claims(self, course: Course, place: int) -> Iterator[Claim]:
        term = self.problem.calendar.all_weeks
        yield from self._rule_claims(course)
        yield from (claim for teaching in self._known.of_course.get(course, ()) for claim in teaching.claims)
        if course.teacher_count > 1:
            yield Claim(Limit(_ONCE, term, course), place)
        for section in course.open_sections:
            yield from (
                Claim(Limit(_BAR, term, number), section.id) for number in self._barred.get(section.id, ())
            )

    def _given_claims(self, teacher: str, courses: Iterable[Course]) -> Sequence[tuple[int, int, int]]:
        claims = [claim for course in courses for claim in self._rule_claims(course)]
        return self._numbered(
            claims + [c for each in self._known.of_teacher.get(teacher, ()) for c in each.claims]
        )

    def _rule_claims(self, course: Course) -> Iterator[Claim]:
        """The rules of phase 1 that count a teacher's areas, courses or disciplines."""
        term = self.problem.calendar.all_weeks
        claims = [
            Claim(Limit("areas_per_teacher", term), course.area),
            Claim(Limit("sections_per_area", term, course.area), course),
            *(
                Claim(Limit("one_section_per_cohort", term, c), course.discipline)
                for c in course.main_cohorts
            ),
            *([Claim(Limit("night_sections", term), course)] if "night" in course.shifts else []),
        ]
        return (claim for claim in claims if self.problem.settings_of(claim.limit.rule))

    def _rule_rooms(
        self, teacher: str, limit: Limit, number: int
    ) -> tuple[int | None, list[tuple[int, float]]]:
        rule, hard, soft = CATALOGUE[limit.rule], [], []
        own = getattr(self.problem.teachers[teacher], rule.reads[0].partition(".")[2]) if rule.reads else 1
        for setting in (
            s for s in self.problem.settings_of(limit.rule) if s.covers(teacher) and own is not None
        ):
            most = setting.max if "max" in rule.parameters else own
            if setting.weight is not None:
                soft.append((most, setting.weight))
            elif teacher in setting.accepted:
                hard.append(max(most, sum(claim[0] == number for claim in self.given_claims[teacher])))
            else:
                hard.append(most)
        return min(hard, default=None), soft

    def _numbered(self, claims: Iterable[Claim]) -> list[tuple[int, int, int]]:
        limits, items = self._limits, self._items
        return [
            (limits.setdefault(limit, len(limits)), items.setdefault((limit, item), len(items)), amount)
            for limit, item, amount in dict.fromkeys(claims)
        ]
