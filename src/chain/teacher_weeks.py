"""What each teacher's week, solved alone, says about an assignment: a bound, or that it has no timetable."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..common.groups import group
from ..domain.entities import Section, Teacher
from ..domain.names import Names
from ..domain.plans import Assignment
from ..domain.problem import Problem
from ..domain.rules import CATALOGUE
from ..phase1 import Holding, NoGood
from ..phase2 import TeacherAlone, timetable_model
from ..portfolio.job import Job
from ..runtime.limits import Limits, OutOfTime
from ..solvers.engine import SolveResult
from ..solvers.linear import ZERO
from ..text.language import tr
from .minimal_conflict import minimal_conflict
from .parameters import CHAIN


@dataclass(frozen=True)
class DeadEnd:
    """Why an assignment has no timetable, and the cuts that keep phase 1 from repeating the mistake."""

    reason: str
    cuts: tuple[NoGood, ...]


class Stint(NamedTuple):
    """A section in a teacher's load. Unless they are a main teacher of it, only some lessons name them."""

    section: Section
    is_main: bool


class TeacherSubproblems:
    """Each teacher's week solved alone. It remembers them, and takes alike ones as the same."""

    def __init__(self, job: Job, problem: Problem) -> None:
        self._job, self._problem, self._alone = job, problem, TeacherAlone(problem)
        self._outcomes: dict[Hashable, SolveResult] = {}

    def bounds(self, assignment: Assignment, limits: Limits) -> dict[str, float]:
        """The least that each teacher's share of phase 2 can cost, as far as the limits allow proving it."""
        soft = (CATALOGUE[s.rule] for s in self._problem.settings_in(2) if s.weight)
        if not any(rule.scope == "teacher" for rule in soft):  # then a week alone shows next to nothing
            return {}
        loads, engine = list(self._loads(assignment)), self._job.engine
        distinct = {self._key(*load, True, True): load for load in loads}
        # A Gurobi licence may allow only one solve at a time.
        with ThreadPoolExecutor(1 if engine.name == "gurobi" else limits.threads) as pool:
            list(pool.map(lambda load: self._solve(load[0], load[1], limits), distinct.values()))
        outcomes = {t.id: self._solve(t, sections, limits) for t, sections in loads}
        return {teacher: outcome.bound for teacher, outcome in outcomes.items() if outcome.bound}

    def dead_ends(self, assignment: Assignment, limits: Limits) -> list[DeadEnd]:
        """Those that phase 1 could avoid. Where every teacher is given, there is nothing to hand back."""
        if not any(section.is_open for section in self._problem.sections.values()):
            return []
        return [
            self._dead_end(teacher, sections, limits)
            for teacher, sections in self._loads(assignment)
            if self._solve(teacher, sections, limits, priced=False).status == "infeasible"
        ]

    def _loads(self, assignment: Assignment) -> Iterator[tuple[Teacher, list[Stint]]]:
        for teacher in self._problem.teachers.values():
            sections = (section for section in assignment.sections_of(teacher.id) if section.hours)
            if parts := [Stint(s, teacher.id in assignment.main_teachers(s)) for s in sections]:
                yield teacher, parts

    def _solve(
        self,
        teacher: Teacher,
        sections: Sequence[Stint],
        limits: Limits,
        priced: bool = True,
        whole: bool = True,
    ) -> SolveResult:
        """With `whole` off, the teacher may have further sections, which could fill idle slots."""
        key = self._key(teacher, sections, priced, whole)
        if key not in self._outcomes:
            limits = replace(
                limits.within(CHAIN.subproblem_seconds),
                threads=1,
                work=limits.work and CHAIN.subproblem_seconds,
            )
            try:
                load = {section.id: is_main for section, is_main in sections}
                model = timetable_model(self._alone.assignment(teacher.id, load, whole), limits).model
                model.is_compact = True
                outcome = self._job.engine.solve(model if priced else model.variant(objective=ZERO), limits)
            except OutOfTime:
                return SolveResult("unknown")
            self._outcomes[key] = outcome
            if outcome.status != "unknown":  # whether the week exists is then settled too
                self._outcomes[self._key(teacher, sections, False, whole)] = outcome
        return self._outcomes[key]

    def _key(self, teacher: Teacher, parts: Sequence[Stint], priced: bool, whole: bool) -> Hashable:
        load = frozenset(Counter((self._profiles[section.id], is_main) for section, is_main in parts).items())
        return self._profile(teacher, parts), load, priced, whole

    def _profile(self, teacher: Teacher, parts: Sequence[Stint]) -> Hashable:
        """Equal for the teachers to whom these sections would mean the same."""
        is_personal = any(self._alone.is_entangled(section) for section, _ in parts)
        return teacher.id if is_personal else self._alone.teacher_profile(teacher)

    def _dead_end(self, teacher: Teacher, parts: list[Stint], limits: Limits) -> DeadEnd:
        def contradict(some: list[Stint]) -> bool:
            return self._solve(teacher, some, limits, priced=False, whole=False).status == "infeasible"

        called = Names(self._problem)
        if self._problem.needs_whole_load(teacher.id) and not contradict(parts):
            ids = frozenset(section.id for section, is_main in parts if is_main)
            reason = tr(
                "{teacher} cannot teach just {ids} without idle slots",
                teacher=called.of("teacher", teacher.id),
                ids=called.some("section", sorted(section.id for section, _ in parts)),
            )
            return DeadEnd(reason, (frozenset({Holding(teacher.id, ids, len(ids), nothing_else=True)}),))
        conflict = minimal_conflict(parts, contradict)
        names = called.some("section", (section.id for section, _ in conflict))
        fault = (
            tr("cannot fit {names} into one week", names=names)
            if len(conflict) > 1
            else tr("has no time for {names}", names=names)
        )
        return DeadEnd(f"{called.of('teacher', teacher.id)} {fault}", tuple(self._cuts(teacher, conflict)))

    def _cuts(self, teacher: Teacher, conflict: list[Stint]) -> Iterator[NoGood]:
        """No teacher like this one can have sections like these."""
        counts = Counter(self._profiles[section.id] for section, is_main in conflict if is_main)
        profile = self._profile(teacher, conflict)
        for other in self._problem.teachers.values():
            if self._profile(other, conflict) == profile:
                yield frozenset(Holding(other.id, self._alike[kind], n) for kind, n in counts.items())

    @cached_property
    def _profiles(self) -> dict[str, int]:
        """A number for each section, the same for those that phase 2 cannot tell apart."""
        alike = group(self._problem.sections.values(), self._alone.section_profile)
        return {section.id: number for number, sections in enumerate(alike.values()) for section in sections}

    @cached_property
    def _alike(self) -> dict[int, frozenset[str]]:
        return {
            number: frozenset(ids)
            for number, ids in group(self._profiles, self._profiles.__getitem__).items()
        }
