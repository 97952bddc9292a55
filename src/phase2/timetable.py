"""The variables of phase 2: a binary for each section, day, start and kind of lesson."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ..domain.choices import Placement, kinds_of, layouts_of, lessons_from, placements_of
from ..domain.entities import Section
from ..domain.groups import group, group_many
from ..domain.limits import Limits
from ..domain.plans import Assignment, Lesson, Plan, Schedule
from ..domain.room_fit import RoomFinder
from ..domain.rules import Setting
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag, assigned, tag
from .agenda import Agenda
from .week import Week


class Timetable:
    def __init__(self, assignment: Assignment, limits: Limits) -> None:
        self.assignment, self.problem = assignment, assignment.problem
        self.calendar = assignment.problem.calendar
        self.model = Model("times", limits)
        self.chosen: dict[Placement, Expr] = {}
        finder = RoomFinder(self.problem)
        self.weeks = {section.id: self._week(section, finder) for section in self.problem.sections.values()}

    @cached_property
    def teachers(self) -> Mapping[str, Agenda]:
        return {t: self.agenda(self.assignment.sections_of(t), True) for t in self.problem.teachers}

    @cached_property
    def cohorts(self) -> Mapping[str, Agenda]:
        by_cohort = group_many(self.problem.sections.values(), lambda section: section.cohorts)
        return {cohort: self.agenda(own, self._never_overlaps(cohort)) for cohort, own in by_cohort.items()}

    @cached_property
    def in_rooms(self) -> Agenda:
        return Agenda(self.chosen, [placement for placement in self.chosen if placement.takes_room], False)

    def agenda(self, sections: Iterable[Section], one_at_a_time: bool) -> Agenda:
        placements = [placement for s in sections for placement in self.weeks[s.id].agenda.placements]
        return Agenda(self.chosen, placements, one_at_a_time)

    def covered_teachers(self, setting: Setting) -> Iterator[tuple[str, Agenda, Tag]]:
        for teacher, agenda in self.teachers.items():
            if setting.covers(teacher) and agenda.placements:
                yield teacher, agenda, tag(setting.rule, teacher=teacher)

    def covered_cohorts(self, setting: Setting) -> Iterator[tuple[str, Agenda, Tag]]:
        for cohort, agenda in self.cohorts.items():
            if setting.covers(cohort):
                yield cohort, agenda, tag(setting.rule, cohort=cohort)

    def uses(self, placements: Sequence[Placement], row: Tag) -> Expr:
        """1 if any of the placements is chosen. Those that exclude each other share a tighter row."""

        def rivals(placement: Placement) -> tuple[str, int, int | None]:
            section = placement.section.id
            return section, placement.day, None if self.weeks[section].once_a_day else placement.start

        groups = group(placements, rivals).values()
        return self.model.any_of((total(self.chosen[p] for p in members) for members in groups), row)

    def taken(self, lesson: Lesson) -> Expr:
        """1 if this lesson of some plan is at that time again."""
        agenda = self.weeks[lesson.section].agenda
        return agenda.lessons(p for p in agenda.at.get(lesson.time, ()) if p.matches(lesson))

    def rule_out(self, lessons: Sequence[Lesson]) -> None:
        """The cut that phase 3 hands back: these lessons cannot all be where they were."""
        self.model.at_most(total(map(self.taken, lessons)), len(lessons) - 1, Tag("cut"))

    def read(self, values: Sequence[int]) -> Schedule:
        taken = ((placement, None) for placement, chosen in self.chosen.items() if chosen.value(values))
        return Schedule(self.assignment, tuple(lessons_from(taken)))

    def encode(self, plan: Plan) -> dict[int, int]:
        starting = group(plan.lessons, lambda lesson: (lesson.section, lesson.time))
        return assigned(
            (chosen, any(map(placement.matches, starting.get((placement.section.id, placement.time), ()))))
            for placement, chosen in self.chosen.items()
        )

    def _week(self, section: Section, finder: RoomFinder) -> Week:
        layouts = layouts_of(self.problem, section)
        placements = [p for kind in kinds_of(layouts) for p in placements_of(self.assignment, kind, finder)]
        for placement in placements:
            when = self.calendar.label(placement.day, placement.start, placement.length)
            self.chosen[placement] = self.model.binary(tag("meets", section=section.id, time=when))
        return Week(self.model, self.problem, section, layouts, Agenda(self.chosen, placements, True))

    def _never_overlaps(self, cohort: str) -> bool:
        settings = self.problem.settings_of("cohort_overlap")
        return any(setting.is_hard and setting.max <= 1 and setting.covers(cohort) for setting in settings)
