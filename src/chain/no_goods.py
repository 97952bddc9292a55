"""Finding the few choices of an earlier phase that left a later one without a solution."""

from dataclasses import replace

from ..classes.candidates import part_of_assignment
from ..common.groups import group
from ..domain.names import Names
from ..domain.plans import Assignment, Lesson, Schedule, joint_classes
from ..phase1 import Holding
from ..phase2 import timetable_model
from ..phase3 import add_rooms, rooms_model
from ..portfolio.exact import is_infeasible
from ..portfolio.job import Job
from ..runtime.limits import Limits
from ..solvers.model import Model
from ..text.language import tr
from ..text.words import listing
from .minimal_conflict import minimal_conflict
from .parameters import CHAIN
from .teacher_weeks import DeadEnd

Choice = tuple[str, str | None]
"""A teacher has this section; or, with None, has no section but those named."""


def no_good_for_assignment(job: Job, assignment: Assignment, with_rooms: bool) -> DeadEnd:
    """The choices of phase 1 that have no timetable together, whatever the other choices are."""
    problem = assignment.problem
    choices: list[Choice] = []
    for teacher in problem.teachers:
        choices += [(teacher, section) for section in _chosen_for(assignment, teacher)]
        if problem.needs_whole_load(teacher):
            choices.append((teacher, None))
    limits = job.limits.within(job.limits.seconds_left * CHAIN.conflict_share)

    def contradict(part: list[Choice]) -> bool:
        brief = limits.within(CHAIN.conflict_test_seconds)
        return is_infeasible(
            job, lambda: _model(relaxed_assignment(assignment, part), with_rooms, brief), brief
        )

    conflict = minimal_conflict(choices, contradict)
    complete = _complete_teachers(assignment, conflict)
    holdings, phrases, names = [], [], Names(problem)
    for teacher, own in group(conflict, lambda choice: choice[0]).items():
        sections = {section for _, section in own if section}
        if teacher in complete:
            sections = {
                s.id
                for s in assignment.sections_of(teacher)
                if s.hours and teacher in assignment.main_teachers(s)
            }
        holdings.append(Holding(teacher, frozenset(sections), len(sections), teacher in complete))
        who, own_sections = (
            names.of("teacher", teacher),
            names.some("section", sorted(sections)) or tr("nothing"),
        )
        phrases.append(
            tr("{teacher} has just {own_sections}", teacher=who, own_sections=own_sections)
            if teacher in complete
            else tr("{teacher} has {sections}", teacher=who, sections=own_sections)
        )
    lacking = tr("timetable with rooms") if with_rooms else tr("timetable")
    condition = (
        tr("while {choices}", choices=listing(phrases))
        if phrases
        else tr("that meets the hard rules, whoever teaches")
    )
    return DeadEnd(
        tr("there is no {lacking} {condition}", lacking=lacking, condition=condition), (frozenset(holdings),)
    )


def no_good_for_schedule(job: Job, schedule: Schedule) -> list[Lesson]:
    """Lessons that cannot all have rooms at their present times, wherever the others are."""
    limits = job.limits.within(job.limits.seconds_left * CHAIN.conflict_share)

    def contradict(part: list[Lesson]) -> bool:
        brief = limits.within(CHAIN.conflict_test_seconds)
        return is_infeasible(
            job, lambda: rooms_model(replace(schedule, lessons=tuple(part)), brief).model, brief
        )

    one_code_each = (lessons[0] for lessons in joint_classes(schedule.problem, schedule.lessons))
    return minimal_conflict(sorted(one_code_each, key=lambda lesson: lesson.time), contradict)


def _model(assignment: Assignment, with_rooms: bool, limits: Limits) -> Model:
    timetable = timetable_model(assignment, limits)
    if with_rooms:
        add_rooms(timetable.model, assignment, timetable.chosen)
    return timetable.model


def relaxed_assignment(assignment: Assignment, choices: list[Choice]) -> Assignment:
    """Only these choices are made. Whoever might get further sections, to fill a gap, may have idle slots."""
    problem = assignment.problem
    unsettled = frozenset(problem.teachers) - _complete_teachers(assignment, choices)
    settings = tuple(
        replace(setting, exempt=setting.exempt | unsettled)
        if setting in problem.mendable_by_sections
        else setting
        for setting in problem.settings
        if setting.is_hard
    )
    by_section = group(choices, lambda choice: choice[1])
    chosen = {section: tuple(teacher for teacher, _ in own) for section, own in by_section.items() if section}
    return part_of_assignment(replace(problem, settings=settings), chosen)


def _chosen_for(assignment: Assignment, teacher: str) -> list[str]:
    """The sections with lessons for which phase 1 chose the teacher."""
    sections = (section for section in assignment.sections_of(teacher) if section.is_open and section.hours)
    return [section.id for section in sections if teacher in assignment.main_teachers(section)]


def _complete_teachers(assignment: Assignment, choices: list[Choice]) -> set[str]:
    """Those whose whole load the choices settle."""
    made = set(choices)
    return {
        teacher
        for teacher, section in choices
        if section is None and all((teacher, chosen) in made for chosen in _chosen_for(assignment, teacher))
    }
