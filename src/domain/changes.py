"""What differs between two plans, which may be of two versions of a problem."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple

from ..common.groups import group
from ..text.language import tr
from ..text.words import listing
from .plans import Plan

ChangeKind = Literal[
    "teacher", "time", "room", "lesson_added", "lesson_removed", "section_added", "section_removed"
]


@dataclass(frozen=True)
class Change:
    """One difference, and the teachers and cohorts who have to be told of it."""

    kind: ChangeKind
    section: str
    before: str
    after: str
    message: str
    teachers: tuple[str, ...]
    cohorts: tuple[str, ...]


@dataclass(frozen=True)
class Changes:
    """All the differences between two plans, and their counts."""

    items: tuple[Change, ...] = ()

    def __iter__(self) -> Iterator[Change]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    @property
    def teachers_changed(self) -> int:
        return sum(change.kind == "teacher" for change in self)

    @property
    def lessons_moved(self) -> int:
        """The lessons, of sections in both plans, that are no longer at their time."""
        return sum(change.kind in ("time", "lesson_removed") for change in self)

    @property
    def rooms_changed(self) -> int:
        return sum(change.kind == "room" for change in self)

    @property
    def counts(self) -> tuple[int, int, int]:
        """In the order in which a repair keeps them down."""
        return self.teachers_changed, self.lessons_moved, self.rooms_changed

    @property
    def teachers(self) -> tuple[str, ...]:
        """All who have to be told of some change."""
        return tuple(sorted({teacher for change in self for teacher in change.teachers}))

    @property
    def cohorts(self) -> tuple[str, ...]:
        """All that have to be told of some change."""
        return tuple(sorted({cohort for change in self for cohort in change.cohorts}))

    def to_dict(self) -> dict[str, Any]:
        """The `changes` object of a plan file."""
        names = ("teachers_changed", "lessons_moved", "rooms_changed", "teachers", "cohorts")
        return {name: getattr(self, name) for name in names} | {"changes": list(map(asdict, self))}


class Sitting(NamedTuple):
    """A lesson as `diff` sees it. Its time is in words, which two versions of a calendar can share."""

    when: str
    room: str | None


_Difference = tuple[ChangeKind, str, str, str]


def diff(before: Plan, after: Plan) -> Changes:
    """Every change from one plan to the other, in the phases that both have reached."""
    plans, phase = (before, after), min(before.phase, after.phase)
    old, new = (sittings(plan) if phase > 1 else {} for plan in plans)
    changes = []
    for section in dict.fromkeys([*after.problem.sections, *before.problem.sections]):
        having = [plan for plan in plans if section in plan.problem.sections]
        teachers = tuple(dict.fromkeys(teacher for plan in having for teacher in plan.teachers[section]))
        cohorts = tuple(dict.fromkeys(c for plan in having for c in plan.problem.sections[section].cohorts))
        if len(having) == 2:
            found = [*_staffing(section, before, after)]
            found += _lessons(section, old.get(section, []), new.get(section, []), phase == 3)
        elif section in after.problem.sections:
            found = [_new_section(section, teachers, new.get(section, []))]
        else:
            found = [("section_removed", section, "", tr("{section} is no longer offered.", section=section))]
        changes += [Change(each[0], section, *each[1:], teachers, cohorts) for each in found]
    return Changes(tuple(changes))


def sittings(plan: Plan) -> dict[str, list[Sitting]]:
    """Each section's lessons, in the order of the week."""
    calendar, in_order = plan.problem.calendar, sorted(plan.lessons, key=lambda lesson: lesson.time)
    return {
        section: [Sitting(calendar.describe(lesson.meeting(calendar)), lesson.room) for lesson in lessons]
        for section, lessons in group(in_order, lambda lesson: lesson.section).items()
    }


def _new_section(section: str, teachers: Sequence[str], meetings: Sequence[Sitting]) -> _Difference:
    facts = "; ".join([listing(teachers) or tr("nobody"), *(", ".join(filter(None, m)) for m in meetings)])
    return "section_added", "", facts, tr("{section} is new: {facts}.", section=section, facts=facts)


def _staffing(section: str, before: Plan, after: Plan) -> Iterator[_Difference]:
    if set(before.teachers[section]) != set(after.teachers[section]):
        old, new = (listing(plan.teachers[section]) or tr("nobody") for plan in (before, after))
        yield (
            "teacher",
            old,
            new,
            tr("{section} goes from {old} to {new}.", section=section, old=old, new=new),
        )


def _lessons(section: str, old: list[Sitting], new: list[Sitting], rooms: bool) -> Iterator[_Difference]:
    for was, now in _paired(old, new):
        if was.when != now.when:
            text = tr("{section} moves from {old} to {new}.", section=section, old=was.when, new=now.when)
            yield "time", was.when, now.when, text
        if rooms and was.room != now.room:
            left, taken = (room or tr("no room") for room in (was.room, now.room))
            values = {"section": section, "when": now.when, "old": left, "new": taken}
            yield "room", left, taken, tr("{section} at {when} changes room from {old} to {new}.", **values)
    for was in old:
        text = tr("{section} no longer meets at {when}.", section=section, when=was.when)
        yield "lesson_removed", was.when, "", text
    for now in new:
        yield (
            "lesson_added",
            "",
            now.when,
            tr("{section} also meets at {when}.", section=section, when=now.when),
        )


def _paired(old: list[Sitting], new: list[Sitting]) -> Iterator[tuple[Sitting, Sitting]]:
    """Takes pairs out of both lists: by time, then by room, then in order, so that the fewest differ."""
    keys: tuple[Callable[[Sitting], object], ...] = (lambda m: m.when, lambda m: m.room, lambda m: None)
    for key in keys:
        for was in list(old):
            if now := next((now for now in new if key(now) == key(was)), None):
                old.remove(was)
                new.remove(now)
                yield was, now
