"""The variables of phase 2: a binary for each kind of class, day and start."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ..classes.layouts import Bundle, ClassKind, bundles_of
from ..classes.placements import Placement, lessons_from, placed, placements_of
from ..classes.room_fit import RoomFinder
from ..common.groups import group, group_many
from ..domain.atoms import Atoms
from ..domain.entities import Section
from ..domain.plans import Assignment, Lesson, Plan, Schedule
from ..domain.rules import Setting
from ..domain.weeks import week_groups
from ..runtime.limits import Limits
from ..solvers.linear import Expr, total
from ..solvers.model import Model, Tag, assigned, tag
from .agenda import Agenda, Placements, Variables
from .layout_choice import LayoutChoice
from .section_days import SectionDays


class Timetable:
    """The model of phase 2 before any rule is in it, with its placements by section, teacher and cohort."""

    def __init__(self, assignment: Assignment, limits: Limits) -> None:
        self.assignment, self.problem = assignment, assignment.problem
        self.calendar = assignment.problem.calendar
        self.model = Model("times", limits)
        self.chosen: dict[Placement, Expr] = {}
        bundles, finder = list(bundles_of(assignment)), RoomFinder(self.problem)
        self.bundle_of: dict[ClassKind, Bundle] = {
            kind: bundle for bundle in bundles for kind in bundle.kinds
        }
        off_grid = (kind for kind in self.bundle_of if kind.clock)
        fixed = [placed(self.calendar, kind, start) for kind in off_grid for start in kind.at or ()]
        self.atoms = Atoms(self.calendar, fixed)
        self._variables = Variables(self.chosen, self.calendar, self.atoms)
        self._bundles_in = group_many(bundles, lambda bundle: bundle.sections)
        self.choices = [self._choose(bundle, finder) for bundle in bundles]
        self.sections = self._agendas(self.problem.sections, lambda p: p.spec.sections, lambda _: True)

    @cached_property
    def weeks(self) -> Mapping[str, Sequence[SectionDays]]:
        """For each section, its days in each group of alike weeks in which it may meet."""
        choices = group_many(self.choices, lambda choice: choice.bundle.sections)
        return {
            name: [
                SectionDays(self.model, section, agenda, choices[name], self._is_once_a_day(section))
                for agenda in self.sections[name].by_week
            ]
            for name, section in self.problem.sections.items()
        }

    @cached_property
    def teachers(self) -> Mapping[str, Agenda]:
        """Each teacher's agenda, of the classes in which they are busy."""
        return self._agendas(self.problem.teachers, lambda p: p.spec.teachers, lambda _: True)

    @cached_property
    def cohorts(self) -> Mapping[str, Agenda]:
        """Each cohort's agenda, of the classes that it attends under any code."""
        return self._agendas(self.problem.cohorts, lambda p: p.spec.cohorts, self._never_overlaps)

    @cached_property
    def in_rooms(self) -> Agenda:
        """The agenda of all classes that take a room."""
        return Agenda(self._variables, [p for p in self.chosen if p.spec.request.takes_room], False)

    def covered(self, setting: Setting, scope: str) -> Iterator[tuple[str, Agenda, Setting, Tag]]:
        """The teachers or cohorts in a setting's scope, week by week, each with the setting's share."""
        for name, whole in (self.teachers if scope == "teacher" else self.cohorts).items():
            for agenda in whole.by_week if setting.covers(name) else ():
                yield name, agenda, setting.scaled(agenda.share), tag(setting.rule, **{scope: name})

    def side_by_side(self, agendas: Sequence[Agenda]) -> Iterator[list[Agenda]]:
        """The agendas of each group of weeks that is alike for all of them."""
        sets = (weeks for agenda in agendas for weeks in agenda.week_sets)
        for weeks in week_groups(self.calendar.all_weeks, sets):
            yield [agenda.in_weeks(weeks) for agenda in agendas]

    def uses(self, placements: Placements, row: Tag) -> Expr:
        """1 if any of the placements is chosen. Those that exclude each other share a tighter row."""

        def rivals(placement: Placement) -> Hashable:
            once = self._is_once_a_day(self.problem.sections[placement.section])
            return placement.rivalry(placement.section, placement.day, None if once else placement.start)

        groups = group(placements, rivals).values()
        return self.model.any_of((total(self.chosen[p] for p in members) for members in groups), row)

    def meets(self, placements: Placements, row: Tag) -> Expr:
        """The same for placements of one day in one week, from the sections' own days where those serve."""
        flags = []
        for section, own in group(placements, lambda placement: placement.section).items():
            week, *others = self.weeks[section]
            is_whole_day = not others and len(own) == len(week.agenda.on[own[0].day])
            flags.append(week.meets(own[0].day) if is_whole_day else self.uses(own, row))
        return self.model.any_of(flags, row)

    def taken(self, lesson: Lesson) -> Expr:
        """1 if this lesson of some plan is at that time again."""
        agenda, term = self.sections[lesson.section], self.calendar.all_weeks
        there = (p for p in agenda.at.get(lesson.time, ()) if p.time == lesson.time)
        return agenda.lessons(placement for placement in there if placement.kind.matches(lesson, term))

    def rule_out(self, lessons: Sequence[Lesson]) -> None:
        """The cut that phase 3 hands back: these lessons cannot all be where they were."""
        self.model.at_most(total(map(self.taken, lessons)), len(lessons) - 1, Tag("cut"))

    def read(self, values: Sequence[int]) -> Schedule:
        taken = ((placement, None) for placement, chosen in self.chosen.items() if chosen.value(values))
        return Schedule(self.assignment, tuple(lessons_from(self.calendar, taken)))

    def encode(self, plan: Plan) -> dict[int, int]:
        starting, term = (
            group(plan.lessons, lambda lesson: (lesson.section, lesson.time)),
            self.calendar.all_weeks,
        )
        return assigned(
            (chosen, any(p.kind.matches(lesson, term) for lesson in starting.get((p.section, p.time), ())))
            for p, chosen in self.chosen.items()
        )

    def _choose(self, bundle: Bundle, finder: RoomFinder) -> LayoutChoice:
        placements = [p for kind in bundle.kinds for p in placements_of(self.problem, kind, finder)]
        for placement in placements:
            when = self.calendar.label(placement.day, placement.start, placement.length)
            self.chosen[placement] = self.model.binary(tag("meets", section=placement.section, time=when))
        agenda = Agenda(self._variables, placements, True)
        return LayoutChoice(self.model, self.calendar, bundle, agenda, self._has_shapes(bundle))

    def _has_shapes(self, bundle: Bundle) -> bool:
        """Whether the bundle is all there is of each of its sections, and holds one lesson a day."""
        is_whole = all(len(self._bundles_in[section]) == 1 for section in bundle.sections)
        is_uniform = len({(kind.weeks, kind.spec.sections) for kind in bundle.kinds}) == 1
        sections = (self.problem.sections[section] for section in bundle.sections)
        return is_whole and is_uniform and all(map(self._is_once_a_day, sections))

    def _is_once_a_day(self, section: Section) -> bool:
        if section.id not in self._once_a_day:
            is_bound = section.has_free_days and self.problem.is_hard("one_lesson_a_day", section.id)
            self._once_a_day[section.id] = is_bound or section.most_lessons < 2
        return self._once_a_day[section.id]

    @cached_property
    def _once_a_day(self) -> dict[str, bool]:
        return {}

    def _agendas(
        self,
        names: Iterable[str],
        owners: Callable[[Placement], Iterable[str]],
        one_at_a_time: Callable[[str], bool],
    ) -> dict[str, Agenda]:
        owned = group_many(self.chosen, owners)
        return {name: Agenda(self._variables, owned.get(name, ()), one_at_a_time(name)) for name in names}

    def _never_overlaps(self, cohort: str) -> bool:
        return any(
            setting.binds(cohort) and setting.max <= 1
            for setting in self.problem.settings_of("cohort_overlap")
        )
