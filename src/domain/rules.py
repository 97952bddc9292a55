"""The catalogue of configurable rules, and a problem's settings of them."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from immutabledict import immutabledict


@dataclass(frozen=True)
class Setting:
    """One use of a rule. A `weight` of None makes it hard. A rule reads only its own parameters."""

    rule: str
    weight: float | None = None
    only: frozenset[str] | None = None
    exempt: frozenset[str] = frozenset()
    max: int = 0
    min: int = 0
    per: float = 1
    hours: frozenset[float] | None = None
    ranks: tuple[float, ...] = ()
    unlisted: float = 0
    costs: Mapping[tuple[int, int], float] = field(default_factory=immutabledict)
    pairs: tuple[tuple[int, int], ...] = ()
    levels: Mapping[str, float] = field(default_factory=immutabledict)
    # Under `accept_given`, what given data alone amounts to, by entity ("" for a rule without a scope).
    given_amounts: Mapping[str, float] = field(default_factory=immutabledict)
    given_faults: frozenset[Hashable] = frozenset()  # the violations behind those amounts

    @property
    def is_hard(self) -> bool:
        """Whether its amount must be 0, or no more than is `accepted`."""
        return self.weight is None

    def covers(self, entity_id: str) -> bool:
        """Whether `only` and `except` leave the entity in its scope."""
        return (self.only is None or entity_id in self.only) and entity_id not in self.exempt

    @cached_property
    def accepted(self) -> Mapping[str, float]:
        """The amounts that it allows in place of 0, if it is hard, to entities that it covers."""
        amounts = self.given_amounts.items() if self.is_hard else ()
        return {name: amount for name, amount in amounts if not name or self.covers(name)}

    def binds(self, entity_id: str) -> bool:
        """Whether it holds the entity's amount at 0."""
        return self.is_hard and self.covers(entity_id) and self.accepted.keys().isdisjoint((entity_id, ""))

    def parts(self) -> Iterator[tuple["Setting", float | None]]:
        """What a model must hold: the setting for those whom it binds, then each accepted amount as a cap.

        A capped part has a weight of 1, so that its cost is its amount.
        """
        if not self.accepted:
            yield self, None
            return
        bare = replace(self, given_amounts=immutabledict())
        if "" not in self.accepted:
            yield replace(bare, exempt=self.exempt | set(self.accepted)), None
        for entity_id, amount in self.accepted.items():
            yield replace(bare, weight=1, only=frozenset({entity_id}) if entity_id else self.only), amount

    def scaled(self, share: float) -> "Setting":
        """The setting for a group of weeks that is this share of the term."""
        return self if share == 1 or self.weight is None else replace(self, weight=self.weight * share)

    def rank_value(self, rank: int | None) -> float:
        """What `preference` counts for a rank; the last value serves all lower ones."""
        return self.unlisted if rank is None else self.ranks[min(rank, len(self.ranks) - 1)]

    def slot_price(self, times: Iterable[tuple[int, int]]) -> float:
        """What `slot_cost` counts for a lesson in these slots."""
        return sum(self.costs.get(time, 0) for time in times)


@dataclass(frozen=True)
class Rule:
    """An entry of the catalogue: all that other code needs to know of a rule, short of measuring it.

    `scope` is the kind of entity that `only` and `except` name. `parameters` holds the defaults, as a
    problem file would give them; None marks a parameter without one. `reads` names the fields, as
    `teacher.avoid`, that no other rule gives a meaning.
    """

    name: str
    phase: int
    scope: str | None
    summary: str
    parameters: Mapping[str, object] = field(default_factory=immutabledict)
    can_be_hard: bool = True
    # Taking sections out of a plan never raises its amount, so a part that breaks it proves the whole does.
    monotone: bool = True
    weekly: bool = True  # counted on each week and averaged; else once for the term
    per_lesson: bool = False  # its amount is a sum over lessons, each looked at alone
    on_days: bool = False  # it is about a section's days, and passes over fixed times and patterns
    shortfall: bool = False  # it counts something that is lacking, which a plan in the making always does
    collective: bool = False  # it has one amount for all the entities in its scope
    is_a_peak: bool = False  # its amount is the largest at any time, which any lesson may bear on
    balancing: bool = False  # a what-if on load trades it against the others of its kind
    spelled_out: bool = False  # an explanation names its data, such as a teacher's hours, and not the rule
    can_be_given: bool = True  # given data can break it; if not, it counts only what a phase chooses
    reads: tuple[str, ...] = ()
    requirement: str = ""  # what it demands when it is hard, as a sentence that may use `{min}` and `{max}`


_RULES = (
    Rule(
        "preference",
        1,
        "teacher",
        "how far each section is down its teacher's ranking",
        {"ranks": [-7, -5, -3], "unlisted": 10},
        can_be_hard=False,
        monotone=False,
        balancing=True,
        reads=("teacher.prefers",),
    ),
    Rule(
        "lowest_load",
        1,
        "teacher",
        "minus the lowest workload",
        can_be_hard=False,
        monotone=False,
        collective=True,
        balancing=True,
    ),
    Rule(
        "load_spread",
        1,
        "teacher",
        "highest minus lowest workload",
        monotone=False,
        shortfall=True,
        collective=True,
        balancing=True,
        requirement="All balanced teachers must have the same workload",
    ),
    Rule(
        "teaching_hours",
        1,
        "teacher",
        "hours outside a teacher's limits",
        monotone=False,
        shortfall=True,
        spelled_out=True,
        reads=("teacher.min_hours",),
        requirement="A teacher's hours must stay within their limits",
    ),
    Rule(
        "fill_hours",
        1,
        "teacher",
        "hours short of a full load",
        monotone=False,
        shortfall=True,
        reads=("teacher.fill",),
        requirement="A teacher whose load is to be filled must get a full load",
    ),
    Rule(
        "areas_per_teacher",
        1,
        "teacher",
        "areas above a teacher's limit",
        reads=("teacher.max_areas",),
        requirement="A teacher may not pass their limit on areas",
    ),
    Rule(
        "sections_per_area",
        1,
        "teacher",
        "a teacher's sections in one area above the limit",
        {"max": 4},
        requirement="A teacher's sections in one area may be at most {max}",
    ),
    Rule(
        "night_sections",
        1,
        "teacher",
        "a teacher's night sections above the limit",
        {"max": 3},
        requirement="A teacher's night sections may be at most {max}",
    ),
    Rule(
        "one_section_per_cohort",
        1,
        "teacher",
        "further disciplines taught to the same cohort",
        requirement="A teacher may teach only one discipline to the same cohort",
    ),
    Rule(
        "unstaffed",
        1,
        "section",
        "hours without a teacher",
        spelled_out=True,
        requirement="Every section must have its teachers",
    ),
    Rule(
        "split_cost",
        2,
        "section",
        "the price of how hours are cut into lessons",
        weekly=False,
        can_be_given=False,
        requirement="A section's hours may not be divided in a way that has a price",
    ),
    Rule(
        "slot_cost",
        2,
        "section",
        "the price of unpopular slots",
        {"costs": None},
        per_lesson=True,
        requirement="No lesson may take a slot that has a price",
    ),
    Rule(
        "one_lesson_a_day",
        2,
        "section",
        "further lessons of a section on one day",
        on_days=True,
        requirement="A section may have only one lesson a day",
    ),
    Rule(
        "day_gap",
        2,
        "section",
        "a section's days too close or too far apart",
        {"min": 2, "max": 3, "hours": None},
        on_days=True,
        shortfall=True,
        requirement="A section's days must be {min} to {max} days apart",
    ),
    Rule(
        "same_start",
        2,
        "section",
        "further starting times of a section",
        weekly=False,
        on_days=True,
        requirement="A section's lessons must all start at the same time of day",
    ),
    Rule(
        "min_days",
        2,
        "section",
        "days short of a section's minimum",
        on_days=True,
        shortfall=True,
        reads=("section.min_days",),
        requirement="A section must meet on its minimum number of days",
    ),
    Rule(
        "day_pairs",
        2,
        "section",
        "unwanted pairs of days",
        {"pairs": None},
        on_days=True,
        requirement="A section may not meet on an unwanted pair of days",
    ),
    Rule(
        "conflict",
        2,
        None,
        "slots shared by conflicting sections",
        spelled_out=True,
        requirement="Conflicting sections may not meet at the same time",
    ),
    Rule("teacher_span", 2, "teacher", "a teacher's earliest to latest slot", can_be_hard=False),
    Rule(
        "teacher_idle",
        2,
        "teacher",
        "free slots between a teacher's lessons",
        monotone=False,
        requirement="A teacher may have no free slot between lessons",
    ),
    Rule(
        "teacher_days",
        2,
        "teacher",
        "teaching days above the limit",
        {"max": 4},
        requirement="A teacher's days in a week may be at most {max}",
    ),
    Rule(
        "teacher_day_lessons",
        2,
        "teacher",
        "a teacher's lessons in a day above the limit",
        {"max": 5},
        requirement="A teacher's lessons in a day may be at most {max}",
    ),
    Rule(
        "teacher_day_slots",
        2,
        "teacher",
        "a teacher's slots in a day above the limit",
        {"max": 5},
        requirement="A teacher's slots in a day may be at most {max}",
    ),
    Rule(
        "teacher_avoid",
        2,
        "teacher",
        "slots that a teacher asked to avoid",
        per_lesson=True,
        reads=("teacher.avoid", "teacher.wants"),
        requirement="A teacher may not teach at times that they asked to avoid",
    ),
    Rule(
        "morning_or_night",
        2,
        "teacher",
        "teachers with both mornings and nights",
        requirement="A teacher may not have both mornings and nights",
    ),
    Rule(
        "meal_break",
        2,
        "teacher",
        "meals taught through",
        {"pairs": None},
        requirement="A teacher may not teach through a meal",
    ),
    Rule(
        "teacher_cohort_once",
        2,
        "teacher",
        "further lessons with the same cohort on one day",
        requirement="A teacher may meet the same cohort only once a day",
    ),
    Rule(
        "cohort_overlap",
        2,
        "cohort",
        "a cohort's simultaneous lessons above the limit",
        {"max": 1},
        requirement="A cohort's lessons at one time may be at most {max}",
    ),
    Rule(
        "cohort_idle",
        2,
        "cohort",
        "free slots between a cohort's lessons",
        monotone=False,
        requirement="A cohort may have no free slot between lessons",
    ),
    Rule(
        "cohort_isolated",
        2,
        "cohort",
        "a cohort's lessons with none before or after",
        monotone=False,
        requirement="A cohort's lesson must have another just before or after",
    ),
    Rule(
        "cohort_one_shift",
        2,
        "cohort",
        "further shifts in a cohort's day",
        requirement="A cohort's day must stay in one shift",
    ),
    Rule(
        "cohort_path",
        2,
        "cohort",
        "cohorts with no clash-free choice of sections",
        monotone=False,
        requirement="A cohort must have a choice of sections without a clash",
    ),
    Rule(
        "campus_change",
        2,
        None,
        "back-to-back lessons on different campuses",
        requirement="Back-to-back lessons must be on the same campus",
    ),
    Rule(
        "peak_rooms",
        2,
        None,
        "rooms needed at the busiest time",
        {"max": 0},
        weekly=False,
        is_a_peak=True,
        requirement="The rooms in use at one time may be at most {max}",
    ),
    Rule(
        "room_capacity",
        3,
        "section",
        "students without a seat",
        per_lesson=True,
        requirement="Every student must have a seat",
    ),
    Rule(
        "spare_seats",
        3,
        "section",
        "empty seats",
        {"per": 1},
        per_lesson=True,
        requirement="A lesson's room may have no empty seats",
    ),
    Rule(
        "spare_features",
        3,
        "section",
        "equipment beyond what is needed",
        per_lesson=True,
        requirement="A lesson's room may have no equipment beyond its needs",
    ),
    Rule(
        "missing_features",
        3,
        "section",
        "wished-for equipment that is missing",
        {"levels": {"high": 9, "medium": 5, "low": 1}},
        per_lesson=True,
        requirement="A lesson's room must have the equipment that is wished for",
    ),
    Rule(
        "cohort_rooms",
        3,
        "cohort",
        "further rooms of a cohort",
        weekly=False,
        requirement="A cohort must stay in one room",
    ),
    Rule(
        "section_rooms",
        3,
        "section",
        "further rooms of a section",
        weekly=False,
        requirement="A section must stay in one room",
    ),
    Rule(
        "cohort_walk",
        3,
        "cohort",
        "the walk between back-to-back lessons",
        {"per": 1},
        requirement="A cohort may have no walk between back-to-back lessons",
    ),
    Rule(
        "teacher_room_change",
        3,
        "teacher",
        "a teacher's room changes between back-to-back lessons",
        requirement="A teacher may not change rooms between back-to-back lessons",
    ),
    Rule(
        "cleaning",
        3,
        "room",
        "days on which a room has no free slot",
        requirement="A room must have a free slot every day",
    ),
)

CATALOGUE: Mapping[str, Rule] = immutabledict({rule.name: rule for rule in _RULES})
