"""Reading a plan: from `plan.json`, an ITC `.sol` file, or its tables in a workbook or CSV files."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from immutabledict import immutabledict

from ..common.errors import Fault, refusal
from ..common.groups import group
from ..domain.calendar import clock
from ..domain.entities import Room, Section, Teacher
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule, with_rooms
from ..domain.problem import Problem
from ..domain.runs import Feedback, Run
from ..text.language import tr
from ..text.words import listing
from . import itc
from .cursor import Cursor, Findings
from .files import read_text
from .fixed_matching import matched_to_fixed
from .format_version import check_format
from .schema import FORMAT
from .sheets.grids import CSV_SUFFIXES
from .sheets.plan_sheets import plan_document
from .sheets.problem_reader import folder_grids
from .sheets.workbook import is_workbook, workbook_grids
from .time_words import TimeWords
from .tree import Node
from .values import Clock, Count, Hours, Id, Many, Record
from .week_words import WeekWords
from .yaml_text import parse_json


class PlanFile(Record):
    """The top level of `plan.json`. Only `teachers` and `lessons` are choices, and the rest is for people."""

    format: Count = FORMAT
    teachers: dict[Id, Many[Id] | None]
    lessons: list[Any] | None = None
    score: Any = None
    runs: Any = None
    changes: Any = None
    left_out: Any = None
    explanation: Any = None


class PlannedLesson(Record):
    """One entry under `lessons`: when and where a lesson meets."""

    section: Id
    index: Count | None = None
    day: Id
    start: Id
    length: Hours | None = None
    weeks: Any = None
    begins: Clock | None = None
    ends: Clock | None = None
    room: Id | None = None


def read_plan(problem: Problem, path: Path, outdated: bool = False) -> tuple[Plan, list[Fault]]:
    """The plan in a file, and any warnings. An id that the problem lacks is an error, unless `outdated`.

    An outdated plan's own problem is a stand-in for the earlier one: good to compare and start from, not to
    score.
    """
    reader = _PlanReader(problem, path, outdated)
    return reader.read(reader.document()), reader.findings.warnings


def stored_plan(problem: Problem, data: dict[str, Any]) -> Plan:
    """What `plan_data` gave, with its runs, read as outdated."""
    choices = {key: data[key] for key in ("format", "teachers", "lessons") if key in data}
    plan = _PlanReader(problem, Path(), outdated=True).read(Node.of(choices))
    runs = {run.phases[-1]: run for run in map(_run, data.get("runs", ()))}
    assignment = replace(plan.assignment, run=runs.get(1))
    if isinstance(plan, Assignment):
        return assignment
    schedule = Schedule(assignment, plan.lessons, runs.get(2) or (runs.get(3) if plan.phase == 2 else None))
    return schedule if isinstance(plan, Schedule) else RoomPlan(schedule, plan.rooms, runs.get(3))


def _run(data: dict[str, Any]) -> Run:
    feedback = tuple(Feedback(**step) for step in data["feedback"])
    return replace(Run(**data), phases=tuple(data["phases"]), feedback=feedback)


class _PlanReader:
    """Reads one plan against a problem. If `outdated`, it adds stand-ins for what the problem has lost."""

    def __init__(self, problem: Problem, path: Path, outdated: bool) -> None:
        self._problem, self._path, self._outdated = problem, path, outdated
        self._words, self._weeks = TimeWords(problem.calendar), WeekWords(problem.calendar)
        self.findings = Findings()

    def read(self, document: Node) -> Plan:
        root = Cursor(document, self.findings)
        check_format(root, "plan")
        record = root.parse(PlanFile)
        self._check_problem(root["teachers"])
        teachers = dict(self._teachers(root["teachers"], record.teachers if record else {}))
        lessons = list(self._lessons(root["lessons"]))
        self.findings.raise_errors()
        if self._outdated:  # a section that the plan is silent on came later
            named = teachers.keys() | {lesson.section for lesson in lessons}
            sections = self._problem.sections.items()
            known = {
                s: each
                for s, each in sections
                if s in named or not (each.is_open or (lessons and each.hours))
            }
            self._problem = replace(self._problem, sections=immutabledict(known))
        assignment = Assignment(self._problem, teachers)
        if not root.has("lessons"):
            return assignment
        if any(lesson.room for lesson in lessons) or self._needs_no_rooms(root["lessons"], lessons):
            return with_rooms(assignment, lessons)
        return Schedule(assignment, tuple(lessons))

    def document(self) -> Node:
        path, file = self._path, str(self._path)
        if path.is_dir() or path.suffix.lower() in CSV_SUFFIXES:
            return plan_document(self._problem, folder_grids(path), file, self.findings)
        if is_workbook(path):
            return plan_document(self._problem, workbook_grids(path), file, self.findings)
        if itc.is_solution(path):
            return itc.solution_document(self._problem, read_text(path), file, self.findings)
        return parse_json(read_text(path), file, self.findings.errors)

    def _needs_no_rooms(self, at: Cursor, lessons: list[Lesson]) -> bool:
        """Whether phase 3 was run and found that no lesson takes a room."""
        specs = (self._problem.sections[each.section].spec(each.index, each.length) for each in lessons)
        stated = all("room" in node.fields for node in at.node.items)
        return bool(self._problem.rooms) and stated and not any(spec.demand.takes_room for spec in specs)

    def _check_problem(self, at: Cursor) -> None:
        foreign = [section for section in at.node.fields if section not in self._problem.sections]
        if len(foreign) * 2 > len(at.node.fields) and (len(foreign) > 1 or self._outdated):
            cause = tr(
                'this plan was made for another problem: "{name}" lacks {n} of its {n2} sections '
                "({foreign}).",
                name=self._problem.name,
                n=len(foreign),
                n2=len(at.node.fields),
                foreign=listing(foreign, most=3),
            )
            raise refusal(self._path, cause, at.node.line)

    def _teachers(
        self, at: Cursor, listed: dict[str, list[str] | None]
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        for section, names in listed.items():
            place = at[section].named(tr("teachers of {section}", section=section))
            known = [
                name for name in names or () if self._has(place, "teacher", name, self._problem.teachers)
            ]
            if self._has(place.named("teachers"), "section", section, self._problem.sections):
                yield section, tuple(dict.fromkeys(known))

    def _lessons(self, at: Cursor) -> Iterator[Lesson]:
        found = []
        for place in at.named("lesson"):
            record = place.parse(PlannedLesson)
            if not record:
                continue
            labelled = place.named(tr("lesson of {section}", section=record.section))
            if lesson := self._lesson(labelled, record):
                found.append((place, lesson))
        for section, entries in group(found, lambda entry: entry[1].section).items():
            lessons, listed = list(self._numbered(section, entries)), self._problem.sections[section]
            if listed.lessons and listed.has_fixed_times:
                place = entries[0][0].named(tr("lesson of {section}", section=section))
                lessons = matched_to_fixed(place, self._problem.calendar, listed, lessons)
            yield from lessons

    def _lesson(self, at: Cursor, record: PlannedLesson) -> Lesson | None:
        """The lesson, with an index of -1 if it states none."""
        known = self._has(at.named("lesson"), "section", record.section, self._problem.sections)
        if self._outdated:  # the calendar may have changed too
            at = replace(at, findings=Findings(self.findings.warnings))
        day, start = self._words.day(at["day"], record.day), self._words.slot(at["start"], record.start)
        room = (
            record.room if record.room and self._has(at, "room", record.room, self._problem.rooms) else None
        )
        if not known or day is None or start is None:
            return None
        listed = self._problem.sections[record.section].spec(record.index or 0, 1)
        index = -1 if record.index is None else record.index
        weeks = None if record.weeks is None else self._weeks_of(at["weeks"])
        lesson = Lesson(record.section, index, day, start, record.length or listed.length, room, weeks)
        return lesson if record.begins is record.ends is None else self._with_clock(at, lesson, record)

    def _weeks_of(self, at: Cursor) -> tuple[int, ...] | None:
        options = self._weeks.options(at)
        if len(options) > 1:
            at.error(tr("a plan leaves no choice of weeks. Say which they are."))
        return tuple(sorted(options[0])) if len(options) == 1 else None

    def _with_clock(self, at: Cursor, lesson: Lesson, record: PlannedLesson) -> Lesson:
        calendar, begins, ends = self._problem.calendar, record.begins, record.ends
        if begins is None or ends is None:
            at.error(tr("give both when it begins and when it ends, or neither."))
        elif ends <= begins:
            facts = {"end": clock(ends), "start": clock(begins)}
            at.error(tr("it ends at {end}, which is not after its start at {start}.", **facts))
        elif not calendar.has_clock:
            at["begins"].error(tr("the calendar's slots have no clock times, so a lesson cannot have any."))
        elif calendar.meeting(*lesson.time, lesson.length, clock=(begins, ends)).off_grid:
            return replace(lesson, begins=begins, ends=ends)
        return lesson

    def _numbered(self, section: str, entries: list[tuple[Cursor, Lesson]]) -> Iterator[Lesson]:
        if self._problem.sections[section].lessons is None:  # a hand edit may have changed the week's order
            in_order = sorted((lesson for _, lesson in entries), key=lambda lesson: lesson.time)
            yield from (replace(lesson, index=index) for index, lesson in enumerate(in_order))
            return
        seen = set()
        for position, (at, lesson) in enumerate(entries):
            index = position if lesson.index < 0 else lesson.index
            if index in seen:
                at.error(tr("duplicate index {index} in section {section}.", index=index, section=section))
            seen.add(index)
            yield replace(lesson, index=index)

    def _has(self, at: Cursor, kind: str, word: str, known: Collection[str]) -> bool:
        if self._outdated and word not in known:
            text = tr('the problem no longer has {kind} "{word}".', kind=tr(kind), word=word)
            self.findings.warnings.append(Fault(text, str(self._path)))
            former = {
                "teacher": Teacher(word),
                "room": Room(word),
                "section": Section(word, word, word, 0, 0),
            }
            entities = immutabledict({**getattr(self._problem, f"{kind}s"), word: former[kind]})
            self._problem = replace(self._problem, **{f"{kind}s": entities})  # type: ignore[arg-type]
            return True
        return at.is_known(kind, word, known)
