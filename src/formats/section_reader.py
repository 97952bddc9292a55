"""The sections of a problem file, each by itself. `joins_reader` then makes joined ones agree."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..common.numbers import tidy
from ..domain.calendar import Calendar
from ..domain.courses import mean_hours
from ..domain.entities import LessonSpec, Pattern, RoomDemand, Section
from ..text.language import tr
from .cursor import Cursor
from .demand_reader import DemandReader
from .fixed_times import FixedTimes, week_order
from .lesson_options import LessonOptions, not_whole_slots, slots_in
from .schema import LessonRecord, SectionRecord, SharesRecord
from .time_words import TimeWords
from .week_words import WeekOptions, WeekWords


class SectionReader:
    """Reads sections, given the ids of the teachers and cohorts that they may name.

    The lessons of `times` are numbered in the order of the week. A pin that names one by its number counts
    them as they were typed, unless the section is joined, so such a section keeps the typed order.
    `typed_numbers` holds, for each section that a pin would renumber, the typed number of each lesson.
    """

    def __init__(
        self,
        root: Cursor,
        calendar: Calendar,
        words: TimeWords,
        demands: DemandReader,
        ids: Mapping[str, Collection[str]],
    ) -> None:
        self._calendar, self._words, self._demands, self._ids = calendar, words, demands, ids
        self._weeks = WeekWords(calendar)
        self._fixed = FixedTimes(calendar, words, self._weeks)
        self._options = LessonOptions(root, calendar, self._fixed)
        self._pinned = {str(pin["section"].node.value) for pin in root["pins"] if pin.has("lesson")}
        self._joined = _named_as_together(root["links"])
        self.typed_numbers: dict[str, Sequence[int]] = {}

    def read(self, at: Cursor, record: SectionRecord) -> Section:
        """The section that a record describes. Faults are reported at `at`, and do not stop the reading."""
        demand = self._demands.demand(at, record, RoomDemand())
        weeks = self._weeks_in(at, record.weeks, ())
        lessons = self._lessons(at, record, demand, weeks)
        teachers = self._teachers(at, record.teachers)
        if teachers is None and lessons and all(spec.teachers is not None for spec in lessons):
            teachers = ()
        section = Section(
            record.id,
            discipline=record.discipline or record.id,
            area=record.area or record.discipline or record.id,
            hours=0,
            load_hours=0,
            lessons=lessons,
            name=record.name,
            part=record.part,
            shift=record.shift,
            cohorts=at["cohorts"].known("cohort", record.cohorts, self._ids["cohort"]),
            students=record.students,
            teachers=teachers,
            unavailable=self._words.times(at["unavailable"], record.unavailable),
            min_days=record.min_days,
            campus=record.campus,
            demand=demand,
            weeks=weeks,
            shares=_shares(at),
            teacher_count=_teacher_count(at, record, teachers),
        )
        with_hours = self._with_options if lessons is None else self._with_listed_hours
        return with_hours(at, record, section)

    def _with_options(self, at: Cursor, record: SectionRecord, section: Section) -> Section:
        """A section that lists no lessons, with its hours and its patterns or splits."""
        calendar = self._calendar
        if not any(
            key in at.node.fields and at.has(key) for key in ("hours", "lessons", "times", "patterns")
        ):
            at.error(tr("it needs `hours` or `lessons`."))
        slots = slots_in(calendar, record.hours) if record.hours else None
        if record.hours and not slots:
            at["hours"].error(not_whole_slots(calendar, record.hours))
        patterns = self._patterns(at, record, slots)
        slots = slots or (sum(length for _, length in patterns[0].lessons) if patterns else 0)
        hours = calendar.hours_of(slots)
        load = tidy(hours * calendar.share(section.weeks)) if record.load_hours is None else record.load_hours
        splits = () if patterns else self._options.splits(at["hours"], slots)
        return replace(section, hours=hours, load_hours=load, patterns=patterns, splits=splits)

    def _patterns(self, at: Cursor, record: SectionRecord, slots: int | None) -> tuple[Pattern, ...]:
        if record.patterns is None:
            return self._options.patterns.get(slots or 0, ())
        if not record.patterns and not at.has("hours"):
            at.error(tr("it needs `hours` or `lessons`."))
        return self._options.read_patterns(at["patterns"], slots)

    def _with_listed_hours(self, at: Cursor, record: SectionRecord, section: Section) -> Section:
        calendar, lessons = self._calendar, section.lessons or ()
        if record.patterns:
            at["patterns"].error(tr("give patterns, or fixed times or a list of lessons, not both."))
        total = tidy(sum(calendar.hours_of(spec.length, spec.clock) for spec in lessons))
        hours = self._busiest_week(section) if any(spec.weeks for spec in lessons) else total
        if record.hours not in (None, hours, total):
            self._report_hours(at["hours"], record.hours or 0, hours, lessons)
        load = record.load_hours
        if load is None:
            load = tidy(sum(mean_hours(calendar, section, spec) for spec in lessons))
        return replace(section, hours=hours, load_hours=load)

    def _busiest_week(self, section: Section) -> float:
        hours = dict.fromkeys(self._calendar.all_weeks, 0.0)
        for spec in section.lessons or ():
            options = spec.weeks or section.weeks or (self._calendar.all_weeks,)
            for week in frozenset[int]().union(*options):
                hours[week] += self._calendar.hours_of(spec.length, spec.clock)
        return tidy(max(hours.values()))

    def _report_hours(self, at: Cursor, stated: float, hours: float, lessons: Sequence[LessonSpec]) -> None:
        slots = slots_in(self._calendar, stated)
        if slots is not None and slots == slots_in(self._calendar, hours):
            return
        if slots == sum(spec.length for spec in lessons):
            cause = tr(
                "it says {stated}, which counts every slot that its times touch. By the clock they make "
                "{hours}, and that is what counts.",
                stated=stated,
                hours=hours,
            )
            at.warn(cause)
        else:
            at.error(tr("it says {hours}, but its lessons add up to {hours2}.", hours=stated, hours2=hours))

    def _lessons(
        self, at: Cursor, record: SectionRecord, demand: RoomDemand, weeks: WeekOptions
    ) -> tuple[LessonSpec, ...] | None:
        if record.times and record.lessons is not None:
            at["times"].error(tr("give fixed times or a list of lessons, not both."))
        if record.lessons is not None:
            places = (
                at["lessons"][index].named(f"{at.label}, " + tr("lesson {n}", n=index))
                for index in range(len(record.lessons))
            )
            return tuple(
                self._lesson(place, lesson, demand, weeks)
                for place, lesson in zip(places, record.lessons, strict=True)
            )
        if not record.times:
            return None
        typed = self._fixed.lessons(at["times"], record.times)
        specs = [replace(spec, demand=demand, weeks=self._own(spec.weeks, weeks)) for spec in typed]
        return tuple(specs[number] for number in self._order(at["times"], record.id, specs)) or None

    def _order(self, at: Cursor, section: str, specs: Sequence[LessonSpec]) -> Sequence[int]:
        order = week_order(specs)
        if order == sorted(order) or section in self._joined:
            return order
        if section not in self._pinned:
            self.typed_numbers[section] = order
            return order
        cause = tr(
            "a pin names one of these lessons by its number, so they are numbered as typed and not in the "
            "order of the week."
        )
        at.warn(cause)
        return range(len(specs))

    def _lesson(self, at: Cursor, record: LessonRecord, demand: RoomDemand, weeks: WeekOptions) -> LessonSpec:
        demand, teachers = self._demands.demand(at, record, demand), self._teachers(at, record.teachers)
        own_weeks = self._weeks_in(at, record.weeks, weeks)
        if record.time and (timed := self._timed(at, record)):
            own_weeks = own_weeks or self._own(timed.weeks, weeks)
            return replace(timed, demand=demand, weeks=own_weeks, teachers=teachers)
        if cause := self._options.too_long(record.length):
            at["length"].error(cause)
        starts = self._words.times(at["at"], record.at)
        return LessonSpec(record.length, starts or None, demand, own_weeks, teachers=teachers)

    def _timed(self, at: Cursor, record: LessonRecord) -> LessonSpec | None:
        """The lesson that a `time` spells out."""
        specs = self._fixed.lessons(at["time"], record.time)
        if len(specs) > 1:
            cause = tr(
                "this makes {n} lessons. Give one day and one range, such as Mon 8:00-10:00.", n=len(specs)
            )
            at["time"].error(cause)
        elif specs and (record.at or (at.has("length") and record.length != specs[0].length)):
            at["time"].error(tr("give `time`, or `at` and `length`, not both."))
        elif specs and specs[0].weeks and record.weeks is not None:
            at["weeks"].error(tr("its `time` already names its weeks. Give them once."))
        return specs[0] if specs else None

    def _weeks_in(self, at: Cursor, stated: object, inherited: WeekOptions) -> WeekOptions:
        return () if stated is None else self._own(self._weeks.options(at["weeks"]), inherited)

    def _own(self, options: WeekOptions, inherited: WeekOptions) -> WeekOptions:
        """Nothing, where every week is both what was stated and what would hold anyway."""
        return () if not inherited and options == (self._calendar.all_weeks,) else options

    def _teachers(self, at: Cursor, names: Sequence[str] | None) -> tuple[str, ...] | None:
        return None if names is None else at["teachers"].known("teacher", names, self._ids["teacher"])


def _shares(at: Cursor) -> Mapping[str, float]:
    node = at.node.fields.get("teachers")
    if node is None or not node.fields:
        return immutabledict()
    record = replace(at, node=at.node.holding({"teachers": node})).parse(SharesRecord)
    return immutabledict(record.teachers if record else {})


def _teacher_count(at: Cursor, record: SectionRecord, teachers: tuple[str, ...] | None) -> int:
    if teachers is None or record.teacher_count == 1:
        return record.teacher_count
    if record.teacher_count == len(teachers):
        at["teacher_count"].warn(tr("this has no effect, because the section's teachers are given."))
    else:
        cause = tr(
            "it says how many teachers to choose, but the section's teachers are given. "
            "Keep one or the other."
        )
        at["teacher_count"].error(cause)
    return 1


def _named_as_together(links: Cursor) -> set[str]:
    together = (link for link in links if str(link["kind"].node.value).lower() == "together")
    names = {str(entry.node.value) for link in together for entry in link["sections"]}
    return names | {name.rpartition("#")[0] for name in names}
