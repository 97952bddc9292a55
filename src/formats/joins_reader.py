"""Makes the sections that `together` links join agree, or reports where they cannot.

Afterwards, sections that are joined whole all list their lessons or all have the same splits or patterns. A
section with a singly joined lesson lists its lessons. The lessons of one class have the same length, weeks
and fixed time.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from immutabledict import immutabledict

from ..common.groups import group, group_many
from ..domain.calendar import Calendar
from ..domain.entities import LessonKey, LessonSpec, Link, Section
from ..domain.joins import Joins
from ..text.language import tr
from ..text.words import count, listing
from .cursor import Cursor
from .fixed_times import start_of
from .week_words import WeekOptions

PlacedLink = tuple[Cursor, Link]


def joined_sections(
    calendar: Calendar,
    sections: Mapping[str, Section],
    links: Sequence[PlacedLink],
    places: Mapping[tuple[str, str], Cursor],
) -> Mapping[str, Section]:
    """All the sections, with those that `together` links join made to agree.

    `places` says where each record was typed, by kind and id, so that a disagreement is reported there.
    """
    together = [(at, link) for at, link in links if link.kind == "together" and len(link.sections) > 1]
    if not together:
        return sections
    return immutabledict(_Joiner(calendar, sections, together, places).run())


class _Joiner:
    def __init__(
        self,
        calendar: Calendar,
        sections: Mapping[str, Section],
        links: Sequence[PlacedLink],
        places: Mapping[tuple[str, str], Cursor],
    ) -> None:
        self._calendar, self._sections, self._links, self._places = calendar, dict(sections), links, places
        self._links_of = group_many(links, lambda entry: entry[1].sections)
        self._faulty: set[str] = set()

    def run(self) -> dict[str, Section]:
        # Only the codes are asked for here, so the sections need not agree yet.
        unlisted = {
            s: replace(self._sections[s], lessons=None) for s in self._sections if s in self._links_of
        }
        whole = Joins(unlisted, [link for _, link in self._links if not link.lessons])
        courses = list(dict.fromkeys(map(whole.codes, unlisted)))
        for codes in courses:
            self._agree_in_lessons(codes)
        sound = [link for at, link in self._links if self._is_sound(at, link)]
        joins = Joins(self._sections, sound)
        keys = ((s, n) for s in unlisted for n in range(len(self._sections[s].lessons or ())))
        for members in dict.fromkeys(joins.members(*key) for key in keys):
            if len(members) > 1:
                self._agree_in_class(members)
        for codes in courses:
            if len(codes) > 1 and self._faulty.isdisjoint(codes):
                self._agree_in_teachers(codes)
        return self._sections

    def _error(self, codes: Sequence[str], cause: str) -> None:
        """Reported at the link that names most of these sections."""
        links = (entry for code in codes for entry in self._links_of[code])
        at, _ = max(links, key=lambda entry: len(set(entry[1].sections) & set(codes)))
        at.error(cause)
        self._faulty.update(codes)

    def _differ(self, codes: Sequence[str], what: str, values: Mapping[str, str]) -> None:
        names = group(values, values.__getitem__)
        found = "; ".join(f"{listing(own, most=3)}: {value}" for value, own in names.items())
        self._error(codes, tr("one class cannot have different {what} ({found}).", what=what, found=found))

    def _agree_in_lessons(self, codes: Sequence[str]) -> None:
        sections = [self._sections[code] for code in codes]
        listed = [section for section in sections if section.lessons is not None]
        counts = {len(section.lessons or ()) for section in listed}
        if len(counts) > 1:
            self._differ(codes, tr("lengths"), {section.id: self._lengths(section) for section in listed})
        elif len(listed) < len(sections) and len({section.hours for section in sections}) > 1:
            self._differ(codes, tr("hours"), {section.id: str(section.hours) for section in sections})
        elif listed:
            for section in sections:
                if section.lessons is None:
                    self._adopt_lessons(section, listed[0])
        elif self._agree_in_weeks(codes, {section.id: section.weeks for section in sections}):
            self._agree_in_patterns(codes)
            if any(link.lessons for code in codes for _, link in self._links_of[code]):
                self._list_lessons(codes)

    def _lengths(self, section: Section) -> str:
        return "+".join(str(spec.length) for spec in section.lessons or ()) or tr("no lessons")

    def _has_own_patterns(self, code: str) -> bool:
        return bool(self._sections[code].patterns) and self._places["section", code].has("patterns")

    def _adopt_lessons(self, section: Section, model: Section) -> None:
        specs = model.lessons or ()
        if self._has_own_patterns(section.id):
            week = tuple(sorted((start_of(spec), spec.length) for spec in specs if spec.is_fixed))
            if all(pattern.lessons != week for pattern in section.patterns):
                cause = tr(
                    "{section} must take one of its patterns, but {other} does not meet at one of them.",
                    section=section.id,
                    other=model.id,
                )
                self._error([section.id, model.id], cause)
        self._list(section, [self._calendar.slots_worth(spec.length, spec.clock) for spec in specs])

    def _list(self, section: Section, lengths: Sequence[int]) -> None:
        lessons = tuple(LessonSpec(length, None, section.demand) for length in lengths)
        self._sections[section.id] = replace(section, lessons=lessons, splits=(), patterns=())

    def _agree_in_patterns(self, codes: Sequence[str]) -> None:
        stating = [code for code in codes if self._has_own_patterns(code)] or codes
        options = [patterns for code in stating if (patterns := self._sections[code].patterns)]
        if len(set(map(frozenset, options))) > 1:
            cause = tr("{sections} are one class, but have different patterns.", sections=listing(stating))
            self._error(codes, cause)
        for code in codes if options else ():
            self._sections[code] = replace(self._sections[code], patterns=options[0], splits=())

    def _list_lessons(self, codes: Sequence[str]) -> None:
        for section in (self._sections[code] for code in codes):
            if len(section.splits) == 1:
                self._list(section, section.splits[0].lengths)
                continue
            cause = tr(
                "{section} may take its hours in several ways, so no single lesson of it can be joined. "
                "List its `lessons`.",
                section=section.id,
            )
            self._error([section.id], cause)

    def _is_sound(self, at: Cursor, link: Link) -> bool:
        """Whether the link's sections agree so far, and have the lessons that it names."""
        if not self._faulty.isdisjoint(link.sections):
            return False
        faults = len(at.findings.errors)
        for code, index in zip(link.sections, link.lessons, strict=False):
            if index >= (most := len(self._sections[code].lessons or ())):
                lessons = count(most, "lesson")
                at.error(
                    tr("{section} has at most {lessons}, numbered from 0.", section=code, lessons=lessons)
                )
        return len(at.findings.errors) == faults

    def _agree_in_weeks(self, codes: Sequence[str], weeks: Mapping[str, WeekOptions]) -> bool:
        whole_term = (self._calendar.all_weeks,)
        agree = len({frozenset(options or whole_term) for options in weeks.values()}) == 1
        if not agree:
            self._differ(codes, tr("weeks"), {name: self._weeks_text(own) for name, own in weeks.items()})
        return agree

    def _weeks_text(self, options: WeekOptions) -> str:
        labels = [self._calendar.weeks_label(weeks) or tr("every week") for weeks in options]
        return listing(labels, "or") or tr("every week")

    def _agree_in_class(self, members: Sequence[LessonKey]) -> None:
        codes = [code for code, _ in members]
        specs = {f"{code}#{index}": self._sections[code].spec(index, 1) for code, index in members}
        if len(set(codes)) < len(codes):
            cause = tr(
                "{lessons} cannot be one class, since two are of the same section.", lessons=listing(specs)
            )
            self._error(codes, cause)
            return
        weeks = {
            name: spec.weeks or self._sections[code].weeks
            for code, (name, spec) in zip(codes, specs.items(), strict=True)
        }
        worth = {name: self._calendar.slots_worth(spec.length, spec.clock) for name, spec in specs.items()}
        if len(set(worth.values())) > 1:
            self._differ(codes, tr("lengths"), {name: count(slots, "slot") for name, slots in worth.items()})
        elif self._agree_in_weeks(codes, weeks) and self._agree_in_time(codes, specs):
            self._share_fixed_time(members, list(specs.values()))

    def _agree_in_time(self, codes: Sequence[str], specs: Mapping[str, LessonSpec]) -> bool:
        limited = {name: spec for name, spec in specs.items() if spec.at}
        starts = [spec.at or frozenset() for spec in limited.values()]
        clocks = {spec.clock for spec in limited.values() if spec.is_fixed}
        agree = not starts or (len(clocks) < 2 and bool(frozenset.intersection(*starts)))
        if not agree:
            self._differ(codes, tr("times"), {name: self._time_text(spec) for name, spec in limited.items()})
        return agree

    def _time_text(self, spec: LessonSpec) -> str:
        calendar = self._calendar
        if spec.is_fixed:
            return calendar.describe(calendar.meeting(*start_of(spec), spec.length, clock=spec.clock))
        return listing(calendar.labels(spec.at or ()), "or", most=3)

    def _share_fixed_time(self, members: Sequence[LessonKey], specs: Sequence[LessonSpec]) -> None:
        model = max(specs, key=lambda spec: (spec.is_fixed, spec.as_typed))
        if not model.is_fixed:
            return
        for (code, index), spec in zip(members, specs, strict=True):
            lessons = list(self._sections[code].lessons or ())
            lessons[index] = replace(
                spec, length=model.length, at=model.at, clock=model.clock, as_typed=model.as_typed
            )
            self._sections[code] = replace(self._sections[code], lessons=tuple(lessons))

    def _agree_in_teachers(self, codes: Sequence[str]) -> None:
        sections = [self._sections[code] for code in codes]
        staffed = [section for section in sections if not section.is_open and section.given_teachers]
        unstaffed = [section for section in sections if section.is_open]
        stated = {
            s.id: s.teacher_count for s in unstaffed if self._places["section", s.id].has("teacher_count")
        }
        if staffed and max(stated.values(), default=1) > 1:
            cause = tr(
                "{section} has its teachers given, so none can be chosen for {other}. "
                "Remove its `teacher_count`.",
                section=staffed[0].id,
                other=max(stated, key=stated.__getitem__),
            )
            self._error(codes, cause)
        elif len(set(stated.values())) > 1:
            self._differ(codes, tr("numbers of teachers"), {code: str(n) for code, n in stated.items()})
        for section in unstaffed:
            self._sections[section.id] = (
                _with_teachers_of(section, staffed)
                if staffed
                else replace(section, teacher_count=max(stated.values(), default=1))
            )


def _with_teachers_of(section: Section, staffed: Sequence[Section]) -> Section:
    """An open section with the teachers, and the shares, that its other codes give."""
    teachers = tuple(dict.fromkeys(teacher for other in staffed for teacher in other.teachers or ()))
    shares: dict[str, float] = {}
    for teacher, share in (entry for other in staffed for entry in other.shares.items()):
        shares[teacher] = max(share, shares.get(teacher, 0))
    lessons = section.lessons and tuple(
        spec if spec.teachers is not None else replace(spec, teachers=_own_teachers(staffed, index))
        for index, spec in enumerate(section.lessons)
    )
    return replace(section, teachers=teachers, shares=immutabledict(shares), lessons=lessons, teacher_count=1)


def _own_teachers(sections: Sequence[Section], index: int) -> tuple[str, ...] | None:
    """All who give this lesson of the sections, or None if it has no teachers of its own in any."""
    own = [section.spec(index, 1).teachers for section in sections]
    if all(teachers is None for teachers in own):
        return None
    busy = (
        section.teachers if names is None else names for section, names in zip(sections, own, strict=True)
    )
    return tuple(dict.fromkeys(teacher for teachers in busy for teacher in teachers or ()))
